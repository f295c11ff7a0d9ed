"""Frozen rows as the cells of a table. Every change makes new rows and hands them to `commit`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from app.theme import theme
from app.widgets.basics import tooltip
from app.widgets.entries import NUMBER, Entry
from app.widgets.marks import Mark
from rapcore import InputError
from rapcore.editing.lists import Origins, Rows
from rapcore.model.places import Place, value_at, with_value

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
Cells = Mapping[tuple[int, int], str]
Marks = Mapping[tuple[int, int], Mark]
WORKED_OUT = "An assembly's figures are worked out from its subsystems. Open it to change them."
_ROOT = QModelIndex()
_EDITABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable


@dataclass(frozen=True)
class Column:
    """Shows the value at `place` in each row, unless `get` and `put` say how to find and change it."""

    title: str
    place: Place = ()
    entry: Entry = NUMBER
    explanation: str = ""
    blank: str = ""  # what an empty cell means, shown faintly
    get: Callable[[Any], Any] | None = None
    put: Callable[[Any, Any], Any] | None = None
    locked: Callable[[Any], str | None] = lambda _row: None  # for a cell that takes no input: what to show in it
    why_locked: str = "This cell cannot be changed."
    also_at: tuple[Place, ...] = ()  # other places in the row whose problems belong to this cell

    def text(self, row: Any) -> str:
        if self.locked(row) is not None:
            return ""
        return self.entry.show(self.get(row) if self.get else value_at(row, self.place))

    def copied(self, row: Any) -> str:
        return self.text(row)

    def typed(self, row: Any, text: str) -> Any:
        if text.strip() == self.text(row):  # also keeps a value that is shown converted exactly as it is
            return row
        if self.locked(row) is not None:
            raise InputError(WORKED_OUT if getattr(row, "is_assembly", False) else self.why_locked)
        value = self.entry.read(text)
        return self.put(row, value) if self.put else with_value(row, self.place, value)


class SheetModel(QAbstractTableModel):
    """With `new_row`, a spare row follows the last one, and typing or pasting there adds rows.

    `commit(rows, origins, undo text)` may raise InputError. It is expected to lead to a call of `show_rows`.
    """

    def __init__(
        self,
        noun: str,
        commit: Callable[[Rows, Origins, str], object],
        new_row: Callable[[Sequence[Any]], Any] | None = None,
        most_rows: int = 0,
    ) -> None:
        super().__init__()
        self.noun, self.commit, self.new_row, self.most_rows = noun, commit, new_row, most_rows
        self.spare_text = f"Add {noun}…"
        self.columns: Sequence[Column] = ()
        self.rows: Rows = ()
        self.holds_more: Callable[[Any], bool] = lambda _row: False  # than its cells show; it is then copied whole
        self.lead_row: int | None = None  # the row whose details another view shows
        self._marks: Marks = {}
        self._growth = 0  # rows that the view has heard of, and `rows` has not

    def show_rows(self, columns: Sequence[Column], rows: Rows, marks: Marks | None = None) -> None:
        """`marks` holds the problem of each faulty cell. The view keeps its current cell and any open editor."""
        if [column.title for column in columns] != [column.title for column in self.columns]:
            self.beginResetModel()
            self.columns, self.rows, self._marks = columns, rows, marks or {}
            self.endResetModel()
            return
        # Rows come and go at the end, and only then do cells change: the cursor stays on the row that was typed in.
        before, growth = self.rowCount(), len(rows) - len(self.rows)
        if growth > 0:
            self.beginInsertRows(_ROOT, before, before + growth - 1)
            self._growth = growth
            self.endInsertRows()
        elif growth < 0:
            self.beginRemoveRows(_ROOT, before + growth, before - 1)
            self._growth = growth
            self.endRemoveRows()
        self.columns, self.rows, self._marks, self._growth = columns, rows, marks or {}, 0
        if self.rowCount() and columns:
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, len(columns) - 1))

    def enter(self, cells: Cells, text: str, whole: Mapping[int, Any] | None = None) -> None:
        """Puts in any `whole` rows, and types into many cells, as one step. After an InputError nothing is changed."""
        rows, needed = list(self.rows), max(row for row, _ in cells) + 1
        self.check_room(needed)
        while self.new_row and len(rows) < needed:
            rows.append(self.new_row(rows))
        rows = [(whole or {}).get(number, row) for number, row in enumerate(rows)]
        for (row, column), typed in sorted(cells.items()):
            try:
                rows[row] = self.columns[column].typed(rows[row], typed)
            except InputError as error:
                where = f"Row {row + 1}, {self.columns[column].title}: " if len(cells) > 1 else ""
                raise InputError(f"{where}{error}") from error
        self.commit(tuple(rows), (*range(len(self.rows)), *[None] * (len(rows) - len(self.rows))), text)

    def arrange(self, order: Sequence[int], text: str) -> None:
        """Keeps the rows listed, in that order."""
        self.commit(tuple(self.rows[row] for row in order), tuple(order), text)

    def insert(self, at: int, added: Sequence[Any], text: str) -> None:
        self.check_room(len(self.rows) + len(added))
        origins = (*range(at), *[None] * len(added), *range(at, len(self.rows)))
        self.commit((*self.rows[:at], *added, *self.rows[at:]), origins, text)

    def check_room(self, needed: int) -> None:
        most = self.most_rows if self.new_row else len(self.rows)
        if needed > most:
            raise InputError(f"That makes {needed:,} rows, and this table holds at most {most:,}.")

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows) + self._growth + (self.new_row is not None)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical or section >= len(self.columns):
            return None
        if role == Role.TextAlignmentRole:
            return _alignment(self.columns[section])
        if role == Role.ToolTipRole:
            return tooltip(self.columns[section].explanation) or None
        return self.columns[section].title if role == Role.DisplayRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        # A locked cell too, so that typing in it is answered with the reason.
        return _EDITABLE if index.isValid() else Qt.ItemFlag.NoItemFlags

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        answer = _ANSWERS.get(role)
        return answer(self, index.row(), index.column()) if answer and index.isValid() else None

    def text(self, row: int, column: int) -> str:
        return self.columns[column].text(self.rows[row]) if row < len(self.rows) else ""

    def mark(self, row: int, column: int) -> str:
        return self._marks.get((row, column), Mark()).message

    def mark_color(self, row: int, column: int, soft: bool = False) -> QColor | None:
        if (mark := self._marks.get((row, column))) is None:
            return None
        return QColor(getattr(theme.colors, ("bad" if mark.blocking else "warning") + "_soft" * soft))

    def _shown(self, row: int, column: int) -> str:
        if row == len(self.rows):
            return self.spare_text if column == 0 else ""
        locked = self.columns[column].locked(self.rows[row])
        return locked if locked is not None else self.text(row, column) or self.columns[column].blank

    def _tint(self, row: int, column: int) -> QColor | None:
        if row == self.lead_row and row < len(self.rows):
            return QColor(theme.colors.accent_soft)
        return self.mark_color(row, column, soft=True)

    def _ink(self, row: int, column: int) -> QColor:
        plain = theme.colors.text if self.text(row, column) else theme.colors.faint
        return self.mark_color(row, column) or QColor(plain)


def _alignment(column: Column) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if column.entry.numeric else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter


_ANSWERS: dict[int, Callable[[SheetModel, int, int], Any]] = {
    Role.DisplayRole: SheetModel._shown,
    Role.EditRole: SheetModel.text,
    Role.ForegroundRole: SheetModel._ink,
    Role.BackgroundRole: SheetModel._tint,
    Role.ToolTipRole: lambda model, row, column: tooltip(model.mark(row, column)) or None,
    Role.AccessibleDescriptionRole: SheetModel.mark,
    Role.TextAlignmentRole: lambda model, _row, column: _alignment(model.columns[column]),
}
