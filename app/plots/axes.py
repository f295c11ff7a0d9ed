"""The nines scale, on which 0.999 and 0.99999 are as far apart as 0.9 and 0.999."""

from typing import Any

import pyqtgraph as pg

from rapcore.text.nines import nines_label, nines_ticks


class Axis(pg.AxisItem):  # type: ignore[misc]
    """A plain axis, or with `in_nines` one whose values come from `nines` and whose labels are successes."""

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.in_nines = False
        self.blank = False  # without data, numbers along the axis would mean nothing
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0, tickTextOffset=6, tickLength=0, hideOverlappingLabels=False)
        self.setTickDensity(1.4 if side == "left" else 1.0)

    def _updateMaxTextSize(self, size: int) -> None:
        super()._updateMaxTextSize(size + (8 if self.orientation == "left" else 4))  # or the title touches the labels

    def tickValues(self, low: float, high: float, size: float) -> Any:
        if self.blank:
            return []
        if not self.in_nines:
            return super().tickValues(low, high, size)
        most = max(size / (30 if self.orientation == "left" else 100), 2)
        return [(1, nines_ticks(low, high, most))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> Any:
        if self.in_nines:
            return [nines_label(value) for value in values]
        if self.logMode and all(abs(value) <= 6 for value in values):
            return [f"{10**value:.7g}" for value in values]
        if self.logMode or any(0 < abs(value) < 1e-4 for value in values):
            return super().tickStrings(values, scale, spacing)
        return [f"{value:,.10g}".replace(",", "\u202f") for value in values]
