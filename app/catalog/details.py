"""The project's name and notes, and its resources."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QPlainTextEdit

from app.catalog.editor import Editor
from app.catalog.list_card import ListCard
from app.document import Document
from app.terms import TERMS
from app.widgets import NAME, Bindings, Card, Column, Field, SheetModel, label, row
from rapcore.editing.lists import Origins, Rows, free_name, with_resources
from rapcore.model.base import Frozen, InputError
from rapcore.model.limits import MAX_RESOURCES
from rapcore.model.places import Place

RESOURCES = ("measures",)
_COLUMNS = (
    Column("Resource", ("name",), NAME, TERMS["Resource"]),
    Column("Unit of measure", ("measure",), NAME, "Such as kg or k€. It appears in headings and reports.", "none"),
)


def _refuse_renaming(_resource: object, _name: str) -> None:
    raise InputError("This kind of system always uses these resources.")


_FIXED_NAME = replace(_COLUMNS[0], put=_refuse_renaming)


class Resource(Frozen):
    name: str
    measure: str = ""


class Notes(QPlainTextEdit):
    committed = Signal(str)

    def __init__(self) -> None:
        super().__init__(tabChangesFocus=True, placeholderText="Sources, assumptions, who to ask.")
        self.setAccessibleName("Notes")
        self.setAcceptDrops(False)  # a dropped file is for the window

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if self.document().isModified():
            self.document().setModified(False)
            self.committed.emit(self.toPlainText())


class DetailsEditor(Editor):
    def __init__(self, document: Document, fixed_resources: bool) -> None:
        super().__init__(document)
        self._fields = Bindings(document)
        name = self._fields.add(("name",), Field("Project name", NAME, "Untitled"))
        self.notes = Notes()
        self.notes.committed.connect(lambda text: document.set(("notes",), text, "edit notes"))
        self._columns = (_FIXED_NAME, *_COLUMNS[1:]) if fixed_resources else _COLUMNS
        cells = SheetModel("resource", self._commit, None if fixed_resources else _new_resource, MAX_RESOURCES)
        self.resources = ListCard("Resources", cells, TERMS["Resource"])
        hint = (
            "Each can be given a limit under Optimize."
            if fixed_resources
            else ("Each gets a column in the tables of versions, and can be given a limit under Optimize.")
        )
        self.resources.body.addWidget(label(hint, "muted", wrap=True))
        both = row(
            Card("About this project", label("Name"), name, label("Notes"), self.notes), self.resources, spacing=10
        )
        both.setStretch(0, 3)
        both.setStretch(1, 2)
        self.setLayout(both)

    def refresh(self) -> None:
        project = self.document.project
        self._fields.refresh(())
        if not self.notes.document().isModified() and self.notes.toPlainText() != project.notes:
            self.notes.setPlainText(project.notes)
        rows = tuple(Resource(name=name, measure=project.measures.get(name, "")) for name in project.resources)
        self.resources.show_list(RESOURCES, self._columns, rows, ())

    def reveal(self, place: Place) -> None:
        if place[:1] == RESOURCES:
            names = [resource.name for resource in self.resources.cells.rows]
            self.resources.reveal((*RESOURCES, names.index(place[-1]) if place[-1] in names else len(names)))
        elif not self._fields.reveal(place):
            self.notes.setFocus()

    def _commit(self, rows: Rows, origins: Origins, text: str) -> None:
        project = with_resources(self.document.project, self.resources.cells.rows, rows, origins)
        self.document.edit(project, text)


def _new_resource(rows: Sequence[Resource]) -> Resource:
    return Resource(name=free_name("resource ", rows, len(rows) + 1))
