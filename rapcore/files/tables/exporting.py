"""A project's catalog and demand curve as tables that the import reads back."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from rapcore.files.sheets import Cell, Sheet
from rapcore.files.tables.catalog import MIXING, REDUNDANCY, SWITCHES
from rapcore.files.tables.headings import COST, RESOURCE, STAND_INS, Column, key, read_heading, resource_column
from rapcore.files.tables.versions import up_or_down
from rapcore.model import (
    CapacitySystem,
    CapacityVersion,
    MissionSubsystem,
    MissionSystem,
    MissionVersion,
    Project,
    Subsystem,
    Switch,
    TunableSubsystem,
    Version,
)
from rapcore.text import resource_title

Row = dict[str, Cell]
_ORDER = [
    *("Capacity", "Life", "MTBF", "Failure rate", "Scale", "Shape", "Alpha", "Beta"),
    *(f"{role}{end}" for role in ("Availability", "Probability", "Reliability") for end in ("", " low", " high")),
    *("Min count", "Max count", "Min units", "Max units", "Mixing", "Required", "Redundancy", "Switch"),
    *("Switch reliability", "Mission time"),
]


def catalog_sheets(project: Project) -> list[Sheet]:
    """The catalog and, where there is one, the demand curve. A column that would be empty is left out."""
    system = project.system
    headings = {name: _resource_heading(project, name) for name in project.resources}
    rows = [
        {"Subsystem": part.name} | row | _subsystem(part)
        for part in system.subsystems
        for row in _rows(project, part, headings)
    ]
    if rows and not isinstance(system, CapacitySystem):
        rows[0]["Mission time"] = system.mission_time
    used = {"Subsystem"} | {heading for row in rows for heading, cell in row.items() if cell is not None}
    header = [heading for heading in ("Subsystem", "Version", *headings.values(), *_ORDER) if heading in used]
    sheets = [Sheet("Catalog", header, [list(map(row.get, header)) for row in rows])]
    if isinstance(system, CapacitySystem) and system.demand:
        sheets.append(Sheet("Demand", ["Level", "Duration"], [[row.level, row.weight] for row in system.demand]))
    return sheets


def _resource_heading(project: Project, name: str) -> str:
    """“Weight (kg)” where that reads back as it is, and otherwise the explicit form."""
    unit, plain = project.measures.get(name, ""), resource_title(project, name)
    if name == "cost":
        return Column(COST, unit).heading
    column = Column(RESOURCE, unit, name)
    taken = read_heading(plain, "catalog") or key(plain) in " ".join(STAND_INS.values()).split()
    return plain if not taken and resource_column(plain) == column else column.heading


def _subsystem(part: Subsystem) -> Row:
    row: Row = {"Min units": None if part.min_units == 1 else part.min_units, "Max units": part.max_units}
    if not getattr(part, "mixing", True):
        row["Mixing"] = MIXING[False][0]
    if isinstance(part, MissionSubsystem):
        row["Required"] = None if part.required == 1 else part.required
        if part.strategies != ("active",):
            row["Redundancy"] = REDUNDANCY.get(tuple(dict.fromkeys(part.strategies)), [None])[0]
        if part.switch != Switch():
            row |= {"Switch": SWITCHES[part.switch.kind][0], "Switch reliability": part.switch.reliability}
    return row


def _rows(project: Project, part: Any, headings: dict[str, str]) -> Iterator[Row]:
    if isinstance(part, TunableSubsystem):
        uses: Row = {headings["volume"]: part.volume, headings["weight"]: part.weight}
        yield uses | {"Alpha": part.alpha, "Beta": part.beta} | _chance("Reliability", part.reliability)
        return
    if not part.versions:
        yield {}
    for version in part.versions:
        rows = _states(version) if isinstance(version, CapacityVersion) else [_life(project, version)]
        yield from (_version(version, headings) | row for row in rows)


def _version(version: Version, headings: dict[str, str]) -> Row:
    row: Row = {"Version": version.name, "Min count": version.min_count or None, "Max count": version.max_count}
    return row | {headings["cost"]: 0} | {headings[name]: amount for name, amount in version.uses.items()}


def _chance(role: str, value: float | tuple[float | None, float | None] | None) -> Row:
    return {f"{role} low": value[0], f"{role} high": value[1]} if isinstance(value, tuple) else {role: value}


def _states(version: CapacityVersion) -> list[Row]:
    """One row for a plain up/down unit, and otherwise one for each state."""
    if len(version.states) == 2 and (up := version.states[1]).performance is not None and up.probability is not None:
        ends = up.probability if isinstance(up.probability, tuple) else (up.probability,)
        if version.states == up_or_down(up.performance, tuple(Decimal(repr(end)) for end in ends)):
            return [_chance("Availability", up.probability) | {"Capacity": up.performance}]
    return [_chance("Probability", s.probability) | {"Capacity": s.performance} for s in version.states] or [{}]


def _life(project: Project, version: MissionVersion) -> Row:
    life = version.life.__dict__
    row: Row = {"Life": life["kind"], "Scale": life.get("scale"), "Shape": life.get("shape")}
    rate = life.get("rate")
    if (
        rate
        and life["kind"] == "exponential"
        and isinstance(project.system, MissionSystem)
        and project.system.show_mtbf
    ):
        mtbf = f"{1 / rate:.12g}"
        if float(1 / Decimal(mtbf)) == rate:  # otherwise only the rate is exact
            return row | {"MTBF": float(mtbf)}
    return row | {"Failure rate": rate} | _chance("Reliability", life.get("reliability"))
