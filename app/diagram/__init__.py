"""The block diagram on screen, and the editor for a system's structure."""

from app.diagram.editor import StructureEditor
from app.diagram.painting import diagram_image
from app.diagram.view import DiagramView

__all__ = ["DiagramView", "StructureEditor", "diagram_image"]
