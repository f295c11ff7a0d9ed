"""Parts of a drawing, and how they are put in series and in parallel."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from rapcore.diagram.shapes import Block, Point, Wire

GAP = 18  # between blocks, and between a block and a wire that passes it


@dataclass
class Piece:
    """The flow enters at (0, 0) and leaves at (width, 0). `above` and `below` are the reach from that line."""

    width: float = 0
    above: float = 0
    below: float = 0
    blocks: list[Block] = field(default_factory=list)
    wires: list[Wire] = field(default_factory=list)

    def add(self, other: "Piece", x: float, y: float) -> None:
        self.blocks += [block.moved(x, y) for block in other.blocks]
        self.wires += [wire.moved(x, y) for wire in other.wires]
        self.width = max(self.width, x + other.width)
        self.above, self.below = max(self.above, other.above - y), max(self.below, other.below + y)


def single(block: Block) -> Piece:
    return Piece(block.width, block.height / 2, block.height / 2, [block.moved(0, -block.height / 2)])


def in_series(pieces: Sequence[Piece]) -> Piece:
    whole = Piece()
    for piece in pieces:
        x = whole.width + GAP if whole.blocks else 0
        if x:
            whole.wires.append(Wire(((x - GAP, 0), (x, 0))))
        whole.add(piece, x, 0)
    return whole


def in_parallel(pieces: Sequence[Piece]) -> Piece:
    whole = Piece(max(piece.width for piece in pieces) + 2 * GAP)
    levels = [0.0]
    for upper, lower in pairwise(pieces):
        levels.append(levels[-1] + upper.below + GAP + lower.above)
    for piece, level in zip(pieces, levels, strict=True):
        x, y = (whole.width - piece.width) / 2, level - levels[-1] / 2
        whole.add(piece, x, y)
        whole.wires.append(Wire(((0, 0), (0, y), (x, y))))
        whole.wires.append(Wire(((x + piece.width, y), (whole.width, y), (whole.width, 0))))
    return whole


def carriage_return(start: Point, between: float, end: Point) -> tuple[Point, ...]:
    """The way from the end of one row to the start of the next, passing between them at this height."""
    right, left = start[0] + GAP, end[0] - GAP
    return start, (right, start[1]), (right, between), (left, between), (left, end[1]), end


def in_rows(pieces: Sequence[Piece], width: float) -> Piece:
    """In series, broken into rows like text. The first and the last piece never stand alone."""
    rows: list[list[Piece]] = [[]]
    taken = 0.0
    for index, piece in enumerate(pieces):
        needed = piece.width + (GAP + pieces[-1].width if index == len(pieces) - 2 else 0)
        if 1 < index < len(pieces) - 1 and taken + needed > width:
            rows.append([])
            taken = GAP
        rows[-1].append(piece)
        taken += piece.width + GAP
    whole = in_series(rows[0])
    end: Point = (whole.width, 0)
    for row in map(in_series, rows[1:]):
        between = whole.below + GAP * 0.75
        x, y = GAP, between + GAP * 0.75 + row.above
        whole.wires.append(Wire(carriage_return(end, between, (x, y)), arrow=True))
        whole.add(row, x, y)
        end = (x + row.width, y)
    return whole
