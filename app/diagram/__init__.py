"""The block diagram on screen, and the editor for a system's structure."""

from app.diagram.editor import StructureEditor
from app.diagram.view import DiagramView

__all__ = ["DiagramView", "StructureEditor"]
