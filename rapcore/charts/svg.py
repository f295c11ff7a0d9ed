"""A chart as SVG on white, for reports and files."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from html import escape
from math import cos, pi, sin

import numpy as np

from rapcore.arrays import Floats
from rapcore.charts.description import Axis, Chart, Colour, Series, worth_drawing
from rapcore.diagram import PAPER_COLOURS
from rapcore.text import printable

# Okabe and Ito's set, which colour-blind readers can tell apart.
SERIES_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444", "#a89c00")
_COLOURS = {"text": PAPER_COLOURS["text"], "faint": "#8a94a0", "outline": "#c3cad3", "good": "#1a7f4b"}
_RIGHT, _TOP, _BOTTOM, _LINE = 28, 30, 46, 16
_LETTER = 6.6  # about its mean width
_CORNERS = {"square": (4, 0.25), "triangle": (3, 0.0), "diamond": (4, 0.0)}  # how many, and the turn in half circles
_SYMBOLS = ("circle", "square", "triangle", "diamond")  # so that series differ in print without colour too
Span = tuple[float, float]


class _Scale:
    """From places on an axis to the page, between `start` and `end`."""

    def __init__(self, axis: Axis, span: Span, start: float, end: float) -> None:
        self.low, self.high = span
        self._axis, self._start, self._end = axis, start, end

    def at(self, places: Floats | float) -> Floats:
        return np.asarray(self._start + (places - self.low) / (self.high - self.low) * (self._end - self._start))

    def holds(self, places: Floats | float) -> np.ndarray:
        return np.asarray((self.low <= places) & (places <= self.high))

    def ticks(self, room: float) -> list[tuple[float, str]]:
        """`room` is what one label takes."""
        places = self._axis.ticks(self.low, self.high, max(abs(self._end - self._start) / room, 3))
        return [(float(self.at(place)), self._axis.label(place)) for place in places]


def _span(chart: Chart, side: int) -> Span:
    shown = [own[:, side] for each, own in zip(chart.series, chart.places, strict=True) if each.in_view]
    guides = [chart.place_of(guide) for guide in chart.guides if guide.in_view and guide.upright != side]
    places = np.concatenate([*shown, guides])
    places = places[np.isfinite(places)] if np.isfinite(places).any() else np.zeros(1)
    room = 0.04 * (np.ptp(places) or abs(places[0]) or 1.0)
    return float(places.min() - room), float(places.max() + room)


def as_svg(chart: Chart, width: int = 760, height: int = 310, view: Sequence[Span] | None = None) -> str:
    """`view` holds the places that the two axes span, where they are not to show everything."""
    across_span, up_span = view or (_span(chart, 0), _span(chart, 1))
    legend, lines = _legend(chart, width)
    right, top, bottom = width - _RIGHT, _TOP + _LINE * (lines - 1), height - _BOTTOM + _LINE * (not chart.x.title)
    y = _Scale(chart.y, up_span, bottom, top)
    left = round(34 + _LETTER * max((len(label) for _, label in y.ticks(36)), default=0))
    x = _Scale(chart.x, across_span, left, right)
    longest = max((len(label) for _, label in x.ticks(90)), default=0)
    frame = f"frame-{left}-{top}-{right}-{bottom}"  # the charts of one web page share their names
    parts = [
        opening(width, height, f"{chart.y.title} against {chart.x.title}"),
        f'<clipPath id="{frame}"><path d="M{left} {top}H{right}V{bottom}H{left}Z"/></clipPath>',
    ]
    for at, label in x.ticks(max(80, 2 * _LETTER * longest)):
        parts += [f'<path d="M{at:.1f} {top}V{bottom}" stroke="#e6e9ee"/>', text_at(at, bottom + 17, label)]
    for at, label in y.ticks(36):
        parts += [f'<path d="M{left} {at:.1f}H{right}" stroke="#e6e9ee"/>', text_at(left - 7, at + 4, label, "end")]
    parts += [
        f'<path d="M{left} {top}V{bottom}H{right}" fill="none" stroke="{PAPER_COLOURS["line"]}"/>',
        text_at((left + right) / 2, height - 8, chart.x.title),
        f'<g transform="translate(14 {(top + bottom) / 2}) rotate(-90)">{text_at(0, 0, chart.y.title)}</g>',
    ]
    dashed = f'stroke="{PAPER_COLOURS["muted"]}" stroke-dasharray="4 4"'
    for guide in chart.guides:
        scale, place = x if guide.upright else y, chart.place_of(guide)
        if scale.holds(place) and guide.upright:
            parts += [f'<path d="M{x.at(place):.1f} {top}V{bottom}" {dashed}/>']
            parts += [text_at(float(x.at(place)) - 5, bottom - 6, guide.words, "end")]
        elif scale.holds(place):
            parts += [f'<path d="M{left} {y.at(place):.1f}H{right}" {dashed}/>']
            parts += [text_at(left + 6, float(y.at(place)) + (-5 if guide.above else 14), guide.words, "start")]
    for each, places in sorted(zip(chart.series, chart.places, strict=True), key=lambda pair: not pair[0].behind):
        dotted = each.style in ("dots", "rings")
        rows = np.flatnonzero(x.holds(places[:, 0]) & y.holds(places[:, 1]) if dotted else np.isfinite(places).all(1))
        rows = rows[worth_drawing(places[rows])] if dotted else rows
        points = np.column_stack([x.at(places[rows, 0]), y.at(places[rows, 1])]).tolist()
        marks = list(_marks(each, points, float(y.at(max(y.low, 0.0)))))
        parts += marks if dotted else [f'<g clip-path="url(#{frame})">', *marks, "</g>"]
        for row, (across, down) in zip(rows.tolist() if each.labels else (), points, strict=False):
            anchor = "end" if across > (left + 3 * right) / 4 else "start"
            lower = each.labels_at != "above" and down < bottom - 20
            parts.append(
                text_at(
                    across + (8 if anchor == "start" else -8), down + (16 if lower else -9), each.labels[row], anchor
                )
            )
    return "\n".join([*parts, *legend, "</svg>"])


def _legend(chart: Chart, width: int) -> tuple[list[str], int]:
    """(its parts, its number of lines)"""
    parts, left, line = [], (start := min(width / 10, 60)), 0
    for each in (each for each in chart.series if each.name):
        needed = 26 + _LETTER * len(each.name)
        if left > start and left + needed > width:
            left, line = start, line + 1
        down = 12.0 + _LINE * line
        sample = [[left + 10, down]] if each.style in ("dots", "rings") else [[left, down], [left + 20, down]]
        parts += [*_marks(replace(each, size=9), sample, down), text_at(left + 26, down + 4, each.name, "start")]
        left += needed + 12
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
        usual = _SYMBOLS[series.colour % len(_SYMBOLS)] if isinstance(series.colour, int) else "circle"
        yield from dict.fromkeys(f"<{_dot(series.symbol or usual, x, y, series.size / 3)} {paint}/>" for x, y in points)


def _dot(symbol: str, x: float, y: float, radius: float) -> str:
    if symbol not in _CORNERS:
        return f'circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}"'
    count, turn = _CORNERS[symbol]
    angles = [pi * (2 * corner / count + turn) for corner in range(count)]
    corners = " ".join(f"{x + 1.3 * radius * sin(a):.1f},{y - 1.3 * radius * cos(a):.1f}" for a in angles)
    return f'polygon points="{corners}"'


def _colour(colour: Colour) -> str:
    return SERIES_COLOURS[colour % len(SERIES_COLOURS)] if isinstance(colour, int) else _COLOURS[colour]


def _safe(text: str) -> str:
    return escape(printable(text))


def opening(width: int, height: int, name: str) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        f'font-family="sans-serif" font-size="12" role="img" aria-label="{_safe(name)}">\n'
        f'<rect width="{width}" height="{height}" fill="{PAPER_COLOURS["paper"]}"/>'
    )


def text_at(x: float, y: float, text: str, anchor: str = "middle", colour: str = PAPER_COLOURS["text"]) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}">{_safe(text)}</text>'
