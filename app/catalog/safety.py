"""The channels of a safety function, with their voting and their proof tests."""

from collections.abc import Sequence

from PySide6.QtWidgets import QGridLayout

from app.catalog.components import ComponentsEditor
from app.catalog.options import FIELD_WIDTH
from app.document import Document
from app.widgets import Bindings, Card, Column, HelpMark, column_for, label, row
from rapcore.model import Problem, SafetySubsystem, SafetySystem, SafetyVersion
from rapcore.model.fields import described, fields_of
from rapcore.model.places import Place, value_at

_COLUMNS = tuple(column_for(each) for each in fields_of(SafetyVersion) if each.about.behaviour)
_WIDE = 240


class SafetyEditor(ComponentsEditor):
    def __init__(self, document: Document) -> None:
        super().__init__(document, SafetySubsystem, SafetyVersion)
        self._overhaul, grid = Bindings(document, ("system",)), QGridLayout()
        grid.setHorizontalSpacing(10)
        grid.setColumnStretch(6, 1)
        for number, (bindings, field) in enumerate(
            [
                (self.options, described(SafetySubsystem, "test_intervals")),
                (self.options, described(SafetySubsystem, "required")),
                (self.options, described(SafetySubsystem, "common_cause", "same")),
                (self._overhaul, described(SafetySystem, "mission_time")),
                (self.options, described(SafetySubsystem, "fault_tolerance")),
            ]
        ):
            (down, across), about = divmod(number, 3), field.about
            made = bindings.add_field(field, FIELD_WIDTH if across else _WIDE)
            grid.addWidget(caption := label(about.title), down, 2 * across)
            caption.setBuddy(made)
            grid.addLayout(row(made, HelpMark(about.label.lower(), about.help), spacing=4), down, 2 * across + 1)
        self._card = Card("Voting and tests", grid, self.more)
        self.detail.addWidget(self.versions, 1)
        self.detail.addWidget(self._card)

    def behaviour_columns(self) -> Sequence[Column]:
        return _COLUMNS

    def show_detail(self, problems: list[Problem]) -> None:
        self._card.title.setText(f"Voting and tests of {value_at(self.document.project, self.place).name}")
        self._overhaul.refresh(problems)

    def reveal(self, place: Place) -> None:
        if not self._overhaul.reveal(place):
            super().reveal(place)
