"""The solve that is running, if one is."""

from typing import Any

from PySide6.QtCore import QObject, Signal

from app.compiling import solve_compiling_elsewhere
from app.document import Document
from app.errors import log, report_error
from app.tasks import Task
from rapcore import InputError, Result


class Solving(QObject):
    """Solves a snapshot of the project, so that editing can go on. The result becomes a run of the document."""

    started = Signal()
    progressed = Signal(object)  # a Progress
    ended = Signal(object)  # the Result, or None
    refused = Signal(str)  # after `ended`, with the reason
    state_changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._task: Task | None = None
        self.project = document.project
        self.options: dict[str, Any] = {}
        document.was_reset.connect(self.abandon)

    @property
    def running(self) -> bool:
        return self._task is not None

    @property
    def stopping(self) -> bool:
        return self._task is not None and self._task.cancelled.is_set()

    def start(self, options: dict[str, Any]) -> None:
        """`options` are arguments of `rapcore.solve`."""
        project = self.project = self._document.project
        self.options = options
        self.started.emit()
        self._task = Task(
            self,
            lambda task: solve_compiling_elsewhere(project, options, task.report, task.cancelled),
            self._finish,
            self.progressed.emit,
            self._fail,
        )
        self.state_changed.emit()

    def stop(self) -> None:
        if self._task is not None:
            self._task.cancel()
            self.state_changed.emit()

    def abandon(self) -> None:
        if self._task is not None:
            self._task.abandon()
            self._finish(None)

    def _finish(self, result: Result | None) -> None:
        self._task = None
        self.state_changed.emit()
        if result is not None:
            log.info("solved with %s in %.3g s: %s", result.solver, result.seconds, result.status)
            self._document.add_run(self.project, result, self.options.get("settings"))
        self.ended.emit(result)

    def _fail(self, error: Exception) -> None:
        self._finish(None)
        if isinstance(error, InputError):
            self.refused.emit(str(error))
        else:
            report_error(error)
