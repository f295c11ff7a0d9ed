"""One copy of an assembly, opened: its subsystems in series, on top of a stack that stands for the other copies."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from rapcore.diagram.shapes import Block, Box, Label

_WIDEST_ROW = 560
_GAP, _TITLE, _STACK = 12, 24, 4
_MOST_STACKED = 3


def place(block: Block, x: float, y: float, boxes: list[Box], labels: list[Label]) -> None:
    """Draws a block within another."""
    boxes += [replace(box, x=box.x + x, y=box.y + y) for box in block.boxes]
    labels += [replace(label, x=label.x + x, y=label.y + y) for label in block.labels]


def _line(x: float, y: float, width: float, height: float) -> Box:
    return Box(x, y, width, height, "line", radius=0, stroke=0.5)


def _width(row: Sequence[Block]) -> float:
    return sum(stage.width + _GAP for stage in row) + _GAP


def opened_copy(stages: Sequence[Block], count: int, title: Callable[[float], str]) -> Block:
    """A long series goes on in the next row. `title` is told how much room it has."""
    rows: list[list[Block]] = [[]]
    for stage in stages:
        if rows[-1] and _width([*rows[-1], stage]) > _WIDEST_ROW:
            rows.append([])
        rows[-1].append(stage)
    width, y, boxes = max(map(_width, rows)) + _GAP, float(_TITLE), list[Box]()
    labels = [Label(width / 2, _TITLE / 2 + 1, title(width - _GAP), 12, bold=True)]
    for row in rows:
        height, x = max(stage.height for stage in row), 1.5 * _GAP
        start, end = 0 if row is rows[0] else _GAP / 2, width if row is rows[-1] else width - _GAP / 2
        middle, below = y + height / 2, y + height + _GAP / 2
        boxes.append(_line(start, middle, end - start, 1))
        if row is not rows[0]:
            boxes.append(_line(start, y - _GAP / 2, 1, middle - y + _GAP / 2))
        if row is not rows[-1]:
            boxes += [_line(end, middle, 1, below - middle), _line(_GAP / 2, below, width - _GAP, 1)]
        for stage in row:
            place(stage, x, middle - stage.height / 2, boxes, labels)
            x += stage.width + _GAP
        y += height + _GAP
    shifts = range(_STACK * (min(count, _MOST_STACKED) - 1), -1, -_STACK)
    frames = [Box(shift, shift, width, y, "paper", "unit_edge") for shift in shifts]
    return Block(None, width + shifts[0], y + shifts[0], (*frames, *boxes), tuple(labels))
