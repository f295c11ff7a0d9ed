"""A chart as SVG on white, for reports and files."""

from collections.abc import Iterator
from html import escape

import numpy as np

from rapcore.arrays import Floats
from rapcore.charts.description import Axis, Chart, Colour, Series, worth_drawing
from rapcore.diagram import PAPER_COLOURS
from rapcore.text import printable

# Okabe and Ito's set, which colour-blind readers can tell apart.
SERIES_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444", "#a89c00")
_COLOURS = {"text": PAPER_COLOURS["text"], "faint": "#8a94a0", "outline": "#c3cad3", "good": "#1a7f4b"}
_LEFT, _RIGHT, _TOP, _BOTTOM, _LINE = 112, 40, 30, 46, 16
_LETTER = 6.2  # about its mean width


class _Scale:
    def __init__(self, axis: Axis, places: Floats, start: float, end: float) -> None:
        places = places[np.isfinite(places)] if np.isfinite(places).any() else np.zeros(1)
        room = 0.04 * (np.ptp(places) or abs(places[0]) or 1.0)
        self.low, self.high = float(places.min() - room), float(places.max() + room)
        self._axis, self._start, self._end = axis, start, end

    def at(self, places: Floats | float) -> Floats:
        return np.asarray(self._start + (places - self.low) / (self.high - self.low) * (self._end - self._start))

    def holds(self, places: Floats | float) -> np.ndarray:
        return np.asarray((self.low <= places) & (places <= self.high))

    def ticks(self) -> list[tuple[float, str]]:
        most = 7 if self._axis.scale == "linear" else 6
        return [
            (float(self.at(place)), self._axis.label(place)) for place in self._axis.ticks(self.low, self.high, most)
        ]


def as_svg(chart: Chart, width: int = 760, height: int = 310) -> str:
    legend, lines = _legend(chart, width)
    right, top, bottom = width - _RIGHT, _TOP + _LINE * (lines - 1), height - _BOTTOM
    shown = np.vstack(
        [np.empty((0, 2)), *(own for each, own in zip(chart.series, chart.places, strict=True) if each.in_view)]
    )
    guides = [
        [chart.place_of(g) for g in chart.guides if g.in_view and g.upright == upright] for upright in (True, False)
    ]
    x = _Scale(chart.x, np.append(shown[:, 0], guides[0]), _LEFT, right)
    y = _Scale(chart.y, np.append(shown[:, 1], guides[1]), bottom, top)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        f'font-family="sans-serif" font-size="12" role="img" '
        f'aria-label="{_safe(chart.y.title)} against {_safe(chart.x.title)}">',
        f'<rect width="{width}" height="{height}" fill="{PAPER_COLOURS["paper"]}"/>',
    ]
    for at, label in x.ticks():
        parts += [f'<path d="M{at:.1f} {top}V{bottom}" stroke="#e6e9ee"/>', _text(at, bottom + 17, label)]
    for at, label in y.ticks():
        parts += [f'<path d="M{_LEFT} {at:.1f}H{right}" stroke="#e6e9ee"/>', _text(_LEFT - 7, at + 4, label, "end")]
    parts += [
        f'<path d="M{_LEFT} {top}V{bottom}H{right}" fill="none" stroke="{PAPER_COLOURS["line"]}"/>',
        _text((_LEFT + right) / 2, height - 8, chart.x.title),
        f'<g transform="translate(14 {(top + bottom) / 2}) rotate(-90)">{_text(0, 0, chart.y.title)}</g>',
    ]
    dashed = f'stroke="{PAPER_COLOURS["muted"]}" stroke-dasharray="4 4"'
    for guide in chart.guides:
        scale, place = x if guide.upright else y, chart.place_of(guide)
        if scale.holds(place) and guide.upright:
            parts += [f'<path d="M{x.at(place):.1f} {top}V{bottom}" {dashed}/>']
            parts += [_text(float(x.at(place)) - 5, bottom - 6, guide.words, "end")]
        elif scale.holds(place):
            parts += [f'<path d="M{_LEFT} {y.at(place):.1f}H{right}" {dashed}/>']
            parts += [_text(_LEFT + 6, float(y.at(place)) + (-5 if guide.above else 14), guide.words, "start")]
    for each, places in sorted(zip(chart.series, chart.places, strict=True), key=lambda pair: not pair[0].behind):
        rows = np.flatnonzero(x.holds(places[:, 0]) & y.holds(places[:, 1]))
        rows = rows[worth_drawing(places[rows])] if each.style in ("dots", "rings") else rows
        points = np.column_stack([x.at(places[rows, 0]), y.at(places[rows, 1])]).tolist()
        parts += _marks(each, points, float(y.at(max(y.low, 0.0))))
        for row, (across, down) in zip(rows.tolist() if each.labels else (), points, strict=False):
            anchor = "end" if across > (_LEFT + 3 * right) / 4 else "start"
            lower = each.labels_at != "above" and down < bottom - 20
            parts.append(
                _text(across + (8 if anchor == "start" else -8), down + (16 if lower else -9), each.labels[row], anchor)
            )
    return "\n".join([*parts, *legend, "</svg>"])


def _legend(chart: Chart, width: int) -> tuple[list[str], int]:
    """(its parts, its number of lines)"""
    parts, left, line = [], float(_LEFT), 0
    for each in (each for each in chart.series if each.name):
        needed = 26 + _LETTER * len(each.name)
        if left > _LEFT and left + needed > width:
            left, line = _LEFT, line + 1
        down = 12.0 + _LINE * line
        sample = [[left + 10, down]] if each.style in ("dots", "rings") else [[left, down], [left + 20, down]]
        parts += [*_marks(each, sample, down), _text(left + 26, down + 4, each.name, "start")]
        left += needed + 22
    return parts, line + 1


def _marks(series: Series, points: list[list[float]], ground: float) -> Iterator[str]:
    colour, style = _colour(series.colour), series.style
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    if style in ("band", "area") and points:
        floor = f" {points[-1][0]:.1f},{ground:.1f} {points[0][0]:.1f},{ground:.1f}" * (style == "area")
        yield f'<polygon points="{path}{floor}" fill="{colour}" fill-opacity="0.18"/>'
    if style in ("line", "dashed", "area"):
        dashes = ' stroke-dasharray="6 4"' if style == "dashed" else ""
        yield f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="1.8"{dashes}/>'
    elif style == "pairs":
        moves = " ".join(f"{'ML'[number % 2]}{x:.1f} {y:.1f}" for number, (x, y) in enumerate(points))
        yield f'<path d="{moves}" stroke="{colour}" stroke-width="1.8"/>'
    elif style in ("dots", "rings"):
        paint = f'fill="{colour}"' if style == "dots" else f'fill="none" stroke="{colour}" stroke-width="2"'
        yield from dict.fromkeys(
            f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{series.size / 3:.1f}" {paint}/>' for x, y in points
        )


def _colour(colour: Colour) -> str:
    return SERIES_COLOURS[colour % len(SERIES_COLOURS)] if isinstance(colour, int) else _COLOURS[colour]


def _safe(text: str) -> str:
    return escape(printable(text))


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{PAPER_COLOURS["muted"]}">{_safe(text)}</text>'
