"""The life of the process around the window."""

import gc
import logging
import os
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, QMessageLogContext, QTimer, QtMsgType, Signal, qInstallMessageHandler
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from app import tasks
from app.errors import catch_errors
from app.folders import preferences
from app.shell.window import MainWindow
from app.theme import MODES, theme
from rapcore.examples import EXAMPLES, example

_FIRST_LOOK_MS = 300
_COLLECT_MS = 250
_DUE, _OVERDUE = 4 * 60, 4 * 1200  # small collections since the last full one: a minute, and twenty
_PATIENCE = 15.0  # seconds that background work, such as writing a report, gets to end, once the window is closed


class Application(QApplication):
    file_opened = Signal(Path)  # the Finder sends an event, where other desktops pass an argument

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self.file_opened.emit(Path(event.file()))
        return super().event(event)


def run(file: str | None) -> int:
    application = make_application()
    window = MainWindow()
    window.show()
    application.file_opened.connect(lambda path: window.open_paths([path]))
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
    gc.disable()
    collector = QTimer(application, interval=_COLLECT_MS)
    collector.timeout.connect(_collect_garbage)
    collector.start()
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


def _collect_garbage() -> None:
    """On the window's thread only: a collection that a solver's thread sets off would destroy widgets there.

    A full collection takes a tenth of a second or more, so it waits until nobody is looking, or is long overdue.
    """
    skipped = gc.get_count()[2]
    unwatched = QApplication.activeWindow() is None and not tasks.any_running()
    gc.collect(2 if skipped > (_DUE if unwatched else _OVERDUE) else 1)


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
