"""What the best design means."""

from functools import partial

from PySide6.QtWidgets import QGridLayout, QRadioButton, QWidget

from app.catalog.kinds import has_intervals
from app.document import Document
from app.optimize.economics_form import EconomicsForm, with_economics
from app.terms import TERMS
from app.widgets import (
    CHANCE,
    PERCENT,
    Bindings,
    Card,
    Choice,
    ElidedLabel,
    Field,
    HelpMark,
    LiveView,
    amount,
    button,
    clear,
    column,
    holder,
    label,
    row,
    tooltip,
)
from rapcore.decision import useful_front
from rapcore.model import Goal, GoalKind, Project
from rapcore.model.places import Place
from rapcore.text import GOAL_NAMES, kind_words, resource_title, success_word

INPUT_WIDTH = 160
_MEANINGS: dict[GoalKind, str] = {
    "most_reliable": "One design: the highest {success} that the budget and the other limits allow.",
    "cheapest": "One design: the lowest cost at which the {success} reaches the target.",
    "lowest_total_cost": "One design: the lowest sum of purchase, running cost and the price of {losses}. It needs no "
    "target or limit.",
    "cost_front": "The best design for every budget, so that you see what each step in {success} costs.",
    "interval_front": "The designs that best balance worst-case and best-case {success} within the limits.",
}
_BASES = {"worst": "the worst case", "best": "the best case"}


class GoalCard(LiveView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.kinds = {kind: QRadioButton(GOAL_NAMES[kind]) for kind in _MEANINGS}
        for kind, radio in self.kinds.items():
            radio.clicked.connect(partial(self._choose, kind))
        self.kinds["lowest_total_cost"].setToolTip(tooltip(TERMS["Total cost"]))
        self._meaning = label(role="muted", wrap=True)
        self._front_fields = Bindings(document, ("goal",))
        self._ceiling_caption = ElidedLabel()
        self._length = button("", self._change_length)
        self._front = self._front_form()
        self.economics = EconomicsForm(document, INPUT_WIDTH)
        self.fields = Bindings(document, ("goal",))
        self._captions: list[tuple[Place, str]] = []
        self._grid = QGridLayout()
        self._grid.setColumnStretch(0, 1)
        goal = Card("Goal", *self.kinds.values(), self._meaning, self._front, self.economics)
        limits = Card(
            "Target and limits", self._grid, explanation="They hold for every goal. Leave one empty for none."
        )
        self.setLayout(column(goal, limits, spacing=10))

    def _front_form(self) -> QWidget:
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setColumnStretch(0, 1)
        lines = (
            ("Ceiling", self._ceiling_caption, CHANCE, "no end"),
            ("Resolution", ElidedLabel("Skip gains smaller than"), PERCENT, "list all"),
        )
        for number, (name, caption, entry, placeholder) in enumerate(lines):
            field = self._front_fields.add((name.lower(),), Field(name, entry, placeholder, TERMS[name]))
            field.setFixedWidth(INPUT_WIDTH)
            grid.addLayout(row(caption, HelpMark(name.lower(), TERMS[name]), None, spacing=4), number, 0)
            grid.addWidget(field, number, 1)
        grid.addWidget(self._length, len(lines), 1)
        return holder(grid)

    def refresh(self) -> None:
        project, problems = self.document.project, self.document.problems
        goal, uncertain, words = project.goal, has_intervals(project), kind_words(project.system)
        self.kinds[goal.kind].setChecked(True)
        usable = uncertain or goal.kind == "interval_front"
        self.kinds["interval_front"].setEnabled(usable)
        self.kinds["interval_front"].setToolTip(tooltip(TERMS["Worst and best case" if usable else "Interval"]))
        self._meaning.setText(_MEANINGS[goal.kind].format(success=words.success, losses=words.losses))
        self._front.setVisible(goal.kind == "cost_front")
        self._ceiling_caption.setText(f"End at {words.success}")
        self._length.setText("Shorten the list" if goal == _whole(goal) else "List every design")
        self._front_fields.refresh(problems)
        self.economics.refresh()
        if (captions := _captions(project, uncertain)) != self._captions:
            self._make_fields(captions)
        self.fields.refresh(problems)

    def reveal(self, place: Place) -> None:
        self.catch_up()
        if place[0] == "economics":
            self.economics.reveal(place)
        elif not (self.fields.reveal(place) or self._front_fields.reveal(place)):
            self.kinds[self.document.project.goal.kind].setFocus()

    def _choose(self, kind: GoalKind, _checked: bool = True) -> None:
        """What was filled in for the last goal goes with it, and what the user typed stays."""
        project = self.document.project
        if kind == project.goal.kind:
            return
        if project.goal == useful_front(project.replace(goal=_whole(project.goal))):
            project = project.replace(goal=_whole(project.goal))
        goal = useful_front(project) if kind == "cost_front" else project.goal.replace(kind=kind)
        self.document.edit(with_economics(project.replace(goal=goal), project.economics), "change goal")

    def _change_length(self) -> None:
        project = self.document.project
        whole = _whole(project.goal)
        self.document.set(("goal",), useful_front(project) if project.goal == whole else whole, "change the list")

    def _make_fields(self, captions: list[tuple[Place, str]]) -> None:
        self._captions = captions
        clear(self._grid)
        self.fields.inputs.clear()
        previous: QWidget = self.economics.last
        for number, (place, caption) in enumerate(captions):
            if place == ("basis",):
                made: Field | Choice = Choice("Basis", _BASES)
                made.setAccessibleDescription(TERMS["Worst and best case"])
            elif place == ("target",):
                made = Field("Target", CHANCE, "such as 0.99 or 99%", TERMS["Target"])
            else:
                unit = self.document.project.measures.get(str(place[1]), "")
                made = Field(f"Limit on {place[1]}", amount(unit), "no limit")
            made.setFixedWidth(INPUT_WIDTH)
            self._grid.addWidget(ElidedLabel(caption), number, 0)
            self._grid.addWidget(self.fields.add(place, made), number, 1)
            self.setTabOrder(previous, made)
            previous = made


def _whole(goal: Goal) -> Goal:
    return goal.replace(ceiling=None, resolution=None)


def _captions(project: Project, uncertain: bool) -> list[tuple[Place, str]]:
    captions: list[tuple[Place, str]] = [(("target",), f"{success_word(project).capitalize()} at least")]
    for name in dict.fromkeys([*project.resources, *project.goal.limits]):
        captions.append((("limits", name), f"{resource_title(project, name)} at most"))
    return [*captions, (("basis",), "Judge designs by")] if uncertain else captions
