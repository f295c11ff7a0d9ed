"""The nines scale, on which 0.999 and 0.99999 are as far apart as 0.9 and 0.999."""

from decimal import Decimal
from math import ceil, floor, log10
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike

from rapcore.arrays import Floats

_MOST_NINES = 320
_LONGEST_LABEL = 12


def nines(failure: ArrayLike) -> Floats:
    """Where failure chances go on a nines axis. Certain success goes one nine above the best of the others."""
    with np.errstate(divide="ignore"):
        heights: Floats = -np.log10(np.asarray(failure, dtype=float))
    return np.where(np.isposinf(heights), heights[np.isfinite(heights)].max(initial=0) + 1, heights)


class Axis(pg.AxisItem):  # type: ignore[misc]
    """A plain axis, or with `in_nines` one whose values come from `nines` and whose labels are successes."""

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.in_nines = False
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0, tickTextOffset=6, tickLength=0)
        self.setTickDensity(1.4 if side == "left" else 1.0)

    def tickValues(self, low: float, high: float, size: float) -> Any:
        if not self.in_nines:
            return super().tickValues(low, high, size)
        low, high = max(low, 0), min(high, _MOST_NINES)
        most = max(size / (30 if self.orientation == "left" else 100), 2)
        return [(1, [-log10(failure) for failure in _round_failures(low, high, most)] if low < high else [])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> Any:
        if self.in_nines:
            return [_success_label(value) for value in values]
        if self.logMode or any(0 < abs(value) < 1e-4 for value in values):
            return super().tickStrings(values, scale, spacing)
        return [f"{value:,.10g}".replace(",", "\u202f") for value in values]


def _round_failures(low: float, high: float, most: float) -> list[float]:
    """At most about `most` round failure chances between two heights."""
    span = high - low
    if span < 0.8:
        least, greatest = 10**-high, 10**-low
        rough = max((greatest - least) / most, greatest * 1e-9)
        step = next(m * 10.0 ** floor(log10(rough)) for m in (1, 2, 5, 10) if m * 10.0 ** floor(log10(rough)) >= rough)
        return [step * count for count in range(max(ceil(least / step), 1), floor(greatest / step) + 1)]
    factors = (1, 2, 5) if span * 3 <= most + 1 else (1, 3) if span < 2 else (1,)
    decades = range(floor(low), ceil(high) + 1, ceil(span / most))
    failures = (factor * 10.0**-decade for decade in decades for factor in factors)
    return [failure for failure in failures if low <= -log10(failure) <= high]


def _success_label(height: float) -> str:
    failure = Decimal(f"{10**-height:.10g}").normalize()
    if -int(failure.as_tuple().exponent) > _LONGEST_LABEL - 2:
        return f"1 − {failure:e}"
    return f"{(1 - failure).normalize():f}"
