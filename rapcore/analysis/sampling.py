"""Random trials of a design, drawn from the project's own data.

This checks the exact evaluation, so it shares no code with it: it draws states and lives and looks at what happens.
The one figure that it is given is a copy's chance of working, where a common cause or standby takes the copy as a unit.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import exp, inf, log
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from rapcore.analysis.calendars import calendar
from rapcore.arrays import Flags, Floats
from rapcore.model import (
    CapacitySystem,
    CapacityVersion,
    ExponentialLife,
    Filling,
    FixedLife,
    GammaLife,
    Life,
    MissionSubsystem,
    MissionSystem,
    MissionVersion,
    TunableSystem,
    WeibullLife,
    bounds,
)
from rapcore.model.base import given
from rapcore.model.systems import NetworkSystem, hours_out
from rapcore.model.tree import Path, Site, top_level

Fillings = Mapping[str, Filling]  # by subsystem
_ROUNDING = 1e-13  # lets capacities of 0.7 and 0.1 meet a demand of 0.8


class Copy(NamedTuple):
    """What the evaluator says of one copy of an assembly."""

    shock: float  # the hazard of the shocks inside
    up: float  # its chance of delivering while none strikes
    shortest_outage: float = 0.0  # hours, in a history


class Trials(NamedTuple):
    """A batch of trials that are drawn side by side."""

    rng: Generator
    size: int
    best: bool  # which end of interval probabilities holds
    copies: Mapping[Path, Copy] = {}

    def happens(self, chance: float) -> Flags:
        return self.rng.random(self.size) < chance


class _LikeUnits(NamedTuple):
    units: int
    performances: Floats  # of one unit
    chances: Floats

    @property
    def up(self) -> float:
        return min(float(self.chances[self.performances > 0].sum()), 1.0)


class _Copies(NamedTuple):
    units: int
    up: float
    parts: Sequence[tuple[Site, Filling]]
    kind: "_Kind"


_Group = _LikeUnits | _Copies


class _Kind(NamedTuple):
    single: Callable[[Any, int, Trials], _LikeUnits]  # so many units of a version
    output: Callable[[Site, Filling, Trials], Floats | Flags]  # of a subsystem; inside an assembly, between shocks


def _groups(site: Site, filling: Filling, kind: _Kind, trials: Trials) -> list[_Group]:
    counts, groups = filling.counts or {}, list[_Group]()
    for version in (version for version in site.children() if version.item.name in counts):
        units = counts[version.item.name]
        if version.item.is_assembly:
            parts = list(zip(version.children(), (filling.inside or {})[version.item.name], strict=True))
            groups.append(_Copies(units, trials.copies[version.path].up, parts, kind))
        else:
            groups.append(kind.single(version.item, units, trials))
    return groups


def _spared_inside(group: _Group, trials: Trials) -> Flags:
    """Each common cause inside an assembly is drawn once, for all its copies."""
    spared = np.ones(trials.size, np.bool_)
    if isinstance(group, _Copies):
        for site, filling in group.parts:
            for inner in _groups(site, filling, group.kind, trials):
                spared &= trials.happens(inner.up**site.item.common_cause.same) & _spared_inside(inner, trials)
    return spared


def _total_of_copies(copies: _Copies, twins_spared: float, trials: Trials) -> Floats:
    """Between the shocks of its holder a copy delivers more often, and then as much as it otherwise does."""
    total = np.zeros(trials.size)
    for _ in range(copies.units):
        output = np.min([copies.kind.output(*part, trials) for part in copies.parts], axis=0).astype(np.float64)
        if twins_spared < 1 and output.any():
            rescued = (output == 0) & trials.happens((copies.up / twins_spared - copies.up) / (1 - copies.up))
            output[rescued] = trials.rng.choice(output[output > 0], rescued.sum())
        total += output
    return total


def _two_states(units: int, performance: float, up: float) -> _LikeUnits:
    return _LikeUnits(units, np.array([0.0, performance]), np.array([1 - up, up]))


def _capacity_units(version: CapacityVersion, units: int, trials: Trials) -> _LikeUnits:
    """The worst case has the highest distribution function that the bounds allow."""
    if version.by_repair:
        mtbf, mttr = given(version.mtbf), given(version.mttr)
        return _two_states(units, given(version.capacity), mtbf / (mtbf + mttr))
    rows = [(given(state.performance), *bounds(state.probability or 0.0)) for state in version.states]
    performances, low, high = np.array(sorted(rows, reverse=trials.best)).T
    edges = np.minimum(high.cumsum(), 1 - (low.sum() - low.cumsum()))
    edges[-1] = 1.0
    return _LikeUnits(units, performances, np.diff(edges, prepend=0.0))


def _total(like: _LikeUnits, trials: Trials) -> Floats:
    """What the units deliver together. Whatever their chances leave of 1 is the chance of delivering nothing."""
    draws, total = trials.rng.random((like.units, trials.size)), np.zeros(trials.size)
    placed, delivers = np.zeros(trials.size, np.int16), like.performances > 0
    for performance, edge in zip(like.performances[delivers], like.chances[delivers].cumsum(), strict=True):
        below = (draws < edge).sum(axis=0, dtype=np.int16)
        total += performance * (below - placed)
        placed = below
    return total


def _delivered(site: Site, filling: Filling, kind: _Kind, trials: Trials) -> Floats:
    """A subsystem's total, after the shocks to all of its units, to the units of each version, and to single ones."""
    groups, total = [like for like in _groups(site, filling, kind, trials) if like.up > 0], np.zeros(trials.size)
    cause, struck = site.item.common_cause, site.holder is None
    all_spared = max((like.up for like in groups), default=1.0) ** cause.any
    for like in groups:
        twins_spared = like.up**cause.same
        if isinstance(like, _Copies):
            own = _total_of_copies(like, twins_spared, trials) * (_spared_inside(like, trials) if struck else 1)
        else:
            own = _total(like._replace(chances=like.chances / twins_spared), trials)
        total += own * trials.happens(twins_spared / all_spared) if cause.same and struck else own
    return total * trials.happens(all_spared) if cause.same and struck and groups else total


def _at_a_random_time(site: Site, filling: Filling, kind: _Kind, trials: Trials) -> Floats:
    """Each subsystem, and each copy of one, is met at a time of its own year."""
    if not any(map(hours_out, site.item.versions)):
        return _delivered(site, filling, kind, trials)
    (moments, present), total = calendar(site.item, filling), np.zeros(trials.size)
    periods = moments.searchsorted(trials.rng.random(trials.size), "right") - 1
    for period in np.unique(periods).tolist():
        met = periods == period
        total[met] = _delivered(site, present[period], kind, trials._replace(size=int(met.sum())))
    return total


def _demands(system: CapacitySystem, trials: Trials) -> Floats:
    """The demand at a random moment. By volume, the height of a random bit of all that is demanded."""
    levels, weights = np.array([(row.level, row.weight) for row in system.demand]).T
    if system.measure == "time":
        return np.asarray(trials.rng.choice(levels, trials.size, p=weights / weights.sum()) * (1 - _ROUNDING))
    volumes = levels * weights
    return np.asarray(
        trials.rng.choice(levels, trials.size, p=volumes / volumes.sum()) * trials.rng.random(trials.size)
    )


def demand_is_met(system: CapacitySystem, fillings: Fillings, trials: Trials) -> Flags:
    demands, met = _demands(system, trials), np.ones(trials.size, np.bool_)
    kind: _Kind = _Kind(_capacity_units, lambda site, filling, trials: _at_a_random_time(site, filling, kind, trials))
    for site in top_level(system):
        met &= kind.output(site, fillings[site.item.name], trials) >= demands
    return met


def _lives(life: Life, trials: Trials, share: float = 1.0) -> Floats:
    """Times to failure. An exponential or Weibull life can be drawn with only a share of its failure rate."""
    if isinstance(life, FixedLife):
        return np.where(trials.happens(bounds(life.reliability or 0.0)[trials.best]), inf, 0.0)
    if isinstance(life, WeibullLife):
        with np.errstate(over="ignore"):
            hazards = trials.rng.standard_exponential(trials.size) / share
            return np.asarray(given(life.scale) * hazards ** (1 / given(life.shape)))
    if not given(life.rate) * share:
        return np.full(trials.size, inf)
    shape = given(life.shape) if isinstance(life, GammaLife) else 1.0
    return trials.rng.standard_gamma(shape, trials.size) / (given(life.rate) * share)


def _survival(life: Life, time: float, best: bool) -> float:
    from scipy.special import gammaincc

    if isinstance(life, FixedLife):
        return bounds(life.reliability or 0.0)[best]
    if isinstance(life, WeibullLife):
        return exp(-exp(min(given(life.shape) * log(time / given(life.scale)), 700)))
    return float(gammaincc(given(life.shape) if isinstance(life, GammaLife) else 1.0, given(life.rate) * time))


def _standby_survives(site: Site, filling: Filling, life: Life, time: float, trials: Trials) -> Flags:
    """Has the switch put the next spare that is still alive in place of each unit that is missed."""
    part: MissionSubsystem = site.item
    own_share, running = 1 - part.common_cause.same, filling.running if filling.strategy == "mixed" else part.required
    ends = np.array([_lives(life, trials, own_share) for _ in range(running or 0)])
    spares = (filling.units or 0) - len(ends)
    if filling.strategy == "mixed":  # only the last of the running units is missed
        ends = ends.max(axis=0, keepdims=True)
    kind, reliability = part.switch.kind, given(part.switch.reliability)
    if kind == "continuous" and 0 < reliability < 1:
        switch_end = trials.rng.exponential(-time / log(reliability), trials.size)
    else:  # the bound counts a switch only if it lasts the whole mission
        switch_end = np.where(trials.happens(reliability), inf, -inf)
    lost, each = np.zeros(trials.size, np.bool_), np.arange(trials.size)
    if part.common_cause.same and site.holder is None:
        lost |= _lives(life, trials, part.common_cause.same) <= time
    for _ in range(spares):
        first = ends.argmin(axis=0)
        moment = ends[first, each]
        called = moment <= time
        if part.dormancy:
            called &= moment < _lives(life, trials, own_share * part.dormancy)
        lost |= called & ~(trials.happens(reliability) if kind == "on_demand" else moment < switch_end)
        ends[first, each] += np.where(called, _lives(life, trials, own_share), 0.0)
    return np.asarray(~lost & (ends.min(axis=0) > time))


def _survives(time: float, site: Site, filling: Filling, trials: Trials) -> Flags:
    part, counts = site.item, filling.counts or {}
    used = [(version.life, counts[version.name]) for version in part.versions if version.name in counts]

    def single(version: MissionVersion, units: int, trials: Trials) -> _LikeUnits:
        return _two_states(units, 1.0, _survival(version.life, time, trials.best))

    kind = _Kind(single, partial(_survives, time))
    if filling.strategy != "active" and (filling.units or 0) > part.required:
        if not filling.inside:
            return _standby_survives(site, filling, used[0][0], time, trials)
        (copies,) = _groups(site, filling, kind, trials)
        life = ExponentialLife(rate=-log(max(copies.up, 1e-300)) / time)
        lasts = _standby_survives(site, filling, life, time, trials)
        return lasts if site.holder else lasts & _spared_inside(copies, trials)
    if part.common_cause.same or filling.inside:
        return np.asarray(_delivered(site, filling, kind, trials) >= part.required)
    working = np.zeros(trials.size, np.int16)
    for life_of_unit, units in used:
        for _ in range(units):
            working += _lives(life_of_unit, trials) > time
    return np.asarray(working >= part.required)


def some_path_works(system: NetworkSystem, up: Mapping[str, Flags]) -> Flags:
    works = np.zeros_like(next(iter(up.values())))
    for path in [tuple(up)] if system.paths is None else system.paths:
        works |= np.logical_and.reduce([up[name] for name in path])
    return works


def mission_succeeds(system: MissionSystem, fillings: Fillings, trials: Trials) -> Flags:
    time = given(system.mission_time)
    up = {site.item.name: _survives(time, site, fillings[site.item.name], trials) for site in top_level(system)}
    return some_path_works(system, up)


def tuned_mission_succeeds(system: TunableSystem, fillings: Fillings, trials: Trials) -> Flags:
    up = {
        name: trials.rng.binomial(filling.units or 0, given(filling.unit_reliability), trials.size) > 0
        for name, filling in fillings.items()
    }
    return some_path_works(system, up)
