"""Sorts the rows of a catalog into subsystems and versions."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from rapcore.model import limits
from rapcore.tables.paths import path_in
from rapcore.tables.reading.cells import Cells
from rapcore.tables.reading.data_rows import data_rows, filled_roles
from rapcore.tables.reading.failures import is_state_row
from rapcore.tables.reading.parts import part_counts

ONLY_SUBSYSTEM = "Units"  # the name of the subsystem of a table that names none


@dataclass
class Group:
    """The rows of one subsystem."""

    name: str
    rows: list[int] = field(default_factory=list)
    versions: dict[str, list[int]] = field(default_factory=dict)  # the rows of each, by its name in lower case
    names: dict[str, str] = field(default_factory=dict)  # of the versions
    inside: dict[str, list["Group"]] = field(default_factory=dict)  # of the assemblies among them
    count: int | None = None  # of a part, in the whole product

    def first_row(self, version: str | None = None) -> int:
        """An assembly or its holder may have no row of its own."""
        rows = self.rows if version is None else self.versions[version]
        return rows[0] if rows else self.inside[version or next(iter(self.inside))][0].first_row()


def group_rows(cells: Cells) -> list[Group]:
    rows = data_rows(cells)
    groups = _parts(cells, rows) if is_parts_list(cells) else _alternatives(cells, rows)
    if len(groups) > limits.MAX_SUBSYSTEMS:
        row = groups[limits.MAX_SUBSYSTEMS].rows[0]
        raise cells.fault(row, None, f"there are more than the limit of {limits.MAX_SUBSYSTEMS:,} subsystems")
    for group in groups:
        if not group.versions and not cells.account.faults:
            cells.account.note(f"Left out: row {group.rows[0] + 1} (“{group.name[:60]}”), which has no data.")
    return [group for group in groups if group.versions] if is_parts_list(cells) else _nested(cells, groups)


def _nested(cells: Cells, groups: list[Group]) -> list[Group]:
    """Puts each group that is named by a path into its assembly."""
    top, known = list[Group](), {_same(group.name) for group in groups}
    for group in (group for group in groups if group.versions):
        siblings, (*above, name) = top, path_in(group.name)
        for holder_name, version in zip(above[::2], above[1::2], strict=True):
            holder = _named(siblings, holder_name)
            holder.versions.setdefault(_same(version), [])
            holder.names.setdefault(_same(version), version)
            siblings = holder.inside.setdefault(_same(version), [])
        if len(above) > 2 * limits.MAX_NESTING:
            raise cells.fault(group.rows[0], "Subsystem", f"assemblies can be nested {limits.MAX_NESTING} deep")
        if above:
            cells.account.note(f"“{group.name[:80]}” was read as a subsystem inside an assembly.", once="path")
        elif len(pieces := re.split("[>›]", name)) > 1 and _same(pieces[0]) in known:
            cells.account.warn(
                f"“{name[:80]}” was read as one name. A path is written Subsystem > Assembly > Subsystem."
            )
        own = _named(siblings, name)
        if own.rows:
            raise cells.fault(
                group.rows[0], "Subsystem", f"the same subsystem is written differently in row {own.rows[0] + 1}"
            )
        own.rows, own.names = group.rows, own.names | group.names
        own.versions = group.versions | {key: rows for key, rows in own.versions.items() if key not in group.versions}
    return top


def _named(groups: list[Group], name: str) -> Group:
    if (found := next((group for group in groups if _same(group.name) == _same(name)), None)) is None:
        groups.append(found := Group(name))
    return found


def every_group(groups: list[Group]) -> Iterator[Group]:
    for group in groups:
        yield group
        for inner in group.inside.values():
            yield from every_group(inner)


def is_parts_list(cells: Cells) -> bool:
    return cells.has("Part") or (cells.has("Quantity") and not cells.has("Version", "Capacity", "Alpha"))


@lru_cache(maxsize=4096)
def _same(name: str) -> str:
    """Names that differ only in case, spacing or a final full stop are one name."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".:") or name


def _alternatives(cells: Cells, rows: list[int]) -> list[Group]:
    """An empty name continues the one above."""
    groups: dict[str, Group] = {}
    group, version = None, ""
    for row in rows:
        name = cells.attempt(cells.text, row, "Subsystem") if cells.has("Subsystem") else ONLY_SUBSYSTEM
        if name:
            if (named := groups.setdefault(_same(name), Group(name))).name != name:
                cells.account.note(f"Row {row + 1}: “{name}” was taken as subsystem “{named.name}”.", once=name)
            group, version = named, version if named is group else ""
        if group is None and name is not None:
            cells.reject(row, "Subsystem", "the subsystem's name is missing")
        elif group is not None and name is not None:
            group.rows.append(row)
            if filled_roles(cells, row) != ["Subsystem"]:  # a heading over its rows
                version = cells.attempt(_add_row, cells, group, row, version) or ""
            if len(group.versions) > limits.MAX_VERSIONS:
                raise cells.fault(
                    row, None, f"“{group.name}” has more than the limit of {limits.MAX_VERSIONS} versions"
                )
    return list(groups.values())


def _add_row(cells: Cells, group: Group, row: int, above: str) -> str:
    """Returns the key of the version to which the row belongs."""
    is_mode = cells.has("Failure mode")
    is_state = is_mode or is_state_row(cells, row)
    name = cells.text(row, "Version") if cells.has("Version") else str(1 if is_mode else len(group.versions) + 1)
    if _same(name) in group.versions and not is_state and cells.has("Capacity") and not cells.has("Subsystem"):
        name = f"{name} (row {row + 1})"  # a plant's name stands beside each of its units
    if not (version := _same(name) or (above if is_state else "")):
        raise cells.fault(row, "Version", "the version's name is missing")
    rows = group.versions.setdefault(version, [])
    if rows and not (is_mode or (is_state and is_state_row(cells, rows[0]))):
        raise cells.fault(row, "Version", f"“{group.name}” has a version “{name}” already, in row {rows[0] + 1}")
    group.names.setdefault(version, name)
    rows.append(row)
    if len(rows) == limits.MAX_STATES + 1:
        cells.reject(row, None, f"the version has more than the limit of {limits.MAX_STATES} states")
    return version


def _parts(cells: Cells, rows: list[int]) -> list[Group]:
    """Every part is a subsystem of its own, named after its assembly and itself."""
    counts, assembly = part_counts(cells, [row for row in rows if filled_roles(cells, row) != ["Subsystem"]]), ""
    named: list[tuple[list[int], str, str]] = []
    for row in rows:
        assembly = cells.attempt(cells.text, row, "Subsystem") or assembly
        part = cells.attempt(cells.text, row, "Part") or ""
        name = ": ".join(filter(None, (assembly, part)))
        if cells.has("Failure mode") and named and (name == named[-1][1] or (cells.has("Part") and not part)):
            named[-1][0].append(row)
        elif row in counts:
            named.append(([row], name, part or assembly))
    uses = Counter(_same(name) for _, name, _ in named)
    groups = []
    for own, name, part in named:
        name = name if name and uses[_same(name)] == 1 else f"{name} (row {own[0] + 1})".strip()
        version = cells.attempt(cells.text, own[0], "Version") or part or name
        groups.append(Group(name, own, {"": own}, {"": version}, count=counts[own[0]]))
    return groups
