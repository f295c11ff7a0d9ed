"""The undominated fillings ("options") of one subsystem.

Hazard is −log(chance that the subsystem works). In a series it adds up over the subsystems.
"""

from math import log1p
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rapcore.arrays import Floats, Ints
from rapcore.jit import kernel

HOPELESS = 800.0  # the hazard of certain failure: exp(−800) is 0 in floating point


class Shelf(NamedTuple):
    """Options lie in slots. The first size[0] entries of `order` are the slots in use, by rising cost."""

    size: Ints
    order: Ints
    keys: Floats  # [slots, resources + cases]: uses, then the demand-weighted failure of each case
    running: Floats  # [slots, cases, levels]: weighted failure summed up to each level
    hazard: Floats  # [slots, cases, levels]
    counts: NDArray[np.int16]  # [slots, versions + 1]; the last column is 1 for cold standby


def empty_shelf(slots: int, resources: int, cases: int, levels: int, versions: int) -> Shelf:
    return Shelf(
        np.zeros(1, np.int64),
        np.arange(slots, dtype=np.int64),
        np.empty((slots, resources + cases)),
        np.empty((slots, cases, levels)),
        np.empty((slots, cases, levels)),
        np.empty((slots, versions + 1), np.int16),
    )


def doubled(shelf: Shelf) -> Shelf:
    order = np.append(shelf.order, np.arange(len(shelf.order), 2 * len(shelf.order)))
    return Shelf._make([shelf.size, order, *(np.concatenate([table, np.empty_like(table)]) for table in shelf[2:])])


@kernel
def serves_as_well(running: Floats, a: int, b: int, margins: Floats) -> bool:
    """Whether option a fails no more than option b in every design that is reliable enough to matter.

    The rest of a series works at level k with a chance q_k that falls as k rises, so it behaves like one
    random capacity that covers the levels up to some k. The designs then differ in failure by the mean of
    D_k, the difference of the running sums. The rest fails with the mean of tail_k, the weight above k, and
    that is at most F, the highest failure of interest. So it suffices that D_k ≤ η (tail_k − F) for all k and
    one η ≥ 0. `margins` holds tail_k − F.
    """
    for case in range(margins.shape[0]):
        least, most = 0.0, np.inf
        for level in range(margins.shape[1] - 1, -1, -1):
            excess, margin = running[a, case, level] - running[b, case, level], margins[case, level]
            if margin > 0:
                least = max(least, excess / margin)
            elif excess > 0:
                return False
            elif margin < 0:
                most = min(most, excess / margin)
            if least > most:
                return False
    return True


@kernel
def shelve(
    shelf: Shelf, uses: Floats, failure: Floats, counts: Ints, weights: Floats, margins: Floats
) -> tuple[int, int]:
    """Adds an option unless another beats it, and drops those that it beats. Needs a free slot.

    Returns the steps taken, and the slot of the option that beat it or −1.
    """
    size, order, keys, running, hazard, stored = shelf
    live, resources, width = size[0], len(uses), keys.shape[1]
    new = order[live]
    for resource in range(resources):
        keys[new, resource] = uses[resource]
    for case in range(failure.shape[0]):
        total = 0.0
        for level in range(len(weights)):
            total += weights[level] * failure[case, level]
            running[new, case, level] = total
        keys[new, resources + case] = total
    place, end = 0, live
    while place < end:
        middle = (place + end) // 2
        if keys[order[middle], 0] <= uses[0]:
            place = middle + 1
        else:
            end = middle
    steps = 0
    for position in range(place - 1, -1, -1):  # the dearest of the cheaper ones is the likeliest to win
        other, column = order[position], width - 1
        while column > 0 and keys[other, column] <= keys[new, column]:
            column -= 1
        steps += 3 if column else 3 + len(weights)
        if column == 0 and serves_as_well(running, other, new, margins):
            return steps, other
    for position in range(live, place, -1):
        order[position] = order[position - 1]
    order[place] = new
    kept = 0
    for position in range(live + 1):
        other, column = order[position], width - 1
        while column >= 0 and keys[new, column] <= keys[other, column]:
            column -= 1
        if other == new or column >= 0 or not serves_as_well(running, new, other, margins):
            order[position], order[kept] = order[kept], other
            kept += 1
    size[0] = kept
    for case in range(failure.shape[0]):
        for level in range(len(weights)):
            hazard[new, case, level] = -log1p(-failure[case, level]) if failure[case, level] < 1 else HOPELESS
    for column in range(len(counts)):
        stored[new, column] = counts[column]
    return steps + 4 * int(live) + 20 * failure.size, -1


@kernel
def clearly_beaten(shelf: Shelf, winner: int, units: int) -> bool:
    """Whether the option just turned away lost by more than a tie, to an active one of at most `units` units."""
    keys, counts, loser = shelf.keys, shelf.counts, shelf.order[shelf.size[0]]
    clear = False
    for column in range(keys.shape[1]):
        clear |= keys[winner, column] < keys[loser, column] * (1 - 1e-9)
    return clear and counts[winner, -1] == 0 and counts[winner].sum() <= units
