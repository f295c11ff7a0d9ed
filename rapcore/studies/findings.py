"""The statistics of a study."""

import threading
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from statistics import fmean, stdev
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Flags, Floats
from rapcore.model import Goal
from rapcore.studies.metrics import FrontQuality, front_quality, undominated
from rapcore.studies.planning import Case, Study
from rapcore.studies.trials import Trial, run_trials

_SAME = 1 + 1e-9  # an objective within this factor of the reference has reached it
_CURVE_POINTS = 200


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
    def deviation(self) -> float | None:
        return stdev(self.found) if len(self.found) > 1 else None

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
    stopped: bool

    @property
    def runs(self) -> int:
        return sum(len(summary.scores) for summary in self.summaries)


def mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def run_study(
    study: Study,
    executor: Executor | None = None,
    on_progress: Callable[[int, int], object] | None = None,
    cancel: threading.Event | None = None,
) -> Findings:
    """Runs on all cores, or on any `concurrent.futures` executor; only the seconds depend on which.

    `on_progress` gets the number of finished runs and of all. After `cancel`, the finished runs are kept.
    """
    trials = run_trials(study, executor, on_progress or (lambda *_: None), cancel or threading.Event())
    goal, rivals = study.project.goal, defaultdict[int, dict[Trial, None]](dict)
    for case, own, proof in zip(study.cases, trials.by_case, trials.proofs, strict=True):
        rivals[id(case.project)] |= dict.fromkeys([*own, proof] if proof else own)
    references = {key: _reference(goal, list(group)) for key, group in rivals.items()}
    summaries = []
    for case, own in zip(study.cases, trials.by_case, strict=True):
        reference = references[id(case.project)]
        summaries.append(Summary(case, reference, [_score(goal, t, reference) for t in own], _pooled(goal, own)))
    return Findings(study, summaries, trials.stopped)


def _objectives(goal: Goal, points: Floats) -> Floats:
    return points[:, [1, 2] if goal.against == "other_case" else [0, 1 + (goal.basis == "best")]]


def _matched(goal: Goal, points: Floats, by: Floats) -> Flags:
    """For each point, whether one of the others is as good in both objectives."""
    points, front = _objectives(goal, points), _objectives(goal, by)
    front = front[undominated(front)]
    nearest = np.searchsorted(front[:, 0], points[:, 0] * _SAME, "right") - 1
    return np.asarray(np.append(front[:, 1], np.inf)[nearest] <= points[:, 1] * _SAME)


def _pooled(goal: Goal, trials: Iterable[Trial]) -> Floats:
    points = np.concatenate([np.empty((0, 3)), *(trial.points for trial in trials)])
    return points[undominated(_objectives(goal, points))]


def _reference(goal: Goal, trials: list[Trial]) -> Reference:
    proofs = [trial for trial in trials if trial.status in ("optimal", "infeasible")]
    # A continuous front is proved at some of its points only. The runs' points between those make a closer reference.
    whole = goal.is_front and goal.resolution is None and goal.ceiling is None
    if whole and not _matched(goal, _pooled(goal, trials), _pooled(goal, proofs)).all():
        proofs = []
    objectives = [trial.objective for trial in proofs or trials if trial.objective is not None]
    return Reference(_pooled(goal, proofs or trials), min(objectives, default=None), bool(proofs))


def _score(goal: Goal, trial: Trial, reference: Reference) -> Score:
    objective = trial.objective
    if objective is None or reference.objective is None:
        return Score(trial, objective, False, None, None)
    if goal.is_front:
        front, known = _objectives(goal, trial.points), _objectives(goal, reference.points)
        whole = bool(_matched(goal, reference.points, trial.points).all())
        return Score(trial, objective, whole, None, front_quality(front[undominated(front)], known))
    counts = trial.history[trial.history[:, 1] <= reference.objective * _SAME, 0]
    return Score(
        trial, objective, objective <= reference.objective * _SAME, int(counts[0]) if len(counts) else None, None
    )
