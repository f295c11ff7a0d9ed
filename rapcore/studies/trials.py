"""Carries out the runs of a study on an executor."""

import queue
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from rapcore.arrays import Floats
from rapcore.exact.threads import usable_cores
from rapcore.model import InputError, Project, Status
from rapcore.solving import solve
from rapcore.studies.planning import PROVERS, Study
from rapcore.text import describe_design

Job = tuple[Project, str, Mapping[str, Any], int, float | None]  # the arguments of `run_trial`
_IN_FLIGHT = 256  # runs handed to the executor at a time
_POLL = 0.05  # seconds
_CONNECT_WITHIN = 10  # seconds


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


@dataclass(frozen=True)
class Trials:
    by_case: list[list[Trial]]  # each by rising seed
    proofs: list[Trial | None]  # by case: `auto` on the case's project, where no solver of the study can prove
    stopped: bool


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


@contextmanager
def cluster_executor(address: str) -> Iterator[Executor]:
    """The workers of a Dask scheduler. They need the same version of RAP Studio."""
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError("A scheduler needs Dask. Install it with: pip install 'rapstudio[cluster]'") from error
    try:
        client = Client(address, timeout=_CONNECT_WITHIN, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from error
    with client:
        yield client.get_executor(pure=False)


def run_trials(
    study: Study, executor: Executor | None, on_progress: Callable[[int, int], object], cancel: threading.Event
) -> Trials:
    """Seed by seed, so that the cases have about equally many runs after a stop."""
    needs_proof = study.proof_effort > 0 and not set(study.solvers) & set(PROVERS)
    projects = {id(case.project): case.project for case in study.cases if needs_proof}
    jobs: dict[Any, Job] = {
        key: (project, "auto", {"effort": study.proof_effort}, 1, None) for key, project in projects.items()
    }
    for seed in study.seeds:
        for case in study.cases:
            jobs[case, seed] = case.project, case.solver, case.settings, seed, study.time_limit
    with nullcontext(executor) if executor else local_executor() as workers:
        total = len(jobs) - len(projects)
        done = _gather(
            workers, jobs, lambda done: on_progress(len(done) - len(projects.keys() & done.keys()), total), cancel
        )
    return Trials(
        by_case=[[done[case, seed] for seed in study.seeds if (case, seed) in done] for case in study.cases],
        proofs=[done.get(id(case.project)) for case in study.cases],
        stopped=len(done) < len(jobs),
    )


def _gather(
    executor: Executor,
    jobs: Mapping[Any, Job],
    on_progress: Callable[[Mapping[Any, object]], object],
    cancel: threading.Event,
) -> dict[Any, Trial]:
    halt = threading.Event()
    reachable_halt = halt if isinstance(executor, ThreadPoolExecutor) else None  # it cannot go to another process
    finished: queue.SimpleQueue[Future[Trial | None]] = queue.SimpleQueue()
    waiting, pending, done = list(reversed(list(jobs))), dict[Future[Trial | None], Any](), {}
    on_progress({})
    try:
        while (waiting or pending) and not cancel.is_set():
            if waiting and len(pending) < _IN_FLIGHT and finished.empty():
                future = executor.submit(run_trial, *jobs[waiting[-1]], halt=reachable_halt)
                pending[future] = waiting.pop()
                future.add_done_callback(finished.put)
                continue
            with suppress(queue.Empty):
                future = finished.get(timeout=_POLL)
                done[pending.pop(future)] = future.result()
                on_progress(done)
        done |= {key: future.result() for future, key in pending.items() if future.done()}
    finally:
        for future in pending:
            future.cancel()
        halt.set()
    return {key: trial for key, trial in done.items() if trial is not None}
