"""First-run compilation in a child process.

numba's compiler holds the interpreter lock for seconds and cannot be stopped. A child fills the cache on disk
instead, so that the window stays fluid and only has to load the result. Nothing here may import Qt.
"""

import multiprocessing
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from rapcore import Progress, Project, Result, solve
from rapcore.running import COMPILING

_EARLY = 2.0  # seconds into a solve, up to which starting again loses nothing worth keeping
_POLL = 0.05
_LOADS_WITHIN = 4.0  # seconds; a child that takes longer is compiling


class _NotCompiled(Exception):
    pass


def warm_up_in_child(cancelled: threading.Event, on_compiling: Callable[[], object]) -> None:
    announcement = threading.Timer(_LOADS_WITHIN, on_compiling)
    announcement.start()
    try:
        _run_in_child(cancelled, _warm_up)
    finally:
        announcement.cancel()
        announcement.join()


def solve_compiling_elsewhere(
    project: Project, options: dict[str, Any], report: Callable[[Progress], object], cancelled: threading.Event
) -> Result | None:
    """As `rapcore.solve`. None if it was cancelled while it was still compiling."""

    def report_or_leave(progress: Progress) -> None:
        report(progress)
        if progress.stage == COMPILING and progress.seconds < _EARLY:
            raise _NotCompiled

    with suppress(_NotCompiled):
        return solve(project, on_progress=report_or_leave, cancel=cancelled, **options)
    _run_in_child(cancelled, _rehearse, project, options)
    return None if cancelled.is_set() else solve(project, on_progress=report, cancel=cancelled, **options)


def _run_in_child(cancelled: threading.Event, work: Callable[..., None], *inputs: object) -> None:
    """If the child fails, the solve itself compiles what is missing, and reports any error."""
    child = multiprocessing.get_context("spawn").Process(target=work, args=inputs, daemon=True)
    with suppress(OSError):
        child.start()
        while child.is_alive():
            if cancelled.is_set():
                child.kill()
            child.join(_POLL)


def _warm_up() -> None:
    from rapcore.compiling import warm_up

    warm_up()


def _rehearse(project: Project, options: dict[str, Any]) -> None:
    with suppress(Exception):
        brief: dict[str, Any] = {**options, "time_limit": _EARLY}
        solve(project, **brief)
