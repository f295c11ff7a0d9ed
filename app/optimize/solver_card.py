"""Which solver, with its settings folded away. The choice is part of the project."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, cast

from pydantic import BaseModel
from PySide6.QtCore import Qt
from PySide6.QtGui import QStandardItemModel
from PySide6.QtWidgets import QFormLayout

from app.document import Document
from app.optimize.goal_card import INPUT_WIDTH
from app.tasks import LatestTask
from app.terms import TERMS
from app.widgets import (
    COUNT,
    Bindings,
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
from rapcore import InputError, Project
from rapcore.model.places import Place
from rapcore.solving import checked_settings
from rapcore.solving.solvers import SOLVERS, solver_named

Offer = dict[str, tuple[str | None, type[BaseModel] | None]]  # by solver: why it is refused, or its settings


class SolverCard(LiveView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._offer: Offer = {}
        self._asking = LatestTask(self, self._show_offer)
        self.forms: dict[str, SettingsForm] = {}
        self._set_aside: dict[str, dict[str, Any]] = {}  # the settings of solvers that were chosen earlier
        self.solver = Choice("Solver", {name: name for name in SOLVERS})
        self.solver.committed.connect(self._choose)
        self.summary, self.refusal = label(role="muted", wrap=True), label(role="bad", wrap=True)
        self.time_limit = Field("Time limit", placeholder="none", explanation="Then it stops with its best so far.")
        self.seed = Field("Seed", COUNT.blank_is(1), "1", TERMS["Seed"])
        self._fields = Bindings(document, ("solver",))
        common = form_layout()
        common.addRow("Time limit (s)", self._fields.add(("time_limit",), self.time_limit))
        common.addRow("Seed", self._fields.add(("seed",), self.seed))
        _line_up(common)
        self._settings = column(common, spacing=7)
        self.fold = Fold("Settings", holder(self._settings))
        card = Card("Solver", self.summary, self.refusal, self.fold)
        self.solver.setFixedWidth(INPUT_WIDTH)
        card.header.addWidget(self.solver)
        self.setLayout(column(card))
        document.was_reset.connect(self._start_afresh)

    def refresh(self) -> None:
        project, finished = self.document.project, self.document.solvable
        self._asking.request(lambda _task: offer_for(project, finished))
        self._fields.refresh(self.document.problems)
        self._show_solver()

    def reveal(self, place: Place) -> None:
        self.catch_up()
        if place[1:] != ("name",):
            self.fold.set_open(True)
        if not self._fields.reveal(place):
            self.solver.setFocus()

    def _start_afresh(self) -> None:
        self._offer, self._set_aside = {}, {}

    def _choose(self, name: str) -> None:
        choice = self.document.project.solver
        self._set_aside[choice.name] = choice.settings
        self.document.set(
            ("solver",), choice.replace(name=name, settings=self._set_aside.get(name, {})), "change solver"
        )

    def _keep_settings(self) -> None:
        with suppress(InputError):  # another field holds unreadable text, which is marked there and stops Solve
            settings = self.forms[self.document.project.solver.name].values()
            self.document.set(("solver", "settings"), settings, "edit solver setting")

    def _show_offer(self, offer: Offer) -> None:
        self._offer = offer
        items = cast(QStandardItemModel, self.solver.model())
        for number, (name, (refusal, _)) in enumerate(offer.items()):
            item = items.item(number)
            item.setText(f"{name} (not for this)" if refusal else name)
            item.setData(tooltip(refusal or SOLVERS[name].summary), Qt.ItemDataRole.ToolTipRole)
        self.solver.view().setMinimumWidth(self.solver.view().sizeHintForColumn(0) + 24)
        self._show_solver()

    def _show_solver(self) -> None:
        choice = self.document.project.solver
        name = choice.name
        refusal, settings = self._offer.get(name, (None, None))
        self.solver.set_value(name)
        self.summary.setText(SOLVERS[name].summary if name in SOLVERS else "")
        if settings is not None and name not in self.forms:
            self.forms[name] = SettingsForm(settings)
            self.forms[name].changed.connect(self._keep_settings)
            _line_up(cast(QFormLayout, self.forms[name].layout()))
            self._settings.addWidget(self.forms[name])
        if settings is not None:
            _fill(self.forms[name], settings, choice.settings)
        try:
            solver = solver_named(name)
            if settings is not None:
                checked_settings(solver, choice.settings)
        except InputError as error:
            refusal = str(error)
        self.refusal.setText(refusal or "")
        self.refusal.setVisible(bool(refusal))
        for owner, form in self.forms.items():
            form.setVisible(owner == name)


def _fill(form: SettingsForm, model: type[BaseModel], values: Mapping[str, Any]) -> None:
    for name, field in form.inputs.items():
        with suppress(TypeError, ValueError):  # a file may hold anything here; the card says what is wrong with it
            field.follow(values.get(name, model.model_fields[name].get_default(call_default_factory=True)))


def _line_up(form: QFormLayout) -> None:
    for number in range(form.rowCount()):
        if (item := form.itemAt(number, QFormLayout.ItemRole.FieldRole)) and (field := item.widget()):
            field.setFixedWidth(INPUT_WIDTH)
            item.setAlignment(Qt.AlignmentFlag.AlignRight)


def offer_for(project: Project, finished: bool) -> Offer:
    """Loads the solvers, and with them numba, so it runs in the background."""
    offer: Offer = {}
    for name, solver in SOLVERS.items():
        fits = project.system.kind in solver.kinds and project.goal.kind in solver.goals
        refusal = solver.refusal(project) if finished or not fits else None
        offer[name] = (refusal, None if refusal else solver.settings)
    return offer
