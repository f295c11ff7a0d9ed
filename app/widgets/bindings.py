"""Inputs that each edit one value of the project."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtWidgets import QCheckBox

from app.document import Document
from app.places import Place, value_at, within
from app.widgets.fields import Choice, Field, mark_problem
from rapcore.model import Problem

Input = Field | Choice | QCheckBox


class Bindings:
    """Inputs for the values below `base`. An edit is one undo step, and a problem is marked at its input."""

    def __init__(self, document: Document, base: Place = ()) -> None:
        self._document, self.base = document, base
        self.inputs: dict[Place, Input] = {}

    def add(self, place: Place, widget: Any) -> Any:
        self.inputs[place] = widget
        step = f"edit {widget.accessibleName().lower()}"

        def commit(value: object) -> None:
            self._document.set((*self.base, *place), value, step)

        if isinstance(widget, QCheckBox):
            widget.clicked.connect(lambda: commit(widget.isChecked()))
        else:
            widget.committed.connect(commit)
        return widget

    def refresh(self, problems: Iterable[Problem]) -> None:
        messages = {problem.place: problem.message for problem in problems}
        for place, widget in self.inputs.items():
            value = value_at(self._document.project, (*self.base, *place))
            if isinstance(widget, QCheckBox):
                widget.setChecked(value)
            elif not (isinstance(widget, Field) and widget.hasFocus() and widget.isModified()):
                widget.set_value(value)
            mark_problem(widget, messages.get((*self.base, *place), ""))

    def reveal(self, place: Place) -> bool:
        for own, widget in self.inputs.items():
            if within(place, (*self.base, *own)):
                widget.setFocus()
                return True
        return False
