"""The one widget that draws a chart."""

from collections.abc import Sequence
from html import escape
from math import ceil
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QToolTip

from app.plots import marks
from app.plots.axes import AxisView
from app.theme import theme
from app.widgets import tooltip
from rapcore.charts import Axis, Chart, Series

_REACH = 12  # pixels within which a point is picked
_RINGS = Series((), (), "rings", colour="text", size=17)
# Where a legend stands within the plot: (its corner and the plot's, the offset).
_LEGENDS = {"left": ((0, 1), (8, -8)), "right": ((1, 1), (-8, -8)), "middle": ((0.5, 0), (0, 4))}


def _looks(chart: Chart) -> object:
    """What stays the same while only the points move."""
    series = [(s.style, s.name, s.colour, s.symbol, s.size, s.in_view, s.labels and object()) for s in chart.series]
    return chart.x, chart.y, chart.legend, list(chart.guides), series


class Plot(pg.PlotWidget):  # type: ignore[misc]
    """The wheel zooms, dragging pans, and a double click shows everything again."""

    picked = Signal(int, bool)  # a point of the series that has tips, and whether Ctrl or Shift was held

    def __init__(self, name: str) -> None:
        super().__init__(axisItems={side: AxisView(side) for side in ("left", "bottom")}, enableMenu=False)
        self.setAccessibleName(name)
        self.setAntialiasing(True)
        self.setMinimumSize(200, 130)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plotItem.hideButtons()
        self.plotItem.showGrid(x=True, y=True, alpha=1.0)
        self.plotItem.vb.setDefaultPadding(0.06)
        self.legend = self.plotItem.addLegend(verSpacing=-4)
        self.chart = Chart(Axis(), Axis())
        self._items: list[Any] = []
        self._rings: Any = None
        self._selected: Sequence[int] = ()
        self._follow_theme()
        theme.changed.connect(self._follow_theme)
        self.scene().sigMouseClicked.connect(self._pick)

    def show_chart(self, chart: Chart, keep_zoom: bool = False) -> None:
        """The items are kept where only points have moved, since making them takes most of a frame."""
        earlier, self.chart, self._selected = self.chart, chart, ()
        if not keep_zoom or (chart.x.title, chart.y.title) != (earlier.x.title, earlier.y.title):
            self.plotItem.enableAutoRange()
        if _looks(chart) != _looks(earlier):
            self._draw()
            return
        for item, series, places in zip(self._items, chart.series, chart.places, strict=True):
            marks.move(item, series, places)
        self.set_selected(())

    def zoom(self) -> list[tuple[float, float]] | None:
        """What the two axes span, if the user has zoomed or panned."""
        view = self.plotItem.vb
        return None if all(view.autoRangeEnabled()) else [(low, high) for low, high in view.viewRange()]

    def set_selected(self, rows: Sequence[int]) -> None:
        """Rings those of the points that can be picked."""
        self._selected = rows
        if self._rings is not None:
            marks.move(self._rings, _RINGS, self._pickable()[1][list(rows)])

    def _draw(self) -> None:
        chart, plot = self.chart, self.plotItem
        plot.clear()
        self._place_legend()
        self._items = [marks.series_item(*pair) for pair in zip(chart.series, chart.places, strict=True)]
        for item, series in zip(self._items, chart.series, strict=True):
            plot.addItem(item, ignoreBounds=not series.in_view)
        for guide in chart.guides:
            plot.addItem(marks.guide_item(guide, chart.place_of(guide)), ignoreBounds=not guide.in_view)
        for series, places in zip(chart.series, chart.places, strict=True):
            for label in marks.label_items(series, places, *self._ends()) if series.labels else ():
                plot.addItem(label, ignoreBounds=True)
        self._rings = marks.series_item(_RINGS, np.empty((0, 2))) if self._pickable()[0] else None
        if self._rings is not None:
            plot.addItem(self._rings, ignoreBounds=True)
        self.set_selected(self._selected)
        self.legend.setVisible(bool(self.legend.items))
        for side, axis in (("bottom", chart.x), ("left", chart.y)):
            view = plot.getAxis(side)
            if view.axis.title != axis.title:
                view.setLabel(escape(axis.title), color=theme.colors.muted)
            view.axis, view.blank, view.picture = axis, not any(map(len, chart.places)), None

    def _ends(self) -> tuple[float, float]:
        shown = zip(self.chart.series, self.chart.places, strict=True)
        across = np.concatenate([places[:, 0] for series, places in shown if series.in_view])
        return float(across.min()), float(across.max())

    def _place_legend(self) -> None:
        names, top = [series.name for series in self.chart.series if series.name], 8
        if self.chart.legend == "above":
            columns = 3 if max(map(len, names), default=0) > 18 else 5
            top = 10 + (self.fontMetrics().height() + 3) * ceil(len(names) / columns)
            self.legend.setParentItem(self.plotItem)
            self.legend.setColumnCount(columns)
            self.legend.anchor((1, 0), (1, 0), (-8, -6))
        else:
            corner, offset = _LEGENDS[self.chart.legend]
            self.legend.anchor(corner, corner, offset)
        self.plotItem.layout.setContentsMargins(2, top, 12, 2)

    def _pickable(self) -> tuple[Series | None, Any]:
        pairs = zip(self.chart.series, self.chart.places, strict=True)
        return next((pair for pair in pairs if pair[0].tip), (None, np.empty((0, 2))))

    def _nearest(self, spot: QPoint) -> int | None:
        if not len(places := self._pickable()[1]):
            return None
        view = self.plotItem.vb
        at = view.mapSceneToView(self.mapToScene(spot))
        distances = np.hypot(*((places - (at.x(), at.y())) / view.viewPixelSize()).T)
        return int(distances.argmin()) if distances.min() <= _REACH else None

    def _pick(self, click: Any) -> None:
        if (row := self._nearest(self.mapFromScene(click.scenePos()))) is not None:
            adding = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
            self.picked.emit(row, bool(click.modifiers() & adding))

    def viewportEvent(self, event: Any) -> bool:
        series = self._pickable()[0] if event.type() == QEvent.Type.ToolTip else None
        if series and series.tip and (row := self._nearest(event.pos())) is not None:
            QToolTip.showText(event.globalPos(), tooltip(series.tip(row)), self)
            return True
        return bool(super().viewportEvent(event))

    def mouseDoubleClickEvent(self, event: Any) -> None:
        self.plotItem.enableAutoRange()

    def _follow_theme(self) -> None:
        colors = theme.colors
        self.setBackground(colors.surface)
        for side in ("left", "bottom"):
            view = self.plotItem.getAxis(side)
            view.setPen(colors.outline)
            view.setTickPen(colors.border)
            view.setTextPen(colors.muted)
            view.setZValue(-1000)
            view.setLabel(escape(view.axis.title), color=colors.muted)
        backing = QColor(colors.surface)
        backing.setAlpha(215)
        self.legend.setBrush(backing)
        self.legend.setLabelTextColor(colors.text)
        self._draw()
