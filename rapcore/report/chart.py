"""Line and dot charts as SVG, which both kinds of report embed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from math import ceil, floor, log10
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from rapcore.arrays import Floats
from rapcore.diagram import PAPER_COLOURS
from rapcore.report.blocks import WIDTH, Picture
from rapcore.text import printable
from rapcore.text.nines import nines, nines_label, nines_ticks

_HEIGHT, _LEFT, _RIGHT, _TOP, _BOTTOM = 310, 112, 40, 30, 46
_COLOURS = ("#0072b2", "#d55e00", "#009e73")  # colour-blind readers can tell these apart


@dataclass(frozen=True)
class Series:
    """On a nines axis, the values are failure chances."""

    name: str
    x: ArrayLike
    y: ArrayLike
    style: Literal["line", "dashed", "dots", "rings"] = "line"
    labels: Sequence[str] = ()  # one beside each point


class _Scale:
    def __init__(self, columns: list[ArrayLike], in_nines: bool, start: float, end: float) -> None:
        values = np.concatenate([np.asarray(column, dtype=float) for column in columns])
        values = nines(values) if in_nines else values
        room = 0.04 * (np.ptp(values) or abs(values[0]) or 1.0)
        self.low, self.high = float(values.min() - room), float(values.max() + room)
        self._in_nines, self._start, self._end = in_nines, start, end
        self.places = np.split(self._place(values), np.cumsum([np.size(column) for column in columns])[:-1])

    def _place(self, values: ArrayLike) -> Floats:
        return np.asarray(np.interp(np.asarray(values, dtype=float), (self.low, self.high), (self._start, self._end)))

    def ticks(self) -> list[tuple[float, str]]:
        if self._in_nines:
            return [(float(self._place(at)), nines_label(at)) for at in nines_ticks(self.low, self.high, 6)]
        rough = (self.high - self.low) / 7
        step = next(size for factor in (1, 2, 5, 10) if (size := factor * 10.0 ** floor(log10(rough))) >= rough)
        values = (step * count for count in range(ceil(self.low / step), floor(self.high / step) + 1))
        return [(float(self._place(value)), f"{value:.10g}") for value in values]


def chart(
    x_title: str, y_title: str, series: Sequence[Series], x_nines: bool = False, y_nines: bool = False
) -> Picture:
    right, bottom = WIDTH - _RIGHT, _HEIGHT - _BOTTOM
    x = _Scale([one.x for one in series], x_nines, _LEFT, right)
    y = _Scale([one.y for one in series], y_nines, bottom, _TOP)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{_HEIGHT}" viewBox="0 0 {WIDTH} {_HEIGHT}" '
        f'font-family="sans-serif" font-size="12" role="img" aria-label="{_safe(y_title)} against {_safe(x_title)}">'
    ]
    for at, label in x.ticks():
        parts += [f'<path d="M{at:.1f} {_TOP}V{bottom}" stroke="#e6e9ee"/>', _text(at, bottom + 17, label)]
    for at, label in y.ticks():
        parts += [f'<path d="M{_LEFT} {at:.1f}H{right}" stroke="#e6e9ee"/>', _text(_LEFT - 7, at + 4, label, "end")]
    parts += [
        f'<path d="M{_LEFT} {_TOP}V{bottom}H{right}" fill="none" stroke="{PAPER_COLOURS["line"]}"/>',
        _text((_LEFT + right) / 2, _HEIGHT - 8, x_title),
        f'<g transform="translate(14 {(_TOP + bottom) / 2}) rotate(-90)">{_text(0, 0, y_title)}</g>',
    ]
    legend = float(_LEFT)
    for index, one in enumerate(series):
        colour = _COLOURS[index % len(_COLOURS)]
        points = list(zip(x.places[index].tolist(), y.places[index].tolist(), strict=True))
        parts += _marks(one.style, points, colour)
        parts += [
            _text(px + 8, py + 16, label[:24], "start") for (px, py), label in zip(points, one.labels, strict=False)
        ]
        if len(series) > 1:
            sample = [(legend + 10, 12.0)] if one.style in ("dots", "rings") else [(legend, 12.0), (legend + 20, 12.0)]
            parts += [*_marks(one.style, sample, colour), _text(legend + 26, 16, one.name, "start")]
            legend += 48 + 6.2 * len(one.name)
    return Picture("\n".join([*parts, "</svg>"]))


def _marks(style: str, points: list[tuple[float, float]], colour: str) -> Iterator[str]:
    if style in ("line", "dashed"):
        dashes = ' stroke-dasharray="6 4"' if style == "dashed" else ""
        path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        yield f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="1.8"{dashes}/>'
    else:
        paint = (
            f'r="2.6" fill="{colour}"' if style == "dots" else f'r="6" fill="none" stroke="{colour}" stroke-width="2"'
        )
        yield from dict.fromkeys(f'<circle cx="{x:.1f}" cy="{y:.1f}" {paint}/>' for x, y in points)


def _safe(text: str) -> str:
    return escape(printable(text))


def _text(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{PAPER_COLOURS["muted"]}">{_safe(text)}</text>'
