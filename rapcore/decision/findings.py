"""What is found around an answer."""

from dataclasses import dataclass
from typing import Any, Literal

from pydantic import TypeAdapter

from rapcore.model import EvaluatedDesign, Project

# The design is the best found, or another is better, or it does not meet the goal, or the case could not be tried.
Verdict = Literal["best", "beaten", "misses", "open"]


@dataclass(frozen=True)
class Neighbours:
    """The trade-off with cost near a design, free of the goal's target and cost limit."""

    designs: tuple[EvaluatedDesign, ...]  # by rising cost
    position: int  # of the design itself
    proved: bool
    sampled: bool = False  # only a few points of the front were looked for
    note: str = ""

    @property
    def lowest_total(self) -> int | None:
        """The index of the lowest total cost, where there are economics. The design itself wins a tie."""
        totals = {index: design.costs.total for index, design in enumerate(self.designs) if design.costs}
        return min(totals, key=lambda index: (totals[index], index != self.position), default=None)


@dataclass(frozen=True)
class Scenario:
    """The same question with other data. `kept` and `winner` have their figures under those data."""

    change: str  # completes "if …"; empty for the data as entered
    verdict: Verdict
    proved: bool  # that no design beats the winner or, without one, that none meets the goal
    kept: EvaluatedDesign | None = None
    winner: EvaluatedDesign | None = None  # the kept design itself where it stays best
    winner_as_entered: EvaluatedDesign | None = None  # another winner, with its figures under the project's data
    reason: str = ""  # how the design misses the goal, or why the case is open


@dataclass(frozen=True)
class Alternative:
    """The best design that buys none of one version in one subsystem."""

    subsystem: str
    version: str
    installed: int  # units that are there already, and stay
    design: EvaluatedDesign | None
    proved: bool  # that it is the best or, without a design, that none meets the goal
    irreplaceable: bool = False  # nothing else can fill the subsystem


@dataclass(frozen=True)
class Safest:
    """Of the designs that meet the goal in every case, the one with the least worst regret."""

    design: EvaluatedDesign | None  # with its figures under the project's own data
    worst_regret: float | None  # the money above a case's best design, or the share by which it fails more often
    proved: bool  # that no design is safer or, without one, that none meets the goal in every case
    change: str = ""  # the case of that regret, or one in which no design was found


@dataclass(frozen=True)
class Around:
    project: Project
    design: EvaluatedDesign
    question: Project  # with the goal by which one design is judged against another
    scenarios_planned: int
    alternatives_planned: int
    neighbours: Neighbours | None = None
    scenarios: tuple[Scenario, ...] = ()  # the data as entered come first
    alternatives: tuple[Alternative, ...] = ()
    done: bool = False  # nothing more will come, be it for lack of time or on request
    safest: Safest | None = None

    @property
    def searches_left(self) -> int:
        found = len(self.scenarios) + len(self.alternatives) + bool(self.neighbours) + bool(self.safest)
        return self._planned - found

    @property
    def _planned(self) -> int:
        return 1 + self.scenarios_planned + (self.scenarios_planned > 1) + self.alternatives_planned

    @property
    def fraction(self) -> float:
        return 1 - self.searches_left / self._planned

    def as_json_data(self) -> dict[str, Any]:
        parts = {"design", "neighbours", "scenarios", "alternatives", "safest"}
        data = TypeAdapter(Around).dump_python(self, mode="json", include=parts, exclude_none=True)
        if self.safest is not None:
            data["safest"] = {"design": None, "worst_regret": None} | data["safest"]
        goal = self.question.goal.model_dump(mode="json", exclude_none=True)
        return {"goal": goal, "complete": not self.searches_left, **data}
