"""`rap solve`."""

import json
import sys
from collections.abc import Callable
from typing import Annotated

import typer

from rapcore import solving
from rapcore.cli import arguments, display
from rapcore.files import Selection, design_files, export_designs
from rapcore.files.decoding import naming
from rapcore.model import InputError, Project, Result, problems
from rapcore.model.problems import refuse
from rapcore.running import Progress
from rapcore.solvers import solver_named
from rapcore.text import (
    STATUS_NAMES,
    describe_bound,
    describe_goal,
    format_number,
    format_success,
    printable,
    success_word,
)


def solve(
    files: Annotated[list[str], typer.Argument(metavar="FILE", help="Project files, or names of examples.")],
    solver: arguments.SolverOption = "auto",
    settings: arguments.SetOption = None,
    seed: arguments.SeedOption = 1,
    time_limit: arguments.TimeLimitOption = None,
    goal: arguments.GoalOption = None,
    limits: arguments.LimitOption = None,
    target: arguments.TargetOption = None,
    as_json: arguments.JsonOption = False,
    csv: arguments.CsvOption = None,
    decimal_comma: arguments.DecimalCommaOption = False,
) -> None:
    """Find the best designs for each project. Ctrl+C stops with the best so far."""
    values = arguments.pairs("--set", settings)
    projects = [arguments.open_project(file, goal, limits, target) for file in files]
    for file, project in zip(files, projects, strict=True):
        check(file, project, solver)
    if csv is not None:
        arguments.check_outputs(design_files(csv), files)
    results = []
    with arguments.interruption() as interrupted:
        for file, project in zip(files, projects, strict=True):
            with naming(file), display.progress_bar(not as_json) as update:
                on_progress = None if as_json else listener(project, update)
                result = solving.solve(project, solver, seed, time_limit, on_progress, interrupted, values)
            results.append(result)
            if as_json:
                print(json.dumps(result.as_json_data()), flush=True)
            else:
                _print_result(file, project, result)
    if csv is not None:
        selections = [
            Selection(arguments.named(project, file), result.designs, result)
            for file, project, result in zip(files, projects, results, strict=True)
        ]
        display.announce(export_designs(csv, *selections, decimal_comma=decimal_comma))
    raise typer.Exit(0 if all(result.designs for result in results) else 1)


def check(file: str, project: Project, solver: str) -> None:
    """Every file is checked before the first is solved, so that a long batch does not fail at its end."""
    found, chosen = problems(project), solver_named(solver)
    with naming(file):
        refuse(found)
        if reason := chosen.refusal(project):
            raise InputError(reason)
    for problem in found:
        print(f"{file}: {problem.message}", file=sys.stderr)


def listener(project: Project, update: Callable[[str, float | None], None]) -> Callable[[Progress], None]:
    def show(progress: Progress) -> None:
        best = ""
        if progress.best is not None and project.goal.kind == "cheapest":
            best = f", cost {format_number(progress.best, 9)}"
        elif progress.best is not None:
            best = f", {success_word(project)} {format_success(progress.best)}"
        update(progress.stage + best, progress.fraction)

    return show


def _print_result(file: str, project: Project, result: Result) -> None:
    console = display.console()
    console.print(printable(f"{project.name or file}: {describe_goal(project)}"))
    console.print(
        f"{STATUS_NAMES[result.status]} ({result.solver}, seed {result.seed}, {result.seconds:.3g} s)", style="bold"
    )
    if result.message:
        console.print(result.message)
    if bound := describe_bound(project, result):
        console.print(bound)
    display.print_designs(Selection(project, result.designs, result))
