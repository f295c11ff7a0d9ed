"""The components of a mission system, and how each subsystem uses its spare units."""

from collections.abc import Sequence
from typing import Any

from app.catalog.life_columns import LIVES, life_columns
from app.catalog.options import FIELD_WIDTH
from app.catalog.redundancy import RedundancyEditor, Strategies
from app.document import Document
from app.terms import TERMS
from app.widgets import Aside, Bindings, Choice, Column, choice_for, label
from rapcore.model import MissionSubsystem, MissionVersion, Problem
from rapcore.model.fields import described
from rapcore.model.places import value_at, within

_MEANINGS: dict[Strategies, str] = {
    ("active",): TERMS["Active redundancy"],
    ("cold",): TERMS["Cold standby"],
    ("active", "cold"): "Active (all units run and age) or standby (spares wait behind a switch), whichever is better.",
    ("mixed",): TERMS["Mixed standby"],
    ("active", "cold", "mixed"): "Active, cold standby or mixed standby (some run, the rest wait), whichever is best.",
}
_SWITCH_WORDS = {
    "on_demand": "The switch can fail each time it is used. Its reliability is the chance of one good changeover.",
    "continuous": "The switch runs all the time, and must still work when a spare is needed. Its reliability is "
    "the chance that it survives the whole mission.",
    "continuous_bound": "As “Always watching”, but the switch must survive the whole mission. This cautious lower "
    "bound is the one in published figures.",
}


class MissionEditor(RedundancyEditor):
    def __init__(self, document: Document) -> None:
        super().__init__(document, MissionSubsystem, MissionVersion, _MEANINGS)
        self._display = Bindings(document, ("system",))
        measure = self._display.add(("show_mtbf",), Choice("Life measure", {False: "Failure rate", True: "MTBF"}))
        self.footer.addWidget(label("Enter lives as", "muted"))
        self.footer.addWidget(measure)
        switch = self.options.add(("switch", "kind"), choice_for(described(MissionSubsystem, "switch", "kind")))
        reliability = self.options.add_field(described(MissionSubsystem, "switch", "reliability"), FIELD_WIDTH)
        self._switch_words = Aside()
        self._switch_parts = (label("Switch"), switch, self._switch_words, label("Switch reliability"), reliability)
        self.add_line(*self._switch_parts)

    def new_version(self, name: str, rows: Sequence[Any]) -> MissionVersion:
        return MissionVersion(name=name, life=LIVES[rows[-1].life.kind if rows else "exponential"]())

    def behaviour_columns(self) -> Sequence[Column]:
        return life_columns(self._display.value(("show_mtbf",)))

    def show_detail(self, problems: list[Problem]) -> None:
        super().show_detail(problems)
        part = value_at(self.document.project, self.place)
        self._display.refresh(())
        self._switch_words.setText(_SWITCH_WORDS[part.switch.kind])
        faulty = any(within(problem.place, (*self.place, "switch")) for problem in problems)
        for widget in self._switch_parts:
            widget.setVisible(faulty or bool({"cold", "mixed"} & set(part.strategies)))
