"""A chart's axis in the window."""

from typing import Any

import pyqtgraph as pg

from rapcore.charts import Axis


class AxisView(pg.AxisItem):  # type: ignore[misc]
    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.axis = Axis()
        self.blank = True  # without data, numbers along the axis would mean nothing
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0, tickTextOffset=6, tickLength=0, hideOverlappingLabels=False)
        self.setTickDensity(1.4 if side == "left" else 1.0)

    def _updateMaxTextSize(self, size: int) -> None:
        super()._updateMaxTextSize(size + (8 if self.orientation == "left" else 4))  # or the title touches the labels

    def tickValues(self, low: float, high: float, size: float) -> Any:
        if self.blank:
            return []
        if self.axis.scale == "linear" and self.axis.names is None:
            return super().tickValues(low, high, size)
        return [(1, self.axis.ticks(low, high, max(size / (30 if self.orientation == "left" else 100), 2)))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> Any:
        return [self.axis.label(value) for value in values]
