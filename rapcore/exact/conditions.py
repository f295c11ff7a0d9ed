"""The scenarios and the demand levels that the search has to tell apart."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.catalog import CatalogSpace

_SLIVER = 1e-14  # cuts that differ by rounding alone


class Scenario(NamedTuple):
    """One set of data under which a design is judged: a project, in its worst or its best case."""

    space: CatalogSpace
    case: int


class Demands(NamedTuple):
    """What the search for the cheapest design must keep to beside its own goal.

    The `further` scenarios have the same catalog and prices. Only the own scenario's rules are kept.
    """

    further: Sequence[Scenario]
    failures: Sequence[float]  # the highest, in the own scenario and then in the further ones
    outlay: float  # the highest: the cost, and with economics the running cost too


class Conditions(NamedTuple):
    """The goal ranks designs by the first scenarios, which are its own space's `cases`. The rest are `further` ones."""

    scenarios: Sequence[Scenario]
    cases: Ints
    levels_in: Sequence[Ints]  # of each scenario's space: one for each run of levels that are alike to every subsystem
    level_weights: Floats
    weights: Floats  # of the options' hazards: the same, or a single 1 where the levels are pooled

    @property
    def levels(self) -> Ints:
        return self.levels_in[0]

    @property
    def further(self) -> Sequence[Scenario]:
        return self.scenarios[len(self.cases) :]

    def chances(self, ask: Callable[[CatalogSpace], Floats]) -> Floats:
        """[row, scenario, level, 2], where `ask` gives a space's [row, case, level, 2]."""
        own = ask(self.scenarios[0].space)[:, self.cases[:, None], self.levels]
        if not self.further:
            return np.ascontiguousarray(own)
        others = zip(self.further, self.levels_in[len(self.cases) :], strict=True)
        return np.concatenate([own, *(ask(space)[:, [case]][:, :, levels] for (space, case), levels in others)], axis=1)


def conditions_of(space: CatalogSpace, further: Sequence[Scenario] = ()) -> Conditions:
    """With one subsystem, failure is linear in that at each level, so their weighted mean is all that matters."""
    scenarios = [*(Scenario(space, case) for case in space.judged_cases), *further]
    levels, weights = _distinct_levels(space)
    levels_in = [levels] * len(scenarios)
    if further:
        levels_in, weights = _shared_levels([_distinct_levels(each.space) for each in scenarios])
    cases = np.array(space.judged_cases, np.int64)
    return Conditions(scenarios, cases, levels_in, weights, np.ones(1) if len(space.models) == 1 else weights)


def _distinct_levels(space: CatalogSpace) -> tuple[Ints, Floats]:
    differs = np.zeros(len(space.weights), np.bool_)
    for model in space.models if len(differs) > 1 else ():
        differs |= model.distinct_levels()
    differs[0] = True
    levels = np.flatnonzero(differs)
    return levels, np.add.reduceat(space.weights, levels)


def _shared_levels(own: Sequence[tuple[Ints, Floats]]) -> tuple[list[Ints], Floats]:
    """Cuts each scenario's weights wherever another's are cut, so that one list of weights serves them all.

    They are summed from the highest level down, since the small weights there carry most of the failure.
    """
    tails = [np.cumsum(weights[::-1]) for _, weights in own]
    cuts = np.unique(np.concatenate([[0.0], *tails]))
    cuts = cuts[np.append(True, np.diff(cuts) > _SLIVER * cuts[1:])]
    middles = (cuts[:-1] + cuts[1:])[::-1] / 2
    levels_in = [
        levels[::-1][np.minimum(tail.searchsorted(middles), len(tail) - 1)]
        for (levels, _), tail in zip(own, tails, strict=True)
    ]
    return levels_in, np.diff(cuts)[::-1].copy()
