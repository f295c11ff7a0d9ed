"""The open project, with its undo stack and the runs made on it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from rapcore import problems
from rapcore.model import CapacitySystem, Problem, Project, Result
from rapcore.model.aspects import differences, relabelled, same_figures
from rapcore.model.places import Place, first_difference, with_value
from rapcore.model.system_problems import Memo

_KEPT_RUNS = 30
_KEPT_STEPS = 1000  # of undo; each holds a project
_FIRST = ("system", "subsystems", 0)
_WORDS = {"labels", "units"}


@dataclass(frozen=True, eq=False)
class Run:
    """A finished solve. Its designs belong to `project`: what was `solved`, under the names and units to show."""

    number: int
    solved: Project
    project: Project
    result: Result
    settings: dict[str, Any] = field(default_factory=dict)
    automatic: bool = False  # solved after an edit, unasked; the next run takes its place


class Document(QObject):
    """A window keeps one Document for life; opening another project resets it."""

    changed = Signal()  # `project` is another one: after an edit, undo, redo or reset
    relabelled = Signal()  # after `changed`, if a name or a unit is another one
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
        self.chosen: Place = _FIRST  # the subsystem that the catalog shows
        self.history = QUndoStack(self)  # for the menu to name its steps; only `undo` and `redo` move in it
        self.history.setUndoLimit(_KEPT_STEPS)
        self._saved: Project | None = self.project
        self._problems: list[Problem] | None = None
        self._checked: Memo = {}

    @property
    def problems(self) -> list[Problem]:
        if self._problems is None:
            self._problems = problems(self.project, self._checked)
        return self._problems

    @property
    def solvable(self) -> bool:
        return not any(problem.blocking for problem in self.problems)

    @property
    def modified(self) -> bool:
        """By what the project holds, so that no way of getting there can make a changed one count as saved."""
        return self.project != self._saved

    @property
    def title(self) -> str:
        return self.project.name or (self.path.stem if self.path else "Untitled")

    def mark_saved(self, saved: bool = True) -> None:
        self._saved = self.project if saved else None
        self.modified_changed.emit()

    def edit(self, project: Project, text: str) -> None:
        """One undo step. `text` follows the word Undo in the menu, as in "rename subsystem"."""
        if project != self.project:
            self._move(lambda: self.history.push(_Edit(self, project, text)))

    def set(self, place: Place, value: object, text: str) -> None:
        """Edits one value, such as ("goal", "target"). Raises InputError if the model refuses it."""
        self.edit(with_value(self.project, place, value), text)

    def undo(self) -> None:
        self._travel(self.history.undo)

    def redo(self) -> None:
        self._travel(self.history.redo)

    def reset(self, project: Project, path: Path | None = None, modified: bool = False) -> None:
        self.about_to_reset.emit()
        self.project, self.path, self.runs, self.chosen, self._problems = project, path, [], _FIRST, None
        self.history.clear()
        self.mark_saved(not modified)
        self.was_reset.emit()
        self.changed.emit()
        self.runs_changed.emit()

    def add_run(
        self, project: Project, result: Result, settings: dict[str, Any] | None = None, automatic: bool = False
    ) -> Run:
        kept = [run for run in self.runs if not run.automatic]
        number = kept[-1].number + 1 if kept else 1
        run = Run(number, project, relabelled(project, self.project), result, settings or {}, automatic)
        self.runs = [*kept, run][-_KEPT_RUNS:]
        self.runs_changed.emit()
        return run

    def is_outdated(self, run: Run) -> bool:
        """Whether the catalog or the economics have changed since. A new goal does not make a run's figures wrong."""
        return not same_figures(run.project, self.project)

    def _travel(self, step: Callable[[], None]) -> None:
        before = self.project
        if (after := self._move(step)) is not before:
            self.travelled.emit(first_difference(before, after))

    def _move(self, step: Callable[[], None]) -> Project:
        """Nobody hears of a step until the stack has finished it: a listener may edit in turn, which it cannot bear."""
        before, runs = self.project, self.runs
        step()
        if (after := self.project) is not before:
            self._problems, self.runs = None, [self._followed(run) for run in runs]
            renamed = self.runs != runs
            self.changed.emit()
            if renamed:
                self.runs_changed.emit()
            if differences(before, after) & _WORDS:
                self.relabelled.emit()
        return after

    def _followed(self, run: Run) -> Run:
        shown = relabelled(run.solved, self.project)
        return replace(run, project=shown) if differences(shown, run.project) else run


class _Edit(QUndoCommand):
    """Projects are frozen and share their untouched parts, so a step can keep both whole."""

    def __init__(self, document: Document, after: Project, text: str) -> None:
        super().__init__(text)
        self._document, self._before, self._after = document, document.project, after

    def redo(self) -> None:
        self._document.project = self._after

    def undo(self) -> None:
        self._document.project = self._before
