"""The N+m rule: without its m largest units, the rest at their highest performance still meet the peak demand."""

from typing import NamedTuple

import numpy as np

from rapcore.arrays import Flags, Ints
from rapcore.jit import kernel, kernel_in_place


class Reserve(NamedTuple):
    units: int  # m; there is no rule at 0
    peak: int
    sizes: Ints  # [versions], on the scale of `peak` and at most that
    largest_first: Ints  # the versions


NO_RESERVE = Reserve(0, 0, np.zeros(0, np.int64), np.zeros(0, np.int64))


@kernel_in_place
def keeps_reserve(reserve: Reserve, counts: Ints) -> bool:
    spare, lacking = reserve.units, reserve.peak
    for version in reserve.largest_first:
        left, size = max(counts[version] - spare, 0), reserve.sizes[version]
        spare = max(spare - counts[version], 0)
        if size and left > (lacking - 1) // size:  # a product could overflow
            return True
        lacking -= left * size
    return lacking <= 0


def counts_that_keep(reserve: Reserve) -> Ints | int:
    """For each version, a count from which the rule holds whatever else is there; 0 if it adds nothing."""
    if not reserve.units:
        return 0
    return np.where(reserve.sizes > 0, reserve.units - (-reserve.peak // np.maximum(reserve.sizes, 1)), 0)


@kernel
def keep_reserve(reserve: Reserve, sizes: Ints, largest_first: Ints, counts: Ints) -> Flags:
    """For rows whose units each have sizes[row, version] of their own."""
    kept = np.empty(len(counts), np.bool_)
    for row in range(len(counts)):
        kept[row] = keeps_reserve(Reserve(reserve.units, reserve.peak, sizes[row], largest_first[row]), counts[row])
    return kept
