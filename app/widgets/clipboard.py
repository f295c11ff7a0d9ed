"""Cells to and from a spreadsheet. The window writes a decimal point, and the clipboard follows the system's region."""

import csv
import io
import json
import re
from collections.abc import Sequence

from pydantic import BaseModel
from PySide6.QtCore import QLocale, QMimeData
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit

from rapcore import InputError
from rapcore.model.reading import Model, validated
from rapcore.text import decimal_mark, parse_number
from rapcore.text.parsing import DecimalMark, is_ambiguous

_ROWS = "application/x-rap-studio-rows"
_FORMULA_STARTS = ("=", "+", "-", "@")
# The number that opens a cell, or a part of a list or an interval; not one in a unit, as in "per 1,000 h".
_LEADING_NUMBER = re.compile(r"((?:^|[|–])[^\d|–]*)(\d(?:[.,]?\d|['’\s]\d{3})*(?:[eE][+-]?\d+| ?%)?)")


def regional_mark() -> DecimalMark:
    return "," if QLocale().decimalPoint() == "," else "."


def to_region(numbers: str) -> str:
    if regional_mark() == ".":
        return numbers
    return re.sub(r"(?<=\d)\.(?=\d)", ",", re.sub(r"(?<=\d),(?=\d{3})", "", numbers))


def from_region(cells: Sequence[str]) -> list[str]:
    """Rewrites numbers like 5.200 so that they can be read in one way only.

    The other cells decide, as 0,97 does; where they do not, the region does.
    """
    mark = decimal_mark(match[2] for cell in cells for match in _LEADING_NUMBER.finditer(cell)) or regional_mark()

    def settled(match: re.Match[str]) -> str:
        before, number = match.groups()
        if is_ambiguous(number):
            number = f"{number.replace(mark, '.')}0" if mark in number else re.sub("[.,]", "", number)
        return f"{before}{number}"

    return [_LEADING_NUMBER.sub(settled, cell) for cell in cells]


def to_clipboard(cells: list[list[str]]) -> None:
    stream = io.StringIO()
    csv.writer(stream, "excel-tab", lineterminator="\n").writerows([map(_guarded, line) for line in cells])
    QApplication.clipboard().setText(stream.getvalue())


def attach_rows(rows: Sequence[BaseModel | None]) -> None:
    """Beside the cells, for each line the row that holds more than they show."""
    data, clipboard = QMimeData(), QApplication.clipboard()
    data.setText(clipboard.text())
    dumps = [row and [type(row).__name__, row.model_dump(mode="json")] for row in rows]
    data.setData(_ROWS, json.dumps(dumps).encode())
    clipboard.setMimeData(data)


def attached_rows(kind: type[Model]) -> list[Model | None]:
    """Empty unless the cells came from one of our tables."""
    data = QApplication.clipboard().mimeData()
    dumps = json.loads(bytes(data.data(_ROWS).data())) if data and data.hasFormat(_ROWS) else []
    return [validated(kind, dump[1]) if dump and dump[0] == kind.__name__ else None for dump in dumps]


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
        parse_number(cell, regional_mark())
    except InputError:
        return f"'{cell}"
    return cell


def _unguarded(cell: str) -> str:
    return cell.removeprefix("'") if cell.lstrip("'").startswith(_FORMULA_STARTS) else cell


class RegionalEdit(QLineEdit):
    """A line of text. If it is `numeric`, it cuts, copies and pastes as the tables do."""

    numeric = False

    def copy(self) -> None:
        if self.hasSelectedText():
            QApplication.clipboard().setText(to_region(self.selectedText()) if self.numeric else self.selectedText())

    def cut(self) -> None:
        self.copy()
        self.insert("")

    def paste(self) -> None:
        if self.numeric:
            self.insert(from_region([QApplication.clipboard().text().strip()])[0])
        else:
            super().paste()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = QKeySequence.StandardKey
        for key, command in ((keys.Copy, self.copy), (keys.Cut, self.cut), (keys.Paste, self.paste)):
            if event.matches(key):
                command()
                return
        super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = self.createStandardContextMenu()
        commands = {"edit-copy": self.copy, "edit-cut": self.cut, "edit-paste": self.paste}
        for action in menu.actions():
            if command := commands.get(action.objectName()):  # Qt's own would pass over the methods above
                action.triggered.disconnect()
                action.triggered.connect(command)
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(event.globalPos())
