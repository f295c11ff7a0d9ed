"""The Studies page: the question on the left, and its progress and findings on the right."""

import time
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStackedWidget, QWidget

from app.document import Document
from app.errors import report_error
from app.studies.findings_panel import FindingsPanel
from app.studies.form import StudyForm
from app.studies.generator_card import GeneratorCard
from app.tasks import Task
from app.widgets import Badge, Banner, Card, EmptyState, button, column, finish_typing, holder, label, row, scrolled
from rapcore import InputError, Project
from rapcore.model.aspects import differences
from rapcore.studies import Findings, plan_study, run_study, study_sheets
from rapcore.studies.tables import describe_findings

_REPORT_EVERY = 0.1  # seconds
_FIRST_RUN = "A solver that has never run is compiled first, which can take half a minute."


class StudiesView(QWidget):
    """A study runs on a snapshot of the project, so that editing can go on."""

    project_generated = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._task: Task | None = None
        self.findings: Findings | None = None
        self.form, self.panel = StudyForm(document), FindingsPanel(document)
        self._run, self._stop = (
            button("Run study", self.start, "flask-outline"),
            button("Stop study", self.stop, "stop"),
        )
        self.refusal, self.outdated = Banner(), Banner()
        self.badge, self.status, self._bar = Badge(), label(wrap=True), QProgressBar()
        self._bar.setAccessibleName("Progress of the study")
        self._export = button("Export…", self._export_findings, "tray-arrow-down", "quiet")
        line = row(self.badge, self.status, self._export)
        line.setStretch(1, 1)
        self._state = Card("", line, self._bar)
        self._state.layout().setContentsMargins(12, 6, 8, 6)  # type: ignore[union-attr]
        advice = "See how dependable each solver is, or what one more unit of a limit would buy."
        self._pages = QStackedWidget()
        self._pages.addWidget(Card("", EmptyState("flask-outline", "Solve it many times over", advice)))
        self._pages.addWidget(self.panel)
        self._pages.addWidget(Card("", EmptyState("timer-sand", "Waiting for the first run", _FIRST_RUN)))
        cards = scrolled(column(self.form, GeneratorCard(self.project_generated.emit), None, spacing=10))
        cards.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        left = holder(column(cards, self.refusal, self._run, self._stop))
        left.setFixedWidth(self.fontMetrics().height() * 21)
        right = column(self.outdated, self._state, self._pages, spacing=10)
        right.setStretch(2, 1)
        self.setLayout(row(left, right, spacing=10, margin=12))
        document.was_reset.connect(self._forget)
        document.changed.connect(self._show_state)
        self.form.offered.connect(self._show_state)
        self._show(None)
        self._show_state()

    @property
    def running(self) -> bool:
        return self._task is not None

    def start(self) -> None:
        finish_typing()
        try:
            project, arguments = self._document.project, self.form.arguments()
        except InputError as error:
            self.refusal.show_message(str(error), "bad")
            return
        self.refusal.show_message("")
        self._task = Task(self, lambda task: _carry_out(task, project, arguments), self._end, self._note, self._fail)
        self._show_state()
        self._pages.setCurrentIndex(2)
        self.status.setText("Starting")
        self._bar.setMaximum(0)
        self._stop.setFocus()

    def stop(self) -> None:
        if self._task is not None:
            self._task.cancel()
            self.badge.show_state("Stopping", "accent")

    def _note(self, report: Findings | tuple[int, int]) -> None:
        if isinstance(report, Findings):
            self._show(report)
            self.status.setText(_described(report))
        else:
            self._bar.setMaximum(report[1])
            self._bar.setValue(report[0])

    def _end(self, findings: Findings | None) -> None:
        """A study that was stopped before its first run finished leaves the earlier findings standing."""
        self._task = None
        if findings is not None and findings.runs:
            self.findings = findings
        self._show(self.findings)
        self._show_state()

    def _show(self, findings: Findings | None) -> None:
        self._pages.setCurrentIndex(findings is not None)
        policy = QSizePolicy.Policy.Ignored if findings is None else QSizePolicy.Policy.Preferred
        self.panel.setSizePolicy(policy, policy)  # unseen, it would still ask for its room
        if findings is not None:
            self.panel.show_findings(findings)

    def _fail(self, error: Exception) -> None:
        self._end(None)
        if isinstance(error, InputError):
            self.refusal.show_message("\n".join(str(error).splitlines()[:3]), "bad")
        else:
            report_error(error)

    def _forget(self) -> None:
        if self._task is not None:
            self._task.abandon()
        self._task = self.findings = None
        self._show(None)
        self.refusal.show_message("")

    def _show_state(self) -> None:
        findings, had_focus = self.findings, self._stop.hasFocus()
        for part in (self._stop, self._bar):
            part.setVisible(self.running)
        self._run.setVisible(not self.running)
        self._run.setEnabled(self.form.ready)
        if had_focus and not self.running:
            self._run.setFocus()
        self._export.setVisible(findings is not None and not self.running)
        self._state.setVisible(findings is not None or self.running)
        stale = (
            "" if findings is None or self.running else _changed_part(findings.study.project, self._document.project)
        )
        self.outdated.show_message(stale and f"{stale} changed since this study. Run it again.")
        if self.running:
            self.badge.show_state("Running", "accent")
        elif findings is not None:
            self.badge.show_state("Stopped" if findings.stopped else "Done", "warning" if findings.stopped else "good")
            self.status.setText(_described(findings))

    def _export_findings(self) -> None:
        from app.exchange import export_tables

        findings, name = self.findings, f"{self._document.title} study"
        if findings is not None:
            Task(self, lambda _task: study_sheets(findings), lambda sheets: export_tables(self, sheets, name))


def _described(findings: Findings) -> str:
    return f"{findings.study.describe_goal()}. {describe_findings(findings)}"


def _changed_part(studied: Project, now: Project) -> str:
    """What a study's figures rest on and is no longer so. It names its own goal, so that may change."""
    changed = differences(studied, now)
    if "catalog" in changed:
        return "The catalog has"
    if "economics" in changed and studied.goal.minimises == "total_cost":
        return "The economics have"
    return "The units of measure have" if "units" in changed else ""


def _carry_out(task: Task, project: Project, arguments: dict[str, Any]) -> Findings:
    study, reported = plan_study(project, **arguments), 0.0

    def report(done: int, total: int) -> None:
        nonlocal reported
        if time.monotonic() - reported >= _REPORT_EVERY:
            reported = time.monotonic()
            task.report((done, total))

    return run_study(study, None, report, task.cancelled, task.report)
