"""`rap compile`. numba compiles a kernel for the types that it is called with, so this solves what is at hand."""

import multiprocessing
import os
import signal
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, get_args

from rapcore import Project, decision, example, problems, solve
from rapcore.analysis import explain, failure_over_time, simulate
from rapcore.cli import display
from rapcore.examples import EXAMPLES
from rapcore.model import GoalKind
from rapcore.solving.solvers import PROVERS, SOLVERS

_SEARCH, _GLANCE = 0.3, 0.02  # seconds: `auto` has to reach its later stages, and the others add few kernels to it
_BRIDGE = ((0, 1), (2, 3), (0, 4, 3), (2, 4, 1))
# With so little to spend, a small system takes the ways of a hard one.
_LEAN: dict[str, Any] = {
    "few": 0,
    "many_units": 0,
    "first_guess": False,
    "box_allowance": 3e4,
    "box_width": 1,
    "short_pass": 1,
    "pass_allowance": 1e3,
    "first_rounds": 0,
    "beam_width": 1,
    "fewest_points": 4,
    "steps_alone": 0,
}


def compile_() -> None:
    """Compile the solvers now, on all cores, so that no later run waits for that."""
    from rapcore.exact.threads import usable_cores
    from rapcore.jit.cache import cache_folder

    cache_folder().mkdir(parents=True, exist_ok=True)
    # Neighbours in this list share few kernels, so that the workers seldom compile the same one.
    exact = [(name, "auto") for name in EXAMPLES]
    others = [("", solver) for solver in SOLVERS if solver not in PROVERS]
    jobs = [job for pair in zip(exact, [*others, *exact[::-1]], strict=False) for job in pair]
    jobs = [*dict.fromkeys([*jobs, *exact]), ("fyffe14", "exact"), ("lev5", "exact")]
    workers = multiprocessing.get_context("spawn").Pool(min(usable_cores(), 8), _start_worker)
    with workers, display.progress_bar() as update:
        update("Compiling", 0.0)
        for done, _ in enumerate(workers.imap_unordered(_exercise, jobs), 1):
            update("Compiling", done / len(jobs))
    display.say(f"The solvers are compiled, in {cache_folder()}.")


def _start_worker() -> None:
    os.environ["RAPSTUDIO_COMPILER"] = "inline"
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends them


def _questions(project: Project) -> Iterator[Project]:
    for kind in get_args(GoalKind):
        asked = project.replace(goal=project.goal.replace(kind=kind))
        if not any(problem.blocking for problem in problems(asked)):
            yield asked


def _exercise(job: tuple[str, str]) -> None:
    name, solver = job
    if solver == "exact":
        _take_hard_ways(example(name))
    elif solver == "auto":
        _answer(example(name))
    else:
        for asked in (asked for name in EXAMPLES for asked in _questions(example(name))):
            if not SOLVERS[solver].refusal(asked):
                solve(asked, solver, time_limit=_GLANCE)


def _answer(project: Project) -> None:
    for asked in _questions(project):
        solve(asked, time_limit=_SEARCH)
    result = solve(project, time_limit=10 * _SEARCH)
    for design in result.designs[-1:]:
        explain(project, design)
        simulate(project, design, trials=1000)
        if hasattr(project.system, "show_mtbf"):
            failure_over_time(project, design)
        for _ in decision.look_around(project, design, result, None, 3 * _SEARCH):
            pass


def _take_hard_ways(project: Project) -> None:
    from rapcore.exact import tactics

    usual, parts = tactics.USUAL, project.system.subsystems[:5]
    projects = [project]
    if hasattr(project.system, "paths"):
        paths = [[parts[part].name for part in path] for path in _BRIDGE]
        projects.append(project.replace(system=project.system.replace(subsystems=parts, paths=paths)))
    try:
        for by_beliefs in (True, False):
            tactics.USUAL = replace(usual, belief_bound=by_beliefs, **_LEAN)
            for asked in (asked for each in projects for asked in _questions(each)):
                solve(asked, time_limit=_SEARCH)
    finally:
        tactics.USUAL = usual
