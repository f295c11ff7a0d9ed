"""What keeps a project from being solved, in plain words."""

from collections.abc import Iterable

from rapcore.model.base import InputError
from rapcore.model.checks import Problem, Problems, Restraints, Spot
from rapcore.model.doubts import doubts
from rapcore.model.fields import field_problems
from rapcore.model.limits import MAX_RESOURCES
from rapcore.model.project import Project
from rapcore.model.safety import SafetySystem
from rapcore.model.system_problems import Memo, endless_units, system_problems
from rapcore.model.systems import TunableSystem

_MOST_SHOWN = 10


def problems(project: Project, memo: Memo | None = None) -> list[Problem]:
    """Everything that is missing or contradictory, each with its place. Solving needs none to be `blocking`.

    An editor passes the same `memo`, at first an empty dictionary, so that only what it has changed is checked.
    """
    return [*faults(project, memo), *doubts(project)]


def faults(project: Project, memo: Memo | None = None) -> list[Problem]:
    """The problems without the doubts about figures that merely look odd, none of which blocks."""
    return [*system_problems(project.system, memo), *economics_problems(project), *_goal_problems(project)]


def refuse(found: Iterable[Problem]) -> None:
    messages = [problem.message for problem in found if problem.blocking]
    if len(messages) > _MOST_SHOWN:
        messages[_MOST_SHOWN:] = [f"… and {len(messages) - _MOST_SHOWN} more."]
    if messages:
        raise InputError("\n".join(messages))


def economics_problems(project: Project) -> Problems:
    if project.economics is not None:
        yield from field_problems(Spot(("economics",), "economics"), project.economics)
        if project.economics.trip_cost and not isinstance(project.system, SafetySystem):
            cause = "only a safety function has spurious trips, so their cost has no effect"
            yield Spot(("economics",), "economics").problem("trip_cost", cause, blocking=False)


def _goal_problems(project: Project) -> Problems:
    goal, spot, resources = project.goal, Spot(("goal",), "goal"), project.resources
    if len(resources) > MAX_RESOURCES:
        yield Spot(()).problem("measures", f"there are {len(resources)} resources, above the limit of {MAX_RESOURCES}")
    for resource, limit in goal.limits.items():
        yield from spot.at("limits").number(resource, limit, f"{resource} limit")
        if resource not in resources:
            known = ", ".join(resources)
            yield spot.at("limits").problem(resource, f"“{resource}” is limited, but the resources are {known}")
    if goal.resource != "cost" and (cause := _why_only_cost_counts(project)):
        yield spot.problem("resource", f"“{goal.resource}” cannot count in place of cost, as {cause}")
    yield from field_problems(spot, goal)
    if goal.ends_at is not None:
        yield from spot.probability("ceiling", goal.ends_at)
    if goal.thinned_by is not None:
        yield from spot.number("resolution", goal.thinned_by)
    if goal.minimises == "total_cost" and not (project.economics and project.economics.loss_cost):
        cause = "failures have no price, so the lowest total cost is simply the cheapest design"
        yield Spot(("economics",), "economics").problem("loss_cost", cause, blocking=False)
    yield from _endless(project)


def _why_only_cost_counts(project: Project) -> str:
    if project.goal.resource not in project.resources:
        return f"the resources are {', '.join(project.resources)}"
    if isinstance(project.system, TunableSystem):
        return "this is a tunable system"
    return "the goal is the lowest total cost" if project.goal.minimises == "total_cost" else ""


def _endless(project: Project) -> Problems:
    """Units that could be added for ever, each one improving on the design before."""
    goal = project.goal
    restraints = {*goal.limits, *([goal.resource] if goal.restrains_cost else [])}
    endless = list(endless_units(project.system, Restraints(restraints, goal.minimises == "total_cost")))
    if endless and not restraints:
        name = project.leading_resource
        cause = f"set a {name} limit, or there is no end to the units worth adding (as in {endless[0][0].words})"
        yield Spot(("goal", "limits"), "goal").problem(name, cause)
        return
    for spot, field, remedy in endless:
        yield spot.problem(field, f"nothing limits how many units are worth adding; give it {remedy}")
