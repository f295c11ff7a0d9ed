"""The ways in which a project's data may be wrong."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from math import fsum
from typing import Any

from rapcore.decision.fronts import prices_failure
from rapcore.model import (
    CapacitySystem,
    CapacityVersion,
    Design,
    Life,
    MissionVersion,
    Project,
    RepairableVersion,
    SafetyVersion,
    State,
    System,
    SystemKind,
    TunableSystem,
    bounds,
)
from rapcore.model.base import given
from rapcore.model.tree import has_common_cause, rebuilt

_FACTORS = {"twice": 2.0, "half": 0.5}
_HIGHEST_BETA = 0.99


@dataclass(frozen=True)
class Change:
    words: str  # completes "if …"
    apply: Callable[[Project], Project]
    failure_factor: float = 1.0


def changes(question: Project) -> list[Change]:
    """Those that can move the answer to this question."""
    system = question.system
    found = [
        Change(f"failures are {word} as frequent", partial(_with_failures, factor), factor)
        for word, factor in _FACTORS.items()
    ]
    found += _KINDS[system.kind].own_changes(system)
    if has_common_cause(system):
        found += _both_ways("common causes are {} as likely", _with_common_causes)
    if question.goal.minimises == "total_cost" and prices_failure(question):
        found += _both_ways("losses cost {} as much", _with_loss_cost)
    return found


def _both_ways(words: str, scaled: Callable[[float, Project], Project]) -> list[Change]:
    return [Change(words.format(word), partial(scaled, factor)) for word, factor in _FACTORS.items()]


def carried_over(design: Design, failure_factor: float, system: System) -> Design:
    """The same hardware in a system whose units fail so many times as often. Only a tuned reliability moves."""
    fillings = []
    for filling, part in zip(design.subsystems, system.subsystems, strict=True):
        if filling.unit_reliability is not None:
            low, high = getattr(part, "reliability", (0.0, 1.0))
            filling = filling.replace(unit_reliability=min(max(filling.unit_reliability**failure_factor, low), high))
        fillings.append(filling)
    return Design(subsystems=tuple(fillings))


def _with_failures(factor: float, project: Project) -> Project:
    """Every mean life is divided by the factor. Repairs, switches and starts stay as they are."""
    return project.replace(system=_KINDS[project.system.kind].with_failures(project.system, factor))


def _in_every_version(changed: Callable[[Any, float], Any], system: System, factor: float) -> System:
    return rebuilt(system, version=lambda version: version if version.is_assembly else changed(version, factor))


def _repairable_version(version: RepairableVersion | CapacityVersion, factor: float) -> Any:
    return version.replace(mtbf=given(version.mtbf) / factor)


def _capacity_version(version: CapacityVersion, factor: float) -> Any:
    if version.by_repair:
        return _repairable_version(version, factor)
    return version.replace(states=list(_reweighted(version.states, factor)))


def _reweighted(states: Sequence[State], factor: float) -> Iterator[State]:
    """The odds of each lower state against full performance grow by the factor, as they do when the MTBF shrinks."""
    full = max(given(state.performance) for state in states)
    weights = [1.0 if state.performance == full else factor for state in states]
    ranges = [bounds(state.probability or 0.0) for state in states]
    if all(low == high for low, high in ranges):
        total = fsum(weight * low for weight, (low, _) in zip(weights, ranges, strict=True))
        for state, weight, (chance, _) in zip(states, weights, ranges, strict=True):
            yield state.replace(probability=weight * chance / total)
        return
    # With intervals, each state gets the range that it takes over all tables within them.
    for index, (state, own) in enumerate(zip(states, weights, strict=True)):
        other = factor / own
        alike = [ends for at, ends in enumerate(ranges) if at != index and weights[at] == own]
        unlike = [ends for at, ends in enumerate(ranges) if weights[at] != own]
        (alike_low, alike_high), (unlike_low, unlike_high) = (
            [fsum(ends[side] for ends in group) for side in (0, 1)] for group in (alike, unlike)
        )
        low = min(max(ranges[index][0], 1 - alike_high - unlike_high), ranges[index][1])
        high = max(min(ranges[index][1], 1 - alike_low - unlike_low), low)
        new_ends = []
        for chance in (low, high):
            least, most = max(unlike_low, 1 - chance - alike_high), min(unlike_high, 1 - chance - alike_low)
            new_ends += [own * chance / (own + (other - own) * rest) for rest in (least, most)]
        yield state.replace(probability=(min(*new_ends, 1.0), min(max(new_ends), 1.0)))


def _channel(version: SafetyVersion, factor: float) -> SafetyVersion:
    return version.replace(
        **{rate: getattr(version, rate) * factor for rate in ("undetected_rate", "detected_rate", "safe_rate")}
    )


def _mission_version(version: MissionVersion, factor: float) -> MissionVersion:
    return version.replace(life=_shorter(version.life, factor))


def _shorter(life: Life, factor: float) -> Life:
    if life.kind == "weibull":
        return life.replace(scale=given(life.scale) / factor)
    if life.kind == "fixed":  # taken as the survival of a constant failure rate
        low, high = (end**factor for end in bounds(life.reliability or 0.0))
        return life.replace(reliability=low if low == high else (low, high))
    return life.replace(rate=given(life.rate) * factor)


def _tunable_system(system: TunableSystem, factor: float) -> System:
    """The price of a reliability r now buys r^factor."""
    parts = [
        part.replace(
            alpha=given(part.alpha) * factor ** given(part.beta),
            reliability=tuple(given(end) ** factor for end in part.reliability),
        )
        for part in system.subsystems
    ]
    return system.replace(subsystems=parts)


def _with_common_causes(factor: float, project: Project) -> Project:
    def scaled(beta: float) -> float:
        return min(beta * factor, max(beta, _HIGHEST_BETA))

    def changed(part: Any) -> Any:
        shares = {name: scaled(beta) for name, beta in part.common_cause if isinstance(beta, float)}
        return part.replace(common_cause=part.common_cause.replace(**shares))

    return project.replace(system=rebuilt(project.system, subsystem=changed))


def _with_loss_cost(factor: float, project: Project) -> Project:
    economics = project.economics
    assert economics is not None
    return project.replace(
        economics=economics.replace(loss_cost=economics.loss_cost * factor, trip_cost=economics.trip_cost * factor)
    )


def _demand_changes(system: CapacitySystem) -> list[Change]:
    def with_demand(factor: str, project: Project) -> Project:
        # In decimals, so that a tenth more than 100 is still met by a capacity of 110.
        rows = [row.replace(level=float(Decimal(repr(row.level)) * Decimal(factor))) for row in system.demand]
        return project.replace(system=system.replace(demand=rows))

    return [
        Change(f"demand is 10% {words}", partial(with_demand, factor))
        for words, factor in (("higher", "1.1"), ("lower", "0.9"))
    ]


@dataclass(frozen=True)
class _Kind:
    with_failures: Callable[[Any, float], System]
    own_changes: Callable[[Any], list[Change]] = lambda system: []


_KINDS: dict[SystemKind, _Kind] = {
    "capacity": _Kind(partial(_in_every_version, _capacity_version), _demand_changes),
    "mission": _Kind(partial(_in_every_version, _mission_version)),
    "repairable": _Kind(partial(_in_every_version, _repairable_version)),
    "safety": _Kind(partial(_in_every_version, _channel)),
    "tunable": _Kind(_tunable_system),
}
