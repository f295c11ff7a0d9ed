"""Random trials of a design, drawn from the project's own data.

This checks the exact evaluation, so it shares no code with it: it draws states and lives and looks at what happens.
`best` chooses between the two ends of interval probabilities.
"""

from collections.abc import Mapping, Sequence
from math import inf, log

import numpy as np
from numpy.random import Generator

from rapcore.arrays import Flags, Floats
from rapcore.model import (
    CapacitySystem,
    Filling,
    FixedLife,
    GammaLife,
    Life,
    MissionSubsystem,
    MissionSystem,
    State,
    System,
    WeibullLife,
    bounds,
)
from rapcore.model.base import given

_ROUNDING = 1e-13  # lets capacities of 0.7 and 0.1 meet a demand of 0.8


def _delivered(states: Sequence[State], units: int, best: bool, rng: Generator, trials: int) -> Floats:
    """The total of some like units. The worst case has the highest distribution function that the bounds allow."""
    rows = sorted(((given(state.performance), *bounds(state.probability or 0.0)) for state in states), reverse=best)
    performances, low, high = np.array(rows).T
    edges = np.minimum(high.cumsum(), 1 - (low.sum() - low.cumsum()))
    edges[-1] = 1.0
    draws, total, placed = rng.random((units, trials)), np.zeros(trials), np.zeros(trials, np.int16)
    for performance, edge in zip(performances, edges, strict=True):
        below = (draws < edge).sum(axis=0, dtype=np.int16)
        total += performance * (below - placed)
        placed = below
    return total


def _demand_met(
    system: CapacitySystem, fillings: Mapping[str, Filling], best: bool, rng: Generator, trials: int
) -> Flags:
    levels, weights = np.array([(row.level, row.weight) for row in system.demand]).T
    demand = rng.choice(levels, trials, p=weights / weights.sum()) * (1 - _ROUNDING)
    met = np.ones(trials, np.bool_)
    for part in system.subsystems:
        counts, delivered = fillings[part.name].counts or {}, np.zeros(trials)
        for version in part.versions:
            if units := counts.get(version.name):
                delivered += _delivered(version.states, units, best, rng, trials)
        met &= delivered >= demand
    return met


def _life_draws(life: Life, best: bool, rng: Generator, trials: int) -> Floats:
    if isinstance(life, FixedLife):
        return np.where(rng.random(trials) < bounds(life.reliability or 0.0)[best], inf, 0.0)
    if isinstance(life, WeibullLife):
        return given(life.scale) * rng.weibull(given(life.shape), trials)
    if not life.rate:
        return np.full(trials, inf)
    return rng.standard_gamma(given(life.shape) if isinstance(life, GammaLife) else 1.0, trials) / life.rate


def _standby_survives(part: MissionSubsystem, units: Sequence[Life], time: float, rng: Generator, trials: int) -> Flags:
    """Runs the required units, and has the switch put a fresh spare in place of each that fails."""
    ends = np.array([_life_draws(life, False, rng, trials) for life in units[: part.required]])
    kind, reliability = part.switch.kind, given(part.switch.reliability)
    if kind == "continuous" and 0 < reliability < 1:
        switch_end = rng.exponential(-time / log(reliability), trials)
    else:  # the bound counts a switch only if it lasts the whole mission
        switch_end = np.where(rng.random(trials) < reliability, inf, -inf)
    stuck, each = np.zeros(trials, np.bool_), np.arange(trials)
    for spare in units[part.required :]:
        first = ends.argmin(axis=0)
        moment = ends[first, each]
        switches = rng.random(trials) < reliability if kind == "on_demand" else moment < switch_end
        stuck |= (moment <= time) & ~switches
        ends[first, each] += _life_draws(spare, False, rng, trials)
    return np.asarray(~stuck & (ends.min(axis=0) > time))


def _survives(part: MissionSubsystem, filling: Filling, time: float, best: bool, rng: Generator, trials: int) -> Flags:
    units = [version.life for version in part.versions for _ in range((filling.counts or {}).get(version.name, 0))]
    if filling.strategy == "cold" and len(units) >= part.required:
        return _standby_survives(part, units, time, rng, trials)
    working = np.zeros(trials, np.int16)
    for life in units:
        working += _life_draws(life, best, rng, trials) > time
    return working >= part.required


def count_failures(system: System, fillings: Mapping[str, Filling], best: bool, rng: Generator, trials: int) -> int:
    if isinstance(system, CapacitySystem):
        return trials - int(_demand_met(system, fillings, best, rng, trials).sum())
    if isinstance(system, MissionSystem):
        time = given(system.mission_time)
        up = {part.name: _survives(part, fillings[part.name], time, best, rng, trials) for part in system.subsystems}
    else:
        up = {
            name: rng.binomial(filling.units or 0, given(filling.unit_reliability), trials) > 0
            for name, filling in fillings.items()
        }
    works = np.zeros(trials, np.bool_)
    for path in [tuple(up)] if system.paths is None else system.paths:
        works |= np.logical_and.reduce([up[name] for name in path])
    return trials - int(works.sum())
