"""What the analyses return. A `Range` holds a figure's value in the system's worst case and in its best case."""

from dataclasses import dataclass
from math import inf

from rapcore.arrays import Floats
from rapcore.model import Design, EvaluatedDesign, Filling, Range

HOURS_A_YEAR = 8760


def case_range(values: Floats) -> Range:
    return Range(worst=float(values[0]), best=float(values[1]))


@dataclass(frozen=True)
class SubsystemFigures:
    name: str
    filling: Filling
    uses: dict[str, float]
    failure: Range  # of the subsystem alone, averaged over the demand curve
    share: Range  # of the system's failure; the shares add up to 1
    birnbaum: Range  # system success with the subsystem working, less that with it failed
    improvement: Range  # system success gained if the subsystem never failed


@dataclass(frozen=True)
class Step:
    """One unit more or less, and where it leads. Failure and gain are those of the goal's case."""

    subsystem: str
    version: str | None  # None in a tunable system
    units: int  # +1 or −1
    cost: float  # the change
    gain: float  # the change in success
    failure: float  # afterwards
    meets_goal: bool  # afterwards: all limits and the target

    @property
    def gain_per_cost(self) -> float:
        """For a unit less, the success lost per cost saved."""
        return abs(self.gain / self.cost) if self.cost else inf

    def applied(self, design: Design) -> Design:
        def changed(filling: Filling) -> Filling:
            if self.version is None:
                return filling.replace(units=(filling.units or 0) + self.units)
            counts = dict(filling.counts or {})
            counts[self.version] = counts.get(self.version, 0) + self.units
            return filling.replace(units=sum(counts.values()), counts={name: n for name, n in counts.items() if n})

        parts = design.subsystems
        return Design(subsystems=tuple(changed(part) if part.name == self.subsystem else part for part in parts))


@dataclass(frozen=True)
class LevelFigures:
    level: float
    weight: float  # the share of the time at this demand
    failure: Range  # the chance of falling short of it
    share: Range  # of the system's failure
    hours_short: Range  # a year


@dataclass(frozen=True)
class Supply:
    """A capacity system against its demand curve."""

    levels: tuple[LevelFigures, ...]  # rising
    loss_of_load_hours: Range  # a year
    unserved_demand: Range  # the mean shortfall, in the unit of the demand
    capacities: Floats  # the totals that the system can deliver, rising; the last also stands for any higher ones
    at_least: Floats  # [case, capacities]: the chance of delivering that much or more


@dataclass(frozen=True)
class Uncertainty:
    """How far the system's failure chance moves between the ends of one version's intervals."""

    subsystem: str
    version: str
    swing: float


@dataclass(frozen=True)
class Explanation:
    design: EvaluatedDesign
    subsystems: tuple[SubsystemFigures, ...]  # in project order
    weakest: str | None  # the largest share of the worst-case failure; None if the design cannot fail
    additions: tuple[Step, ...]  # most success per cost first
    removals: tuple[Step, ...]  # least success lost per cost saved first
    uncertainties: tuple[Uncertainty, ...]  # widest first; empty without intervals
    supply: Supply | None  # for capacity systems
    breaches: tuple[str, ...]  # the limits and the target that the design does not keep, as sentences


@dataclass(frozen=True)
class FailureCurve:
    times: Floats  # rising from 0 to twice the mission time
    failure: Floats  # the chance of having failed by then


@dataclass(frozen=True)
class Estimate:
    """Failures counted in simulated trials, with the 95% Clopper-Pearson interval for the failure chance."""

    failures: int
    trials: int
    low: float
    high: float

    @property
    def failure(self) -> float:
        return self.failures / self.trials


@dataclass(frozen=True)
class Simulation:
    worst: Estimate
    best: Estimate | None  # None without intervals
    seed: int
