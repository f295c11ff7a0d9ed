"""The components of a capacity system. The state table appears only where it is needed."""

from collections.abc import Sequence
from math import fsum

from app.catalog.capacity_columns import BY_REPAIR, STATE_COLUMNS, capacity_columns, needs_states
from app.catalog.components import ComponentsEditor
from app.catalog.list_card import ListCard
from app.catalog.wording import up_down_place
from app.document import Document
from app.terms import TERMS
from app.widgets import Column, SheetModel, Splitter, button, label, tooltip
from rapcore.editing.lists import Origins, Rows
from rapcore.model import CapacitySubsystem, CapacityVersion, InputError, Problem, State, bounds
from rapcore.model.fields import described
from rapcore.model.limits import MAX_STATES
from rapcore.model.places import Place, value_at
from rapcore.text import format_number


class CapacityEditor(ComponentsEditor):
    def __init__(self, document: Document) -> None:
        super().__init__(document, CapacitySubsystem, CapacityVersion)
        cells = SheetModel("state", self._commit_states, lambda _rows: State(), MAX_STATES)
        self.states = ListCard("States", cells, f"{TERMS['State']}\n\n{TERMS['Interval']}")
        self.states.setMinimumHeight(self.versions.minimumHeight() * 3 // 4)
        self.total = label(role="muted")
        self.states.header.insertWidget(3, self.total)
        self.detail.addWidget(Splitter("states", (self.versions, 340), (self.states, 225), vertical=True), 1)
        self.detail.addWidget(self.more.as_card())
        self.states_toggle = button("State table", self.refresh, "format-list-numbered", "quiet")
        self.states_toggle.setCheckable(True)
        self.states_toggle.setToolTip(tooltip("For a version that can also work at part of its capacity."))
        self.footer.addWidget(self.states_toggle)
        self.versions.sheet.selectionModel().currentRowChanged.connect(self._follow_version)

    def behaviour_columns(self) -> Sequence[Column]:
        return capacity_columns(self.more.shows(described(CapacityVersion, "mtbf")))

    def show_detail(self, problems: list[Problem]) -> None:
        versions = self.versions.cells.rows
        needed = any(map(needs_states, versions))
        number = min(max(self.versions.sheet.currentIndex().row(), 0), len(versions) - 1)
        single = bool(versions) and not versions[number].is_assembly
        self.states_toggle.setVisible(single and not needed)
        self.states.setVisible(single and (needed or self.states_toggle.isChecked()))
        if not self.states.isHidden():
            version = versions[number]
            self.states.title.setText(f"States of version {version.name}")
            place = (*self.versions.place, number, "states")
            self.states.show_list(place, STATE_COLUMNS, version.states, self.document.problems)
            self.total.setText(_total(version.states))
        self.versions.cells.lead_row = None if self.states.isHidden() else int(self.states.place[-2])
        self.versions.sheet.viewport().update()

    def reveal(self, place: Place) -> None:
        super().reveal(up_down_place(self.document.project, place) or place)
        inner = place[len(self.versions.place) :]
        if inner[1:2] == ("states",) and needs_states(self.versions.cells.rows[int(inner[0])]):
            self.states.reveal(place)

    def _follow_version(self) -> None:
        if self.subsystems.cells.rows and not self._refreshing:
            self.show_detail([])

    def _commit_states(self, rows: Rows, _origins: Origins, text: str) -> None:
        if rows and value_at(self.document.project, self.states.place[:-1]).by_repair:
            raise InputError(BY_REPAIR)
        self.states_toggle.setChecked(True)  # the table stays, even if the states happen to be plain for a moment
        self.document.set(self.states.place, rows, text)


def _total(states: Sequence[State]) -> str:
    ranges = [bounds(state.probability) for state in states if state.probability is not None]
    if not all(0 <= end <= 1 for ends in ranges for end in ends):
        return ""
    sums = dict.fromkeys(format_number(round(fsum(ends), 14)) for ends in zip(*ranges, strict=True))
    return f"Sum {' – '.join(sums)}  " if sums else ""
