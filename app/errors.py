"""Errors that the user has to hear about. The window lives on after each."""

import logging
import platform
import sys
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path

from PySide6.QtCore import Qt, qVersion
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from app.folders import state_folder
from app.theme import icon
from rapcore import InputError, __version__

log = logging.getLogger("rapstudio")
_FAULT_BOX = "unexpected error"


def log_path() -> Path:
    return state_folder() / "rapstudio.log"


def catch_errors() -> None:
    """Starts the log, and sends errors in slots to `report_error`."""
    with suppress(OSError):  # a window without a log is better than none
        log_path().parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_path(), maxBytes=2**20, backupCount=1, encoding="utf-8", delay=True)
        handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
        log.addHandler(handler)
        log.setLevel(logging.INFO)
    sys.excepthook = lambda _kind, error, _trace: report_error(error)


def message_box(parent: QWidget | None, headline: str, text: str) -> QMessageBox:
    """A box that shows the user's names as plain text. The caller adds buttons and opens it."""
    box = QMessageBox(QMessageBox.Icon.Warning, "RAP Studio", f"{headline}\n\n{text}".strip(), parent=parent)
    box.setIconPixmap(icon("alert-circle-outline", "warning").pixmap(40, 40))
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return box


def show_message(parent: QWidget | None, headline: str, text: str) -> QMessageBox:
    """Returns at once; the box stays until it is dismissed."""
    box = message_box(parent or _front_window(), headline, text)
    box.setStandardButtons(QMessageBox.StandardButton.Ok)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
    return box


def report_error(error: BaseException) -> None:
    """Bad input and a refusal by the system are shown in their own words; any other error with details to copy."""
    if isinstance(error, InputError):
        show_message(None, "", str(error))
        return
    versions = f"RAP Studio {__version__}, Python {platform.python_version()}, Qt {qVersion()}, {sys.platform}"
    details = f"{versions}\n{''.join(traceback.format_exception(error))}"
    log.error(details)
    if any(shown.objectName() == _FAULT_BOX and shown.isVisible() for shown in QApplication.topLevelWidgets()):
        return  # a fault in painting comes back with every frame
    cause = f"{type(error).__name__}: {str(error)[:300]}"
    box = show_message(
        None, "Something went wrong, but your project is still open.", f"{cause}\n\nThe log is {log_path()}."
    )
    box.setObjectName(_FAULT_BOX)
    box.setDetailedText(details)
    copy = box.addButton("Copy details", QMessageBox.ButtonRole.ActionRole)
    copy.clicked.connect(lambda: QApplication.clipboard().setText(details))


def _front_window() -> QWidget | None:
    shown = (window for window in QApplication.topLevelWidgets() if window.isVisible() and not window.parent())
    return QApplication.activeWindow() or next(shown, None)
