"""Labels, buttons and layouts in the window's style. Labels and tooltips never read text as markup."""

from collections.abc import Callable, Sequence
from functools import partial
from html import escape
from itertools import pairwise
from typing import TypeVar

from PySide6.QtCore import QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from app.theme import icon

Part = QWidget | QLayout | None
Box = TypeVar("Box", bound=QBoxLayout)
_LAYOUT_MS = 30
_INPUTS = QLineEdit, QComboBox, QAbstractSpinBox, QPlainTextEdit
_FRAME = QSize(8, 40)  # what a desktop puts around a window


def tooltip(text: str) -> str:
    """Plain text, made safe for setToolTip or ToolTipRole. It wraps."""
    return f"<qt>{escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def no_mnemonic(text: str) -> str:
    """The user's text, made safe for a button, tab or menu item, where & would mark a shortcut."""
    return text.replace("&", "&&")


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Sets a property that the style sheet reads."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """`role` is title, figure, heading, strong, muted, accent, warning or bad."""
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    made.setProperty("role", role)
    return made


class ElidedLabel(QLabel):
    """One line that ends in … where room is short, so that a long name cannot widen the window."""

    def __init__(self, text: str = "", role: str = "") -> None:
        super().__init__(text, textFormat=Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def minimumSizeHint(self) -> QSize:
        return QSize(20, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        shown = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width() + 1)
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment(), shown)


class Aside(ElidedLabel):
    """A muted sentence beside an input, on two lines. With less room it is cut short or left to its tooltip."""

    def __init__(self) -> None:
        super().__init__(role="muted")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 2)

    def setText(self, text: str) -> None:
        super().setText(text)
        self.setToolTip(tooltip(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        wrapped = self.alignment() | Qt.TextFlag.TextWordWrap
        if self.fontMetrics().boundingRect(self.rect(), wrapped, self.text()).height() <= self.height():
            with QPainter(self) as painter:
                painter.drawText(self.rect(), wrapped, self.text())
        elif self.width() > 4 * self.height():  # a word or two would only puzzle
            super().paintEvent(event)


class IconLabel(QWidget):
    """An icon on its own. Unlike a pixmap in a label, it follows the theme and the screen."""

    def __init__(self, icon_name: str, color: str, size: int) -> None:
        super().__init__()
        self._icon = icon(icon_name, color)
        self.setMinimumSize(size, size)
        self.setMaximumHeight(size)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._icon.paint(painter, self.rect())


def button(text: str, on_click: Callable[[], object], icon_name: str = "", role: str = "") -> QPushButton:
    """`role` is primary or quiet."""
    made = QPushButton(text)
    made.setProperty("role", role)
    if icon_name:
        made.setIcon(icon(icon_name, "on_accent" if role == "primary" else "muted"))
        made.setIconSize(QSize(22, 17))  # wider than the icon, which sets it off from the text
    made.clicked.connect(lambda: on_click())
    return made


def tool_button(icon_name: str, name: str, on_click: Callable[[], object]) -> QToolButton:
    """Shows only its icon; `name` is its tooltip and its accessible name."""
    made = QToolButton()
    made.setIcon(icon(icon_name))
    made.setIconSize(QSize(18, 18))
    made.setToolTip(tooltip(name))
    made.setAccessibleName(name)
    made.clicked.connect(lambda: on_click())
    return made


def row(*parts: Part, spacing: int = 8, margin: int = 0) -> QHBoxLayout:
    """None stands for the spare room."""
    return _filled(QHBoxLayout(), parts, spacing, margin)


def column(*parts: Part, spacing: int = 8, margin: int = 0) -> QVBoxLayout:
    return _filled(QVBoxLayout(), parts, spacing, margin)


def _filled(box: Box, parts: tuple[Part, ...], spacing: int, margin: int) -> Box:
    box.setSpacing(spacing)
    box.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QLayout):
            box.addLayout(part)
        else:
            box.addWidget(part)
    name_captions(parts)
    return box


def name_captions(parts: Sequence[Part]) -> None:
    """A plain label before an input is its caption, for screen readers too."""
    widgets = [part for part in parts if isinstance(part, QWidget) and not isinstance(part, QToolButton)]
    for caption, following in pairwise(widgets):
        if isinstance(caption, QLabel) and not caption.property("role") and isinstance(following, _INPUTS):
            caption.setBuddy(following)


def holder(layout: QLayout) -> QWidget:
    made = QWidget()
    made.setLayout(layout)
    return made


class _DownwardArea(QScrollArea):
    """Scrolls up and down only, and asks for the width that its content needs."""

    def minimumSizeHint(self) -> QSize:
        content, least = self.widget(), super().minimumSizeHint()
        width = content.minimumSizeHint().width() if content else 0
        return QSize(width + self.verticalScrollBar().sizeHint().width(), least.height())

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self.updateGeometry()
        return super().event(event)


def scrolled(layout: QLayout, sideways: bool = True) -> QScrollArea:
    content = holder(layout)
    content.setProperty("role", "scrolled")
    area = (QScrollArea if sideways else _DownwardArea)(widgetResizable=True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(content)
    return area


class Viewport(QScrollArea):
    """Gives its content all the room there is, and scrolls only where that is less than the content's least."""

    def __init__(self, content: QWidget) -> None:
        super().__init__()
        self._content = content  # `widgetResizable` would give wrapped text the height it likes, not the one it needs
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setWidget(content)
        content.setAutoFillBackground(False)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Resize, QEvent.Type.Show):
            least, room, bar = self._content.minimumSizeHint(), self.size(), self.verticalScrollBar().sizeHint().width()
            tall = least.height() > room.height() - bar * (least.width() > room.width())
            wide = least.width() > room.width() - bar * tall
            self._content.resize((room - QSize(bar * tall, bar * wide)).expandedTo(least))
        return super().event(event)


def fit_to_screen(window: QWidget, wanted: QSize) -> None:
    window.resize(wanted.boundedTo(window.screen().availableSize() - _FRAME))


def bring_into_view(widget: QWidget) -> None:
    """Scrolls to a widget, once the layouts have made room for it."""
    area = widget.parentWidget()
    while area is not None:
        if isinstance(area, QScrollArea):
            QTimer.singleShot(_LAYOUT_MS, widget, partial(area.ensureWidgetVisible, widget, 0, 16))
        area = area.parentWidget()


def clear(layout: QLayout) -> None:
    while (item := layout.takeAt(0)) is not None:
        if (widget := item.widget()) is not None:
            widget.hide()
            widget.deleteLater()
        elif (inner := item.layout()) is not None:
            clear(inner)
