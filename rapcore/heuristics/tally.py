"""The figures by which designs are compared, and the record of the best one so far."""

from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.space import Rows, Space
from rapcore.evaluation.tolerances import TIE
from rapcore.jit import kernel_in_place
from rapcore.model.decimals import complement

# Columns of a design's figures. FAILURE and SUCCESS are of the goal's basis, and OTHER_FAILURE of the other case.
# EXCESS is the sum of the squared relative excesses over the limits. VIOLATION adds the shortfall from the target,
# and is 0 exactly where the design meets the goal.
COST, FAILURE, OTHER_FAILURE, SUCCESS, EXCESS, VIOLATION = range(6)
FIGURES = 6
HISTORY_ROWS = 2**17
_NEGLIGIBLE = 1e-3  # of a subsystem's share in the failure chance that is asked for


class Tally(NamedTuple):
    counts: Ints  # evaluations so far, and the rows of `history` in use
    history: Floats  # (evaluations, objective) at each improvement of the present slice
    best_row: Rows
    best: Floats  # the figures of best_row; its violation is infinite until a design meets the goal
    uses: Floats  # of the design being judged, on the space's scale
    limits: Floats
    counted: int  # the resource that stands for cost
    cost_scale: float
    max_failure: float
    min_success: float
    least_failure: float  # past a front's ceiling all designs count as equally reliable, so the cheapest stays
    objective: int  # COST or FAILURE


def new_figures(designs: int) -> Floats:
    """Until it is judged, a design is worse than any other."""
    return np.full((designs, FIGURES), np.inf)


def _ceiling_failure(space: Space) -> float:
    goal = space.goal
    return complement(goal.ends_at) if goal.ends_at is not None else 0.0


def negligible_failure(space: Space) -> float:
    """A subsystem that fails this seldom needs no further units; 0 where more success is always wanted."""
    wanted = space.max_failure if space.goal.minimises == "cost" else _ceiling_failure(space)
    return _NEGLIGIBLE * wanted / len(space.names)


def new_tally(space: Space) -> Tally:
    return Tally(
        counts=np.zeros(2, np.int64),
        history=np.empty((HISTORY_ROWS, 2)),
        best_row=np.zeros(space.width, space.row_type),
        best=new_figures(1)[0],
        uses=np.zeros(len(space.resources)),
        limits=space.limits,
        counted=space.counted,
        cost_scale=float(space.scale[space.counted]),
        max_failure=space.max_failure,
        min_success=(space.goal.target or 0.0) * (1 - TIE),
        least_failure=_ceiling_failure(space),
        objective=COST if space.goal.minimises == "cost" else FAILURE,
    )


@kernel_in_place
def copy(source: Rows, target: Rows) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@kernel_in_place
def swap(first: Rows, second: Rows, start: int, stop: int) -> None:
    for index in range(start, stop):
        first[index], second[index] = second[index], first[index]


@kernel_in_place
def judge(tally: Tally, row: Rows, failure: float, other_failure: float, success: float, figures: Floats) -> None:
    """Counts one evaluation, writes its figures and keeps the design if it is the best. Reads tally.uses."""
    excess = 0.0
    for resource in range(len(tally.uses)):
        limit = tally.limits[resource]
        if tally.uses[resource] > limit:
            excess += ((tally.uses[resource] - limit) / (limit if limit > 0 else tally.uses[resource])) ** 2
    shortfall = 0.0
    if failure > tally.max_failure:
        shortfall = (failure - tally.max_failure) / failure
    elif success < tally.min_success:
        shortfall = (tally.min_success - success) / tally.min_success
    if failure < tally.least_failure:
        failure, success = tally.least_failure, 1 - tally.least_failure
    figures[COST] = tally.uses[tally.counted] / tally.cost_scale
    figures[FAILURE], figures[OTHER_FAILURE] = failure, other_failure
    figures[SUCCESS], figures[EXCESS], figures[VIOLATION] = success, excess, excess + shortfall
    tally.counts[0] += 1
    aim, best = tally.objective, tally.best
    if figures[VIOLATION] > 0 or figures[aim] > best[aim]:
        return
    if figures[aim] < best[aim]:
        tally.history[tally.counts[1], 0], tally.history[tally.counts[1], 1] = tally.counts[0], figures[aim]
        tally.counts[1] += 1
    elif not more_reliable(figures, best):
        return
    copy(row, tally.best_row)
    copy(figures, best)


@kernel_in_place
def more_reliable(first: Floats, second: Floats) -> bool:
    """As under a very large penalty: less excess wins, then more success, then less cost."""
    if first[EXCESS] != second[EXCESS]:
        return bool(first[EXCESS] < second[EXCESS])
    if first[FAILURE] != second[FAILURE]:
        return bool(first[FAILURE] < second[FAILURE])
    if first[SUCCESS] != second[SUCCESS]:  # it keeps its digits where the failure chance rounds to 1
        return bool(first[SUCCESS] > second[SUCCESS])
    return bool(first[COST] < second[COST])
