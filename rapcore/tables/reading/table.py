"""A grid with its layout: what it holds, where its header is, what each column means. All are guesses to correct."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from rapcore.tables.reading.grid import Grid, column_letter
from rapcore.tables.reading.headings import Column, read_heading
from rapcore.tables.reading.meanings import NAMES, Use
from rapcore.text.parsing import DecimalMark, is_number

NO_HEADER = -1
_MOST_REMARKS = 10
NO_DATA = "There is no row of data below the header."
TOTAL = re.compile(r"((grand |sub-?)?totals?|sum|summe|gesamt):?", re.IGNORECASE)
TOTAL_WORDS = r"(sub)?totals?|sum|summe|zwischensumme|gesamt"
_NO_UNIT = re.compile(r"[-+.]?\d(?!/)|#|=|n/?an?$|null$|inf$", re.IGNORECASE)
_FOOTNOTE = re.compile(r"(?:(?<=[^\W\d]{3})|(?<=[)\]]))[¹²³⁴-⁹]+(?= |$)")
_NARROW = str.maketrans("（）［］【】％／", "()[][]%/")


@dataclass(frozen=True)
class Question:
    """A close call, which the import does not make for the user."""

    text: str
    answers: Mapping[str, Mapping[int, Column]]  # by its words: the corrections that each comes to


@dataclass(frozen=True)
class Table:
    grid: Grid
    use: Use | None  # None: neither a catalog nor a demand curve
    header: int  # index of the row
    columns: tuple[Column, ...] = ()
    decimal: DecimalMark | None = None  # None: as the numbers themselves show
    corrections: Mapping[int, Column] = field(default_factory=dict)  # the columns that the user has settled
    questions: tuple[Question, ...] = ()

    def title(self, column: int) -> str:
        """The heading as the file has it, with the unit from a row of units below."""
        text, unit = " ".join(self.grid.cell(self.header, column).translate(_NARROW).split()), self._units.get(column)
        text, unit = _FOOTNOTE.sub("", text), (unit or "").strip("()[]")
        return f"{text} ({unit})" if unit and not text.endswith((f"({unit})", f"[{unit}]")) else text

    def column_words(self, column: int) -> str:
        return f"column {column_letter(column)}" + (f" (“{self.title(column)[:60]}”)" if self.title(column) else "")

    @cached_property
    def body(self) -> list[int]:
        """The rows that hold something, without rows of units or dashes and without a repeated header."""
        rows, header = self.grid.rows, None if self.header == NO_HEADER else self.grid.rows[self.header]
        first = self.header + (2 if self._units else 1)
        return [
            index for index in range(first, len(rows)) if "".join(rows[index]).strip("-–=_`") and rows[index] != header
        ]

    @cached_property
    def _units(self) -> dict[int, str]:
        if self.header == NO_HEADER:
            return {}
        headings = self.grid.rows[self.header]
        below = {c: text for c in range(len(headings)) if (text := self.grid.cell(self.header + 1, c).strip("-"))}
        later = islice(filter(None, self.grid.rows[self.header + 2 :]), 20)
        numeric = {c for row in later for c, text in enumerate(row) if is_number(text)}
        is_units = below.keys() <= numeric and not any(_NO_UNIT.match(text) for text in below.values())
        names = {c for c in below if (column := read_heading(headings[c], "catalog")) and column.role in NAMES}
        return below if is_units and not names and not any(map(is_number, below.values())) else {}

    @cached_property
    def remarks(self) -> list[str]:
        """The text above the header, and the lone cells at the end."""
        rows = self.grid.rows
        below = (rows[row] for row in self.body[-_MOST_REMARKS:] if sum(map(bool, rows[row])) == 1)
        return [text for row in (*rows[: max(self.header, 0)], *below) for text in row if text]

    def texts(self, column: int) -> list[str]:
        return [text for row in self.body if (text := self.grid.cell(row, column))]
