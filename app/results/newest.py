"""Background work of which only the newest request matters."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject

from app.errors import report_error
from app.tasks import Task
from rapcore import InputError

Work = Callable[[Task], Any]


class Newest:
    """Runs one task at a time, so that a key held down in the table of designs does not pile up threads."""

    def __init__(
        self, owner: QObject, on_result: Callable[[Any], object], on_refusal: Callable[[InputError], object]
    ) -> None:
        self._owner, self._on_result, self._on_refusal = owner, on_result, on_refusal
        self._task: Task | None = None
        self._waiting: Work | None = None

    @property
    def busy(self) -> bool:
        return self._task is not None

    def request(self, work: Work) -> None:
        if self._task is None:
            self._task = Task(self._owner, work, self._end, on_error=self._end)
        else:
            self._task.cancel()
            self._waiting = work

    def drop(self) -> None:
        self._waiting = None
        if self._task is not None:
            self._task.cancel()

    def _end(self, outcome: object) -> None:
        wanted = self._task is not None and not self._task.cancelled.is_set()
        waiting, self._task, self._waiting = self._waiting, None, None
        if waiting is not None:
            self.request(waiting)
        elif not wanted:
            return
        elif isinstance(outcome, InputError):
            self._on_refusal(outcome)
        elif isinstance(outcome, Exception):
            report_error(outcome)
        else:
            self._on_result(outcome)
