"""How often a repairable subsystem goes down in the long run, which is as often as it comes up again.

A common cause is an event of its own that lasts one MTTR on average: that of the version it strikes, or for the shock
to all versions that of the most available one. Rates are per hour.
"""

from collections.abc import Sequence
from functools import reduce
from math import exp, expm1, log1p
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats
from rapcore.evaluation.hazards import split
from rapcore.evaluation.repair import queue_weights, repair_chain, unit_hazard
from rapcore.evaluation.subsystem import Strategy
from rapcore.model import CommonCause, Filling, RepairableSubsystem, RepairableVersion
from rapcore.model.base import given


class _Group(NamedTuple):
    """The units of a subsystem, as they are while no shock to all of them is on."""

    availability: float
    unavailability: float
    outage_rate: float


class Shock(NamedTuple):
    """Independent shocks add up in both figures."""

    hazard: float = 0.0
    onsets: float = 0.0  # for each hour in which it is not on

    def plus(self, hazard: float, onsets: float) -> "Shock":
        return Shock(self.hazard + hazard, self.onsets + onsets)

    def with_share(self, hazard: float, version: RepairableVersion) -> "Shock":
        return self.plus(hazard, expm1(hazard) * _repair_rate(version))


class Used(NamedTuple):
    """A version in a design. An assembly stands as a single unit with its figures while no shock inside strikes."""

    version: RepairableVersion
    units: int
    inside: Shock = Shock()


class _Twins(NamedTuple):
    """The active units of one version."""

    working: Floats  # the chances of 0, 1, … of them, between shocks
    shock: Shock  # the event that takes them all
    repair_rate: float

    @property
    def with_shocks(self) -> Floats:
        chances = exp(-self.shock.hazard) * self.working
        chances[0] -= expm1(-self.shock.hazard)
        return chances


def outage_rate(part: RepairableSubsystem, filling: Filling) -> float:
    group, shock = _figures(part, filling, alone=True)
    return exp(-shock.hazard) * (group.outage_rate + shock.onsets * group.availability)


def versions_used(part: RepairableSubsystem, filling: Filling, alone: bool) -> list[Used]:
    """Without copies that never work. `alone` says that the plant has this subsystem only once."""
    counts, used = filling.counts or {}, []
    for version in (version for version in part.versions if counts.get(version.name)):
        if not version.subsystems:
            used.append(Used(version, counts[version.name]))
            continue
        inner = zip(version.subsystems, (filling.inside or {})[version.name], strict=True)
        groups, shocks = zip(*(_figures(*pair, alone and filling.units == 1) for pair in inner), strict=True)
        if all(group.availability for group in groups):
            rate = sum(group.outage_rate / group.availability for group in groups)
            odds = expm1(min(sum(log1p(group.unavailability / group.availability) for group in groups), 700.0))
            copy = RepairableVersion.model_construct(
                name=version.name, mtbf=1 / rate if rate else 1.0, mttr=odds / rate if rate else 0.0
            )
            used.append(Used(copy, counts[version.name], Shock(*map(sum, zip(*shocks, strict=True)))))
    return used


def _figures(part: RepairableSubsystem, filling: Filling, alone: bool) -> tuple[_Group, Shock]:
    used = versions_used(part, filling, alone)
    if (units := sum(each.units for each in used)) < part.required:
        return _Group(0.0, 1.0, 0.0), Shock()
    if units == 1 and alone:  # one unit alone keeps its own figures
        part = part.replace(common_cause=CommonCause())
    best = min((each.version for each in used), key=lambda version: (unit_hazard(version), -given(version.mttr)))
    if len(used) == 1:
        shock = used[0].inside.with_share(split(unit_hazard(best), part.common_cause.same)[1], best)
        return _like_units(part, best, units, Strategy[filling.strategy or "active"]), shock
    to_all = split(unit_hazard(best), part.common_cause.any)[1]
    twins = [_twins(each, part.common_cause.same, to_all) for each in used]
    return _unlike_units(twins, part.required), Shock().with_share(to_all, best)


def _repair_rate(version: RepairableVersion) -> float:
    """A unit that is repaired in no time is never down."""
    return 1 / version.mttr if version.mttr else 0.0


def _like_units(part: RepairableSubsystem, version: RepairableVersion, units: int, strategy: Strategy) -> _Group:
    """The group comes up only by a repair while one unit more has failed than it can spare."""
    chain, too_many = repair_chain(part, version, strategy), units - part.required + 1
    failed = queue_weights(chain, units)
    repairs = min(too_many, chain.crews) * _repair_rate(version)
    return _Group(float(failed[:too_many].sum()), float(failed[too_many:].sum()), float(failed[too_many]) * repairs)


def _twins(used: Used, beta: float, shock_to_all: float) -> _Twins:
    own, shared = split(unit_hazard(used.version), beta)
    working = _sum_of([np.array([-expm1(-own), exp(-own)])] * used.units)
    return _Twins(working, used.inside.with_share(shared - shock_to_all, used.version), _repair_rate(used.version))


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
            rate += chance * exp(-twins.shock.hazard) * (twins.repair_rate * repairs + twins.shock.onsets * recoveries)
    whole = _sum_of(counts)
    return _Group(float(whole[required:].sum()), float(whole[:required].sum()), float(rate))
