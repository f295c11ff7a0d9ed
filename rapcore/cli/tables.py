"""`rap import` and `rap export`."""

import re
import sys
from collections.abc import Sequence
from itertools import starmap
from pathlib import Path
from typing import Annotated, Literal

import typer

from rapcore.cli import arguments, display, runs
from rapcore.model import InputError, problems
from rapcore.storage.decoding import naming
from rapcore.storage.project_file import save
from rapcore.tables import Table, catalog_sheets, guess_layout, import_tables, read_tables, write_sheets
from rapcore.tables.reading.account import Account
from rapcore.tables.reading.grid import column_letter
from rapcore.tables.reading.headings import Column, read_meaning, split_unit
from rapcore.tables.reading.importing import TableError
from rapcore.tables.reading.layout import corrected, with_decimal
from rapcore.tables.reading.meanings import ROLES
from rapcore.tables.reading.table import Question
from rapcore.tables.sheets import sheet_files
from rapcore.text import printable
from rapcore.text.parsing import DecimalMark
from rapcore.text.quantities import TIME, parse_quantity

_MARKS: dict[str | None, DecimalMark] = {"point": ".", "comma": ","}
_MOST_PROBLEMS = 5


def import_(
    catalog: Annotated[Path, typer.Argument(metavar="CATALOG", help="A CSV or TSV file, or a workbook.")],
    demand: Annotated[
        Path | None, typer.Option("--demand", metavar="TABLE", help="A demand curve, or a series of loads.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE", help="Save here, and not to standard output.")
    ] = None,
    into: Annotated[
        str | None, typer.Option("--into", metavar="FILE", help="Start from this project, and update it by name.")
    ] = None,
    mission_time: Annotated[
        str | None, typer.Option("--mission-time", metavar="T", help="In hours, or as “5 years”.")
    ] = None,
    goal: arguments.GoalOption = None,
    limits: arguments.LimitOption = None,
    target: arguments.TargetOption = None,
    columns: Annotated[
        list[str] | None,
        typer.Option("--column", metavar="HEADING=MEANING", help="Corrects a guess: Tarif=Cost, F=Ignore."),
    ] = None,
    demand_columns: Annotated[
        list[str] | None,
        typer.Option("--demand-column", metavar="HEADING=MEANING", help="The same, for the demand table alone."),
    ] = None,
    sheets: Annotated[list[str] | None, typer.Option("--sheet", metavar="NAME", help="Read only these sheets.")] = None,
    decimal: Annotated[
        Literal["point", "comma"] | None, typer.Option("--decimal", help="The decimal mark, where 1,234 is unclear.")
    ] = None,
    demand_decimal: Annotated[
        Literal["point", "comma"] | None, typer.Option("--demand-decimal", help="The same, for the demand table alone.")
    ] = None,
    paid_for: Annotated[
        bool | None, typer.Option("--paid-for/--not-paid-for", help="Whether a fleet's listed units are already owned.")
    ] = None,
    encoding: Annotated[str | None, typer.Option("--encoding", metavar="NAME", help="Such as cp1250.")] = None,
) -> None:
    """Make a project from a catalog in a spreadsheet."""
    if output is not None:
        arguments.check_outputs([output], [catalog, demand or catalog])
    tables = _tables(catalog, demand, encoding, sheets or [], alone=into is None)
    tables = [
        with_decimal(table, mark)
        if (mark := _MARKS.get((table.use == "demand" and demand_decimal) or decimal))
        else table
        for table in tables
    ]
    for flag, hints, uses in (("--column", columns, ROLES), ("--demand-column", demand_columns, ["demand"])):
        for heading, meaning in arguments.pairs(flag, hints).items():
            with naming(flag):
                tables = _corrected(
                    tables, [n for n, table in enumerate(tables) if table.use in uses], heading, meaning
                )
    with naming("--mission-time"):
        hours = None if mission_time is None else parse_quantity(mission_time, TIME)
    try:
        imported = import_tables(
            tables, arguments.open_project(into) if into else None, mission_time=hours, paid_for=paid_for
        )
    except TableError as error:
        _tell(error.accounts, error.warnings)
        if asked := [_with_flags(fault.table, fault.question) for fault in error.faults if fault.question]:
            raise InputError("\n".join(asked)) from error
        raise
    _tell(imported.accounts, imported.warnings)
    print(printable(imported.meaning), file=sys.stderr)
    project = arguments.with_goal(imported.project, goal, limits, target)
    if output is None:
        display.print_project(project)
    else:
        save(project, output)
        display.announce([output])
    for problem in [problem for problem in problems(project) if problem.blocking][:_MOST_PROBLEMS]:
        print(printable(f"Before solving: {problem.message}"), file=sys.stderr)


def _tell(accounts: Sequence[Account], warnings: Sequence[str]) -> None:
    lines = []
    for account in accounts:
        columns = [(each.letters, f"“{each.title}”" if each.title else "", each.meaning) for each in account.columns()]
        letters, titles = (max((len(column[part]) for column in columns), default=0) for part in (0, 1))
        lines.append(f"{account.table.grid.place}: {account.summary}")
        lines += [f"  {letter:{letters}}  {title:{titles}}  {meaning}" for letter, title, meaning in columns]
        lines += [f"  {note}" for note in account.notes]
    for line in (*lines, *(f"Warning: {warning}" for warning in warnings)):
        print(printable(line), file=sys.stderr)


def _with_flags(table: Table, question: Question) -> str:
    flag = "--demand-column" if table.use == "demand" else "--column"
    titles = [table.title(index).casefold() for index in range(len(table.columns))]

    def hint(index: int, column: Column) -> str:
        is_plain = titles.count(titles[index]) == 1 and re.fullmatch(r'[^"$`!\\%]+', titles[index])
        meaning = column.role if re.search(r'["$`!\\%]', column.heading) else column.heading
        return f'{flag} "{table.title(index) if is_plain else column_letter(index)}={meaning}"'

    answers = (" ".join(starmap(hint, answer.items())) for answer in question.answers.values())
    return "\n  ".join([f"{table.grid.place}: {question.text} Answer with one of:", *answers])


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


def _corrected(tables: list[Table], addressed: list[int], heading: str, meaning: str) -> list[Table]:
    """A heading is looked for in the tables that the meaning fits; then a letter; then a heading without its unit."""
    fitting = [(number, use) for number in addressed if (use := tables[number].use) and read_meaning(meaning, "", use)]
    if not fitting:
        known = ", ".join(dict.fromkeys(role for n in addressed if (use := tables[n].use) for role in ROLES[use]))
        raise InputError(
            f"“{meaning}” is not a meaning. Use “Resource: NAME” or one of {known}."
            if known
            else "there is no such table."
        )
    for way in range(3):
        for number, use in fitting:
            table = tables[number]
            for index in range(len(table.columns)):
                title = table.title(index)
                name = (title, column_letter(index), split_unit(title)[0])[way]
                if name.casefold() == heading.casefold() and (column := read_meaning(meaning, title, use)):
                    return [*tables[:number], corrected(table, index, column), *tables[number + 1 :]]
    raise InputError(f"there is no column “{heading}”.")


def export(
    file: arguments.ProjectArgument,
    output: Annotated[Path, typer.Option("-o", "--output", metavar="TABLE", help="A .xlsx, .csv or .tsv file.")],
    decimal_comma: arguments.DecimalCommaOption = False,
    semicolons: runs.SemicolonsOption = False,
) -> None:
    """Write a project's catalog and demand curve as tables that `rap import` reads back."""
    sheets = catalog_sheets(arguments.open_project(file))
    arguments.check_outputs(sheet_files(output, [sheet.name for sheet in sheets]), [file])
    display.announce(write_sheets(output, sheets, decimal_comma, semicolons))
