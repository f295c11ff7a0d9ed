"""The input, or the column, that a field's description calls for."""

from dataclasses import replace
from typing import Any

from app.widgets import entries
from app.widgets.entries import Entry, amount
from app.widgets.fields import Choice, Field
from app.widgets.sheet_model import Column
from rapcore.model.fields import Described, Sort

_ENTRIES = {
    Sort.COUNT: entries.COUNT,
    Sort.NUMBER: entries.NUMBER,
    Sort.OUTPUT: amount("", "Type every capacity and demand level in the same measure, without its unit."),
    Sort.HOURS: entries.HOURS,
    Sort.SEVERAL_HOURS: entries.SEVERAL_HOURS,
    Sort.PER_HOUR: entries.PER_HOUR,
    Sort.YEARS: entries.YEARS,
    Sort.SHARE: entries.PERCENT,
    Sort.CHANCE: entries.CHANCE,
    Sort.CHANCE_OR_INTERVAL: entries.PROBABILITY,
}


def entry_for(field: Described, money: str = "") -> Entry:
    """`money` is the project's unit of cost."""
    about = field.about
    entry = amount(money) if about.sort is Sort.MONEY else _ENTRIES[about.sort]
    if field.default is None or about.needed:
        return entry
    return entry.blank_for(field.default) if about.blank else entry.blank_is(field.default)


def column_for(field: Described, money: str = "", **changes: Any) -> Column:
    about = field.about
    return replace(Column(about.title, field.place, entry_for(field, money), about.help, about.blank), **changes)


def field_for(field: Described) -> Field:
    return Field(field.about.label, entry_for(field), field.about.blank, field.about.help)


def choice_for(field: Described) -> Choice:
    made = Choice(field.about.label, field.about.choices)
    made.setAccessibleDescription(field.about.help)
    return made
