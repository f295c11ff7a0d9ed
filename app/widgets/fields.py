"""Single inputs."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import QApplication, QComboBox, QFormLayout, QLineEdit, QPlainTextEdit, QToolTip, QWidget

from app.widgets.basics import restyle, tooltip
from app.widgets.clipboard import RegionalEdit
from app.widgets.entries import NUMBER, Entry
from rapcore import InputError


def finish_typing() -> str:
    """Commits the field or cell being typed in, since a shortcut such as Save does not move the focus by itself.

    Returns the reason if the text is refused.
    """
    focused = QApplication.focusWidget()
    if not isinstance(focused, QLineEdit | QPlainTextEdit):
        return ""
    focused.clearFocus()
    heir = focused if focused.isVisible() else focused.parentWidget()  # a cell's editor has closed
    if heir is not None:
        heir.setFocus()
    return str(getattr(focused, "refusal", ""))


def is_typing() -> bool:
    focused = QApplication.focusWidget()
    return isinstance(focused, QLineEdit) and focused.isModified()


def mark_problem(widget: QWidget, message: str, blocking: bool = True) -> None:
    """An empty message takes the mark away."""
    restyle(widget, "problem", bool(message) and blocking)
    restyle(widget, "doubt", bool(message) and not blocking)
    widget.setToolTip(tooltip(message or widget.accessibleDescription()))


def form_layout() -> QFormLayout:
    form = QFormLayout(horizontalSpacing=12, verticalSpacing=7)
    form.setLabelAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
    form.setContentsMargins(0, 0, 0, 0)
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return form


class Field(RegionalEdit):
    """One value, committed on Enter or on leaving. What cannot be read stays in the field, marked, with the reason."""

    committed = Signal(object)

    def __init__(self, name: str, entry: Entry = NUMBER, placeholder: str = "", explanation: str = "") -> None:
        super().__init__(placeholderText=placeholder)
        self.entry, self._shown, self.numeric = entry, "", entry.numeric
        self.refusal = ""  # why the text in the field was not taken
        self.setAcceptDrops(False)  # a dropped file is for the window
        self.setAccessibleName(name)
        self.setAccessibleDescription(explanation)
        self.setToolTip(tooltip(explanation))
        self.editingFinished.connect(self._commit)

    def value(self) -> Any:
        """Raises InputError, naming the field."""
        try:
            return self.entry.read(self.text())
        except InputError as error:
            raise InputError(f"{self.accessibleName()}: {error}") from error

    def set_value(self, value: object) -> None:
        self._shown, self.refusal = self.entry.show(value), ""
        if self.text() != self._shown:  # a refresh from the background must not move the cursor or the selection
            self.setText(self._shown)
            self.setCursorPosition(0)
        self.setModified(False)
        mark_problem(self, "")

    def follow(self, value: object) -> None:
        """Shows the project's value, unless another is being typed."""
        if not (self.hasFocus() and self.isModified()):
            self.set_value(value)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.text() != self._shown:
            self.set_value(self.entry.read(self._shown))
        else:
            super().keyPressEvent(event)

    def event(self, event: Any) -> bool:
        keys = QKeySequence.StandardKey
        untouched = event.type() == event.Type.ShortcutOverride and not self.isModified()
        if untouched and (event.matches(keys.Undo) or event.matches(keys.Redo)):
            return False  # with no typing to undo, the keys belong to the project
        return super().event(event)

    def _commit(self) -> None:
        if self.text() == self._shown and not self.refusal:
            return
        try:
            value = self.entry.read(self.text())
        except InputError as error:
            self.refusal = str(error)
            mark_problem(self, self.refusal)
            QToolTip.showText(self.mapToGlobal(QPoint(0, self.height() // 2)), self.toolTip(), self)
            return
        self.set_value(value)
        self.committed.emit(value)


class Choice(QComboBox):
    """One of a few values, each with its words. `committed` comes only from the user."""

    committed = Signal(object)

    def __init__(self, name: str, words: Mapping[Any, str]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.set_choices(words)
        self.activated.connect(lambda: self.committed.emit(self.value()))

    def set_choices(self, words: Mapping[Any, str]) -> None:
        self._values = list(words)
        self.clear()
        self.addItems(list(words.values()))
        self.setMinimumContentsLength(min(max(map(len, words.values()), default=0), 16))

    def value(self) -> Any:
        return self._values[self.currentIndex()] if self._values else None

    def set_value(self, value: object) -> None:
        self.setCurrentIndex(self._values.index(value) if value in self._values else -1)

    follow = set_value

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling a form must not change what passes under the pointer


def unread_text(form: QWidget) -> str:
    """The reason, if a field of the form shows text that was not taken."""
    unread = (field for field in form.findChildren(Field) if field.refusal and field.isVisibleTo(form))
    return next((f"{field.accessibleName()}: {field.refusal}" for field in unread), "")
