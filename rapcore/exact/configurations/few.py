"""A small subsystem of independent units under one condition, listed whole in one call.

Setting up an enumeration would take longer than this does, and most subsystems of most projects are of this sort.
"""

from math import comb, prod

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.active import ActiveRedundancy
from rapcore.evaluation.convolution import Behaviour, certain_or
from rapcore.evaluation.dominance import nondominated, rising
from rapcore.evaluation.hazards import HOPELESS, hazard
from rapcore.evaluation.subsystem import CountRules, SubsystemModel
from rapcore.exact.conditions import Conditions
from rapcore.exact.effort import Effort
from rapcore.exact.sources import Block, Configurations, Interest, OptionSource, Wanted
from rapcore.jit import kernel, kernel_in_place
from rapcore.model.limits import MAX_UNITS

_HIGHEST_LEVEL = 32


@kernel_in_place
def _add_unit(behaviour: Behaviour, case: int, version: int, masses: Floats, source: int, target: int) -> None:
    """The last total stands for all that meet the level."""
    top = masses.shape[1] - 1
    for total in range(top + 1):
        masses[target, total] = 0.0
    for state in range(behaviour.first_state[version], behaviour.first_state[version + 1]):
        for total in range(top + 1):
            reached = min(total + behaviour.performance[state], top)
            masses[target, reached] += behaviour.chance[state, case] * masses[source, total]


@kernel
def _every_count(behaviour: Behaviour, case: int, rules: CountRules, most: int) -> tuple[Ints, Floats, int]:
    """(counts with a last column of 0, hazards, how many). Units are added depth first, by rising version."""
    versions, level, units = len(rules.min_count), behaviour.levels[0], 0
    counts, hazards = np.zeros((most + 1, versions + 1), np.int64), np.empty(most)
    masses, added = np.zeros((rules.max_units + 2, level + 1)), np.zeros(rules.max_units + 2, np.int64)
    masses[0, 0], now = 1.0, counts[most]
    for version in range(versions):
        for _ in range(rules.min_count[version]):
            _add_unit(behaviour, case, version, masses, units, units + 1)
            now[version], units = now[version] + 1, units + 1
    size, fixed, version, is_new = 0, units, 0, True
    while version < versions or units > fixed:
        if is_new and units >= rules.min_units:
            failure, least, best = 0.0, 0, 0
            for total in range(level):
                failure += masses[units, total]
            for each in range(versions):
                counts[size, each] = now[each]
                least, best = (
                    least + now[each] * behaviour.span[each, case, 0],
                    best + now[each] * behaviour.span[each, case, 1],
                )
            hazards[size] = min(hazard(certain_or(failure, level, least, best), masses[units, level]), HOPELESS)
            size += 1
        is_new = version < versions and units < rules.max_units and now[version] < rules.max_count[version]
        if is_new:
            _add_unit(behaviour, case, version, masses, units, units + 1)
            now[version], added[units], units = now[version] + 1, version, units + 1
        elif (version < versions and units < rules.max_units) or units == fixed:
            version += 1
        else:
            now[added[units - 1]] -= 1
            version, units = added[units - 1] + 1, units - 1
    return counts, hazards, size


@kernel
def _options(
    behaviour: Behaviour, case: int, rules: CountRules, most: int, amounts: Floats, fixed: Floats
) -> tuple[Floats, Floats, Configurations, Floats, int]:
    """(uses, hazards, configurations, least uses) of the undominated ones by rising cost, and how many were tried."""
    counts, hazards, size = _every_count(behaviour, case, rules, most)
    resources = amounts.shape[1]
    points = np.zeros((size, resources))
    for row in range(size):
        for version in range(len(amounts)):
            for resource in range(resources if counts[row, version] else 0):
                points[row, resource] += counts[row, version] * amounts[version, resource] + fixed[version, resource]
    kept = nondominated(points, rising(hazards[:size]), size)
    costs, least = np.empty(len(kept)), np.full(resources, np.inf)
    for place, row in enumerate(kept):
        costs[place] = points[row, 0]
    uses, own = np.empty((len(kept), resources)), np.empty((len(kept), 1))
    configurations = np.empty((len(kept), counts.shape[1]), np.int16)
    for option, place in enumerate(rising(costs)):
        own[option, 0] = hazards[kept[place]]
        for resource in range(resources):
            uses[option, resource] = points[kept[place], resource]
            least[resource] = min(least[resource], uses[option, resource])
        for column in range(counts.shape[1]):
            configurations[option, column] = counts[kept[place], column]
    return uses, own, configurations, least, size


class FewSource(OptionSource):
    best_case_is_better = True
    changed = True
    cap = -1.0
    has_unlisted = False

    def __init__(self, block: Block, least_uses: Floats, unit_uses: Floats) -> None:
        self._block, self.unit_uses, self.least_uses = block, unit_uses, least_uses

    def block(self) -> Block:
        self.changed = False
        return self._block

    def set_multipliers(self, multipliers: Floats) -> None: ...

    def set_interest(self, interest: Interest) -> None: ...

    def seed(self) -> None: ...

    def find_any_option(self) -> None: ...

    def deepen(self, wanted: Wanted, allowance: float) -> bool:
        return False

    def unlisted(self, levels: Ints) -> list[tuple[Floats, Floats]]:
        return []


def few_source(model: SubsystemModel, projection: Floats, conditions: Conditions, effort: Effort) -> FewSource | None:
    way, *others = model.arrangements.values()
    if others or not isinstance(way, ActiveRedundancy) or model.levels > 1 or len(conditions.scenarios) > 1:
        return None
    vouched, rules = model.shortcuts(way), model.rules
    is_plain = vouched.independent_units and vouched.use_follows_tariff and vouched.rules_decide and vouched.never_empty
    ranges, free = (rules.max_count - rules.min_count).tolist(), rules.max_units - sum(rules.min_count.tolist())
    is_open = way.mixing and way.most_units >= rules.max_units and free >= 0 and not model.reserve.units
    if not (is_plain and is_open and way.behaviour.levels[0] <= _HIGHEST_LEVEL) or any(model.tariff.owned.tolist()):
        return None
    if min(rules.max_units, sum(rules.max_count.tolist())) >= MAX_UNITS:  # more may be wanted than can be listed
        return None
    if (most := min(prod(width + 1 for width in ranges), comb(len(ranges) + free, free))) > effort.tactics.few:
        return None
    amounts, fixed = model.tariff.amounts @ projection, model.tariff.once[:, None] * projection[0]
    uses, hazards, configurations, least, size = _options(
        way.behaviour, int(conditions.cases[0]), rules, most, amounts, fixed
    )
    effort.evaluations, effort.spent = effort.evaluations + size, effort.spent + 300 * size
    return FewSource(Block(uses, hazards, configurations), least, amounts) if size else None
