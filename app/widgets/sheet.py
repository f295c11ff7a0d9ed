"""A table that is typed in, and pasted into, like a spreadsheet."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QItemSelectionModel, QModelIndex, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QMenu

from app.widgets.basics import label
from app.widgets.clipboard import attach_rows, attached_rows, from_clipboard, from_region
from app.widgets.sheet_cells import ARROW, CellDelegate, arrow_of
from app.widgets.sheet_model import Column, SheetModel
from app.widgets.table import Table
from rapcore import InputError
from rapcore.text.quantities import split_quantity

Key = Qt.Key
_REFUSAL_MS = 8000
_WIDEST_FIT, _NARROWEST, _NAME_WIDTH, _MOST_EXTRA = 260, 62, 110, 110


def _name_and_unit(heading: str) -> tuple[str, str]:
    match = re.fullmatch(r"(.*?)\s*[(\[](.*)[)\]]", heading.strip())
    return (match[1].casefold(), match[2]) if match else (heading.strip().casefold(), "")


def _without_headings(lines: list[list[str]], columns: Sequence[Column]) -> list[list[str]]:
    """A first line that repeats the headings goes. A unit of its own, as in "MTBF (years)", passes to its numbers."""
    if len(lines) < 2:
        return lines
    units = {}
    for number, (heading, column) in enumerate(zip(lines[0], columns, strict=False)):
        (name, unit), (own_name, own_unit) = _name_and_unit(heading), _name_and_unit(column.title)
        if name != own_name:
            return lines
        if unit and unit != own_unit and column.entry.numeric:
            units[number] = unit

    def with_unit(number: int, cell: str) -> str:
        return f"{cell} {units[number]}" if number in units and cell.strip() and not split_quantity(cell)[1] else cell

    return [[with_unit(number, cell) for number, cell in enumerate(line)] for line in lines[1:]]


class TablePasted(QEvent):
    """Offers the window the cells on the clipboard, which a sheet could not take as they are."""

    def __init__(self, sheet: "Sheet") -> None:
        super().__init__(QEvent.Type.User)
        self.sheet, self.is_taken = sheet, False


class Sheet(Table):
    """Tab moves right, and Enter down to the column where the tabbing began. F6 leaves it."""

    def __init__(self, name: str, cells: SheetModel) -> None:
        super().__init__(name)
        self.cells = cells
        cells.setParent(self)
        self.setModel(cells)
        self.setItemDelegate(CellDelegate(self))
        triggers = Table.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self.refusal = label(role="refusal", wrap=True)
        self.refusal.setParent(self)
        self.refusal.hide()
        self._refusal_timer = QTimer(self, singleShot=True, interval=_REFUSAL_MS)
        self._refusal_timer.timeout.connect(self.refusal.hide)
        self._tabbed_from: int | None = None
        self.takes_tables = False  # whether cells that do not fit are offered to the import
        self.addAction("Cut", self.cut)
        self.addAction("Paste", self.paste)
        self.addAction("Clear", self.clear_cells)
        for signal in (cells.modelReset, cells.dataChanged):
            signal.connect(self._fit_columns)

    def selected_rows(self) -> list[int]:
        """Without the spare row."""
        rows = {index.row() for index in self.selectedIndexes()} or {self.currentIndex().row()}
        return sorted(row for row in rows if 0 <= row < len(self.cells.rows))

    def go_to(self, row: int, column: int = 0) -> None:
        index = self.cells.index(min(max(row, 0), self.cells.rowCount() - 1), max(column, 0))
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.scrollTo(index)

    def select_rows(self, rows: Sequence[int]) -> None:
        """Keeps the current column."""
        column = max(self.currentIndex().column(), 0)
        self.go_to(rows[0], column)
        for row in rows[1:]:
            self.selectionModel().select(self.cells.index(row, column), QItemSelectionModel.SelectionFlag.Select)

    def attempt(self, change: Callable[[], object], outcome: str = "") -> bool:
        """Makes a change, or says beside the current cell why it cannot be made."""
        try:
            change()
        except InputError as error:
            self._refuse(f"{outcome} {error}".strip())
            return False
        self.refusal.hide()
        return True

    def type_in(self, row: int, column: int, text: str) -> bool:
        step = f"add {self.cells.noun}" if row == len(self.cells.rows) else f"edit {self.cells.noun}"
        return self.attempt(lambda: self.cells.enter({(row, column): text}, step))

    def copy(self, headings: bool = False) -> None:
        super().copy(headings)
        chosen, rows = self.selectedIndexes(), self.cells.rows
        numbers = sorted({index.row() for index in chosen}) or range(len(rows))
        whole = [rows[n] if n < len(rows) and self.cells.holds_more(rows[n]) else None for n in numbers]
        if any(whole) and min((index.column() for index in chosen), default=0) == 0:
            attach_rows(whole)

    def paste(self) -> None:
        if not self.attempt(self._paste, "Nothing was pasted.") and self.takes_tables:
            QApplication.sendEvent(self.window(), offer := TablePasted(self))
            self.refusal.setHidden(offer.is_taken)

    def cut(self) -> None:
        self.copy()
        self.clear_cells()

    def clear_cells(self) -> None:
        cells = {cell: "" for cell in self._selected_cells() if not self.cells.columns[cell[1]].entry.choices}
        if cells:
            self.attempt(lambda: self.cells.enter(cells, "clear cells"))

    def _selected_cells(self) -> list[tuple[int, int]]:
        return [(index.row(), index.column()) for index in self.selectedIndexes() if index.row() < len(self.cells.rows)]

    def _paste(self) -> None:
        lines, columns = from_clipboard(), self.cells.columns
        chosen = [(index.row(), index.column()) for index in self.selectedIndexes() or [self.currentIndex()]]
        top, left = (max(min(ends), 0) for ends in zip(*chosen, strict=True))
        lines, room = _without_headings(lines, columns[left:]), len(columns) - left
        if not lines:
            raise InputError("The clipboard holds no text.")
        self.cells.check_room(top + len(lines))
        if any(cell.strip() for line in lines for cell in line[room:]):
            widest = max(map(len, lines))
            raise InputError(f"The clipboard has {widest} columns, and there is room for {room} from here.")
        cells = {
            (top + down, left + across): cell
            for down, line in enumerate(lines)
            for across, cell in enumerate(line[:room])
        }
        numbers = {cell: text for cell, text in cells.items() if columns[cell[1]].entry.numeric}
        cells.update(zip(numbers, from_region(list(numbers.values())), strict=True))
        if len(cells) == 1 and len(self._selected_cells()) > 1:  # one value fills the selection
            cells = dict.fromkeys(self._selected_cells(), cells[top, left])
        self.cells.enter(cells, "paste", self._whole_rows(top) if left == 0 else {})

    def _whole_rows(self, top: int) -> dict[int, Any]:
        """They only go into new rows, so that a paste overwrites nothing that cannot be seen."""
        rows, new_row = self.cells.rows, self.cells.new_row
        attached = attached_rows(type(new_row(rows))) if new_row else []
        return {number: row for number, row in enumerate(attached, top) if row and number >= len(rows)}

    def _copied_text(self, index: QModelIndex) -> str:
        rows = self.cells.rows
        return self.cells.columns[index.column()].copied(rows[index.row()]) if index.row() < len(rows) else ""

    def _refuse(self, reason: str) -> None:
        self.refusal.setText(reason[:400])
        width = min(380, self.width() - 8)
        self.refusal.resize(width, self.refusal.heightForWidth(width))
        cell = self.visualRect(self.currentIndex()).translated(self.viewport().pos())
        below = cell.bottom() + 3
        top = below if below + self.refusal.height() < self.height() else cell.top() - self.refusal.height() - 2
        self.refusal.move(max(min(cell.left(), self.width() - width - 4), 4), max(top, 0))
        self.refusal.show()
        self.refusal.raise_()
        self._refusal_timer.start()

    def event(self, event: QEvent) -> bool:
        tabbed = isinstance(event, QKeyEvent) and event.key() in (Key.Key_Tab, Key.Key_Backtab)
        if tabbed and isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            self.keyPressEvent(event)
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, standard, current = event.key(), QKeySequence.StandardKey, self.currentIndex()
        back = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if key in (Key.Key_Tab, Key.Key_Backtab):
            self._tab(key == Key.Key_Tab and not back, leave=False)
        elif key in (Key.Key_Return, Key.Key_Enter):
            down = -1 if back else 1
            self.go_to(current.row() + down, current.column() if self._tabbed_from is None else self._tabbed_from)
            self._tabbed_from = None
        elif key == Key.Key_F6:
            self._tab(not back, leave=True)
        elif event.matches(standard.Paste):
            self.paste()
        elif event.matches(standard.Cut):
            self.cut()
        elif key in (Key.Key_Delete, Key.Key_Backspace):
            self.clear_cells()
        elif key in (Key.Key_F2, Key.Key_Space) and self._offer_choices(current):
            pass
        else:
            if Key.Key_Home <= key <= Key.Key_PageDown:
                self._tabbed_from = None
            super().keyPressEvent(event)

    def _tab(self, forward: bool, leave: bool) -> None:
        current, width = self.currentIndex(), self.cells.columnCount()
        position = current.row() * width + current.column() + (1 if forward else -1)
        if leave or not 0 <= position < self.cells.rowCount() * width:
            self.focusNextPrevChild(forward)
            return
        if self._tabbed_from is None:
            self._tabbed_from = current.column()
        if position // width != current.row():
            self._tabbed_from = None
        self.go_to(*divmod(position, width))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._tabbed_from = None
        super().mousePressEvent(event)
        spot = event.position().toPoint()
        if (
            event.button() == Qt.MouseButton.LeftButton
            and spot.x() >= arrow_of(self.visualRect(self.indexAt(spot))).x()
        ):
            self._offer_choices(self.indexAt(spot))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not self._offer_choices(self.indexAt(event.position().toPoint())):
            super().mouseDoubleClickEvent(event)

    def _offer_choices(self, index: QModelIndex) -> bool:
        choices = self.cells.columns[index.column()].entry.choices if index.isValid() else ()
        if choices:
            menu, row, column = QMenu(self), index.row(), index.column()
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            for word in choices:
                menu.addAction(word, partial(self.type_in, row, column, word))
            menu.popup(self.viewport().mapToGlobal(self.visualRect(index).bottomLeft()))
        return bool(choices)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _fit_columns(self, *_changed: Any) -> None:
        """Each column gets what its text needs, and they share the rest."""
        measure, cells = self.fontMetrics().horizontalAdvance, self.cells
        widths = []
        for number, column in enumerate(cells.columns):
            texts = [
                column.title,
                column.blank,
                *column.entry.choices,
                *(column.text(row) or column.locked(row) or "" for row in cells.rows[:30]),
            ]
            least = _NAME_WIDTH if number == 0 else _NARROWEST
            texts += [cells.spare_text] if number == 0 else []
            widths.append(
                min(max(max(map(measure, texts)) + 18 + ARROW * bool(column.entry.choices), least), _WIDEST_FIT)
            )
        spare = max(self.viewport().width() - sum(widths), 0)
        for number, width in enumerate(widths):
            self.setColumnWidth(number, width + min((spare + number) // len(widths), _MOST_EXTRA))
