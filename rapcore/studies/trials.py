"""Carries out the runs of a study on an executor."""

import queue
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from rapcore.arrays import Floats
from rapcore.exact.threads import usable_cores
from rapcore.model import InputError, Project, Status
from rapcore.solving import solve
from rapcore.solving.solvers import PROVERS
from rapcore.studies.planning import Case, Study
from rapcore.text import describe_design

Job = tuple[Project, str, Mapping[str, Any], int, float | None]  # the arguments of `run_trial`
_IN_FLIGHT = 256  # runs handed to the executor at a time
_POLL = 0.05  # seconds


@dataclass(frozen=True, eq=False)
class Trial:
    """What a study keeps of one run."""

    seed: int
    status: Status
    evaluations: int
    seconds: float
    objective: float | None  # the best of its designs'
    points: Floats  # one row per design: cost, worst-case failure, best-case failure
    history: Floats  # as in Result; of heuristics only, since the exact search counts other steps
    design: str  # in words, unless the goal is a front


class Trials:
    """The runs of a study, as far as they have finished."""

    def __init__(self, study: Study) -> None:
        self.study, self.failure = study, ""  # why the other runs could not be made
        self.done: dict[Any, Trial] = {}
        needs_proof = study.proof_effort > 0 and not set(study.solvers) & set(PROVERS)
        self._proved = {id(case.project): case.project for case in study.cases if needs_proof}
        self.jobs: dict[Any, Job] = {
            key: (project, "auto", {"effort": study.proof_effort}, 1, None) for key, project in self._proved.items()
        }
        for seed in study.seeds:  # seed by seed, so that the cases have about equally many runs after a stop
            for case in study.cases:
                self.jobs[case, seed] = case.project, case.solver, case.settings, seed, study.time_limit

    @property
    def runs(self) -> int:
        return len(self.done) - sum(key in self.done for key in self._proved)

    def of(self, case: Case) -> list[Trial]:
        return [self.done[case, seed] for seed in self.study.seeds if (case, seed) in self.done]

    def proof(self, case: Case) -> list[Trial]:
        """`auto` on the case's project, where no solver of the study can prove."""
        return [self.done[id(case.project)]] if id(case.project) in self.done else []


def run_trial(
    project: Project,
    solver: str,
    settings: Mapping[str, Any],
    seed: int,
    time_limit: float | None,
    halt: threading.Event | None,
) -> Trial | None:
    """None if it was halted, since half a run would distort the statistics."""
    result = solve(project, solver, seed, time_limit, cancel=halt, settings=settings)
    if halt is not None and halt.is_set():
        return None
    points = np.array([(project.goal.spent_on(d), d.failure.worst, d.failure.best) for d in result.designs]).reshape(
        -1, 3
    )
    goal, words = project.goal, ""
    if result.designs and not goal.is_front:
        fillings = zip(result.designs[0].subsystems, describe_design(project, result.designs[0]), strict=True)
        words = "; ".join(f"{part.name}: {text}" for part, text in fillings)
    objective = min(map(goal.objective_of, result.designs), default=None)
    history = np.array(() if solver in PROVERS else result.history).reshape(-1, 2)
    return Trial(seed, result.status, result.evaluations, result.seconds, objective, points, history, words)


def local_executor(workers: int | None = None) -> Executor:
    """Threads, by default one for each core. The kernels release the interpreter's lock, so all of them work."""
    if workers is not None and workers < 1:
        raise InputError(f"The number of workers is {workers}, but must be 1 or more.")
    return ThreadPoolExecutor(workers or usable_cores(), thread_name_prefix="rapstudio study")


def run_trials(
    trials: Trials, executor: Executor | None, on_progress: Callable[[], object], cancel: threading.Event
) -> None:
    """A run that fails ends the study, and the finished ones are kept. Without any, its error is raised."""
    with nullcontext(executor) if executor else local_executor() as workers:
        error = _gather(workers, trials, on_progress, cancel)
    if error is not None and not trials.runs:
        raise error
    if error is not None:
        trials.failure = str(error) if isinstance(error, InputError) else f"A run failed: {error!r}."


def _gather(
    executor: Executor, trials: Trials, on_progress: Callable[[], object], cancel: threading.Event
) -> Exception | None:
    halt, errors = threading.Event(), list[Exception]()
    reachable_halt = halt if isinstance(executor, ThreadPoolExecutor) else None  # it cannot go to another process
    finished: queue.SimpleQueue[Future[Trial | None]] = queue.SimpleQueue()
    waiting, pending = list(reversed(trials.jobs)), dict[Future[Trial | None], Any]()

    def hand_out() -> None:
        future = executor.submit(run_trial, *trials.jobs[waiting[-1]], halt=reachable_halt)
        pending[future] = waiting.pop()
        future.add_done_callback(finished.put)

    def take(future: Future[Trial | None]) -> None:
        key = pending.pop(future)
        if (trial := future.result()) is not None:
            trials.done[key] = trial

    def attempt(step: Callable[[], None]) -> None:
        try:
            step()
        except Exception as error:
            errors.append(error)

    on_progress()
    try:
        while (waiting or pending) and not cancel.is_set() and not errors:
            if waiting and len(pending) < _IN_FLIGHT and finished.empty():
                attempt(hand_out)
                continue
            with suppress(queue.Empty):
                attempt(partial(take, finished.get(timeout=_POLL)))
                on_progress()
        for future in [future for future in pending if future.done()]:
            attempt(partial(take, future))
    finally:
        for future in pending:
            future.cancel()
        halt.set()
    return next(iter(errors), None)
