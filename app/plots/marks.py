"""The items that draw a chart's series and guides."""

from html import escape
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from app.theme import series_color, series_symbol, theme
from rapcore.arrays import Floats
from rapcore.charts import Guide, Series
from rapcore.charts.description import worth_drawing

_SYMBOLS = {"circle": "o", "square": "s", "triangle": "t1", "diamond": "d", "star": "star"}
_POINTS = ("dots", "rings", "room")
_TINT = 45  # the opacity of a filled shape


def _color(series: Series) -> str:
    return series_color(series.colour) if isinstance(series.colour, int) else str(getattr(theme.colors, series.colour))


def series_item(series: Series, places: Floats) -> Any:
    color, name = _color(series), escape(series.name) or None
    if series.style in _POINTS:
        rim = theme.colors.surface if len(places) < 60 else None
        pen, brush = {"dots": (rim, color), "rings": (pg.mkPen(color, width=2), None), "room": (None, None)}[
            series.style
        ]
        usual = series_symbol(series.colour if isinstance(series.colour, int) else 0)
        symbol = _SYMBOLS[series.symbol] if series.symbol else usual
        item = pg.ScatterPlotItem(pen=pen, brush=brush, symbol=symbol, size=series.size, name=name, antialias=True)
    else:
        tint = QColor(color)
        tint.setAlpha(_TINT)
        dashes = Qt.PenStyle.DashLine if series.style == "dashed" else Qt.PenStyle.SolidLine
        item = pg.PlotCurveItem(
            pen=None if series.style == "band" else pg.mkPen(color, width=2, style=dashes),
            name=name,
            brush=tint,
            fillLevel={"area": 0, "band": "enclosed"}.get(series.style),
        )
    item.setZValue(-1 if series.behind else 0)
    move(item, series, places)
    return item


def move(item: Any, series: Series, places: Floats) -> None:
    if series.style in _POINTS:
        item.setData(pos=places[worth_drawing(places)], name=item.name())
    else:
        joints = "pairs" if series.style == "pairs" else "finite"
        item.setData(places[:, 0], places[:, 1], connect=joints, antialias=len(places) < 500)


def label_items(series: Series, places: Floats, left: float, right: float) -> list[Any]:
    """`left` and `right` are the ends of the chart, within which the words should stay."""
    items = []
    for words, (x, y) in zip(series.labels, places.tolist() if series.labels else (), strict=True):
        across = (x - left) / (right - left) if right > left else 0.5
        beside = (1.1, 1.1) if across > 0.25 else (-0.15, -0.1)
        anchor = {"above": (across, 1.1), "below": (across, -0.35), "beside": beside}[series.labels_at]
        if words:
            items.append(pg.TextItem(words, _color(series) if series.colour else theme.colors.text, anchor=anchor))
            items[-1].setPos(x, y)
    return items


def guide_item(guide: Guide, place: float) -> Any:
    muted = theme.colors.muted
    placing = {"position": 0.02, "anchors": [(0, int(guide.above))] * 2}
    placing = {"position": 0.27, "rotateAxis": (1, 0)} if guide.upright else placing
    pen = pg.mkPen(muted, style=Qt.PenStyle.DashLine)
    words = guide.words.replace("{", "{{").replace("}", "}}")  # it is a format to pyqtgraph
    return pg.InfiniteLine(place, 90 * guide.upright, pen, label=words, labelOpts={"color": muted, **placing})
