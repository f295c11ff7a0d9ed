"""Writes tables for spreadsheets: the one CSV writer and the one XLSX writer."""

import csv
import io
import os
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_FLOOR, Decimal, localcontext
from math import isfinite
from pathlib import Path
from typing import Any

from rapcore.model import InputError
from rapcore.storage.atomic import write_atomically
from rapcore.text import format_difference, format_success

_EXCEL_DIGITS = 15
_EXCEL_ROWS, _EXCEL_COLUMNS = 2**20, 2**14
_CSV_SHOWS = 1e-6  # Excel opens a CSV in columns that show six decimals, so anything closer to 1 would read 1
_XLSX_SHOWS = 1e-12  # leaves three of Excel's 15 digits after the nines
# What a spreadsheet would run as a formula or turn into a date, a number or a truth value.
_CONVERTED = re.compile(  # by a spreadsheet; or taken for a comment by the import
    r"\s*[=+\-@].*|#.*|//.*|[\t\r].*|(?![1-9]\d{0,10}$|0$)[\s(.,$€£]*\d[\d\s.,:/%()$€£-]*(e[+-]?\d+|[ap]m)?|true|false"
    r"|(\d{1,2}[ /-]?)?(jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)((?<=\d...)|(?<=\d....)|[ /-]?\d{1,4})",
    re.IGNORECASE | re.DOTALL,
)


@dataclass(frozen=True)
class Success:
    """A cell that holds 1 − failure, and never shows as 1 unless it is."""

    failure: float


Cell = str | int | float | Success | None


@dataclass(frozen=True)
class Sheet:
    name: str  # of the worksheet; at most 31 characters
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def stacked(sheets: Sequence[Sheet]) -> Sheet:
    """One sheet below the other, with every column that any of them has."""
    keys = [_numbered(sheet.header) for sheet in sheets]
    columns = list(dict.fromkeys(key for own in keys for key in own))
    rows = (dict(zip(own, row, strict=True)) for own, sheet in zip(keys, sheets, strict=True) for row in sheet.rows)
    return Sheet(sheets[0].name, [title for title, _ in columns], [list(map(row.get, columns)) for row in rows])


def _numbered(titles: Sequence[str]) -> list[tuple[str, int]]:
    seen: Counter[str] = Counter()
    keys = []
    for title in titles:
        seen[title] += 1
        keys.append((title, seen[title]))
    return keys


def sheet_files(path: str | os.PathLike[str], names: Sequence[str]) -> list[Path]:
    """The files that `write_sheets` writes. A CSV holds one table, so each further one gets a file beside it."""
    first = Path(path)
    if first.suffix.lower() == ".xlsx":
        return [first]
    return [first, *(first.with_name(f"{first.stem}-{'-'.join(n.lower().split())}{first.suffix}") for n in names[1:])]


def write_sheets(
    path: str | os.PathLike[str], sheets: Sequence[Sheet], decimal_comma: bool = False, semicolons: bool = False
) -> list[Path]:
    """Writes XLSX, TSV or (for any other suffix) CSV, and returns the files. Raises OSError if it cannot.

    `decimal_comma` gives the semicolons and commas that Excel expects in most of continental Europe, and
    `semicolons` alone the semicolons and points of Switzerland.
    """
    files, suffix = sheet_files(path, [sheet.name for sheet in sheets]), Path(path).suffix.lower()
    if suffix == ".xlsx":
        contents = [_workbook(sheets)]
    else:
        separator = "\t" if suffix == ".tsv" else ";" if decimal_comma or semicolons else ","
        contents = [_delimited(sheet, separator, decimal_comma) for sheet in sheets]
    for file, content in zip(files, contents, strict=True):
        write_atomically(file, content)
    return files


class Guarded(str):
    """Text that was marked as such."""


def guarded(text: str) -> str:
    """CSV has no way to mark text, so text that would be run or converted gets the customary apostrophe."""
    return f"'{text}" if _CONVERTED.fullmatch(text.lstrip("'")) else text


def unguarded(text: str) -> str:
    return Guarded(text[1:]) if text.startswith("'") and _CONVERTED.fullmatch(text.lstrip("'")) else text


def _success(cell: Success, closest: float) -> float | str:
    if 0 < cell.failure < closest:
        return format_difference(cell.failure)
    with localcontext(prec=_EXCEL_DIGITS, rounding=ROUND_FLOOR):
        return float(1 - Decimal(f"{cell.failure:.15g}")) + 0.0


def _delimited(sheet: Sheet, separator: str, decimal_comma: bool) -> bytes:
    def text(cell: Cell) -> str:
        if cell is None or isinstance(cell, str):
            return guarded(cell or "")
        value = _success(cell, _CSV_SHOWS) if isinstance(cell, Success) else cell
        written = str(value).removesuffix(".0")
        return written.replace(".", ",") if decimal_comma else written

    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=separator)
    for row in (sheet.header, *sheet.rows):
        cells = [text(cell) for cell in row]
        # Opened with another separator, an unquoted “a;=1+1” would be split into a formula.
        splits = any(isinstance(cell, str) and re.search(r"[,;\t]\s*[=+\-@]", cell) for cell in row)
        (csv.writer(stream, delimiter=separator, quoting=csv.QUOTE_ALL) if splits else writer).writerow(cells)
    return stream.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes a legacy code page


class _InFull(float):
    """XlsxWriter formats a number to 16 digits, and some need 17 to read back unchanged."""

    def __format__(self, _: str) -> str:
        return str(float(self)).removesuffix(".0")


def _workbook(sheets: Sequence[Sheet]) -> bytes:
    import xlsxwriter

    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        for sheet in sheets:
            if len(sheet.rows) >= _EXCEL_ROWS or len(sheet.header) > _EXCEL_COLUMNS:
                raise InputError(f"“{sheet.name}” is larger than an Excel sheet can be. Export less, or choose CSV.")
            _fill(book, sheet)
    return stream.getvalue()


def _fill(book: Any, sheet: Sheet) -> None:
    page = book.add_worksheet(sheet.name)
    heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EDF3", "num_format": "@"})
    text, right = book.add_format({"num_format": "@"}), book.add_format({"align": "right"})
    fixed = {n: book.add_format({"num_format": "0." + "0" * n}) for n in range(1, _EXCEL_DIGITS + 1)}
    widths = [len(title) + 3 for title in sheet.header]
    for column, title in enumerate(sheet.header):
        page.write_string(0, column, title, heading)
    for row, cells in enumerate(sheet.rows, start=1):
        for column, cell in enumerate(cells):
            if cell is None:
                continue
            value = _success(cell, _XLSX_SHOWS) if isinstance(cell, Success) else cell
            if isinstance(value, str) or not isfinite(value):
                shown = str(value)
                page.write_string(row, column, shown, text if isinstance(cell, str) else right)
            elif 0.999 < value < 1:  # the general format would round it to 1
                shown = format_success(cell.failure) if isinstance(cell, Success) else str(value)
                page.write_number(row, column, _InFull(value), fixed[min(len(shown) - 2, _EXCEL_DIGITS)])
            else:
                shown = f"{value:.10g}"
                page.write_number(row, column, _InFull(value))
            widths[column] = max(widths[column], len(shown))
    for column, width in enumerate(widths):
        page.set_column(column, column, min(width + 2, 60))
    page.freeze_panes(1, 0)
    page.autofilter(0, 0, len(sheet.rows), len(sheet.header) - 1)
