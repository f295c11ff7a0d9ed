"""A structure with other links and its blocks where they were, so that none moves from under the pointer."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from rapcore.diagram.shapes import Block, Drawing, Point, Wire
from rapcore.model.systems import Link

_STUB, _LANE, _LANES = 10.0, 5.0, 4  # how far a wire runs straight from a block, and between wires side by side
_PROBES = 60


def relinked(earlier: Drawing, fresh: Drawing) -> Drawing | None:
    """None if the blocks are others, or if a new link finds no way between them."""
    places = {(block.name, block.is_output): block for block in earlier.blocks}
    if places.keys() != {(block.name, block.is_output) for block in fresh.blocks}:
        return None
    blocks = tuple(_centred_on(block, places[block.name, block.is_output]) for block in fresh.blocks)
    links = [wire.link for wire in fresh.wires if wire.link is not None]
    wires = {wire.link: wire for wire in earlier.wires if wire.link in links}
    for link in [link for link in links if link not in wires]:
        taken = {a[1] for wire in wires.values() for a, b in pairwise(wire.points) if a[1] == b[1]}
        ways = _ways(*_ports(link, blocks), blocks, taken, earlier.height)
        if (way := next((way for way in ways if _is_clear(way, blocks)), None)) is None:
            return None
        wires[link] = Wire(way, True, link)
    return replace(earlier, blocks=blocks, wires=tuple(wires.values()))


def _centred_on(block: Block, earlier: Block) -> Block:
    """A block that is on no path says so, and is taller."""
    return replace(block, x=earlier.x, y=earlier.y + (earlier.height - block.height) / 2)


def _ports(link: Link, blocks: Sequence[Block]) -> tuple[Point, Point]:
    start = next(block for block in blocks if block.name == link[0] and not block.is_output)
    end = next(block for block in blocks if block.name == link[1] and (block.name is not None or block.is_output))
    return (start.x + start.width, start.y + start.height / 2), (end.x, end.y + end.height / 2)


def _ways(
    start: Point, end: Point, blocks: Sequence[Block], taken: set[float], height: float
) -> Iterator[tuple[Point, ...]]:
    """The straight line, and then along a free lane above or below some block, the nearest first."""
    if start[0] < end[0]:
        yield start, end
    gaps = [_STUB + _LANE * lane for lane in range(_LANES)]
    lanes = {y for block in blocks for gap in gaps for y in (block.y - gap, block.y + block.height + gap)} - taken
    out, back = start[0] + _STUB / 2, end[0] - _STUB
    for y in sorted((y for y in lanes if 0 < y < height), key=lambda y: abs(y - start[1]) + abs(y - end[1])):
        yield start, (out, start[1]), (out, y), (back, y), (back, end[1]), end


def _is_clear(way: Sequence[Point], blocks: Sequence[Block]) -> bool:
    """A wire behind a block would look like a link through it."""
    shares = [step / _PROBES for step in range(1, _PROBES)]
    spots = ((x + (u - x) * share, y + (v - y) * share) for (x, y), (u, v) in pairwise(way) for share in shares)
    return not any(b.x < x < b.x + b.width and b.y - 2 < y < b.y + b.height + 2 for x, y in spots for b in blocks)
