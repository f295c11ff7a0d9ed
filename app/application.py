"""The life of the process around the window."""

import logging
import os
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, QMessageLogContext, QTimer, QtMsgType, Signal, qInstallMessageHandler
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from app import tasks
from app.collector import Collector
from app.errors import catch_errors
from app.folders import preferences
from app.shell.window import MainWindow
from app.theme import MODES, theme
from rapcore.examples import EXAMPLES, example

_FIRST_LOOK_MS = 300
_PATIENCE = 15.0  # seconds that background work, such as writing a report, gets to end, once the window is closed


class Application(QApplication):
    _file_opened = Signal(Path)  # the Finder sends an event, where other desktops pass an argument

    def __init__(self, arguments: list[str]) -> None:
        super().__init__(arguments)
        self.collector = Collector(self)

    def serve(self, window: MainWindow) -> None:
        self._file_opened.connect(lambda path: window.open_paths([path]))
        window.document.was_reset.connect(self.collector.note_dropped_pages)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self._file_opened.emit(Path(event.file()))
        return super().event(event)


def run(file: str | None) -> int:
    application = make_application()
    window = MainWindow()
    window.show()
    application.serve(window)
    QTimer.singleShot(0, window, lambda: _begin(window, file))
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window, window.close))
    status = application.exec()
    if not tasks.stop_all(_PATIENCE):  # a thread that is still at work would crash an orderly exit
        logging.shutdown()
        os._exit(status)
    return status


def make_application() -> Application:
    qInstallMessageHandler(_explain_failed_start)
    application = Application(sys.argv[:1])
    application.setApplicationName("RAP Studio")
    application.setDesktopFileName("rapstudio")
    qInstallMessageHandler(None)
    catch_errors()
    mode = preferences().value("theme")
    theme.apply(str(mode) if mode in MODES else "system")
    sys.setswitchinterval(switch_interval(sys.platform))
    application.collector.start()
    return application


def switch_interval(platform: str) -> float:
    """Seconds. Painting takes the interpreter lock back from a solver many times a frame, so the wait must be short.

    Windows waits in whole milliseconds, rounded down, and a thread that waits for 0 of them spins.
    """
    return 0.0015 if platform == "win32" else 0.0001


def _begin(window: MainWindow, file: str | None) -> None:
    if file in EXAMPLES and not Path(file).is_file():
        window.files.begin(example(file))
    elif file is not None:
        window.open_paths([Path(file)])
    QTimer.singleShot(_FIRST_LOOK_MS, window, window.pages.prepare)


def _explain_failed_start(kind: QtMsgType, _context: QMessageLogContext, message: str) -> None:
    """Qt aborts where it cannot reach the display."""
    if kind != QtMsgType.QtFatalMsg:
        print(message, file=sys.stderr)
        return
    print(
        "RAP Studio cannot open its window on this display. The command line works without one: `rap --help`.",
        file=sys.stderr,
        flush=True,
    )
    os._exit(1)
