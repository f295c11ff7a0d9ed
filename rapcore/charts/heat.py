"""A grid of figures, each on the colour of its value: yellow for the highest, dark blue for the lowest."""

from math import log10

import numpy as np

from rapcore.analysis import TextTable
from rapcore.charts.svg import opening, text_at

_RAMP = np.array([(0, 34, 78), (67, 78, 108), (125, 124, 120), (188, 174, 108), (254, 232, 56)])  # cividis
_MARGIN, _HEADING = 6, 22


def heat_colours(table: TextTable) -> dict[tuple[int, int], tuple[str, str]]:
    """(ground, ink) by (row, column), for the cells that have a figure. The first column holds names."""
    cells = {(r, c): cell for r, line in enumerate(table.rows) for c, cell in enumerate(line) if c}
    values = {at: cell.value or 0.0 for at, cell in cells.items() if not cell.text.startswith("–")}
    if values and max(values.values()) < 0:  # successes, held as −failure, go on the nines scale
        values = {at: -log10(-value) for at, value in values.items()}
    low, high = min(values.values(), default=0.0), max(values.values(), default=0.0)
    return {at: _colours((value - low) / (high - low) if high > low else 1.0) for at, value in values.items()}


def _colours(heat: float) -> tuple[str, str]:
    channels = (round(np.interp(heat, np.linspace(0, 1, len(_RAMP)), channel)) for channel in _RAMP.T)
    return f"#{bytes(channels).hex()}", "#000000" if heat > 0.5 else "#ffffff"


def heat_svg(table: TextTable, width: int, height: int) -> str:
    colours, top, left = heat_colours(table), 2 * _HEADING, _MARGIN + 60
    across, down = (width - left - _MARGIN) / (len(table.headers) - 1), (height - top - _MARGIN) / len(table.rows)
    longest = max(len(cell.text) for line in table.rows for cell in line[1:])
    parts = [opening(width, height, table.title), text_at(width / 2, 16, f"{table.title}: {table.headers[0]}")]
    parts.append(f'<g font-size="{min(12, 1.5 * across / longest, 0.8 * down):.1f}">')
    parts += [text_at(left + across * (c + 0.5), top - 7, title) for c, title in enumerate(table.headers[1:])]
    for r, (name, *line) in enumerate(table.rows):
        y = top + down * r
        parts.append(text_at(left - 7, y + down / 2 + 4, name.text, "end"))
        for c, cell in enumerate(line):
            x, (ground, ink) = left + across * c, colours.get((r, c + 1), ("#ffffff", "#000000"))
            parts.append(f'<rect x="{x:.1f}" y="{y:.1f}" width="{across:.1f}" height="{down:.1f}" fill="{ground}"/>')
            parts.append(text_at(x + across / 2, y + down / 2 + 4, cell.text, colour=ink))
    return "\n".join([*parts, "</g></svg>"])
