"""Subsystems that work while enough of their units do, and whose spares may wait in standby."""

from collections.abc import Mapping
from typing import cast

from PySide6.QtWidgets import QGridLayout, QWidget

from app.catalog.components import ComponentsEditor
from app.catalog.options import FIELD_WIDTH
from app.document import Document
from app.widgets import Aside, Card, Choice, Field, label
from app.widgets.basics import name_captions
from rapcore.model import Problem, Strategy, Subsystem, Version
from rapcore.model.components import STANDBY
from rapcore.model.fields import described, fields_of
from rapcore.model.places import value_at
from rapcore.model.systems import VotingSubsystem
from rapcore.text import strategy_name

Strategies = tuple[Strategy, ...]
_CHOICES: dict[Strategies, str] = {
    ("active", "cold"): "Optimizer chooses",
    ("active", "cold", "mixed"): "Best of the three",
}
_WARM = "Spare units wait, and fail more slowly than running ones. All units are of one version."


class RedundancyEditor(ComponentsEditor):
    """`meanings` has the sets of strategies to offer, each with a sentence on it."""

    def __init__(
        self,
        document: Document,
        subsystem_type: type[Subsystem],
        version_type: type[Version],
        meanings: Mapping[Strategies, str],
    ) -> None:
        super().__init__(document, subsystem_type, version_type)
        self._meanings = meanings
        self._offered: dict[Strategies, str] = {}
        self._strategies = self.options.add(("strategies",), Choice("Spare units", {}))
        required = self.options.add_field(described(subsystem_type, "required"), FIELD_WIDTH)
        self._meaning = Aside()
        self._grid = QGridLayout()
        self._grid.setHorizontalSpacing(10)
        self._grid.setColumnStretch(2, 1)
        self.add_line(label("Spare units"), self._strategies, self._meaning, label("Required units"), required)
        self._card = Card(
            "Redundancy", self._grid, self.more, explanation=f"Required units: {required.accessibleDescription()}"
        )
        self.detail.addWidget(self.versions, 1)
        self.detail.addWidget(self._card)
        self._for_standby = [each for each in fields_of(subsystem_type) if each.about.fold == STANDBY]

    def add_line(self, *parts: QWidget) -> None:
        """A caption, a choice and its meaning; a caption and a field."""
        line = self._grid.rowCount()
        for position, part in enumerate(parts):
            self._grid.addWidget(part, line, position)
        name_captions(parts)

    def settings(self, part: VotingSubsystem) -> list[str]:
        voting = [f"{part.required} of n"] if part.required != 1 else []
        return voting + ([_listed(_strategies(part), part)] if set(part.strategies) - {"active"} else [])

    def show_detail(self, problems: list[Problem]) -> None:
        part = value_at(self.document.project, self.place)
        strategies = _strategies(part)
        choices = filter(None, (*self._meanings, strategies))  # a file may hold a set that is not offered
        offered = {choice: _CHOICES.get(choice) or _listed(choice, part).capitalize() for choice in choices}
        if offered != self._offered:
            self._offered = offered
            self._strategies.set_choices(offered)
        self._strategies.set_value(strategies)
        self._card.title.setText(f"Redundancy in {part.name}")
        warm = part.dormancy and strategies == ("cold",)
        self._meaning.setText(_WARM if warm else self._meanings.get(strategies, "Whichever is better."))
        for each in self._for_standby:
            field = cast(Field, self.more.fields.inputs[each.place])
            usable = "cold" in strategies or bool(field.text()) or field.hasFocus()
            field.setEnabled(usable)
            field.setPlaceholderText(each.about.blank if usable else "in standby")


def _strategies(part: VotingSubsystem) -> Strategies:
    return tuple(sorted(set(part.strategies)))


def _listed(strategies: Strategies, part: VotingSubsystem) -> str:
    *others, last = (strategy_name(strategy, part).lower() for strategy in strategies)
    return " or ".join(filter(None, (", ".join(name.removesuffix(" standby") for name in others), last)))
