"""The parts from which every view is made."""

from app.widgets.basics import (
    Aside,
    ElidedLabel,
    IconLabel,
    bring_into_view,
    button,
    clear,
    column,
    holder,
    label,
    no_mnemonic,
    restyle,
    row,
    scrolled,
    tool_button,
    tooltip,
)
from app.widgets.bindings import Bindings
from app.widgets.described import choice_for, column_for, entry_for, field_for
from app.widgets.entries import (
    CHANCE,
    COUNT,
    HOURS,
    NAME,
    NUMBER,
    PER_HOUR,
    PERCENT,
    PROBABILITY,
    YEARS,
    Entry,
    amount,
    choice,
)
from app.widgets.fields import Choice, Field, finish_typing, form_layout, is_typing, mark_problem
from app.widgets.live_view import LazyView, LiveView
from app.widgets.marks import Mark, mark_for
from app.widgets.panels import Badge, Banner, Card, EmptyState, Fold, HelpMark, Tone
from app.widgets.settings_form import SettingsForm
from app.widgets.sheet import Sheet
from app.widgets.sheet_model import Column, SheetModel
from app.widgets.splitter import Splitter
from app.widgets.table import Table

__all__ = [
    "CHANCE",
    "COUNT",
    "HOURS",
    "NAME",
    "NUMBER",
    "PERCENT",
    "PER_HOUR",
    "PROBABILITY",
    "YEARS",
    "Aside",
    "Badge",
    "Banner",
    "Bindings",
    "Card",
    "Choice",
    "Column",
    "ElidedLabel",
    "EmptyState",
    "Entry",
    "Field",
    "Fold",
    "HelpMark",
    "IconLabel",
    "LazyView",
    "LiveView",
    "Mark",
    "SettingsForm",
    "Sheet",
    "SheetModel",
    "Splitter",
    "Table",
    "Tone",
    "amount",
    "bring_into_view",
    "button",
    "choice",
    "choice_for",
    "clear",
    "column",
    "column_for",
    "entry_for",
    "field_for",
    "finish_typing",
    "form_layout",
    "holder",
    "is_typing",
    "label",
    "mark_for",
    "mark_problem",
    "no_mnemonic",
    "restyle",
    "row",
    "scrolled",
    "tool_button",
    "tooltip",
]
