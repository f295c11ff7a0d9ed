"""The bar with the three steps and Solve, which is the same on every page."""

from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QLayout, QPushButton, QSizePolicy, QWidget

from app.theme import icon
from app.widgets import Badge, ElidedLabel, button, holder, row, tool_button, tooltip
from app.widgets.keyboard import with_own_keys

STEPS = {"catalog": "Catalog", "optimize": "Optimize", "results": "Results"}


class Header(QFrame):
    page_chosen = Signal(str)

    def __init__(self, solve: QAction, stop: QAction) -> None:
        super().__init__()
        self.setProperty("role", "header")
        self.title, self.unsaved = ElidedLabel(role="heading"), Badge("Unsaved")
        self.pages = {page: self._page_button(page, title) for page, title in (STEPS | {"studies": "Studies"}).items()}
        steps = row(spacing=2)
        for number, page in enumerate(STEPS, 1):
            self.pages[page].setIcon(icon(f"numeric-{number}-circle", "accent"))
            self.pages[page].setToolTip(with_own_keys(f"Ctrl+{number}"))
            steps.addWidget(self.pages[page])
        self.pages["studies"].setIcon(icon("flask-outline"))
        self.pages["studies"].setToolTip(
            tooltip(with_own_keys("Compare solvers, or sweep a limit or a setting (Ctrl+4)"))
        )
        self.solve, self.stop = button("Solve", solve.trigger, "play", "primary"), button("Stop", stop.trigger, "stop")
        for made, action in ((self.solve, solve), (self.stop, stop)):
            made.setMinimumWidth(104)
            made.setToolTip(action.shortcut().toString())
        home = tool_button("home-outline", "Start view", partial(self.page_chosen.emit, "start"))
        sides = row(home, self.title, self.unsaved, None), row(None, self.pages["studies"], self.solve, self.stop)
        line = row(_even(sides[0]), steps, _even(sides[1]))
        line.setContentsMargins(12, 4, 12, 7)
        self.setLayout(line)

    def show_page(self, shown: str) -> None:
        for page, made in self.pages.items():
            made.setChecked(page == shown)

    def show_solving(self, running: bool, stopping: bool) -> None:
        focused = self.solve.hasFocus() or self.stop.hasFocus()
        shown, hidden = (self.stop, self.solve) if running else (self.solve, self.stop)
        shown.show()
        if focused:
            shown.setFocus()
        hidden.hide()
        self.stop.setText("Stopping" if stopping else "Stop")

    def _page_button(self, page: str, title: str) -> QPushButton:
        made = button(title, partial(self.page_chosen.emit, page), role="step")
        made.setCheckable(True)
        made.setIconSize(QSize(26, 20))
        made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        return made


def _even(side: QLayout) -> QWidget:
    """Both sides take the same width, whatever they hold, so that the steps stay in the middle."""
    made = holder(side)
    made.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    made.setMinimumWidth(240)
    return made
