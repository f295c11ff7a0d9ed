"""What the tabs of the catalog share."""

from collections.abc import Callable
from typing import Any

from app.catalog.list_card import ListCard
from app.catalog.wording import as_shown
from app.document import Document
from app.terms import TERMS
from app.widgets import LiveView, SheetModel
from rapcore.editing.lists import SUBSYSTEMS, Origins, Rows, free_name, with_subsystems
from rapcore.model import Problem
from rapcore.model.limits import MAX_SUBSYSTEMS
from rapcore.model.places import Place


class Editor(LiveView):
    def reveal(self, place: Place) -> None:
        """Puts the cursor where the value at `place` is typed."""
        raise NotImplementedError

    def problems(self) -> list[Problem]:
        return list(as_shown(self.document.project, self.document.problems))


def subsystems_card(document: Document, subsystem_type: Callable[..., Any]) -> ListCard:
    def commit(rows: Rows, origins: Origins, text: str) -> None:
        document.edit(with_subsystems(document.project, rows, origins, card.place), text)

    def new_row(rows: Any) -> Any:
        return subsystem_type(name=free_name("S", rows, len(rows) + 1))

    card = ListCard("Subsystems", SheetModel("subsystem", commit, new_row, MAX_SUBSYSTEMS), TERMS["Subsystem"])
    card.place, card.cells.holds_more = SUBSYSTEMS, lambda part: bool(getattr(part, "versions", ()))
    return card
