"""Rules out counts by the capacity that they add up to, before any distribution is worked out.

With G what the units deliver, failure is the mean of tail(G), the weight of the levels above G. That is at least
tail(the most that G can be). By Jensen's inequality it is also at least the convex hull of tail at the mean of G.
Shocks only add to it. So each failure needs some capacity at best, and some on average.
"""

from typing import NamedTuple

import numpy as np

from rapcore.arrays import Flags, Floats, Ints
from rapcore.evaluation.convolution import Behaviour
from rapcore.evaluation.tolerances import AGREEMENT
from rapcore.exact.configurations.tree import DEPTH, MANDATORY, STEPS, Stack
from rapcore.exact.sources import Interest
from rapcore.jit import kernel_in_place

NEVER, LATER, ALREADY = range(3)  # when a node's branch may hold a configuration of interest
_MOST_POINTS = 4096  # of the hull


class Needs(NamedTuple):
    """A configuration of interest keeps to the outlay of some row, and has both of that row's capacities."""

    outlays: Floats  # [rows]
    capacities: Floats  # [rows, 2]: on average, and at best
    sizes: Floats  # [versions, 2]: the same of one unit
    yields: Floats  # [places, resources, 2]: the most that versions from there on add for one unit of the resource


NO_NEEDS = Needs(np.empty(0), np.empty((0, 2)), np.empty((0, 2)), np.empty((0, 0, 2)))


class Supply:
    def __init__(self, behaviour: Behaviour, case: int, weights: Floats, uses: Floats, bought: Flags) -> None:
        means = np.add.reduceat(behaviour.chance[:, case] * behaviour.performance, behaviour.first_state[:-1])
        self._sizes = np.column_stack([means, behaviour.span[:, case, 1]]) * (1 + AGREEMENT)
        with np.errstate(divide="ignore", invalid="ignore"):
            self._yields = np.nan_to_num(self._sizes[:, None] / uses[:, :, None], posinf=np.inf)
        self._yields[~bought] = 0.0
        self._levels = np.append(0.0, behaviour.levels)
        self._tails = np.append(np.cumsum(weights[::-1])[::-1], 0.0) * (1 - AGREEMENT)
        self._hull = _lower_hull(self._levels, self._tails)

    def needs(self, interest: Interest, order: Ints) -> Needs:
        failures = -np.expm1(-interest.hazards)
        at_best = self._levels[np.searchsorted(-self._tails, -failures)]
        on_average = np.interp(failures, self._hull[::-1, 1], self._hull[::-1, 0])
        yields = np.maximum.accumulate(self._yields[order[::-1]])[::-1].copy()
        return Needs(interest.outlays, np.column_stack([on_average, at_best]), self._sizes, yields)


def _lower_hull(levels: Floats, tails: Floats) -> Floats:
    """Rows of (level, tail). Where there are many, a run of them counts with its lowest level and its lowest tail."""
    starts = np.arange(0, len(levels), len(levels) // _MOST_POINTS + 1)
    hull: list[tuple[float, float]] = []
    for x, y in zip(levels[starts].tolist(), np.minimum.reduceat(tails, starts).tolist(), strict=True):
        while len(hull) > 1 and (hull[-1][0] - hull[-2][0]) * (y - hull[-2][1]) <= (hull[-1][1] - hull[-2][1]) * (
            x - hull[-2][0]
        ):
            hull.pop()
        hull.append((x, y))
    return np.array(hull)


@kernel_in_place
def prospect(needs: Needs, stack: Stack, room: Floats) -> int:
    """Of the child. Further units add at most the best yield on what is left of each resource."""
    child, outlook = stack.state[DEPTH] + 1, NEVER
    if not len(needs.outlays) or child <= stack.state[MANDATORY]:
        return ALREADY
    yields, mean, most = needs.yields[stack.cursor[child - 1] - 1], 0.0, 0.0
    for version in range(len(needs.sizes)):
        mean += stack.counts[version] * needs.sizes[version, 0]
        most += stack.counts[version] * needs.sizes[version, 1]
    stack.state[STEPS] += 10 + 2 * len(needs.outlays)
    for row in range(len(needs.outlays)):
        left = needs.outlays[row] - stack.uses[child, 0]
        if left < 0:  # and so in all later rows
            break
        short, shorter = needs.capacities[row, 0] - mean, needs.capacities[row, 1] - most
        if short <= 0 and shorter <= 0:
            return ALREADY
        reachable = outlook == NEVER
        for resource in range(len(room) if reachable else 0):
            spare = room[resource] - stack.uses[child, resource] if resource else left
            reachable &= not (short > spare * yields[resource, 0] or shorter > spare * yields[resource, 1])
        outlook = LATER if reachable else outlook
    return outlook


@kernel_in_place
def most_added(needs: Needs, stack: Stack, room: Floats) -> float:
    """The most capacity that the child's descendants can have beyond its own."""
    child, most = stack.state[DEPTH] + 1, np.inf
    for resource in range(len(room)):
        spare = (room[resource] if resource else min(room[0], needs.outlays[0])) - stack.uses[child, resource]
        added = spare * needs.yields[stack.cursor[child - 1] - 1, resource, 1]
        most = added if added < most else most  # 0 × ∞ says nothing
    return most
