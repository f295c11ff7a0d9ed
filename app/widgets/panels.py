"""Cards, and the pieces that say how things stand."""

from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QFrame, QLabel, QSizePolicy, QToolButton, QToolTip, QWidget

from app.theme import icon
from app.widgets.basics import (
    ElidedLabel,
    IconLabel,
    Part,
    bring_into_view,
    column,
    holder,
    label,
    restyle,
    row,
    tooltip,
)
from app.widgets.marks import Mark

Tone = Literal["neutral", "accent", "good", "warning", "bad"]


class HelpMark(QToolButton):
    """A small ? that explains a term: on hover, on a click, or by keyboard."""

    def __init__(self, term: str, explanation: str) -> None:
        super().__init__()
        self.setIcon(icon("help-circle-outline"))
        self.setStyleSheet("QToolButton { padding: 0; }")
        self.setToolTip(tooltip(explanation))
        self.setAccessibleName(f"About {term}")
        self.setAccessibleDescription(explanation)
        self.clicked.connect(self._explain)

    def _explain(self) -> None:
        QToolTip.showText(self.mapToGlobal(self.rect().bottomLeft()), self.toolTip(), self)


class Card(QFrame):
    """A titled panel. Add content to `body`, and small controls to `header`, where they go on the right."""

    def __init__(self, title: str = "", *parts: Part, explanation: str = "") -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.title = ElidedLabel(title, "heading")
        marks = [HelpMark(title, explanation)] if explanation else []
        self.header = row(self.title, *marks, None, spacing=4)
        self.body = column(*parts)
        whole = column(self.header, margin=12)
        whole.addLayout(self.body, 1)
        self.setLayout(whole)
        whole.setContentsMargins(12, 8 if title else 12, 12, 12)
        whole.setSpacing(6)
        if title:
            self.header.addStrut(30)  # so that titles line up, whether or not a card has controls
        else:
            self.title.hide()


class Badge(QLabel):
    def __init__(self, text: str = "", tone: Tone = "neutral") -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setProperty("role", "badge")
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.show_state(text, tone)

    def show_state(self, text: str, tone: Tone) -> None:
        self.setText(text)
        restyle(self, "tone", tone)


class Banner(QFrame):
    """A tinted message across a view, with any buttons on its right. It is hidden while it has no text."""

    def __init__(self, *buttons: QWidget) -> None:
        super().__init__()
        self.setProperty("role", "banner")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.message = label(wrap=True)
        line = row(self.message, *buttons)
        line.setStretch(0, 1)
        line.setContentsMargins(12, 7, 8, 7)
        self.setLayout(line)
        self.hide()

    def show_message(self, text: str, tone: Tone = "warning") -> None:
        self.message.setText(text)
        restyle(self, "tone", tone)
        self.setVisible(bool(text))


class EmptyState(QWidget):
    """Stands in for a view that has nothing to show yet, and says what to do."""

    def __init__(self, icon_name: str, headline: str, text: str, *buttons: QWidget) -> None:
        super().__init__()
        picture = IconLabel(icon_name, "faint", 44)
        self.headline, self.text = label(headline, "heading", wrap=True), label(text, "muted", wrap=True)
        for part in (self.headline, self.text):
            part.setAlignment(Qt.AlignmentFlag.AlignCenter)
        middle = holder(column(picture, self.headline, self.text, row(None, *buttons, None), spacing=10))
        middle.setMaximumWidth(480)
        centred = row(None, middle, None)
        centred.setStretch(1, 100)
        self.setLayout(column(None, centred, None, margin=24))


class Fold(QWidget):
    """Content that is folded away until it is asked for. `summary`, beside the title, may say what is in it."""

    def __init__(self, title: str, content: QWidget) -> None:
        super().__init__()
        self._content = content
        self.toggle = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggle.setText(title)
        self.toggle.setCheckable(True)  # which is how a screen reader tells open from closed
        self.toggle.setProperty("role", "fold")
        self.toggle.clicked.connect(self._turn)
        self.summary = ElidedLabel(role="muted")
        self.setLayout(column(row(self.toggle, self.summary, None), content, spacing=4))
        self.set_open(False)

    def set_open(self, opened: bool) -> None:
        self.toggle.setIcon(icon("chevron-down" if opened else "chevron-right"))
        self.toggle.setChecked(opened)
        self._content.setVisible(opened)

    def _turn(self) -> None:
        self.set_open(self._content.isHidden())
        bring_into_view(self)

    def sum_up(self, summary: str, offer: str, mark: Mark) -> None:
        """With nothing set, the heading has only an `offer` of what is inside. A problem inside shows outside."""
        self.summary.setText(summary or offer)
        self.summary.setToolTip(tooltip(mark.message or summary or offer))
        self.toggle.setAccessibleDescription(summary)
        calm = "accent" if summary else "muted"
        restyle(self.summary, "role", "bad" if mark.blocking else "warning" if mark.message else calm)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.summary.geometry().contains(event.position().toPoint()):
            self.toggle.click()
