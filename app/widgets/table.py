"""The look of every table, and copying from it to a spreadsheet."""

import csv
import io

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QAction, QContextMenuEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QTableView

from rapcore import InputError
from rapcore.text import parse_number

_FORMULA_STARTS = ("=", "+", "-", "@")


def to_clipboard(cells: list[list[str]]) -> None:
    stream = io.StringIO()
    csv.writer(stream, "excel-tab", lineterminator="\n").writerows([map(_guarded, line) for line in cells])
    QApplication.clipboard().setText(stream.getvalue())


def from_clipboard() -> list[list[str]]:
    try:
        lines = list(csv.reader(io.StringIO(QApplication.clipboard().text(), newline=""), "excel-tab"))
    except csv.Error as error:
        raise InputError(f"The clipboard does not hold cells of a table: {error}.") from error
    while lines and not any(cell.strip() for cell in lines[-1]):
        lines.pop()
    return [[_unguarded(cell) for cell in line] or [""] for line in lines]


def _guarded(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running a name such as =1+1."""
    if not cell.lstrip("'").startswith(_FORMULA_STARTS):
        return cell
    try:
        parse_number(cell)
    except InputError:
        return f"'{cell}"
    return cell


def _unguarded(cell: str) -> str:
    return cell.removeprefix("'") if cell.lstrip("'").startswith(_FORMULA_STARTS) else cell


class Table(QTableView):
    """A view for any model. Its context menu offers Copy, and the actions added to it."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 13)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(40)
        self.addAction("Copy", self.copy)
        self.addAction("Copy with headings", lambda: self.copy(headings=True))

    def copy(self, headings: bool = False) -> None:
        """Copies the selected cells, or with none selected the whole table."""
        model = self.model()
        ranges = list(self.selectionModel().selection())  # type: ignore[call-overload]
        rows = sorted({row for part in ranges for row in range(part.top(), part.bottom() + 1)})
        columns = sorted({column for part in ranges for column in range(part.left(), part.right() + 1)})
        columns = [column for column in columns or range(model.columnCount()) if not self.isColumnHidden(column)]
        cells = [
            [self._copied_text(model.index(row, column)) for column in columns]
            for row in rows or range(model.rowCount())
        ]
        if headings:
            titles = [str(model.headerData(column, Qt.Orientation.Horizontal)) for column in columns]
            cells.insert(0, [" ".join(title.split()) for title in titles])
        to_clipboard(cells)

    def _copied_text(self, index: QModelIndex) -> str:
        return "" if index.data() is None else str(index.data())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(self.actions())
        menu.popup(event.globalPos())

    def add_separator(self) -> None:
        line = QAction(self)
        line.setSeparator(True)
        self.addAction(line)
