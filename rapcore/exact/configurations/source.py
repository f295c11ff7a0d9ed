"""The options of a subsystem that is filled with counts of versions."""

from functools import reduce
from math import inf

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.active import ActiveRedundancy
from rapcore.evaluation.subsystem import Arrangement
from rapcore.evaluation.tolerances import AGREEMENT
from rapcore.exact.configurations.enumeration import Enumeration
from rapcore.exact.configurations.incremental import IncrementalEnumeration, ScreenedEnumeration
from rapcore.exact.configurations.nondominated import uses_and_hazards
from rapcore.exact.configurations.store import OptionStore, any_interest
from rapcore.exact.sources import Block, Interest, OptionSource, Wanted


def _enumeration(store: OptionStore, arrangement: Arrangement) -> Enumeration:
    vouched, tactics = store.shortcuts(arrangement), store.effort.tactics
    if isinstance(arrangement, ActiveRedundancy) and vouched.use_follows_tariff and vouched.rules_decide:
        if tactics.incremental and vouched.independent_units and vouched.more_never_hurts:
            return IncrementalEnumeration(store, arrangement, arrangement.behaviour)
        if tactics.screening and vouched.shocks_only_hurt:
            return ScreenedEnumeration(store, arrangement, arrangement.behaviour)
    return Enumeration(store, arrangement)


class CountedSource(OptionSource):
    """One enumeration for each arrangement, into one set of options. An enumeration starts at one unit."""

    def __init__(self, store: OptionStore) -> None:
        self.store, model = store, store.model
        every = [_enumeration(store, arrangement) for arrangement in model.arrangements.values()]
        self.enumerations = [enumeration for enumeration in every if len(enumeration.frontier)]
        self._may_be_empty = not all(enumeration.shortcuts.never_empty for enumeration in every)
        least = [enumeration.least_uses for enumeration in self.enumerations]
        self.least_uses = (
            reduce(np.minimum, least) if least and not self._may_be_empty else np.zeros(store.projection.shape[1])
        )
        self.unit_uses = model.tariff.amounts @ store.projection
        self.best_case_is_better = all(enumeration.shortcuts.independent_units for enumeration in self.enumerations)
        self.takes_budget = any(enumeration.takes_budget for enumeration in self.enumerations)
        self._multipliers = np.zeros(0)

    @property
    def changed(self) -> bool:
        return self.store.changed

    @property
    def has_unlisted(self) -> bool:
        return any(len(enumeration.frontier) for enumeration in self.enumerations)

    @property
    def has_begun(self) -> bool:
        return any(enumeration.cap >= 0 and len(enumeration.frontier) for enumeration in self.enumerations)

    def set_multipliers(self, multipliers: Floats) -> None:
        self._multipliers = multipliers
        for enumeration in self.enumerations:
            if enumeration.cap < 0:
                enumeration.set_multipliers(multipliers)

    def set_interest(self, interest: Interest) -> None:
        self.store.interest = interest
        if len(interest.outlays):
            self.store.drop_useless()

    def seed(self) -> None:
        if self._may_be_empty:
            self.store.ask_model(np.zeros((1, len(self.unit_uses) + 1), np.int64))
        for enumeration in self.enumerations:
            enumeration.seed()

    def search_near(self, configuration: Ints, rng: np.random.Generator) -> None:
        for enumeration in self.enumerations:
            enumeration.search_near(configuration[:-1], rng, self.store.effort.tactics.neighbourhood)

    def unlisted(self, levels: Ints) -> list[tuple[Floats, Floats]]:
        rows = []
        for enumeration in self.enumerations:
            if len(enumeration.frontier):
                costs, failures = enumeration.least_failures(levels)
                rows.append((costs, -np.log1p(-np.minimum(failures, 1 - AGREEMENT))))
            rows.append((enumeration.crowded @ self._multipliers, np.zeros((len(enumeration.crowded), len(levels)))))
        return rows

    @property
    def cap(self) -> float:
        return min((enumeration.cap for enumeration in self.enumerations if len(enumeration.frontier)), default=-1.0)

    def deepen(self, wanted: Wanted, allowance: float) -> bool:
        behind = [
            e for e in self.enumerations if (len(e.frontier) and e.cap <= max(wanted.cap, self.cap)) or len(e.crowded)
        ]
        if any([enumeration.deepen(wanted.cap, allowance) for enumeration in behind]):  # noqa: C419
            return True
        if not behind or any(len(enumeration.frontier) for enumeration in behind):
            return False
        for enumeration in behind:
            enumeration.crowded = enumeration.crowded[:0]
        self.met_unit_limit = self.store.changed = True
        return True

    def block(self) -> Block:
        (uses, hazard), self.store.changed = uses_and_hazards(self.store.options), False
        for enumeration in self.enumerations:
            for rows in (enumeration.frontier, enumeration.crowded):
                if len(rows):
                    floor = enumeration.floor if rows is enumeration.frontier else enumeration.crowded_floor
                    floors = np.repeat(floor.reshape(1, -1), len(rows), axis=0)
                    uses, hazard = np.concatenate([uses, rows]), np.concatenate([hazard, floors])
        return Block(uses, hazard, self.store.options.configurations[self.store.slots])

    def find_any_option(self) -> None:
        if self.store.options.size[0]:
            return
        self.store.interest = any_interest(len(self.least_uses), self.store.conditions)
        for enumeration in self.enumerations:
            most = max(enumeration.min_units, int(enumeration.min_count.sum()))
            while not self.store.options.size[0] and most <= enumeration.max_units:
                cutoffs = enumeration.cutoffs(inf)._replace(max_units=most)
                enumeration.enumerate(enumeration.versions, enumeration.min_count, cutoffs, 0.0)
                most *= 2
