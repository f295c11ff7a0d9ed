"""Says what would be enough, once a goal is proved to have no design."""

from collections.abc import Callable

from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.selection import answering
from rapcore.evaluation.space import Space
from rapcore.evaluation.spaces import space_of
from rapcore.evaluation.tunable import TunableSpace
from rapcore.exact.obstacles import beyond_any_count, broken_reserve
from rapcore.model import EvaluatedDesign, Goal, Project, TunableSystem
from rapcore.solving.running import Outcome
from rapcore.text import format_number, format_success, success_word

Search = Callable[[Space], Outcome]


def shortfall(space: Space, search: Search) -> str:
    """Lifts one limit at a time, and then the target, and solves again."""
    if isinstance(space, CatalogSpace) and (reason := broken_reserve(space) or beyond_any_count(space)):
        return reason
    project, limits = space.project, space.goal.limits
    remarks = [*(_limit_needed(project, resource, search) for resource in limits), _target_reached(project, search)]
    if not any(remarks):
        remarks = [_smallest_too_large(project, resource, search) for resource in limits]
    return " ".join(filter(None, remarks)) or "No design keeps all the limits and rules and reaches the target."


def _limit_needed(project: Project, resource: str, search: Search) -> str:
    needed, proved = _least_use(project, resource, search)
    if needed is None:
        return ""
    target, limit = project.goal.target, project.goal.limits[resource]
    design = "design" + ("" if proved else " found") + ("" if target is None else f" for {target!r}")
    start = f"The cheapest {design} costs" if resource == "cost" else f"The {design} with the least {resource} needs"
    excess = format_number(needed - limit, 6)
    return f"{start} {format_number(needed, 9)}, which is {excess} over the limit of {format_number(limit)}."


def _target_reached(project: Project, search: Search) -> str:
    goal = project.goal
    if not goal.target:
        return ""
    design, proved = _best(project.replace(goal=goal.replace(kind="most_reliable", target=None)), search)
    if design is None:
        return ""
    failure = goal.failure_of(design)
    return (
        f"Within the limits and unit counts, the highest {success_word(project)}{'' if proved else ' found'} is "
        f"{format_success(failure)}, which is {format_number(failure - (1 - goal.target), 3)} short of the target."
    )


def _smallest_too_large(project: Project, resource: str, search: Search) -> str:
    limit = project.goal.limits[resource]
    needed, proved = _least_use(project.replace(goal=Goal(limits={resource: limit})), resource, search)
    if needed is None or needed <= limit or not proved:
        return ""
    return f"Even the smallest design needs {resource} {format_number(needed, 9)}; the limit is {format_number(limit)}."


def _best(project: Project, search: Search) -> tuple[EvaluatedDesign | None, bool]:
    space = space_of(project)
    outcome = search(space)
    chosen = answering(space, space.score(outcome.rows))
    return next(iter(space.describe(outcome.rows[chosen])), None), outcome.proved


def _least_use(project: Project, resource: str, search: Search) -> tuple[float | None, bool]:
    """(the least of a resource with which the rest of the goal can be met, whether that is proved)"""
    system, goal = project.system, project.goal
    limits = {name: limit for name, limit in goal.limits.items() if name != resource}
    goal = goal.replace(kind="cheapest", limits=limits, target=goal.target or 0.0)
    if isinstance(system, TunableSystem) and resource != "cost":
        space = TunableSpace(project.replace(goal=goal), system)
        smallest = space.score(space.smallest()[None])
        return float(smallest.uses[0, space.resources.index(resource)]) if space.meets_goal(smallest)[0] else None, True
    design, proved = _best(project.replace(goal=goal.replace(resource=resource)), search)
    return None if design is None else design.uses[resource], proved
