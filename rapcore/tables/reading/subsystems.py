"""A subsystem from its rows and back: one with a catalog of versions, or a tunable one."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from rapcore.model import Subsystem, TunableSubsystem, Version
from rapcore.tables.reading.cells import Cells, resource_role
from rapcore.tables.reading.data_rows import doubt_units
from rapcore.tables.reading.failures import Row, chance_cells, dormancy, with_modes
from rapcore.tables.reading.fields import headings_of, read_fields, write_fields
from rapcore.tables.reading.meanings import COST, FAILURE, REPAIR
from rapcore.tables.reading.parts import read_voting
from rapcore.tables.reading.prices import read_uses
from rapcore.tables.reading.rows import Group, every_group, is_parts_list

_OWN_FIGURES = (*FAILURE, *REPAIR, "Capacity")
_COST_FACTORS = {"alpha": "Alpha", "beta": "Beta", "volume": resource_role("volume"), "weight": resource_role("weight")}


@dataclass(frozen=True)
class CatalogRows:
    """`read_failure` takes a version's rows, and whether every version has just one. `failure_rows` is its inverse."""

    subsystem: type[Subsystem]
    version: type[Version]
    read_failure: Callable[[Cells, list[int], bool], dict[str, Any]]
    failure_rows: Callable[[Any, Any], list[Row]]

    @property
    def headings(self) -> list[str]:
        return headings_of(self.subsystem, self.version)

    def read(self, cells: Cells, groups: list[Group]) -> list[dict[str, Any]]:
        one_row_each = all(len(rows) <= 1 for group in every_group(groups) for rows in group.versions.values())
        if (exists := _lists_what_exists(cells)) and _is_priced(cells) and not is_parts_list(cells):
            cells.account.is_priced_fleet = True
            if cells.paid_for is None:
                cells.account.warn(
                    "The listed units are charged at their prices. If they are already owned, give --paid-for."
                )

        if exists or not cells.has("Version"):
            doubt_units(cells)

        def failure(rows: list[int]) -> dict[str, Any]:
            if not cells.has("Failure mode"):
                return self.read_failure(cells, rows, one_row_each)
            return with_modes(cells, rows, [self.read_failure(cells, [row], one_row_each) for row in rows])

        def subsystem(group: Group) -> dict[str, Any]:
            data: dict[str, Any] = {"name": group.name}
            data |= read_fields(cells, group.rows, self.subsystem) if group.rows else {}
            data["versions"] = [version(group, name, rows) for name, rows in group.versions.items()]
            if is_parts_list(cells) and not cells.filled(group.rows[0], "Required") and not cells.has("Capacity"):
                data["required"] = max(group.count or 1, 1)
            if cells.has("Dormant rate") and not any(cells.filled(row, "Dormancy") for row in group.rows):
                data["dormancy"] = cells.attempt(dormancy, cells, group.rows) or 0
            if vote := cells.agreed(group.rows, "Voting", partial(read_voting, cells)):
                data |= {"required": vote[0]} if "required" in self.subsystem.model_fields else {}
                data |= {"min_units": vote[1], "max_units": vote[1]}
            _check_warm(cells, group, data)
            return data

        def version(group: Group, name: str, rows: list[int]) -> dict[str, Any]:
            data: dict[str, Any] = {"name": group.names[name]}
            data |= read_fields(cells, rows, self.version) | _installed(cells, group, name, exists) if rows else {}
            if name in group.inside and "subsystems" not in self.version.model_fields:
                raise cells.fault(group.first_row(name), "Subsystem", "a safety function has no assemblies")
            if name not in group.inside:
                return data | (cells.attempt(failure, rows) or {})
            for row, role in ((row, role) for row in rows for role in _OWN_FIGURES if cells.filled(row, role)):
                cells.reject(row, role, "an assembly's figures are worked out from its subsystems, so leave this empty")
            return data | {"subsystems": list(map(subsystem, group.inside[name]))}

        return list(map(subsystem, groups))

    def write(self, system: Any, part: Any, headings: Mapping[str, str]) -> Iterator[Row]:
        """`headings` are those of the resources."""
        if not part.versions:
            yield {}
        for version in part.versions:
            shared: Row = {"Version": version.name, headings["cost"]: 0} | write_fields(version)
            shared |= {headings[name]: amount for name, amount in version.uses.items()}
            yield from (shared | row for row in ([{}] if version.is_assembly else self.failure_rows(system, version)))


def _is_priced(cells: Cells) -> bool:
    return any(re.search("[1-9]", cells.raw(row, COST)) for row in cells.rows)


def _lists_what_exists(cells: Cells) -> bool:
    """A fleet or a parts list, rather than offers. Says which it was taken for, wherever that could be in doubt."""
    is_priced = _is_priced(cells)
    column = (
        f"the quantity in {cells.words('Quantity')}" if cells.has("Quantity") else "one of each, or of each designator"
    )
    if is_parts_list(cells):
        needed = "each part, as often as its voting says," if cells.has("Voting") else "every part"
        parts = f" of {cells.words('Part')}" if cells.has("Part") else ""
        cells.account.warn(
            f"Read as a parts list{parts} with {column}: {needed} is needed and fails at its row's rate, and none is "
            "an alternative. To let the optimizer add spares, raise a part's maximum count."
        )
        return True
    if cells.has("Quantity") and not cells.has("Capacity"):
        cells.account.warn(
            f"Read as installed units that back each other up, with {column}. If they are parts that are all needed, "
            "set the column of versions to Part."
        )
        return True
    if cells.has("Quantity"):
        say = cells.account.warn if is_priced else cells.account.note
        fixed = "" if cells.has("Max count") else ", so the optimizer keeps their number"
        say(f"Read as units that are installed, with {column}{fixed}.")
        return True
    if cells.has("Capacity", "Capacity lost") and not cells.has("Subsystem"):
        if not is_priced and not cells.has("Min count", "Max count", "Min units", "Max units"):
            cells.account.note("Read as a fleet: each row is one unit that is installed.")
            return True
        cells.account.warn("The rows were read as offers for one subsystem. If they exist already, add a Quantity.")
    elif not cells.has("Subsystem"):
        cells.account.warn("No column names a subsystem, so all rows were read as alternatives for one.")
    if not cells.has(COST):
        cells.account.warn("No column gives the cost, so every version counts as free.")
    return False


def _installed(cells: Cells, group: Group, version: str, exists: bool) -> dict[str, Any]:
    """The prices, and the counts that a quantity fixes. A row with a price and no quantity is on offer."""
    rows, count = group.versions[version], group.count
    if count is None:
        count = cells.agreed(rows, "Quantity", cells.count) if cells.has("Quantity") else 1
    data = read_uses(cells, rows, is_bought=not exists and version not in group.inside)
    if not exists:
        return data
    if not count and data["uses"].get("cost") and not is_parts_list(cells):
        cells.account.note("A row with a cost and no units installed was read as a version that may be added.")
        return data
    if count is None and not any(cells.filled(row, "Quantity") for row in rows):
        cells.reject(rows[0], "Quantity", "the quantity is missing")
    limit = {} if any(cells.filled(row, "Max count") for row in rows) else {"max_count": count}
    return data | {"installed" if cells.paid_for and cells.account.is_priced_fleet else "min_count": count or 0} | limit


def _check_warm(cells: Cells, group: Group, data: dict[str, Any]) -> None:
    for row in group.rows if not data.get("dormancy") else ():
        if "warm" in cells.raw(row, "Redundancy").casefold():
            cells.reject(row, "Redundancy", "warm standby needs a Dormancy above 0")


class TunableRows:
    headings = (*headings_of(TunableSubsystem), "Min count", "Max count")  # the counts stand for the units

    def read(self, cells: Cells, groups: list[Group]) -> list[dict[str, Any]]:
        if holder := next((group for group in groups if group.inside), None):
            raise cells.fault(holder.first_row(), "Subsystem", "a tunable system has no assemblies")
        return [self._read_one(cells, group) for group in groups]

    def _read_one(self, cells: Cells, group: Group) -> dict[str, Any]:
        row, *more = (rows[0] for rows in group.versions.values())
        if more:
            cells.reject(more[0], "Subsystem", f"“{group.name}” is in row {row + 1} already")
        counts = read_fields(cells, [row], Version)
        data: dict[str, Any] = {"name": group.name}
        data |= {"min_units": counts["min_count"] or 1} if "min_count" in counts else {}
        data |= {"max_units": counts["max_count"]} if "max_count" in counts else {}
        data |= read_fields(cells, [row], TunableSubsystem)
        for name, role in _COST_FACTORS.items():
            data[name] = cells.attempt(cells.amount, row, role)
            if not cells.filled(row, role):
                cells.reject(row, role, f"the {name} is missing")
        if chance := cells.attempt(cells.chance, row, "Reliability"):
            data["reliability"] = (float(chance[0]), float(chance[-1]))
        return data

    def write(self, _: Any, part: Any, headings: Mapping[str, str]) -> Iterator[Row]:
        uses: Row = {headings["volume"]: part.volume, headings["weight"]: part.weight}
        yield uses | {"Alpha": part.alpha, "Beta": part.beta} | chance_cells("Reliability", part.reliability)
