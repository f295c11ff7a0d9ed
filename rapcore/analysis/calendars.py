"""The simulation's own calendar of planned maintenance."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.model import Filling
from rapcore.model.systems import HOURS_A_YEAR, hours_out


def _outages(part: Any, filling: Filling) -> Iterator[tuple[int, float, float]]:
    """(version, start, length) in years, for one unit after another."""
    start = 0.0
    for number, version in enumerate(part.versions):
        for _ in range((filling.counts or {}).get(version.name, 0) if hours_out(version) else 0):
            yield number, start / HOURS_A_YEAR % 1, hours_out(version) / HOURS_A_YEAR
            start += hours_out(version)


def calendar(part: Any, filling: Filling) -> tuple[Floats, list[Filling]]:
    """(the moments in a year of length 1 at which a unit goes or comes back, what is there from each of them on)"""
    outages = list(_outages(part, filling))
    moments = np.unique([0.0, *(round((start + length) % 1, 12) % 1 for _, start, length in outages)])
    middles = (moments + np.append(moments[1:], 1.0)) / 2
    counts: Ints = np.array([[(filling.counts or {}).get(v.name, 0)] * len(moments) for v in part.versions])
    for version, start, length in outages:
        counts[version] -= (middles - start) % 1 < length
    changing = np.append(True, np.diff(counts).any(axis=0))
    held = ({v.name: n for v, n in zip(part.versions, own, strict=True) if n} for own in counts.T[changing].tolist())
    return moments[changing], [_holding(filling, own) for own in held]


def _holding(filling: Filling, counts: dict[str, int]) -> Filling:
    inside = {name: inner for name, inner in (filling.inside or {}).items() if name in counts}
    return filling.replace(counts=counts, units=sum(counts.values()), inside=inside or None)
