"""`rap study` and `rap generate`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from rapcore import studies
from rapcore.analysis import TextTable
from rapcore.cli import arguments, display
from rapcore.model import InputError
from rapcore.storage.project_file import save
from rapcore.studies import export, tables
from rapcore.studies.cluster import cluster_executor
from rapcore.studies.trials import local_executor
from rapcore.tables import sheet_files, write_sheets
from rapcore.text import printable

_SOLVER = "A solver to run; repeat it, or list several with commas. By default, those that fit."
_SWEEP = "A setting, a resource's limit, `target` or `loss_cost`, with values such as 0.1,0.2 or 0.1:1:0.1 or `all`."
_SET = "A setting for every solver that has it, or as SOLVER.KEY for one."
_RUNS = "Seeds for each case: 10, or 1 for auto and exact."
_EFFORT = "auto's effort for the optimum that runs are measured against; 0 for no proof."
_CSV = "Also write the summary, runs, curves, fronts, rank tests and settings: CSV files, or a .xlsx workbook."


def study(
    file: arguments.ProjectArgument,
    solvers: Annotated[list[str] | None, typer.Option("--solver", metavar="NAME", help=_SOLVER)] = None,
    sweeps: Annotated[list[str] | None, typer.Option("--sweep", metavar="WHAT=VALUES", help=_SWEEP)] = None,
    settings: Annotated[list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help=_SET)] = None,
    runs: Annotated[int | None, typer.Option(metavar="N", help=_RUNS)] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="The first seed.")] = 1,
    time_limit: Annotated[float | None, typer.Option(metavar="S", help="Seconds for each run.")] = None,
    proof_effort: Annotated[float, typer.Option(metavar="E", help=_EFFORT)] = 10,
    goal: arguments.GoalOption = None,
    limits: arguments.LimitOption = None,
    target: arguments.TargetOption = None,
    resource: arguments.ResourceOption = None,
    workers: Annotated[int | None, typer.Option(metavar="N", help="Runs at a time; by default one per core.")] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    as_json: arguments.JsonOption = False,
    output: Annotated[Path | None, typer.Option("--csv", metavar="OUT", help=_CSV)] = None,
    decimal_comma: arguments.DecimalCommaOption = False,
) -> None:
    """Compare solvers over many seeds, or sweep settings, limits and the target. Ctrl+C keeps the finished runs."""
    project = arguments.named(arguments.open_project(file, goal, limits, target, resource), file)
    names = [name.strip() for listed in solvers or [] for name in listed.split(",")]
    swept, fixed = arguments.pairs("--sweep", sweeps), arguments.pairs("--set", settings)
    plan = studies.plan_study(project, names, swept, fixed, runs, seed, time_limit, proof_effort)
    if scheduler is not None and workers is not None:
        raise InputError("--workers is for runs on this computer, so it cannot go with --scheduler.")
    if output is not None:
        arguments.check_outputs(sheet_files(output, export.SHEET_NAMES), [file])
    with (
        local_executor(workers) if scheduler is None else cluster_executor(scheduler, display.warn) as executor,
        arguments.interruption() as interrupted,
        display.progress_bar(not as_json) as update,
    ):
        findings = studies.run_study(plan, executor, lambda n, of: update(f"{n:,} of {of:,} runs", n / of), interrupted)
    if findings.failure:
        display.warn(f"{findings.failure} The finished runs are kept.")
    if as_json:
        _print_json(findings)
    else:
        _print_findings(findings)
    if output is not None:
        display.announce(write_sheets(output, studies.study_sheets(findings), decimal_comma))
    raise typer.Exit(0 if any(summary.found for summary in findings.summaries) else 1)


def _print_json(findings: studies.Findings) -> None:
    sheets = {
        sheet.name.lower(): [dict(zip(sheet.header, map(export.plain, row), strict=True)) for row in sheet.rows]
        for sheet in studies.study_sheets(findings)
    }
    print(json.dumps({"stopped": findings.stopped, **sheets}))


def _print_findings(findings: studies.Findings) -> None:
    plan, console = findings.study, display.console()
    console.print(printable(f"{plan.project.name}: {plan.describe_goal()}"))
    console.print(tables.describe_findings(findings), style="bold")
    _print_table(tables.summary_table(findings))
    if ranks := tables.describe_ranks(findings):
        console.print(ranks)
    for solver in plan.solvers if len(plan.sweeps) == 2 else ():
        grid = tables.grid_table(findings, solver, next(iter(tables.measures(findings))))
        console.print(grid.title, style="bold")
        _print_table(grid)


def _print_table(table: TextTable) -> None:
    """Whole designs would crowd out the figures; the export has them."""
    end = -1 if table.headers[-1] == tables.BEST_DESIGN else None
    display.print_table(table.headers[:end], ([cell.text for cell in row[:end]] for row in table.rows))


def generate(
    subsystems: Annotated[int, typer.Argument(help="How many subsystems, in series.")] = 15,
    versions: Annotated[int, typer.Option(metavar="N", help="Versions in each subsystem.")] = 10,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same system.")] = 1,
    output: Annotated[Path | None, typer.Option("-o", "--output", help="Save it here instead of printing it.")] = None,
) -> None:
    """Make a random system of three-state units with interval probabilities, like slz-15."""
    project = studies.generate(subsystems, versions, seed)
    if output is None:
        display.print_project(project)
    else:
        save(project, output)
        display.announce([output])
