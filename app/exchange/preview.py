"""One table of an import: its cells as the file has them, under the guesses that the user can correct."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    QSignalBlocker,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QSpinBox, QWidget

from app import widgets
from app.theme import theme
from app.widgets import Choice, column, label, row, tooltip
from rapcore.tables import Table, guess_layout
from rapcore.tables.reading.grid import column_letter
from rapcore.tables.reading.headings import Column, meanings
from rapcore.tables.reading.layout import corrected, with_decimal
from rapcore.tables.reading.meanings import IGNORE

Index = QModelIndex | QPersistentModelIndex
Place = tuple[int | None, int | None]  # (row, column), or a whole row
_ROOT = QModelIndex()
_USES = {"catalog": "Catalog", "demand": "Demand curve", None: "Nothing to import"}
_MARKS = {None: "Automatic", ".": "Point (0.97)", ",": "Comma (0,97)"}
_ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "mac_roman": "Mac Western",
    "cp850": "DOS Western",
    "cp932": "Japanese",
    "gb18030": "Chinese, simplified",
    "big5": "Chinese, traditional",
    "cp949": "Korean",
}


class _Cells(QAbstractTableModel):
    def __init__(self, table: Table) -> None:
        super().__init__()
        self.table = table
        self.faults: set[Place] = set()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.table.grid.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.table.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return column_letter(section) if orientation == Qt.Orientation.Horizontal else section + 1
        return None

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        table, line, place = self.table, index.row(), index.column()
        match role:
            case Qt.ItemDataRole.DisplayRole:
                return " ".join(table.grid.cell(line, place).split())
            case Qt.ItemDataRole.ToolTipRole:
                return tooltip(table.grid.cell(line, place)[:500])
            case Qt.ItemDataRole.FontRole if line == table.header:
                bold = QFont()
                bold.setBold(True)
                return bold
            case Qt.ItemDataRole.ForegroundRole if line < table.header or table.columns[place].role == IGNORE:
                return QColor(theme.colors.faint)
            case Qt.ItemDataRole.BackgroundRole if self.faults & {(line, place), (line, None)}:
                return QColor(theme.colors.bad_soft)
            case Qt.ItemDataRole.BackgroundRole if table.columns[place].doubt or table.columns[place].is_idle:
                return QColor(theme.colors.warning_soft)
        return None


class _Meanings(QWidget):
    """A strip above the table, with a chooser over each column."""

    def __init__(self, view: widgets.Table) -> None:
        super().__init__()
        self._view = view
        self.choosers: list[Choice] = []
        view.horizontalHeader().sectionResized.connect(self.place_choosers)
        view.horizontalHeader().geometriesChanged.connect(self.place_choosers)
        view.horizontalScrollBar().valueChanged.connect(self.place_choosers)

    def set_choosers(self, choosers: list[Choice]) -> None:
        for old in self.choosers:
            old.hide()
            old.deleteLater()
        self.choosers = choosers
        for chooser in choosers:
            chooser.setParent(self)
            chooser.installEventFilter(self)
            chooser.show()
        self.setFixedHeight(choosers[0].sizeHint().height() if choosers else 0)

    def place_choosers(self) -> None:
        for index, chooser in enumerate(self.choosers):
            left = self._view.viewport().x() + self._view.columnViewportPosition(index)
            chooser.setGeometry(left + 1, 0, self._view.columnWidth(index) - 3, self.height())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The keyboard may reach a column that is scrolled out of sight."""
        if event.type() == QEvent.Type.FocusIn and isinstance(watched, Choice):
            self._view.scrollTo(self._view.model().index(max(self._view.rowAt(0), 0), self.choosers.index(watched)))
        return False


class Preview(QWidget):
    changed = Signal()
    encoding_chosen = Signal(object)

    def __init__(self, table: Table) -> None:
        super().__init__()
        self._cells = _Cells(table)
        self.view = widgets.Table("The file's cells")
        self.view.setModel(self._cells)
        self.view.verticalHeader().show()
        self.meanings = _Meanings(self.view)
        self.use, self.decimal = Choice("This table is", _USES), Choice("Decimal mark", _MARKS)
        self.header_row = QSpinBox()
        self.header_row.setSpecialValueText("None")
        self.header_row.setAccessibleName("Header row")
        self.header_row.setKeyboardTracking(False)
        self.encoding = Choice("Encoding", {table.grid.encoding: table.grid.encoding.upper()} | _ENCODINGS)
        self.encoding.set_value(table.grid.encoding)
        options = row(label("This table is"), self.use, label("  Header row"), self.header_row)
        for name, chooser in (("Decimal mark", self.decimal), ("Encoding", self.encoding))[
            : 1 if table.grid.sheet else 2
        ]:
            options.addWidget(label(f"  {name}"))
            options.addWidget(chooser)
        options.addStretch(1)
        self.setLayout(column(options, column(self.meanings, self.view, spacing=4), spacing=14))
        self.setContentsMargins(0, 10, 0, 0)
        self._corrected = False
        self._show(table)
        self.changed.connect(lambda: setattr(self, "_corrected", True))
        self.use.committed.connect(self._choose_use)
        self.header_row.valueChanged.connect(self._choose_header)
        self.decimal.committed.connect(lambda mark: self._take(with_decimal(self.table, mark)))
        self.encoding.committed.connect(self.encoding_chosen)

    @property
    def table(self) -> Table:
        return self._cells.table

    @property
    def title(self) -> str:
        return self.table.grid.sheet or Path(self.table.grid.source).name

    def reread(self, table: Table) -> None:
        """Takes the file as it reads now. The user's corrections stay if it has the same shape."""
        same_shape = (len(table.grid.rows), len(table.columns)) == (len(self.table.grid.rows), len(self.table.columns))
        if same_shape and self._corrected:
            table = with_decimal(replace(self.table, grid=table.grid), self.table.decimal)
        self._cells.beginResetModel()
        self._cells.table = table
        self._cells.endResetModel()
        self._show(table)

    def mark(self, faults: Sequence[Place]) -> None:
        """Shows the first of them."""
        self._cells.faults = set(faults)
        self.view.viewport().update()
        for line, place in faults[:1]:
            self.view.scrollTo(self._cells.index(line or 0, place or 0), self.view.ScrollHint.PositionAtCenter)

    def correct(self, corrections: Mapping[int, Column]) -> None:
        table = self.table
        for index, meaning in corrections.items():
            table = corrected(table, index, meaning)
        self._take(table)

    def _choose_use(self, use: Any) -> None:
        table = guess_layout(self.table.grid, use) if use else replace(self.table, use=None)
        self._show(with_decimal(table, self.table.decimal))
        self.changed.emit()

    def _choose_header(self, number: int) -> None:
        self._show(with_decimal(guess_layout(self.table.grid, self.table.use, number - 1), self.table.decimal))
        self.changed.emit()

    def _take(self, table: Table) -> None:
        """A correction may change the guesses for other columns."""
        self._cells.table = table
        for index, chooser in enumerate(self.meanings.choosers):
            if chooser.value() != table.columns[index]:
                self._fill(chooser, index)
        self.view.viewport().update()
        self.changed.emit()

    def _show(self, table: Table) -> None:
        self._cells.table = table
        self.use.set_value(table.use)
        self.decimal.set_value(table.decimal)
        with QSignalBlocker(self.header_row):
            self.header_row.setMaximum(len(table.grid.rows))
            self.header_row.setValue(table.header + 1)
        self.meanings.set_choosers([self._chooser(index) for index in range(len(table.columns))] if table.use else [])
        for before, after in pairwise(
            [self.decimal if table.grid.sheet else self.encoding, *self.meanings.choosers, self.view]
        ):
            QWidget.setTabOrder(before, after)
        self.view.resizeColumnsToContents()
        for index, chooser in enumerate(self.meanings.choosers):
            needed = chooser.fontMetrics().horizontalAdvance(chooser.currentText()) + 56
            self.view.setColumnWidth(index, min(max(self.view.columnWidth(index), needed, 110), 280))
        self.view.updateGeometries()
        self.meanings.place_choosers()
        self.view.viewport().update()

    def _chooser(self, index: int) -> Choice:
        chooser = Choice(f"Meaning of column {column_letter(index)}", {})
        chooser.setMaxVisibleItems(20)
        chooser.view().setMinimumWidth(260)
        self._fill(chooser, index)
        chooser.committed.connect(lambda meaning: self.correct({index: meaning}))
        return chooser

    def _fill(self, chooser: Choice, index: int) -> None:
        table = self.table
        options = meanings(table.title(index) or column_letter(index), table.use or "catalog", table.columns[index])
        chooser.set_choices({option: option.heading for option in options})
        chooser.set_value(table.columns[index])
