"""The parts from which every view is made."""

from app.widgets.basics import (
    ElidedLabel,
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
from app.widgets.entries import COUNT, NAME, NUMBER, PROBABILITY, Entry, choice
from app.widgets.fields import Choice, Field, finish_typing, form_layout, mark_problem
from app.widgets.panels import Badge, Banner, Card, EmptyState, Fold, HelpMark, Tone
from app.widgets.settings_form import SettingsForm
from app.widgets.sheet import Sheet
from app.widgets.sheet_model import Column, SheetModel
from app.widgets.table import Table

__all__ = [
    "COUNT",
    "NAME",
    "NUMBER",
    "PROBABILITY",
    "Badge",
    "Banner",
    "Card",
    "Choice",
    "Column",
    "ElidedLabel",
    "EmptyState",
    "Entry",
    "Field",
    "Fold",
    "HelpMark",
    "SettingsForm",
    "Sheet",
    "SheetModel",
    "Table",
    "Tone",
    "button",
    "choice",
    "clear",
    "column",
    "finish_typing",
    "form_layout",
    "holder",
    "label",
    "mark_problem",
    "no_mnemonic",
    "restyle",
    "row",
    "scrolled",
    "tool_button",
    "tooltip",
]
