"""The subsystems on the left, and the versions of the chosen one on the right."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QCheckBox, QStackedWidget

from app.catalog.columns import SUBSYSTEM_COLUMNS, version_columns
from app.catalog.editor import Editor, subsystems_card
from app.catalog.list_card import ListCard
from app.catalog.options import Options
from app.document import Document
from app.terms import TERMS
from app.widgets import Bindings, Card, Column, EmptyState, SheetModel, Splitter, button, column, row, scrolled
from rapcore.edits import Origins, Rows, free_name, with_versions
from rapcore.model import Problem, Subsystem, Version
from rapcore.model.fields import described, plain_fields
from rapcore.model.limits import MAX_VERSIONS
from rapcore.model.places import Place, value_at, within
from rapcore.model.tree import site_at

_LEAST_LINES = 14  # in a low window the page scrolls, rather than squeeze the table away


class ComponentsEditor(Editor):
    """A kind of system lays out `versions`, `more` and its own inputs in `detail`, and fills them in `show_detail`."""

    def __init__(self, document: Document, subsystem_type: type[Subsystem], version_type: type[Version]) -> None:
        super().__init__(document)
        self._version_type = version_type
        self._refreshing = False
        self.subsystems = subsystems_card(document, subsystem_type)
        self.versions = ListCard(
            "Versions", SheetModel("version", self._commit_versions, self._new_row, MAX_VERSIONS), TERMS["Version"]
        )
        self.options = Bindings(document)
        mixing = QCheckBox("Versions may be mixed")
        mixing.setAccessibleName("Mixing")
        mixing.setAccessibleDescription(described(subsystem_type, "mixing").about.help)
        self.footer = row(self.options.add(("mixing",), mixing), None)
        self.versions.body.addLayout(self.footer)
        self.versions.setMinimumHeight(self.fontMetrics().height() * _LEAST_LINES)
        self.more = Options(document, subsystem_type, version_type, self.refresh)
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
        return self.document.chosen

    def new_version(self, name: str, rows: Sequence[Any]) -> Any:
        return self._version_type(name=name)

    def behaviour_columns(self) -> Sequence[Column]:
        """The columns between a version's name and its cost."""
        raise NotImplementedError

    def settings(self, part: Any) -> list[str]:
        """What the line of folded options should repeat from the inputs in view."""
        return []

    def show_detail(self, problems: list[Problem]) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        project, problems = self.document.project, self.problems()
        listed, number = self.place[:-1], int(self.place[-1])
        parts = value_at(project, listed)
        if len(parts) == len(self.subsystems.cells.rows) + 1 == self.subsystems.sheet.currentIndex().row() + 1:
            number = len(parts) - 1  # just typed into the spare row
        self.subsystems.cells.lead_row = max(min(number, len(parts) - 1), 0)
        self.document.chosen = (*listed, self.subsystems.cells.lead_row)
        self._refreshing = True
        self.subsystems.show_list(listed, SUBSYSTEM_COLUMNS, parts, problems)
        self._refreshing = False
        self._right.setCurrentIndex(bool(parts))
        if (site := site_at(project.system, self.place)) is not None:
            part = site.item
            self.more.refresh(site, self.settings(part), problems)
            fields = list(filter(self.more.shows, plain_fields(self._version_type)))
            columns = version_columns(project, self.behaviour_columns(), fields)
            self.versions.title.setText(f"Versions of {part.name}")
            self.versions.show_list((*self.place, "versions"), columns, part.versions, problems)
            self.options.base = self.place
            self.options.refresh(problems)
            self.show_detail(problems)

    def reveal(self, place: Place) -> None:
        self.subsystems.reveal(place)
        if within(place, (*self.place, "versions")):
            self.versions.reveal(place)
        elif not self.options.reveal(place):
            self.more.reveal(place)

    def _choose(self, current: QModelIndex) -> None:
        if not self._refreshing and 0 <= current.row() < len(self.subsystems.cells.rows):
            self.document.chosen = (*self.place[:-1], current.row())
            self.refresh()

    def _new_row(self, rows: Sequence[Any]) -> Any:
        return self.new_version(free_name("", rows, len(rows) + 1), rows)

    def _commit_versions(self, rows: Rows, origins: Origins, text: str) -> None:
        self.document.edit(with_versions(self.document.project, self.place, rows, origins), text)
