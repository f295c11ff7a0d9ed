"""Designs, their figures, and what a solver returns."""

from typing import Annotated, Any, Literal

from pydantic import Field

from rapcore.model.base import Count, Frozen, Name, Number
from rapcore.model.components import Strategy
from rapcore.model.fields import About
from rapcore.model.limits import MAX_SUBSYSTEMS


class Filling(Frozen):
    """What one subsystem holds: `counts` by version name, or for a tunable one `units` and `unit_reliability`."""

    name: Name
    units: Count | None = None
    counts: dict[Name, Count] | None = None
    strategy: Annotated[Strategy | None, About(since=lambda strategy: 2 if strategy == "mixed" else 1)] = None
    unit_reliability: Number | None = None
    running: Annotated[Count | None, About(since=2)] = None  # in mixed standby, the units that run from the start
    required: Annotated[Count | None, About(since=3)] = None  # in a safety function, the k of its voting
    test_interval: Annotated[Number | None, About(since=3)] = None
    inside: Annotated[dict[Name, "Fillings"] | None, About(since=3)] = None  # of one copy of each assembly in use


Fillings = Annotated[tuple[Filling, ...], Field(fail_fast=True, max_length=MAX_SUBSYSTEMS)]
Filling.model_rebuild()


class Design(Frozen):
    subsystems: Fillings


class Range(Frozen):
    """A figure in the worst and the best case. The two are equal unless the catalog has intervals."""

    worst: float
    best: float


class Costs(Frozen):
    """Present values, with the failure of the goal's basis."""

    purchase: float
    running: float
    losses: float
    total: float


class EvaluatedDesign(Design):
    uses: dict[str, float]
    success: Range
    failure: Range  # computed in its own right, so it keeps its digits where success is close to 1
    costs: Costs | None = None  # where the project has economics
    trips_a_year: float | None = None  # of a safety function: the spurious ones
    sil: int | None = None  # its band, or 0 below SIL 1


class Bound(Frozen):
    """What no design within the goal can beat: a least cost or total cost, or a highest success with its failure."""

    cost: float | None = None
    success: float | None = None
    failure: float | None = None
    total_cost: float | None = None


Status = Literal["optimal", "feasible", "infeasible", "unknown"]


class Result(Frozen):
    status: Status
    message: str = ""
    solver: str
    seed: int
    evaluations: int = 0
    seconds: float = 0.0
    bound: Bound | None = None
    designs: tuple[EvaluatedDesign, ...] = ()
    # (evaluations, objective) at each improvement. The objective is the goal's: cost, total cost or failure.
    history: tuple[tuple[int, float], ...] = Field(default=(), exclude=True, repr=False)

    def as_json_data(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_none=True)
