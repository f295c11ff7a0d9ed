"""A card that edits one list of the project, such as the versions of a subsystem."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QToolButton

from app.theme import icon
from app.widgets import Card, Column, Sheet, SheetModel, bring_into_view, finish_typing, mark_for, tooltip
from app.widgets.keyboard import row_keys
from rapcore.editing.lists import free_name
from rapcore.model import Problem
from rapcore.model.places import Place, within


class ListCard(Card):
    """A sheet with its row commands. It marks the problems below its place at their cells."""

    def __init__(self, title: str, cells: SheetModel, explanation: str = "") -> None:
        super().__init__(title, explanation=explanation)
        self.cells, self.sheet = cells, Sheet(title, cells)
        self.sheet.takes_tables = True
        self.place: Place = ()
        self.tools: dict[QAction, QToolButton] = {}
        self.body.addWidget(self.sheet, 1)
        self.sheet.add_separator()
        noun, (adding, deleting) = cells.noun, row_keys()
        self.add = self.command(f"Add {noun}", "plus", adding, self._add)
        self.duplicate = self.command(f"Duplicate {noun}", "content-duplicate", "Ctrl+D", self._duplicate)
        self.move_up = self.command(f"Move {noun} up", "arrow-up", "Alt+Up", lambda: self._move(-1))
        self.move_down = self.command(f"Move {noun} down", "arrow-down", "Alt+Down", lambda: self._move(1))
        self.delete = self.command(f"Delete {noun}", "trash-can-outline", deleting, self._delete)
        self.sheet.selectionModel().selectionChanged.connect(self._enable_commands)

    def show_list(self, place: Place, columns: Sequence[Column], rows: Any, problems: Iterable[Problem]) -> None:
        moved, self.place = place != self.place, place
        found: dict[tuple[int, int], list[Problem]] = {}
        for problem in problems:
            if within(problem.place, place):
                for cell in _cells_at(problem.place[len(place) :], columns, len(rows)):
                    found.setdefault(cell, []).append(problem)
        self.cells.show_rows(columns, rows, {cell: mark_for(own) for cell, own in found.items()})
        if moved or not self.sheet.currentIndex().isValid():
            self.sheet.go_to(0)
            self.sheet.clearSelection()
        self._enable_commands()

    def reveal(self, place: Place) -> None:
        """Puts the cursor on the cell for a place at or below the list's own."""
        cells = _cells_at(place[len(self.place) :], self.cells.columns, len(self.cells.rows))
        self.sheet.go_to(*cells[0] if cells else (len(self.cells.rows), 0))
        self.sheet.setFocus()
        bring_into_view(self)

    def command(self, text: str, icon_name: str, keys: str, change: Callable[[], None]) -> QAction:
        """In the table's context menu, and as a button in `tools`."""
        action = QAction(icon(icon_name), text, self)
        action.setShortcut(QKeySequence(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.setToolTip(tooltip(f"{text} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})"))
        action.triggered.connect(lambda: self._run(change))
        self.sheet.addAction(action)
        tool = self.tools[action] = QToolButton()
        tool.setDefaultAction(action)
        tool.setIconSize(QSize(17, 17))
        tool.setAccessibleName(text)
        tool.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # its keys work in the table, where the rows are chosen
        self.header.addWidget(tool)
        return action

    def _run(self, change: Callable[[], None]) -> None:
        finish_typing()
        self.sheet.setFocus()
        self.sheet.attempt(change)

    def _enable_commands(self) -> None:
        rows, growing = self.sheet.selected_rows(), self.cells.new_row is not None
        self.add.setEnabled(growing)
        self.duplicate.setEnabled(growing and bool(rows))
        self.delete.setEnabled(growing and bool(rows))
        self.move_up.setEnabled(growing and bool(rows) and rows[0] > 0)
        self.move_down.setEnabled(growing and bool(rows) and rows[-1] < len(self.cells.rows) - 1)

    def _add(self) -> None:
        if self.cells.new_row is not None:
            at = len(self.cells.rows)
            self.cells.insert(at, [self.cells.new_row(self.cells.rows)], f"add {self.cells.noun}")
            self.sheet.go_to(at)

    def _duplicate(self) -> None:
        if chosen := self.sheet.selected_rows():
            copies: list[Any] = []
            for number in chosen:
                copies.append(_copy_of(self.cells.rows[number], [*self.cells.rows, *copies]))
            self.cells.insert(chosen[-1] + 1, copies, f"duplicate {self.cells.noun}")
            self.sheet.select_rows(range(chosen[-1] + 1, chosen[-1] + 1 + len(copies)))

    def _move(self, step: int) -> None:
        chosen, order = self.sheet.selected_rows(), list(range(len(self.cells.rows)))
        if all(number + step in range(len(order)) for number in chosen):
            for number in chosen[::-step]:
                order[number], order[number + step] = order[number + step], order[number]
            self.cells.arrange(order, f"move {self.cells.noun}")
            self.sheet.select_rows([number + step for number in chosen])

    def _delete(self) -> None:
        if chosen := set(self.sheet.selected_rows()):
            kept = [number for number in range(len(self.cells.rows)) if number not in chosen]
            self.cells.arrange(kept, f"delete {self.cells.noun}")
            self.sheet.go_to(min(*chosen, len(kept) - 1))


def _copy_of(row: Any, rows: Sequence[Any]) -> Any:
    return row.replace(name=free_name(f"{row.name[:200]} ", rows, 2)) if hasattr(row, "name") else row


def _cells_at(place: Place, columns: Sequence[Column], row_count: int) -> list[tuple[int, int]]:
    """The cells for a place within a list. What has no column of its own goes to the row's first cell."""
    if not place:  # the list as a whole, such as probabilities that do not add up
        return [(row, len(columns) - 1) for row in range(row_count)]
    row, rest = int(place[0]), place[1:]
    fitting = [
        number
        for number, column in enumerate(columns)
        if rest and any(within(rest, own) or within(own, rest) for own in (column.place, *column.also_at))
    ]
    return [(row, column) for column in fitting or [0]]
