"""Changing a design by hand."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from app.document import Document
from app.results.cell_table import CellTable
from app.results.panel import Insight, Panel
from app.results.shortlist import Candidate
from app.results.what_if import columns_for, design_of, lines_of
from app.widgets import ElidedLabel, HelpMark, Sheet, SheetModel, button, column, holder, label, row, tooltip
from app.widgets.sheet_model import Origins, Rows
from rapcore.analysis import Step, TextTable

_HINTS = {
    "run": "Type other counts. The changed design appears in the list beside the original.",
    "pinned": "Type other counts. The pinned design stays as it is, and the changed one appears beside it.",
    "draft": "Type the counts. Pin the design to keep it in the project.",
}


class _Suggestions(QWidget):
    taken = Signal(object)

    def __init__(self, title: str, verb: str, icon_name: str) -> None:
        super().__init__()
        self.table, self._steps = CellTable(title, sortable=False), list[Step]()
        self.table.setSelectionMode(CellTable.SelectionMode.SingleSelection)
        self.table.activated.connect(self._take)
        self._button = button(verb, self._take, icon_name, "quiet")
        self._help = HelpMark(title, "")
        self.setLayout(column(row(ElidedLabel(title, "strong"), self._help, None, self._button), self.table, spacing=2))

    def show_steps(self, table: TextTable, steps: Sequence[Step]) -> None:
        self._steps = list(steps)
        self.table.show_table(table)
        self.table.select([0])
        self._help.setToolTip(tooltip(table.help))
        self._help.setAccessibleDescription(table.help)
        self._button.setEnabled(bool(steps))

    def _take(self) -> None:
        if (chosen := self.table.leading()) is not None:
            self.taken.emit(self._steps[chosen])


class WhatIfPanel(Panel):
    """The counts follow the candidate at once, and the suggestions when its insight arrives."""

    changed = Signal(object)  # the changed design

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._candidate: Candidate | None = None
        self._suggested_for: Candidate | None = None
        self.sheet = Sheet("Units to try", SheetModel("count", self._commit))
        self._hint = label(role="muted", wrap=True)
        self.additions = _Suggestions("Best units to buy", "Add", "plus")
        self.removals = _Suggestions("Cheapest units to drop", "Drop", "minus")
        self._suggestions = holder(column(self.additions, self.removals, spacing=6))
        for suggestions in (self.additions, self.removals):
            suggestions.taken.connect(self._take)
        halves = row(column(self._hint, self.sheet), self._suggestions, spacing=14)
        halves.setStretch(0, 1)
        halves.setStretch(1, 1)
        self.setLayout(halves)

    def set_candidate(self, candidate: Candidate) -> None:
        self._candidate = candidate
        if self.isVisible():
            self._show_counts()

    def withdraw_suggestions(self) -> None:
        self._suggested_for = None
        self._suggestions.setEnabled(False)

    def present(self, insight: Insight) -> None:
        self._suggested_for = insight.candidate
        self.additions.show_steps(insight.tables["additions"], insight.explanation.additions)
        self.removals.show_steps(insight.tables["removals"], insight.explanation.removals)
        self._suggestions.setEnabled(True)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show_counts()

    def start_typing(self) -> None:
        self.sheet.setFocus()
        self.sheet.go_to(0, [column.title for column in self.sheet.cells.columns].index("Units"))

    def _show_counts(self) -> None:
        if self._candidate is not None:
            lines = lines_of(self._document.project, self._candidate.design)
            if lines != self.sheet.cells.rows or not lines:
                self.sheet.cells.show_rows(columns_for(lines), lines)
            self._hint.setText(_HINTS[self._candidate.origin])

    def _commit(self, lines: Rows, _origins: Origins, _step: str) -> None:
        if lines != self.sheet.cells.rows:
            self.changed.emit(design_of(lines, self.sheet.cells.rows))

    def _take(self, step: Step) -> None:
        if self._candidate and self._suggested_for and self._suggested_for.design is self._candidate.design:
            self.changed.emit(step.applied(self._candidate.design))
