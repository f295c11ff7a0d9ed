"""The question that a study asks."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout

from app.document import Document
from app.optimize.solver_card import Offer, offer_for
from app.studies.suggestions import Subjects, goal_subjects, setting_subjects
from app.tasks import LatestTask
from app.terms import TERMS
from app.widgets import (
    COUNT,
    NAME,
    Card,
    Choice,
    Field,
    Fold,
    LiveView,
    SettingsForm,
    column,
    form_layout,
    holder,
    label,
    tooltip,
)
from rapcore import InputError
from rapcore.solving.solvers import PROVERS, SOLVERS
from rapcore.studies.planning import unthinned, usual_runs
from rapcore.text import describe_goal

_QUESTIONS = {"compare": "Compare solvers", "goal": "Sweep a limit or the target", "settings": "Sweep solver settings"}
_VALUES = "A list such as 0.1, 0.2, 0.5, a range such as 0.1:1:0.1 (first:last:step), or “all” for a choice."
_ABOUT = (
    "A study solves the goal of the Optimize page many times: with several solvers and seeds, to see how dependable "
    "they are, or at several values of a limit, the target or a setting, to see what each step changes."
)


class StudyForm(LiveView):
    offered = Signal()  # the solvers for the present project are known

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.ready = False
        self._offer: Offer = {}
        self._asking = LatestTask(self, self._show_offer)
        self._subjects: Subjects = {}
        self._settings: dict[str, Fold] = {}
        self._forms: dict[str, SettingsForm] = {}
        self.goal = label(role="muted", wrap=True)
        self.question, self.solver = Choice("Kind of study", _QUESTIONS), Choice("Solver", {})
        self.boxes = {name: QCheckBox(name) for name in SOLVERS}
        grid, self.unfit = QGridLayout(), label(role="muted", wrap=True)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(4)
        for number, box in enumerate(self.boxes.values()):
            grid.addWidget(box, *divmod(number, 2))
        self._why = Fold("Why some are greyed", self.unfit)
        self._box_holder = holder(column(grid, self._why, spacing=4))
        self.subjects = [Choice(name, {}) for name in ("Vary", "And vary")]
        self.values = [Field(name, NAME, "first:last:step", _VALUES) for name in ("Values", "Second values")]
        self.runs = Field("Runs each", COUNT, explanation="How many seeds each solver gets at each value.")
        self.seed = Field("First seed", COUNT.blank_is(1), "1", TERMS["Seed"])
        self.time_limit = Field("Time limit", placeholder="none", explanation="Seconds for each run.")
        self._rows, more = form_layout(), form_layout()
        self._rows.addRow(self.question)
        self._rows.addRow(self._box_holder)
        self._rows.addRow("Solver", self.solver)
        for subject, values in zip(self.subjects, self.values, strict=True):
            self._rows.addRow(subject.accessibleName(), subject)
            self._rows.addRow("Values", values)
            subject.committed.connect(lambda _, field=values, choice=subject: self._suggest(choice, field))
        self._rows.addRow("Runs each", self.runs)
        more.addRow("First seed", self.seed)
        more.addRow("Time limit (s)", self.time_limit)
        self._more = column(more, spacing=4)
        self.setLayout(
            column(Card("Study", self.goal, self._rows, Fold("Settings", holder(self._more)), explanation=_ABOUT))
        )
        self.question.committed.connect(self._ask_anew)
        self.solver.committed.connect(self._show_subjects)
        for box in self.boxes.values():
            box.setEnabled(False)
            box.clicked.connect(self._show_rows)
        self._show_rows()

    def arguments(self) -> dict[str, Any]:
        """For `plan_study`. Raises InputError."""
        names = self._chosen()
        if not names:
            raise InputError("Tick at least one solver.")
        swept = [] if self.question.value() == "compare" else list(zip(self.subjects, self.values, strict=True))
        if swept and self.subjects[0].value() == self.subjects[1].value():
            raise InputError("Choose two different things to vary, or only one.")
        return {
            "solvers": names,
            "sweeps": {subject.value(): values.value() for subject, values in swept if subject.value()},
            "settings": {f"{name}.{key}": value for name in names for key, value in self._forms[name].values().items()},
            "runs": self.runs.value(),
            "seed": self.seed.value(),
            "time_limit": self.time_limit.value(),
        }

    def refresh(self) -> None:
        project, finished = self.document.project, self.document.solvable
        self.ready = False
        self.goal.setText(f"Goal, as set under Optimize: {describe_goal(unthinned(project))}.")
        self._asking.request(lambda _task: offer_for(project, finished))

    def _show_offer(self, offer: Offer) -> None:
        before, self._offer = self._fitting(), offer
        for name, (refusal, model) in offer.items():
            self.boxes[name].setEnabled(model is not None)
            self.boxes[name].setToolTip(tooltip(refusal or SOLVERS[name].summary))
            self.boxes[name].setAccessibleDescription(refusal or "")
            if model is not None and name not in self._forms:
                self._forms[name] = SettingsForm(model)
                self._settings[name] = Fold(name, self._forms[name])
                self._more.addWidget(self._settings[name])
        self.unfit.setText("\n".join(dict.fromkeys(f"• {refusal}" for refusal, _ in offer.values() if refusal)))
        self._why.setVisible(bool(self.unfit.text()))
        if before != self._fitting():
            for name, box in self.boxes.items():
                box.setChecked(name in self._usual())
            self._ask_anew()
        else:
            self._show_subjects()
        self.ready = True
        self.offered.emit()

    def _fitting(self) -> list[str]:
        return [name for name, (refusal, _) in self._offer.items() if not refusal]

    def _usual(self) -> list[str]:
        return [name for name in self._fitting() if name not in PROVERS] or self._fitting()[:1]

    def _chosen(self) -> list[str]:
        if self.question.value() == "compare":
            return [name for name in self._fitting() if self.boxes[name].isChecked()]
        return [self.solver.value()] if self._fitting() else []

    def _ask_anew(self) -> None:
        self.solver.set_choices({name: name for name in self._fitting()})
        if self.question.value() == "settings" and self._usual():
            self.solver.set_value(self._usual()[0])
        self._show_subjects()

    def _show_subjects(self) -> None:
        model = self._offer.get(self.solver.value(), (None, None))[1]
        of_settings = self.question.value() == "settings" and model is not None
        subjects = setting_subjects(model) if model and of_settings else goal_subjects(self.document.project)
        if subjects != self._subjects:  # otherwise what the user has typed stays
            self._subjects, titles = subjects, {key: title for key, (title, _) in subjects.items()}
            self.subjects[0].set_choices(titles)
            self.subjects[1].set_choices({"": "nothing else"} | titles)
            self.subjects[1].set_value("mutation" if list(titles)[:2] == ["crossover", "mutation"] else "")
            for choice, field in zip(self.subjects, self.values, strict=True):
                self._suggest(choice, field)
        self._show_rows()

    def _suggest(self, choice: Choice, field: Field) -> None:
        field.set_value(self._subjects.get(choice.value(), ("", ""))[1])
        self._show_rows()

    def _show_rows(self) -> None:
        comparing, chosen = self.question.value() == "compare", self._chosen()
        self._rows.setRowVisible(self._box_holder, comparing)
        for part in (self.solver, *self.subjects, self.values[0]):
            self._rows.setRowVisible(part, not comparing)
        self._rows.setRowVisible(self.values[1], not comparing and bool(self.subjects[1].value()))
        self.runs.setPlaceholderText(str(usual_runs(chosen)))
        for name, fold in self._settings.items():
            fold.setVisible(name in chosen)
