"""From a catalog table to a system without its demand."""

from typing import Any

from rapcore.model import InputError, Project, SystemKind
from rapcore.model.reading import validated
from rapcore.model.system_problems import system_problems
from rapcore.model.tree import Site, site_at
from rapcore.tables.reading.cells import Cells
from rapcore.tables.reading.fields import read_fields
from rapcore.tables.reading.kinds import KINDS
from rapcore.tables.reading.meanings import UP_OR_DOWN
from rapcore.tables.reading.prices import measures
from rapcore.tables.reading.rows import Group, every_group, group_rows
from rapcore.tables.reading.table import NO_DATA
from rapcore.text.units import is_unit


def read_catalog(cells: Cells) -> Project | None:
    """None if there are faults on record. Only what has a column is set, so that an update keeps the rest."""
    cells.account.summary = "a catalog"
    if not cells.rows:
        raise InputError(NO_DATA)
    name = _kind(cells)
    kind = KINDS[name]
    cells.account.summary = f"the catalog of a {name} system"
    for role, index in list(cells.index.items()):
        general = cells.table.columns[index].role
        if not {role, general} & kind.roles:
            cells.leave_out(role, f"a {name} system has no use for it")
    if name == "capacity" and cells.has("Probability", "Probability low") and not cells.has("Version"):
        raise InputError("No column is headed “Version”, so it is not clear which states belong together.")
    groups = group_rows(cells)
    if not groups and not cells.account.faults:
        raise InputError(NO_DATA)
    system: dict[str, Any] = {"kind": name} | kind.settings(cells)
    given = read_fields(cells, [row for group in every_group(groups) for row in group.rows], kind.system)
    system |= {field: value for field, value in given.items() if value is not None}
    cells.mission_time = cells.mission_time or system.get("mission_time")
    system["subsystems"] = kind.rows.read(cells, groups)
    if cells.account.faults:
        return None
    unit = cells.kept_in.get("Capacity") or cells.unit("Capacity") or cells.unit("Capacity lost")
    unit = unit if is_unit(unit) or "/" in unit else ""  # anything else in brackets may be a remark
    project = validated(Project, {"system": system, "measures": measures(cells), "capacity_unit": unit.strip("%")})
    _check(cells, project, groups)
    return None if cells.account.faults else project


def _kind(cells: Cells) -> SystemKind:
    for name, kind in KINDS.items():
        if kind.fits(cells):
            return name
    if cells.has(*UP_OR_DOWN):
        chance = "Failure probability" if cells.has("Unavailability") else "Reliability"
        raise InputError(
            "There is an availability but no “Capacity” column. Set one to that, or add an MTBF or an MTTR. Where it "
            f"is enough that one unit works, set the availability's column to “{chance}”."
        )
    raise InputError(
        "No column says how the units fail. Beside Subsystem, Version and Cost, a catalog has Capacity with "
        "Availability, or Reliability, MTBF, Failure rate, Scale with Shape, or Alpha with Beta. "
        "Rename a column, or correct its meaning."
    )


def _check(cells: Cells, project: Project, groups: list[Group]) -> None:
    """Gives each of the model's objections the row that it comes from."""
    for problem in system_problems(project.system):
        site = site_at(project.system, problem.place)
        # A table holds no structure, so it cannot show whether a subsystem may be optional.
        unknown = problem.place[-1] == "optional" and site and site.holder is None
        unknown = unknown or (problem.place[-1] == "test_intervals" and not cells.has("Test intervals"))
        if problem.blocking and site and not unknown:
            cells.reject(_row_of(site, groups), None, problem.message)


def _row_of(site: Site, groups: list[Group]) -> int:
    version = None
    for step in [site, *site.holders()][::-1]:
        if step.field == "subsystems":
            group, version = groups[step.number], None
        else:
            groups = group.inside.get(version := list(group.versions)[step.number], [])
    return group.first_row(version)
