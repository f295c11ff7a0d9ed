"""Inputs that each edit one value of the project."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtWidgets import QCheckBox

from app.document import Document
from app.widgets.basics import bring_into_view
from app.widgets.described import field_for
from app.widgets.fields import Choice, Field, mark_problem
from app.widgets.marks import mark_for
from rapcore.model import Problem
from rapcore.model.fields import Described
from rapcore.model.places import Place, value_at, within

Input = Field | Choice | QCheckBox


class Bindings:
    """Inputs for the values below `base`. An edit is one undo step, and a problem is marked at its input."""

    def __init__(self, document: Document, base: Place = ()) -> None:
        self.document, self.base = document, base
        self.inputs: dict[Place, Input] = {}

    def add(self, place: Place, widget: Any) -> Any:
        self.inputs[place] = widget
        step = f"edit {widget.accessibleName().lower()}"

        def commit(value: object) -> None:
            self.commit(place, value, step)

        if isinstance(widget, QCheckBox):
            widget.clicked.connect(lambda: commit(widget.isChecked()))
        else:
            widget.committed.connect(commit)
        return widget

    def add_field(self, field: Described, width: int | None = None) -> Field:
        made: Field = self.add(field.place, field_for(field))
        if width is not None:
            made.setFixedWidth(width)
        return made

    def value(self, place: Place) -> Any:
        return value_at(self.document.project, (*self.base, *place))

    def commit(self, place: Place, value: object, step: str) -> None:
        self.document.set((*self.base, *place), value, step)

    def refresh(self, problems: Iterable[Problem]) -> None:
        own = self.own(problems)
        for place, widget in self.inputs.items():
            if isinstance(widget, QCheckBox):
                widget.setChecked(self.value(place))
            else:
                widget.follow(self.value(place))
            mark_problem(widget, *mark_for(problem for problem in own if self._input_at(problem.place) is widget))

    def own(self, problems: Iterable[Problem]) -> list[Problem]:
        return [problem for problem in problems if self.holds(problem.place)]

    def holds(self, place: Place) -> bool:
        return self._input_at(place) is not None

    def reveal(self, place: Place) -> bool:
        if (widget := self._input_at(place)) is not None:
            widget.setFocus()
            bring_into_view(widget)
        return widget is not None

    def _input_at(self, place: Place) -> Input | None:
        if not within(place, self.base):
            return None
        return next((widget for own, widget in self.inputs.items() if within(place[len(self.base) :], own)), None)
