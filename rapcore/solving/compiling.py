"""Keeps the first run's compilation off the solver's clock, announces it, and lets Stop end the wait."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from rapcore.jit.delays import Listener, current_listener
from rapcore.solving.running import COMPILING, Run

_EARLY = 2.0  # seconds into a search, up to which leaving it loses nothing worth a wait


class _Abandoned(BaseException):
    """Not an Exception, because it is no fault of the search, and must pass the guards against those."""


class _RunListener(Listener):
    def __init__(self, run: Run, cancelled: Callable[[], bool] | None) -> None:
        self._run, self._cancelled = run, cancelled
        self._lock = threading.Lock()
        self._delayed_threads, self._since, self._announced = 0, 0.0, False

    @contextmanager
    def delayed(self) -> Iterator[None]:
        self._settle_clock(+1)
        try:
            yield
        finally:
            self._settle_clock(-1)
            self._announced = False

    def compiling(self) -> None:
        if not self._announced:
            self._announced = True
            self._settle_clock()
            self._run.report(COMPILING)

    def check_stop(self) -> None:
        self._settle_clock()
        if self._cancelled is not None and self._run.seconds < _EARLY and self._cancelled():
            self._run.stop_reason = "Stopped on request, while the solver was still being compiled."
            raise _Abandoned

    def _settle_clock(self, more_threads: int = 0) -> None:
        """The clock stands while any thread of the run is delayed."""
        with self._lock:
            now = time.perf_counter()
            if self._delayed_threads:
                self._run.started += now - self._since
            self._delayed_threads, self._since = self._delayed_threads + more_threads, now


@contextmanager
def watching(run: Run, cancelled: Callable[[], bool] | None = None) -> Iterator[None]:
    """If `cancelled` while a young search waits for the compiler, the block is left and what follows it runs.

    It also covers other threads, if they work in a copy of this one's context (`contextvars.copy_context`).
    """
    token = current_listener.set(_RunListener(run, cancelled))
    try:
        with suppress(_Abandoned):
            yield
    finally:
        current_listener.reset(token)
