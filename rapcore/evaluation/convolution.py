"""The distribution of what active units deliver together.

Active k-out-of-n redundancy is the capacity model with performance 1 per working unit and a demand of k, so one
convolution serves every catalog. A `case` is 0 for the worst and 1 for the best.
"""

from math import exp, expm1
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.tolerances import DOUBTFUL, SMALLEST
from rapcore.jit import kernel, kernel_in_place
from rapcore.model.limits import MAX_CAPACITY_SUMS

FAILURE, SUCCESS = 0, 1  # the last axis of every array of chances


class TooManySums(OverflowError):
    """A distribution has outgrown its table."""


class Behaviour(NamedTuple):
    """How the versions of one subsystem perform, as whole numbers on the subsystem's own scale."""

    first_state: Ints  # [versions + 1]
    performance: Ints  # [states], rising within a version
    chance: Floats  # [states, case], given that no common cause strikes
    span: Ints  # [versions, case, 2]: the least and the most that a unit can deliver
    hazard: Floats  # [versions, case]: −log of the chance that a unit alone delivers anything
    levels: Ints  # of demand, rising
    beta_same: float
    beta_any: float


class Distributions(NamedTuple):
    """Sparse distributions, one per row. Totals at or above the top level are not told apart."""

    sizes: Ints  # [rows]
    totals: Ints  # [rows, size], rising
    mass: Floats  # [rows, size, case]
    beyond: Floats  # [rows, case]: the mass at or above the top level, where that is asked for
    cursors: Ints  # [most states of a version], scratch


@kernel
def new_distributions(rows: int, size: int, states: int) -> Distributions:
    size = min(size, MAX_CAPACITY_SUMS)
    return Distributions(
        np.zeros(rows, np.int64),
        np.empty((rows, size), np.int64),
        np.empty((rows, size, 2)),
        np.zeros((rows, 2)),
        np.empty(states, np.int64),
    )


@kernel_in_place
def start_empty(table: Distributions, row: int) -> None:
    table.sizes[row], table.totals[row, 0] = 1, 0
    for case in range(2):
        table.mass[row, 0, case], table.beyond[row, case] = 1.0, 0.0


@kernel_in_place
def add_unit(behaviour: Behaviour, version: int, table: Distributions, source: int, target: int) -> None:
    """Convolves row `source` with one unit into row `target`, by merging one shifted copy per state."""
    performance, chance, top = behaviour.performance, behaviour.chance, behaviour.levels[-1]
    totals, mass, cursors, size = table.totals, table.mass, table.cursors, table.sizes[source]
    first = behaviour.first_state[version]
    states, written = behaviour.first_state[version + 1] - first, 0
    for state in range(states):
        cursors[state] = 0
    total = totals[source, 0] + performance[first] if size else top
    while total < top:
        worst, best, following = 0.0, 0.0, top
        for state in range(states):
            at = cursors[state]
            if at < size and totals[source, at] + performance[first + state] == total:
                worst += mass[source, at, 0] * chance[first + state, 0]
                best += mass[source, at, 1] * chance[first + state, 1]
                at += 1
                cursors[state] = at
            if at < size:
                following = min(following, totals[source, at] + performance[first + state])
        if written == totals.shape[1]:
            raise TooManySums
        totals[target, written], mass[target, written, 0], mass[target, written, 1] = total, worst, best
        written += 1
        total = following
    table.sizes[target] = written


@kernel_in_place
def _add_overflow(behaviour: Behaviour, version: int, table: Distributions, source: int, target: int) -> None:
    """Right after `add_unit`, whose cursors have stopped where the totals reach the top level."""
    first, worst, best = behaviour.first_state[version], table.beyond[source, 0], table.beyond[source, 1]
    for state in range(behaviour.first_state[version + 1] - first):
        for at in range(table.cursors[state], table.sizes[source]):
            worst += table.mass[source, at, 0] * behaviour.chance[first + state, 0]
            best += table.mass[source, at, 1] * behaviour.chance[first + state, 1]
    table.beyond[target, 0], table.beyond[target, 1] = worst, best


@kernel_in_place
def _strike_version(table: Distributions, without: int, row: int, case: int, hazard: float) -> None:
    """Mixes in the shock that leaves a version's units out. They can all be down, so `row` has every total needed."""
    away, strikes, at = exp(-hazard), -expm1(-hazard), 0
    for place in range(table.sizes[row]):
        table.mass[row, place, case] *= away
        if at < table.sizes[without] and table.totals[without, at] == table.totals[row, place]:
            table.mass[row, place, case] += strikes * table.mass[without, at, case]
            at += 1
    table.beyond[row, case] = away * table.beyond[row, case] + strikes * table.beyond[without, case]


@kernel_in_place
def certain_or(failure: float, level: int, least: int, most: int) -> float:
    """A summed failure chance, made exactly 1 or 0 where, and only where, that is certain."""
    if most < level:
        return 1.0
    return min(max(failure, SMALLEST), 1.0) if least < level else 0.0


@kernel_in_place
def _shock_to_all(behaviour: Behaviour, counts: Ints, case: int) -> float:
    """The hazard of the event that takes out every unit. The most reliable version in use sets it."""
    lowest = np.inf
    for version in range(len(behaviour.span)):
        if counts[version]:
            lowest = min(lowest, behaviour.hazard[version, case])
    return behaviour.beta_any * lowest if lowest < np.inf else 0.0


@kernel_in_place
def _convolve(behaviour: Behaviour, counts: Ints, table: Distributions, with_overflow: bool) -> int:
    """Returns the row that holds the distribution, given that the shock to all stays away."""
    row = 0
    start_empty(table, row)
    for version in range(len(behaviour.span)):
        without = row
        for _ in range(counts[version]):
            following = 3 - without - row if row != without else 0 if row else 1
            add_unit(behaviour, version, table, row, following)
            if with_overflow:
                _add_overflow(behaviour, version, table, row, following)
            row = following
        for case in range(2 if behaviour.beta_same > 0 and counts[version] else 0):
            shock = behaviour.beta_same * behaviour.hazard[version, case] - _shock_to_all(behaviour, counts, case)
            if shock > 0:
                _strike_version(table, without, row, case, shock)
    return row


@kernel_in_place
def _fill_failures(behaviour: Behaviour, counts: Ints, table: Distributions, row: int, chances: Floats) -> bool:
    """Takes success for 1 − failure, and says whether that leaves one with too few digits."""
    levels, span, top, doubtful = behaviour.levels, behaviour.span, behaviour.levels[-1], False
    for case in range(2):
        shock = _shock_to_all(behaviour, counts, case) if behaviour.beta_any > 0 else 0.0
        away, strikes = (exp(-shock), -expm1(-shock)) if shock > 0 else (1.0, 0.0)
        least, most, below, at = 0, 0, 0.0, 0
        for version in range(len(span)):
            for _ in range(counts[version]):
                least, most = min(least + span[version, case, 0], top), min(most + span[version, case, 1], top)
        for level in range(len(levels)):
            while at < table.sizes[row] and table.totals[row, at] < levels[level]:
                below += table.mass[row, at, case]
                at += 1
            failure = certain_or(strikes + away * below, levels[level], least, most)
            chances[case, level, FAILURE], chances[case, level, SUCCESS] = failure, 1.0 - failure
            doubtful |= failure > DOUBTFUL and most >= levels[level]
    return doubtful


@kernel_in_place
def _fill_small_successes(behaviour: Behaviour, counts: Ints, table: Distributions, row: int, chances: Floats) -> None:
    for case in range(2):
        away = exp(-_shock_to_all(behaviour, counts, case))
        above, at = table.beyond[row, case], table.sizes[row] - 1
        for level in range(len(behaviour.levels) - 1, -1, -1):
            while at >= 0 and table.totals[row, at] >= behaviour.levels[level]:
                above += table.mass[row, at, case]
                at -= 1
            if chances[case, level, FAILURE] > DOUBTFUL:
                chances[case, level, SUCCESS] = away * above


@kernel_in_place
def fill_chances(behaviour: Behaviour, counts: Ints, table: Distributions, chances: Floats) -> None:
    """Writes chances[case, level, FAILURE or SUCCESS]. `table` is scratch of three rows.

    A small chance of either kind is a sum of positive terms, so it keeps its digits. A small success is rare, and
    takes a second convolution.
    """
    for second in (False, True):
        row = _convolve(behaviour, counts, table, second)
        if second:
            _fill_small_successes(behaviour, counts, table, row, chances)
        elif not _fill_failures(behaviour, counts, table, row, chances):
            return


@kernel
def chances_of_each(behaviour: Behaviour, configurations: Ints) -> Floats:
    table = new_distributions(3, behaviour.levels[-1] + 1, len(behaviour.performance))
    chances = np.empty((len(configurations), 2, len(behaviour.levels), 2))
    for index in range(len(configurations)):
        fill_chances(behaviour, configurations[index], table, chances[index])
    return chances
