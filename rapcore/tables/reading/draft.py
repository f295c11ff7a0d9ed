"""A table while the meanings of its columns are being guessed: the evidence on each, and what is settled so far."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import median

from rapcore.model import InputError
from rapcore.tables.reading.grid import Stored, is_blank, is_broken
from rapcore.tables.reading.headings import Column, read_heading, split_unit, unit_in
from rapcore.tables.reading.meanings import IGNORE, UNITS, Use, dimension_of, has_word, key
from rapcore.tables.reading.table import TOTAL, Table
from rapcore.text.parsing import DecimalMark, decimal_mark
from rapcore.text.quantities import COUNT, RATE, TIME, read_quantity, split_interval
from rapcore.text.units import is_unit

_SAMPLED_ROWS = 400
_UNIT_WORDS = r"units?|uom|\w*einheit|unité|unidad|currency|ccy|währung|devise|moneda"


@dataclass(eq=False)
class Evidence:
    """One column. `texts` and `numbers` come from the first rows, which is enough for a guess."""

    index: int
    title: str
    cells: list[str]  # one for each sampled row
    decimal: DecimalMark | None
    column: Column | None = None  # None: not settled yet
    is_corrected: bool = False

    @cached_property
    def name(self) -> str:
        return key(split_unit(self.title)[0])

    @cached_property
    def unit(self) -> str:
        """From the heading, or else from the first value that has one."""
        units = (unit for _, unit in self._quantities if unit)
        return unit_in(self.title) or next(units, "")

    @cached_property
    def texts(self) -> list[str]:
        return [text for text in self.cells if not is_blank(text)]

    @cached_property
    def _quantities(self) -> list[tuple[float, str]]:
        mark, found = self.decimal or decimal_mark(self.texts) or ".", []
        for text in self.texts:
            with suppress(InputError):
                quantity = read_quantity(split_interval(text)[0], "." if isinstance(text, Stored) else mark)
                found.append((float(quantity.number), quantity.unit))
        return found

    @cached_property
    def numbers(self) -> list[float]:
        """As written, so 80 for “80%”."""
        return [number for number, _ in self._quantities]

    @property
    def is_numeric(self) -> bool:
        """A spreadsheet's errors and uncalculated formulas stand where numbers should."""
        return 2 * (len(self.numbers) + sum(map(is_broken, self.texts))) > len(self.texts)

    @property
    def typical(self) -> float:
        return median(self.numbers) if self.numbers else 0.0

    def within(self, low: float, high: float) -> bool:
        return all(low <= number <= high for number in self.numbers)

    @property
    def is_whole(self) -> bool:
        return all(number.is_integer() for number in self.numbers)

    def says(self, words: str) -> bool:
        return has_word(words, self.title)

    def take(self, role: str, unit: str = "", doubt: str = "") -> None:
        self.column = Column(role, unit, doubt=doubt)

    def leave_out(self, why: str, is_doubtful: bool = False) -> None:
        self.column = Column(IGNORE, why=why, doubt=f"was left out: {why}" if is_doubtful else "")


class Draft:
    def __init__(self, table: Table, use: Use) -> None:
        self.source, self.use = table, use
        grid = table.grid
        sampled = table.body[:_SAMPLED_ROWS]
        rows = [row for row in sampled if not any(map(TOTAL.fullmatch, grid.rows[row]))] or sampled
        self.columns = [
            Evidence(index, table.title(index), [grid.cell(row, index) for row in rows], table.decimal)
            for index in range(max(map(len, grid.rows), default=0))
        ]
        for evidence in self.columns:
            evidence.is_corrected = evidence.index in table.corrections
            evidence.column = table.corrections.get(evidence.index)
        settled = {column.role for column in table.corrections.values()} - {IGNORE}
        for evidence in self.open():
            evidence.column = read_heading(evidence.title, use) if evidence.title else None
            if (column := evidence.column) and column.role in settled and use == "catalog" and not column.resource:
                evidence.leave_out(f"another column was chosen as the {column.role}")
        for evidence in self.open():
            if evidence.texts and evidence.says(_UNIT_WORDS) and all(COUNT.fits(t) for t in evidence.texts):
                evidence.leave_out("it only says that the rows count pieces")
            elif _holds_units(evidence, self.columns[evidence.index - 1].column if evidence.index else None):
                evidence.take(UNITS)

    def open(self) -> list[Evidence]:
        return [evidence for evidence in self.columns if evidence.column is None]

    def guessed(self, *roles: str) -> Iterator[tuple[Evidence, Column]]:
        """The columns that have one of these roles, or any role, other than on the user's word."""
        for evidence in self.columns:
            if (column := evidence.column) and not evidence.is_corrected and (not roles or column.role in roles):
                yield evidence, column

    def find(self, *roles: str) -> Evidence | None:
        return next((each for each in self.columns if each.column and each.column.role in roles), None)

    def has(self, *roles: str) -> bool:
        return self.find(*roles) is not None

    def named(self, names: str) -> Evidence | None:
        return next((evidence for evidence in self.open() if re.fullmatch(names, evidence.name)), None)

    def table(self) -> Table:
        return replace(self.source, columns=tuple(evidence.column or Column(IGNORE) for evidence in self.columns))


def _holds_units(evidence: Evidence, before: Column | None) -> bool:
    """“Unit” may just as well head the names of generating units, so the values decide."""
    known = [text for text in evidence.texts if is_unit(text) or (len(text) > 1 and COUNT.fits(text))]
    if evidence.says(_UNIT_WORDS):
        return 2 * len(known) >= len(evidence.texts) > 0
    lacks_unit = before is not None and not before.unit and dimension_of(before.role) in (TIME, RATE)
    return len(known) == len(evidence.texts) > 0 and (lacks_unit or not evidence.title)
