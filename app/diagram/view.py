"""A block diagram that fits itself to the room it has."""

from collections.abc import Callable
from functools import lru_cache
from math import ceil
from typing import Any

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from app.diagram.painting import outline, paint, screen_colours
from app.theme import theme
from app.widgets import tooltip
from rapcore.diagram import Block, Drawing

Key = Qt.Key
_SMALLEST_FIT, _LARGEST_FIT = 0.7, 1.3  # past these, the diagram scrolls or leaves room
_COMPACT = 0.86  # for rows that do not all fit; the text is still easy to read
_ZOOM_STEP, _SCROLL_BAR = 1.2, 14
_ARROWS: dict[int, int] = {Key.Key_Left: -1, Key.Key_Up: -1, Key.Key_Right: 1, Key.Key_Down: 1}
_ZOOMS: dict[int, int] = {Key.Key_Plus: 1, Key.Key_Equal: 1, Key.Key_Minus: -1}


def same_block(a: Block | None, b: Block | None) -> bool:
    """Also for blocks of two layouts."""
    return a is not None and b is not None and (a.name, a.is_output) == (b.name, b.is_output)


class DiagramView(QAbstractScrollArea):
    """A click or the arrow keys choose a block. Ctrl with the wheel, + and − zoom."""

    chosen = Signal(str)  # a subsystem's name

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Block diagram")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setMinimumHeight(90)
        self.drawing = Drawing(1, 1)
        self.current: Block | None = None
        self._lay_out: Callable[[float], Drawing] = lambda _width: self.drawing
        self._zoom = self._scale = 1.0
        self._held: tuple[float, float] | None = None  # the margins, while the drawing is to stay where it is
        for bar in (self.horizontalScrollBar(), self.verticalScrollBar()):
            bar.setSingleStep(24)
        theme.changed.connect(self.viewport().update)

    def show_diagram(self, lay_out: Callable[[float], Drawing]) -> None:
        """`lay_out` makes the drawing for a width. It is called again when the width changes."""
        self._lay_out, self._held = lru_cache(maxsize=3)(lay_out), None
        self._fit()

    def show_in_place(self, drawing: Drawing) -> None:
        """At the scale and the place of the present one."""
        self._held, self._lay_out, self.drawing = self._margins(), lambda _width: drawing, drawing
        self._fit()

    def choose(self, name: str | None) -> None:
        self._make_current(next((block for block in self.drawing.blocks if name and block.name == name), None))

    def zoom(self, steps: float) -> None:
        self._zoom = min(max(self._zoom * _ZOOM_STEP**steps, 0.3), 3.0)
        self._held = None
        self._fit()

    def transform(self) -> QTransform:
        """From the drawing to the viewport."""
        spare_x, spare_y = self._margins()
        x, y = spare_x - self.horizontalScrollBar().value(), spare_y - self.verticalScrollBar().value()
        return QTransform(self._scale, 0, 0, self._scale, x, y)

    def in_drawing(self, spot: QPointF) -> QPointF:
        return self.transform().inverted()[0].map(spot)

    def block_at(self, spot: QPointF) -> Block | None:
        at = self.in_drawing(spot)
        return next((block for block in self.drawing.blocks if outline(block).contains(at)), None)

    def _margins(self) -> tuple[float, float]:
        room, drawing = self.viewport(), self.drawing
        spare = room.width() - drawing.width * self._scale, room.height() - drawing.height * self._scale
        return self._held or (max(spare[0], 0) // 2, max(spare[1], 0) // 2)

    def _choose_layout(self) -> None:
        width, height = max(self.width() - _SCROLL_BAR, 100), self.height()
        self.drawing = self._lay_out(width / self._zoom / _COMPACT)
        if self.drawing.height <= height and (roomy := self._lay_out(width / self._zoom)).height <= height:
            self.drawing, fit = roomy, min(width / roomy.width, height / roomy.height, _LARGEST_FIT)
        elif (
            height < self.drawing.height * _COMPACT < 3 * height
            and (wide := self._lay_out(width / self._zoom / _SMALLEST_FIT)).height < self.drawing.height
            and wide.height * _SMALLEST_FIT <= height
        ):  # one row fewer, in smaller type, shows all of it
            self.drawing, fit = wide, min(width / wide.width, height / wide.height)
        else:
            whole = height / self.drawing.height  # a little smaller is better than a little scrolling
            fit = min(width / self.drawing.width, _COMPACT, whole if whole > 0.9 * _COMPACT else 1)
        self._scale = max(fit, _SMALLEST_FIT) * self._zoom

    def _fit(self) -> None:
        if self._held is None:
            self._choose_layout()
        self.current = next((block for block in self.drawing.blocks if same_block(block, self.current)), None)
        left, top = self._held or (0, 0)
        for bar, needed, room in (
            (self.horizontalScrollBar(), left + self.drawing.width * self._scale, self.viewport().width()),
            (self.verticalScrollBar(), top + self.drawing.height * self._scale, self.viewport().height()),
        ):
            bar.setRange(0, max(ceil(needed - 1e-6) - room, 0))
            bar.setPageStep(room)
        self.viewport().update()

    def _make_current(self, block: Block | None) -> None:
        self.current = block
        if block is not None:
            place, room = self.transform().mapRect(outline(block).adjusted(-8, -8, 8, 8)), self.viewport().rect()
            for bar, before, beyond in (
                (self.horizontalScrollBar(), place.left(), place.right() - room.width()),
                (self.verticalScrollBar(), place.top(), place.bottom() - room.height()),
            ):
                bar.setValue(bar.value() + round(min(before, max(beyond, 0))))
        self.viewport().update()

    def _pick(self, block: Block | None) -> None:
        self._make_current(block)
        if block is not None and block.name is not None:
            self.chosen.emit(block.name)

    def paint_ring(self, painter: QPainter, around: Block | None) -> None:
        painter.setPen(QPen(QColor(theme.colors.accent), 2))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for block in self.drawing.blocks:
            if same_block(block, around):
                radius = block.boxes[0].radius + 3
                painter.drawRoundedRect(outline(block).adjusted(-3, -3, 3, 3), radius, radius)

    def paint_marks(self, painter: QPainter) -> None:
        self.paint_ring(painter, self.current)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.setTransform(self.transform())
            paint(painter, self.drawing, screen_colours(), self.transform().inverted()[0].mapRect(QRectF(event.rect())))
            self.paint_marks(painter)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def viewportEvent(self, event: Any) -> bool:
        if event.type() == QEvent.Type.ToolTip:
            block = self.block_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip(block.description if block else ""), self)
            return True
        return super().viewportEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pick(self.block_at(event.position()))

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(event.angleDelta().y() / 120)
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        blocks = self.drawing.blocks
        if event.key() in _ARROWS and blocks:
            following = blocks.index(self.current) + _ARROWS[event.key()] if self.current in blocks else 0
            self._pick(blocks[following % len(blocks)])
        elif event.key() in _ZOOMS:
            self.zoom(_ZOOMS[event.key()])
        else:
            super().keyPressEvent(event)
