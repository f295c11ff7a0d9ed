"""What a rule may look at: one column's heading, unit and values, and what the earlier phases have settled."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from statistics import median
from typing import Any, TypeVar

from rapcore.model import InputError
from rapcore.tables.reading.grid import Stored, is_blank, is_broken
from rapcore.tables.reading.headings import Column, read_heading, split_unit, unit_for, unit_in, with_unit
from rapcore.tables.reading.meanings import IGNORE, Use, has_word, key
from rapcore.tables.reading.table import TOTAL, Table
from rapcore.text.parsing import DecimalMark, decimal_mark
from rapcore.text.quantities import read_quantity, split_interval

Value = TypeVar("Value")
_SAMPLED_ROWS = 400


@dataclass(frozen=True, eq=False)
class Evidence:
    """One column. `texts` and `numbers` come from the first rows, which is enough for a guess."""

    index: int
    title: str
    cells: list[str]  # one for each sampled row
    decimal: DecimalMark | None
    use: Use

    @cached_property
    def name(self) -> str:
        return key(split_unit(self.title)[0])

    @cached_property
    def unit(self) -> str:
        """From the heading, or else from the first value that has one."""
        return unit_in(self.title) or next((unit for _, unit in self._quantities if unit), "")

    @cached_property
    def heading(self) -> Column | None:
        """What the whole title says beyond doubt."""
        return read_heading(self.title, self.use) if self.title else None

    @cached_property
    def short(self) -> Column | None:
        """What it says if the table agrees."""
        return read_heading(self.title, self.use, short=True) if self.title else None

    def read_as(self, role: str) -> Column:
        own = (column for column in (self.heading, self.short) if column and column.role == role)
        return next(own, None) or with_unit(role, unit_for(role, self.title, self.use), self.use)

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

    @cached_property
    def is_numeric(self) -> bool:
        """A spreadsheet's errors and uncalculated formulas stand where numbers should."""
        return 2 * (len(self.numbers) + sum(map(is_broken, self.texts))) > len(self.texts)

    @property
    def typical(self) -> float:
        return median(self.numbers) if self.numbers else 0.0

    @property
    def is_whole(self) -> bool:
        return all(number.is_integer() for number in self.numbers)

    @property
    def is_distinct(self) -> bool:
        return len(set(self.texts)) == len(self.texts) > 0

    def within(self, low: float, high: float) -> bool:
        return all(low <= number <= high for number in self.numbers)

    def says(self, words: str) -> bool:
        return has_word(words, self.title)


def evidence_of(table: Table, use: Use) -> list[Evidence]:
    grid, sampled = table.grid, table.body[:_SAMPLED_ROWS]
    rows = [row for row in sampled if not any(map(TOTAL.fullmatch, grid.rows[row]))] or sampled
    return [
        Evidence(index, table.title(index), [grid.cell(row, index) for row in rows], table.decimal, use)
        for index in range(max(map(len, grid.rows), default=0))
    ]


@dataclass(frozen=True)
class Known:
    """The table as one phase finds it. All of the phase's rules see the same."""

    table: Table
    columns: list[Evidence]
    settled: Mapping[Evidence, Column]
    objections: Mapping[Evidence, str]  # why a column is not what its heading suggests
    _findings: dict[object, Any] = field(default_factory=dict)

    @cached_property
    def open(self) -> list[Evidence]:
        return [each for each in self.columns if each not in self.settled]

    @cached_property
    def free(self) -> list[Evidence]:
        """The open ones of which nothing is known, not even that they are remarks."""
        return [each for each in self.open if each not in self.objections and each.heading != Column(IGNORE)]

    def once(self, find: Callable[["Known"], Value]) -> Value:
        if find not in self._findings:
            self._findings[find] = find(self)
        found: Value = self._findings[find]
        return found

    def find(self, *roles: str) -> Evidence | None:
        return next((each for each, column in self.settled.items() if column.role in roles), None)

    def has(self, *roles: str) -> bool:
        return self.find(*roles) is not None

    def headed(self, *roles: str) -> Evidence | None:
        """Like `find`, or else an open column whose heading says so."""
        return self.find(*roles) or next((c for c in self.open if c.heading and c.heading.role in roles), None)

    def named(self, names: str) -> Evidence | None:
        return next((each for each in self.open if re.fullmatch(names, each.name)), None)
