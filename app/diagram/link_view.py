"""A block diagram in which links are drawn and removed."""

from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QMenu

from app.diagram.painting import outline, paint_wire
from app.diagram.view import DiagramView, same_block
from app.theme import theme
from rapcore.diagram import Block, Wire
from rapcore.model.systems import Link

Key = Qt.Key
_REACH = 7  # pixels within which a click picks a link


def _distance(spot: QPointF, wire: Wire) -> float:
    def to_segment(start: QPointF, end: QPointF) -> float:
        along = end - start
        fraction = QPointF.dotProduct(spot - start, along) / (QPointF.dotProduct(along, along) or 1)
        return QLineF(spot, start + along * min(max(fraction, 0), 1)).length()

    return min(to_segment(QPointF(*start), QPointF(*end)) for start, end in pairwise(wire.points))


class LinkView(DiagramView):
    """Drag from block to block, or press Enter on one and then on the other. Delete removes the chosen link."""

    link_drawn = Signal(object)
    link_chosen = Signal(object)
    removal_requested = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleDescription(
            "The arrow keys move between blocks. Press Enter on one block and then on another to link them."
        )
        self.viewport().setMouseTracking(True)
        self._link: Link | None = None
        self._start: Block | None = None  # of the link that is being drawn
        self._pointer: QPointF | None = None  # while it is dragged

    def mark_link(self, link: Link | None) -> None:
        self._link = link
        self.viewport().update()

    def _link_at(self, spot: QPointF) -> Link | None:
        at = self.in_drawing(spot)
        nearest = min(self.drawing.wires, key=lambda wire: _distance(at, wire), default=None)
        return nearest.link if nearest and _distance(at, nearest) <= _REACH else None

    def _finish(self, end: Block | None) -> None:
        start, self._start, self._pointer = self._start, None, None
        self.viewport().update()
        if start is None or end is None or same_block(start, end):
            return
        backwards = start.is_output or (end.name is None and not end.is_output)
        self.link_drawn.emit((end.name, start.name) if backwards else (start.name, end.name))

    def paint_marks(self, painter: QPainter) -> None:
        accent = theme.colors.accent
        for wire in self.drawing.wires:
            if self._link is not None and wire.link == self._link:
                paint_wire(painter, wire, accent, 3)
        if self._start is not None:
            self.paint_ring(painter, self._start)
            origin = QPointF(self._start.x + self._start.width, outline(self._start).center().y())
            aim = self._pointer or outline(self.current or self._start).center()
            if (self._pointer or not same_block(self._start, self.current)) and aim != origin:
                paint_wire(painter, Wire(((origin.x(), origin.y()), (aim.x(), aim.y())), arrow=True), accent, 2)
        if self.hasFocus():
            super().paint_marks(painter)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        self._start = self.current if event.button() == Qt.MouseButton.LeftButton else None
        self.link_chosen.emit(None if self.current else self._link_at(event.position()))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        block = self.block_at(event.position())
        self.viewport().setCursor(Qt.CursorShape.CrossCursor if block else Qt.CursorShape.ArrowCursor)
        if self._start is not None and event.buttons() & Qt.MouseButton.LeftButton:
            self._pointer = self.in_drawing(event.position())
            self._make_current(block)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._finish(self.block_at(event.position()))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self._link is not None:
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.addAction("Remove link", self.removal_requested.emit)
            menu.popup(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Key.Key_Return, Key.Key_Enter, Key.Key_Space):
            if self._start is None:
                self._start = self.current
                self.viewport().update()
            else:
                self._finish(self.current)
        elif event.key() == Key.Key_Escape and self._start is not None:
            self._finish(None)
        elif event.key() in (Key.Key_Delete, Key.Key_Backspace):
            self.removal_requested.emit()
        else:
            super().keyPressEvent(event)
