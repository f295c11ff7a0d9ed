"""A copy of unsaved work, for the day the program is killed or the power fails.

Each window has a slot of its own, and holds that slot's lock while it lives. A copy whose lock can be taken
has therefore lost its window. The operating system keeps the lock, so what a crash leaves in its file is of no account.
"""

import json
import threading
import uuid
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

import rapcore
from app.document import Document
from app.errors import log
from app.folders import state_folder
from app.persistence.project_files import ProjectFiles, Stamp
from app.tasks import Task
from rapcore import InputError, Project
from rapcore.storage.atomic import write_atomically

_DELAY_MS = 1000


class Slot:
    """NAME.json is an ordinary project file; NAME.origin says which file it belongs to."""

    def __init__(self, copy: Path) -> None:
        from filelock import FileLock  # slow to import, and most launches find no copy

        self.copy, self._origin = copy, copy.with_suffix(".origin")
        self._lock = FileLock(copy.with_suffix(".lock"), timeout=0, thread_local=False)
        self._writing = threading.Lock()
        self._released = False

    def claim(self) -> bool:
        try:
            if not self._lock.is_locked:
                self._lock.acquire()
        except TimeoutError:
            return False
        except (OSError, NotImplementedError) as error:  # better to offer a copy twice than never
            log.warning("could not lock a recovery copy: %s", error)
        return True

    def write(self, project: Project, path: Path | None, stamp: Stamp) -> None:
        with self._writing:
            if not self._released:
                self.copy.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
                self.claim()
                write_atomically(self._origin, json.dumps([path and str(path), stamp]).encode())
                rapcore.save(project, self.copy)

    def origin(self) -> tuple[Path | None, Stamp]:
        try:
            path, (time, size) = json.loads(self._origin.read_bytes())
            return Path(path), (time, size)
        except (OSError, ValueError, TypeError):
            return None, None

    def release(self, keep_copy: bool = False) -> None:
        with self._writing:
            self._released = True
            for path in () if keep_copy else (self.copy, *self.copy.parent.glob(f"*{self.copy.stem}.[jo]*")):
                with suppress(OSError):
                    path.unlink()
            self._lock.release()
            with suppress(OSError):
                self.copy.with_suffix(".lock").unlink()


@dataclass(frozen=True)
class Orphan:
    slot: Slot
    project: Project
    time: datetime

    @property
    def title(self) -> str:
        path, _ = self.slot.origin()
        return self.project.name or (path.stem if path else "Untitled")


def _folder() -> Path:
    return state_folder() / "recovery"


def find_orphans() -> list[Orphan]:
    """The copies without a window, newest first. They stay claimed, so that no other window offers them too."""
    orphans = []
    for copy in _folder().glob("*.json"):
        if (slot := Slot(copy)).claim():
            try:
                orphans.append(Orphan(slot, rapcore.load(copy), datetime.fromtimestamp(copy.stat().st_mtime)))
            except (InputError, OSError) as error:  # perhaps from a newer version, which can still use it
                log.warning("left an unreadable recovery copy alone: %s", error)
                slot.release(keep_copy=True)
    return sorted(orphans, key=lambda orphan: orphan.time, reverse=True)


class Autosave(QObject):
    """Keeps the copy at most about a second behind the document, and removes it when nothing is unsaved."""

    failed = Signal(str)

    def __init__(self, document: Document, files: ProjectFiles) -> None:
        super().__init__(document)
        self._document, self._files = document, files
        self.slot: Slot | None = None
        self._writing: Task | None = None
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._write)
        for signal in (document.changed, document.modified_changed, files.saved):
            signal.connect(self._follow)

    def recover(self, orphan: Orphan) -> None:
        """The orphan's slot becomes this window's, so the work is never without a copy."""
        path, self._files.stamp = orphan.slot.origin()
        self.discard()
        self._document.reset(orphan.project, path, modified=True)
        self.slot = orphan.slot

    def discard(self) -> None:
        self._timer.stop()
        if self.slot is not None:
            self.slot.release()
            self.slot = None

    def _follow(self) -> None:
        if not self._document.modified:
            self.discard()
        elif not self._timer.isActive():
            self._timer.start()

    def _write(self) -> None:
        if self._writing is not None and self._writing.running:
            self._timer.start()
            return
        slot = self.slot = self.slot or Slot(_folder() / f"{uuid.uuid4().hex}.json")
        work = self._document.project, self._document.path, self._files.stamp
        self._writing = Task(self, lambda _task: slot.write(*work), on_error=self._fail)

    def _fail(self, error: Exception) -> None:
        log.warning("could not write the recovery copy: %s", error)
        self.failed.emit(getattr(error, "strerror", None) or str(error))
