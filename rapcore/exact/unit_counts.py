"""The unit counts of a tunable system that its limits allow, and what each could reach at best."""

import heapq
from math import inf

import numpy as np

from rapcore.arrays import Flags, Floats
from rapcore.evaluation.structure import visiting_order
from rapcore.evaluation.tunable import TunableSpace, tuned_figures
from rapcore.exact.effort import CALL, SLICE, Effort
from rapcore.exact.network_bounds import earlier_table, last_table, layers, least_on_grid

_MOST_LISTED = 20_000
# Ever better bounds, of which only the most promising counts get the later ones: the cells of the cost grid,
# and whether that grid is searched. In a series, and for a bound on cost, the tables alone are used.
_TABLES = ((24, False), (128, False), (1024, False), (8192, False))
_SEARCHES = ((24, False), (64, True), (160, True), (400, True))
_BOUNDING_STEPS = 6e8


class UnitCounts:
    def __init__(self, space: TunableSpace, effort: Effort) -> None:
        self.space, self.effort, t = space, effort, space.tuning
        self.least_uses = []  # per subsystem: [units − min_units, resource] at the lowest unit reliability
        for i in range(len(t.alpha)):
            numbers = t.alpha[i], t.beta[i], t.volume[i], t.weight[i], t.mission_time
            rows = [tuned_figures(*numbers, float(t.min_units[i]), t.low[i])[:3]]
            for units in range(t.min_units[i] + 1, t.max_units[i] + 1):
                uses = tuned_figures(*numbers, float(units), t.low[i])
                if (uses[:3] > space.limits).any() or (1 - t.low[i]) ** (units - 1) < 1e-300:
                    break
                rows.append(uses[:3])
            self.least_uses.append(np.array(rows))
        self.most = t.min_units + np.array([len(rows) - 1 for rows in self.least_uses])
        self.listed = self._list()  # all of them, or None if they are too many
        self._order = list(dict.fromkeys([*visiting_order(space.paths), *range(len(t.alpha))]))
        self._layers = layers(space.paths, self._order)

    def _list(self) -> Floats | None:
        spare = self.space.limits * (1 + 1e-14) - sum(rows[0] for rows in self.least_uses)
        counts, left = np.empty((1, 0)), spare[None]
        for fewest, rows in zip(self.space.tuning.min_units, self.least_uses, strict=True):
            after = left[:, None] - (rows - rows[0])
            earlier, extra = np.nonzero((after >= 0).all(axis=2))
            if len(earlier) > _MOST_LISTED:
                return None
            counts, left = np.column_stack([counts[earlier], fewest + extra]), after[earlier, extra]
        return counts

    def uses(self, counts: Floats) -> Floats:
        """[designs, resource] at the lowest unit reliabilities."""
        extra = (counts - self.space.tuning.min_units).astype(np.int64)
        return np.asarray(sum(rows[column] for rows, column in zip(self.least_uses, extra.T, strict=True)))

    def allowed(self, counts: Floats) -> Flags:
        within = ((counts >= self.space.tuning.min_units) & (counts <= self.most)).all(axis=1)
        within[within] = (self.uses(counts[within]) <= self.space.limits).all(axis=1)
        return np.asarray(within)

    def _grid(self, counts: Floats, budget: float, cells: int) -> tuple[Floats, Floats, list[Floats]]:
        """(the system's cost at each cell, failures[block, cell], the table of bounds before each block).

        A subsystem whose cost lies in a cell of the grid pays the cell's low end and fails as at its high end.
        """
        t = self.space.tuning
        factor = t.alpha * (counts + np.exp(counts / 4))
        least, most = (factor * (-t.mission_time / np.log(end)) ** t.beta for end in (t.low, t.high))
        cells, budget = 1 if budget == inf else cells, min(budget, most.sum())
        cells = max(min(cells, int(2e4 / len(self.space.diagram) ** 0.5)), 1)  # a table cannot be paused
        step = max(budget - least.sum(), 0.0) / cells * (1 + 1e-9)
        spent = np.minimum(least[:, None] + step * np.arange(1, cells + 1), most[:, None])
        hazard = t.mission_time * (factor[:, None] / spent) ** (1 / t.beta[:, None])
        failures = (-np.expm1(-hazard)) ** counts[:, None]
        failures, shape, shifts = failures[self._order], np.array([cells]), np.arange(cells)[:, None]
        tables = [last_table(cells, 1)]
        for failure, layer in zip(failures[::-1], self._layers[::-1], strict=True):
            tables.insert(0, earlier_table(tables[0], layer, shape, shifts, failure.reshape(-1, 1)))
        self.effort.spend(CALL / 2 + cells**2 * len(self.space.diagram) / 3)
        return least.sum() + step * np.arange(cells), failures, tables

    def _search_grid(self, failures: Floats, tables: list[Floats], ceiling: float) -> float:
        width = max(table.shape[2] for table in tables)
        padded = np.zeros((len(tables), failures.shape[1], width))
        sides = np.zeros((2, len(failures), width), np.int64)
        for block, table in enumerate(tables):
            padded[block, :, : table.shape[2]] = table[:, 0]
        for block, layer in enumerate(self._layers):
            sides[:, block, : len(layer.failed)] = layer
        least, left = least_on_grid(padded, sides[0], sides[1], failures, ceiling, 10 * SLICE)
        self.effort.spend(10 * SLICE - left)
        return least

    def bound(self, budget: float, by_cost: bool = False, reached: float = 1.0) -> float | None:
        """The least failure within the budget or, `by_cost`, the least cost of the target; None if not listed.

        `reached` is the failure of a known design.
        """
        if (listed := self.listed) is None:
            return None
        ladder = _TABLES if by_cost or len(self.space.paths) == 1 else _SEARCHES

        def value(index: int, rung: int) -> float:
            cells, searched = ladder[rung]
            costs, failures, tables = self._grid(listed[index], budget, cells)
            if by_cost:
                return float(costs[tables[0][:, 0, 0] * (1 - 1e-9) <= self.space.max_failure].min(initial=inf))
            return self._search_grid(failures, tables, reached) if searched else float(tables[0][-1, 0, 0])

        affordable = np.flatnonzero(self.uses(listed)[:, 0] <= budget * (1 + 1e-12))
        queue = [(value(index, 0), 0, index) for index in affordable.tolist()]
        heapq.heapify(queue)
        end = self.effort.spent + _BOUNDING_STEPS
        while queue and queue[0][0] < inf and queue[0][1] + 1 < len(ladder) and self.effort.spent < end:
            coarse, rung, index = queue[0]
            heapq.heapreplace(queue, (max(coarse, value(index, rung + 1)), rung + 1, index))
        return queue[0][0] if queue else inf
