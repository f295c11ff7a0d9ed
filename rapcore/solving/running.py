"""What passes between `solve` and a solver: the clock, progress, stopping and the outcome."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from rapcore.arrays import Floats

if TYPE_CHECKING:
    from rapcore.evaluation.space import Rows, Scores, Space

COMPILING = "Compiling (first run only)"
_SHORTEST_PAUSE, _LONGEST_PAUSE = 0.001, 0.05  # seconds between reports


@dataclass(frozen=True)
class Progress:
    """A snapshot of a running solve. `best` and `bound` are in the goal's objective: cost, total cost or failure."""

    stage: str
    seconds: float
    evaluations: int = 0
    fraction: float | None = None  # of the work done, where that is known
    best: float | None = None
    bound: float | None = None  # proved: no design does better
    # The best designs so far, one row each: cost, worst-case failure, best-case failure.
    points: Floats = field(default_factory=lambda: np.empty((0, 3)))


@dataclass(frozen=True)
class Outcome:
    """`rows` may hold any candidates that keep the count limits; `solve` picks those that answer the goal."""

    rows: Rows
    evaluations: int = 0
    proved: bool = False  # the rows hold the whole answer, so without any there is none
    bound: float | None = None  # as in Progress
    message: str = ""
    history: tuple[tuple[int, float], ...] = ()
    # A proof stands only if the evaluator confirms the search's own figures: for `rows`, and for any other designs.
    scores: Scores | None = None
    probes: tuple[Rows, Scores] | None = None


class Run:
    """A solver's view of the outside. It asks `should_stop` between slices of at most some 50 ms."""

    def __init__(
        self,
        space: Space,
        seed: int = 1,
        time_limit: float | None = None,
        on_progress: Callable[[Progress], object] | None = None,
        cancelled: Callable[[], bool] | None = None,
    ) -> None:
        self.space, self._seed = space, seed
        self.started = time.perf_counter()  # moved on by any time spent compiling
        self.stop_reason = ""
        self.time_limit, self._on_progress, self._cancelled = time_limit, on_progress, cancelled
        self._reported = -np.inf
        self.callers_error: Exception | None = None  # raised by a callback, and so no fault of the solver

    @cached_property
    def rng(self) -> np.random.Generator:
        return np.random.default_rng(self._seed)

    @contextmanager
    def _callers_turn(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self.callers_error = error
            raise

    def _is_cancelled(self) -> bool:
        if self._cancelled is None:
            return False
        with self._callers_turn():
            return self._cancelled()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.started

    def should_stop(self) -> bool:
        if self._is_cancelled():
            self.stop_reason = "Stopped on request."
        elif self.time_limit is not None and self.seconds >= self.time_limit:
            self.stop_reason = "Stopped at the time limit."
        return bool(self.stop_reason)

    def wants_report(self) -> bool:
        """Whether someone listens, and the last report is old enough. A short solve gets its share of them too."""
        pause = min(max(self._reported / 20, _SHORTEST_PAUSE), _LONGEST_PAUSE)
        return self._on_progress is not None and self.seconds - self._reported >= pause

    def report(
        self,
        stage: str,
        evaluations: int = 0,
        scores: Scores | None = None,
        fraction: float | None = None,
        bound: float | None = None,
    ) -> None:
        """`scores` are those of any candidates; the ones that answer the goal are passed on."""
        if self._on_progress is None:
            return
        from rapcore.evaluation.selection import answering

        bound = bound if bound and bound < np.inf else None
        best, points = None, np.empty((0, 3))
        if scores is not None and len(chosen := answering(self.space, scores)):
            points = np.column_stack([self.space.spent(scores)[chosen], scores.failure[chosen]])
            best = float(self.space.objectives(scores)[chosen].min())
        with self._callers_turn():
            self._on_progress(Progress(stage, self.seconds, evaluations, fraction, best, bound, points))
        self._reported = self.seconds
