"""The open project, with its undo stack and the runs made on it."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from rapcore import problems
from rapcore.model import CapacitySystem, Problem, Project, Result
from rapcore.model.places import Place, first_difference, with_value

_KEPT_RUNS = 30
_DISPLAY_ONLY = ("links", "show_mtbf")


@dataclass(frozen=True, eq=False)
class Run:
    """A finished solve. Its designs belong to `project`, the snapshot that was solved."""

    number: int
    project: Project
    result: Result
    settings: dict[str, Any] = field(default_factory=dict)
    automatic: bool = False  # solved after an edit, unasked; the next run takes its place


class Document(QObject):
    """A window keeps one Document for life; opening another project resets it."""

    changed = Signal()  # `project` is another one: after an edit, undo, redo or reset
    about_to_reset = Signal()
    was_reset = Signal()  # comes before `changed`; views drop their selections
    modified_changed = Signal()
    runs_changed = Signal()
    travelled = Signal(object)  # undo or redo changed this place

    def __init__(self, project: Project | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = project or Project(system=CapacitySystem())
        self.path: Path | None = None
        self.runs: list[Run] = []
        self.undo_stack = QUndoStack(self)
        self.undo_stack.cleanChanged.connect(self.modified_changed)
        self._problems: list[Problem] | None = None

    @property
    def problems(self) -> list[Problem]:
        if self._problems is None:
            self._problems = problems(self.project)
        return self._problems

    @property
    def solvable(self) -> bool:
        return not any(problem.blocking for problem in self.problems)

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean()

    @property
    def title(self) -> str:
        return self.project.name or (self.path.stem if self.path else "Untitled")

    def edit(self, project: Project, text: str) -> None:
        """One undo step. `text` follows the word Undo in the menu, as in "rename subsystem"."""
        if project != self.project:
            self.undo_stack.push(_Edit(self, project, text))

    def set(self, place: Place, value: object, text: str) -> None:
        """Edits one value, such as ("goal", "target"). Raises InputError if the model refuses it."""
        self.edit(with_value(self.project, place, value), text)

    def reset(self, project: Project, path: Path | None = None, modified: bool = False) -> None:
        self.about_to_reset.emit()
        self.project, self.path, self.runs, self._problems = project, path, [], None
        self.undo_stack.clear()
        if modified:
            self.undo_stack.resetClean()
        self.was_reset.emit()
        self.changed.emit()
        self.runs_changed.emit()

    def add_run(
        self, project: Project, result: Result, settings: dict[str, Any] | None = None, automatic: bool = False
    ) -> Run:
        kept = [run for run in self.runs if not run.automatic]
        run = Run(kept[-1].number + 1 if kept else 1, project, result, settings or {}, automatic)
        self.runs = [*kept, run][-_KEPT_RUNS:]
        self.runs_changed.emit()
        return run

    def is_outdated(self, run: Run) -> bool:
        """Whether the catalog or the economics have changed since. A new goal does not make a run's figures wrong."""
        return not same_figures(run.project, self.project)

    def _show(self, project: Project) -> None:
        self.project, self._problems = project, None
        self.changed.emit()


def same_figures(one: Project, other: Project) -> bool:
    """Whether every design has the same figures in both."""
    return _substance(one) == _substance(other)


def _substance(project: Project) -> tuple[object, ...]:
    return project.economics, {name: value for name, value in project.system if name not in _DISPLAY_ONLY}


class _Edit(QUndoCommand):
    """Projects are frozen and share their untouched parts, so a step can keep both whole."""

    def __init__(self, document: Document, after: Project, text: str) -> None:
        super().__init__(text)
        self._document, self._before, self._after = document, document.project, after
        self._undone = False

    def redo(self) -> None:
        self._document._show(self._after)
        if self._undone:
            self._document.travelled.emit(first_difference(self._before, self._after))

    def undo(self) -> None:
        self._undone = True
        self._document._show(self._before)
        self._document.travelled.emit(first_difference(self._before, self._after))
