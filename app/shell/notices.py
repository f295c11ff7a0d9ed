"""News about the user's files that needs an answer, but not at once."""

from PySide6.QtWidgets import QWidget

from app.document import Document
from app.persistence.project_files import ProjectFiles, Stamp, stamp_of
from app.persistence.recovery import Autosave, find_orphans
from app.widgets import Banner, button, column


class Notices(QWidget):
    def __init__(self, document: Document, files: ProjectFiles, autosave: Autosave) -> None:
        super().__init__()
        self._document, self._files, self._autosave = document, files, autosave
        self._ignored: Stamp = None
        self._orphans = find_orphans()
        self.recovery = Banner(
            button("Recover", self._recover, role="primary"), button("Discard", self._discard, role="quiet")
        )
        self.changed_file = Banner(button("Load their version", self._reload), button("Keep mine", self._keep_mine))
        self.no_copy = Banner()
        self._banners = (self.recovery, self.changed_file, self.no_copy)
        self.setLayout(column(*self._banners))
        self.setContentsMargins(12, 10, 12, 0)
        for signal in (document.was_reset, files.saved):
            signal.connect(self._settle)
        autosave.failed.connect(self._warn_of_no_copy)
        self._offer_recovery()

    def check_file(self) -> None:
        if self._files.changed_elsewhere and self._document.path and self._ignored != stamp_of(self._document.path):
            self._say(self.changed_file, f"“{self._document.path.name}” has been changed by someone else.")

    def leave_orphans(self) -> None:
        """What was not answered is offered again next time."""
        while self._orphans:
            self._orphans.pop().slot.release(keep_copy=True)

    def _offer_recovery(self) -> None:
        text = ""
        if self._orphans:
            orphan, more = self._orphans[0], len(self._orphans) - 1
            time = f"{orphan.time:%d %b %Y, %H:%M}"
            text = f"RAP Studio did not close properly. Unsaved work on “{orphan.title}” from {time} was kept."
            text += f" {more} more will follow." if more else ""
        self._say(self.recovery, text)

    def _recover(self) -> None:
        if self._files.may_leave():
            self._autosave.recover(self._orphans.pop(0))
            self._offer_recovery()

    def _discard(self) -> None:
        self._orphans.pop(0).slot.release()
        self._offer_recovery()

    def _reload(self) -> None:
        if self._files.reload():
            self._say(self.changed_file, "")

    def _keep_mine(self) -> None:
        self._ignored = stamp_of(self._document.path) if self._document.path else None
        self._document.mark_saved(False)
        self._say(self.changed_file, "")

    def _warn_of_no_copy(self, cause: str) -> None:
        self._say(self.no_copy, f"No recovery copy can be kept ({cause}). Save your work soon.")

    def _settle(self) -> None:
        self._say(self.changed_file, "")
        self._say(self.no_copy, "")

    def _say(self, banner: Banner, text: str) -> None:
        banner.show_message(text)
        self.setHidden(all(shown.isHidden() for shown in self._banners))
