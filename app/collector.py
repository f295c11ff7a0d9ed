"""Collects garbage on the window's thread only: a collection on a solver's thread would destroy widgets there."""

import gc

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QApplication

from app import tasks

_EVERY_MS = 250
_DUE, _OVERDUE = 4 * 60, 4 * 1200  # small collections since the last full one: a minute, and twenty
_MOST_DROPPED = 8  # projects, whose editors only a full collection frees


class Collector(QTimer):
    """A full collection takes a tenth of a second or more, so it waits until nobody is looking, or it is overdue."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, interval=_EVERY_MS)
        self._dropped = 0
        self.timeout.connect(self.collect)
        gc.disable()

    def note_dropped_pages(self) -> None:
        self._dropped += 1

    def collect(self) -> None:
        unwatched = QApplication.activeWindow() is None and not tasks.any_running()
        full = gc.get_count()[2] > (_DUE if unwatched else _OVERDUE) or self._dropped >= _MOST_DROPPED
        if full:
            self._dropped = 0
        gc.collect(2 if full else 1)
