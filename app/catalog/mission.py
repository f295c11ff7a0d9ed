"""The components of a mission system, and how each subsystem uses its spare units."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QGridLayout

from app.catalog.columns import LIVES
from app.catalog.components import ComponentsEditor
from app.document import Document
from app.places import value_at
from app.terms import TERMS
from app.widgets import COUNT, Bindings, Card, Choice, Field, label
from rapcore.model import MissionSubsystem, MissionVersion, Problem

_STRATEGIES = {("active",): "Active", ("cold",): "Cold standby", ("active", "cold"): "Optimizer chooses"}
_STRATEGY_WORDS = {
    ("active",): TERMS["Active redundancy"],
    ("cold",): TERMS["Cold standby"],
    ("active", "cold"): "Active (all units run and age) or cold standby (spares wait without ageing, behind a "
    "switch), whichever is better.",
}
_SWITCHES = {"on_demand": "On demand", "continuous": "Always watching", "continuous_bound": "Always watching, bound"}
_SWITCH_WORDS = {
    "on_demand": "The switch can fail each time it is used. Its reliability is the chance of one good changeover.",
    "continuous": "The switch runs all the time, and must still work when a spare is needed. Its reliability is "
    "the chance that it survives the whole mission.",
    "continuous_bound": "As “Always watching”, but the switch must survive the whole mission. This cautious lower "
    "bound is the one in published figures.",
}


class MissionEditor(ComponentsEditor):
    def __init__(self, document: Document) -> None:
        super().__init__(document, MissionSubsystem)
        self._display = Bindings(document, ("system",))
        measure = self._display.add(("show_mtbf",), Choice("Life measure", {False: "Failure rate", True: "MTBF"}))
        self.footer.addWidget(label("Enter lives as", "muted"))
        self.footer.addWidget(measure)
        add = self.options.add
        required = add(("required",), Field("Required units", COUNT.blank_is(1), "", TERMS["Required units"]))
        self._strategies = add(("strategies",), Choice("Spare units", _STRATEGIES))
        self._switch = add(("switch", "kind"), Choice("Switch model", _SWITCHES))
        reliability = add(("switch", "reliability"), Field("Switch reliability", explanation=TERMS["Switch"]))
        for field in (required, reliability):
            field.setFixedWidth(84)
        self._strategy_words, self._switch_words = label(role="muted", wrap=True), label(role="muted", wrap=True)
        self._switch_parts = (
            label("Switch"),
            self._switch,
            label("Switch reliability"),
            reliability,
            self._switch_words,
        )
        grid = QGridLayout()
        grid.setHorizontalSpacing(10)
        lines = ((label("Spare units"), self._strategies, label("Required units"), required, self._strategy_words),)
        for number, parts in enumerate((*lines, self._switch_parts)):
            for position, part in enumerate(parts):
                grid.addWidget(part, number, (0, 1, 3, 4, 2)[position])
        grid.setColumnStretch(2, 1)
        self._redundancy = Card("Redundancy", grid, explanation=f"Required units: {TERMS['Required units']}")
        self.detail.addWidget(self.versions, 1)
        self.detail.addWidget(self._redundancy)

    def new_version(self, name: str, rows: Sequence[Any]) -> MissionVersion:
        return MissionVersion(name=name, life=LIVES[rows[-1].life.kind if rows else "exponential"]())

    def show_detail(self, problems: list[Problem]) -> None:
        part = value_at(self.document.project, self.place)
        self._display.refresh(())
        strategies = tuple(sorted(set(part.strategies)))
        self._strategies.set_value(strategies)
        self._redundancy.title.setText(f"Redundancy in {part.name}")
        self._strategy_words.setText(_STRATEGY_WORDS.get(strategies, ""))
        self._switch_words.setText(_SWITCH_WORDS[part.switch.kind])
        faulty = any(problem.place[:4] == (*self.place, "switch") for problem in problems)
        for widget in self._switch_parts:
            widget.setVisible("cold" in strategies or faulty)
