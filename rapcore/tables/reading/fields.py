"""The columns that hold one field of the model each, for the import and the export alike.

A kind of system has the columns for which its types have a field, and an empty cell stands for the field's default.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from typing import Any

from rapcore.model.base import Frozen
from rapcore.tables.reading.cells import Cells
from rapcore.tables.sheets import Cell

_MIXING = {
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


@dataclass(frozen=True)
class Field:
    heading: str
    path: tuple[str, ...]  # in the model
    read: Callable[[Cells, int, str], Any]
    write: Callable[[Any], Cell] = lambda value: value


def _worded(heading: str, path: tuple[str, ...], choices: Mapping[Any, Sequence[str]]) -> Field:
    return Field(heading, path, lambda cells, row, role: cells.choice(row, role, choices), lambda v: choices[v][0])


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


VERSION_FIELDS = (
    Field("Min count", ("min_count",), Cells.count),
    Field("Max count", ("max_count",), Cells.count),
)
SUBSYSTEM_FIELDS = (
    Field("Min units", ("min_units",), Cells.count),
    Field("Max units", ("max_units",), Cells.count),
    _worded("Mixing", ("mixing",), _MIXING),
    Field("Reserve units", ("reserve_units",), Cells.count),
    Field("Required", ("required",), Cells.count),
    Field("Redundancy", ("strategies",), _strategies, lambda names: " or ".join(dict.fromkeys(names)) or None),
    _worded("Switch", ("switch", "kind"), _SWITCHES),
    Field("Switch reliability", ("switch", "reliability"), _share),
    Field("Dormancy", ("dormancy",), _share),
    Field("Start reliability", ("start_reliability",), _share),
    Field("Crews", ("crews",), Cells.count),
    Field("Common cause", ("common_cause", "same"), _share),
    Field("Common cause across versions", ("common_cause", "any"), _share),
)
SYSTEM_FIELDS = (
    Field("Mission time", ("mission_time",), _hours),
    _worded("Measure", ("measure",), _MEASURES),
)


def fields_of(model: type[Frozen], fields: Sequence[Field]) -> list[Field]:
    return [field for field in fields if field.path[0] in model.model_fields]


def read_fields(cells: Cells, rows: Sequence[int], model: type[Frozen], fields: Sequence[Field]) -> dict[str, Any]:
    """Only those that the table has a column for, so that an update can leave the rest as it is."""
    data: dict[str, Any] = {}
    for field in fields_of(model, fields):
        if cells.has(field.heading):
            value = cells.agreed(rows, field.heading, partial(field.read, cells))
            owner = data.setdefault(field.path[0], {}) if len(field.path) > 1 else data
            owner[field.path[-1]] = _value(model(), field) if value is None else value
    return data


def write_fields(entry: Frozen, fields: Sequence[Field]) -> dict[str, Cell]:
    usual = type(entry)()
    changed = (field for field in fields_of(type(entry), fields) if _value(entry, field) != _value(usual, field))
    return {field.heading: field.write(_value(entry, field)) for field in changed}


def _value(entry: Frozen, field: Field) -> Any:
    return reduce(getattr, field.path, entry)
