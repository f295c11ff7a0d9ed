"""Answers as you type: a project that solves quickly is solved again after each edit."""

from PySide6.QtCore import QObject, QTimer, Signal

from app.document import Document, Run
from app.folders import preferences
from app.optimize.session import Solving
from rapcore import Progress, Result
from rapcore.model.aspects import same_question
from rapcore.solving.running import COMPILING

QUICK_SECONDS = 1.0
PATIENCE_SECONDS = 3.0  # after which a solve that nobody asked for is given up
_PAUSE_MS = 20  # edits closer than this, such as a held Undo key, share one solve
_PREFERENCE = "answers_as_you_type"


class LiveAnswer(QObject):
    """Its solves give way to one that the user starts, and each of its runs replaces the one before."""

    changed = Signal()

    def __init__(self, document: Document, asked: Solving) -> None:
        super().__init__(document)
        self._document, self.asked = document, asked
        self.solving = Solving(document, automatic=True)
        self.enabled = bool(preferences().value(_PREFERENCE, True, bool))
        self.quick = False  # whether edits of this project are followed
        self.refusal = ""  # why the chosen solver declined the project as it is
        self._first_solve = True
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.solving.start)
        self._patience = QTimer(self, singleShot=True)
        self._patience.timeout.connect(self._give_up)
        document.was_reset.connect(self._forget)
        document.changed.connect(self._follow)
        asked.started.connect(self.halt)
        asked.ended.connect(self._judge_speed)
        self.solving.progressed.connect(self._watch_clock)
        self.solving.ended.connect(self._note_end)
        self.solving.refused.connect(self._note_refusal)

    @property
    def current(self) -> Run | None:
        """The newest run, if it answers the project as it is now."""
        runs = self._document.runs
        return runs[-1] if runs and same_question(runs[-1].project, self._document.project) else None

    @property
    def working(self) -> bool:
        return self._pause.isActive() or self.solving.running or self.asked.running

    def set_enabled(self, enabled: bool) -> None:
        self.enabled = enabled
        preferences().setValue(_PREFERENCE, enabled)
        self._follow()

    def try_once(self) -> None:
        """For a project that has just been opened, of which nobody knows yet whether it is quick."""
        self.quick = self._document.solvable
        self._follow()

    def halt(self) -> None:
        self._pause.stop()
        self.solving.abandon()
        self.changed.emit()

    def _follow(self) -> None:
        document = self._document
        if self.enabled and self.solving.running and same_question(self.solving.project, document.project):
            return
        self.refusal = ""
        self.solving.abandon()
        if self.enabled and self.quick and document.solvable and self.current is None and not self.asked.running:
            self._pause.start()
        else:
            self._pause.stop()
        self.changed.emit()

    def _watch_clock(self, progress: Progress) -> None:
        """Time spent on compiling says nothing about the project."""
        if progress.stage == COMPILING:
            self._patience.stop()
        elif not self._patience.isActive():
            self._patience.start(round(1000 * PATIENCE_SECONDS))

    def _give_up(self) -> None:
        self.quick = False
        self.halt()

    def _judge_speed(self, result: Result | None) -> None:
        if result is not None:
            # The first solve also loads the compiled code.
            allowed = PATIENCE_SECONDS if self._first_solve else QUICK_SECONDS
            self.quick, self._first_solve = result.seconds < allowed and not self.asked.stopped, False
            self._follow()  # the project may have been edited meanwhile
        self.changed.emit()

    def _note_end(self, result: Result | None) -> None:
        self._patience.stop()
        self._first_solve &= result is None
        self.changed.emit()

    def _note_refusal(self, reason: str) -> None:
        self.refusal = reason
        self.changed.emit()

    def _forget(self) -> None:
        self.quick = False
