"""A project: a system, a goal, and the designs that the user keeps."""

from typing import Annotated, Literal

from pydantic import Field

from rapcore.model.base import Amounts, Frozen, Name, Number
from rapcore.model.design import Design
from rapcore.model.limits import MAX_PINNED, MAX_RESOURCES
from rapcore.model.systems import TUNABLE_RESOURCES, System, TunableSystem

FORMAT_VERSION = 1
GoalKind = Literal["most_reliable", "cheapest", "cost_front", "interval_front"]


class Goal(Frozen):
    kind: GoalKind = "most_reliable"
    limits: Amounts = Field(default_factory=dict)
    target: Number | None = None
    basis: Literal["worst", "best"] = "worst"

    @property
    def is_front(self) -> bool:
        return self.kind in ("cost_front", "interval_front")


class PinnedDesign(Frozen):
    name: Name
    design: Design


class Project(Frozen):
    format_version: Literal[1] = 1
    name: Name = ""
    notes: str = ""
    system: System
    goal: Goal = Field(default_factory=Goal)
    # Unit of measure by resource, such as {"weight": "kg"}. It also keeps a resource that nothing uses yet.
    measures: Annotated[dict[Name, Name], Field(max_length=MAX_RESOURCES)] = Field(default_factory=dict)
    pinned: Annotated[tuple[PinnedDesign, ...], Field(fail_fast=True, max_length=MAX_PINNED)] = ()

    @property
    def resources(self) -> tuple[str, ...]:
        """Cost first, then the other resources in the order in which they are first named."""
        if isinstance(self.system, TunableSystem):
            return TUNABLE_RESOURCES
        used = (name for part in self.system.subsystems for version in part.versions for name in version.uses)
        return tuple(dict.fromkeys(["cost", *self.measures, *used]))
