"""The kinds of system. docs/reference/models.md gives their mathematics."""

from dataclasses import replace
from math import fsum
from typing import Annotated, Literal

from pydantic import Field

from rapcore.model import components, limits
from rapcore.model.base import Count, Frozen, Name, Number, Probability
from rapcore.model.checks import Problems, Spot
from rapcore.model.components import (
    INSIDE,
    MTBF,
    MTTR,
    STANDBY,
    CommonCause,
    Dormancy,
    MissionTime,
    Mixing,
    Optional,
    PlannedHours,
    Required,
    Strategies,
    Subsystem,
    Version,
)
from rapcore.model.fields import About, Feature, Sort, above_zero
from rapcore.model.lives import FixedLife, Life
from rapcore.model.safety import SafetySubsystem, SafetySystem, SafetyVersion

SystemKind = Literal["capacity", "mission", "repairable", "safety", "tunable"]
_VERSIONS = Field(fail_fast=True, max_length=limits.MAX_VERSIONS)
_SUBSYSTEMS = Field(fail_fast=True, max_length=limits.MAX_SUBSYSTEMS)


class State(Frozen):
    performance: Annotated[
        Number | None,
        About("Capacity", Sort.OUTPUT, "What one unit delivers in this state; 0 when it is down.", needed=True),
    ] = None
    probability: Annotated[Probability | None, About("Probability", Sort.CHANCE_OR_INTERVAL, needed=True)] = None


def _without_states(version: "CapacityVersion") -> bool:
    return version.by_repair and not version.states and not version.is_assembly


_REPAIR_TIMES = "MTBF and MTTR"
_BY_REPAIR = Feature("versions given by MTBF and MTTR", figures_only=True)


class CapacityVersion(Version):
    """Has `states`, or `capacity`, `mtbf` and `mttr`, or `subsystems`."""

    states: Annotated[tuple[State, ...], Field(fail_fast=True, max_length=limits.MAX_STATES)] = ()
    capacity: Annotated[
        Number | None,
        About(
            "Capacity",
            Sort.OUTPUT,
            "What one unit delivers while it is up, in the same measure as the demand. The units of a subsystem add "
            "up, and the system delivers as much as its weakest subsystem.",
            needed=_without_states,
            since=2,
            feature=_BY_REPAIR,
            behaviour=True,
            assumption="A unit with an MTBF and an MTTR delivers its capacity for the share MTBF / (MTBF + MTTR) of "
            "the time.",
            fold=_REPAIR_TIMES,
            offer=_REPAIR_TIMES,
        ),
    ] = None
    mtbf: Annotated[Number | None, replace(MTBF, needed=_without_states, fold=_REPAIR_TIMES)] = None
    mttr: Annotated[Number | None, replace(MTTR, needed=_without_states, fold=_REPAIR_TIMES)] = None
    planned_hours: PlannedHours = 0.0
    subsystems: Annotated[Annotated[tuple["CapacitySubsystem", ...], _SUBSYSTEMS] | None, INSIDE] = None

    @property
    def by_repair(self) -> bool:
        """Whether it is given by its MTBF and MTTR, even if only in part."""
        return not (self.capacity is None and self.mtbf is None and self.mttr is None)


class CapacitySubsystem(Subsystem):
    mixing: Mixing = True
    common_cause: CommonCause = CommonCause()
    reserve_units: Annotated[
        Count,
        About(
            "Reserve units",
            Sort.COUNT,
            "The m of the N+m rule: without its m largest units, the subsystem must still meet the peak demand. "
            "1 is N+1.",
            blank="none",
            noun="number of reserve units",
            since=2,
            feature=Feature("reserve units (N+m)"),
            usual="no reserve",
            assumption="A reserve of m is the N+m rule: without its m largest units, a subsystem still meets the peak "
            "demand.",
            fold="Reserve",
            offer="an N+1 reserve",
            summary=lambda units, _text: f"N{units:+} reserve",
        ),
    ] = 0
    versions: Annotated[tuple[CapacityVersion, ...], _VERSIONS] = ()


class DemandLevel(Frozen):
    level: Annotated[
        Number | None,
        About(
            "Demand level",
            Sort.OUTPUT,
            "An output that the system has to deliver for part of the time.",
            noun="level",
            needed=True,
        ),
    ] = None
    weight: Annotated[
        Number | None,
        About(
            "Duration",
            Sort.NUMBER,
            "How long the demand level lasts, in hours, percent or any other measure. Only the proportions count.",
            noun="weight",
            needed=True,
        ),
    ] = None


class CapacitySystem(Frozen):
    kind: Literal["capacity"] = "capacity"
    measure: Annotated[
        Literal["time", "volume"],
        About(
            "Measure",
            Sort.CHOICE,
            "By time, any shortfall counts as an outage. By volume (production availability), only what is not "
            "delivered is lost, so half a pump lost is half a loss.",
            choices={
                "time": "the share of time in which the demand is met",
                "volume": "the share of the demand that is delivered",
            },
            since=2,
            feature=Feature("production availability", figures_only=True),
        ),
    ] = "time"
    demand: Annotated[tuple[DemandLevel, ...], Field(fail_fast=True, max_length=limits.MAX_DEMAND_ROWS)] = ()
    subsystems: Annotated[tuple[CapacitySubsystem, ...], _SUBSYSTEMS] = ()

    @property
    def mean_demand(self) -> float:
        """Of the rows that are filled in; 0 without any."""
        rows = [(row.level, row.weight) for row in self.demand if row.level is not None and row.weight is not None]
        hours = fsum(weight for _, weight in rows)
        return fsum(level * weight for level, weight in rows) / hours if hours > 0 else 0.0


class MissionVersion(Version):
    life: Life = Field(default_factory=FixedLife)
    subsystems: Annotated[Annotated[tuple["MissionSubsystem", ...], _SUBSYSTEMS] | None, INSIDE] = None


class Switch(Frozen):
    kind: Annotated[
        Literal["on_demand", "continuous", "continuous_bound"],
        About(
            "Switch model",
            Sort.CHOICE,
            choices={
                "on_demand": "On demand",
                "continuous": "Always watching",
                "continuous_bound": "Always watching, bound",
            },
            heading="Switch",
            usual="a switch on demand",
        ),
    ] = "on_demand"
    reliability: Annotated[
        Number | None,
        About(
            "Switch reliability",
            Sort.CHANCE,
            "A switch detects a failure and starts a spare unit in cold standby. A reliability of 1 is a perfect "
            "switch.",
            needed=True,
            usual="a perfect switch",
        ),
    ] = 1.0


class MissionSubsystem(Subsystem):
    optional: Optional = False
    mixing: Mixing = True
    required: Required = 1
    strategies: Strategies = ("active",)
    switch: Switch = Field(default_factory=Switch)
    dormancy: Dormancy = 0.0
    common_cause: CommonCause = CommonCause()
    versions: Annotated[tuple[MissionVersion, ...], _VERSIONS] = ()


def _single(version: Version) -> bool:
    return not version.is_assembly


class RepairableVersion(Version):
    mtbf: Annotated[Number | None, replace(MTBF, needed=_single)] = None
    mttr: Annotated[Number | None, replace(MTTR, needed=_single)] = None
    planned_hours: PlannedHours = 0.0
    subsystems: Annotated[Annotated[tuple["RepairableSubsystem", ...], _SUBSYSTEMS] | None, INSIDE] = None


def _at_least_one_crew(spot: Spot, name: str, crews: int, _noun: str) -> Problems:
    if crews < 1:
        yield spot.problem(name, f"there are {crews} repair crews, but there must be at least 1")


class RepairableSubsystem(Subsystem):
    optional: Optional = False
    mixing: Mixing = True
    required: Required = 1
    strategies: Strategies = ("active",)
    crews: Annotated[
        Count | None,
        About(
            "Repair crews",
            Sort.COUNT,
            "How many repairs can go on at once in the subsystem; other failed units queue. With a limit, all its "
            "units are of one version.",
            blank="no limit",
            check=_at_least_one_crew,
            since=2,
            heading="Crews",
            usual="a crew for every repair",
            fold="Crews",
            offer="repair crews",
            summary=lambda crews, _text: f"{crews} crew{'s' * (crews != 1)}",
        ),
    ] = None
    dormancy: Dormancy = 0.0
    start_reliability: Annotated[
        Number,
        About(
            "Start reliability",
            Sort.SHARE,
            "The chance that a spare in standby starts. One that does not goes to repair, and the next is tried at "
            "once.",
            blank="100%",
            since=2,
            usual="sure starts",
            fold=STANDBY,
            offer="failed starts",
            summary=lambda _value, text: f"{text} of starts succeed",
        ),
    ] = 1.0
    common_cause: CommonCause = CommonCause()
    versions: Annotated[tuple[RepairableVersion, ...], _VERSIONS] = ()


Path = Annotated[tuple[Name, ...], _SUBSYSTEMS]
Link = tuple[Name | None, Name | None]  # from, to; None is the input on the left and the output on the right
_PATHS = Field(fail_fast=True, max_length=limits.MAX_PATHS)


class NetworkSystem(Frozen):
    """`paths` is the structure, absent for a series. `links` only remembers how the user drew it."""

    paths: Annotated[tuple[Path, ...], _PATHS] | None = None
    links: Annotated[Annotated[tuple[Link, ...], _PATHS] | None, About(aspect="labels")] = None


class RepairableSystem(NetworkSystem):
    kind: Annotated[Literal["repairable"], About(since=lambda _kind: 2)] = "repairable"
    subsystems: Annotated[tuple[RepairableSubsystem, ...], _SUBSYSTEMS] = ()


class MissionSystem(NetworkSystem):
    kind: Literal["mission"] = "mission"
    mission_time: MissionTime = None
    show_mtbf: Annotated[bool, About(aspect="labels")] = False  # forms show the mean life; the file holds the rate
    subsystems: Annotated[tuple[MissionSubsystem, ...], _SUBSYSTEMS] = ()


def _factor(label: str, explanation: str, noun: str, positive: bool = False) -> About:
    check = above_zero if positive else None
    return About(label, Sort.NUMBER, explanation, noun=noun, needed=True, check=check, behaviour=True)


class TunableSubsystem(Subsystem):
    alpha: Annotated[
        Number | None,
        _factor(
            "Alpha",
            "The cost factor: the price of a unit is alpha × (its mean life)^beta.",
            "cost factor alpha",
            positive=True,
        ),
    ] = None
    beta: Annotated[
        Number | None,
        _factor(
            "Beta",
            "The cost exponent: how steeply the price rises with the mean life. At 1.5, twice the life costs 2.8 times "
            "as much.",
            "cost exponent beta",
            positive=True,
        ),
    ] = None
    volume: Annotated[Number | None, _factor("Volume factor", "n units take this factor × n² of volume.", "volume")] = (
        None
    )
    weight: Annotated[
        Number | None, _factor("Weight factor", "n units weigh this factor × n × e^(n/4), with their joints.", "weight")
    ] = None
    reliability: tuple[Number | None, Number | None] = (0.5, 0.999999)


class TunableSystem(NetworkSystem):
    kind: Literal["tunable"] = "tunable"
    mission_time: MissionTime = None
    subsystems: Annotated[tuple[TunableSubsystem, ...], _SUBSYSTEMS] = ()


SUBSYSTEM_TYPES = (CapacitySubsystem, MissionSubsystem, RepairableSubsystem, SafetySubsystem, TunableSubsystem)
VERSION_TYPES = (CapacityVersion, MissionVersion, RepairableVersion, SafetyVersion)
for _version_type in VERSION_TYPES:  # each names its subsystems' type before that exists
    _version_type.model_rebuild()
SYSTEM_TYPES = (MissionSystem, CapacitySystem, RepairableSystem, SafetySystem, TunableSystem)
System = Annotated[
    CapacitySystem | MissionSystem | RepairableSystem | SafetySystem | TunableSystem, Field(discriminator="kind")
]
CatalogSubsystem = CapacitySubsystem | MissionSubsystem | RepairableSubsystem | SafetySubsystem
VotingSubsystem = MissionSubsystem | RepairableSubsystem  # works while `required` of its units do
HOURS_A_YEAR = components.HOURS_A_YEAR
TUNABLE_RESOURCES = ("cost", "volume", "weight")


def fewest_units(subsystem: Subsystem) -> int:
    """A subsystem that is built holds a unit, and never fewer than it needs working."""
    if isinstance(subsystem, SafetySubsystem):
        return max(subsystem.min_units, (subsystem.required or 1) + max(subsystem.fault_tolerance, 0))
    return max(subsystem.min_units, subsystem.required if isinstance(subsystem, VotingSubsystem) else 1)


def holds_assembly(subsystem: CatalogSubsystem) -> bool:
    return any(version.is_assembly for version in subsystem.versions)


def hours_out(version: Version) -> float:
    """For planned maintenance in a year; 0 in the kinds that have none."""
    return float(version.__dict__.get("planned_hours", 0.0))


def catalog_of(system: System) -> tuple[CatalogSubsystem, ...]:
    """The subsystems that are filled from a list of versions. A tunable system has none."""
    return () if isinstance(system, TunableSystem) else system.subsystems
