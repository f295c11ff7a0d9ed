"""The model of one subsystem, which evaluation, heuristics, analysis and the exact search all ask.

A configuration is a row of whole numbers: the count of each version, then the code of its arrangement. Where a
version is an assembly, the configurations of its subsystems follow.
Chances are shaped [configuration, case, level, FAILURE or SUCCESS].
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from enum import IntEnum
from functools import cached_property
from math import gcd
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Flags, Floats, Ints
from rapcore.evaluation.reserve import NO_RESERVE, Reserve, keeps_reserve
from rapcore.evaluation.resources import Tariff, uses_of
from rapcore.jit import kernel
from rapcore.model.limits import MAX_UNITS
from rapcore.model.systems import CatalogSubsystem, fewest_units


class Strategy(IntEnum):
    """Also the code in a configuration. In mixed standby the code is the number of running units, 2 or more."""

    active = 0
    cold = 1
    mixed = 2


_MIXED = Strategy.mixed.value


class CountRules(NamedTuple):
    min_units: int
    max_units: int  # at most MAX_UNITS
    min_count: Ints  # [versions]
    max_count: Ints  # [versions], at most max_units


def count_rules(part: CatalogSubsystem) -> CountRules:
    most = MAX_UNITS if part.max_units is None else min(part.max_units, MAX_UNITS)
    counts = [(v.fewest, most if v.most is None else min(v.most, most)) for v in part.versions]
    return CountRules(fewest_units(part), most, *np.array(counts, np.int64).T.copy())


class Shortcuts(NamedTuple):
    """What a model vouches for. The search takes a shortcut only where its properties hold, and none by default."""

    independent_units: bool = False  # failure is the convolution of `behaviour`, unit by unit
    better_replaces_worse: bool = False  # a stochastically larger unit that uses no more never makes things worse
    more_never_hurts: bool = False  # one more unit never raises failure
    shocks_only_hurt: bool = False  # failure is that convolution's, and what the shocks of `behaviour` add to it
    use_follows_tariff: bool = False  # count × amount, plus the fixed cost of each version in use, less what is owned
    rules_decide: bool = False  # whatever keeps the count rules, the arrangement's own and the reserve is allowed
    bounds_hold: bool = False  # the arrangement's `least_failure` and `saturating_counts` are true of the model
    never_empty: bool = False  # a configuration without any unit is not allowed


class Arrangement(ABC):
    """One way to run the units of a subsystem."""

    strategy: Strategy
    one_version = False  # whether it has no figures for a mix of versions
    mixing = False  # whether the project allows such a mix
    fewest_units = 0  # with fewer, it is the same as another arrangement, or none at all
    most_units = MAX_UNITS
    shortcuts = Shortcuts()

    @abstractmethod
    def chances(self, configurations: Ints, shocks: bool = True) -> Floats:
        """Without `shocks`, the chances given that no common cause strikes."""

    def configurations(self, counts: Ints) -> Ints:
        """Every way to run counts[row, version] in this arrangement."""
        return np.column_stack([counts, np.full(len(counts), self.strategy.value)])

    def least_failure(self, usable: Flags) -> Floats | float:
        """A bound [case, level] that no number of units of the usable versions gets below."""
        return 0.0

    def saturating_counts(self) -> Ints | int:
        """For each version, a count past which more units of it change no chance by more than rounding."""
        return MAX_UNITS

    def distinct_levels(self) -> Flags | bool:
        """Where a demand level may give other chances than the one below it."""
        return True

    def steps(self, units: int) -> float:
        """Roughly the nanoseconds that the chances of one configuration take."""
        return 200.0 + 10 * units


@kernel
def _allowed(rules: CountRules, arrangements: Ints, reserve: Reserve, configurations: Ints) -> Flags:
    """A row of `arrangements` holds (strategy, mixing, most units)."""
    allowed = np.zeros(len(configurations), np.bool_)
    for index in range(len(configurations)):
        counts, code, units, used, within = configurations[index], configurations[index, -1], 0, 0, True
        for version in range(len(rules.min_count)):
            units, used = units + counts[version], used + (counts[version] > 0)
            within &= rules.min_count[version] <= counts[version] <= rules.max_count[version]
        within &= rules.min_units <= units <= rules.max_units and keeps_reserve(reserve, counts)
        for way in range(len(arrangements) if within else 0):
            strategy = arrangements[way, 0]
            chosen = strategy <= code < units if strategy == _MIXED else code == strategy
            allowed[index] |= chosen and (used <= 1 or arrangements[way, 1] > 0) and units <= arrangements[way, 2]
    return allowed


class SubsystemModel:
    """Answers for any configuration: is it allowed, what does it use, and how likely is it to fail and to work?

    A subclass is searched by the plain path, until it vouches for `shortcuts` of its own.
    """

    shares_a_shock = False  # with the other copies of its assembly; it then has no figures for a mix of versions

    def __init__(
        self,
        rules: CountRules,
        tariff: Tariff,
        arrangements: Sequence[Arrangement],
        levels: int,
        reserve: Reserve = NO_RESERVE,
        optional: bool = False,
    ) -> None:
        """Of the `arrangements`, one is always active, so that any plant can be evaluated; it may allow no units."""
        self.rules, self.tariff, self.levels, self.reserve = rules, tariff, levels, reserve
        self.arrangements = {arrangement.strategy: arrangement for arrangement in arrangements}
        self.optional = optional
        self.head = self.width = len(rules.min_count) + 1  # columns of the counts and the code, and all of them

    def inside(self, version: int) -> Sequence[tuple["SubsystemModel", slice]]:
        """The subsystems of an assembly, each with its columns."""
        return ()

    def shortcuts(self, arrangement: Arrangement) -> Shortcuts:
        """The arrangement's, and what holds of `allows` and `uses` as they are written here, but in no subclass."""
        if type(self) is not SubsystemModel:
            return Shortcuts()
        independent, replaces, never_hurts, shocks = arrangement.shortcuts[:4]
        replaces = replaces and not any(self.tariff.once.tolist()) and not self.reserve.units
        return Shortcuts(
            independent,
            replaces,
            never_hurts,
            shocks,
            use_follows_tariff=True,
            rules_decide=True,
            bounds_hold=True,
            never_empty=self.rules.min_units > 0 and not self.optional,
        )

    @property
    def cost_step(self) -> int | None:
        """Where prices are whole numbers, what every configuration's cost is a multiple of, if that is known."""
        if not all(self.shortcuts(way).use_follows_tariff for way in self.arrangements.values()):
            return None
        return gcd(*map(int, [*self.tariff.amounts[:, 0].tolist(), *self.tariff.once.tolist()]))

    def least_failure(self, arrangement: Arrangement, units: int = 1) -> Floats:
        """[case, level], with at least so many units. Unless versions mix, an installed one shuts out the others."""
        rules, least = self.rules, np.zeros((2, self.levels))
        alone = (rules.max_count >= units) & (rules.min_count == rules.min_count.sum())
        usable = rules.max_count > 0 if arrangement.mixing else alone
        if self.shortcuts(arrangement).bounds_hold:
            least += arrangement.least_failure(usable) if usable.any() else 1.0
        return least

    def distinct_levels(self) -> Flags | bool:
        active = self.arrangements[Strategy.active]
        return len(self.arrangements) > 1 or not self.shortcuts(active).bounds_hold or active.distinct_levels()

    def steps(self, configurations: Ints) -> float:
        """Roughly the nanoseconds that the chances of one of these take."""
        units = int(configurations[:, : self.head - 1].sum(axis=1).max(initial=0))
        return max(arrangement.steps(units) for arrangement in self.arrangements.values())

    @cached_property
    def _ways(self) -> Ints:
        return np.array(
            [(way.strategy.value, way.mixing, way.most_units) for way in self.arrangements.values()], np.int64
        )

    def allows(self, configurations: Ints) -> Flags:
        configurations = np.ascontiguousarray(configurations, np.int64)
        allowed = _allowed(self.rules, self._ways, self.reserve, configurations)
        return allowed | ~configurations.any(axis=1) if self.optional else allowed

    def keeps_reserve(self, configurations: Ints) -> Flags:
        return np.array([keeps_reserve(self.reserve, row) for row in np.array(configurations, np.int64, order="C")])

    def uses(self, configurations: Ints) -> Floats:
        """[configuration, resource] on the space's scale, with the yearly cost as a last column."""
        return uses_of(self.tariff, configurations[:, :-1])

    def chances(self, configurations: Ints, shocks: bool = True) -> Floats:
        configurations = np.ascontiguousarray(configurations, np.int64)
        if len(self.arrangements) == 1:
            return self.arrangements[Strategy.active].chances(configurations, shocks)
        strategies = np.minimum(configurations[:, -1], _MIXED)
        chances = np.empty((len(configurations), 2, self.levels, 2))
        for code in set(strategies.tolist()):
            chosen = strategies == code
            chances[chosen] = self.arrangements[Strategy(code)].chances(configurations[chosen], shocks)
        return chances
