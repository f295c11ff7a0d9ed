"""The three kinds of system. docs/models.md gives their mathematics."""

from typing import Annotated, Literal

from pydantic import Field

from rapcore.model import limits
from rapcore.model.base import Amounts, Count, Frozen, Name, Number, Probability

Strategy = Literal["active", "cold"]
SystemKind = Literal["capacity", "mission", "tunable"]


class Version(Frozen):
    name: Name = ""
    uses: Amounts = Field(default_factory=dict)
    min_count: Count = 0
    max_count: Count | None = None


class Subsystem(Frozen):
    name: Name = ""
    min_units: Count = 1
    max_units: Count | None = None


class State(Frozen):
    performance: Number | None = None
    probability: Probability | None = None


class CapacityVersion(Version):
    states: Annotated[tuple[State, ...], Field(fail_fast=True, max_length=limits.MAX_STATES)] = ()


class CapacitySubsystem(Subsystem):
    mixing: bool = True
    versions: Annotated[tuple[CapacityVersion, ...], Field(fail_fast=True, max_length=limits.MAX_VERSIONS)] = ()


class DemandLevel(Frozen):
    level: Number | None = None
    weight: Number | None = None


class CapacitySystem(Frozen):
    kind: Literal["capacity"] = "capacity"
    demand: Annotated[tuple[DemandLevel, ...], Field(fail_fast=True, max_length=limits.MAX_DEMAND_ROWS)] = ()
    subsystems: Annotated[tuple[CapacitySubsystem, ...], Field(fail_fast=True, max_length=limits.MAX_SUBSYSTEMS)] = ()


class FixedLife(Frozen):
    kind: Literal["fixed"] = "fixed"
    reliability: Probability | None = None


class ExponentialLife(Frozen):
    kind: Literal["exponential"] = "exponential"
    rate: Number | None = None


class GammaLife(Frozen):
    kind: Literal["gamma"] = "gamma"
    rate: Number | None = None
    shape: Number | None = None


class WeibullLife(Frozen):
    kind: Literal["weibull"] = "weibull"
    scale: Number | None = None
    shape: Number | None = None


Life = Annotated[FixedLife | ExponentialLife | GammaLife | WeibullLife, Field(discriminator="kind")]


class MissionVersion(Version):
    life: Life = Field(default_factory=FixedLife)


class Switch(Frozen):
    kind: Literal["on_demand", "continuous", "continuous_bound"] = "on_demand"
    reliability: Number | None = 1.0


class MissionSubsystem(Subsystem):
    mixing: bool = True
    required: Count = 1
    strategies: Annotated[tuple[Strategy, ...], Field(fail_fast=True, max_length=2)] = ("active",)
    switch: Switch = Field(default_factory=Switch)
    versions: Annotated[tuple[MissionVersion, ...], Field(fail_fast=True, max_length=limits.MAX_VERSIONS)] = ()


Path = Annotated[tuple[Name, ...], Field(fail_fast=True, max_length=limits.MAX_SUBSYSTEMS)]
Link = tuple[Name | None, Name | None]  # from, to; None is the input on the left and the output on the right


class NetworkSystem(Frozen):
    """`paths` is the structure, absent for a series. `links` only remembers how the user drew it."""

    mission_time: Number | None = None
    paths: Annotated[tuple[Path, ...], Field(fail_fast=True, max_length=limits.MAX_PATHS)] | None = None
    links: Annotated[tuple[Link, ...], Field(fail_fast=True, max_length=limits.MAX_PATHS)] | None = None


class MissionSystem(NetworkSystem):
    kind: Literal["mission"] = "mission"
    show_mtbf: bool = False  # forms show the mean life; the file always holds the rate
    subsystems: Annotated[tuple[MissionSubsystem, ...], Field(fail_fast=True, max_length=limits.MAX_SUBSYSTEMS)] = ()


class TunableSubsystem(Subsystem):
    alpha: Number | None = None
    beta: Number | None = None
    volume: Number | None = None
    weight: Number | None = None
    reliability: tuple[Number | None, Number | None] = (0.5, 0.999999)


class TunableSystem(NetworkSystem):
    kind: Literal["tunable"] = "tunable"
    subsystems: Annotated[tuple[TunableSubsystem, ...], Field(fail_fast=True, max_length=limits.MAX_SUBSYSTEMS)] = ()


System = Annotated[CapacitySystem | MissionSystem | TunableSystem, Field(discriminator="kind")]
CatalogSubsystem = CapacitySubsystem | MissionSubsystem
TUNABLE_RESOURCES = ("cost", "volume", "weight")


def fewest_units(subsystem: Subsystem) -> int:
    """A subsystem is never empty, and never holds fewer units than it needs working."""
    return max(subsystem.min_units, subsystem.required if isinstance(subsystem, MissionSubsystem) else 1)
