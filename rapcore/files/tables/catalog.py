"""From a catalog table to a system without its demand."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from rapcore.files.tables.cells import Cells, resource_role
from rapcore.files.tables.headings import COST, RESOURCE
from rapcore.files.tables.versions import is_state_row, read_life, read_states
from rapcore.model import InputError, Project, SystemKind, limits
from rapcore.model.reading import validated
from rapcore.model.system_problems import system_problems

Value = TypeVar("Value")
MIXING = {
    True: ("yes", "true", "y", "1", "on", "x", "ja", "wahr"),
    False: ("no", "false", "n", "0", "off", "nein", "falsch"),
}
REDUNDANCY = {
    ("active",): ("active", "hot", "parallel"),
    ("cold",): ("cold", "cold standby", "standby"),
    ("active", "cold"): ("active or cold", "active, cold", "active or cold standby", "either", "both", "any"),
    ("cold", "active"): ("cold or active", "cold, active"),
}
SWITCHES = {"on_demand": ("on demand",), "continuous": ("continuous",), "continuous_bound": ("continuous bound",)}
_TOTAL = re.compile(r"(grand |sub-?)?totals?:?|sum:?|summe:?|gesamt:?", re.IGNORECASE)
_USUAL_RESOURCES = ("cost", "weight", "volume", "mass")
_MISSION_ONLY = ("Required", "Redundancy", "Switch", "Switch reliability", "Mission time", "Life", "Shape", "Scale")
_LIFE = ("Reliability", "Reliability low", "Failure probability", "Probability", "MTBF", "Failure rate", "Scale")
_TUNABLE = {"Subsystem", "Alpha", "Beta", "Min units", "Max units", "Min count", "Max count", "Mission time"}
_TUNABLE |= {"Reliability low", "Reliability high", "Reliability", resource_role("volume"), resource_role("weight")}


@dataclass
class _Part:
    name: str
    rows: list[int] = field(default_factory=list)
    versions: dict[str, list[int]] = field(default_factory=dict)  # the rows of each, by its name in lower case


def read_catalog(cells: Cells) -> Project:
    """Only what the table has a column for is set, so that an update can leave the rest as it is."""
    if not cells.has("Subsystem"):
        raise InputError(
            "No column is headed “Subsystem”. A catalog needs one; rename a column, or correct its meaning."
        )
    kind = _kind(cells)
    parts = _group(cells, kind)
    if not parts:
        raise InputError("There is no row of data below the header.")
    one_row_each = all(len(rows) == 1 for part in parts for rows in part.versions.values())
    system: dict[str, Any] = {"kind": kind}
    system["subsystems"] = [
        _tunable(cells, part) if kind == "tunable" else _subsystem(cells, part, kind, one_row_each) for part in parts
    ]
    if kind != "capacity" and (time := _agreed(cells, cells.rows, "Mission time", cells.hours)):
        system["mission_time"] = float(time)
    if kind == "mission" and cells.has("MTBF"):
        system["show_mtbf"] = True
    units = {name: cells.table.columns[cells.index[role]].unit for name, role in _resources(cells).items()}
    project = validated(Project, {"system": system, "measures": {name: unit for name, unit in units.items() if unit}})
    for problem in system_problems(project.system):
        match problem.place:
            case ("system", "subsystems", int(part), "versions", int(version), *_):
                raise cells.fault(list(parts[part].versions.values())[version][0], None, problem.message)
            case ("system", "subsystems", int(part), *_):
                raise cells.fault(parts[part].rows[0], None, problem.message)
    return project


def _kind(cells: Cells) -> SystemKind:
    kind: SystemKind
    if cells.has("Alpha") and not cells.has("Version"):
        kind, unused = "tunable", cells.index.keys() - _TUNABLE
    elif cells.has("Capacity"):
        if cells.has("Probability", "Probability low") and not cells.has("Version"):
            raise InputError("No column is headed “Version”, so it is not clear which states belong together.")
        kind, unused = "capacity", {"Alpha", "Beta", *_MISSION_ONLY}
    elif cells.has("Availability", "Availability low", "Unavailability"):
        raise InputError(
            "There is an availability but no “Capacity” column. Add one, or call the column “Reliability”."
        )
    elif cells.has(*_LIFE):
        kind, unused = "mission", {"Alpha", "Beta"}
    else:
        raise InputError(
            "No column says how the units fail. A catalog needs Capacity with Availability, or Reliability, MTBF, "
            "Failure rate, Scale with Shape, or Alpha with Beta."
        )
    for role, index in cells.index.items():
        if role in unused:
            cells.note(f"Left out: {cells.table.column_words(index)}, which a {kind} system has no use for.")
    for name, role in _resources(cells).items():
        index = cells.index[role]
        if name not in _USUAL_RESOURCES and role not in unused and not cells.table.title(index).startswith(RESOURCE):
            cells.note(f"Read as a resource that each unit uses: {cells.table.column_words(index)}.")
    if kind != "tunable" and not cells.has(COST):
        cells.note("No column gives the cost, so every version counts as free.")
    return kind


def _resources(cells: Cells) -> dict[str, str]:
    named = ["cost", *(column.resource for column in cells.table.columns if column.role == RESOURCE)]
    return {name: resource_role(name) for name in named if cells.has(resource_role(name))}


def _same(name: str) -> str:
    """Names that differ only in case, spacing or a final full stop are one name."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".:") or name


def _group(cells: Cells, kind: SystemKind) -> list[_Part]:
    """Sorts the rows into subsystems and versions. An empty name continues the one above."""
    parts: dict[str, _Part] = {}
    part, version = None, ""
    for row in cells.rows:
        name = cells.text(row, "Subsystem")
        filled = [role for role in cells.index if cells.text(row, role)]
        lone = filled == ["Subsystem"]  # a heading over its rows, or a remark
        if not filled or (lone and name.startswith("#")) or _is_total(cells, row):
            cells.note(f"Left out: row {row + 1}.", once="row")
            continue
        if name:
            if (named := parts.setdefault(_same(name), _Part(name))).name != name:
                cells.note(f"Row {row + 1}: “{name}” was taken as subsystem “{named.name}”.", once=name)
            part, version = named, version if named is part else ""
        if part is None:
            raise cells.fault(row, "Subsystem", "the subsystem's name is missing")
        part.rows.append(row)
        if not lone:
            version = _add_row(cells, part, row, version, kind == "capacity" and is_state_row(cells, row))
        if len(parts) > limits.MAX_SUBSYSTEMS:
            raise cells.fault(row, None, f"there are more than the limit of {limits.MAX_SUBSYSTEMS:,} subsystems")
    for part in parts.values():
        if not part.versions:
            cells.note(f"Left out: row {part.rows[0] + 1} (“{part.name[:60]}”), which has no data.")
    return [part for part in parts.values() if part.versions]


def _is_total(cells: Cells, row: int) -> bool:
    """A subsystem may really be called “Total”, but then its row names a version or gives an alpha."""
    names = [name for role in ("Subsystem", "Version", "Alpha") if (name := cells.text(row, role))]
    return len(names) == 1 and bool(_TOTAL.fullmatch(names[0]))


def _add_row(cells: Cells, part: _Part, row: int, above: str, is_state: bool) -> str:
    """Returns the key of the version to which the row belongs."""
    name = cells.text(row, "Version")
    version = _same(name) or (above if is_state else "") if cells.has("Version") else str(len(part.versions) + 1)
    if not version:
        raise cells.fault(row, "Version", "the version's name is missing")
    rows = part.versions.setdefault(version, [])
    if rows and not (is_state and is_state_row(cells, rows[0])):
        raise cells.fault(row, "Version", f"“{part.name}” has a version “{name}” already, in row {rows[0] + 1}")
    rows.append(row)
    if len(rows) > limits.MAX_STATES:
        raise cells.fault(row, None, f"the version has more than the limit of {limits.MAX_STATES} states")
    if len(part.versions) > limits.MAX_VERSIONS:
        raise cells.fault(row, None, f"“{part.name}” has more than the limit of {limits.MAX_VERSIONS} versions")
    return version


def _agreed(cells: Cells, rows: list[int], role: str, read: Callable[[int, str], Value | None]) -> Value | None:
    """A value that several rows share. It may stand on one of them or on all, but they must not differ."""
    given = [(row, value) for row in rows if (value := read(row, role)) is not None] if cells.has(role) else []
    for row, value in given:
        if value != given[0][1]:
            first = f"“{cells.text(given[0][0], role)}” in row {given[0][0] + 1}"
            raise cells.fault(
                row, role, f"“{cells.text(row, role)}” differs from {first}, but both rows share one value"
            )
    return given[0][1] if given else None


def _counts(cells: Cells, rows: list[int], fields: dict[str, tuple[str, int | None]]) -> dict[str, Any]:
    """`fields` gives each role's field, and its value where the cells are empty."""
    found = {role: _agreed(cells, rows, role, cells.count) for role in fields if cells.has(role)}
    return {fields[role][0]: fields[role][1] if count is None else count for role, count in found.items()}


def _subsystem(cells: Cells, part: _Part, kind: SystemKind, one_row_each: bool) -> dict[str, Any]:
    def chosen(role: str, choices: Any, default: Any) -> Any:
        value = _agreed(cells, part.rows, role, lambda row, role: cells.choice(row, role, choices))
        return default if value is None else value

    data = {"name": part.name} | _counts(
        cells, part.rows, {"Min units": ("min_units", 1), "Max units": ("max_units", None)}
    )
    if cells.has("Mixing"):
        data["mixing"] = chosen("Mixing", MIXING, True)
    if kind == "mission":
        data |= _counts(cells, part.rows, {"Required": ("required", 1)})
        if cells.has("Redundancy"):
            data["strategies"] = chosen("Redundancy", REDUNDANCY, ("active",))
        if cells.has("Switch", "Switch reliability"):
            chance = _agreed(cells, part.rows, "Switch reliability", cells.chance) or (1,)
            if len(chance) > 1:
                raise cells.fault(part.rows[0], "Switch reliability", "give one number, not an interval")
            data["switch"] = {"kind": chosen("Switch", SWITCHES, "on_demand"), "reliability": float(chance[0])}
    versions = []
    for number, rows in part.versions.items():
        version: dict[str, Any] = {"name": cells.text(rows[0], "Version") or number, "uses": _uses(cells, rows)}
        version |= _counts(cells, rows, {"Min count": ("min_count", 0), "Max count": ("max_count", None)})
        if kind == "capacity":
            versions.append(version | {"states": read_states(cells, rows, one_row_each)})
        else:
            versions.append(version | {"life": read_life(cells, rows[0])})
    return data | {"versions": versions}


def _uses(cells: Cells, rows: list[int]) -> dict[str, float]:
    uses = {}
    for name, role in _resources(cells).items():
        if (amount := _agreed(cells, rows, role, cells.amount)) is not None:
            uses[name] = amount
        elif role == COST:  # the optimizer would buy as many as it may
            raise cells.fault(rows[0], role, "the cost is missing. Write 0 if the version is free")
        else:
            cells.note(f"Row {rows[0] + 1} gives no {name}. An empty cell counts as 0.", once=f"empty {role}")
    return uses


def _tunable(cells: Cells, part: _Part) -> dict[str, Any]:
    row, *more = (rows[0] for rows in part.versions.values())
    if more:
        raise cells.fault(more[0], "Subsystem", f"“{part.name}” is in row {row + 1} already")
    data: dict[str, Any] = {"name": part.name}
    for word, default in (("Min", 1), ("Max", None)):
        data |= _counts(
            cells, [row], dict.fromkeys((f"{word} count", f"{word} units"), (f"{word.lower()}_units", default))
        )
    roles = {"alpha": "Alpha", "beta": "Beta", "volume": resource_role("volume"), "weight": resource_role("weight")}
    for name, role in roles.items():
        data[name] = cells.amount(row, role)
        if data[name] is None:
            raise cells.fault(row, role, f"the {name} is missing")
    if chance := cells.chance(row, "Reliability"):
        data["reliability"] = (float(chance[0]), float(chance[-1]))
    return data
