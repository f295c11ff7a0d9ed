"""What the analyses return. A `Range` holds a figure's value in the system's worst case and in its best case."""

from dataclasses import dataclass
from math import inf

from rapcore.arrays import Floats
from rapcore.model import Design, EvaluatedDesign, Filling, Range, Strategy, Subsystem, Version
from rapcore.model.tree import Path, way, with_filling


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
    common_share: float  # the part of `share` that common causes bring, in the worst case
    planned_share: float = 0.0  # the part that planned maintenance brings
    inside: tuple["SubsystemFigures", ...] = ()  # of its assemblies in use, at any depth; each is named by its way down
    above: Path = ()  # the path of its assembly

    @property
    def path(self) -> Path:
        return (*self.above, self.filling.name)


@dataclass(frozen=True)
class Outages:
    """How a repairable system is down in the long run."""

    downtime: float  # hours a year
    per_year: float
    by_subsystem: tuple[float, ...]  # the outages a year that begin with each subsystem's failure
    own_per_year: tuple[float, ...]  # each subsystem's own, whether or not they bring the system down
    own_downtime: tuple[float, ...] = ()  # the hours a year in those
    unplanned: float | None = None  # with planned maintenance, the downtime without it; the outages are of that plant

    @property
    def planned(self) -> float | None:
        return None if self.unplanned is None else max(self.downtime - self.unplanned, 0.0)

    @property
    def mean_length(self) -> float | None:
        """In hours. None for a system that is always up or always down."""
        return (self.downtime if self.unplanned is None else self.unplanned) / self.per_year if self.per_year else None


@dataclass(frozen=True)
class Material:
    """The units of one version in one subsystem, with what they use together."""

    subsystem: Subsystem
    filling: Filling  # of the whole subsystem
    version: Version | None  # None in a tunable system
    count: int
    uses: dict[str, float]  # the cost includes the version's fixed cost
    yearly_cost: float = 0.0
    above: Path = ()  # the path of the subsystem's assembly
    copies: int = 1  # of that, multiplied down; the count and the uses are those of all copies


@dataclass(frozen=True)
class Step:
    """One unit more or less, and where it leads. Failure and gain are those of the goal's case."""

    subsystem: str  # with the way down to it
    version: str | None  # None in a tunable system
    units: int  # +1 or −1
    cost: float  # the change
    gain: float  # the change in success
    failure: float  # afterwards
    meets_goal: bool  # afterwards: the limits, the target and the rules of every subsystem
    total_cost: float | None = None  # the change, where the project has economics
    strategy: Strategy | None = None  # afterwards, if the step changes it or the number of running units
    running: int | None = None
    above: Path = ()  # the path of the subsystem's assembly, of which every copy changes

    @property
    def path(self) -> Path:
        return (*self.above, self.subsystem.removeprefix(way((*self.above, ""))))

    @property
    def gain_per_cost(self) -> float:
        """For a unit less, the success lost per cost saved, which is negative if the unit did harm."""
        return self.gain / self.cost + 0.0 if self.cost else inf

    def applied(self, design: Design) -> Design:
        def changed(filling: Filling) -> Filling:
            if self.version is None:
                return filling.replace(units=(filling.units or 0) + self.units)
            if self.strategy is not None:
                filling = filling.replace(strategy=self.strategy, running=self.running)
            counts = dict(filling.counts or {})
            counts[self.version] = counts.get(self.version, 0) + self.units
            counts = {name: count for name, count in counts.items() if count}
            inside = {name: inner for name, inner in (filling.inside or {}).items() if name in counts}
            return filling.replace(units=sum(counts.values()), counts=counts, inside=inside or None)

        return Design(subsystems=with_filling(design.subsystems, self.path, changed))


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
    outages: Outages | None  # for repairable systems
    remark: str  # on a tiny failure that rests on like units with no common cause; else empty
    trips: tuple[float, ...] = ()  # of a safety function: each subsystem's spurious ones a year
    today: EvaluatedDesign | None = None  # what is already owned, if that alone can work

    @property
    def every_level(self) -> list[SubsystemFigures]:
        """Each subsystem, before those inside it."""
        return [each for part in self.subsystems for each in (part, *part.inside)]

    @property
    def planned_share(self) -> float:
        """The part of the worst-case failure that would go if planned maintenance did."""
        return sum(part.planned_share for part in self.subsystems)

    @property
    def common_share(self) -> float:
        """The part of the worst-case failure that common causes bring."""
        return sum(part.common_share for part in self.subsystems)


@dataclass(frozen=True)
class FailureCurve:
    times: Floats  # rising from 0 to twice the mission time
    failure: Floats  # the chance of having failed by then


@dataclass(frozen=True)
class Estimate:
    """The failure chance that a simulation found, with its 95% interval."""

    failures: int  # in a repairable system, the outages
    trials: int
    failure: float
    low: float
    high: float


@dataclass(frozen=True)
class Interval:
    """A simulated figure with its 95% interval."""

    value: float
    low: float
    high: float


@dataclass(frozen=True)
class History:
    """How long a repairable system was followed, and how often it went down."""

    years: float
    outages_a_year: Interval


@dataclass(frozen=True)
class Simulation:
    worst: Estimate
    best: Estimate | None  # None without intervals
    seed: int
    history: History | None = None  # for repairable systems
