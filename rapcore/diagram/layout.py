"""The block diagram of a system, for the window, pictures and the report alike."""

from collections.abc import Mapping, Sequence

from rapcore.analysis import Explanation
from rapcore.diagram.blocks import subsystem_blocks, terminal
from rapcore.diagram.decomposition import Group, Network, Series, occurrences
from rapcore.diagram.layers import layered
from rapcore.diagram.pieces import GAP, Piece, in_parallel, in_rows, in_series, single
from rapcore.diagram.shapes import Block, Drawing
from rapcore.diagram.structures import structure_of
from rapcore.model import System

_MARGIN = 10
_MOST_BLOCKS = 2_000


def block_diagram(
    system: System, explanation: Explanation | None = None, width: float = 900, brief: bool = False
) -> Drawing:
    """With an explanation, the blocks show that design, rounded if `brief`. A long series wraps to fit `width`."""
    structure = structure_of(system)
    group, room = structure.group, width - 2 * _MARGIN - GAP
    if group is None:
        return link_diagram(system, width)
    blocks = subsystem_blocks(system, explanation, structure.unused, brief)
    names = occurrences(group)
    if len(names) > _MOST_BLOCKS:
        note = "The structure is too tangled to draw, so the subsystems are shown without their connections."
        return _finished(Piece(), list(blocks.values()), room, note)
    stages = [_piece(member, blocks) for member in (group.members if isinstance(group, Series) else [group])]
    whole = in_rows([single(terminal(False)), *stages, single(terminal(True))], room)
    notes = []
    if len(names) > len(set(names)):
        notes.append("Blocks with the same name are one subsystem: it lies on several paths.")
    if any(box.dashed for block in blocks.values() for box in block.boxes):
        notes.append("Dashed units wait in standby.")
    return _finished(whole, [blocks[name] for name in structure.unused], room, " ".join(notes))


def link_diagram(system: System, width: float = 900) -> Drawing:
    """The structure with an arrow for each link, dead ends included, as it is shown while being edited."""
    structure = structure_of(system)
    links, room = structure.links or (), width - 2 * _MARGIN - GAP
    blocks = subsystem_blocks(system, None, structure.unused)
    whole = layered(links, blocks, (terminal(False), terminal(True)), room)
    connected = {name for link in links for name in link}
    return _finished(whole, [block for name, block in blocks.items() if name not in connected], room)


def _piece(group: Group, blocks: Mapping[str, Block]) -> Piece:
    if isinstance(group, str):
        return single(blocks[group])
    if isinstance(group, Network):
        return layered(group.links, blocks)
    members = [_piece(member, blocks) for member in group.members]
    return in_series(members) if isinstance(group, Series) else in_parallel(members)


def _finished(whole: Piece, loose: Sequence[Block], room: float, note: str = "") -> Drawing:
    """Puts the loose blocks in rows underneath, and the corner of it all at the origin."""
    x, y = 0.0, whole.below + 2 * GAP
    for block in loose:
        if x and x + block.width > room:
            x, y = 0.0, whole.below + GAP
        whole.add(single(block), x, y + block.height / 2)
        x += block.width + GAP
    right = max([whole.width, *(x for wire in whole.wires for x, _ in wire.points)])
    top = _MARGIN + whole.above
    return Drawing(
        right + 2 * _MARGIN,
        top + whole.below + _MARGIN,
        tuple(block.moved(_MARGIN, top) for block in whole.blocks),
        tuple(wire.moved(_MARGIN, top) for wire in whole.wires),
        note,
    )
