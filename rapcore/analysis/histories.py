"""The life of a repairable plant, played event by event: failures, starts, the queue for repair, and shocks.

Like `sampling`, it checks the exact evaluation and so shares no code with it. It is given the figures of a copy only
where a common cause, standby or crews take the copy as a unit.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from math import expm1, log1p
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from rapcore.analysis.calendars import calendar
from rapcore.analysis.sampling import Copy, Fillings, some_path_works
from rapcore.arrays import Flags, Floats, Ints
from rapcore.evaluation.outage_rate import Shock, Used, versions_used
from rapcore.jit import kernel
from rapcore.model import Filling, RepairableSubsystem, RepairableSystem
from rapcore.model.base import given
from rapcore.model.systems import HOURS_A_YEAR, hours_out
from rapcore.model.tree import Path, Site, top_level

# What a unit is doing, and whether a shock is on. Each is also the index of the event that ends it.
_RUNNING, _WAITING, _FAILED, _STRUCK = range(4)
_MOST_YEARS = 20_000  # in a stretch
Process = Callable[[float], Floats]  # plays so many more hours, and gives its changes as `_play` does


class _Equipment(NamedTuple):
    """One subsystem. The arrays have an entry for each version, and a last one for the shock to all versions."""

    failure_rate: Floats  # of one running unit, without the shocks
    shock_rate: Floats
    recovery_rate: Floats  # from a shock
    repair_rate: Floats  # of one unit
    required: int
    most_running: int
    crews: int
    dormancy: float
    start_reliability: float


class Stretch(NamedTuple):
    """What happened in each of some equal blocks of time."""

    downtime: Floats  # hours
    uptime: Floats  # counted in its own right, so that it is exactly 0 for a plant that never works
    outages: Floats  # that began


@kernel
def _works(plant: _Equipment, state: Ints) -> bool:
    running = 0
    for version in range(len(state) - 1):
        if not state[version, _STRUCK]:
            running += state[version, _RUNNING]
    return running >= plant.required and not state[-1, _STRUCK]


@kernel
def _apply(plant: _Equipment, held: Ints, event: int, rng: Generator) -> None:
    """Changes `held`, the state of the version to which the event happens."""
    if event == _STRUCK:
        held[_STRUCK] = 1 - held[_STRUCK]
        return
    held[event] -= 1
    if event == _FAILED:  # a repaired unit that is needed starts surely
        held[_RUNNING if held[_RUNNING] < plant.most_running else _WAITING] += 1
        return
    held[_FAILED] += 1
    while held[_WAITING] and held[_RUNNING] < plant.most_running:
        held[_WAITING] -= 1
        held[_RUNNING if rng.random() < plant.start_reliability else _FAILED] += 1


@kernel
def _play(plant: _Equipment, state: Ints, hours: float, rng: Generator) -> Floats:
    """The moments at which the subsystem goes down or comes up, with 0 first if it starts down.

    state[version, activity] is moved on by so many hours. All times are exponential, so no clock needs keeping.
    """
    rates, works, now = np.zeros(state.shape), _works(plant, state), 0.0
    changes = [0.0 for _ in range(not works)]
    while True:
        for v in range(len(state)):
            rates[v, _RUNNING] = state[v, _RUNNING] * plant.failure_rate[v]
            rates[v, _WAITING] = state[v, _WAITING] * plant.failure_rate[v] * plant.dormancy
            rates[v, _FAILED] = min(state[v, _FAILED], plant.crews) * plant.repair_rate[v]
            rates[v, _STRUCK] = plant.recovery_rate[v] if state[v, _STRUCK] else plant.shock_rate[v]
        first, version, event = hours, -1, -1
        for v in range(len(state)):
            for activity in range(4):
                moment = now + rng.standard_exponential() / rates[v, activity] if rates[v, activity] else hours
                if moment < first:
                    first, version, event = moment, v, activity
        if version < 0:
            return np.array(changes)
        now = first
        _apply(plant, state[version], event, rng)
        if _works(plant, state) != works:
            works = not works
            changes.append(now)


def _as_new(part: RepairableSubsystem, used: Sequence[Used], active: bool, alone: bool) -> tuple[_Equipment, Ints]:
    """The subsystem, and its state with nothing failed.

    A unit and each shock are up for e^−h of the time, where h is their share of −ln(the unit's availability).
    """
    units, repairs = sum(each.units for each in used), [given(each.version.mttr) for each in used]
    logs = [log1p(mttr / given(each.version.mtbf)) for each, mttr in zip(used, repairs, strict=True)]
    same = part.common_cause.same if units > 1 or not alone else 0.0
    best_log, best_repair = min(zip(logs, repairs, strict=True), key=lambda v: (v[0], -v[1]), default=(0.0, 0.0))
    to_all = part.common_cause.any * best_log if len(used) > 1 else 0.0
    repair_rate = np.array([1 / mttr if mttr else 0.0 for mttr in (*repairs, best_repair)])  # or it is never down
    shocks, inside = (
        np.array([*(same * log - to_all for log in logs), to_all]),
        np.array([*(u.inside for u in used), (0, 0)]),
    )
    shock_rate, odds = np.expm1(shocks) * repair_rate + inside[:, 1], np.expm1(shocks + inside[:, 0])
    plant = _Equipment(
        failure_rate=np.array([*(expm1((1 - same) * log) for log in logs), 0.0]) * repair_rate,
        shock_rate=shock_rate,
        recovery_rate=shock_rate / np.where(odds > 0, odds, 1.0),
        repair_rate=repair_rate,
        required=part.required,
        most_running=units if active else part.required,
        crews=part.crews or units,
        dormancy=float(part.dormancy),
        start_reliability=float(part.start_reliability),
    )
    state = np.zeros((len(used) + 1, 4), np.int64)
    for row, each in zip(state, used, strict=False):
        row[_RUNNING] = min(each.units, plant.most_running)
        row[_WAITING] = each.units - row[_RUNNING]
    return plant, state


def _up_at(changes: Floats, moments: Floats) -> Flags:
    return np.asarray(changes.searchsorted(moments, "right") % 2 == 0)


def _enough(required: int, groups: Sequence[tuple[Sequence[Process], Sequence[Process]]], hours: float) -> Floats:
    """A process that is up while so many units are. A group's units count while its further processes are all up."""
    played = [[[process(hours) for process in own] for own in group] for group in groups]
    moments = np.unique(np.concatenate([[0.0], *(changes for group in played for own in group for changes in own)]))
    working = np.zeros(len(moments))
    for units, shocks in played:
        working += sum(_up_at(each, moments) for each in units) * np.prod([_up_at(each, moments) for each in shocks], 0)
    return np.asarray(moments[np.diff(working >= required, prepend=True)])


def _as_units(part: RepairableSubsystem, filling: Filling) -> bool:
    """Whether the subsystem has no copies to play out."""
    return bool(not filling.inside or part.common_cause.same or part.crews or filling.strategy != "active")


class _Player(NamedTuple):
    """Planned maintenance is played only with `copies`, whose figures include it."""

    rng: Generator
    copies: Mapping[Path, Copy] | None

    def process(self, site: Site, filling: Filling, alone: bool) -> Process:
        """Inside an assembly it is spared all shocks, since those are played once for all copies."""
        if self.copies is None or not any(map(hours_out, site.item.versions)):
            return self._present(site, filling, alone)
        moments, fillings = calendar(site.item, filling)
        return partial(_in_turn, moments, [self._present(site, each, alone) for each in fillings], self.rng)

    def _present(self, site: Site, filling: Filling, alone: bool) -> Process:
        if _as_units(site.item, filling):
            return self._plant(site, filling, alone, silenced="shock_rate" if site.holder else "")
        alone, groups = alone and filling.units == 1, []
        for version in (each for each in site.children() if each.item.name in (filling.counts or {})):
            name, inside = version.item.name, _inside(version, filling)
            single = (
                site._replace(item=site.item.replace(required=1)),
                filling.replace(units=1, counts={name: 1}, inside=None),
            )
            copies = [
                [self.process(*stage, alone) for stage in inside] or [self._plant(*single, alone)]
                for _ in range((filling.counts or {})[name])
            ]
            shocks = [shock for stage in inside if site.holder is None for shock in self._shocks(*stage, alone)]
            groups.append(([partial(_enough, len(copy), [(copy, [])]) for copy in copies], shocks))
        return partial(_enough, site.item.required, groups)

    def _shocks(self, site: Site, filling: Filling, alone: bool) -> Iterator[Process]:
        if _as_units(site.item, filling):
            yield self._plant(site, filling, alone, silenced="failure_rate")
            return
        for stage in (stage for version in site.children() for stage in _inside(version, filling)):
            yield from self._shocks(*stage, alone and filling.units == 1)

    def _plant(self, site: Site, filling: Filling, alone: bool, silenced: str = "") -> Process:
        used = versions_used(site.item, filling, alone)
        for number, each in enumerate(used):
            if self.copies and (copy := self.copies.get((*site.path, each.version.name))) and copy.up < 1:
                mttr = max(each.version.mttr or 1.0, copy.shortest_outage)
                version = each.version.replace(mtbf=max(copy.up, 1e-12) * mttr / (1 - copy.up), mttr=mttr)
                used[number] = Used(version, each.units, Shock().with_share(copy.shock, version))
        plant, state = _as_new(site.item, used, filling.strategy == "active", alone)
        if silenced:
            getattr(plant, silenced)[:] = 0.0
        return partial(_play, plant, state, rng=self.rng)


def _inside(version: Site, filling: Filling) -> list[tuple[Site, Filling]]:
    return list(zip(version.children(), (filling.inside or {}).get(version.item.name, ()), strict=False))


def _in_turn(moments: Floats, processes: Sequence[Process], rng: Generator, hours: float) -> Floats:
    """Each process holds from its moment of the year on. Every year's calendar is turned by chance."""
    year = max(HOURS_A_YEAR, hours / _MOST_YEARS)  # only the shares of the time count
    turns, played = rng.random(int(hours / year) + 1), [process(hours) for process in processes]
    years = np.arange(len(turns))
    starts = np.unique(
        np.concatenate([year * years, year * (years[:, None] + (moments + turns[:, None]) % 1).ravel(), *played])
    )
    starts = starts[starts < hours].astype(np.float64)
    number, share = np.divmod((starts + np.append(starts[1:], hours)) / 2 / year, 1)
    period = moments.searchsorted((share - turns[number.astype(np.int64)]) % 1, "right") - 1
    up = np.array([_up_at(changes, starts) for changes in played])[period, np.arange(len(starts))]
    return np.asarray(starts[np.diff(up, prepend=True)])


def stretches(
    system: RepairableSystem,
    fillings: Fillings,
    hours: float,
    blocks: int,
    rng: Generator,
    copies: Mapping[Path, Copy] | None = None,
) -> Iterator[Stretch]:
    """One history without end, from new, in stretches of so many hours. `copies` is as for `_Player`."""
    player = _Player(rng, copies)
    plants = {
        site.item.name: player.process(site, fillings[site.item.name], copies is None) for site in top_level(system)
    }
    edges = np.linspace(0, hours, blocks + 1)
    while True:
        changes = {name: process(hours) for name, process in plants.items()}
        starts = np.unique(np.concatenate([edges[:-1], *changes.values()]))  # of spells in which nothing changes
        up = {name: _up_at(moments, starts) for name, moments in changes.items()}
        down, block = ~some_path_works(system, up), edges.searchsorted(starts, "right") - 1
        lengths, begins = np.diff(starts, append=hours), np.append(False, down[1:] & ~down[:-1])
        amounts = down * lengths, ~down * lengths, begins
        yield Stretch(*(np.bincount(block, amount, blocks).astype(np.float64) for amount in amounts))
