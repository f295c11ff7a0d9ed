"""Each kind of system as the forms see it. A new kind adds a row here, and a file with its editor and columns.

The start view reads this table, so the editors, which load the plots, are imported only when they are asked for.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from app.document import Document
from rapcore.model import (
    CapacitySystem,
    MissionSystem,
    Project,
    RepairableSystem,
    SafetySystem,
    System,
    SystemKind,
    TunableSystem,
)


class Tab(NamedTuple):
    title: str
    make: Callable[[Document], QWidget]
    fields: tuple[str, ...]  # of the system, which are edited there


@dataclass(frozen=True)
class Kind:
    system: Callable[[], System]
    icon: str
    title: str
    summary: str
    tabs: Callable[[], tuple[Tab, ...]]
    timed: bool = False  # whether it has a mission time
    fixed_resources: bool = False

    def new_project(self) -> Project:
        return Project(system=self.system())


def kind_of(project: Project) -> Kind:
    return KINDS[project.system.kind]


def _components(editor: Callable[[Document], QWidget]) -> Tab:
    return Tab("Components", editor, ("subsystems",))


def _structure() -> Tab:
    from app.diagram import StructureEditor

    return Tab("Structure", StructureEditor, ("paths", "links"))


def _capacity_tabs() -> tuple[Tab, ...]:
    from app.catalog.capacity import CapacityEditor
    from app.catalog.demand import DemandEditor

    return _components(CapacityEditor), Tab("Demand", DemandEditor, ("demand", "measure"))


def _repairable_tabs() -> tuple[Tab, ...]:
    from app.catalog.repairable import RepairableEditor

    return _components(RepairableEditor), _structure()


def _mission_tabs() -> tuple[Tab, ...]:
    from app.catalog.mission import MissionEditor

    return _components(MissionEditor), _structure()


def _safety_tabs() -> tuple[Tab, ...]:
    from app.catalog.safety import SafetyEditor

    return (Tab("Components", SafetyEditor, ("subsystems", "mission_time")),)


def _tunable_tabs() -> tuple[Tab, ...]:
    from app.catalog.tunable import TunableEditor

    return _components(TunableEditor), _structure()


KINDS: dict[SystemKind, Kind] = {
    "capacity": Kind(
        CapacitySystem,
        "gauge",
        "Capacity system",
        "Units deliver power or flow against a demand.",
        _capacity_tabs,
    ),
    "repairable": Kind(
        RepairableSystem,
        "wrench-outline",
        "Repairable system",
        "Units fail and are repaired: MTBF, MTTR, downtime.",
        _repairable_tabs,
    ),
    "mission": Kind(
        MissionSystem,
        "timer-sand",
        "Mission system",
        "Units must last a given time without repair.",
        _mission_tabs,
        timed=True,
    ),
    "safety": Kind(
        SafetySystem,
        "shield-check-outline",
        "Safety function",
        "A trip on demand: voting, proof tests, PFD.",
        _safety_tabs,
    ),
    "tunable": Kind(
        TunableSystem,
        "tune-variant",
        "Tunable system",
        "You also choose how reliable each unit is.",
        _tunable_tabs,
        timed=True,
        fixed_resources=True,
    ),
}
