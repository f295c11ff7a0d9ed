"""Reads the visible sheets of an XLSX workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from rapcore.files.tables.grid import MAX_CELLS, MAX_ROWS, Grid, Stored, limited, tidy
from rapcore.model import InputError

MAX_UNPACKED_BYTES = 32 * 2**20
MAX_SHEETS = 100
_LAST_ROW = 2**20
_UNCALCULATED = re.compile(rb'<c (?![^>]*t="str")[^>]*><f[ >][^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>')


def read_workbook(source: str, content: bytes) -> list[Grid]:
    import openpyxl

    try:
        _inspect(zipfile.ZipFile(io.BytesIO(content)))
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which hold no data
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            if len(sheets) > MAX_SHEETS:
                raise InputError(f"The workbook has more than the limit of {MAX_SHEETS} sheets.")
            grids = [Grid(source, limited(_rows(sheet)), sheet.title) for sheet in sheets]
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
        if found := _UNCALCULATED.search(markup):  # it would read as an empty cell
            cell = "".join(re.findall(r' r="(\w+)"', found[0].decode(errors="replace"))[:1])
            raise InputError(f"The formula in cell {cell} has no value yet. Open the workbook and save it again.")


def _rows(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # many programs write a wrong size
    visited = 0
    for number, row in enumerate(sheet.iter_rows(), start=1):
        visited += len(row)
        if number > _LAST_ROW or visited > 5 * MAX_CELLS:
            raise InputError(f"Sheet “{sheet.title}” is past the limits of {MAX_ROWS:,} rows and {MAX_CELLS:,} cells.")
        yield [_text(cell) for cell in row]


def _text(cell: Any) -> str:
    if (value := cell.value) is None:
        return ""
    if type(value) not in (int, float):
        return tidy(re.sub("_x(00[01][0-9A-F]|005F)_", lambda code: chr(int(code[1], 16)), str(value)))
    shown = re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
    # Excel shows 15 digits. Where those are a short decimal, the digits after them are noise from a formula.
    short = f"{value:.15g}"
    digits = short if len(short) < 13 and float(short) != 1 else repr(value).removesuffix(".0")
    return Stored(f"{Decimal(digits).scaleb(2):f}%" if "%" in shown else digits)
