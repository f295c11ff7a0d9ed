"""Planned maintenance: the outages of a subsystem's units lie end to end, in catalog order, round the year."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.model.decimals import decimal_places, scaled
from rapcore.model.systems import HOURS_A_YEAR

_MOST_PLACES = 11  # so that a thousand outages still fit 64 bits


class Periods(NamedTuple):
    """The parts of the year in which the same units are out, for one configuration after another."""

    rows: Ints  # whose configuration it is
    shares: Floats  # of the year
    counts: Ints  # [period, version]: the units that are left


class Schedule:
    """Counts in whole ticks, so that outages which just fill the year do not overlap by rounding."""

    def __init__(self, hours: Sequence[float]) -> None:
        places = min(decimal_places(hours), _MOST_PLACES)
        self._year, self._ticks = (
            HOURS_A_YEAR * 10**places,
            np.array([scaled(each, places) for each in hours], np.int64),
        )

    def periods(self, counts: Ints, scheduled: Ints) -> Periods:
        """Of counts[row, version], the `scheduled` units go out."""
        ends = np.pad(np.cumsum(scheduled * self._ticks, axis=1), ((0, 0), (1, 0)))
        starts = np.sort(ends % self._year, axis=1)
        lengths = np.diff(starts, append=self._year)
        rows, periods = np.nonzero(lengths)
        passes = -(
            (starts[rows, periods, None] - ends[rows]) // self._year
        )  # how often that moment has come by each end
        return Periods(rows, lengths[rows, periods] / self._year, counts[rows] - np.diff(passes, axis=1))
