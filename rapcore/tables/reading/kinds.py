"""Each kind of system as a table: which columns call for it, which it uses, and how its rows are read and written."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from rapcore.model import (
    CapacitySubsystem,
    CapacitySystem,
    CapacityVersion,
    MissionSubsystem,
    MissionSystem,
    MissionVersion,
    RepairableSubsystem,
    RepairableSystem,
    RepairableVersion,
    SafetySubsystem,
    SafetySystem,
    SafetyVersion,
    SystemKind,
    TunableSystem,
)
from rapcore.model.base import Frozen
from rapcore.tables.reading import channels, failures
from rapcore.tables.reading.cells import Cells, resource_role
from rapcore.tables.reading.fields import headings_of
from rapcore.tables.reading.meanings import COST, REPAIR, RESOURCE, UNITS
from rapcore.tables.reading.subsystems import CatalogRows, TunableRows


@dataclass(frozen=True)
class TableKind:
    system: type[Frozen]
    fits: Callable[[Cells], bool]
    own_roles: tuple[str, ...]  # besides those of its fields; RESOURCE stands for any resource
    rows: CatalogRows | TunableRows
    settings: Callable[[Cells], dict[str, Any]] = lambda _: {}  # of the system, that no column holds

    @property
    def roles(self) -> set[str]:
        return {"Subsystem", UNITS, *self.own_roles, *headings_of(self.system), *self.rows.headings}


def _with_bounds(*roles: str) -> tuple[str, ...]:
    return tuple(f"{role}{end}" for role in roles for end in ("", " low", " high"))


_ROWS = ("Version", "Part", "Quantity", "Voting", "Status", "Outline level", "Parent")
_CATALOG = (*_ROWS, COST, RESOURCE, "MTBF", "Failure rate")
_MODES = ("Failure mode", "Mode share")
_REPAIR = (*REPAIR, "Delay")
_CATALOG_CHANCES = (*_with_bounds("Availability", "Reliability"), "Unavailability", "Failure probability")
_LIFE = ("Life", "Shape", "Scale", "Location")


def _is_repairable(cells: Cells) -> bool:
    """In a mission nothing is repaired, so a mission time or a shape outweighs a column of repair times."""
    is_mission = cells.is_for_mission or cells.has("Mission time", "Shape", "Scale", "Switch", "Switch reliability")
    has_repair = any(cells.filled(row, *REPAIR) for row in cells.rows)
    given = (has_repair, cells.has("MTBF", "Failure rate"), cells.has("Availability", "Unavailability"))
    return sum(given) >= 2 and not is_mission  # any two give the third


def _is_mission(cells: Cells) -> bool:
    lives = ("Reliability", "Reliability low", "Failure probability", "Probability", "MTBF", "Failure rate", "Scale")
    return cells.has(*lives) and not cells.has("Availability", "Availability low", "Unavailability")


# The first that fits is taken.
KINDS: dict[SystemKind, TableKind] = {
    "tunable": TableKind(
        TunableSystem,
        lambda cells: cells.has("Alpha") and not cells.has("Version"),
        ("Alpha", "Beta", resource_role("volume"), resource_role("weight"), *_with_bounds("Reliability")),
        TunableRows(),
    ),
    "safety": TableKind(
        SafetySystem,
        lambda cells: cells.has("Test intervals", "Undetected rate") and not cells.has("Capacity"),
        (*_CATALOG, *_REPAIR, *channels.RATES.values()),
        CatalogRows(SafetySubsystem, SafetyVersion, channels.read_channel, channels.channel_rows),
    ),
    "capacity": TableKind(
        CapacitySystem,
        lambda cells: cells.has("Capacity", "Capacity lost"),
        (*_CATALOG, *_CATALOG_CHANCES, "Capacity", "Capacity lost", *_REPAIR, *_MODES, *_with_bounds("Probability")),
        CatalogRows(CapacitySubsystem, CapacityVersion, failures.read_capacity, failures.capacity_rows),
    ),
    "repairable": TableKind(
        RepairableSystem,
        _is_repairable,
        (*_CATALOG, *_REPAIR, *_MODES, "Dormant rate", "Availability", "Unavailability"),
        CatalogRows(RepairableSubsystem, RepairableVersion, failures.read_repair, failures.repair_rows),
    ),
    "mission": TableKind(
        MissionSystem,
        _is_mission,
        (*_CATALOG, *_CATALOG_CHANCES, *_LIFE, *_MODES, "Dormant rate", *_with_bounds("Probability")),
        CatalogRows(MissionSubsystem, MissionVersion, failures.read_life, failures.life_rows),
        lambda cells: {"show_mtbf": True} if cells.has("MTBF") else {},
    ),
}
