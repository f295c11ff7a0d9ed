"""Which of many designs answer the goal."""

from math import log, log1p

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.dominance import records
from rapcore.evaluation.hazards import hazard_of
from rapcore.evaluation.space import Scores, Space
from rapcore.evaluation.tolerances import AGREEMENT, SMALLEST, SUM_ROUNDING, TIE
from rapcore.model import Goal
from rapcore.model.decimals import complement

COST_TIE = SUM_ROUNDING / 10  # for costs that are not whole numbers


def losses(scores: Scores) -> Floats:
    """The system's hazard −log success, [designs, case]."""
    return hazard_of(scores.failure, scores.success)


def _ranks(values: Floats, tie: float) -> Ints:
    """Equal for values that differ by rounding alone."""
    order = np.argsort(values, kind="stable")
    ranks = np.zeros(len(values), np.int64)
    ranks[order[1:]] = np.cumsum(values[order[1:]] > values[order[:-1]] * (1 + tie))
    return ranks


class Bands:
    """Failure in steps of the goal's resolution, counted from its ceiling. A front lists the cheapest of each band."""

    def __init__(self, goal: Goal) -> None:
        self.step = log1p(goal.thinned_by or 0.0) * (1 - AGREEMENT) - AGREEMENT  # narrowed, to leave room for rounding
        self.origin = log(complement(goal.ends_at or 0.0) * (1 + TIE) or 1.0)

    def __bool__(self) -> bool:
        return self.step > 0

    def of(self, failure: Floats) -> Floats:
        steps = np.ceil((np.log(np.maximum(failure, SMALLEST)) - self.origin) / self.step)
        return np.where(
            failure > 0, steps + (failure >= 1 - 10 * TIE), -np.inf
        )  # what never works stands for nothing else

    def next_failure(self, failure: Floats) -> Floats:
        """The highest failure of the band after that of each given one."""
        return np.exp(self.origin + self.step * (self.of(failure) - 1))


def answering(space: Space, scores: Scores) -> Ints:
    """Indices of the best design that meets the goal or, for a front, of one design per point in order."""
    feasible, goal = np.flatnonzero(space.meets_goal(scores)), space.goal
    if len(feasible) < 2:
        return feasible
    loss = losses(scores)[feasible]
    if goal.minimises == "total_cost":
        cost = _ranks(space.totals(scores)[feasible], TIE)
    else:
        cost = _ranks(scores.uses[feasible, space.counted], 0.0 if space.whole_costs else COST_TIE)
    chosen, other = _ranks(loss[:, space.case], TIE), _ranks(loss[:, 1 - space.case], TIE)
    if goal.money or goal.against == "cost":
        first, second, third = cost, chosen, other
    else:
        first, second, third = (chosen, other, cost) if goal.is_front else (chosen, cost, other)
    order = np.lexsort((third, second, first))
    if not goal.is_front:
        return feasible[order[:1]]
    front = feasible[order[records(second[order])]]
    return _shortened(space, scores, front) if goal.against == "cost" else front


def _shortened(space: Space, scores: Scores, front: Ints) -> Ints:
    bands, ceiling = Bands(space.goal), space.goal.ceiling
    listed = records(bands.of(scores.failure[front, space.case])) if bands else np.ones(len(front), np.bool_)
    if ceiling is not None and (reaching := space.reaches(scores, ceiling)[front]).any():
        listed[reaching.argmax() :] = False
        listed[reaching.argmax()] = True
    return front[listed]
