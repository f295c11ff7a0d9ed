"""Places and ticks on an axis. On the nines scale, 0.999 and 0.99999 are as far apart as 0.9 and 0.999."""

from decimal import Decimal
from math import ceil, floor, log10

import numpy as np
from numpy.typing import ArrayLike

from rapcore.arrays import Floats
from rapcore.text.numbers import format_difference

_MOST_NINES, _MOST_DECADES = 320, 300
_LONGEST_LABEL = 12


def nines(failure: ArrayLike) -> Floats:
    """Where failure chances go on a nines axis. Certain success goes one nine above the best of the others."""
    with np.errstate(divide="ignore"):
        heights: Floats = -np.log10(np.asarray(failure, dtype=float))
    return np.where(np.isposinf(heights), heights[np.isfinite(heights)].max(initial=0) + 1, heights)


def nines_ticks(low: float, high: float, most: float) -> list[float]:
    """The heights of at most about `most` round successes between two heights."""
    low, high = max(low, 0), min(high, _MOST_NINES)
    return [-log10(failure) for failure in _round_failures(low, high, most)] if low < high else []


def log_ticks(low: float, high: float, most: float) -> list[float]:
    """The logarithms of round values between two logarithms."""
    low, high = max(low, -_MOST_DECADES), min(high, _MOST_DECADES)
    return [log10(value) for value in _round_failures(-high, -low, most)] if low < high else []


def linear_ticks(low: float, high: float, most: float) -> list[float]:
    step = _round_step((high - low) / most)
    return [step * count for count in range(ceil(low / step), floor(high / step) + 1)]


def spaced(ticks: list[float], least: float) -> list[float]:
    """Without those that follow another too closely."""
    kept: list[float] = []
    for tick in sorted(ticks):
        if not kept or tick - kept[-1] >= least:
            kept.append(tick)
    return kept


def _round_step(rough: float) -> float:
    return next(step for factor in (1, 2, 5, 10) if (step := factor * 10.0 ** floor(log10(rough))) >= rough)


def _round_failures(low: float, high: float, most: float) -> list[float]:
    span = high - low
    if span < 0.8:
        least, greatest = 10**-high, 10**-low
        step = _round_step(max((greatest - least) / most, greatest * 1e-9))
        return [step * count for count in range(max(ceil(least / step), 1), floor(greatest / step) + 1)]
    factors = (1, 2, 5) if span * 3 <= most + 1 else (1, 3) if span < 2 else (1,)
    decades = range(floor(low), ceil(high) + 1, ceil(span / most))
    failures = (factor * 10.0**-decade for decade in decades for factor in factors)
    return [failure for failure in failures if low <= -log10(failure) <= high]


def nines_label(height: float) -> str:
    failure = Decimal(f"{10**-height:.10g}").normalize()
    if -int(failure.as_tuple().exponent) > _LONGEST_LABEL - 2:
        return format_difference(float(failure), len(failure.as_tuple().digits))
    return f"{(1 - failure).normalize():f}"
