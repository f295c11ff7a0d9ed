"""Says what would be enough, once a goal is proved to have no design."""

from collections.abc import Callable

from rapcore.evaluation.selection import answering
from rapcore.evaluation.space import Space
from rapcore.evaluation.spaces import space_of
from rapcore.model import Design, EvaluatedDesign, Goal, Project, TunableSystem
from rapcore.running import Outcome
from rapcore.text import format_number, format_success, success_word

Search = Callable[[Space], Outcome]


def shortfall(project: Project, search: Search) -> str:
    """Lifts one limit at a time, and then the target, and solves again."""
    goal, success, remarks = project.goal, success_word(project), []
    aim = "" if goal.target is None else f" for {goal.target!r}"
    for resource, limit in goal.limits.items():
        if (design_use := _least_use(project, resource, search)) is not None:
            needed, proved = design_use
            design = f"design{'' if proved else ' found'}{aim}"
            amount = f"{format_number(needed, 9)}, which is {format_number(needed - limit, 6)} over the limit"
            verb = (
                f"The cheapest {design} costs"
                if resource == "cost"
                else f"The {design} with the least {resource} needs"
            )
            remarks.append(f"{verb} {amount} of {format_number(limit)}.")
    if goal.target:
        design, proved = _best(project.replace(goal=goal.replace(kind="most_reliable", target=None)), search)
        if design is not None:
            failure = getattr(design.failure, goal.basis)
            remarks.append(
                f"Within the limits and unit counts, the highest {success}{'' if proved else ' found'} is "
                f"{format_success(failure)}, which is {format_number(failure - (1 - goal.target), 3)} short of the target."
            )
    if not remarks:
        for resource, limit in goal.limits.items():
            alone = project.replace(goal=Goal(limits={resource: limit}))
            if (design_use := _least_use(alone, resource, search)) is not None and design_use[0] > limit:
                needed = format_number(design_use[0], 9)
                remarks.append(
                    f"Even the smallest design needs {resource} {needed}; the limit is {format_number(limit)}."
                )
    return " ".join(remarks) or "The limits cannot all be met at once, and raising one alone is not enough."


def _best(project: Project, search: Search) -> tuple[EvaluatedDesign | None, bool]:
    space = space_of(project)
    outcome = search(space)
    chosen = answering(space, space.score(outcome.rows))
    return next(iter(space.describe(outcome.rows[chosen])), None), outcome.proved


def _least_use(project: Project, resource: str, search: Search) -> tuple[float, bool] | None:
    """(the least of a resource with which the rest of the goal can be met, whether that is proved)."""
    system, goal = project.system, project.goal

    def swapped(amounts: dict[str, float]) -> dict[str, float]:
        return {{"cost": resource, resource: "cost"}.get(name, name): amount for name, amount in amounts.items()}

    limits = {name: limit for name, limit in goal.limits.items() if name != resource}
    if isinstance(system, TunableSystem):
        if resource != "cost":  # its formulas tie cost to reliability, so only the smallest design can be told
            space = space_of(project)
            fewest = [
                {"name": p.name, "units": max(p.min_units, 1), "unit_reliability": p.reliability[0]}
                for p in system.subsystems
            ]
            use = space.describe(space.encode(Design.model_validate({"subsystems": fewest}))[None])[0].uses[resource]
            return (use, True) if use > goal.limits[resource] and not goal.target else None
    else:
        parts = [
            part.replace(versions=[version.replace(uses=swapped(version.uses)) for version in part.versions])
            for part in system.subsystems
        ]
        system, limits = system.replace(subsystems=parts), swapped(limits)
    goal = goal.replace(kind="cheapest", limits=limits, target=goal.target or 0.0)
    design, proved = _best(project.replace(system=system, goal=goal), search)
    return None if design is None else (design.uses["cost"], proved)
