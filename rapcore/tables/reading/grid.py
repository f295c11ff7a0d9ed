"""The cells of one CSV file or worksheet, as text."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from rapcore.model import InputError

MAX_ROWS = 200_000
MAX_COLUMNS = 200
MAX_CELLS = 2_000_000
_MOST_LISTED = 5
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))
_NOTHING = {"", "-", "--", "–", "—", "n/a", "na", "n.a.", "none", "null"}
_ERROR = re.compile(r"#(N/A|NV|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|WERT|BEZUG|ZAHL|VALEUR)!|NAME\?|#{2,})|Err:5\d\d")


class Stored(str):
    """A number that a workbook holds as a number, so that its point is the decimal mark for certain."""


class Uncalculated(str):
    """A formula for which the workbook holds no value."""


def is_blank(text: str) -> bool:
    return text.casefold() in _NOTHING


def is_broken(text: str) -> bool:
    """Whether the cell holds a spreadsheet's error or an uncalculated formula."""
    return isinstance(text, Uncalculated) or _ERROR.fullmatch(text) is not None


@dataclass(frozen=True)
class Grid:
    source: str  # the file as the user named it
    rows: Sequence[Sequence[str]]  # numbered as a spreadsheet shows them, without empty cells at their ends
    sheet: str = ""
    separator: str = ""
    encoding: str = ""
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    hidden_columns: frozenset[int] = frozenset()

    @property
    def place(self) -> str:
        return f"{self.source}, sheet “{self.sheet}”" if self.sheet else self.source

    def cell(self, row: int, column: int) -> str:
        return self.rows[row][column] if 0 <= row < len(self.rows) and column < len(self.rows[row]) else ""


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def tidy(text: str) -> str:
    return text.strip() if text.isascii() else unicodedata.normalize("NFC", text.translate(_INVISIBLE)).strip()


def limited(rows: Iterable[list[str]]) -> list[list[str]]:
    """Collects rows, and stops at the first one that is past a limit."""
    kept: list[list[str]] = []
    cells = 0
    for row in rows:
        while row and not row[-1]:
            row.pop()
        cells += len(row)
        if len(row) > MAX_COLUMNS:
            raise InputError(f"Row {len(kept) + 1} has more than the limit of {MAX_COLUMNS} columns.")
        if row and len(kept) >= MAX_ROWS:
            raise InputError(f"The table has more than the limit of {MAX_ROWS:,} rows.")
        if cells > MAX_CELLS:
            raise InputError(f"The table has more than the limit of {MAX_CELLS:,} cells.")
        if len(kept) < MAX_ROWS:
            kept.append(row)
    while kept and not kept[-1]:
        kept.pop()
    return kept


def listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_LISTED:,} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(names[:_MOST_LISTED]) + more
