"""Opens a file as tables, and finds each one's header and use."""

import os
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from rapcore.storage.decoding import OLD_OFFICE, ZIP, naming, read_bytes
from rapcore.tables.reading.delimited import read_delimited
from rapcore.tables.reading.grid import Grid
from rapcore.tables.reading.guessing import catalog, demand
from rapcore.tables.reading.guessing.rules import guessed
from rapcore.tables.reading.headings import Column, heading_count
from rapcore.tables.reading.meanings import IGNORE, ROLES, Use
from rapcore.tables.reading.stamps import counts_up
from rapcore.tables.reading.table import NO_HEADER, Table
from rapcore.tables.reading.workbook import read_workbook
from rapcore.text.parsing import DecimalMark, is_number

_TITLE_ROWS = 50
_PHASES = {"catalog": catalog.PHASES, "demand": demand.PHASES}


def read_tables(path: str | os.PathLike[str], encoding: str | None = None) -> list[Table]:
    """One table for a CSV or TSV file, and one for each sheet of a workbook."""
    with naming(path):
        content = read_bytes(path)
        if content.startswith((ZIP, OLD_OFFICE)):
            return [guess_layout(grid) for grid in read_workbook(str(path), content)]
        return [guess_layout(read_delimited(str(path), content, encoding))]


def guess_layout(grid: Grid, use: Use | None = None, header: int | None = None) -> Table:
    """Guesses whatever is not given."""
    top = list(islice((index for index, row in enumerate(grid.rows) if row), _TITLE_ROWS))
    if header is not None:
        top = [] if header == NO_HEADER else [header]
    top = [row for row in top if all(grid.rows[row] != grid.rows[above] for above in top if above < row)]
    uses = [use] if use else list(ROLES)
    # A title such as “Load” is a heading too, so among equals the wider row wins, and then the later one.
    found = [(heading_count(grid.rows[row], kind), len(grid.rows[row]), row, kind) for row in top for kind in uses]
    # Names such as “Alpha” or “Load” do not make a header of a row of numbers below one.
    first = next((row for count, _, row, _ in found if count > 1), None)
    found = [each for each in found if first is None or each[2] <= first or not _is_data(grid.rows[each[2]])]
    count, _, row, kind = max(found, default=(0, 0, NO_HEADER, uses[-1]))
    if count == 0:
        numeric = next((index for index in top if any(map(is_number, grid.rows[index]))), None)
        row = max((index for index in top if numeric is not None and index < numeric), default=NO_HEADER)
    row = row if header is None else header
    width = max(map(len, grid.rows), default=0)
    if use is None and (count == 0 or (count == 1 and kind == "catalog")):
        if width != 1 or not is_number(grid.rows[-1][0]):
            return Table(grid, None, row, (Column(IGNORE),) * width)
        kind = "demand"
    return _with_columns(Table(grid, kind, row))


def _is_data(row: Sequence[str]) -> bool:
    return 2 * sum(map(is_number, row)) >= len(row) and not counts_up([float(cell) for cell in row if cell.isdecimal()])


def corrected(table: Table, index: int, column: Column) -> Table:
    """The other columns are guessed again, since what they mean may depend on this one."""
    return _with_columns(
        replace(table, corrections={**table.corrections, index: Column(column.role, column.unit, column.resource)})
    )


def with_decimal(table: Table, decimal: DecimalMark | None) -> Table:
    return _with_columns(replace(table, decimal=decimal))


def _with_columns(table: Table) -> Table:
    return table if table.use is None else guessed(table, table.use, _PHASES[table.use])
