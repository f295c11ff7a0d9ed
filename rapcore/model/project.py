"""A project: a system, a goal, and the designs that the user keeps."""

from math import expm1, log1p
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from rapcore.model.base import Count, Frozen, Name, Number
from rapcore.model.design import Design
from rapcore.model.fields import About, Sort, above_zero
from rapcore.model.format_versions import oldest_format
from rapcore.model.goals import Goal
from rapcore.model.limits import MAX_PINNED, MAX_RESOURCES
from rapcore.model.systems import TUNABLE_RESOURCES, System, TunableSystem
from rapcore.model.tree import versions_in

FORMAT_VERSION = 3  # the newest


class Economics(Frozen):
    years: Annotated[
        Number,
        About(
            "Years",
            Sort.YEARS,
            "How long the system is used: yearly costs, and losses of a system that is repaired, are summed over them.",
            blank="1",
            noun="number of years",
            check=above_zero,
        ),
    ] = 1.0
    discount_rate: Annotated[
        Number,
        About(
            "Discount rate",
            Sort.SHARE,
            "How much less a payment is worth for each year that it lies ahead. At 0% all years count alike.",
            blank="0%",
        ),
    ] = 0.0
    loss_cost: Annotated[Number, About("Loss cost", Sort.MONEY, blank="0", noun="cost of a loss")] = 0.0
    trip_cost: Annotated[
        Number,
        About("Trip cost", Sort.MONEY, "What one spurious trip costs you.", blank="0", noun="cost of a trip", since=3),
    ] = 0.0

    @property
    def annuity(self) -> float:
        """What a payment of 1 at the end of every year is worth today."""
        rate = self.discount_rate
        return -expm1(-self.years * log1p(rate)) / rate if rate else self.years


class SolverChoice(Frozen):
    """How the window and `rap` solve this project unless told otherwise."""

    name: Name = "auto"
    seed: Count = 1
    time_limit: Number | None = None
    settings: Annotated[dict[Name, Any], Field(max_length=100)] = Field(default_factory=dict)


class PinnedDesign(Frozen):
    name: Name
    design: Design


class Project(Frozen):
    format_version: Literal[1, 2, 3] = 1  # always the oldest format that can hold the project
    name: Annotated[Name, About(aspect="labels")] = ""
    notes: Annotated[str, About(aspect="labels")] = ""
    system: System
    goal: Annotated[Goal, About(aspect="goal")] = Field(default_factory=Goal)
    # Unit of measure by resource, such as {"weight": "kg"}. It also keeps a resource that nothing uses yet.
    measures: Annotated[dict[Name, Name], Field(max_length=MAX_RESOURCES), About(aspect="units")] = Field(
        default_factory=dict
    )
    capacity_unit: Annotated[Name, About(since=3, aspect="units")] = ""  # such as MW or m³/h
    pinned: Annotated[
        tuple[PinnedDesign, ...], Field(fail_fast=True, max_length=MAX_PINNED), About(aspect="designs")
    ] = ()
    economics: Annotated[Economics | None, About(since=2, aspect="economics")] = None
    solver: Annotated[SolverChoice, About(since=2, aspect="solver")] = Field(default_factory=SolverChoice)
    hand_made: Annotated[Design | None, About(since=2, aspect="designs")] = None

    @model_validator(mode="after")
    def _oldest_format(self) -> Self:
        self.__dict__["format_version"] = oldest_format(self)
        return self

    @property
    def resources(self) -> tuple[str, ...]:
        """Cost first, then the other resources in the order in which they are first named."""
        if isinstance(self.system, TunableSystem):
            return TUNABLE_RESOURCES
        used = (name for site in versions_in(self.system) for name in site.item.uses)
        return tuple(dict.fromkeys(["cost", *self.measures, *used]))

    @property
    def leading_resource(self) -> str:
        """The goal's, unless the catalog has no figures for it: then the first for which it has."""
        if isinstance(self.system, TunableSystem):
            return "cost"
        given = dict.fromkeys(name for site in versions_in(self.system) for name in site.item.uses)
        return self.goal.resource if self.goal.resource in given else next(iter(given), self.goal.resource)

    @property
    def output_unit(self) -> str:
        """What one unit of capacity delivers in an hour, such as m³ or MWh; empty if capacity has no unit."""
        unit = self.capacity_unit
        return (
            unit.removesuffix("/h") if unit.endswith("/h") or not unit else unit + ("h" if unit[-1] == "W" else " × h")
        )
