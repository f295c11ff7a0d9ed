"""Changing a design by hand."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from app.document import Document
from app.results.cell_table import CellTable
from app.results.panel import Insight, Panel
from app.results.shortlist import Candidate
from app.results.switcher import Switcher
from app.results.what_if import columns_for, design_of, lines_of
from app.widgets import Sheet, SheetModel, button, column, holder, label, row
from rapcore.analysis import Step, TextTable
from rapcore.editing.lists import Origins, Rows

_FOUND_HINT = "Type other counts. The changed design appears in the list beside the original."
_OWN_HINTS = {
    "pinned": "Type other counts. The pinned design stays as it is, and the changed one appears beside it.",
    "draft": "Type or paste the counts. The project keeps one hand-made design; pin others to keep them too.",
}


class _Suggestions(QWidget):
    taken = Signal(object)

    def __init__(self, name: str, action: str, icon_name: str, why_none: str) -> None:
        super().__init__()
        self._steps: Sequence[Step] = ()
        self._why_none, self._help = why_none, label(role="muted", wrap=True)
        self.table, self._button = CellTable(name), button(action, self._take, icon_name)
        self.table.setSelectionMode(CellTable.SelectionMode.SingleSelection)
        self.table.activated.connect(self._take)
        footer = row(self._help, self._button, spacing=16)
        footer.setStretch(0, 1)
        self.setLayout(column(self.table, footer))

    def show_steps(self, table: TextTable, steps: Sequence[Step]) -> None:
        self._steps = steps
        self.table.show_table(table)
        self.table.select([0])
        self._help.setText(table.help if steps else self._why_none)
        self._button.setEnabled(bool(steps))

    def withdraw(self) -> None:
        self.show_steps(TextTable("", "", (), ()), ())
        self._help.clear()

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
        self.sheet, self._hint = Sheet("Units to try", SheetModel("count", self._commit)), label("", "muted", True)
        self._additions = _Suggestions(
            "Units to buy", "Add this unit", "plus", "No single unit that the rules allow would help."
        )
        self._removals = _Suggestions(
            "Units to drop", "Drop this unit", "minus", "The rules allow no unit to go that costs something."
        )
        self._views = Switcher(
            {
                "counts": ("Counts", holder(column(self.sheet, self._hint))),
                "additions": ("Best units to buy", self._additions),
                "removals": ("Cheapest units to drop", self._removals),
            }
        )
        for suggestions in (self._additions, self._removals):
            suggestions.taken.connect(self._take)
        self.setLayout(column(self._views))

    def set_candidate(self, candidate: Candidate) -> None:
        self._candidate = candidate
        self.outdate()

    def present(self, insight: Insight) -> None:
        self._suggested_for = insight.candidate
        self._additions.show_steps(insight.tables["additions"], insight.explanation.additions)
        self._removals.show_steps(insight.tables["removals"], insight.explanation.removals)

    def withdraw(self) -> None:
        super().withdraw()
        self._additions.withdraw()
        self._removals.withdraw()

    def refresh(self) -> None:
        super().refresh()
        self._show_counts()

    def start_typing(self) -> None:
        self._views.open("counts")
        self.sheet.setFocus()
        self.sheet.go_to(0, [column.title for column in self.sheet.cells.columns].index("Units"))

    def _show_counts(self) -> None:
        if self._candidate is not None:
            lines = lines_of(self._document.project, self._candidate.design)
            if lines != self.sheet.cells.rows or not lines:
                self.sheet.cells.show_rows(columns_for(lines), lines)
            self._hint.setText(_OWN_HINTS.get(self._candidate.origin, _FOUND_HINT))

    def _commit(self, lines: Rows, _origins: Origins, _step: str) -> None:
        if lines != self.sheet.cells.rows:
            self.changed.emit(design_of(lines, self.sheet.cells.rows))

    def _take(self, step: Step) -> None:
        if self._candidate and self._suggested_for and self._suggested_for.design is self._candidate.design:
            self.changed.emit(step.applied(self._candidate.design))
