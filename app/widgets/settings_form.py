"""The form that is made from a solver's settings model."""

from collections.abc import Mapping
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from app.widgets.basics import label, tooltip
from app.widgets.entries import COUNT, NAME, NUMBER
from app.widgets.fields import Choice, Field, form_layout


class SettingsForm(QWidget):
    """One input per field. A field's title is its label, and its description the tooltip."""

    changed = Signal()

    def __init__(self, model: type[BaseModel], values: Mapping[str, Any] | None = None) -> None:
        super().__init__()
        self.inputs: dict[str, Field | Choice] = {}
        self._defaults = {
            name: info.get_default(call_default_factory=True) for name, info in model.model_fields.items()
        }
        form = form_layout()
        for name, info in model.model_fields.items():
            title = info.title or name.replace("_", " ").capitalize()
            made = self.inputs[name] = _input(title, info, self._defaults[name])
            made.set_value((values or {}).get(name, self._defaults[name]))
            made.committed.connect(self.changed)
            caption = label(title)
            caption.setBuddy(made)
            made.setAccessibleDescription(info.description or "")
            for part in (caption, made):
                part.setToolTip(tooltip(info.description or ""))
            form.addRow(caption, made)
        self.setLayout(form)

    def values(self) -> dict[str, Any]:
        """The settings that differ from their defaults. Raises InputError for one that cannot be read."""
        typed = {name: made.value() for name, made in self.inputs.items()}
        return {name: value for name, value in typed.items() if value != self._defaults[name]}


def _input(title: str, info: FieldInfo, default: object) -> Field | Choice:
    kinds = _alternatives(info.annotation)
    words: dict[Any, str] = {None: "automatic"} if NoneType in kinds else {}
    if bool in kinds:
        return Choice(title, words | {True: "yes", False: "no"})
    literals = [value for kind in kinds if get_origin(kind) is Literal for value in get_args(kind)]
    if literals and not {int, float} & set(kinds):
        return Choice(title, words | {value: str(value).replace("_", " ") for value in literals})
    entry = NAME if literals else NUMBER if float in kinds else COUNT if int in kinds else NAME
    return Field(title, entry.blank_is(default), "automatic" if default is None else entry.show(default))


def _alternatives(annotation: Any) -> list[Any]:
    if get_origin(annotation) is Annotated:
        return _alternatives(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return [kind for part in get_args(annotation) for kind in _alternatives(part)]
    return [annotation]
