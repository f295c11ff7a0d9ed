"""The Help menu's pages."""

from collections.abc import Mapping
from html import escape

from PySide6.QtCore import QSize, Qt, qVersion
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QWidget

from app.errors import log_path, show_message
from app.shell.start import logo
from app.terms import glossary
from app.widgets import column, fit_to_screen
from app.widgets.keyboard import row_keys, with_own_keys
from rapcore import __version__

_KEYS = {
    "Ctrl+1, 2, 3, 4": "Catalog, Optimize, Results, Studies",
    "Ctrl+Tab": "The next tab of the page. Shift goes back.",
    "F5, Shift+F5": "Solve, stop",
    "F8": "Go to the next problem",
    "Tab, Enter": "In a table: the next cell, the next row. Shift goes back.",
    "F6, Shift+F6": "Leave a table, forwards or backwards",
    "F2": "Edit the cell, or open its choices. Esc gives up the edit.",
    "Delete": "Clear the selected cells",
    "{0}, Ctrl+D, {1}": "Add, duplicate, delete rows",
    "Ctrl+G, Alt+Right": "Group subsystems into a train, open an assembly",
    "Alt+Up, Alt+Down": "Move rows",
    "Ctrl+C, Ctrl+X, Ctrl+V": "Copy, cut and paste cells, also to and from a spreadsheet",
    "Wheel, drag, double click": "In a plot: zoom, pan, show everything",
}


def show_terms(parent: QWidget) -> None:
    _show_list(parent, "Terms", glossary())


def show_keys(parent: QWidget) -> None:
    _show_list(parent, "Keyboard", {with_own_keys(keys.format(*row_keys())): what for keys, what in _KEYS.items()})


def show_about(parent: QWidget) -> None:
    text = f"Redundancy allocation, with proofs of optimality.\n\nQt {qVersion()}\nLog: {log_path()}"
    show_message(parent, f"RAP Studio {__version__}", text).setIconPixmap(logo().pixmap(64, 64))


def _show_list(parent: QWidget, title: str, entries: Mapping[str, str]) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    text = QTextBrowser()
    text.setAccessibleName(title)
    lines = (f"<tr><td><b>{escape(name)}</b></td><td>{escape(words)}</td></tr>" for name, words in entries.items())
    text.setHtml(f"<table cellpadding='7'>{''.join(lines)}</table>")
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.close)
    dialog.setLayout(column(text, buttons, margin=12))
    fit_to_screen(dialog, QSize(720, 520))
    dialog.show()
