"""The target and the limits that a result was found under. A click removes one."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from app.document import Document
from app.widgets import button, clear, label, no_mnemonic, row, tooltip
from rapcore import Project
from rapcore.model.places import Place
from rapcore.model.problems import faults
from rapcore.text import goal_conditions, shortened


def _without(project: Project, place: Place) -> Project:
    goal = project.goal
    limits = {name: limit for name, limit in goal.limits.items() if ("limits", name) != place}
    return project.replace(goal=goal.replace(limits=limits, target=None if place == ("target",) else goal.target))


class Conditions(QWidget):
    removed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._line = document, row(spacing=6)
        self._shown: tuple[Project | None, bool] = None, False
        self.setLayout(self._line)
        self.setMinimumWidth(1)  # many limits must not widen the window
        self.hide()

    def show_goal(self, solved: Project | None) -> None:
        """One that the goal cannot do without is only named, and so are those of a goal that has changed since."""
        conditions = goal_conditions(solved) if solved else {}
        self.setVisible(bool(conditions))
        is_current = solved is not None and solved.goal == self._document.project.goal
        if solved is None or (solved is self._shown[0] and is_current == self._shown[1]):
            return
        self._shown = solved, is_current
        clear(self._line)
        self._line.addWidget(label("Only designs with", "muted"))
        for place, words in conditions.items():
            if not is_current or any(problem.blocking for problem in faults(_without(solved, place))):
                self._line.addWidget(label(shortened(words, 60), "strong"))
                continue
            chip = button(no_mnemonic(shortened(words, 60)), partial(self._remove, place), "close", "quiet")
            chip.setLayoutDirection(Qt.LayoutDirection.RightToLeft)
            chip.setAccessibleName(f"Remove {words}")
            chip.setToolTip(tooltip("Removes this condition, and solves again."))
            self._line.addWidget(chip)
        self._line.addStretch(1)

    def _remove(self, place: Place) -> None:
        self._document.edit(_without(self._document.project, place), "remove condition")
        self.removed.emit()
