"""What the tabs of the catalog share."""

from collections.abc import Callable
from typing import Any

from app.catalog.edits import free_name, with_subsystems
from app.catalog.list_card import ListCard
from app.catalog.wording import as_shown
from app.document import Document
from app.places import Place, value_at, with_value
from app.terms import TERMS
from app.widgets import LiveView, SheetModel
from app.widgets.sheet_model import Origins, Rows
from rapcore.model import Problem
from rapcore.model.limits import MAX_SUBSYSTEMS

SUBSYSTEMS = ("system", "subsystems")


class Editor(LiveView):
    def reveal(self, place: Place) -> None:
        """Puts the cursor where the value at `place` is typed."""
        raise NotImplementedError

    def problems(self) -> list[Problem]:
        return list(as_shown(self.document.project, self.document.problems))


def changed_place(place: Place, before: Rows, rows: Rows) -> Place:
    """The first row that differs, to which undo returns."""
    pairs = enumerate(zip(before, rows, strict=False))
    return (*place, next((number for number, (old, new) in pairs if old is not new), min(len(before), len(rows))))


def subsystems_card(document: Document, subsystem_type: Callable[..., Any]) -> ListCard:
    def commit(rows: Rows, origins: Origins, text: str) -> None:
        place = changed_place(SUBSYSTEMS, document.project.system.subsystems, rows)
        document.edit(with_subsystems(document.project, rows, origins), text, place)

    def new_row(rows: Any) -> Any:
        return subsystem_type(name=free_name("S", rows, len(rows) + 1))

    return ListCard("Subsystems", SheetModel("subsystem", commit, new_row, MAX_SUBSYSTEMS), TERMS["Subsystem"])


def set_rows(document: Document, place: Place, rows: Rows, text: str) -> None:
    """For a list to which nothing else refers."""
    changed = with_value(document.project, place, rows)
    document.edit(changed, text, changed_place(place, value_at(document.project, place), rows))
