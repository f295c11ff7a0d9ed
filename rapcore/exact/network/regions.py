"""Where a design must lie to improve on the incumbents, one window at a time."""

from math import inf, log1p
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats
from rapcore.evaluation.hazards import chances_of, hazard_of
from rapcore.evaluation.tolerances import ROUNDING, SUM_ROUNDING
from rapcore.exact.incumbents import Incumbents, Window


class Focus(NamedTuple):
    """What a pass looks for: designs under the window's last corner, and perhaps only some of them."""

    window: Window
    budget: float = inf
    aspiration: float = inf  # the highest value of a single-answer goal's objective
    with_relaxed: bool = True


class Requirement(NamedTuple):
    """What a partial design must still be able to meet in one case, in the form that kernels take."""

    hazard: float
    # For a total cost: what the later blocks cost + failure_price × failure ≤ the money left for them + headroom.
    failure_price: float
    headroom: float


class Region(NamedTuple):
    """A design matters only if its uses and hazards are at most those of some mixture of these corners.

    For a total cost, also cost + failure_price × failure ≤ most_total. All figures are loosened for rounding.
    """

    uses: Floats  # [corners, resources], by rising cost
    hazard: Floats  # [corners, cases], falling
    failure_price: float = 0.0
    most_total: float = inf
    likely_cost: float = inf  # of the answer, where that is far below the limit

    @property
    def limits(self) -> Floats:
        return np.asarray(self.uses[-1])

    @property
    def ceilings(self) -> Floats:
        return np.asarray(self.hazard[0])

    def requirement(self, case: int, cutoff: float) -> Requirement:
        hazard = max(min(float(self.ceilings[case]), cutoff), 0.0)
        return Requirement(hazard, float(self.failure_price), self.most_total - float(self.limits[0]))


def region_in(incumbents: Incumbents, focus: Focus, most: Floats | float = inf) -> Region:
    """For designs that use at most `most`."""
    window, corners = focus.window, incumbents.upper_bounds((-inf, focus.window[1]))
    limits, ceilings = np.minimum(corners.uses[-1:], most), corners.loss[-1:]
    limits[0, 0] = min(limits[0, 0], focus.budget)
    price, total = _total_cost_line(incumbents)
    if incumbents.by_failure and focus.aspiration < 1:
        ceilings = np.minimum(ceilings, -log1p(-focus.aspiration))
    elif incumbents.by_cost:
        limits[0, 0] = min(limits[0, 0], focus.aspiration * incumbents.cost_scale)
    elif incumbents.by_total:
        total = min(total, focus.aspiration * (1 + ROUNDING))
        limits[0, 0] = min(limits[0, 0], total)
    if not price:
        return Region(limits * (1 + SUM_ROUNDING), ceilings * (1 + ROUNDING))
    # Up to the cost `bend`, the corner's ceiling is the lower one. From there on the highest hazard of interest is
    # −log(1 − (total − cost) / price), which is convex in the cost and so lies under its chord.
    bend = total - price * float(chances_of(ceilings)[0][0, 0])
    uses = np.repeat(limits, 2, axis=0)
    uses[0, 0] = min(max(window[0], bend), limits[0, 0])
    hazard = np.minimum(_hazard_on_line(price, total, uses[:, :1]), ceilings)
    hazard[uses[:, 0] <= bend] = ceilings
    return Region(uses * (1 + SUM_ROUNDING), hazard * (1 + ROUNDING), price, total, float(incumbents.outlays[0]))


def slab_under(incumbents: Incumbents, top: float) -> Window:
    """For a total cost, costs up to `top` over which the chord is close. For other goals, all up to `top`."""
    price, total = _total_cost_line(incumbents)
    if not price:
        return -inf, top
    edge = incumbents.upper_bounds((-inf, top)).edge[-1:]
    # The chord is off by about an eighth of the square of this step in hazard.
    hazard = 1.25 * _hazard_on_line(price, total, edge) + 0.005
    bottom = total - price * float(chances_of(hazard)[0][0])
    return bottom if 0 < bottom < edge[0] else -inf, top


def next_top(incumbents: Incumbents, window: Window) -> float:
    """Where the next window ends, once this one's last corner is cleared; −inf if there is none."""
    edges = incumbents.upper_bounds((-inf, window[1])).edge
    return float(edges[-2]) if len(edges) > 1 else window[0]


def _total_cost_line(incumbents: Incumbents) -> tuple[float, float]:
    """(the price of failure, the highest total of interest); the price is 0 where there is no such line."""
    if not (incumbents.by_total and incumbents.size):
        return 0.0, inf
    return incumbents.failure_price, incumbents.objective * (1 + ROUNDING)


def _hazard_on_line(price: float, total: float, costs: Floats) -> Floats:
    failure = np.clip((total - costs) / price, 0.0, 1.0)
    return hazard_of(failure, 1 - failure)
