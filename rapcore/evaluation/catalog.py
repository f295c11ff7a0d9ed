"""Capacity and mission systems as arrays."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from math import ceil, floor, fsum, gcd, log10
from typing import Any

import numpy as np

from rapcore.arrays import Floats
from rapcore.evaluation.catalog_kernels import Behaviour, Rules, Scratch, fill_failures, score_rows
from rapcore.evaluation.decimals import decimal_places, extreme_states, typed
from rapcore.evaluation.lives import standby_failures, unit_chances
from rapcore.evaluation.space import TIE, Rows, Scores, Space
from rapcore.model import (
    CapacitySubsystem,
    CapacitySystem,
    Filling,
    FixedLife,
    InputError,
    MissionSubsystem,
    MissionSystem,
    Project,
    WeibullLife,
)
from rapcore.model.base import given
from rapcore.model.limits import MAX_CAPACITY_SUMS, MAX_UNITS
from rapcore.model.systems import CatalogSubsystem, fewest_units

StateTable = list[tuple[int, float, float]]  # performance, worst-case chance, best-case chance
_BATCH = 256  # rows
_EXACT_FLOATS = 2.0**53
_LARGEST_LEVEL = 2.0**61  # the sum of two still fits 64 bits


@contextmanager
def refusing_too_many_sums() -> Iterator[None]:
    try:
        yield
    except OverflowError as error:
        raise InputError(
            f"A subsystem can deliver more than {MAX_CAPACITY_SUMS:,} different totals below the peak demand. "
            "Give its capacities with fewer decimals."
        ) from error


class CatalogSpace(Space):
    """A row holds the count of every version, then a flag per subsystem that is 1 for cold standby."""

    row_type = np.int64

    def __init__(self, project: Project, system: CapacitySystem | MissionSystem) -> None:
        super().__init__(project)
        self.parts: Sequence[CatalogSubsystem] = system.subsystems
        self.versions = [version for part in self.parts for version in part.versions]
        self.width = len(self.versions) + len(self.parts)
        self.rules = self._rules()
        self.demand_levels = np.ones(1)  # distinct and rising, in the user's unit
        self.performance_step = np.ones(len(self.parts))  # what 1 on a subsystem's scale is in the user's unit
        if isinstance(system, CapacitySystem):
            self._read_demand(system)
            scaled = [self._capacity_tables(index, part) for index, part in enumerate(system.subsystems)]
            cold = np.ones((len(self.versions), 1))
        else:
            time = given(system.mission_time)
            scaled = [(_two_state_tables(part, time), [part.required]) for part in system.subsystems]
            cold = self._cold_failures(system.subsystems, time)
        self.behaviour = _behaviour([t for tables, _ in scaled for t in tables], [levels for _, levels in scaled], cold)

    def _rules(self) -> Rules:
        def capped(maximum: int | None) -> int:
            return MAX_UNITS if maximum is None else min(maximum, MAX_UNITS)

        sizes = [len(part.versions) for part in self.parts]
        strategies = [part.strategies if isinstance(part, MissionSubsystem) else ("active",) for part in self.parts]
        max_units = np.array([capped(part.max_units) for part in self.parts], np.int64)
        max_count = np.minimum([capped(version.max_count) for version in self.versions], np.repeat(max_units, sizes))
        return Rules(
            first_version=np.cumsum([0, *sizes], dtype=np.int64),
            min_units=np.array([fewest_units(part) for part in self.parts], np.int64),
            max_units=max_units,
            mixing=np.array([part.mixing for part in self.parts]),
            allows_active=np.array(["active" in allowed for allowed in strategies]),
            allows_cold=np.array(["cold" in allowed for allowed in strategies]),
            min_count=np.array([version.min_count for version in self.versions], np.int64),
            max_count=max_count,
            uses=np.column_stack([self._scaled_uses(index) for index in range(len(self.resources))]),
        )

    def _scaled_uses(self, resource: int) -> Floats:
        """Whole numbers where the decimals allow it. Also puts the resource's limit on the same scale."""
        name, limit = self.resources[resource], float(self.limits[resource])
        amounts = [version.uses.get(name, 0.0) for version in self.versions]
        places = decimal_places(amounts)
        largest_total = max(amounts) * MAX_UNITS * len(self.parts)
        if places > 22 or min(largest_total, max(limit, *amounts)) * 10.0**places >= _EXACT_FLOATS:
            self.limits[resource] = limit * (1 + TIE)
            if name == "cost" or name in self.goal.limits:
                self.notes.append(f"The {name} figures have so many digits that totals are compared to 13.")
            return np.array(amounts)
        self.scale[resource] = 10.0**places
        if name in self.goal.limits:
            self.limits[resource] = floor(typed(limit).scaleb(places))
        return np.array([float(typed(amount).scaleb(places)) for amount in amounts])

    def _read_demand(self, system: CapacitySystem) -> None:
        weights = defaultdict(list)
        for row in system.demand:
            if row.weight:
                weights[given(row.level)].append(row.weight)
        self.demand_levels = np.array(sorted(weights))
        totals = [fsum(weights[level]) for level in sorted(weights)]
        self.weights = np.array(totals) / fsum(totals)

    def _capacity_tables(self, index: int, part: CapacitySubsystem) -> tuple[list[StateTable], list[int]]:
        """State tables and demand levels as multiples of the largest step that divides every performance."""
        peak = float(self.demand_levels[-1])
        tables = [extreme_states(version.states) for version in part.versions]
        below_peak = {row[0] for table in tables for row in table if row[0] < peak}
        places = decimal_places(below_peak)
        if peak > 0 and places > (most := floor(log10(_LARGEST_LEVEL) - log10(peak))):
            places = most
            self.notes.append(f"Capacities in subsystem “{part.name}” are compared to 18 digits of the peak demand.")
        whole = {value: _scaled_up(value, places) for value in below_peak}
        step = gcd(*whole.values()) or 1
        levels = [-(-_scaled_up(level, places) // step) for level in self.demand_levels.tolist()]
        self.performance_step[index] = step / 10.0 ** min(places, 300)
        return [
            [(whole[value] // step if value < peak else levels[-1], worst, best) for value, worst, best in table]
            for table in tables
        ], levels

    def _cold_failures(self, parts: Sequence[MissionSubsystem], time: float) -> Floats:
        rows: list[list[float]] = []
        for part in parts:
            for version in part.versions:
                if "cold" not in part.strategies or isinstance(version.life, FixedLife):
                    rows.append([1.0])
                    continue
                spares = int(self.rules.max_count[len(rows)]) - part.required
                rows.append(
                    [1.0] * part.required + [*standby_failures(version.life, part.required, part.switch, time, spares)]
                )
                note = "Cold standby with Weibull lives is integrated numerically, to about eight digits."
                if isinstance(version.life, WeibullLife) and note not in self.notes:
                    self.notes.append(note)
        width = max(map(len, rows))
        return np.array([row + row[-1:] * (width - len(row)) for row in rows])

    def new_scratch(self) -> Scratch:
        size = min(int(self.behaviour.levels.max()) + 1, MAX_CAPACITY_SUMS)
        return Scratch(
            totals=np.empty((2, size), np.int64),
            mass=np.empty((2, size, 2)),
            cursors=np.empty(int(np.diff(self.behaviour.first_state).max()), np.int64),
            failures=np.empty((len(self.parts), 2, len(self.weights))),
            nodes=np.empty((len(self.diagram), 2)),
        )

    def columns(self, part: int) -> list[int]:
        return [*range(*self.rules.first_version[part : part + 2]), len(self.versions) + part]

    def score(self, rows: Rows) -> Scores:
        system, scratch = (self.rules, self.behaviour, self.diagram, self.weights), self.new_scratch()
        with refusing_too_many_sums():  # in batches, so that narrow integers are never all widened at once
            batches = [
                score_rows(*system, np.ascontiguousarray(rows[start : start + _BATCH], np.int64), scratch)
                for start in range(0, max(len(rows), 1), _BATCH)
            ]
        return Scores(*map(np.concatenate, zip(*batches, strict=True)))

    def subsystem_figures(self, row: Rows) -> tuple[Floats, Floats]:
        scratch, first, versions = self.new_scratch(), self.rules.first_version, len(self.versions)
        row = np.ascontiguousarray(row, np.int64)
        with refusing_too_many_sums():
            for part in range(len(self.parts)):
                fill_failures(
                    self.behaviour, part, first[part], first[part + 1], row, bool(row[versions + part]), scratch
                )
        return np.add.reduceat(row[:versions, None] * self.rules.uses, first[:-1]), scratch.failures

    def _filling(self, part: int, values: Sequence[Any]) -> Filling:
        spec, (*counts, cold) = self.parts[part], values
        return Filling(
            name=spec.name,
            units=sum(counts),
            counts={version.name: count for version, count in zip(spec.versions, counts, strict=True) if count},
            strategy=("cold" if cold else "active") if isinstance(spec, MissionSubsystem) else None,
        )

    def _values(self, part: int, filling: Filling) -> Sequence[float]:
        spec, counts, where = self.parts[part], filling.counts, f"Design, subsystem “{filling.name}”"
        if counts is None:
            raise InputError(f"{where}: the counts are missing.")
        names = [version.name for version in spec.versions]
        for name, count in counts.items():
            if name not in names:
                raise InputError(f"{where}: there is no version “{name}”.")
            if count < 0:
                raise InputError(f"{where}: the count of version “{name}” cannot be negative.")
        units = sum(counts.values())
        if units > MAX_UNITS:
            raise InputError(f"{where}: {units} units are above the limit of {MAX_UNITS}.")
        if filling.units not in (None, units):
            raise InputError(f"{where}: the counts add up to {units} units, not to {filling.units}.")
        values = [counts.get(name, 0) for name in names]
        if filling.strategy == "cold":
            if not self.rules.allows_cold[part]:
                raise InputError(f"{where}: the project does not allow cold standby here.")
            if np.count_nonzero(values) > 1:
                raise InputError(f"{where}: cold standby uses one version only.")
            if (values > self.rules.max_count[self.columns(part)[:-1]]).any():
                raise InputError(f"{where}: {units} units in cold standby are more than the project allows.")
        return [*values, filling.strategy == "cold"]


@lru_cache(maxsize=65536)
def _scaled_up(value: float, places: int) -> int:
    return ceil(typed(value).scaleb(places))


def _two_state_tables(part: MissionSubsystem, time: float) -> list[StateTable]:
    chances = (unit_chances(version.life, time) for version in part.versions)
    return [[(works, *pair) for works, pair in enumerate(states) if any(pair)] for states in chances]


def _behaviour(tables: list[StateTable], levels: list[list[int]], cold_failure: Floats) -> Behaviour:
    first_state = np.cumsum([0, *map(len, tables)], dtype=np.int64)
    performance = np.array([row[0] for table in tables for row in table], np.int64)
    chance = np.array([row[1:] for table in tables for row in table])
    least = np.minimum.reduceat(np.where(chance > 0, performance[:, None], performance.max()), first_state[:-1])
    most = np.maximum.reduceat(np.where(chance > 0, performance[:, None], 0), first_state[:-1])
    span = np.stack([least, most], axis=2)
    return Behaviour(first_state, performance, chance, span, np.array(levels, np.int64), cold_failure)
