"""What settles a number like 1,234: the user's choice, then the other numbers of its column, then the table's."""

from functools import cached_property

from rapcore.tables.reading.account import Account
from rapcore.tables.reading.grid import Stored
from rapcore.tables.reading.meanings import NOT_NUMBERS
from rapcore.text.parsing import DecimalMark, decimal_mark, is_ambiguous
from rapcore.text.quantities import split_quantity

_MANY = 24  # so many numbers with three digits after each comma, in a file parted by commas, are thousands


class DecimalMarks:
    def __init__(self, account: Account) -> None:
        self._account, self._table = account, account.table
        self._marks: dict[int, DecimalMark | None] = {}

    def of(self, column: int) -> DecimalMark | None:
        if column not in self._marks:
            self._marks[column] = self._table.decimal or self._shown(column)
        return self._marks[column]

    def _shown(self, column: int) -> DecimalMark | None:
        own = self._typed(column)
        if any(decimal_mark([text]) for text in own):
            return decimal_mark(own)
        if self._of_table or self._table.grid.separator != ",":
            return self._of_table
        if not any("," in text for text in own):
            return "."  # where commas part the cells, points are decimal
        if sum(map(is_ambiguous, own)) < _MANY:
            return None
        self._account.warn(f"The commas in {self._table.column_words(column)} were read as parting thousands.")
        return "."

    @cached_property
    def _of_table(self) -> DecimalMark | None:
        numeric = (index for index, column in enumerate(self._table.columns) if column.role not in NOT_NUMBERS)
        return decimal_mark(text for index in numeric for text in self._typed(index))

    def _typed(self, column: int) -> list[str]:
        return [split_quantity(text)[0] for text in self._table.texts(column) if not isinstance(text, Stored)]
