"""What the sections share."""

import multiprocessing
import os
import resource
import statistics
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from rapcore import Result, solve
from rapcore.solving.running import COMPILING

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data"
MEMORY_GOAL = 1000  # MB


class Row(NamedTuple):
    work: str
    figure: str
    goal: str
    met: bool


class Solved(NamedTuple):
    result: Result
    megabytes: float  # the peak of the whole process
    improvements: list[tuple[float, float]]  # (seconds, best so far)
    compiled: bool


def timed(work, repeats=1):
    """(median seconds, last answer)"""
    seconds = []
    for _ in range(repeats):
        began = time.perf_counter()
        answer = work()
        seconds.append(time.perf_counter() - began)
    return statistics.median(seconds), answer


def duration(seconds):
    return f"{seconds * 1e3:.{0 if seconds >= 0.01 else 1}f} ms" if seconds < 1 else f"{seconds:.1f} s"


def gap(result):
    """How many times the design's cost or failure is that of the bound: 1 for a proof, infinite without either."""
    if result.status in ("optimal", "infeasible"):
        return 1.0
    if not result.designs or result.bound is None:
        return float("inf")
    design, bound = result.designs[0], result.bound
    if bound.total_cost:
        return design.costs.total / bound.total_cost
    if bound.failure:
        return design.failure.worst / bound.failure
    return design.uses["cost"] / bound.cost if bound.cost else float("inf")


def describe_gap(times):
    if times == float("inf"):
        return "no bound"
    return f"{100 * (times - 1):.2g}% above the bound" if times < 1.1 else f"{times:.3g}× the bound"


def verdict(result):
    """`Result.seconds` covers all of `solve` but for loading or compiling kernels."""
    if gap(result) == 1:
        return f"proved in {duration(result.seconds)}"
    return f"not proved in {duration(result.seconds)}; {describe_gap(gap(result))}"


def alone(project, time_limit=None, cores=None):
    """Solves in a process of its own, so that the peak memory is this solve's and not the compiler's."""

    def in_child():
        with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as child:
            return child.submit(_solve_here, project, time_limit, cores).result()

    return in_child() if (solved := in_child()).compiled else solved


def _solve_here(project, time_limit, cores):
    if cores:
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])
    reports = []
    result = solve(project, time_limit=time_limit, on_progress=lambda p: reports.append((p.stage, p.seconds, p.best)))
    return Solved(
        result,
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
        [(seconds, best) for _, seconds, best in reports if best is not None],
        any(stage == COMPILING for stage, *_ in reports),
    )
