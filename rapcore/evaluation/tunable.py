"""Tunable systems as arrays: the unit count n and the unit reliability r are both decisions."""

from collections.abc import Sequence
from math import exp, log
from typing import Any, NamedTuple

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.lives import SMALLEST
from rapcore.evaluation.space import Rows, Scores, Space
from rapcore.evaluation.structure import combine
from rapcore.jit import kernel
from rapcore.model import Filling, InputError, Project, TunableSystem
from rapcore.model.limits import MAX_UNITS
from rapcore.model.systems import fewest_units


class Tuning(NamedTuple):
    """One entry per subsystem."""

    alpha: Floats
    beta: Floats
    volume: Floats
    weight: Floats
    min_units: Ints
    max_units: Ints
    low: Floats
    high: Floats
    mission_time: float


@kernel
def tuned_figures(
    alpha: float, beta: float, volume: float, weight: float, time: float, units: float, reliability: float
) -> tuple[float, float, float, float]:
    """(cost, volume, weight, failure) of one subsystem."""
    growth = exp(units / 4)
    cost = alpha * (-time / log(reliability)) ** beta * (units + growth)
    return cost, volume * units * units, weight * units * growth, max((1.0 - reliability) ** units, SMALLEST)


@kernel
def fill_figures(tuning: Tuning, row: Floats, uses: Floats, failures: Floats) -> None:
    """Writes uses[subsystem, resource] and failures[subsystem, case, 0]."""
    alpha, beta, volume, weight, _, _, _, _, time = tuning
    parts = len(alpha)
    for i in range(parts):
        uses[i, 0], uses[i, 1], uses[i, 2], failure = tuned_figures(
            alpha[i], beta[i], volume[i], weight[i], time, row[i], row[parts + i]
        )
        failures[i, 0, 0], failures[i, 1, 0] = failure, failure


@kernel
def score_rows(tuning: Tuning, diagram: Ints, rows: Floats) -> tuple[Floats, Floats, Floats]:
    parts, weights, nodes = len(tuning.alpha), np.ones(1), np.empty((len(diagram), 2))
    part_uses, failures = np.empty((parts, 3)), np.empty((parts, 2, 1))
    uses, failure, success = np.zeros((len(rows), 3)), np.empty((len(rows), 2)), np.empty((len(rows), 2))
    for index in range(len(rows)):
        fill_figures(tuning, rows[index], part_uses, failures)
        for part in range(parts):
            for resource in range(3):
                uses[index, resource] += part_uses[part, resource]
        failure[index, 0], success[index, 0] = combine(diagram, weights, failures, 0, nodes)
        failure[index, 1], success[index, 1] = failure[index, 0], success[index, 0]
    return uses, failure, success


class TunableSpace(Space):
    """A row holds n for every subsystem, then r for every subsystem."""

    row_type = np.float64

    def __init__(self, project: Project, system: TunableSystem) -> None:
        super().__init__(project)
        parts = system.subsystems
        self.width = 2 * len(parts)
        numbers = np.array([(p.alpha, p.beta, p.volume, p.weight, *p.reliability) for p in parts], np.float64)
        alpha, beta, volume, weight, low, high = numbers.T.copy()
        fewest = np.array([fewest_units(part) for part in parts], np.int64)
        most = np.array([min(part.max_units or MAX_UNITS, MAX_UNITS) for part in parts], np.int64)
        self.tuning = Tuning(alpha, beta, volume, weight, fewest, most, low, high, system.mission_time or 0.0)
        self.limits[1] *= 1 + 1e-15 * len(parts)  # volumes are sums of typed decimals, which can meet a limit exactly

    def columns(self, part: int) -> list[int]:
        return [part, len(self.names) + part]

    def score(self, rows: Rows) -> Scores:
        return Scores(*score_rows(self.tuning, self.diagram, np.ascontiguousarray(rows, np.float64)))

    def subsystem_figures(self, row: Rows) -> tuple[Floats, Floats]:
        uses, failures = np.empty((len(self.names), 3)), np.empty((len(self.names), 2, 1))
        fill_figures(self.tuning, np.ascontiguousarray(row, np.float64), uses, failures)
        return uses, failures

    def _filling(self, part: int, values: Sequence[Any]) -> Filling:
        return Filling(name=self.names[part], units=int(values[0]), unit_reliability=values[1])

    def _values(self, part: int, filling: Filling) -> Sequence[float]:
        where = f"Design, subsystem “{filling.name}”"
        if filling.units is None or not 1 <= filling.units <= MAX_UNITS:
            raise InputError(f"{where}: give a number of units from 1 to {MAX_UNITS}.")
        if filling.unit_reliability is None or not 0 < filling.unit_reliability < 1:
            raise InputError(f"{where}: give a unit reliability above 0 and below 1.")
        return [filling.units, filling.unit_reliability]
