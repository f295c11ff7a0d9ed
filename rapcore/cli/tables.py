"""`rap import` and `rap export`."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

import typer

from rapcore.cli import arguments, display
from rapcore.files import Table, catalog_sheets, guess_layout, import_tables, read_tables, write_sheets
from rapcore.files.decoding import naming
from rapcore.files.project_file import save
from rapcore.files.sheets import sheet_files
from rapcore.files.tables.grid import column_letter
from rapcore.files.tables.headings import ROLES, key, read_heading
from rapcore.model import CapacitySystem, InputError, Project, problems
from rapcore.text import parse_number


def import_(
    catalog: Annotated[Path, typer.Argument(metavar="CATALOG", help="A CSV, TSV or XLSX file.")],
    demand: Annotated[
        Path | None, typer.Option("--demand", metavar="TABLE", help="A demand curve, or a series of loads.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE", help="Save here, and not to standard output.")
    ] = None,
    into: Annotated[
        str | None, typer.Option("--into", metavar="FILE", help="Start from this project, and update it by name.")
    ] = None,
    mission_time: Annotated[str | None, typer.Option("--mission-time", metavar="T", help="In hours.")] = None,
    goal: arguments.GoalOption = None,
    limits: arguments.LimitOption = None,
    target: arguments.TargetOption = None,
    columns: Annotated[
        list[str] | None,
        typer.Option("--column", metavar="HEADING=MEANING", help="Corrects a guess: Tarif=Cost, F=Ignore."),
    ] = None,
    sheets: Annotated[list[str] | None, typer.Option("--sheet", metavar="NAME", help="Read only these sheets.")] = None,
    decimal: Annotated[
        Literal["point", "comma"] | None, typer.Option("--decimal", help="The decimal mark, where 1,234 is unclear.")
    ] = None,
    encoding: Annotated[str | None, typer.Option("--encoding", metavar="NAME", help="Such as cp1250.")] = None,
) -> None:
    """Make a project from a catalog in a spreadsheet."""
    if output is not None:
        arguments.check_outputs([output], [catalog, demand or catalog])
    tables = _tables(catalog, demand, encoding, sheets or [], alone=into is None)
    for heading, meaning in arguments.pairs("--column", columns).items():
        tables = _corrected(tables, heading, meaning)
    if decimal is not None:
        tables = [replace(table, decimal="." if decimal == "point" else ",") for table in tables]
    imported = import_tables(tables, arguments.open_project(into) if into else None)
    project = arguments.with_goal(_with_mission_time(imported.project, mission_time), goal, limits, target)
    if output is None:
        display.print_project(project)
    else:
        save(project, output)
        display.announce([output])
    for line in (*imported.notes, *(f"Before solving: {problem.message}" for problem in problems(project)[:5])):
        print(line, file=sys.stderr)


def _tables(catalog: Path, demand: Path | None, encoding: str | None, sheets: list[str], alone: bool) -> list[Table]:
    def chosen(path: Path) -> list[Table]:
        tables = read_tables(path, encoding)
        found.extend(table.grid.sheet for table in tables if table.grid.sheet)
        return [table for table in tables if table.grid.sheet in sheets] or tables

    found: list[str] = []
    tables = chosen(catalog)
    if len(tables) == 1 and (tables[0].use is None or alone):
        tables = [guess_layout(tables[0].grid, "catalog")]
    if demand is not None:
        curves = chosen(demand)
        if len(curves) == 1:
            curves = [guess_layout(curves[0].grid, "demand")]
        if not (curves := [table for table in curves if table.use == "demand"]):
            raise InputError(f"{demand}: No sheet has a column headed “Level” or “Load”.")
        tables = [table for table in tables if table.use != "demand"] + curves
    for name in sheets:
        if name not in found:
            raise InputError(f"--sheet {name}: there is no such sheet. The sheets are: {', '.join(found) or 'none'}.")
    return tables


def _corrected(tables: list[Table], heading: str, meaning: str) -> list[Table]:
    """A heading is looked for in every table, and a column's letter in the first one that the meaning fits."""
    fitting = [(n, t, column) for n, t in enumerate(tables) if t.use and (column := read_heading(meaning, t.use))]
    if not fitting or not key(meaning):
        known = ", ".join(dict.fromkeys(role for table in tables if table.use for role in ROLES[table.use]))
        raise InputError(f"--column: “{meaning}” is not a meaning. Use “Resource: NAME” or one of {known}.")
    for by_letter in (False, True):
        for number, table, column in fitting:
            for index in range(len(table.columns)):
                if (column_letter(index) if by_letter else table.title(index)).casefold() == heading.casefold():
                    return [*tables[:number], table.with_column(index, column), *tables[number + 1 :]]
    raise InputError(f"--column: there is no column “{heading}”.")


def _with_mission_time(project: Project, text: str | None) -> Project:
    if text is None:
        return project
    with naming("--mission-time"):
        if isinstance(project.system, CapacitySystem):
            raise InputError("A capacity system has no mission time.")
        return project.replace(system=project.system.replace(mission_time=parse_number(text)))


def export(
    file: arguments.ProjectArgument,
    output: Annotated[Path, typer.Option("-o", "--output", metavar="TABLE", help="A .xlsx, .csv or .tsv file.")],
    decimal_comma: arguments.DecimalCommaOption = False,
) -> None:
    """Write a project's catalog and demand curve as tables that `rap import` reads back."""
    sheets = catalog_sheets(arguments.open_project(file))
    arguments.check_outputs(sheet_files(output, [sheet.name for sheet in sheets]), [file])
    display.announce(write_sheets(output, sheets, decimal_comma))
