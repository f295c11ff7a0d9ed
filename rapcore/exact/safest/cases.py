"""The sets of data, and the design that has the least worst regret among those seen so far."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats
from rapcore.evaluation.money import regret
from rapcore.evaluation.space import Rows, Space
from rapcore.evaluation.tolerances import INDISTINCT

_TOLD_APART = 1e-8  # of a total cost or a failure: a proof holds to this much


class Case(NamedTuple):
    space: Space
    best: float  # the goal's objective, for the best design under these data


class Standing(NamedTuple):
    """Of one design, by case."""

    regrets: Floats
    failures: Floats
    keeps_rules: Sequence[bool]
    is_candidate: bool  # whether it keeps the rules, the limits and the target in all cases


def standing_of(cases: Sequence[Case], rows: Sequence[Rows]) -> Standing:
    """One row for each case."""
    regrets, failures, keeps_rules, meets = [], [], [], True
    for (space, best), row in zip(cases, rows, strict=True):
        scores = space.score(row[None])
        regrets.append(regret(space.goal, float(space.objectives(scores)[0]), best))
        failures.append(scores.failure[0, space.case])
        keeps_rules.append(bool(space.allows(row[None])[0]))
        meets &= bool(space.meets_goal(scores)[0])
    return Standing(np.maximum(regrets, 0.0), np.array(failures), keeps_rules, meets and all(keeps_rules))


class Contest:
    """All cases have the same catalog, so a row means the same design in each."""

    def __init__(self, cases: Sequence[Case], row: Rows | None, regret: float) -> None:
        self.cases, self.row, self.regret = cases, row, regret
        self.spaces, self.bests = [case.space for case in cases], np.array([case.best for case in cases])
        self.goal = self.spaces[0].goal
        by_total = self.goal.minimises == "total_cost"
        self.prices = np.array([space.failure_price * by_total for space in self.spaces])

    @property
    def bar(self) -> float:
        """The highest regret that is clearly less than the least so far."""
        if self.regret == inf:
            return inf
        return self.regret - _TOLD_APART * (self.regret + (float(self.bests.max()) if self.goal.money else 1.0))

    def most_failures(self, regret: float, outlay: float = 0.0) -> Floats:
        """By case, for a candidate that keeps within this regret, and costs at least `outlay` to buy and run."""
        if self.goal.money:
            left = regret + self.bests - outlay
            most = np.divide(left, self.prices, out=np.ones(len(left)), where=self.prices > 0)
        else:
            most = np.maximum(self.bests, INDISTINCT) * (1 + regret)
        return np.asarray(np.minimum(most, min(self.spaces[0].max_failure, 1.0)))

    def enter(self, row: Rows) -> Standing:
        standing = standing_of(self.cases, [row] * len(self.cases))
        if standing.is_candidate and standing.regrets.max() < self.regret:
            self.row, self.regret = row, float(standing.regrets.max())
        return standing
