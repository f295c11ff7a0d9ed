"""The columns that hold one field of the model each, for the import and the export alike.

A kind of system has the columns for which its types have a field, and an empty cell stands for the field's default.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from rapcore.model.base import Frozen
from rapcore.model.fields import Described, Sort, plain_fields
from rapcore.tables.reading.cells import Cells
from rapcore.tables.reading.prices import price
from rapcore.tables.sheets import Cell

_YES_OR_NO = {
    True: ("yes", "true", "y", "1", "on", "x", "ja", "wahr"),
    False: ("no", "false", "n", "0", "off", "nein", "falsch"),
}
_STRATEGIES = {
    ("active",): ("active", "hot", "parallel", "hot standby"),
    ("cold",): ("cold", "cold standby", "standby", "warm", "warm standby"),
    ("mixed",): ("mixed", "mixed standby"),
    ("active", "cold"): ("either", "both", "any"),
}
_SWITCHES = {"on_demand": ("on demand",), "continuous": ("continuous",), "continuous_bound": ("continuous bound",)}
_MEASURES = {"time": ("time",), "volume": ("volume",)}


Reader = Callable[[Cells, int, str], Any]  # of a row, under a heading


def _share(cells: Cells, row: int, role: str) -> float | None:
    chance = cells.chance(row, role)
    if chance and len(chance) > 1:
        raise cells.fault(row, role, "give one number, not an interval")
    return float(chance[0]) if chance else None


def _hours(cells: Cells, row: int, role: str) -> float | None:
    return None if (hours := cells.hours(row, role)) is None else float(hours)


def _strategies(cells: Cells, row: int, role: str) -> tuple[str, ...] | None:
    words = filter(None, re.split(r"(?i)\s*(?:[,;/]|\bor\b)\s*", cells.text(row, role)))
    found = (strategy for word in words for strategy in cells.choice(row, role, _STRATEGIES, word) or ())
    return tuple(dict.fromkeys(found)) or None


def _intervals(hours: Sequence[float]) -> Cell:
    return hours[0] if len(hours) == 1 else " | ".join(f"{each!r}".removesuffix(".0") for each in hours)


def _worded(choices: Mapping[Any, Sequence[str]]) -> tuple[Reader, Callable[[Any], Cell]]:
    return lambda cells, row, role: cells.choice(row, role, choices), lambda value: choices[value][0]


_BY_SORT: dict[Sort, Reader] = {
    Sort.COUNT: Cells.count,
    Sort.NUMBER: Cells.amount,
    Sort.HOURS: _hours,
    Sort.SHARE: _share,
    Sort.CHANCE: _share,
}
_IN_WORDS: dict[tuple[str, ...], tuple[Reader, Callable[[Any], Cell]]] = {
    ("mixing",): _worded(_YES_OR_NO),
    ("optional",): _worded(_YES_OR_NO),
    ("common_cause", "by_voting"): _worded(_YES_OR_NO),
    ("test_intervals",): (Cells.several_hours, _intervals),
    ("strategies",): (_strategies, lambda names: " or ".join(dict.fromkeys(names)) or None),
    ("switch", "kind"): _worded(_SWITCHES),
    ("measure",): _worded(_MEASURES),
}


def _reader(field: Described, rows: Sequence[int]) -> Reader:
    if field.about.sort is Sort.MONEY:  # a price may be per kW of the largest state
        return lambda cells, row, role: price(cells, rows, row, role)
    return _IN_WORDS[field.place][0] if field.place in _IN_WORDS else _BY_SORT[field.about.sort]


def headings_of(*models: type[Frozen]) -> list[str]:
    return [field.heading for field in plain_fields(*models)]


def read_fields(cells: Cells, rows: Sequence[int], model: type[Frozen]) -> dict[str, Any]:
    """Only those that the table has a column for, so that an update can leave the rest as it is."""
    data: dict[str, Any] = {}
    for field in plain_fields(model):
        if cells.has(field.heading):
            value = cells.agreed(rows, field.heading, partial(_reader(field, rows), cells))
            owner = data.setdefault(field.place[0], {}) if len(field.place) > 1 else data
            owner[field.place[-1]] = field.default if value is None else value
    return data


def write_fields(entry: Frozen) -> dict[str, Cell]:
    def cell(field: Described) -> Any:
        return _IN_WORDS[field.place][1](field.value(entry)) if field.place in _IN_WORDS else field.value(entry)

    return {field.heading: cell(field) for field in plain_fields(type(entry)) if field.is_set(entry)}
