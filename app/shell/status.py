"""The status bar: what just happened on the left, the project's size on the right."""

from PySide6.QtWidgets import QStatusBar

from app.catalog.kinds import KINDS
from app.document import Document
from app.optimize.session import Solving
from app.widgets import label
from rapcore import Progress, Result
from rapcore.model.tree import subsystems_in, versions_in
from rapcore.text import STATUS_NAMES

_MESSAGE_MS = 8000


class Status(QStatusBar):
    def __init__(self, document: Document, solving: Solving) -> None:
        super().__init__(sizeGripEnabled=False)
        self._document = document
        self._outcome = ""
        self._size = label(role="muted")
        self.addPermanentWidget(self._size)
        self.setContentsMargins(6, 0, 10, 0)
        document.changed.connect(self._show_size)
        document.changed.connect(self._withdraw_outcome)
        document.was_reset.connect(self.clearMessage)
        solving.progressed.connect(self._show_progress)
        solving.ended.connect(self._show_outcome)

    def say(self, text: str) -> None:
        self.showMessage(" ".join(text.split()), _MESSAGE_MS)

    def say_saved(self) -> None:
        self.say(f"Saved {self._document.path.name if self._document.path else ''}")

    def _show_size(self) -> None:
        system = self._document.project.system
        counts = {"subsystem": len(list(subsystems_in(system)))}
        if versions := len(list(versions_in(system))):
            counts["version"] = versions
        sizes = [f"{count:,} {noun}{'s' * (count != 1)}" for noun, count in counts.items()]
        self._size.setText("  ·  ".join([KINDS[system.kind].title, *sizes]))

    def _show_progress(self, progress: Progress) -> None:
        self.showMessage(f"Solving: {progress.stage}")

    def _show_outcome(self, result: Result | None) -> None:
        self._outcome = "" if result is None else f"{STATUS_NAMES[result.status]}, after {result.seconds:.3g} s"
        self.say(self._outcome)

    def _withdraw_outcome(self) -> None:
        if self.currentMessage() == self._outcome:
            self.clearMessage()
