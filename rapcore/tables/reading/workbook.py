"""Reads the visible sheets of a workbook, with each cell as the user sees it."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from rapcore.model import InputError
from rapcore.storage.decoding import ZIP
from rapcore.tables.reading.formats import cell_text, value_text
from rapcore.tables.reading.grid import MAX_CELLS, MAX_ROWS, Grid, Stored, Uncalculated, limited, listed
from rapcore.tables.reading.headings import known_headings
from rapcore.tables.reading.markup import Area, Markup, as_seen, sheet_markups

MAX_UNPACKED_BYTES = 32 * 2**20
MAX_SHEETS = 100
_VALUES_ONLY = (
    "Of XLS and ODS only the values are read, and 80% is 0.8. Units in number formats, merged cells, hidden or struck "
    "rows, raised digits and errors are not seen. Save it as XLSX to have them checked."
)
_LAST_ROW = 2**20


def read_workbook(source: str, content: bytes) -> list[Grid]:
    try:
        archive = _inspected(content) if content.startswith(ZIP) else None
        if archive and any(re.fullmatch(r"xl/workbook\w*\.xml", name) for name in archive.namelist()):
            grids = _read_xlsx(source, archive)
        elif archive is None or "content.xml" in archive.namelist():
            grids = _read_values(source, content)
        else:
            raise InputError("This is no XLSX, XLS or ODS workbook. Save the table as one of these, or as CSV.")
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # the libraries report damage with whatever they run into, a panic of Rust too
        raise InputError(
            f"The workbook is damaged or has a password ({str(error)[:100]}). Save it again, as XLSX or CSV."
        ) from error
    if not any(grid.rows for grid in grids):
        raise InputError("The workbook is empty.")
    return [grid for grid in grids if grid.rows]


def _read_xlsx(source: str, archive: zipfile.ZipFile) -> list[Grid]:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which hold no data
        book = openpyxl.load_workbook(as_seen(archive), read_only=True, data_only=True, keep_links=False)
        book._date_formats = book._timedelta_formats = set()  # as a date, a duration would lose its length
        markups = sheet_markups(archive)
        sheets = _few([sheet for sheet in book.worksheets if sheet.sheet_state == "visible"])
        return [_grid(source, sheet, markups[sheet.title]) for sheet in sheets]


def _read_values(source: str, content: bytes) -> list[Grid]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    def rows(name: str) -> Iterator[list[str]]:
        return (list(map(value_text, row)) for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False))

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    names = _few([sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible])
    with warnings.catch_warnings(action="ignore"):  # about the defaults of later releases
        return [Grid(source, limited(rows(name)), name, warnings=(_VALUES_ONLY,)) for name in names]


def _few(sheets: list[Any]) -> list[Any]:
    if len(sheets) > MAX_SHEETS:
        raise InputError(f"The workbook has more than the limit of {MAX_SHEETS} sheets.")
    return sheets


def _inspected(content: bytes) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(content))
    parts = [part for part in archive.infolist() if "/media/" not in part.filename]
    if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
        raise InputError(f"Unpacked, the workbook is larger than the limit of {MAX_UNPACKED_BYTES // 2**20} MB.")
    elements = 0
    for part in parts:
        markup = archive.read(part)
        elements += markup.count(b"<") - markup.count(b"</")
        if elements > MAX_CELLS:
            raise InputError(f"The workbook has more than the limit of {MAX_CELLS // 2:,} cells.")
    return archive


def _grid(source: str, sheet: Any, markup: Markup) -> Grid:
    struck: list[int] = []
    rows = limited(_rows(sheet, markup, struck))
    if sum(len(area.rows) * len(area.columns) for area in markup.merged if _value(rows, area)) > MAX_CELLS:
        raise InputError(f"Sheet “{sheet.title}” has more than the limit of {MAX_CELLS:,} cells.")
    spread = [area for area in markup.merged if _spread(rows, area)]
    notes = tuple(f"A number in merged cells, as in {area.name}, counts for each of them." for area in spread[:1])
    hidden = [row for row in markup.hidden_rows if row < len(rows) and rows[row]]
    doubts = [
        f"Rows that {are} were read too: {listed([str(row + 1) for row in found])}. Delete any that should not count."
        for are, found in (("are hidden or filtered out", hidden), ("hold cells that are struck through", struck))
        if found
    ]
    return Grid(source, limited(rows), sheet.title, "", "", notes, tuple(doubts), markup.hidden_columns)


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
