"""The subsystems on the left, and the versions of the chosen one on the right."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QCheckBox, QStackedWidget

from app.catalog.assembly_commands import AssemblyCommands
from app.catalog.columns import SUBSYSTEM_COLUMNS, version_columns
from app.catalog.editor import Editor, subsystems_card
from app.catalog.list_card import ListCard
from app.catalog.options import Options
from app.catalog.outline import Outline
from app.document import Document
from app.terms import TERMS
from app.widgets import Bindings, Card, Column, EmptyState, SheetModel, Splitter, button, column, holder, row, scrolled
from rapcore.editing.lists import SUBSYSTEMS, Origins, Rows, free_name, with_versions
from rapcore.model import Problem, Subsystem, System, Version
from rapcore.model.fields import described, plain_fields
from rapcore.model.limits import MAX_VERSIONS
from rapcore.model.places import Place, value_at, within
from rapcore.model.tree import site_at

_LEAST_LINES = 14  # in a low window the page scrolls, rather than squeeze the table away


def _level_near(system: System, chosen: Place) -> tuple[Place, int]:
    """(the list of subsystems to show, the row in it). An edit or an undo may have taken the chosen level away."""
    while len(chosen) > len(SUBSYSTEMS) + 1:
        if (site := site_at(system, chosen[:-2])) and site.place == chosen[:-2] and site.item.is_assembly:
            break
        chosen = chosen[:-4]
    return chosen[:-1], int(chosen[-1])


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
        self.versions.cells.holds_more = lambda version: version.is_assembly
        self.outline = Outline(self._change_level)
        self._assemblies = AssemblyCommands(document, self.subsystems, self.versions, version_type, self._go)
        self.subsystems.body.addWidget(self._assemblies.group_button)
        self.footer = row(None, *self._assemblies.buttons.values())
        if "mixing" in subsystem_type.model_fields:
            mixing = QCheckBox("Versions may be mixed")
            mixing.setAccessibleName("Mixing")
            mixing.setAccessibleDescription(described(subsystem_type, "mixing").about.help)
            self.footer.insertWidget(0, self.options.add(("mixing",), mixing))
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
        left = column(self.outline, self.subsystems, spacing=10)
        left.setStretch(1, 1)
        self.setLayout(column(Splitter("components", (holder(left), 330), (self._right, 920))))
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
        listed, number = _level_near(project.system, self.place)
        parts, same_list = value_at(project, listed), listed == self.subsystems.place
        if (
            same_list
            and len(parts) == len(self.subsystems.cells.rows) + 1 == self.subsystems.sheet.currentIndex().row() + 1
        ):
            number = len(parts) - 1  # just typed into the spare row
        self.subsystems.cells.lead_row = max(min(number, len(parts) - 1), 0)
        self.document.chosen = (*listed, self.subsystems.cells.lead_row)
        self._refreshing = True
        self.subsystems.show_list(listed, SUBSYSTEM_COLUMNS, parts, problems)
        if not same_list:
            self.subsystems.sheet.go_to(self.subsystems.cells.lead_row)
        self._refreshing = False
        assembly = site_at(project.system, listed)
        self.subsystems.title.setText(f"In {assembly.item.name}" if assembly else "Subsystems")
        self.outline.show_level(project.system, listed, problems)
        self._right.setCurrentIndex(bool(parts))
        if parts and (site := site_at(project.system, self.place)) is not None:
            part = site.item
            self.more.refresh(site, self.settings(part), problems)
            fields = list(filter(self.more.shows, plain_fields(self._version_type)))
            columns = version_columns(project, self.behaviour_columns(), fields)
            self.versions.title.setText(f"Versions of {part.name}")
            self.versions.show_list((*self.place, "versions"), columns, part.versions, problems)
            self.options.base = self.place
            self.options.refresh(problems)
            self.show_detail(problems)
        self._assemblies.refresh()

    def _go(self, subsystem: Place) -> None:
        self.document.chosen = subsystem
        if subsystem[:-1] == self.subsystems.place:
            self.subsystems.sheet.go_to(int(subsystem[-1]))
        self.refresh()

    def _change_level(self, listed: Place) -> None:
        """On the way up, the subsystem that holds the present level is chosen."""
        self._go(self.place[: len(listed) + 1] if within(self.place, listed) else (*listed, 0))

    def reveal(self, place: Place) -> None:
        site = site_at(self.document.project.system, place)
        if site and site.field == "versions":  # a change to an assembly's list is seen inside it
            inside = site.item.is_assembly and place[len(site.place) :][:1] == ("subsystems",)
            level = (*site.place, "subsystems") if inside else site.place[:-3]
        else:
            level = site.place[:-1] if site else SUBSYSTEMS
        if level != self.subsystems.place:
            self._go((*level, 0))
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
