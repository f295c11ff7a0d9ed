"""How often a repairable subsystem goes down in the long run, which is as often as it comes up again.

A common cause is an event of its own that lasts one MTTR on average: that of the version it strikes, or for the shock
to all versions that of the most available one. Rates are per hour.
"""

from collections.abc import Sequence
from functools import reduce
from math import exp, expm1
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.hazards import split
from rapcore.evaluation.repair import queue_weights, repair_chain, unit_hazard
from rapcore.evaluation.subsystem import Strategy
from rapcore.model import CommonCause, RepairableSubsystem, RepairableVersion
from rapcore.model.base import given


class _Group(NamedTuple):
    """The units of a subsystem, as they are while no shock to all of them is on."""

    availability: float
    outage_rate: float


class _Twins(NamedTuple):
    """The active units of one version."""

    working: Floats  # the chances of 0, 1, … of them, between shocks
    shock: float  # the hazard of the event that takes them all
    repair_rate: float

    @property
    def with_shocks(self) -> Floats:
        chances = exp(-self.shock) * self.working
        chances[0] -= expm1(-self.shock)
        return chances


def outage_rate(part: RepairableSubsystem, configuration: Ints) -> float:
    used = [(version, count) for version, count in zip(part.versions, configuration.tolist(), strict=False) if count]
    units, strategy = sum(count for _, count in used), Strategy(configuration[-1])
    if units < part.required:
        return 0.0
    if units == 1:  # one unit alone keeps its own figures
        part = part.replace(common_cause=CommonCause())
    best = min((version for version, _ in used), key=lambda version: (unit_hazard(version), -given(version.mttr)))
    if len(used) == 1:
        shock = split(unit_hazard(best), part.common_cause.same)[1]
        group = _like_units(part, best, units, strategy)
    else:
        shock = split(unit_hazard(best), part.common_cause.any)[1]
        group = _unlike_units([_twins(*pair, part.common_cause.same, shock) for pair in used], part.required)
    return exp(-shock) * group.outage_rate - expm1(-shock) * _repair_rate(best) * group.availability


def _repair_rate(version: RepairableVersion) -> float:
    """A unit that is repaired in no time is never down."""
    return 1 / version.mttr if version.mttr else 0.0


def _like_units(part: RepairableSubsystem, version: RepairableVersion, units: int, strategy: Strategy) -> _Group:
    """The group comes up only by a repair while one unit more has failed than it can spare."""
    chain, too_many = repair_chain(part, version, strategy), units - part.required + 1
    failed = queue_weights(chain, units)
    repairs = min(too_many, chain.crews) * _repair_rate(version)
    return _Group(float(failed[:too_many].sum()), float(failed[too_many]) * repairs)


def _twins(version: RepairableVersion, count: int, beta: float, shock_to_all: float) -> _Twins:
    own, shared = split(unit_hazard(version), beta)
    working = _sum_of([np.array([-expm1(-own), exp(-own)])] * count)
    return _Twins(working, shared - shock_to_all, _repair_rate(version))


def _sum_of(counts: Sequence[Floats]) -> Floats:
    return reduce(np.convolve, counts, np.ones(1))


def _unlike_units(versions: Sequence[_Twins], required: int) -> _Group:
    """The group comes up when a repair brings the one unit that it lacks, or the end of a shock brings enough."""
    counts, rate = [twins.with_shocks for twins in versions], 0.0
    for index, twins in enumerate(versions):
        others, units = _sum_of(counts[:index] + counts[index + 1 :]), len(twins.working) - 1
        for working, chance in enumerate(twins.working):
            just_enough = required - working  # of the others
            repairs = (units - working) * others[max(just_enough - 1, 0) : max(just_enough, 0)].sum()
            recoveries = others[max(just_enough, 0) : required].sum()
            rate += twins.repair_rate * chance * (exp(-twins.shock) * repairs - expm1(-twins.shock) * recoveries)
    return _Group(float(_sum_of(counts)[required:].sum()), float(rate))
