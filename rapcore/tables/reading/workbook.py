"""Reads the visible sheets of an XLSX workbook, with each cell as the user sees it."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from rapcore.model import InputError
from rapcore.tables.reading.formats import cell_text
from rapcore.tables.reading.grid import MAX_CELLS, MAX_ROWS, Grid, Stored, Uncalculated, limited
from rapcore.tables.reading.headings import known_headings
from rapcore.tables.reading.markup import Area, Markup, sheet_markups

MAX_UNPACKED_BYTES = 32 * 2**20
MAX_SHEETS = 100
_LAST_ROW = 2**20
_ROWS_NAMED = 5


def read_workbook(source: str, content: bytes) -> list[Grid]:
    import openpyxl

    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        _inspect(archive)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which hold no data
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            if len(sheets) > MAX_SHEETS:
                raise InputError(f"The workbook has more than the limit of {MAX_SHEETS} sheets.")
            markups = sheet_markups(archive)
            grids = [_grid(source, sheet, markups[sheet.title]) for sheet in sheets]
    except InputError:
        raise
    except Exception as error:  # the library reports damage with whatever exception it runs into
        raise InputError(f"The workbook is damaged ({str(error)[:100]}). Save it again, as XLSX or CSV.") from error
    if not any(grid.rows for grid in grids):
        raise InputError("The workbook is empty.")
    return [grid for grid in grids if grid.rows]


def _inspect(archive: zipfile.ZipFile) -> None:
    parts = [part for part in archive.infolist() if "/media/" not in part.filename]
    if not any(re.fullmatch(r"xl/workbook\w*\.xml", part.filename) for part in parts):
        raise InputError("This is not an XLSX workbook. Save the table as XLSX or CSV.")
    if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
        raise InputError(f"Unpacked, the workbook is larger than the limit of {MAX_UNPACKED_BYTES // 2**20} MB.")
    elements = 0
    for part in parts:
        markup = archive.read(part)
        elements += markup.count(b"<") - markup.count(b"</")
        if elements > MAX_CELLS:
            raise InputError(f"The workbook has more than the limit of {MAX_CELLS // 2:,} cells.")


def _grid(source: str, sheet: Any, markup: Markup) -> Grid:
    struck: list[int] = []
    rows = limited(_rows(sheet, markup, struck))
    if sum(len(area.rows) * len(area.columns) for area in markup.merged if _value(rows, area)) > MAX_CELLS:
        raise InputError(f"Sheet “{sheet.title}” has more than the limit of {MAX_CELLS:,} cells.")
    spread = [area for area in markup.merged if _spread(rows, area)]
    notes = tuple(f"A number in merged cells, as in {area.name}, counts for each of them." for area in spread[:1])
    hidden = [row for row in markup.hidden_rows if row < len(rows) and rows[row]]
    doubts = [
        f"Rows that {are} were read too: {_listed(found)}. Delete any that should not count."
        for are, found in (("are hidden or filtered out", hidden), ("hold cells that are struck through", struck))
        if found
    ]
    return Grid(source, limited(rows), sheet.title, "", "", notes, tuple(doubts), markup.hidden_columns)


def _listed(rows: list[int]) -> str:
    more = f" and {len(rows) - _ROWS_NAMED:,} more" if len(rows) > _ROWS_NAMED else ""
    return ", ".join(str(row + 1) for row in rows[:_ROWS_NAMED]) + more


def _rows(sheet: Any, markup: Markup, struck: list[int]) -> Iterator[list[str]]:
    """Adds the rows that have a cell struck through to `struck`."""
    sheet.reset_dimensions()  # many programs write a wrong size
    visited = 0
    for number, row in enumerate(sheet.iter_rows()):
        visited += len(row)
        if number >= _LAST_ROW or visited > 5 * MAX_CELLS:
            raise InputError(f"Sheet “{sheet.title}” is past the limits of {MAX_ROWS:,} rows and {MAX_CELLS:,} cells.")
        if any(cell.value is not None and cell.has_style and cell.font.strike for cell in row):
            struck.append(number)
        formulas = markup.uncalculated.get(number, {})
        yield [
            Uncalculated(formulas[column]) if column in formulas else cell_text(cell) for column, cell in enumerate(row)
        ]


def _value(rows: list[list[str]], area: Area) -> str:
    row, column = area.rows[0], area.columns[0]
    return rows[row][column] if row < len(rows) and column < len(rows[row]) else ""


def _spread(rows: list[list[str]], area: Area) -> bool:
    """Copies a merged cell's value to the cells that it covers. Returns whether it is a number.

    Text goes down the rows of data. A heading goes across, over a row that tells its columns apart.
    """
    if not (value := _value(rows, area)):
        return False
    top, is_number = area.rows[0], isinstance(value, Stored | Uncalculated)
    lines, columns = area.rows, area.columns
    if not is_number and known_headings(rows[top]) > 1:
        below = rows[top + 1][columns[0] : columns[-1] + 1] if top + 1 < len(rows) else []
        lines = lines[:1] if sum(1 for text in below if text[:1].isalpha()) == len(columns) else range(0)
    elif not is_number:
        columns = columns[:1]
    for line in lines:
        if line == top or (line < len(rows) and rows[line]):  # a row that holds nothing else is only spacing
            rows[line].extend([""] * (columns[-1] + 1 - len(rows[line])))
            rows[line][columns[0] : columns[-1] + 1] = [value] * len(columns)
    return is_number
