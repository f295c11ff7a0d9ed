"""Opening and saving. Whatever goes wrong, the work stays open."""

import errno
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

import rapcore
from app.document import Document
from app.errors import log, show_message
from app.persistence import recent
from app.widgets import finish_typing
from app.widgets.asking import Role, ask, ask_where_to_save, file_stem
from rapcore import InputError, Project

Stamp = tuple[int, int] | None  # a file's time and size; None where there is no file
_KINDS = ("RAP Studio projects (*.json)", "All files (*)")
_CAUSES = {
    errno.ENOSPC: "The disk is full.",
    errno.EDQUOT: "Your share of the disk is full.",
    errno.EACCES: "The file or its folder is read-only, or another program has locked it.",
    errno.EPERM: "The file or its folder is read-only.",
    errno.EROFS: "The drive is read-only.",
    errno.ENOENT: "The folder no longer exists.",
}


def stamp_of(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


class ProjectFiles(QObject):
    """Each command returns whether it was carried out."""

    opened = Signal()  # a project from a file, or an example
    saved = Signal()

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self.stamp: Stamp = None  # of the file as it was last read or written here

    @property
    def changed_elsewhere(self) -> bool:
        path = self._document.path
        return path is not None and stamp_of(path) not in (None, self.stamp)

    def may_leave(self) -> bool:
        """Offers to save any changes first."""
        finish_typing()
        if not self._document.modified:
            return True
        answer = ask(
            self._window,
            f"Save the changes to “{self._document.title}”?",
            "If you don't, they will be lost.",
            {"Save": Role.AcceptRole, "Don't save": Role.DestructiveRole},
        )
        return answer == "Don't save" or (answer == "Save" and self.save())

    def begin(self, project: Project, modified: bool = False) -> bool:
        """Opens a project that has no file."""
        if allowed := self.may_leave():
            self._document.reset(project, modified=modified)
            if not modified:
                self.opened.emit()
        return allowed

    def choose_and_open(self) -> bool:
        name, _ = QFileDialog.getOpenFileName(self._window, "Open project", str(self._folder()), ";;".join(_KINDS))
        return bool(name) and self.open(Path(name))

    def open(self, path: Path) -> bool:
        path = path.absolute()
        read = self._read(path)
        if read is None or not self.may_leave():
            return False
        if stamp_of(path) != read[1] and (read := self._read(path)) is None:  # it has just been saved to
            return False
        project, self.stamp = read
        recent.remember(path)
        self._document.reset(project, path)
        self.opened.emit()
        return True

    def reload(self) -> bool:
        """Takes the file's version as one more edit, so that Undo brings this window's version back."""
        finish_typing()
        if self._document.path is None or (read := self._read(self._document.path)) is None:
            return False
        project, self.stamp = read
        self._document.edit(project, "reload")
        self._document.mark_saved()
        return True

    def save(self) -> bool:
        finish_typing()
        return self.save_as() if self._document.path is None else self._write(self._document.path, self.stamp)

    def save_as(self) -> bool:
        finish_typing()
        suggestion = self._document.path or self._folder() / f"{file_stem(self._document.title)}.json"
        if (chosen := ask_where_to_save(self._window, "Save project", suggestion, _KINDS)) is None:
            return False
        path = chosen[0]
        is_own = self._document.path is not None and path.resolve() == self._document.path.resolve()
        return self._write(path, self.stamp if is_own else stamp_of(path))

    def _read(self, path: Path) -> tuple[Project, Stamp] | None:
        stamp = stamp_of(path)
        try:
            return rapcore.load(path), stamp
        except InputError as error:
            if stamp is None:
                recent.forget(path)
            show_message(self._window, f"“{path.name}” cannot be opened.", str(error))
            return None

    def _write(self, path: Path, replaceable: Stamp) -> bool:
        """Someone may save the file while any question shows, so it is looked at again before each attempt."""
        while True:
            if (present := stamp_of(path)) not in (None, replaceable):
                headline = f"“{path.name}” has been changed by someone else."
                text = "Save yours under another name to keep both, or overwrite their changes."
                answers, replaceable = {"Save as…": Role.AcceptRole, "Overwrite": Role.DestructiveRole}, present
            elif cause := self._try_writing(path):
                log.warning("could not save %s: %s", path, cause)
                headline = f"“{path.name}” could not be saved."
                text = f"{cause} Your work is still open, and any earlier file is unchanged."
                answers = {"Save elsewhere…": Role.AcceptRole, "Try again": Role.ActionRole}
            else:
                break
            answer = ask(self._window, headline, text, answers)
            if not answer or answers[answer] == Role.AcceptRole:
                return bool(answer) and self.save_as()
        self._document.path, self.stamp = path, stamp_of(path)
        self._document.mark_saved()
        recent.remember(path)
        self.saved.emit()
        return True

    def _try_writing(self, path: Path) -> str:
        """The cause of a failure, or nothing."""
        try:
            rapcore.save(self._document.project, path)
        except OSError as error:
            return _CAUSES.get(error.errno or 0, f"{error.strerror}.")
        except InputError as error:
            return str(error)
        return ""

    def _folder(self) -> Path:
        known = [path for path in (self._document.path, *recent.recent_files()) if path is not None]
        return known[0].parent if known else Path.home()
