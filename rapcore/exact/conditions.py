"""The scenarios and the demand levels that the search has to tell apart."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.catalog import CatalogSpace


class Scenario(NamedTuple):
    """One set of data under which a design is judged: a project, in its worst or its best case."""

    space: CatalogSpace
    case: int


class Conditions(NamedTuple):
    """The goal ranks designs by the first scenarios, which are its own space's `cases`. The rest are `further` ones."""

    scenarios: Sequence[Scenario]
    cases: Ints
    levels: Ints  # of the space's levels, one for each run of those that are alike to every subsystem
    level_weights: Floats
    weights: Floats  # of the options' hazards: the same, or a single 1 where the levels are pooled

    @property
    def further(self) -> Sequence[Scenario]:
        return self.scenarios[len(self.cases) :]

    def chances(self, ask: Callable[[CatalogSpace], Floats]) -> Floats:
        """[row, scenario, level, 2], where `ask` gives a space's [row, case, level, 2]."""
        own = ask(self.scenarios[0].space)[:, self.cases[:, None], self.levels]
        if not self.further:
            return np.ascontiguousarray(own)
        return np.concatenate(
            [own, *(ask(space)[:, [case]][:, :, self.levels] for space, case in self.further)], axis=1
        )


def conditions_of(space: CatalogSpace, further: Sequence[Scenario] = ()) -> Conditions:
    """With one subsystem, failure is linear in that at each level, so their weighted mean is all that matters.

    A design must reach the target in the `further` scenarios too. They have the same catalog, prices and level weights.
    """
    if further and not (
        space.goal.minimises == "cost" and all(np.array_equal(other.weights, space.weights) for other, _ in further)
    ):
        raise ValueError("further scenarios need the cheapest design, and demand levels of the same weights")
    differs = np.zeros(len(space.weights), np.bool_)
    for each in (space, *(other for other, _ in further)) if len(differs) > 1 else ():
        for model in each.models:
            differs |= model.distinct_levels()
    differs[0] = True
    levels = np.flatnonzero(differs)
    weights = np.add.reduceat(space.weights, levels)
    scenarios = [*(Scenario(space, case) for case in space.judged_cases), *further]
    cases = np.array(space.judged_cases, np.int64)
    return Conditions(scenarios, cases, levels, weights, np.ones(1) if len(space.models) == 1 else weights)
