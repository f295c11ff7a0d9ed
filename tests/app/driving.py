"""Using the window as a person does: with clicks and keys."""

import time

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QKeySequence, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QMenu, QMessageBox, QTabBar, QWidget

_KEYS = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}
LEFT = Qt.MouseButton.LeftButton


def settle():
    for _ in range(2):
        QApplication.processEvents()


def wait_until(condition, seconds=180):
    """The patience is for a first run, in which the solvers are compiled."""
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        QApplication.processEvents()
        time.sleep(0.003)
    settle()


def activate(window):
    window.show()
    window.activateWindow()
    wait_until(window.isActiveWindow, 10)


def find(parent, name, kind=QWidget):
    """The one visible widget with this accessible name, or the button with this text."""
    found = [
        widget
        for widget in parent.findChildren(kind)
        if widget.isVisible()
        and (widget.accessibleName() == name or (isinstance(widget, QAbstractButton) and widget.text() == name))
    ]
    assert len(found) == 1, f"{len(found)} visible widgets are named {name!r}"
    return found[0]


def click(parent, name):
    widget = find(parent, name, QAbstractButton)
    QTest.mouseClick(widget, LEFT, pos=QPoint(8, widget.height() // 2))
    settle()


def click_tab(parent, title):
    (bar, number), *_ = (
        (bar, number)
        for bar in parent.findChildren(QTabBar)
        for number in range(bar.count())
        if bar.isVisible() and bar.tabText(number) == title
    )
    QTest.mouseClick(bar, LEFT, pos=bar.tabRect(number).center())
    settle()


def click_cell(table, row, column=0, modifier=Qt.KeyboardModifier.NoModifier):
    index = table.model().index(row, column)
    table.scrollTo(index)
    table.setFocus()
    QTest.mouseClick(table.viewport(), LEFT, modifier, table.visualRect(index).center())
    settle()


def _click_at_once(widget, action):
    spot, modifiers = QPointF(widget.actionGeometry(action).center()), Qt.KeyboardModifier.NoModifier
    for kind, held in ((QEvent.Type.MouseButtonPress, LEFT), (QEvent.Type.MouseButtonRelease, Qt.MouseButton.NoButton)):
        QApplication.sendEvent(widget, QMouseEvent(kind, spot, widget.mapToGlobal(spot), LEFT, held, modifiers))


def click_menu(window, menu_title, item):
    """Opens a menu of the bar and clicks the item that starts so. Returns False, and does nothing, if it is disabled.

    No events are let through in between. Without a screen, an open menu would become the active window, and so end
    the typing in a cell, which it does on no desktop.
    """
    bar = window.menuBar()
    opener = next(action for action in bar.actions() if action.text().replace("&", "") == menu_title)
    menu = next(menu for menu in bar.findChildren(QMenu) if menu.menuAction() is opener)
    action = next(action for action in menu.actions() if action.text().replace("&", "").startswith(item))
    if not action.isEnabled():
        return False
    _click_at_once(bar, opener)
    assert menu.isVisible()
    _click_at_once(menu, action)
    if menu.isVisible():  # opening it has ended the typing in a field, and that left nothing to redo
        _click_at_once(bar, opener)
    settle()
    if window.isVisible():
        activate(window)
    return True


def _focused():
    target = QApplication.focusWidget() or QApplication.activeWindow()
    assert target is not None, "no window is active: was a widget shown before it had a parent?"
    return target


def type_text(text):
    """Into whatever has the focus. Tabs and line ends are the Tab and Enter keys."""
    for character in text:
        QTest.keyClick(_focused(), _KEYS.get(character, character))
        if character in _KEYS:
            settle()


def press(keys):
    combination = QKeySequence(keys)[0]
    QTest.keyClick(_focused(), combination.key(), combination.keyboardModifiers())
    settle()


def fill(parent, name, text):
    field = find(parent, name)
    field.setFocus()
    press("Ctrl+A")
    press("Delete")
    type_text(f"{text}\n")


def choose(parent, name, words):
    box = find(parent, name)
    wanted = box.findText(words)
    assert wanted >= 0, f"{name} does not offer {words!r}"
    box.setFocus()
    for _ in range(abs(wanted - box.currentIndex())):
        press("Down" if wanted > box.currentIndex() else "Up")


def paste(text):
    QApplication.clipboard().setText(text)
    press("Ctrl+V")


def shown(table):
    """The text of every cell."""
    model = table.model()
    return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]


def open_box():
    boxes = [box for box in QApplication.topLevelWidgets() if isinstance(box, QMessageBox) and box.isVisible()]
    return boxes[0] if boxes else None


class Answers:
    """Clicks these buttons in the message boxes that come up, in order. `texts` holds what the boxes said.

    A function among the answers is called while the next box shows.
    """

    def __init__(self, *answers):
        self._answers, self.texts = list(answers), []
        self._timer = QTimer(interval=5, timeout=self._answer)

    def __enter__(self):
        active = QApplication.activeWindow()
        self._window = None if isinstance(active, QMessageBox) else active  # an earlier box, on its way out
        self._timer.start()
        return self

    def __exit__(self, *error):
        self._answer()
        self._timer.stop()
        if self._window is not None and self._window.isVisible():
            activate(self._window)
        assert error[0] or (not self._answers and None not in self.texts), f"the boxes said {self.texts}"

    def _answer(self):
        if box := open_box():
            while self._answers and callable(self._answers[0]):
                self._answers.pop(0)()
            buttons = {button.text().replace("&", ""): button for button in box.buttons()}
            if self._answers and self._answers[0] in buttons:
                self.texts.append(box.text())
                QTest.mouseClick(buttons[self._answers.pop(0)], LEFT)
            else:
                self.texts += [box.text(), None]
                box.reject()


def choose_qea(window, generations):
    press("Ctrl+2")
    choose(window, "Solver", "qea")
    card = window.pages.optimize.solver
    wait_until(lambda: "qea" in card.forms)
    click(window, "Settings")
    fill(window, card.forms["qea"].inputs["generations"].accessibleName(), generations)


def solve(window):
    """Presses Solve, and returns the run."""
    before = list(window.document.runs)
    press("F5")
    wait_until(lambda: not window.solving.running)
    assert window.document.runs[-1:] != before[-1:], window.statusBar().currentMessage()
    wait_until(lambda: window.pages.name == "results", 10)
    return window.document.runs[-1]
