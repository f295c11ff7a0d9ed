"""Capacity systems: performances and demand as whole numbers, and the levels at which subsystems are judged."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from math import floor, fsum, gcd, log10

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.active import ActiveRedundancy, StateTable, behaviour_of
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.nested import Kit, NestedModel, is_nested
from rapcore.evaluation.repair import up_and_down
from rapcore.evaluation.reserve import NO_RESERVE, Reserve
from rapcore.evaluation.resources import Tariff
from rapcore.evaluation.subsystem import Arrangement, CountRules
from rapcore.model import CapacitySystem, CapacityVersion, Project
from rapcore.model.base import given
from rapcore.model.decimals import decimal_places, extreme_states, scaled
from rapcore.model.tree import Site, top_level

_LARGEST_LEVEL = 2.0**61  # the sum of two still fits 64 bits
_MOST_SLICES_ALONE = 400_000  # of demand, for one subsystem
_MOST_SLICES_IN_ALL = 100_000  # times the subsystems, where there are several
_FEWEST_SLICES = 2_000


def state_table(version: CapacityVersion) -> list[tuple[float, float, float]]:
    """(performance, worst-case chance, best-case chance) by rising performance, without impossible states."""
    if not version.by_repair:
        return extreme_states(version.states)
    up, down = up_and_down(version)
    return [row for row in ((0.0, down, down), (given(version.capacity), up, up)) if row[1]]


def _every_state(version: CapacityVersion) -> list[tuple[float, float, float]]:
    """With its highest performance even if that cannot occur, as it is the size that a reserve counts."""
    table = state_table(version)
    highest = version.capacity or max((given(state.performance) for state in version.states), default=0.0)
    return [*table, (highest, 0.0, 0.0)] if highest > table[-1][0] else table


def _single_tables(site: Site) -> list[list[tuple[float, float, float]]]:
    """Of the single units in a subsystem, at any depth."""
    if not is_nested(site.item):
        return [state_table(version) for version in site.item.versions]
    return [_every_state(each.item) for each in site.below() if each.field == "versions" and not each.item.is_assembly]


def capacity_kit(places: int, top: int, tariff: Callable[[Site], Tariff]) -> Kit:
    """For amounts in units of 10^−places."""

    def states(version: CapacityVersion) -> StateTable:
        return [(min(scaled(size, places), max(top, 1)), worst, best) for size, worst, best in _every_state(version)]

    return Kit(states, tariff, max(top, 1))


def _places(performances: Iterable[float], peak: float) -> tuple[int, bool]:
    """(the decimals that make performances below the peak whole, whether 64 bits hold that many)."""
    places = decimal_places(value for value in performances if value < peak)
    most = floor(log10(_LARGEST_LEVEL) - log10(peak)) if peak > 0 else places
    return min(places, most), places <= most


def _attainable(sizes: Iterable[int], peak: int, most: int) -> Ints | None:
    """The totals below the peak that any number of units can deliver; None if there are more than `most`."""
    totals = np.zeros(1, np.int64)
    for shift in sorted(set(sizes) - {0}):
        while shift < peak:
            totals = np.union1d(totals, totals[totals < peak - shift] + shift)
            if len(totals) > most:
                return None
            shift *= 2
    return totals


def _slice_weights(edges: Floats, demand: Floats, shares: Floats) -> Floats:
    """∫ Pr(D ≥ x) dx over each slice between neighbouring edges, as a share of the mean demand."""
    reaching = np.append(np.cumsum(shares[::-1])[::-1], 0.0)[demand.searchsorted(edges[1:])]
    inside = edges.searchsorted(demand, "right") - 1  # the slice in which a demand ends
    parts = np.bincount(inside, shares * (demand - edges[inside]), len(edges))[:-1]
    volumes = reaching * np.diff(edges) + parts
    return np.asarray(volumes / fsum(volumes))


class CapacitySpace(CatalogSpace):
    def __init__(self, project: Project, system: CapacitySystem) -> None:
        self.system = system
        super().__init__(project)

    def _read_conditions(self) -> None:
        by_level = defaultdict(list)
        for row in self.system.demand:
            if row.weight:
                by_level[given(row.level)].append(row.weight)
        demand = sorted(by_level)
        totals, self._peak = [fsum(by_level[level]) for level in demand], demand[-1]
        self.levels, self.weights = np.array(demand), np.array(totals) / fsum(totals)
        self._tables = [_single_tables(site) for site in top_level(self.system)]
        performances = [{row[0] for table in tables for row in table} for tables in self._tables]
        reserves = any(part.reserve_units and is_nested(part) for part in self.system.subsystems)
        self._top = max(given(row.level) for row in self.system.demand) if reserves else self._peak
        self._places, exact = _places(set().union(*performances), self._top)
        if not exact:
            self.notes.append("Capacities are compared to 18 digits of the peak demand.")
        self._whole = [
            {size: scaled(size, self._places) for size in sizes if size < self._peak} for sizes in performances
        ]
        if self.system.measure == "volume":
            self._slice_demand([list(whole.values()) for whole in self._whole])
        else:
            self._whole_levels = np.array([scaled(level, self._places) for level in demand], np.int64)

    def _slice_demand(self, sizes: Sequence[Sequence[int]]) -> None:
        """E min(G, D) = ∫ Pr(D ≥ x) Pr(G ≥ x) dx, and the second factor changes only at totals that G can have."""
        peak, unit = scaled(self._peak, self._places), 10.0**-self._places
        most = _MOST_SLICES_ALONE if len(sizes) == 1 else max(_MOST_SLICES_IN_ALL // len(sizes), _FEWEST_SLICES)
        totals: Ints | None = np.zeros(1, np.int64)
        for own in sizes:
            more = None if totals is None else _attainable(own, peak, most)
            totals = None if totals is None or more is None else np.union1d(totals, more)
        if totals is not None and len(totals) <= most:
            edges = np.append(np.minimum(totals * unit, self._peak), self._peak)
            self._whole_levels = np.append(totals[1:], peak)
        else:
            edges = np.linspace(0.0, self._peak, _FEWEST_SLICES + 1)
            self._whole_levels = np.ceil((edges[:-1] + edges[1:]) / 2 / unit).astype(np.int64)
            self.approximation = (
                f"The capacities add up in more than {most:,} ways, so production availability is approximated over "
                f"{_FEWEST_SLICES:,} slices of demand. Give them with fewer decimals for exact figures and a proof."
            )
        self.levels, self.weights = edges[1:], _slice_weights(edges, self.levels, self.weights)

    def _arrangements(self, index: int, rules: CountRules) -> list[Arrangement]:
        """On the subsystem's own scale, whose step is the largest that divides every performance."""
        part, whole = self.system.subsystems[index], self._whole[index]
        step = gcd(*whole.values()) or 1
        levels = -(-self._whole_levels // step)
        top = int(levels[-1])
        tables = [
            [(whole[size] // step if size in whole else top, worst, best) for size, worst, best in table]
            for table in self._tables[index]
        ]
        return [ActiveRedundancy(behaviour_of(tables, levels, part.common_cause), part.mixing)]

    def _nested_model(self, site: Site) -> NestedModel:
        top, units = scaled(self._top, self._places), site.item.reserve_units
        kit = capacity_kit(self._places, top, self.tariff_of)
        return NestedModel(site, kit, self._whole_levels, NO_RESERVE._replace(units=units, peak=top if units else 0))

    def _reserve(self, index: int) -> Reserve:
        part = self.system.subsystems[index]
        if not part.reserve_units:
            return NO_RESERVE
        peak = max(given(row.level) for row in self.system.demand)
        highest = [
            v.capacity or max((given(state.performance) for state in v.states), default=0.0) for v in part.versions
        ]
        places = _places(highest, peak)[0]
        sizes = np.array([scaled(min(size, peak), places) for size in highest], np.int64)
        return Reserve(part.reserve_units, scaled(peak, places), sizes, np.argsort(-sizes))
