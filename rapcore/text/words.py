"""The words for goals, results and designs, shared by the command line, the window and the exports."""

import re
from decimal import ROUND_FLOOR, Context

from rapcore.model import Filling, GoalKind, Project, Result, Status
from rapcore.text.numbers import format_number

GOAL_NAMES: dict[GoalKind, str] = {
    "most_reliable": "Most reliable within the limits",
    "cheapest": "Cheapest that reaches a target",
    "cost_front": "Trade-off with cost",
    "interval_front": "Worst case against best case",
}
STATUS_NAMES: dict[Status, str] = {
    "optimal": "Proved optimal",
    "feasible": "Best found",
    "infeasible": "No design can meet this goal",
    "unknown": "Nothing found",
}


def success_word(project: Project) -> str:
    return "availability" if project.system.kind == "capacity" else "reliability"


def failure_word(project: Project) -> str:
    return "unavailability" if project.system.kind == "capacity" else "failure probability"


def resource_title(project: Project, resource: str, suffix: str = "") -> str:
    """A heading such as “Weight (kg)”. A name with capitals of its own, such as “kW”, is left as it is."""
    measure = project.measures.get(resource)
    return (resource.capitalize() if resource.islower() else resource) + suffix + (f" ({measure})" if measure else "")


def describe_goal(project: Project) -> str:
    goal, success = project.goal, success_word(project)
    aim = {
        "most_reliable": f"Highest {success}",
        "cheapest": "Lowest cost",
        "cost_front": f"Best {success} for each cost",
        "interval_front": f"Worst-case against best-case {success}",
    }[goal.kind]
    terms = [
        f"{name} at most {format_number(limit)} {project.measures.get(name, '')}".strip()
        for name, limit in goal.limits.items()
    ]
    if goal.target is not None:
        terms.insert(0, f"{success} at least {goal.target!r}")
    joint = ", with " if goal.is_front else " with "
    return aim + (joint + ", ".join(terms) if terms else "") + (" (best case)" if goal.basis == "best" else "")


def describe_bound(project: Project, result: Result) -> str:
    """What is proved about a result that is not proved optimal; empty if nothing is."""
    if result.bound is not None and result.bound.cost is not None:
        return f"No design that meets the goal costs less than {_rounded_down(result.bound.cost, 9)}."
    if result.bound is not None and result.bound.failure:
        least = _rounded_down(result.bound.failure, 4)
        return f"No design within the limits has its {failure_word(project)} below {least}."
    return ""


def _rounded_down(value: float, digits: int) -> str:
    """A lower bound stays true only if it is rounded this way."""
    return format_number(float(Context(prec=digits, rounding=ROUND_FLOOR).create_decimal(repr(value))), digits)


def printable(text: str) -> str:
    """One line without control characters, which a terminal would obey and a PDF cannot hold."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", " ", text)


def version_label(name: str) -> str:
    """“3 × version 1”, where “3 × 1” would read as arithmetic."""
    return f"version {name}" if name.isdigit() else name


def describe_filling(filling: Filling) -> str:
    if filling.counts is None:
        return f"{filling.units} × reliability {format_number(filling.unit_reliability or 0.0, 8)}"
    units = " + ".join(f"{count} × {version_label(name)}" for name, count in filling.counts.items() if count) or "empty"
    return f"{units} (cold standby)" if filling.strategy == "cold" else units
