"""What the best design means."""

from functools import partial
from typing import get_args

from PySide6.QtWidgets import QGridLayout, QRadioButton

from app.document import Document
from app.places import Place
from app.terms import TERMS
from app.widgets import Bindings, Card, Choice, ElidedLabel, Field, LiveView, clear, column, label, tooltip
from rapcore.model import CapacitySystem, FixedLife, GoalKind, MissionSystem, Project, System
from rapcore.text import GOAL_NAMES, resource_title, success_word

INPUT_WIDTH = 160
_MEANINGS: dict[GoalKind, str] = {
    "most_reliable": "One design: the highest {success} that the budget and the other limits allow.",
    "cheapest": "One design: the lowest cost at which the {success} reaches the target.",
    "cost_front": "The best design for every budget, so that you see what each step in {success} costs.",
    "interval_front": "The designs that best balance worst-case and best-case {success} within the limits.",
}
_BASES = {"worst": "the worst case", "best": "the best case"}


class GoalCard(LiveView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.kinds = {kind: QRadioButton(GOAL_NAMES[kind]) for kind in get_args(GoalKind)}
        for kind, radio in self.kinds.items():
            radio.clicked.connect(partial(self._choose, kind))
        self._meaning = label(role="muted", wrap=True)
        self.fields = Bindings(document, ("goal",))
        self._captions: list[tuple[Place, str]] = []
        self._grid = QGridLayout()
        self._grid.setColumnStretch(0, 1)
        goal = Card("Goal", *self.kinds.values(), self._meaning)
        limits = Card(
            "Target and limits", self._grid, explanation="They hold for every goal. Leave one empty for none."
        )
        self.setLayout(column(goal, limits, spacing=10))

    def refresh(self) -> None:
        project = self.document.project
        goal, uncertain = project.goal, _has_intervals(project.system)
        self.kinds[goal.kind].setChecked(True)
        usable = uncertain or goal.kind == "interval_front"
        self.kinds["interval_front"].setEnabled(usable)
        self.kinds["interval_front"].setToolTip(tooltip(TERMS["Worst and best case" if usable else "Interval"]))
        self._meaning.setText(_MEANINGS[goal.kind].format(success=success_word(project)))
        if (captions := _captions(project, uncertain)) != self._captions:
            self._make_fields(captions)
        self.fields.refresh(self.document.problems)

    def reveal(self, place: Place) -> None:
        self.catch_up()
        if not self.fields.reveal(place):
            self.kinds[self.document.project.goal.kind].setFocus()

    def _choose(self, kind: GoalKind, _checked: bool = True) -> None:
        self.document.set(("goal", "kind"), kind, "change goal")

    def _make_fields(self, captions: list[tuple[Place, str]]) -> None:
        self._captions = captions
        clear(self._grid)
        self.fields.inputs.clear()
        previous: QRadioButton | Field | Choice = self.kinds["interval_front"]
        for number, (place, caption) in enumerate(captions):
            if place == ("basis",):
                made: Field | Choice = Choice("Basis", _BASES)
                made.setAccessibleDescription(TERMS["Worst and best case"])
            elif place == ("target",):
                made = Field("Target", placeholder="such as 0.99 or 99%", explanation=TERMS["Target"])
            else:
                made = Field(f"Limit on {place[1]}", placeholder="no limit")
            made.setFixedWidth(INPUT_WIDTH)
            self._grid.addWidget(ElidedLabel(caption), number, 0)
            self._grid.addWidget(self.fields.add(place, made), number, 1)
            self.setTabOrder(previous, made)
            previous = made


def _captions(project: Project, uncertain: bool) -> list[tuple[Place, str]]:
    captions: list[tuple[Place, str]] = [(("target",), f"{success_word(project).capitalize()} at least")]
    for name in dict.fromkeys([*project.resources, *project.goal.limits]):
        captions.append((("limits", name), f"{resource_title(project, name)} at most"))
    return [*captions, (("basis",), "Judge designs by")] if uncertain else captions


def _has_intervals(system: System) -> bool:
    if isinstance(system, CapacitySystem):
        states = (state for part in system.subsystems for version in part.versions for state in version.states)
        return any(isinstance(state.probability, tuple) for state in states)
    if isinstance(system, MissionSystem):
        lives = (version.life for part in system.subsystems for version in part.versions)
        return any(isinstance(life, FixedLife) and isinstance(life.reliability, tuple) for life in lives)
    return False
