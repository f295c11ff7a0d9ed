"""What is still missing or wrong, in plain words. A click goes there."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem

from app.catalog.wording import as_shown
from app.document import Document
from app.theme import icon
from app.widgets import label, row, tooltip
from rapcore.model import Problem

_MOST_LISTED, _VISIBLE_LINES = 100, 3


class ProblemList(QFrame):
    """Hidden while there is no problem."""

    chosen = Signal(object)  # the problem's place

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._wanted = False
        self.listed: list[Problem] = []
        self.setProperty("role", "card")
        self.heading = label(role="strong", wrap=True)
        self.heading.setFixedWidth(96)
        self.lines = QListWidget()
        self.lines.setProperty("role", "bare")
        self.lines.setIconSize(QSize(15, 15))
        self.lines.setAccessibleName("Problems")
        self.lines.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.lines.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        for signal in (self.lines.itemClicked, self.lines.itemActivated):
            signal.connect(self._choose)
        line = row(self.heading, self.lines)
        line.setContentsMargins(12, 5, 5, 5)
        self.setLayout(line)
        document.changed.connect(self.refresh)

    def refresh(self) -> None:
        problems = sorted(as_shown(self._document.project, self._document.problems), key=lambda p: not p.blocking)
        blocking = sum(problem.blocking for problem in problems)
        self.heading.setText(f"{blocking:,} to do" if blocking else "Worth a look")
        if problems[:_MOST_LISTED] != self.listed:
            self.listed = problems[:_MOST_LISTED]
            self.lines.clear()
            for problem in self.listed:
                mark = icon("alert-circle", "bad") if problem.blocking else icon("information", "warning")
                item = QListWidgetItem(mark, " ".join(problem.message.split()), self.lines)
                item.setToolTip(tooltip(problem.message))
            self.lines.ensurePolished()
            self.lines.setFixedHeight(min(len(problems), _VISIBLE_LINES) * max(self.lines.sizeHintForRow(0), 0) + 4)
        self.set_wanted(self._wanted)

    def set_wanted(self, wanted: bool) -> None:
        self._wanted = wanted
        self.setVisible(wanted and bool(self.listed))

    def choose_next(self) -> None:
        if self.listed:
            self.lines.setCurrentRow((self.lines.currentRow() + 1) % len(self.listed))
            self._choose(self.lines.currentItem())

    def _choose(self, item: QListWidgetItem) -> None:
        self.chosen.emit(self.listed[self.lines.row(item)].place)
