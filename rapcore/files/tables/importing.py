"""Puts tables together into a project, or into one that exists."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from rapcore.files.decoding import naming
from rapcore.files.tables.catalog import read_catalog
from rapcore.files.tables.cells import Cells, same_unit
from rapcore.files.tables.demand import read_demand
from rapcore.files.tables.headings import Use
from rapcore.files.tables.table import Table
from rapcore.model import CapacitySystem, InputError, Project, Subsystem, Version
from rapcore.model.reading import validated

Named = TypeVar("Named", Subsystem, Version)


@dataclass(frozen=True)
class Import:
    project: Project
    notes: tuple[str, ...]  # how anything doubtful was read, and what was left out


def import_tables(tables: Sequence[Table], into: Project | None = None, keep_others: bool = True) -> Import:
    """At most one catalog and one demand curve, all or nothing.

    In `into`, subsystems and versions of the same name are updated and new ones added. Without `keep_others`,
    those that the catalog lacks are removed.
    """
    notes = [f"{table.grid.place}: {note}" for table in tables for note in table.grid.notes]
    notes += [f"{table.grid.place}: Left out." for table in tables if table.use is None]
    catalog, demand = _only(tables, "catalog"), _only(tables, "demand")
    if catalog is None and demand is None:
        raise InputError(
            f"{tables[0].grid.source}: No header was recognised. A catalog has headings such as Subsystem, Version, "
            "Cost, Capacity and Availability; a demand curve has Level and Hours."
        )
    project, capacity_unit = into or Project(system=CapacitySystem()), None
    if catalog is not None:
        with naming(catalog.grid.place):
            cells = Cells(catalog, notes)
            project = _updated(project, read_catalog(cells), keep_others, cells)
            capacity_unit = cells.unit("Capacity")
    if demand is not None:
        with naming(demand.grid.place):
            if not isinstance(project.system, CapacitySystem):
                raise InputError(
                    f"A demand curve belongs to a capacity system, and this is a {project.system.kind} one."
                )
            cells = Cells(demand, notes)
            project = project.replace(system=project.system.replace(demand=read_demand(cells)))
            _compare_units(capacity_unit, cells)
    return Import(project, tuple(notes))


def _only(tables: Sequence[Table], use: Use) -> Table | None:
    found = [table for table in tables if table.use == use]
    if len(found) > 1:
        both = f"{found[0].grid.place} and {found[1].grid.place}"
        raise InputError(f"Both {both} look like a {use} table. Choose one of the sheets.")
    return found[0] if found else None


def _compare_units(capacity: str | None, demand: Cells) -> None:
    level = demand.unit("Level")
    if capacity and level and not same_unit(capacity, level):
        raise InputError(f"The demand is in {level}, but the capacities are in {capacity}. Give both in one unit.")
    if capacity is not None and (capacity == "%") != (level == "%"):
        demand.note("Only one of capacity and demand is in percent. 80% was read as 80, not as 0.8.")


def _updated(old: Project, new: Project, keep_others: bool, cells: Cells) -> Project:
    if old.system.kind != new.system.kind:
        if old.system.subsystems:
            raise InputError(
                f"This is a catalog for a {new.system.kind} system, but the project is a {old.system.kind} system. "
                "Import it as a new project."
            )
        old = old.replace(system=type(new.system)())
    for name, unit in new.measures.items():
        if old.measures.get(name) and not same_unit(unit, old.measures[name]) and keep_others:
            raise InputError(f"The table gives {name} in {unit}, but the project has it in {old.measures[name]}.")
    system = old.system.__dict__ | _given(new.system)
    system["subsystems"] = _merged(old.system.subsystems, new.system.subsystems, keep_others)
    names = {part["name"] for part in system["subsystems"]}
    if system.get("paths") and not names >= {part.name for part in old.system.subsystems}:
        system |= {"paths": None, "links": None}
        cells.note("The structure named subsystems that are gone, so all are in series now.")
    elif "paths" in system and not old.system.subsystems:
        cells.note("A table does not say how subsystems are connected, so they are in series.")
    measures = old.measures if keep_others else {n: u for n, u in old.measures.items() if n in new.resources}
    return validated(Project, old.__dict__ | {"system": system, "measures": measures | new.measures})


def _given(model: Any) -> dict[str, Any]:
    return {name: getattr(model, name) for name in model.model_fields_set}


def _merged(old: Sequence[Named], new: Sequence[Named], keep_others: bool) -> list[dict[str, Any]]:
    """By name. A field for which the table has no column keeps the value that it had."""
    merged = [dict(entry.__dict__) for entry in old] if keep_others else []
    places = {entry.name.casefold(): index for index, entry in enumerate(old)}
    for entry in new:
        place = places.get(entry.name.casefold())
        before = {} if place is None else old[place].__dict__
        data = before | _given(entry) | {"name": before.get("name", entry.name)}
        if "versions" in before:
            data["versions"] = _merged(before["versions"], data["versions"], keep_others)
        if "uses" in before and keep_others:
            data["uses"] = before["uses"] | data["uses"]
        if keep_others and place is not None:
            merged[place] = data
        else:
            merged.append(data)
    return merged
