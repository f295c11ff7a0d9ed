"""What an import tells the user about one table: how each column was read, notes, doubts and faults."""

from dataclasses import dataclass
from itertools import groupby

from rapcore.tables.reading.grid import column_letter
from rapcore.tables.reading.meanings import GRID_LEVEL, IGNORE, RESOURCE, UNITS
from rapcore.tables.reading.table import Question, Table

_MOST_UNITS = 4


@dataclass(frozen=True)
class Fault:
    table: Table
    message: str
    row: int | None = None
    column: int | None = None
    question: Question | None = None


@dataclass(frozen=True)
class ColumnReading:
    letters: str  # “D”, or “D to AA” for the columns of a grid
    title: str
    meaning: str  # with its unit, or why the column was left out
    is_plain: bool  # whether the meaning in a preview's chooser says it all


class Account:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.summary = "nothing to import"  # what the table was read as
        self.faults: dict[str, Fault] = {}  # by message
        self.is_priced_fleet = False  # then it matters whether its units are paid for
        self._notes: dict[object, str] = {note: note for note in table.grid.notes}
        self._warnings: dict[object, str] = {warning: warning for warning in table.grid.warnings}
        self._left_out = {index: column.why for index, column in enumerate(table.columns) if column.role == IGNORE}
        self._units: dict[int, list[int]] = {}  # the columns that each column of units serves
        self._cell_units: dict[int, dict[str, None]] = {}  # those that a column's numbers were read in
        self._idle = {index for index, column in enumerate(table.columns) if column.is_idle}
        for index, column in enumerate(table.columns):
            if column.doubt:
                self._warn_of(index, column.doubt)
            elif index in table.grid.hidden_columns and column.role not in (IGNORE, RESOURCE):
                self._warn_of(index, f"is hidden, but was read as the {column.role}")

    @property
    def notes(self) -> list[str]:
        return list(self._notes.values())

    @property
    def warnings(self) -> list[str]:
        return [f"{self.table.grid.place}: {text}" for text in (*self._warnings.values(), self._on_idle()) if text]

    def _on_idle(self) -> str:
        """One line, however many columns there are."""
        fates: dict[str, list[str]] = {}
        for index in sorted(self._idle):
            why, title = self._left_out.get(index), self.table.title(index)
            fate = "Taken as a resource that each unit uses" if why is None else f"Left out ({why})"
            fates.setdefault(fate.removesuffix(" ()"), []).append(
                f"“{title[:80]}”" if title else self.table.column_words(index)
            )
        told = " ".join(f"{fate}: {', '.join(titles)}." for fate, titles in fates.items())
        return told and f"{'A column was' if len(self._idle) == 1 else 'Some columns were'} not understood. {told}"

    def note(self, text: str, once: object = None) -> None:
        """Tells the user how something was read. Of the notes that share `once`, only the first is kept."""
        self._notes.setdefault(once or text, text)

    def warn(self, text: str, once: object = None) -> None:
        """Like `note`, for a reading that may be wrong."""
        self._warnings.setdefault(once or text, text)

    def add(self, fault: Fault) -> None:
        self.faults.setdefault(fault.message, fault)

    def refuse(self, message: str) -> None:
        self.add(Fault(self.table, message))

    def leave_out(self, column: int, why: str) -> None:
        self._left_out[column] = why
        if column not in self._idle:
            self._warnings.pop(("column", column), None)
            self._warn_of(column, f"was left out: {why}")

    def _warn_of(self, column: int, doubt: str) -> None:
        words = self.table.column_words(column)
        self.warn(f"C{words[1:]} {doubt.rstrip('.')}.", once=("column", column))

    def show_units(self, column: int, of_columns: list[int]) -> None:
        self._units[column] = of_columns
        if not of_columns:
            self.leave_out(column, "its units fit no other column")

    def read_in(self, column: int, unit: str) -> None:
        self._cell_units.setdefault(column, {})[unit] = None

    def columns(self) -> list[ColumnReading]:
        table, readings = self.table, []
        if table.use is None:
            return []
        shown = (index for index in range(len(table.columns)) if table.title(index) or table.texts(index))
        for _, run in groupby(shown, lambda index: table.columns[index].role == GRID_LEVEL or str(index)):
            first, *more = run
            ends = [first, *more[-1:]]
            letters, title = " to ".join(map(column_letter, ends)), " … ".join(table.title(end)[:60] for end in ends)
            units = self._cell_units.get(first, {}).keys() - {table.columns[first].unit}
            is_plain = not (units or first in self._left_out or first in self._units)
            readings.append(ColumnReading(letters, title, self._meaning(first), is_plain))
        return readings

    def _meaning(self, index: int) -> str:
        if index in self._left_out:
            return ": ".join(filter(None, ["left out", self._left_out[index]]))
        column = self.table.columns[index]
        if column.role == UNITS and index in self._units:
            return f"the unit of column {' and '.join(map(column_letter, sorted(self._units[index])))}"
        name = f"resource “{column.resource}”, which each unit uses" if column.role == RESOURCE else column.role
        units = [unit for unit in self._cell_units.get(index, [column.unit]) if unit][:_MOST_UNITS]
        return f"{name}, in {' and '.join(units)}" if units else name
