"""Lays any links out in columns, by Sugiyama's method: each link is one arrow, and none passes behind a block."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from math import inf
from statistics import fmean

from rapcore.diagram.links import distances
from rapcore.diagram.pieces import GAP, Piece, carriage_return, single
from rapcore.diagram.shapes import Block, Point, Wire
from rapcore.model.systems import Link

_SWEEPS = 6
_JUNCTION = Block(None, 0, 0)


@dataclass(eq=False)
class _Stop:
    """A block, or a place where a link passes through a column."""

    block: Block = _JUNCTION
    column: int = 0
    x: float = 0  # of the column's left side
    y: float = 0  # of the middle
    before: list["_Stop"] = field(default_factory=list)
    after: list["_Stop"] = field(default_factory=list)

    def port(self, other: "_Stop") -> Point:
        """Each link has its own place on a subsystem's side, so that none seems to run on past it."""
        leaving = other.column > self.column
        side = sorted(self.after if leaving else self.before, key=lambda stop: stop.y)
        spread = min(self.block.height / (len(side) + 1), 14) if self.block.name is not None else 0
        return self.x + self.block.width * leaving, self.y + spread * (side.index(other) - (len(side) - 1) / 2)


def _columns(links: Sequence[Link]) -> dict[str, int]:
    """As far left as the links allow. In a loop, the link that most runs against the flow points back."""
    from_input, to_output = distances(links), distances((end, start) for start, end in links)
    earlier: dict[str, list[str]] = {name: [] for link in links for name in link if name is not None}
    progress = {name: from_input.get(name, 0) - to_output.get(name, 0) for name in earlier}
    for start, end in links:
        if start is not None and end is not None:
            earlier[end].append(start)
    while True:
        try:
            order = list(TopologicalSorter(earlier).static_order())
            break
        except CycleError as loop:
            _, back, to = min((progress[b] - progress[a], a, b) for a, b in pairwise(loop.args[1]))
            earlier[to].remove(back)
    columns: dict[str, int] = {}
    for name in order:
        columns[name] = 1 + max((columns[other] for other in earlier[name]), default=0)
    return columns


def _spread(column: list[_Stop], wishes: Mapping[_Stop, float]) -> None:
    """Puts the stops as near to their wishes as their sizes allow, by pooling neighbours that collide."""
    column.sort(key=lambda stop: round(wishes[stop], 6))
    offsets = [0.0]
    for upper, lower in pairwise(column):
        offsets.append(offsets[-1] + (upper.block.height + lower.block.height) / 2 + GAP)
    pools: list[list[float]] = []
    for stop, offset in zip(column, offsets, strict=True):
        pools.append([wishes[stop] - offset])
        while len(pools) > 1 and fmean(pools[-2]) > fmean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    for stop, offset, base in zip(column, offsets, (fmean(pool) for pool in pools for _ in pool), strict=True):
        stop.y = base + offset


def _settle(columns: list[list[_Stop]]) -> None:
    """Sweeps to and fro, drawing each stop towards its neighbours. The input and the output stay at height 0."""
    for sweep in range(_SWEEPS):
        for column in columns[1:-1] if sweep % 2 == 0 else columns[-2:0:-1]:
            pulls = {stop: (stop.before + stop.after if sweep else stop.before) or [stop] for stop in column}
            _spread(column, {stop: fmean(other.y for other in pulls[stop]) for stop in column})


def _rows(columns: list[list[_Stop]], width: float) -> list[list[list[_Stop]]]:
    """Sets each stop's x. A row that gets too long is broken where a single link crosses."""
    crossing = [sum(len(stop.after) for stop in column) for column in columns]
    steps = [
        max(stop.block.width for stop in column) + (2 * GAP if links == 1 else min(3 * GAP + 3 * links, 6 * GAP))
        for column, links in zip(columns, crossing, strict=True)
    ]
    starts = [index for index in range(2, len(columns) - 1) if crossing[index - 1] <= 1]
    stretch = {start: sum(steps[start:end]) for start, end in pairwise([*starts, len(columns)])}
    rows: list[list[list[_Stop]]] = [[]]
    x = 0.0
    for index, column in enumerate(columns):
        if index in stretch and x + stretch[index] - GAP > width:
            rows.append([])
            x = steps[0]
        rows[-1].append(column)
        for stop in column:
            stop.x = x
        x += steps[index]
    return rows


def layered(
    links: Sequence[Link],
    blocks: Mapping[str, Block],
    ends: tuple[Block, Block] = (_JUNCTION, _JUNCTION),
    width: float = inf,
) -> Piece:
    """The linked blocks between two ends. Without blocks for those, the piece fits into a larger drawing."""
    stops = {name: _Stop(blocks[name], column) for name, column in _columns(links).items()}
    first, last = _Stop(ends[0]), _Stop(ends[1], 1 + max((stop.column for stop in stops.values()), default=0))
    columns: list[list[_Stop]] = [[] for _ in range(last.column + 1)]
    for stop in (first, *(stops[name] for name in blocks if name in stops), last):
        columns[stop.column].append(stop)
    ways: dict[tuple[_Stop, _Stop], list[_Stop]] = {}
    courses: dict[Link, list[_Stop]] = {}
    for link in links:
        start, end = first if link[0] is None else stops[link[0]], last if link[1] is None else stops[link[1]]
        left, right = (start, end) if start.column < end.column else (end, start)
        if (left, right) not in ways:  # links in both directions share one line
            passing = [_Stop(column=column) for column in range(left.column + 1, right.column)]
            for stop in passing:
                columns[stop.column].append(stop)
            ways[left, right] = [left, *passing, right]
            for a, b in pairwise(ways[left, right]):
                a.after.append(b)
                b.before.append(a)
        courses[link] = ways[left, right][:: 1 if left is start else -1]
    _settle(columns)
    if not links:
        columns.insert(1, [_Stop(Block(None, 8 * GAP, 0))])  # room for what will be linked in between
    piece, between = _placed(_rows(columns, width))
    widths = [max(stop.block.width for stop in column) for column in columns]
    piece.wires = [Wire(_points(way, widths, between), way[-1].block.width > 0, link) for link, way in courses.items()]
    return piece


def _placed(rows: list[list[list[_Stop]]]) -> tuple[Piece, dict[int, float]]:
    """The blocks with each row below the last and, by a row's first column, the height of the gap above it."""
    piece, between = Piece(), {}
    for index, row in enumerate(rows):
        stops = [stop for column in row for stop in column]
        shift = 0.0
        if index:
            between[stops[0].column] = piece.below + GAP
            shift = piece.below + 2 * GAP - min(stop.y - stop.block.height / 2 for stop in stops)
        for stop in stops:
            stop.y += shift
            piece.add(single(stop.block), stop.x, stop.y)
    piece.blocks = [block for block in piece.blocks if block.height]
    return piece, between


def _points(way: list[_Stop], widths: list[float], between: Mapping[int, float]) -> tuple[Point, ...]:
    forward = way[0].column < way[-1].column
    points: list[Point] = []
    for left, right in pairwise(way if forward else way[::-1]):
        start = (left.x + widths[left.column], left.port(right)[1])
        end = right.port(left)
        points += carriage_return(start, between[right.column], end) if right.column in between else (start, end)
    return tuple(points if forward else reversed(points))
