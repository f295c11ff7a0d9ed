"""The one way to run work in the background."""

import threading
import time
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from app.errors import report_error
from rapcore import InputError

Work = Callable[["Task"], Any]
_running: set["Task"] = set()


class Task(QObject):
    """Runs `work(task)` on a thread, and calls the handlers on the window's thread.

    The work carries its own inputs and touches no widget. It may call `task.report(anything)`, and should return
    soon after `task.cancelled` is set. An error goes to `on_error`, by default a message and the log.
    No handler is called after `abandon`, or once `owner` is destroyed.
    """

    finished = Signal()  # after on_result or on_error
    succeeded = Signal()  # after on_result
    _reported = Signal(object)
    _ended = Signal(object)

    def __init__(
        self,
        owner: QObject,
        work: Work,
        on_result: Callable[[Any], object] | None = None,
        on_progress: Callable[[Any], object] | None = None,
        on_error: Callable[[Exception], object] = report_error,
        must_end: bool = False,
    ) -> None:
        super().__init__()
        self.must_end = must_end  # before the window closes
        self.cancelled = threading.Event()
        self._on_result, self._on_progress, self._on_error = on_result, on_progress, on_error
        self._abandoned = False
        self._reported.connect(self._pass_report, Qt.ConnectionType.QueuedConnection)
        self._ended.connect(self._end, Qt.ConnectionType.QueuedConnection)
        owner.destroyed.connect(self.abandon)
        self._thread = threading.Thread(target=self._run, args=(work,), name="rapstudio task", daemon=True)
        _running.add(self)
        # Once the window has drawn what led to the work: sharing the interpreter lock would make that twice as slow.
        QTimer.singleShot(0, self, self._start)

    @property
    def running(self) -> bool:
        return self in _running and not self._abandoned

    def report(self, progress: object) -> None:
        """Reports arrive in order, and none is dropped."""
        self._reported.emit((progress,))  # wrapped, since Qt would turn a list or dict into a copy of its own

    def cancel(self) -> None:
        """Asks the work to stop. What it returns is still delivered."""
        self.cancelled.set()

    def abandon(self) -> None:
        """Asks the work to stop, and drops what it returns."""
        self._abandoned = True
        self.cancel()
        if self._thread.ident is None:
            _running.discard(self)

    def _start(self) -> None:
        if not self._abandoned:
            self._thread.start()

    def _run(self, work: Work) -> None:
        try:
            self._ended.emit((self._on_result, work(self)))
        except Exception as error:
            self._ended.emit((self._on_error, error))

    def _pass_report(self, wrapped: tuple[object]) -> None:
        if self._on_progress is not None and not self._abandoned:
            self._on_progress(wrapped[0])

    def _end(self, ending: tuple[Callable[[Any], object] | None, object]) -> None:
        self._thread.join()
        _running.discard(self)
        handler, value = ending
        try:
            if handler is not None and not self._abandoned:
                handler(value)
        finally:
            if not self._abandoned:
                self.finished.emit()
        if not self._abandoned and not isinstance(value, Exception):
            self.succeeded.emit()


class LatestTask:
    """Work of which only the latest request matters. One task runs at a time, so a held key piles up no threads."""

    def __init__(
        self,
        owner: QObject,
        on_result: Callable[[Any], object],
        on_refusal: Callable[[InputError], object] = report_error,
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


def any_running() -> bool:
    return bool(_running)


def unfinished() -> Task | None:
    return next((task for task in _running if task.must_end and task.running), None)


def stop_all(patience: float) -> bool:
    """Abandons every task and waits for its thread. False if one is still busy after `patience` seconds."""
    deadline = time.monotonic() + patience
    for task in list(_running):
        task.abandon()
    for task in _running:
        task._thread.join(max(deadline - time.monotonic(), 0))
    return not any(task._thread.is_alive() for task in _running)
