"""Compiles the kernels that the self-contained application ships: compile_kernels.py FOLDER.

numba compiles a kernel for the types that it is called with, so this calls them, by solving what is at hand.
"""

import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import get_args

import any_processor  # noqa: F401

from rapcore import Project, example, load, problems, solve
from rapcore.analysis import explain, simulate
from rapcore.examples import EXAMPLES
from rapcore.model import GoalKind
from rapcore.solving.solvers import SOLVERS

DATA = Path(__file__).parent.parent / "tests" / "data"
SEARCH, GLANCE = 1.0, 0.02  # seconds: `auto` has to reach its later stages, and the others add few kernels to it


def questions() -> Iterator[Project]:
    """Each example with every goal that it can take, then the samples and the hard cases as they are."""
    for project in map(example, EXAMPLES):
        for kind in get_args(GoalKind):
            yield project.replace(goal=project.goal.replace(kind=kind))
    for folder in ("format2", "large-plants", "hard"):
        yield from map(load, sorted((DATA / folder).glob("*.json")))


def main(folder: str) -> None:
    os.environ.update(RAPSTUDIO_CACHE=folder, RAPSTUDIO_COMPILER="inline")
    for project in questions():
        if any(problem.blocking for problem in problems(project)):
            continue
        for name, solver in SOLVERS.items():
            if not solver.refusal(project):
                solve(project, name, time_limit=GLANCE)
        for design in solve(project, time_limit=SEARCH).designs[:1]:
            explain(project, design)
            simulate(project, design, trials=1000)


if __name__ == "__main__":
    main(sys.argv[1])
