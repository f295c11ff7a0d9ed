"""Fronts that one can read, and the design to look at first."""

from collections.abc import Sequence
from decimal import Decimal
from math import floor, log10

from rapcore.model import EvaluatedDesign, Goal, Project

_USUAL_NINES = 6  # past these, what the model leaves out usually matters more than what it counts
_NINES_PAST_TARGET = 3
_MOST_NINES = 15  # that a ceiling can hold
_LEAST_BEND = 0.02  # of the nines between the ends
_RESOLUTION = 0.2  # at most 13 designs for each nine


def prices_failure(project: Project) -> bool:
    """Whether the total cost is what ranks designs."""
    return project.goal.resource == "cost" and project.economics is not None and project.economics.loss_cost > 0


def useful_front(project: Project) -> Goal:
    """The goal as a trade-off with cost that is short enough to read. What the user has set already is kept."""
    goal, nines = project.goal, _useful_nines(project)
    ceiling = float(1 - Decimal(10) ** -nines) if nines <= _MOST_NINES else None
    outgrown = goal.ceiling is None or goal.ceiling <= (goal.target or 0)
    return goal.replace(
        kind="cost_front",
        ceiling=ceiling if outgrown else goal.ceiling,
        resolution=_RESOLUTION if goal.resolution is None else goal.resolution,
    )


def _useful_nines(project: Project) -> int:
    target = project.goal.target
    if target is None or not 0 < target < 1:
        return _USUAL_NINES
    return max(floor(-(1 - Decimal(repr(target))).log10()), 1) + _NINES_PAST_TARGET


def sensible_design(project: Project, designs: Sequence[EvaluatedDesign]) -> int:
    """The index of the lowest total cost, else of the knee. On a front of two cases, the best in the goal's case."""
    failures = [project.goal.failure_of(design) for design in designs]
    totals = [design.costs.total for design in designs if design.costs]
    if len(designs) < 2:
        return 0
    if prices_failure(project) and len(totals) == len(designs):
        return totals.index(min(totals))
    if project.goal.against == "other_case":
        return failures.index(min(failures))
    return _knee(project, designs)[0]


def excerpt(project: Project, designs: Sequence[EvaluatedDesign], count: int) -> list[int]:
    """The indices of about `count` designs that show a whole front: its ends, the sensible one, and others between.

    They are spread evenly up to the useful ceiling, so that a tail of thousands of designs cannot crowd them out.
    """
    last, enough = len(designs) - 1, 10.0 ** -_useful_nines(project)
    if last < count:
        return list(range(len(designs)))
    reached = (index for index, design in enumerate(designs) if design.failure.worst <= enough)
    end = next(reached, last) if project.goal.against == "cost" else last
    end = last if end < count else end
    return sorted(
        {*(round(step * end / (count - 2)) for step in range(count - 1)), last, sensible_design(project, designs)}
    )


def why_sensible(project: Project, designs: Sequence[EvaluatedDesign] | None = None) -> str:
    """Empty for `designs` that have no knee."""
    if prices_failure(project):
        return "lowest total cost"
    if project.goal.against == "other_case":
        return f"best {project.goal.basis} case"
    return "knee of the trade-off" if designs is None or _knee(project, designs)[1] else ""


def _knee(project: Project, designs: Sequence[EvaluatedDesign]) -> tuple[int, bool]:
    """(the design highest above the line between the front's ends, in nines against cost; whether there is one)

    The front counts up to its first design that fails rarely `enough`, so that an endless tail cannot pull the knee.
    """
    costs, failures = list(map(project.goal.spent_on, designs)), list(map(project.goal.failure_of, designs))
    enough = 10.0 ** -_useful_nines(project)
    order = sorted(range(len(costs)), key=lambda index: (costs[index], failures[index]))
    end = next((place for place, index in enumerate(order) if failures[index] <= enough), len(order) - 1)
    first, last = order[0], order[end]
    if costs[last] == costs[first]:
        return first, False
    nines = [-log10(max(failure, enough / 10)) for failure in failures]
    slope = (nines[last] - nines[first]) / (costs[last] - costs[first])
    heights = {index: nines[index] - nines[first] - slope * (costs[index] - costs[first]) for index in order[1:end]}
    knee = max(heights, key=heights.__getitem__, default=last)
    is_bent = heights.get(knee, 0) > _LEAST_BEND * (nines[last] - nines[first])
    return knee if is_bent else last, is_bent  # without a bend, money buys as much the further one goes
