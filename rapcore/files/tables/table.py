"""A grid with its layout: what it holds, where its header is, what each column means. All are guesses to correct."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise

from rapcore.files.decoding import OLD_OFFICE, ZIP, naming, read_bytes
from rapcore.files.tables.delimited import read_delimited
from rapcore.files.tables.grid import Grid, column_letter
from rapcore.files.tables.headings import (
    IGNORE,
    ROLES,
    STAND_INS,
    Column,
    Use,
    heading_count,
    key,
    read_heading,
    resource_column,
)
from rapcore.files.tables.workbook import read_workbook
from rapcore.model import InputError
from rapcore.text.parsing import DecimalMark, is_number

NO_HEADER = -1
_TITLE_ROWS = 50
_NO_UNIT = re.compile(r"[-+.]?\d(?!/)|#|n/?an?$|null$|inf$", re.IGNORECASE)
_CLOCK_STARTS = (0, 1)


@dataclass(frozen=True)
class Table:
    grid: Grid
    use: Use | None  # None: neither a catalog nor a demand curve
    header: int  # index of the row
    columns: tuple[Column, ...] = ()
    decimal: DecimalMark | None = None  # None: as the numbers themselves show

    def title(self, column: int) -> str:
        """The heading as the file has it, with the unit from a row of units below."""
        text, unit = " ".join(self.grid.cell(self.header, column).split()), self._units.get(column)
        return f"{text} ({unit.strip('()[]')})" if unit else text

    def column_words(self, column: int) -> str:
        return f"column {column_letter(column)}" + (f" (“{self.title(column)[:60]}”)" if self.title(column) else "")

    @cached_property
    def body(self) -> list[int]:
        """The rows that hold something, without rows of units or dashes and without a repeated header."""
        rows, header = self.grid.rows, None if self.header == NO_HEADER else self.grid.rows[self.header]
        first = self.header + (2 if self._units else 1)
        return [
            index for index in range(first, len(rows)) if "".join(rows[index]).strip("-–=_") and rows[index] != header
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
        names = {c for c in below if (column := read_heading(headings[c], "catalog")) and column.role in STAND_INS}
        return below if is_units and not names and not any(map(is_number, below.values())) else {}

    def texts(self, column: int) -> list[str]:
        return [text for row in self.body if (text := self.grid.cell(row, column))]

    def with_column(self, index: int, column: Column) -> "Table":
        return replace(self, columns=(*self.columns[:index], column, *self.columns[index + 1 :]))


def read_tables(path: str | os.PathLike[str], encoding: str | None = None) -> list[Table]:
    """One table for a CSV or TSV file, and one for each sheet of a workbook."""
    with naming(path):
        content = read_bytes(path)
        if content.startswith(OLD_OFFICE):
            raise InputError("This is an old (.xls) or password-protected workbook. Save it as plain XLSX or CSV.")
        if content.startswith(ZIP):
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
    table = Table(grid, kind, row)
    read = [read_heading(table.title(column), kind) if table.title(column) else None for column in range(width)]
    columns = _catalog_columns(table, read) if kind == "catalog" else _demand_columns(table, read)
    return replace(table, columns=tuple(column or Column(IGNORE) for column in columns))


def _catalog_columns(table: Table, columns: list[Column | None]) -> list[Column | None]:
    titles = [key(table.title(index)) for index in range(len(columns))]
    for role, stand_ins in STAND_INS.items():
        if not any(column and column.role == role for column in columns):
            free = (titles.index(name) for name in stand_ins.split() if name in titles)
            index = next((i for i in free if columns[i] in (None, Column(IGNORE))), None)
            if index is not None:
                columns[index] = Column(role)
    roles = {column.role for column in columns if column}
    for index, column in enumerate(columns):
        if column is None and table.title(index) and holds_numbers(table, index):
            columns[index] = resource_column(table.title(index))
        elif column and column.role == "Beta" and "Scale" in roles:  # Weibull's η and β
            columns[index] = Column("Shape")
    return columns


def holds_numbers(table: Table, column: int) -> bool:
    texts = table.texts(column)[:200]
    return 2 * sum(is_number(re.sub(r" ?[^\W\d]\S{0,5}$", "", text)) or is_number(text) for text in texts) > len(texts)


def _demand_columns(table: Table, columns: list[Column | None]) -> list[Column | None]:
    """“Hour” may count the rows of a series, and “Hours” may say how long each level lasts. The values decide."""
    for index, column in enumerate(columns):
        texts = table.texts(index)
        if column and column.role == "Duration" and len(texts) >= 12 and _counts_up(texts):
            columns[index] = Column("Time stamp")
        elif column and column.role == "Time stamp" and (column.unit == "%" or any("%" in text for text in texts)):
            columns[index] = Column("Duration", column.unit)
    if not any(column and column.role == "Level" for column in columns):
        unknown = [index for index, column in enumerate(columns) if column is None and holds_numbers(table, index)]
        if len(unknown) == 1:
            columns[unknown[0]] = Column("Level", resource_column(table.title(unknown[0])).unit)
    return columns


def _counts_up(texts: Sequence[str]) -> bool:
    """1, 2, 3, …, which may start again each day."""
    if not all(text.isascii() and text.isdigit() and len(text) < 9 for text in texts):
        return False
    steps = list(pairwise(map(int, texts)))
    rises = sum(after == before + 1 for before, after in steps)
    return 2 * rises > len(steps) and all(after in (before + 1, *_CLOCK_STARTS) for before, after in steps)
