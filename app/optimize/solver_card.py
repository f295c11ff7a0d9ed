"""Which solver, with its settings folded away."""

from typing import Any, cast

from pydantic import BaseModel
from PySide6.QtCore import Qt
from PySide6.QtGui import QStandardItemModel
from PySide6.QtWidgets import QFormLayout

from app.document import Document
from app.optimize.goal_card import INPUT_WIDTH
from app.tasks import Task
from app.terms import TERMS
from app.widgets import (
    COUNT,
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
from rapcore import Project
from rapcore.solvers import SOLVERS

Offer = dict[str, tuple[str | None, type[BaseModel] | None]]  # by solver: why it is refused, or its settings
_DEFAULT = "auto"


class SolverCard(LiveView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._offer: Offer = {}
        self._asking: Task | None = None
        self.forms: dict[str, SettingsForm] = {}
        self.solver = Choice("Solver", {name: name for name in SOLVERS})
        self.solver.committed.connect(self._show_solver)
        self.summary, self.refusal = label(role="muted", wrap=True), label(role="bad", wrap=True)
        self.time_limit = Field("Time limit", placeholder="none", explanation="Then it stops with its best so far.")
        self.seed = Field("Seed", COUNT.blank_is(1), "1", TERMS["Seed"])
        common = form_layout()
        common.addRow("Time limit (s)", self.time_limit)
        common.addRow("Seed", self.seed)
        _line_up(common)
        self._settings = column(common, spacing=7)
        self.fold = Fold("Settings", holder(self._settings))
        card = Card("Solver", self.summary, self.refusal, self.fold)
        self.solver.setFixedWidth(INPUT_WIDTH)
        card.header.addWidget(self.solver)
        self.setLayout(column(card))
        self._show_solver()
        document.was_reset.connect(self._start_afresh)

    def options(self) -> dict[str, Any]:
        """Arguments for `rapcore.solve`. Raises InputError for a setting that cannot be read."""
        name = self.solver.value()
        settings = self.forms[name].values() if name in self.forms else {}
        return {"solver": name, "seed": self.seed.value(), "time_limit": self.time_limit.value(), "settings": settings}

    def refresh(self) -> None:
        if self._asking is not None:
            self._asking.abandon()
        project, finished = self.document.project, self.document.solvable
        self._asking = Task(self, lambda _task: offer_for(project, finished), self._show_offer)

    def _start_afresh(self) -> None:
        self._offer = {}
        self.solver.set_value(_DEFAULT)
        self._show_solver()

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
        name = self.solver.value()
        refusal, settings = self._offer.get(name, (None, None))
        self.summary.setText(SOLVERS[name].summary)
        self.refusal.setText(refusal or "")
        self.refusal.setVisible(bool(refusal))
        if settings is not None and name not in self.forms:
            self.forms[name] = SettingsForm(settings)
            _line_up(cast(QFormLayout, self.forms[name].layout()))
            self._settings.addWidget(self.forms[name])
        for owner, form in self.forms.items():
            form.setVisible(owner == name)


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
