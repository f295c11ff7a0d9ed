"""A row of buttons that choose between the views of one tab."""

from collections.abc import Container, Mapping
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QStackedWidget, QWidget

from app.widgets import button, column, row


class Switcher(QWidget):
    """`views` holds a title and a widget for each key. Add further controls to `header`."""

    switched = Signal()

    def __init__(self, views: Mapping[str, tuple[str, QWidget]]) -> None:
        super().__init__()
        self._pages, group = QStackedWidget(), QButtonGroup(self)
        self._buttons = {key: button(title, partial(self.open, key), role="step") for key, (title, _) in views.items()}
        for key, choice in self._buttons.items():
            choice.setCheckable(True)
            group.addButton(choice)
            self._pages.addWidget(views[key][1])
        self.header = row(*self._buttons.values(), None, spacing=2)
        self.setLayout(column(self.header, self._pages, spacing=6))
        self.key = next(iter(views))
        self.open(self.key)

    def open(self, key: str) -> None:
        self.key = key
        self._buttons[key].setChecked(True)
        self._pages.setCurrentIndex(list(self._buttons).index(key))
        self.switched.emit()

    def offer(self, keys: Container[str]) -> None:
        """The first view is always among them."""
        for key, choice in self._buttons.items():
            choice.setVisible(key in keys)
        self.open(self.key if self.key in keys else next(iter(self._buttons)))
