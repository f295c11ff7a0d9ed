"""A system's structure as links between subsystems, and its block diagram."""

from rapcore.diagram.layout import block_diagram, link_diagram
from rapcore.diagram.relinking import relinked
from rapcore.diagram.shapes import PAPER_COLOURS, Block, Colour, Drawing, Wire
from rapcore.diagram.structures import TEMPLATES, linked, structure_of
from rapcore.diagram.svg import as_svg

__all__ = [
    "PAPER_COLOURS",
    "TEMPLATES",
    "Block",
    "Colour",
    "Drawing",
    "Wire",
    "as_svg",
    "block_diagram",
    "link_diagram",
    "linked",
    "relinked",
    "structure_of",
]
