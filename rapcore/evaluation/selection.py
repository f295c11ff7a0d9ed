"""Which of many designs answer the goal."""

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.space import TIE, Scores, Space


def losses(scores: Scores) -> Floats:
    """−log success, [designs, case]. It orders designs like failure, and keeps its digits near both 0 and 1."""
    with np.errstate(divide="ignore"):
        return np.where(scores.failure < 0.5, -np.log1p(-scores.failure), -np.log(scores.success))


def _ranks(values: Floats, tie: float) -> Ints:
    """Equal for values that differ by rounding alone."""
    order = np.argsort(values, kind="stable")
    ranks = np.zeros(len(values), np.int64)
    ranks[order[1:]] = np.cumsum(values[order[1:]] > values[order[:-1]] * (1 + tie))
    return ranks


def answering(space: Space, scores: Scores) -> Ints:
    """Indices of the best design that meets the goal or, for a front, of one design per point in order."""
    feasible = np.flatnonzero(space.meets_goal(scores))
    if not len(feasible):
        return feasible
    loss = losses(scores)[feasible]
    cost = _ranks(scores.uses[feasible, 0], 1e-15)
    chosen, other = _ranks(loss[:, space.case], TIE), _ranks(loss[:, 1 - space.case], TIE)
    first, second, third = {
        "most_reliable": (chosen, cost, other),
        "cheapest": (cost, chosen, other),
        "cost_front": (cost, chosen, other),
        "interval_front": (chosen, other, cost),
    }[space.goal.kind]
    order = np.lexsort((third, second, first))
    if not space.goal.is_front:
        return feasible[order[:1]]
    record = np.minimum.accumulate(second[order])
    return np.asarray(feasible[order[np.append(True, record[1:] < record[:-1])]])
