"""Paints a drawing of rapcore.diagram with Qt."""

from collections.abc import Mapping

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen

from app.theme import theme
from rapcore.diagram import Block, Colour, Drawing, Wire

Colours = Mapping[Colour, str]


def screen_colours() -> Colours:
    colors = theme.colors
    return {
        "paper": colors.surface,
        "panel": colors.subtle,
        "line": colors.faint,
        "text": colors.text,
        "muted": colors.muted,
        "unit": colors.accent_soft,
        "unit_edge": colors.accent,
        "alert": colors.warning,
        "alert_panel": colors.warning_soft,
    }


def outline(block: Block) -> QRectF:
    return QRectF(block.x, block.y, block.width, block.height)


def paint_wire(painter: QPainter, wire: Wire, colour: str, width: float = 1.4) -> None:
    painter.setPen(QPen(QColor(colour), width, j=Qt.PenJoinStyle.RoundJoin))
    painter.drawPolyline([QPointF(*point) for point in wire.points])
    if wire.arrow:
        painter.setPen(QPen(QColor(colour), width - 1))
        painter.setBrush(QColor(colour))
        painter.drawPolygon([QPointF(*corner) for corner in wire.head])


def _paint_block(painter: QPainter, block: Block, colours: Colours) -> None:
    for box in block.boxes:
        style = Qt.PenStyle.DashLine if box.dashed else Qt.PenStyle.SolidLine
        painter.setPen(QPen(QColor(colours[box.edge]), box.stroke, style))
        painter.setBrush(QColor(colours[box.fill]))
        painter.drawRoundedRect(QRectF(block.x + box.x, block.y + box.y, box.width, box.height), box.radius, box.radius)
    font = QFont()
    for label in block.labels:
        font.setPixelSize(label.size)
        font.setBold(label.bold)
        painter.setFont(font)
        painter.setPen(QColor(colours[label.colour]))
        line = QRectF(block.x + label.x - block.width / 2, block.y + label.y - label.size, block.width, 2 * label.size)
        painter.drawText(line, Qt.AlignmentFlag.AlignCenter, label.text)


def paint(painter: QPainter, drawing: Drawing, colours: Colours, visible: QRectF) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for wire in drawing.wires:
        if wire.reaches(visible.top(), visible.bottom()):
            paint_wire(painter, wire, colours["line"])
    for block in drawing.blocks:
        if visible.intersects(outline(block)):
            _paint_block(painter, block, colours)
