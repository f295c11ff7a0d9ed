"""What a solve has found and proved as it went, by the clock and by the count of evaluations."""

from typing import Generic, NamedTuple, TypeVar

import numpy as np

from rapcore import Progress, Project, Result
from rapcore.arrays import Floats
from rapcore.charts import Chart
from rapcore.charts.convergence import CLOCKS, convergence_chart, hypervolume_chart
from rapcore.solving.solvers import PROVERS

_MOST_FRONTS, _MOST_POINTS = 64, 60_000  # each is measured anew for every frame
Value = TypeVar("Value")


class _Step(NamedTuple, Generic[Value]):
    when: tuple[float, int]  # in the order of CLOCKS
    value: Value


class Course:
    def __init__(self) -> None:
        self._best: list[_Step[float]] = []
        self._bound: list[_Step[float]] = []
        self._fronts: list[_Step[Floats]] = []
        self._history: tuple[tuple[int, float], ...] = ()
        self._now = 0.0, 0

    def note(self, progress: Progress) -> None:
        self._now = progress.seconds, max(progress.evaluations, self._now[1])
        for steps, value in ((self._best, progress.best), (self._bound, progress.bound)):
            if value is not None and not (steps and steps[-1].value == value):
                steps.append(_Step(self._now, value))
        fronts, points = self._fronts, progress.points[:, :3]
        if len(points) and not (fronts and np.array_equal(fronts[-1].value, points)):
            fronts.append(_Step(self._now, points))
        while len(fronts) > _MOST_FRONTS or (len(fronts) > 2 and sum(len(f.value) for f in fronts) > _MOST_POINTS):
            gaps = [after.when[0] - before.when[0] for before, after in zip(fronts, fronts[2:], strict=False)]
            del fronts[1 + gaps.index(min(gaps))]

    def finish(self, result: Result) -> None:
        """A heuristic's own history has every improvement, where the reports have only some."""
        self._history = () if result.solver in PROVERS else result.history

    def chart(self, project: Project, clock: str) -> Chart:
        at = list(CLOCKS).index(clock)
        if project.goal.is_front:
            return hypervolume_chart(project, clock, self._now[at], [(s.when[at], s.value) for s in self._fronts])
        best, bound = ([(step.when[at], step.value) for step in steps] for steps in (self._best, self._bound))
        return convergence_chart(project, clock, self._now[at], self._history if at and self._history else best, bound)
