"""`rap report`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from rapcore import solving
from rapcore.cli import arguments, display, solve
from rapcore.files import Selection
from rapcore.files.atomic import write_atomically
from rapcore.files.decoding import naming
from rapcore.model import InputError


def report(
    file: arguments.ProjectArgument,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="OUT", help="A .pdf or .html file. Without it, FILE-report.pdf here."),
    ] = None,
    numbers: Annotated[
        list[int] | None, typer.Option("--design", metavar="N", help="Only this design of a front, counted from 1.")
    ] = None,
    pinned: Annotated[bool, typer.Option("--pinned", help="Report the pinned designs, and do not solve.")] = False,
    solver: arguments.SolverOption = "auto",
    settings: arguments.SetOption = None,
    seed: arguments.SeedOption = 1,
    time_limit: arguments.TimeLimitOption = None,
    goal: arguments.GoalOption = None,
    limits: arguments.LimitOption = None,
    target: arguments.TargetOption = None,
) -> None:
    """Solve a project, and write a report with its inputs, assumptions, designs, diagrams and plots."""
    from rapcore.files.report import report_bytes

    project = arguments.named(arguments.open_project(file, goal, limits, target), file)
    output = output or Path(f"{Path(file).stem}-report.pdf")
    if output.suffix.lower() not in (".pdf", ".html", ".htm"):
        raise InputError(f"{output}: A report's name ends in .pdf or .html.")
    arguments.check_outputs([output], [file])
    if pinned:
        with naming(file):
            selection = arguments.pinned_designs(project)
    else:
        values = arguments.pairs("--set", settings)
        solve.check(file, project, solver)
        with arguments.interruption() as interrupted, naming(file), display.progress_bar() as update:
            result = solving.solve(
                project, solver, seed, time_limit, solve.listener(project, update), interrupted, values
            )
        selection = Selection(project, result.designs, result, settings=values)
    write_atomically(output, report_bytes(_chosen(selection, numbers) if numbers else selection, output.suffix))
    display.announce([output])
    raise typer.Exit(0 if selection.designs else 1)


def _chosen(selection: Selection, numbers: list[int]) -> Selection:
    for number in numbers:
        if not 1 <= number <= len(selection.designs):
            raise InputError(f"--design {number}: the designs are numbered from 1 to {len(selection.designs)}.")
    names = selection.names and [selection.names[number - 1] for number in numbers]
    return replace(selection, designs=[selection.designs[number - 1] for number in numbers], names=names)
