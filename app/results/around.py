"""Around the answer: the searches that go on in the background once a result shows."""

from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from app.document import Run
from app.errors import report_error
from app.results.shortlist import Candidate
from app.tasks import Task
from rapcore import InputError
from rapcore.brevity import brief_sections
from rapcore.decision import Around, Section, look_around
from rapcore.model import EvaluatedDesign

DELAY_MS = 120  # the result is drawn and explained first
_FRAME_MS = 100


def _search(run: Run, design: EvaluatedDesign, task: Task) -> None:
    for around in look_around(run.project, design, run.result, task.cancelled):
        task.report((around, brief_sections(around)))


class AroundSearch(QObject):
    """Looks around one design of one run at a time."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.subject: Candidate | None = None
        self.found: Around | None = None
        self.sections: dict[str, Section] = {}
        self.refusal = ""
        self._run: Run | None = None
        self._task: Task | None = None
        self._delay = QTimer(self, singleShot=True)
        self._delay.timeout.connect(self._start)
        self._frame = QTimer(self, singleShot=True, interval=_FRAME_MS)  # small searches end faster than they are drawn
        self._frame.timeout.connect(self.changed)

    @property
    def working(self) -> bool:
        return self._delay.isActive() or self._task is not None

    @property
    def complete(self) -> bool:
        return self.found is not None and not self.found.searches_left

    def is_about(self, candidate: Candidate | None) -> bool:
        return self.subject is not None and candidate is not None and self.subject.design is candidate.design

    def begin(self, run: Run, subject: Candidate) -> None:
        self.clear()
        self._run, self.subject = run, subject
        self._delay.start(DELAY_MS)
        self.changed.emit()

    def stop(self) -> None:
        """What has been found stays."""
        if self._task is not None:
            self._task.cancel()
        elif self._delay.isActive():
            self._delay.stop()
            self.changed.emit()

    def clear(self) -> None:
        self._delay.stop()
        self._frame.stop()
        if self._task is not None:
            self._task.abandon()
        self._run = self._task = self.subject = self.found = None
        self.sections, self.refusal = {}, ""

    def _start(self) -> None:
        assert self._run is not None
        assert self.subject is not None
        assert self.subject.figures is not None
        work = partial(_search, self._run, self.subject.figures)
        self._task = Task(self, work, self._end, self._take, self._end)

    def _take(self, findings: tuple[Around, dict[str, Section]]) -> None:
        self.found, self.sections = findings
        if not self._frame.isActive():
            self._frame.start()

    def _end(self, error: Exception | None) -> None:
        self._task = None
        self._frame.stop()
        self.refusal = str(error) if isinstance(error, InputError) else ""
        self.changed.emit()
        if error is not None and not self.refusal:
            report_error(error)
