"""The subsystems on the left, and the versions of the chosen one on the right."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QCheckBox, QStackedWidget

from app.catalog.columns import SUBSYSTEM_COLUMNS, version_columns
from app.catalog.common_cause import ask_common_cause, cause_fields, describe_cause
from app.catalog.editor import Editor, subsystems_card
from app.catalog.edits import SUBSYSTEMS, free_name, with_versions
from app.catalog.list_card import ListCard
from app.catalog.options import Options
from app.document import Document
from app.terms import TERMS
from app.widgets import Bindings, Card, Column, EmptyState, SheetModel, Splitter, button, column, row, scrolled, tooltip
from app.widgets.sheet_model import Origins, Rows
from rapcore.model import Problem
from rapcore.model.limits import MAX_VERSIONS
from rapcore.model.places import Place, value_at

_LEAST_LINES = 14  # in a low window the page scrolls, rather than squeeze the table away


class ComponentsEditor(Editor):
    """A kind of system lays out `versions`, `more` and its own inputs in `detail`, and fills them in `show_detail`."""

    offer = ""  # what `more` holds, for its heading while nothing is set

    def __init__(self, document: Document, subsystem_type: Callable[..., Any]) -> None:
        super().__init__(document)
        self._chosen = 0
        self._refreshing = False
        self.subsystems = subsystems_card(document, subsystem_type)
        self.versions = ListCard(
            "Versions", SheetModel("version", self._commit_versions, self._new_row, MAX_VERSIONS), TERMS["Version"]
        )
        self.options = Bindings(document)
        mixing = QCheckBox("Versions may be mixed")
        mixing.setAccessibleName("Mixing")
        mixing.setAccessibleDescription(TERMS["Mixing"])
        self.footer = row(self.options.add(("mixing",), mixing), None)
        self.versions.body.addLayout(self.footer)
        self.versions.setMinimumHeight(self.fontMetrics().height() * _LEAST_LINES)
        self.more = Options(document, self.refresh)
        for_all = button("For all…", self._spread_common_cause)
        for_all.setToolTip(tooltip("Enters one common cause in all subsystems."))
        self.more.add_line({("common_cause", name): field for name, field in cause_fields().items()}, for_all)
        self.more_costs = self.more.column_switch(
            "Fixed and yearly cost",
            f"{TERMS['Fixed cost']}\n\n{TERMS['Yearly cost']}",
            lambda version: version.fixed_cost or version.yearly_cost,
        )
        start = EmptyState(
            "table-plus",
            "Start with a subsystem",
            "A subsystem is a stage of your system, such as the pumps. Type its name in the table on the left, "
            "then list here the versions that you could buy for it. Cells can be pasted from a spreadsheet.",
            button("Add subsystem", self.subsystems.add.trigger, "plus"),
        )
        self._right = QStackedWidget()
        self._right.addWidget(Card("", start))
        self.detail = column(spacing=10)
        self._right.addWidget(scrolled(self.detail, sideways=False))
        self.setLayout(column(Splitter("components", (self.subsystems, 330), (self._right, 920))))
        self.subsystems.sheet.selectionModel().currentRowChanged.connect(self._choose)

    @property
    def place(self) -> Place:
        """Of the chosen subsystem."""
        return (*SUBSYSTEMS, self._chosen)

    def new_version(self, name: str, rows: Sequence[Any]) -> Any:
        raise NotImplementedError

    def behaviour_columns(self) -> Sequence[Column]:
        """The columns between a version's name and its cost."""
        raise NotImplementedError

    def settings(self, part: Any) -> list[str]:
        """What is set in the subsystem, beyond what all kinds have, in a few words each."""
        raise NotImplementedError

    def show_detail(self, problems: list[Problem]) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        project, problems = self.document.project, self.problems()
        parts = project.system.subsystems
        if len(parts) == len(self.subsystems.cells.rows) + 1 == self.subsystems.sheet.currentIndex().row() + 1:
            self._chosen = len(parts) - 1  # just typed into the spare row
        self._chosen = max(min(self._chosen, len(parts) - 1), 0)
        self._refreshing = True
        self.subsystems.cells.lead_row = self._chosen
        self.subsystems.show_list(SUBSYSTEMS, SUBSYSTEM_COLUMNS, parts, problems)
        self._refreshing = False
        self._right.setCurrentIndex(bool(parts))
        if parts:
            part = value_at(project, self.place)
            self.more.refresh(self.place, [*self.settings(part), *_shared_settings(part)], self.offer, problems)
            columns = version_columns(project, self.behaviour_columns(), self.more_costs.isChecked())
            self.versions.title.setText(f"Versions of {part.name}")
            self.versions.show_list((*self.place, "versions"), columns, part.versions, problems)
            self.options.base = self.place
            self.options.refresh(problems)
            self.show_detail(problems)

    def reveal(self, place: Place) -> None:
        self.subsystems.reveal(place)
        if place[3:4] == ("versions",):
            self.versions.reveal(place)
        elif not self.options.reveal(place):
            self.more.reveal(place)

    def _spread_common_cause(self) -> None:
        ask_common_cause(self, self.document, start=value_at(self.document.project, (*self.place, "common_cause")))

    def _choose(self, current: QModelIndex) -> None:
        if not self._refreshing and 0 <= current.row() < len(self.subsystems.cells.rows):
            self._chosen = current.row()
            self.refresh()

    def _new_row(self, rows: Sequence[Any]) -> Any:
        return self.new_version(free_name("", rows, len(rows) + 1), rows)

    def _commit_versions(self, rows: Rows, origins: Origins, text: str) -> None:
        self.document.edit(with_versions(self.document.project, self._chosen, rows, origins), text)


def _shared_settings(part: Any) -> list[str]:
    costs = [sort for sort in ("fixed", "yearly") if any(getattr(v, f"{sort}_cost") for v in part.versions)]
    return describe_cause(part.common_cause) + ([f"{' and '.join(costs)} costs"] if costs else [])
