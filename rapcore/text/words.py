"""The words for goals, results and designs, shared by the command line, the window and the exports."""

import re
from collections.abc import Iterable, Iterator
from decimal import ROUND_FLOOR, Context

from rapcore.model import Design, Filling, Goal, Project, Result, Status, Strategy, Subsystem
from rapcore.model.decimals import complement
from rapcore.model.safety import BANDS, target_of
from rapcore.model.systems import HOURS_A_YEAR
from rapcore.model.tree import Path, subsystems_in
from rapcore.text.kinds import kind_words
from rapcore.text.numbers import format_number

_STRATEGY_NAMES: dict[Strategy, str] = {"active": "Active", "cold": "Cold standby", "mixed": "Mixed standby"}
STATUS_NAMES: dict[Status, str] = {
    "optimal": "Proved optimal",
    "feasible": "Best found",
    "infeasible": "No design can meet this goal",
    "unknown": "Nothing found",
}


def success_word(project: Project) -> str:
    return kind_words(project.system).success


def failure_word(project: Project) -> str:
    return kind_words(project.system).failure


def loss_price_words(project: Project) -> str:
    """What the project's `loss_cost` is the price of."""
    by_volume = getattr(project.system, "measure", "") == "volume" and project.output_unit
    return f"one {project.output_unit} unserved" if by_volume else kind_words(project.system).loss_price


def resource_name(resource: str) -> str:
    """A name with capitals of its own, such as “kW”, is left as it is."""
    return resource.capitalize() if resource.islower() else resource


def resource_title(project: Project, resource: str, suffix: str = "") -> str:
    """A heading such as “Weight (kg)”."""
    return _measured(project, resource, resource_name(resource) + suffix)


def counted_title(project: Project) -> str:
    """The heading of the resource that counts."""
    return resource_title(project, project.goal.resource)


def money_title(project: Project, title: str) -> str:
    """A heading such as “Total cost (M€)”."""
    return _measured(project, "cost", title)


def _measured(project: Project, resource: str, title: str) -> str:
    measure = project.measures.get(resource)
    return f"{title} ({measure})" if measure else title


def goal_words(project: Project, text: str) -> str:
    """One of the texts of an `Aim`, in the words of the project's kind of system."""
    words = kind_words(project.system)
    return text.format(success=words.success, losses=words.losses, resource=project.goal.resource)


def goal_conditions(project: Project) -> dict[tuple[str, ...], str]:
    """The target and the limits in words, by their place in the goal."""
    goal, found = project.goal, dict[tuple[str, ...], str]()
    if goal.target is not None and (sign := kind_words(project.system).failure_sign):
        edges = (f"below {10**-band:g}" for band in BANDS if goal.target == target_of(band))
        found["target",] = f"{sign} {next(edges, f'at most {format_number(complement(goal.target))}')}"
    elif goal.target is not None:
        found["target",] = f"{success_word(project)} at least {goal.target!r}"
    for name, limit in goal.limits.items():
        found["limits", name] = f"{name} at most {format_number(limit)} {project.measures.get(name, '')}".strip()
    return found


def describe_goal(project: Project, with_conditions: bool = True) -> str:
    goal, terms = project.goal, list(goal_conditions(project).values()) if with_conditions else []
    joint = ", with " if goal.is_front or "," in goal.aim.phrase else " with "
    basis = " (best case)" if goal.basis == "best" else ""
    return goal_words(project, goal.aim.phrase) + _extent(goal) + (joint + ", ".join(terms) if terms else "") + basis


def _extent(goal: Goal) -> str:
    """How far and how finely a front is listed."""
    ceiling = f", up to {goal.ends_at!r}" if goal.ends_at is not None else ""
    return ceiling + (f", at a resolution of {format_number(100 * goal.thinned_by)}%" if goal.thinned_by else "")


def describe_bound(project: Project, result: Result) -> str:
    """What is proved about a result that is not proved optimal; empty if nothing is."""
    if (bound := result.bound) is None:
        return ""
    if bound.total_cost is not None:
        return f"No design that meets the goal has a total cost below {_rounded_down(bound.total_cost, 9)}."
    if bound.cost is not None:
        less = "costs less" if project.goal.resource == "cost" else f"takes less {project.goal.resource}"
        return f"No design that meets the goal {less} than {_rounded_down(bound.cost, 9)}."
    if bound.failure:
        least = _rounded_down(bound.failure, 4)
        return f"No design within the limits has its {failure_word(project)} below {least}."
    return ""


def _rounded_down(value: float, digits: int) -> str:
    """A lower bound stays true only if it is rounded this way."""
    return format_number(float(Context(prec=digits, rounding=ROUND_FLOOR).create_decimal(repr(value))), digits)


def printable(text: str) -> str:
    """One line without control characters, which a terminal would obey and a PDF cannot hold."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", " ", text)


def shortened(name: str, longest: int = 20) -> str:
    return name if len(name) <= longest else f"{name[: longest - 1]}…"


def design_label(name: str) -> str:
    """For a sentence, where “4 k€ more costs 375 k€” would not be understood."""
    return f"Design “{name}”" if name[:1].isdigit() else name


def version_label(name: str) -> str:
    """“3 × version 1”, where “3 × 1” would read as arithmetic."""
    return f"version {name}" if name.isdigit() else name


def strategy_name(strategy: Strategy, subsystem: Subsystem | None = None) -> str:
    """Standby is warm in a subsystem whose spares can fail while they wait."""
    dormancy = getattr(subsystem, "dormancy", 0.0)
    return "Warm standby" if strategy == "cold" and dormancy else _STRATEGY_NAMES[strategy]


def describe_strategy(strategy: Strategy, running: int | None, subsystem: Subsystem | None = None) -> str:
    return strategy_name(strategy, subsystem).lower() + (f", {running} running" if running else "")


def describe_filling(filling: Filling, subsystem: Subsystem | None = None, opened: bool = True) -> str:
    """Without the subsystem, warm standby cannot be told from cold. An `opened` assembly is followed by its inside."""
    if filling.counts is None:
        return f"{filling.units} × reliability {format_number(filling.unit_reliability or 0.0, 8)}"
    units = " + ".join(
        f"{count} × {version_label(name)}{_inside(filling, name, subsystem) if opened and filling.inside else ''}"
        for name, count in filling.counts.items()
        if count
    )
    if not units:
        return "not built" if subsystem and subsystem.optional else "empty"
    if filling.required is not None:
        return f"{units} ({', '.join(describe_voting(filling))})"
    if filling.strategy is None or filling.strategy == "active":
        return units
    return f"{units} ({describe_strategy(filling.strategy, filling.running, subsystem)})"


def describe_interval(hours: float) -> str:
    for name, size in (("year", HOURS_A_YEAR), ("month", HOURS_A_YEAR // 12)):
        if not hours % size:
            return f"{hours / size:.0f} {name}{'s' * (hours != size)}"
    return f"{format_number(hours)} h"


def describe_voting(filling: Filling) -> list[str]:
    """Such as “2oo3” and “tested every 6 months”."""
    interval = describe_interval(filling.test_interval or 0.0).removeprefix("1 " * (filling.test_interval != 1))
    return [f"{filling.required}oo{sum((filling.counts or {}).values())}", f"tested every {interval}"]


def _inside(filling: Filling, name: str, subsystem: Subsystem | None) -> str:
    assemblies = (version for version in getattr(subsystem, "versions", ()) if version.name == name)
    parts = {part.name: part for version in assemblies for part in version.subsystems or ()}
    inner = (filling.inside or {}).get(name, ())
    words = "; ".join(f"{each.name}: {describe_filling(each, parts.get(each.name))}" for each in inner)
    return words and f" [{words}]"


def design_lines(project: Project, design: Design) -> dict[Path, str]:
    """What each subsystem holds at every level, in one copy. The design need not fit the catalog."""
    parts = {site.path: site.item for site in subsystems_in(project.system)}

    def lines(fillings: Iterable[Filling], above: Path) -> Iterator[tuple[Path, str]]:
        for filling in fillings:
            yield (path := (*above, filling.name)), describe_filling(filling, parts.get(path), opened=False)
            for name, inner in (filling.inside or {}).items():
                yield from lines(inner, (*path, name)) if (filling.counts or {}).get(name) else ()

    return dict(lines(design.subsystems, ()))


def describe_design(project: Project, design: Design) -> list[str]:
    """What each subsystem holds, in the design's order. The design need not fit the catalog."""
    parts: dict[str, Subsystem] = {part.name: part for part in project.system.subsystems}
    return [describe_filling(filling, parts.get(filling.name)) for filling in design.subsystems]
