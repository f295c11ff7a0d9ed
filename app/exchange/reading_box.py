"""How the tables of an import were read: faults first, then doubts, then what was left out or converted."""

from collections.abc import Sequence

from PySide6.QtGui import QColor, QFont, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit

from app.theme import theme
from rapcore.tables.reading.account import Account

_LINES = 7


class ReadingBox(QPlainTextEdit):
    def __init__(self) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True)
        self.setAccessibleName("How the tables were read")
        self.setFixedHeight(_LINES * self.fontMetrics().lineSpacing() + 16)
        self.hide()

    def show_reading(self, accounts: Sequence[Account], warnings: Sequence[str], faults: Sequence[str] = ()) -> None:
        lines = [(fault, _format(theme.colors.bad)) for fault in faults]
        lines += [(f"Warning: {warning}", _format(theme.colors.warning)) for warning in warnings]
        for account in accounts:
            lines.append((f"{account.table.grid.place}: {account.summary}", QTextCharFormat()))
            columns = [each for each in account.columns() if not each.is_plain]
            told = [f"{each.letters} {f'“{each.title}”' if each.title else ''}: {each.meaning}" for each in columns]
            lines += [(f"    {text}", QTextCharFormat()) for text in (*account.notes, *told)]
        self.clear()
        cursor = QTextCursor(self.document())
        for number, (text, style) in enumerate(lines):
            cursor.insertText("\n" * (number > 0) + text, style)
        self.moveCursor(QTextCursor.MoveOperation.Start)
        self.show()


def _format(color: str) -> QTextCharFormat:
    style = QTextCharFormat()
    style.setForeground(QColor(color))
    style.setFontWeight(QFont.Weight.DemiBold)
    return style
