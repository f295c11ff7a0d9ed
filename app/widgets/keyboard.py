"""The order in which Tab goes through a page, and the names of keys."""

import sys
from collections.abc import Iterator
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QGridLayout, QLayout, QScrollArea, QSplitter, QWidget

_ON_A_MAC = {"Ctrl+Tab": "⌃Tab", "Ctrl+": "⌘", "Alt+": "⌥", "Ctrl": "⌘"}


def row_keys() -> tuple[str, str]:
    """To add a row, and to delete one. A Mac has no Insert, and its Delete is Backspace."""
    return ("Ctrl+Shift+N", "Ctrl+Backspace") if sys.platform == "darwin" else ("Insert", "Ctrl+Delete")


def with_own_keys(text: str) -> str:
    """Our words on keys, as this computer's keyboard has them."""
    for usual, own in _ON_A_MAC.items() if sys.platform == "darwin" else ():
        text = text.replace(usual, own)
    return text


def order_tabs(page: QWidget | None) -> list[QWidget]:
    """As the layouts place the inputs. Qt goes by their age, which is wrong wherever a form has been rebuilt."""
    stops = [widget for widget in _parts(page) if widget.focusPolicy() & Qt.FocusPolicy.TabFocus]
    for before, after in pairwise(stops):
        QWidget.setTabOrder(before, after)
    return stops


def _parts(widget: QWidget | None) -> Iterator[QWidget]:
    if widget is None or widget.isHidden():
        return
    yield widget
    if isinstance(widget, QScrollArea):
        yield from _parts(widget.widget())
    elif isinstance(widget, QSplitter):
        for number in range(widget.count()):
            yield from _parts(widget.widget(number))
    elif (layout := widget.layout()) is not None:
        yield from _placed(layout)


def _placed(layout: QLayout) -> Iterator[QWidget]:
    numbers = list(range(layout.count()))
    if isinstance(layout, QGridLayout | QFormLayout):
        numbers.sort(key=lambda number: layout.getItemPosition(number)[0])  # type: ignore[index]
    for item in filter(None, map(layout.itemAt, numbers)):
        yield from _parts(item.widget()) if (inner := item.layout()) is None else _placed(inner)
