"""What a drawing is made of. Lengths are pixels, and y grows downwards."""

from dataclasses import dataclass, replace
from itertools import pairwise
from math import hypot
from typing import Literal

from rapcore.model.systems import Link

Point = tuple[float, float]
# Shapes name their colours, and whoever paints them chooses the values.
Colour = Literal["paper", "panel", "line", "text", "muted", "unit", "unit_edge", "alert", "alert_panel"]
PAPER_COLOURS: dict[Colour, str] = {
    "paper": "#ffffff",
    "panel": "#f6f8fa",
    "line": "#7b8794",
    "text": "#1c2430",
    "muted": "#56616f",
    "unit": "#e1edfa",
    "unit_edge": "#0072b2",
    "alert": "#b84a00",
    "alert_panel": "#fdf0e4",
}


@dataclass(frozen=True)
class Box:
    x: float
    y: float
    width: float
    height: float
    fill: Colour = "panel"
    edge: Colour = "line"
    radius: float = 6
    stroke: float = 1
    dashed: bool = False


@dataclass(frozen=True)
class Label:
    """One line of plain text, centred on (x, y). It is already shortened to fit."""

    x: float
    y: float
    text: str
    size: int = 11
    colour: Colour = "text"
    bold: bool = False


@dataclass(frozen=True)
class Wire:
    """A line in the direction of the flow. `link` is set where it stands for one link."""

    points: tuple[Point, ...]
    arrow: bool = False
    link: Link | None = None

    def moved(self, dx: float, dy: float) -> "Wire":
        return Wire(tuple((x + dx, y + dy) for x, y in self.points), self.arrow, self.link)

    def reaches(self, top: float, bottom: float) -> bool:
        heights = [y for _, y in self.points]
        return min(heights) <= bottom and max(heights) >= top

    @property
    def head(self) -> tuple[Point, Point, Point]:
        """The corners of the arrowhead."""
        (from_x, from_y), (x, y) = self.points[-2:]
        length = hypot(x - from_x, y - from_y)
        dx, dy = (x - from_x) / length, (y - from_y) / length
        return (x, y), (x - 8 * dx + 3.5 * dy, y - 8 * dy - 3.5 * dx), (x - 8 * dx - 3.5 * dy, y - 8 * dy + 3.5 * dx)


@dataclass(frozen=True)
class Block:
    """A subsystem, the input or the output. Its boxes and labels are placed relative to its corner (x, y)."""

    name: str | None  # None for the input and the output
    width: float
    height: float
    boxes: tuple[Box, ...] = ()
    labels: tuple[Label, ...] = ()
    description: str = ""  # everything that the block shows, unshortened
    is_output: bool = False
    x: float = 0
    y: float = 0

    def moved(self, dx: float, dy: float) -> "Block":
        return replace(self, x=self.x + dx, y=self.y + dy)


@dataclass(frozen=True)
class Drawing:
    """Paint the wires, then each block's boxes and labels. `note` is a caption for what needs explaining."""

    width: float
    height: float
    blocks: tuple[Block, ...] = ()
    wires: tuple[Wire, ...] = ()
    note: str = ""

    def pages(self, height: float) -> list["Drawing"]:
        """Cut into parts of at most this height, between rows of blocks. A row that is higher stays whole."""
        gaps, reach = [], 0.0
        for block in sorted(self.blocks, key=lambda block: block.y):
            if 0 < reach < block.y:
                gaps.append(reach + (block.y - reach) / 4)
            reach = max(reach, block.y + block.height)
        cuts = [0.0]
        for gap, following in pairwise([*gaps, self.height]):
            if following - cuts[-1] > height:
                cuts.append(gap)
        return [
            Drawing(
                self.width,
                bottom - top,
                tuple(block.moved(0, -top) for block in self.blocks if top <= block.y < bottom),
                tuple(wire.moved(0, -top) for wire in self.wires if wire.reaches(top, bottom)),
                self.note,
            )
            for top, bottom in pairwise([*cuts, self.height])
        ]
