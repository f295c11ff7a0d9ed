"""Read-only tables of figures, sorted by a click on a heading."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QItemSelection, QItemSelectionModel, QModelIndex, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QResizeEvent
from PySide6.QtWidgets import QStyle, QStyledItemDelegate

from app.theme import theme
from app.widgets import Table, tooltip
from app.widgets.sheet_model import Index
from rapcore.analysis import Cell, TextTable

Role = Qt.ItemDataRole
Decoration = Callable[[int, int, int], Any]  # of (row, column, role)
_ROOT = QModelIndex()
_WIDEST, _MEASURED_ROWS = 330, 20
_MOST_WRAPPED_ROWS = 60  # measuring more would stall the window; their tooltips have the whole text
_PADDING, _BAR, _ICON = 18, 70, 22


class _Model(QAbstractTableModel):
    def __init__(self, parent: Table) -> None:
        super().__init__(parent)
        self.headers: Sequence[str] = ()
        self.numeric: Sequence[bool] = ()
        self.order: list[int] = []  # the row of the data for each row on screen
        self.cells: Callable[[int], Sequence[Cell]] = lambda _row: ()
        self.decoration: Decoration = lambda *_: None

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.headers)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical or section >= len(self.headers):
            return None
        if role == Role.TextAlignmentRole:
            return self._alignment(section)
        if role == Role.ToolTipRole:
            return tooltip(self.headers[section])
        return self.headers[section] if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        row, column = self.order[index.row()], index.column()
        if role == Role.DisplayRole:
            return self.cells(row)[column].text
        if role == Role.TextAlignmentRole:
            return self._alignment(column)
        decoration = self.decoration(row, column, role)
        if decoration is None and role == Role.ToolTipRole and not self.numeric[column]:
            return tooltip(self.cells(row)[column].text)
        return decoration

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        side = Qt.AlignmentFlag.AlignRight if self.numeric[column] else Qt.AlignmentFlag.AlignLeft
        return side | Qt.AlignmentFlag.AlignVCenter


class _Delegate(QStyledItemDelegate):
    """Draws shares as bars."""

    def __init__(self, table: "CellTable", model: _Model) -> None:
        super().__init__(table)
        self._table, self._model = table, model

    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        option.state &= ~QStyle.StateFlag.State_HasFocus  # the whole row shows where the focus is
        super().paint(painter, option, index)
        if index.column() == self._table.share_column:
            share = self._model.cells(self._model.order[index.row()])[index.column()].value or 0.0
            room = QRectF(option.rect).adjusted(6, 9, -option.fontMetrics.horizontalAdvance("> 99.9%") - 6, -9)
            painter.fillRect(room, QColor(theme.colors.border))
            room.setWidth(room.width() * share)
            painter.fillRect(room, QColor(theme.colors.series[0]))


class CellTable(Table):
    """Rows are always counted as in the data, however they are sorted on screen."""

    chosen = Signal()  # the user changed the selection

    def __init__(self, name: str, sortable: bool = True, narrowest_text: int = 90) -> None:
        super().__init__(name)
        self._narrowest_text = narrowest_text
        self.share_column: int | None = None
        self._cells = _Model(self)
        self._sorting: Callable[[int, int], Any] = self._by_cell
        self._needed: list[int] = []
        self._quiet = self._wraps = False
        self.setModel(self._cells)
        self.setItemDelegate(_Delegate(self, self._cells))
        self.setSelectionBehavior(Table.SelectionBehavior.SelectRows)
        self.setShowGrid(False)
        self.setMinimumHeight(70)
        header = self.horizontalHeader()
        header.setTextElideMode(Qt.TextElideMode.ElideRight)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(sortable)
        header.setSortIndicatorClearable(True)
        header.sectionPressed.disconnect()  # it would select the whole column, which is every row
        if sortable:
            header.sortIndicatorChanged.connect(self._sort_again)

    def wrap_text(self) -> None:
        """For a short table of sentences: rows grow, where they would otherwise be cut off."""
        self._wraps = True
        self.setWordWrap(True)
        self.setVerticalScrollMode(Table.ScrollMode.ScrollPerPixel)

    def show_table(self, table: TextTable, decoration: Decoration = lambda *_: None) -> None:
        self.share_column = table.share_column
        self.setAccessibleDescription(table.help)
        numeric = [any(row[at].value is not None for row in table.rows[:3]) for at in range(len(table.headers))]
        self.show_rows(table.headers, numeric, len(table.rows), table.rows.__getitem__, decoration)

    def show_rows(
        self,
        headers: Sequence[str],
        numeric: Sequence[bool],
        count: int,
        cells: Callable[[int], Sequence[Cell]],
        decoration: Decoration,
        sorting: Callable[[int, int], Any] | None = None,
    ) -> None:
        """`cells` is asked only for rows in view, if `sorting` gives the key of a (row, column) without them."""
        model, scrolled = self._cells, self.verticalScrollBar().value()
        self._sorting = sorting or self._by_cell
        self._needed = []  # the reset can resize the table, and the old widths belong to other columns
        model.beginResetModel()
        model.headers, model.numeric, model.cells, model.decoration = headers, numeric, cells, decoration
        model.order = self._sorted(count)
        model.endResetModel()
        self.updateGeometries()
        self.verticalScrollBar().setValue(scrolled)
        self._needed = [self._width_needed(column) for column in range(len(headers))]
        self._fit_columns()

    def selected(self) -> list[int]:
        """In the order on screen."""
        ranges = self.selectionModel().selection()
        rows = {row for part in ranges for row in range(part.top(), part.bottom() + 1)}  # type: ignore[attr-defined]
        return [self._cells.order[row] for row in sorted(rows)]

    def leading(self) -> int | None:
        """The selected row that was picked last."""
        current, selected = self.currentIndex().row(), self.selected()
        picked = self._cells.order[current] if current >= 0 else None
        return picked if picked in selected else next(iter(selected), None)

    def select(self, rows: Sequence[int], leading: int | None = None) -> None:
        """Does not emit `chosen`."""
        model, flags, wanted = self._cells, QItemSelectionModel.SelectionFlag, set(rows)
        spans: list[list[int]] = []
        for position, row in enumerate(model.order):
            if row in wanted:
                if not spans or spans[-1][1] < position - 1:
                    spans.append([position, position])
                spans[-1][1] = position
        selection = QItemSelection()
        for top, bottom in spans:
            selection.select(model.index(top, 0), model.index(bottom, model.columnCount() - 1))
        self._quiet = True
        if spans:
            current = model.index(model.order.index(leading) if leading in wanted else spans[0][0], 0)
            self.selectionModel().setCurrentIndex(current, flags.NoUpdate)
            self.scrollTo(current)
        self.selectionModel().select(selection, flags.ClearAndSelect)
        self._quiet = False

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if not self._quiet:
            self.chosen.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _by_cell(self, row: int, column: int) -> Any:
        cell = self._cells.cells(row)[column]
        # Padded, so that S2 comes before S10.
        return cell.value or 0.0, re.sub(r"\d+", lambda digits: digits[0].zfill(12), cell.text.casefold())

    def _sorted(self, count: int) -> list[int]:
        header = self.horizontalHeader()
        column, falling = header.sortIndicatorSection(), header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        if not (header.isSortIndicatorShown() and 0 <= column < len(self._cells.headers)):
            return list(range(count))
        return sorted(range(count), key=lambda row: self._sorting(row, column), reverse=falling)

    def _sort_again(self) -> None:
        selected, leading = self.selected(), self.leading()
        self._cells.beginResetModel()
        self._cells.order = self._sorted(len(self._cells.order))
        self._cells.endResetModel()
        self._fit_columns()
        self.select(selected, leading)
        self.scrollToTop()

    def _width_needed(self, column: int) -> int:
        """Judged by the first and the last rows."""
        model, rows = self._cells, range(len(self._cells.order))
        texts = {
            line for row in (*rows[:_MEASURED_ROWS], *rows[-3:]) for line in model.cells(row)[column].text.split("\n")
        }
        measure = self.fontMetrics().horizontalAdvance
        content = max(map(measure, texts), default=0) + (_BAR if column == self.share_column else 0)
        if rows and model.decoration(0, column, Role.DecorationRole):
            content += _ICON
        return min(max(content, measure(model.headers[column])) + _PADDING, _WIDEST)

    def _fit_columns(self) -> None:
        """Spare room is shared. Where room is short, the columns of words give way before those of numbers."""
        widths = list(self._needed)
        spare = self.viewport().width() - sum(widths)
        give = [
            0 if numeric else max(w - self._narrowest_text, 0)
            for w, numeric in zip(widths, self._cells.numeric, strict=False)
        ]
        for column, width in enumerate(widths):
            if spare >= 0:
                change = (spare + column) // len(widths)
            else:
                change = max(spare * give[column] // (sum(give) or 1), -give[column])
            self.setColumnWidth(column, width + change)
        if self._wraps and len(self._cells.order) <= _MOST_WRAPPED_ROWS:
            for row in range(len(self._cells.order)):
                self.setRowHeight(row, self._height_needed(row))

    def _height_needed(self, row: int) -> int:
        """Qt's own hint overlooks the style sheet's padding, and so comes out a line short."""
        metrics, flags = self.fontMetrics(), Qt.TextFlag.TextWordWrap
        tallest = max(
            metrics.boundingRect(0, 0, self.columnWidth(column) - _PADDING + 2, 0, flags, cell.text).height()
            for column, cell in enumerate(self._cells.cells(self._cells.order[row]))
        )
        return max(tallest + 8, self.verticalHeader().defaultSectionSize())
