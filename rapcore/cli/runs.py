"""What `rap solve` and `rap report` share: the flags of a run, its checks and its progress."""

import threading
from dataclasses import dataclass
from typing import Annotated

import typer

from rapcore import decision, solving
from rapcore.cli import arguments, display
from rapcore.decision.around import SECONDS
from rapcore.model import EvaluatedDesign, InputError, Project, Result, SolverChoice, problems
from rapcore.model.problems import refuse
from rapcore.solving.running import Progress
from rapcore.solving.solvers import solver_named
from rapcore.storage.decoding import naming
from rapcore.text import format_amount, format_success, success_word

SolverOption = Annotated[
    str | None,
    typer.Option("--solver", metavar="NAME", help="See `rap solvers`. By default the project's own, or else auto."),
]
SetOption = Annotated[list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="A solver setting.")]
SeedOption = Annotated[int | None, typer.Option("--seed", metavar="N", help="The same seed repeats a run exactly.")]
TimeLimitOption = Annotated[
    str | None,
    typer.Option("--time-limit", metavar="S", help="Stop after this many seconds with the best so far; or `none`."),
]
CeilingOption = Annotated[
    str | None, typer.Option("--ceiling", metavar="P", help="End a cost_front at this success; `none` removes it.")
]
ResolutionOption = Annotated[
    str | None,
    typer.Option("--resolution", metavar="R", help="Thin a cost_front to steps of this share in failure, such as 20%."),
]
SemicolonsOption = Annotated[
    bool, typer.Option("--semicolons", help="Write CSV with semicolons and decimal points, as in Switzerland.")
]


@dataclass(frozen=True)
class Flags:
    """None stands for a flag that was not given."""

    solver: str | None
    settings: list[str] | None
    seed: int | None
    time_limit: str | None
    ceiling: str | None
    resolution: str | None

    def applied(self, project: Project) -> Project:
        """The project with these flags in place of what it holds. Saved settings belong to the saved solver alone."""
        saved, goal = project.solver, project.goal
        name = saved.name if self.solver is None else self.solver
        # Built unchecked, so that `solve` words the refusal of a bad value.
        choice = SolverChoice.model_construct(
            name=name,
            seed=saved.seed if self.seed is None else self.seed,
            time_limit=saved.time_limit if self.time_limit is None else _seconds(self.time_limit),
            settings=(saved.settings if name == saved.name else {}) | arguments.pairs("--set", self.settings),
        )
        for field, text in (("ceiling", self.ceiling), ("resolution", self.resolution)):
            if text is not None:
                if (value := arguments.optional_number(f"--{field}", text)) is not None and goal.against != "cost":
                    raise InputError(f"--{field} shortens a trade-off with cost; add --goal cost_front.")
                goal = goal.replace(**{field: value})
        return project.replace(goal=goal, solver=choice)


def _seconds(text: str) -> float | None:
    try:
        return None if text.lower() == "none" else float(text)
    except ValueError:
        raise InputError(f"--time-limit {text}: give the time limit in seconds, such as 2.5.") from None


def check(file: str, project: Project) -> None:
    """Every file is checked before the first is solved, so that a long batch does not fail at its end."""
    with naming(file):
        refuse(problems(project))
        chosen = solver_named(project.solver.name)
        if reason := chosen.refusal(project):
            raise InputError(f"{reason} --solver auto takes every project.")
        solving.checked_settings(chosen, project.solver.settings)
    warn(file, project)


def warn(file: str, project: Project) -> None:
    for problem in problems(project):
        if not problem.blocking:
            display.warn(f"{file}: {problem.message}")


def solved(file: str, project: Project, interrupted: threading.Event, quiet: bool = False) -> Result:
    def show(progress: Progress) -> None:
        best = ""
        if progress.best is not None and project.goal.money:
            best = f", {project.goal.money} {format_amount(progress.best)}"
        elif progress.best is not None:
            best = f", {success_word(project)} {format_success(progress.best)}"
        update(progress.stage + best, progress.fraction)

    choice = project.solver
    with naming(file), display.progress_bar(not quiet) as update:
        return solving.solve(
            project, choice.name, choice.seed, choice.time_limit, None if quiet else show, interrupted, choice.settings
        )


def looked_around(
    project: Project, design: EvaluatedDesign, result: Result, interrupted: threading.Event, quiet: bool = False
) -> decision.Around:
    """The run's time limit, where it has one, is also the allowance for this."""
    seconds = SECONDS if project.solver.time_limit is None else project.solver.time_limit
    with display.progress_bar(not quiet) as update:
        for around in decision.look_around(project, design, result, interrupted, seconds):
            update("Looking around the answer", around.fraction)
    return around
