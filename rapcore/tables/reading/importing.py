"""Puts tables together into a project, or into one that exists."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from rapcore.model import CapacitySystem, InputError, Project, Subsystem, Version, problems
from rapcore.model.reading import validated
from rapcore.tables.reading.account import Account, Fault
from rapcore.tables.reading.catalog import read_catalog
from rapcore.tables.reading.cells import CellError, Cells, resource_role
from rapcore.tables.reading.demand import read_demand
from rapcore.tables.reading.gist import describe_import
from rapcore.tables.reading.meanings import Use
from rapcore.tables.reading.table import Table

Named = TypeVar("Named", Subsystem, Version)
_MOST_IN_A_COLUMN = 8
_NEEDS_CAPACITY = "A demand curve belongs to a capacity system, whose catalog has a column “Capacity”"


@dataclass(frozen=True)
class Import:
    project: Project
    accounts: tuple[Account, ...]  # how each table was read
    warnings: list[str]  # doubts about the reading, and then those about the project

    @property
    def meaning(self) -> str:
        return describe_import(self.project)

    @property
    def notes(self) -> list[str]:
        return [f"{account.table.grid.place}: {note}" for account in self.accounts for note in account.notes]


class TableError(InputError):
    """All faults of an import, with how far the tables were read."""

    def __init__(self, accounts: Sequence[Account]) -> None:
        self.accounts = tuple(accounts)
        self.warnings = [warning for each in accounts if not each.table.questions for warning in each.warnings]
        self.faults: list[Fault] = []
        for account in accounts:
            self.faults += sorted(account.faults.values(), key=lambda fault: (fault.row or 0, fault.column or 0))
        self.lines = _listed(self.faults)
        super().__init__("\n".join(self.lines))


def _listed(faults: Sequence[Fault]) -> list[str]:
    """A column that is wrong throughout must not crowd out the other faults."""
    counts, lines = Counter[tuple[int, int | None]](), []
    for fault in faults:
        counts[id(fault.table), fault.column] += 1
        if counts[id(fault.table), fault.column] <= _MOST_IN_A_COLUMN:
            lines.append(f"{fault.table.grid.place}: {fault.message}")
    rest = len(faults) - len(lines)
    return lines + ([f"… and {rest:,} more in the same columns."] if rest else [])


def import_tables(
    tables: Sequence[Table],
    into: Project | None = None,
    keep_others: bool = True,
    mission_time: float | None = None,
    paid_for: bool | None = None,
) -> Import:
    """At most one catalog and one demand curve, all or nothing.

    In `into`, subsystems and versions of the same name are updated and new ones added. Without `keep_others`,
    those that the catalog lacks are removed. A `mission_time` goes before the table's. `paid_for` says whether the
    units of a fleet with prices are already owned; left open, they are charged, with a warning.
    """
    catalog, demand = _only(tables, "catalog"), _only(tables, "demand")
    if catalog is None and demand is None:
        raise InputError(
            f"{tables[0].grid.source}: No header was recognised. A catalog has headings such as Subsystem, Version, "
            "Cost, Capacity and Availability; a demand curve has Level and Hours."
        )
    _ask(tables)
    project, capacity_unit = into or Project(system=CapacitySystem()), (into and into.capacity_unit) or None
    accounts: list[Account] = []
    if catalog is not None:
        is_for_mission = mission_time is not None or hasattr(project.system, "mission_time")
        cells = Cells(catalog, mission_time or getattr(project.system, "mission_time", None), is_for_mission)
        cells.paid_for = paid_for
        kept = {resource_role(name): unit for name, unit in project.measures.items() if keep_others}
        cells.kept_in = {role: unit for role, unit in (kept | {"Capacity": project.capacity_unit}).items() if unit}
        with _recording(cells, accounts):
            if (new := read_catalog(cells)) is not None:
                project = _updated(project, new, keep_others, cells)
                capacity_unit = project.capacity_unit or cells.unit("Capacity")
    if demand is not None:
        cells = Cells(demand)
        with _recording(cells, accounts):
            curve = read_demand(cells, capacity_unit)
            if not any(account.faults for account in accounts):
                project = _with(project, "demand", curve, _NEEDS_CAPACITY)
    accounts += [Account(table) for table in tables if table.use is None]
    if any(account.faults for account in accounts):
        raise TableError(accounts)
    if mission_time is not None:
        project = _with(project, "mission_time", mission_time, "There is no mission time without a mission")
    doubts = [problem.message for problem in problems(project) if not problem.blocking]
    return Import(project, tuple(accounts), [warning for each in accounts for warning in each.warnings] + doubts)


def _ask(tables: Sequence[Table]) -> None:
    """Faults that follow from a close call would only mislead, so the questions come first."""
    accounts = [Account(table) for table in tables if table.use and table.questions]
    for account in accounts:
        account.summary = "a catalog" if account.table.use == "catalog" else "a demand table"
        for question in account.table.questions:
            column = min(index for answer in question.answers.values() for index in answer)
            account.add(Fault(account.table, question.text, account.table.header, column, question))
    if accounts:
        raise TableError(accounts)


@contextmanager
def _recording(cells: Cells, accounts: list[Account]) -> Iterator[None]:
    """A fault that ends the reading of one table joins its others, and the next table is still read."""
    accounts.append(cells.account)
    try:
        yield
    except CellError as error:
        cells.account.add(error.fault)
    except InputError as error:
        cells.account.refuse(str(error))


def _with(project: Project, field: str, value: object, rule: str) -> Project:
    if not hasattr(project.system, field):
        raise InputError(f"{rule}, and this is a {project.system.kind} system.")
    return project.replace(system=project.system.replace(**{field: value}))


def _only(tables: Sequence[Table], use: Use) -> Table | None:
    found = [table for table in tables if table.use == use]
    if len(found) > 1:
        both = f"{found[0].grid.place} and {found[1].grid.place}"
        raise InputError(f"Both {both} look like a {use} table. Choose one of the sheets.")
    return found[0] if found else None


def _updated(old: Project, new: Project, keep_others: bool, cells: Cells) -> Project:
    if old.system.kind != new.system.kind:
        if old.system.subsystems:
            raise InputError(
                f"This is a catalog for a {new.system.kind} system, but the project is a {old.system.kind} system. "
                "Import it as a new project."
            )
        old = old.replace(system=type(new.system)())
    system = old.system.__dict__ | _given(new.system)
    system["subsystems"] = _merged(old.system.subsystems, new.system.subsystems, keep_others)
    names = {part["name"] for part in system["subsystems"]}
    if system.get("paths") and not names >= {part.name for part in old.system.subsystems}:
        system |= {"paths": None, "links": None}
        cells.account.warn("The structure named subsystems that are gone, so all are in series now.")
    elif "paths" in system and not old.system.subsystems and len(names) > 1:
        cells.account.note("A table does not say how subsystems are connected, so they are in series.")
    measures = old.measures if keep_others else {n: u for n, u in old.measures.items() if n in new.resources}
    unit = new.capacity_unit or old.capacity_unit
    if unit != old.capacity_unit and ((keep_others and old.system.subsystems) or system.get("demand")):
        cells.account.warn(
            f"The table's capacities are in {unit}. The project names no unit, so its own figures were taken to be in "
            f"{unit} too. If they are not, set its unit of capacity first."
        )
    changed = {"system": system, "measures": measures | new.measures, "capacity_unit": unit}
    return validated(Project, old.__dict__ | changed)


def _given(model: Any) -> dict[str, Any]:
    return {name: getattr(model, name) for name in model.model_fields_set}


def _merged(old: Sequence[Named], new: Sequence[Named], keep_others: bool) -> list[dict[str, Any]]:
    """By name. A field for which the table has no column keeps the value that it had."""
    merged = [dict(entry.__dict__) for entry in old] if keep_others else []
    places = {entry.name.casefold(): index for index, entry in enumerate(old)}
    for entry in new:
        place = places.get(entry.name.casefold())
        before = {} if place is None else old[place].__dict__
        if isinstance(entry, Version) and before and entry.is_assembly != (before["subsystems"] is not None):
            before = {name: before[name] for name in Version.model_fields}  # it fails in another way now
        data = before | _given(entry) | {"name": before.get("name", entry.name)}
        for held in ("versions", "subsystems"):
            if before.get(held) is not None:
                data[held] = _merged(before[held], data[held], keep_others)
        if "common_cause" in before:
            data["common_cause"] = before["common_cause"].replace(**_given(data["common_cause"]))
        if "uses" in before and keep_others:
            data["uses"] = before["uses"] | data["uses"]
        if keep_others and place is not None:
            merged[place] = data
        else:
            merged.append(data)
    return merged
