"""The status bar: what just happened on the left, the project's size on the right."""

from PySide6.QtWidgets import QStatusBar

from app.compiling import warm_up_in_child
from app.document import Document
from app.optimize.session import Solving
from app.tasks import Task
from app.widgets import label
from rapcore import Progress, Result
from rapcore.text import STATUS_NAMES

_MESSAGE_MS = 8000


class Status(QStatusBar):
    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__(sizeGripEnabled=False)
        self._document = document
        self.compiling, self._size = label(role="muted"), label(role="muted")
        self.addPermanentWidget(self.compiling)
        self.addPermanentWidget(self._size)
        self.setContentsMargins(6, 0, 10, 0)
        document.changed.connect(self._show_size)
        document.was_reset.connect(self.clearMessage)
        solving.progressed.connect(self._show_progress)
        solving.ended.connect(self._show_outcome)

    def say(self, text: str) -> None:
        self.showMessage(" ".join(text.split()), _MESSAGE_MS)

    def say_saved(self) -> None:
        self.say(f"Saved {self._document.path.name if self._document.path else ''}")

    def warm_up(self) -> None:
        text = "Compiling the solvers in the background (first run only)…  "
        task = Task(
            self, lambda task: warm_up_in_child(task.cancelled, lambda: task.report(text)), None, self.compiling.setText
        )
        task.finished.connect(self.compiling.clear)

    def _show_size(self) -> None:
        system = self._document.project.system
        counts = {"subsystem": len(system.subsystems)}
        if versions := sum(len(getattr(part, "versions", ())) for part in system.subsystems):
            counts["version"] = versions
        sizes = [f"{count:,} {noun}{'s' * (count != 1)}" for noun, count in counts.items()]
        self._size.setText("  ·  ".join([f"{system.kind.capitalize()} system", *sizes]))

    def _show_progress(self, progress: Progress) -> None:
        self.showMessage(f"Solving: {progress.stage}")

    def _show_outcome(self, result: Result | None) -> None:
        self.say("" if result is None else f"{STATUS_NAMES[result.status]}, after {result.seconds:.3g} s")
