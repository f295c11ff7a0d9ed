"""`rap solve`."""

import json
from typing import Annotated, Any

import typer

from rapcore import decision
from rapcore.cli import arguments, display, runs
from rapcore.model import Project, Result
from rapcore.tables import Selection, design_files, export_designs
from rapcore.tables.designs import designs_as_json_data
from rapcore.text import STATUS_NAMES, describe_bound, describe_goal

_AROUND = "Also show what more or less money buys, the best design without each version, and what wrong data change."


def solve(
    files: Annotated[list[str], typer.Argument(metavar="FILE", help="Project files, or names of examples.")],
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
    with_around: Annotated[bool, typer.Option("--around", help=_AROUND)] = False,
    whole: Annotated[bool, typer.Option("--all", help="Print every design of a long front.")] = False,
    as_json: arguments.JsonOption = False,
    csv: arguments.CsvOption = None,
    decimal_comma: arguments.DecimalCommaOption = False,
    semicolons: runs.SemicolonsOption = False,
) -> None:
    """Find the best designs for each project. Ctrl+C stops with the best so far."""
    flags = runs.Flags(solver, settings, seed, time_limit, ceiling, resolution)
    projects = [flags.applied(arguments.open_project(file, goal, limits, target, resource)) for file in files]
    for file, project in zip(files, projects, strict=True):
        runs.check(file, project)
    if csv is not None:
        arguments.check_outputs(design_files(csv), files)
    results = []
    with arguments.interruption() as interrupted:
        for file, project in zip(files, projects, strict=True):
            results.append(result := runs.solved(file, project, interrupted, quiet=as_json))
            if not as_json:
                _print_result(file, project, result, whole)
            around = None
            if with_around and result.designs:
                design = result.designs[decision.sensible_design(project, result.designs)]
                around = runs.looked_around(project, design, result, interrupted, quiet=as_json)
            if as_json:
                data = result.model_copy(update={"designs": ()}).as_json_data()
                data["designs"] = designs_as_json_data(project, result.designs)
                print(json.dumps(data | ({"around": _around_as_json_data(around)} if around else {})), flush=True)
            elif around:
                display.print_around(around)
    if not (as_json or with_around) and any(result.designs for result in results):
        display.say("--around shows the alternatives, and whether the answer survives wrong data.", "dim")
    if csv is not None:
        selections = [
            Selection(arguments.named(project, file), result.designs, result)
            for file, project, result in zip(files, projects, results, strict=True)
        ]
        display.announce(export_designs(csv, *selections, decimal_comma=decimal_comma, semicolons=semicolons))
    raise typer.Exit(0 if all(result.designs for result in results) else 1)


def _around_as_json_data(around: decision.Around) -> dict[str, Any]:
    """The safest choice is given as fully as the answer."""
    data = around.as_json_data()
    if around.safest is not None and around.safest.design is not None:
        (data["safest"]["design"],) = designs_as_json_data(around.project, [around.safest.design])
    return data


def _print_result(file: str, project: Project, result: Result, whole: bool) -> None:
    display.say(f"{project.name or file}: {describe_goal(project)}")
    display.say(f"{STATUS_NAMES[result.status]} ({result.solver}, seed {result.seed}, {result.seconds:.3g} s)", "bold")
    display.say(result.message)
    display.say(describe_bound(project, result))
    selection = Selection(project, result.designs, result)
    if len(result.designs) > 1:
        display.print_front(selection, decision.sensible_design(project, result.designs), whole)
    else:
        display.print_designs(selection)
