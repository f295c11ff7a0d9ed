"""`rap report`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from rapcore.cli import arguments, display, runs
from rapcore.model import InputError
from rapcore.storage.atomic import write_atomically
from rapcore.storage.decoding import naming
from rapcore.tables import Selection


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
    with_around: Annotated[
        bool, typer.Option("--around/--no-around", help="Whether to search for alternatives and try wrong data.")
    ] = True,
    solver: runs.SolverOption = None,
    settings: runs.SetOption = None,
    seed: runs.SeedOption = None,
    time_limit: runs.TimeLimitOption = None,
    goal: arguments.GoalOption = None,
    limits: arguments.LimitOption = None,
    target: arguments.TargetOption = None,
    resource: arguments.ResourceOption = None,
    ceiling: runs.CeilingOption = None,
    resolution: runs.ResolutionOption = None,
) -> None:
    """Solve a project, and write a report: the decision on one page, then the designs, assumptions and inputs."""
    from rapcore.report import leading_design, report_bytes

    flags = runs.Flags(solver, settings, seed, time_limit, ceiling, resolution)
    project = arguments.named(flags.applied(arguments.open_project(file, goal, limits, target, resource)), file)
    output = output or Path(f"{Path(file).stem}-report.pdf")
    if output.suffix.lower() not in (".pdf", ".html", ".htm"):
        raise InputError(f"{output}: A report's name ends in .pdf or .html.")
    arguments.check_outputs([output], [file])
    around = None
    if pinned:
        with naming(file):
            selection = _chosen(arguments.pinned_designs(project), numbers)
        runs.warn(file, project)
    else:
        runs.check(file, project)
        with arguments.interruption() as interrupted:
            result = runs.solved(file, project, interrupted)
            selection = _chosen(Selection(project, result.designs, result, settings=project.solver.settings), numbers)
            if with_around and selection.designs:
                around = runs.looked_around(project, leading_design(selection), result, interrupted)
    write_atomically(output, report_bytes(selection, output.suffix, around, cancel=lambda: True))  # no more searching
    display.announce([output])
    raise typer.Exit(0 if selection.designs else 1)


def _chosen(selection: Selection, numbers: list[int] | None) -> Selection:
    if not numbers:
        return selection
    for number in numbers:
        if not 1 <= number <= len(selection.designs):
            raise InputError(f"--design {number}: the designs are numbered from 1 to {len(selection.designs)}.")
    names = selection.names and [selection.names[number - 1] for number in numbers]
    return replace(selection, designs=[selection.designs[number - 1] for number in numbers], names=names)
