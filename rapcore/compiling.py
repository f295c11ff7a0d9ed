"""Keeps the first run's compilation off the solver's clock, and announces it."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from numba.core import event

from rapcore.running import COMPILING, Run

_current = threading.local()


class _Watcher(event.Listener):  # type: ignore[misc]
    """numba's events are global, so each thread looks after its own run."""

    def on_start(self, happening: Any) -> None:
        if (run := getattr(_current, "run", None)) is None:
            return
        if happening.kind == "numba:compile":
            if not _current.announced:
                _current.announced = True
                run.report(COMPILING)
        else:
            _current.entered.append(time.perf_counter())

    def on_end(self, happening: Any) -> None:
        if (run := getattr(_current, "run", None)) is None or happening.kind == "numba:compile":
            return
        entered = _current.entered.pop()
        if not _current.entered:
            run.started += time.perf_counter() - entered
            _current.announced = False


for _kind in ("numba:compile", "numba:compiler_lock"):
    event.register(_kind, _Watcher())


@contextmanager
def watching(run: Run) -> Iterator[None]:
    _current.run, _current.entered, _current.announced = run, [], False
    try:
        yield
    finally:
        _current.run = None


def warm_up() -> None:
    """Compiles what `auto` and the results need, by solving small examples. Once cached, this is quick."""
    from rapcore.analysis import explain
    from rapcore.examples import example
    from rapcore.solving import solve

    for project in map(example, ("lev4", "fyffe14", "bridge")):
        explain(project, solve(project).designs[0])
    chain = example("fyffe14")
    paths = [[part.name for part in chain.system.subsystems[start::2]] for start in range(2)]
    solve(chain.replace(system=chain.system.replace(paths=paths)), time_limit=1)
