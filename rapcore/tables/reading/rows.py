"""Sorts the rows of a catalog into subsystems and versions."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from itertools import accumulate

from rapcore.model import InputError, limits
from rapcore.tables.paths import path_in
from rapcore.tables.reading.cells import Cells
from rapcore.tables.reading.failures import is_state_row
from rapcore.tables.reading.meanings import COST, NAMES, has_word
from rapcore.tables.reading.table import TOTAL, TOTAL_WORDS
from rapcore.text.parsing import is_number
from rapcore.text.quantities import read_quantity

ONLY_SUBSYSTEM = "Units"  # the name of the subsystem of a table that names none


@dataclass
class Group:
    """The rows of one subsystem."""

    name: str
    rows: list[int] = field(default_factory=list)
    versions: dict[str, list[int]] = field(default_factory=dict)  # the rows of each, by its name in lower case
    names: dict[str, str] = field(default_factory=dict)  # of the versions
    inside: dict[str, list["Group"]] = field(default_factory=dict)  # of the assemblies among them

    def first_row(self, version: str | None = None) -> int:
        """An assembly or its holder may have no row of its own."""
        rows = self.rows if version is None else self.versions[version]
        return rows[0] if rows else self.inside[version or next(iter(self.inside))][0].first_row()


def group_rows(cells: Cells) -> list[Group]:
    rows = _data_rows(cells)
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


def _data_rows(cells: Cells) -> list[int]:
    """Without totals, comments and the remarks below the table."""
    rows = cells.without_overflow()
    while rows and _is_remark(cells, rows[-1]):
        cells.account.note(f"Left out: row {rows[-1] + 1}, a remark.")
        rows = rows[:-1]
    kept: list[int] = []
    for row in rows:
        filled = _filled(cells, row)
        if not filled or (len(filled) == 1 and cells.raw(row, filled[0]).startswith("# ")) or _is_total(cells, row):
            cells.account.note(f"Left out: row {row + 1}.", once="row")
        elif filled in (["Version"], ["Part"]) and (filled == ["Part"] or not cells.has("Subsystem")):
            cells.account.warn(f"{cells.label(row)} has no data, and was left out.", once="no data")
        elif not _is_subtotal(cells, row, kept):
            kept.append(row)
    return kept


def _filled(cells: Cells, row: int) -> list[str]:
    return [role for role in cells.index if (cells.raw(row, role) if role in NAMES else cells.filled(row, role))]


def _is_remark(cells: Cells, row: int) -> bool:
    *before, text = cells.table.grid.rows[row]
    return not any(before) and len(before) <= min(cells.index.values(), default=0) and not is_number(text)


def _is_total(cells: Cells, row: int) -> bool:
    """A subsystem may really be called “Total”, but then its row names a version or gives an alpha."""
    names = [name for role in (*NAMES, "Alpha") if (name := cells.raw(row, role))]
    if not names:
        return bool(TOTAL.fullmatch(next(filter(None, cells.table.grid.rows[row]))))
    return len(names) == 1 and bool(TOTAL.fullmatch(names[0]))


def _is_subtotal(cells: Cells, row: int, above: list[int]) -> bool:
    """“Total coal” may be a sum or a plant, so the figures decide. The user is told either way."""
    names = [name for role in NAMES if (name := cells.raw(row, role))]
    if len(names) != 1 or not above or not has_word(TOTAL_WORDS, names[0]):
        return False
    for role in ("Capacity", "Quantity", COST, "Failure rate"):
        sums = list(accumulate(_figure(cells, each, role) for each in reversed(above[-limits.MAX_SUBSYSTEMS :])))
        if (figure := _figure(cells, row, role)) and figure in sums[1:]:
            cells.account.note(f"Left out: row {row + 1} (“{names[0][:60]}”), which adds up the rows above.")
            return True
    if cells.filled(row, "Capacity", "Quantity", COST, "Failure rate"):
        cells.account.warn(f"{cells.label(row)} was read like any other. If it is a sum, delete it.")
    return False


def _figure(cells: Cells, row: int, role: str) -> Decimal:
    try:
        return read_quantity(cells.raw(row, role), cells.table.decimal).number
    except InputError:
        return Decimal(0)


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
            if _filled(cells, row) != ["Subsystem"]:  # a heading over its rows
                version = cells.attempt(_add_row, cells, group, row, version) or ""
            if len(group.versions) > limits.MAX_VERSIONS:
                raise cells.fault(
                    row, None, f"“{group.name}” has more than the limit of {limits.MAX_VERSIONS} versions"
                )
    return list(groups.values())


def _add_row(cells: Cells, group: Group, row: int, above: str) -> str:
    """Returns the key of the version to which the row belongs."""
    is_state = is_state_row(cells, row)
    name = cells.text(row, "Version") if cells.has("Version") else str(len(group.versions) + 1)
    if _same(name) in group.versions and not is_state and cells.has("Capacity") and not cells.has("Subsystem"):
        name = f"{name} (row {row + 1})"  # a plant's name stands beside each of its units
    if not (version := _same(name) or (above if is_state else "")):
        raise cells.fault(row, "Version", "the version's name is missing")
    rows = group.versions.setdefault(version, [])
    if rows and not (is_state and is_state_row(cells, rows[0])):
        raise cells.fault(row, "Version", f"“{group.name}” has a version “{name}” already, in row {rows[0] + 1}")
    group.names.setdefault(version, name)
    rows.append(row)
    if len(rows) == limits.MAX_STATES + 1:
        cells.reject(row, None, f"the version has more than the limit of {limits.MAX_STATES} states")
    return version


def _parts(cells: Cells, rows: list[int]) -> list[Group]:
    """Every row is a subsystem of its own, named after its assembly and its part."""
    assembly, named = "", []
    for row in rows:
        assembly = cells.attempt(cells.text, row, "Subsystem") or assembly
        if _filled(cells, row) == ["Subsystem"]:
            continue
        if cells.attempt(cells.count, row, "Quantity") == 0:
            cells.account.note(f"Left out: {cells.label(row).replace('Row', 'row', 1)}, of which there is none.")
            continue
        part = cells.attempt(cells.text, row, "Part") or ""
        named.append((row, ": ".join(filter(None, (assembly, part))), part or assembly))
    uses = Counter(_same(name) for _, name, _ in named)
    groups = []
    for row, name, part in named:
        name = name if name and uses[_same(name)] == 1 else f"{name} (row {row + 1})".strip()
        version = cells.attempt(cells.text, row, "Version") or part or name
        groups.append(Group(name, [row], {"": [row]}, {"": version}))
    return groups
