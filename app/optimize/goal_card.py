"""What the best design means."""

from functools import partial

from PySide6.QtWidgets import QGridLayout, QRadioButton, QWidget

from app.document import Document
from app.optimize.economics_form import EconomicsForm, with_economics
from app.terms import TERMS
from app.widgets import (
    Bindings,
    Card,
    Choice,
    ElidedLabel,
    Field,
    HelpMark,
    LiveView,
    amount,
    button,
    choice_for,
    clear,
    column,
    field_for,
    holder,
    label,
    no_mnemonic,
    row,
    tooltip,
)
from rapcore.decision import useful_front
from rapcore.editing.bands import target_band, with_band
from rapcore.model import Goal, GoalKind, Project, SafetySystem, TunableSystem
from rapcore.model.fields import described
from rapcore.model.goals import GOALS
from rapcore.model.places import Place
from rapcore.model.safety import BANDS
from rapcore.model.tree import has_intervals
from rapcore.text import goal_words, kind_words, resource_name, resource_title, shortened, success_word

INPUT_WIDTH = 160


class GoalCard(LiveView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.kinds = {kind: QRadioButton(aim.name) for kind, aim in GOALS.items()}
        for kind, radio in self.kinds.items():
            radio.clicked.connect(partial(self._choose, kind))
            if GOALS[kind].minimises == "total_cost":
                radio.setToolTip(tooltip(TERMS["Total cost"]))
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
        about = described(Goal, "resource").about
        self._resource = Choice(about.label, {})
        self._resource.setFixedWidth(INPUT_WIDTH)
        self._resource.committed.connect(lambda name: document.set(("goal", "resource"), name, "change what counts"))
        self._resource_row = holder(
            row(label(about.label), HelpMark("resource", about.help), None, self._resource, spacing=4)
        )
        goal = Card("Goal", *self.kinds.values(), self._meaning, self._resource_row, self._front, self.economics)
        self._band = Choice("Band", {0: "none"} | {band: f"SIL {band}" for band in BANDS})
        self._band.setFixedWidth(INPUT_WIDTH)
        self._band.committed.connect(lambda band: document.edit(with_band(document.project, band), "change band"))
        self._band_row = holder(row(label("Band"), HelpMark("band", TERMS["Band"]), None, self._band, spacing=4))
        limits = Card(
            "Target and limits",
            self._band_row,
            self._grid,
            explanation="They hold for every goal. Leave one empty for none.",
        )
        self.setLayout(column(goal, limits, spacing=10))

    def _front_form(self) -> QWidget:
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setColumnStretch(0, 1)
        captions = {"ceiling": self._ceiling_caption, "resolution": ElidedLabel("Skip gains smaller than")}
        for number, (name, caption) in enumerate(captions.items()):
            field = described(Goal, name)
            grid.addLayout(row(caption, HelpMark(name, field.about.help), None, spacing=4), number, 0)
            grid.addWidget(made := self._front_fields.add_field(field, INPUT_WIDTH), number, 1)
            caption.setBuddy(made)
        grid.addWidget(self._length, len(captions), 1)
        return holder(grid)

    def refresh(self) -> None:
        project, problems = self.document.project, self.document.problems
        goal, uncertain, words = project.goal, has_intervals(project.system), kind_words(project.system)
        self.kinds[goal.kind].setChecked(True)
        for kind, radio in self.kinds.items():
            if GOALS[kind].against == "other_case":
                radio.setEnabled(uncertain or kind == goal.kind)
                radio.setToolTip(tooltip(TERMS["Worst and best case" if radio.isEnabled() else "Interval"]))
        self._meaning.setText(goal_words(project, goal.aim.meaning))
        self._show_resource(project)
        self._front.setVisible(goal.against == "cost")
        self._ceiling_caption.setText(f"End at {words.success}")
        self._length.setText("Shorten the list" if goal == _whole(goal) else "List every design")
        self._front_fields.refresh(problems)
        self.economics.refresh()
        self._band_row.setVisible(isinstance(project.system, SafetySystem))
        self._band.set_value(target_band(project))
        if (captions := _captions(project, uncertain)) != self._captions:
            self._make_fields(captions)
        self.fields.refresh(problems)

    def _show_resource(self, project: Project) -> None:
        """Only where there is a choice."""
        goal = project.goal
        is_free = goal.minimises != "total_cost" and not isinstance(project.system, TunableSystem)
        names = list(dict.fromkeys([*(project.resources if is_free else ["cost"]), goal.resource]))
        self._resource.set_choices({name: resource_name(name) for name in names})
        self._resource.set_value(goal.resource)
        self._resource_row.setVisible(len(names) > 1)
        for kind, radio in self.kinds.items():
            other = GOALS[kind].name_for_another.format(resource=no_mnemonic(shortened(goal.resource)))
            radio.setText(other if other and goal.resource != "cost" else GOALS[kind].name)

    def reveal(self, place: Place) -> None:
        self.catch_up()
        if place[0] == "economics":
            self.economics.reveal(place)
        elif place == ("goal", "resource"):
            self._resource.setFocus()
        elif not (self.fields.reveal(place) or self._front_fields.reveal(place)):
            self.kinds[self.document.project.goal.kind].setFocus()

    def _choose(self, kind: GoalKind, _checked: bool = True) -> None:
        """What was filled in for the last goal goes with it, and what the user typed stays."""
        project = self.document.project
        if kind == project.goal.kind:
            return
        if project.goal == useful_front(project.replace(goal=_whole(project.goal))):
            project = project.replace(goal=_whole(project.goal))
        goal = useful_front(project) if GOALS[kind].against == "cost" else project.goal
        if GOALS[kind].minimises == "total_cost":
            goal = goal.replace(resource="cost")
        self.document.edit(
            with_economics(project.replace(goal=goal.replace(kind=kind)), project.economics), "change goal"
        )

    def _change_length(self) -> None:
        project = self.document.project
        whole = _whole(project.goal)
        self.document.set(("goal",), useful_front(project) if project.goal == whole else whole, "change the list")

    def _make_fields(self, captions: list[tuple[Place, str]]) -> None:
        self._captions = captions
        clear(self._grid)
        self.fields.inputs.clear()
        for number, (place, caption) in enumerate(captions):
            if place == ("basis",):
                made: Field | Choice = choice_for(described(Goal, "basis"))
                made.setAccessibleDescription(TERMS["Worst and best case"])
            elif place == ("target",):
                made = field_for(described(Goal, "target"))
            else:
                unit = self.document.project.measures.get(str(place[1]), "")
                made = Field(f"Limit on {place[1]}", amount(unit), "no limit")
            made.setFixedWidth(INPUT_WIDTH)
            self._grid.addWidget(name := ElidedLabel(caption), number, 0)
            name.setBuddy(made)
            self._grid.addWidget(self.fields.add(place, made), number, 1)


def _whole(goal: Goal) -> Goal:
    return goal.replace(ceiling=None, resolution=None)


def _captions(project: Project, uncertain: bool) -> list[tuple[Place, str]]:
    captions: list[tuple[Place, str]] = [(("target",), f"{success_word(project).capitalize()} at least")]
    for name in dict.fromkeys([*project.resources, *project.goal.limits]):
        captions.append((("limits", name), f"{resource_title(project, name)} at most"))
    return [*captions, (("basis",), "Judge designs by")] if uncertain else captions
