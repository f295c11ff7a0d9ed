"""The statistics of a study."""

import statistics
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rapcore.analysis.hypervolume import objectives
from rapcore.arrays import Flags, Floats
from rapcore.model import Goal, Project
from rapcore.studies.metrics import FrontQuality, front_quality, undominated
from rapcore.studies.planning import Case, Study
from rapcore.studies.ranking import Comparison, compare
from rapcore.studies.trials import Trial, Trials, run_trials

_SAME = 1 + 1e-9  # an objective within this factor of the reference has reached it
_CURVE_POINTS = 200
_PAUSE = 0.4  # seconds between findings, at least


class Reference(NamedTuple):
    """The best that is known for one project: the proved answer, or else the best of all runs."""

    points: Floats  # as in Trial
    objective: float | None
    proved: bool


@dataclass(frozen=True)
class Score:
    """A run, measured against the reference."""

    trial: Trial
    objective: float | None  # None without a design
    reached: bool  # the reference: for a front, every point of it
    reached_after: int | None  # evaluations; known for a heuristic with one objective
    quality: FrontQuality | None

    @property
    def loss(self) -> float:
        """What runs are ranked by. Less is better, and a run without a design is last."""
        if self.objective is None:
            return np.inf
        return -self.quality.hypervolume if self.quality else self.objective


class Curve(NamedTuple):
    """The best objective so far, over the runs that found a design, from where all of them have one."""

    evaluations: Floats
    best: Floats
    mean: Floats
    worst: Floats


@dataclass(frozen=True)
class Summary:
    case: Case
    reference: Reference
    scores: Sequence[Score]
    front: Floats  # the points of all its runs that no other of them dominates

    @property
    def found(self) -> list[float]:
        return [score.objective for score in self.scores if score.objective is not None]

    @property
    def shortfall(self) -> str:
        """What its figures rest on, where some runs found no design."""
        found, runs = len(self.found), len(self.scores)
        return "" if found == runs else f"{found:,} of {runs:,} runs" if found else "no design found"

    def qualities(self, field: str) -> list[float]:
        return [getattr(score.quality, field) for score in self.scores if score.quality]

    def curve(self) -> Curve | None:
        trials = [score.trial for score in self.scores if len(score.trial.history)]
        if not trials:
            return None
        first, last = max(trial.history[0, 0] for trial in trials), max(trial.evaluations for trial in trials)
        grid = np.unique(np.geomspace(max(first, 1), max(last, first, 1), _CURVE_POINTS).round())
        values = np.array([t.history[np.searchsorted(t.history[:, 0], grid, "right") - 1, 1] for t in trials])
        return Curve(grid, values.min(axis=0), values.mean(axis=0), values.max(axis=0))


@dataclass(frozen=True)
class Findings:
    study: Study
    summaries: Sequence[Summary]  # one for each case
    stopped: bool  # before all runs were made
    running: bool = False  # more runs are to come
    failure: str = ""  # what stopped it, unless the user did
    comparisons: Sequence[Comparison] = ()  # none while it runs: a test repeated until it passes means nothing

    @property
    def runs(self) -> int:
        return sum(len(summary.scores) for summary in self.summaries)


def mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return statistics.fmean(known) if known else None


def median(values: Sequence[float]) -> float | None:
    return statistics.median(values) if values else None


def deviation(values: Sequence[float]) -> float | None:
    return statistics.stdev(values) if len(values) > 1 else None


def run_study(
    study: Study,
    executor: Executor | None = None,
    on_progress: Callable[[int, int], object] | None = None,
    cancel: threading.Event | None = None,
    on_findings: Callable[[Findings], object] | None = None,
) -> Findings:
    """Runs on all cores, or on any `concurrent.futures` executor; only the seconds depend on which.

    `on_progress` gets the number of finished runs and of all, and `on_findings` now and then the findings so far.
    After `cancel`, or when a run fails, the finished runs are kept.
    """
    trials, due = Trials(study), 0.0

    def report() -> None:
        nonlocal due
        if on_progress is not None:
            on_progress(trials.runs, study.runs)
        if on_findings is not None and trials.runs and (began := time.monotonic()) >= due:
            on_findings(Findings(study, _summaries(trials), stopped=False, running=True))
            due = time.monotonic() + max(_PAUSE, 10 * (time.monotonic() - began))

    run_trials(trials, executor, report, cancel or threading.Event())
    summaries = _summaries(trials)
    comparisons = compare({summary.case: [score.loss for score in summary.scores] for summary in summaries})
    return Findings(study, summaries, len(trials.done) < len(trials.jobs), False, trials.failure, comparisons)


def _summaries(trials: Trials) -> list[Summary]:
    goal, rivals = trials.study.project.goal, defaultdict[int, dict[Trial, None]](dict)
    by_case = {case: trials.of(case) for case in trials.study.cases}
    for case, own in by_case.items():
        rivals[id(case.project)] |= dict.fromkeys(own + trials.proof(case))
    references = {key: _reference(trials.study.project, list(group)) for key, group in rivals.items()}
    summaries = []
    for case, own in by_case.items():
        reference = references[id(case.project)]
        summaries.append(Summary(case, reference, [_score(goal, t, reference) for t in own], _pooled(goal, own)))
    return summaries


def _matched(goal: Goal, points: Floats, by: Floats) -> Flags:
    """For each point, whether one of the others is as good in both objectives."""
    points, front = objectives(goal, points), objectives(goal, by)
    front = front[undominated(front)]
    nearest = np.searchsorted(front[:, 0], points[:, 0] * _SAME, "right") - 1
    return np.asarray(np.append(front[:, 1], np.inf)[nearest] <= points[:, 1] * _SAME)


def _pooled(goal: Goal, trials: Iterable[Trial]) -> Floats:
    points = np.concatenate([np.empty((0, 3)), *(trial.points for trial in trials)])
    return points[undominated(objectives(goal, points))]


def _reference(project: Project, trials: list[Trial]) -> Reference:
    endless = project.goal.is_front and project.system.kind == "tunable"  # so it is proved at some points only
    proofs = [trial for trial in trials if trial.status == "infeasible" or (trial.status == "optimal" and not endless)]
    found = [trial.objective for trial in proofs or trials if trial.objective is not None]
    return Reference(_pooled(project.goal, proofs or trials), min(found, default=None), bool(proofs))


def _score(goal: Goal, trial: Trial, reference: Reference) -> Score:
    objective = trial.objective
    if objective is None or reference.objective is None:
        return Score(trial, objective, False, None, None)
    if goal.is_front:
        front, known = objectives(goal, trial.points), objectives(goal, reference.points)
        whole = bool(_matched(goal, reference.points, trial.points).all())
        return Score(trial, objective, whole, None, front_quality(front[undominated(front)], known))
    counts = trial.history[trial.history[:, 1] <= reference.objective * _SAME, 0]
    return Score(
        trial, objective, objective <= reference.objective * _SAME, int(counts[0]) if len(counts) else None, None
    )
