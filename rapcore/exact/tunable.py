"""Tunable systems: tries every allowed set of unit counts, and tunes the unit reliabilities of each.

Tuning is a local method, so the answer comes with a bound and not with a proof.
"""

from math import inf, log, sqrt
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats
from rapcore.evaluation.selection import answering
from rapcore.evaluation.space import TIE, Scores
from rapcore.evaluation.tunable import TunableSpace
from rapcore.exact.effort import CALL, SLICE, Effort
from rapcore.exact.tuning_kernels import tune_all
from rapcore.exact.unit_counts import UnitCounts

_SHORTLIST = 12
_POINT_RATIO = 1.03  # of the losses at neighbouring points of a front
_SCREEN_RATIO = 1.7  # across a wider stretch, all unit counts are tried again
_MOST_MOVES = 400


class Tuned(NamedTuple):
    """Designs for one budget, the best first."""

    budget: float
    rows: Floats
    logs: Floats  # of the subsystems' costs
    losses: Floats

    @property
    def loss(self) -> float:
        return float(self.losses.min(initial=inf))


class TunableSearch:
    def __init__(self, space: TunableSpace, effort: Effort) -> None:
        self.space, self.effort, self.parts = space, effort, len(space.names)
        self.counts = UnitCounts(space, effort)
        self.rows = np.empty((0, space.width))
        self.scores: Scores = space.score(self.rows)
        self.bound: float | None = None
        self.proved = False
        self.history: list[tuple[int, float]] = []
        # A network can have an optimum for each path that the money might go to, so each gets a start of its own.
        favoured = [np.isin(np.arange(self.parts), path) * 5.0 for path in sorted(space.paths, key=len)[:6]]
        self.starts = np.unique([start - start.max() for start in [np.zeros(self.parts), *favoured]], axis=0)

    def run(self) -> None:
        fewest, kind = self.space.tuning.min_units[None].astype(float), self.space.goal.kind
        if not self.counts.allowed(fewest)[0]:
            self.proved = True
            return
        floor, limit = float(self.counts.uses(fewest)[0, 0]), float(self.space.limits[0])
        self._keep(np.hstack([fewest, self.space.tuning.low[None]]))
        best = self._screen(limit) if kind != "cheapest" or limit < inf else self._first_reaching(floor)
        if not len(self.rows):
            self.bound = self.counts.bound(limit)
            self.proved = self.bound is not None and self.bound * (1 - 1e-9) > self.space.max_failure
            self.bound = None if kind != "most_reliable" else self.bound
        elif kind == "cheapest":
            self._cheapest(floor, best)
            cost = float(self.scores.uses[0, 0])
            self.bound = min(self.counts.bound(cost, by_cost=True) or floor, cost)
            self.proved = cost <= floor
        elif kind == "cost_front":
            self._front(self._cheapest(floor, best), best._replace(budget=float(self.scores.uses[:, 0].max())))
        elif (bound := self.counts.bound(limit, reached=(failure := float(self.scores.failure[0, 0])))) is not None:
            self.bound = min(bound * (1 - 1e-9), failure)
            # With money no object, the highest unit reliability is best in every subsystem that matters.
            all_matter = len(set(self.space.diagram[2:, 0])) == self.parts
            self.proved = limit == inf and all_matter and bound >= failure * (1 - TIE)

    def _keep(self, rows: Floats) -> None:
        rows = np.vstack([self.rows, rows])
        new = self.space.score(rows[len(self.rows) :])
        scores = Scores(*(np.concatenate(pair) for pair in zip(self.scores, new, strict=True)))
        kept = answering(self.space, scores)
        self.rows, self.scores = rows[kept], scores.take(kept)
        if len(kept):
            value = (self.scores.uses if self.space.goal.kind == "cheapest" else self.scores.failure)[:, 0].min()
            if not self.history or value < self.history[-1][1]:
                self.history.append((self.effort.evaluations, float(value)))

    def _tune(self, rows: Floats, logs: Floats, budget: float, rounds: int) -> Tuned:
        """The shortlist of the given designs after tuning, each set of counts at most twice."""
        rows, logs, losses = rows.copy(), logs.copy(), np.empty(len(rows))
        steps = min(rounds, 40) * (250 * self.parts + 10 * len(self.space.diagram))
        for start in range(0, len(rows), size := max(SLICE // steps, 1)):
            some = slice(start, start + size)
            losses[some] = tune_all(self.space.tuning, self.space.diagram, rows[some], logs[some], budget, rounds)
            self.effort.evaluations += len(losses[some])
            if start:
                self.effort.spend(steps * len(losses[some]))
        order = np.argsort(losses, kind="stable")[: 20 * _SHORTLIST]
        order = order[losses[order] < inf]
        keys = np.column_stack([rows[order, : self.parts], np.round(logs[order])])
        order = order[np.sort(np.unique(keys, axis=0, return_index=True)[1])][: _SHORTLIST * (3 if rounds < 20 else 1)]
        self._keep(rows[order[:1]])
        self.effort.spend(CALL + steps * min(size, len(rows)))
        return Tuned(budget, rows[order], logs[order], losses[order])

    def _try(self, counts: Floats, starts: Floats, budget: float) -> Tuned:
        rows = np.repeat(np.hstack([counts, counts]), len(starts), axis=0)
        rough = self._tune(rows, np.tile(starts, (len(counts), 1)), budget, 8)
        return self._tune(rough.rows, rough.logs, budget, 400)

    def _between(self, budget: float, *neighbours: Tuned) -> Tuned:
        rows, logs = np.vstack([near.rows for near in neighbours]), np.vstack([near.logs for near in neighbours])
        return self._tune(rows, logs, budget, 400)

    def _screen(self, budget: float, near: Tuned | None = None) -> Tuned:
        if self.counts.listed is not None:
            return self._try(self.counts.listed, self.starts, budget)
        t = self.space.tuning
        even = np.clip(np.arange(1.0, min(self.counts.most.max(), 60) + 1)[:, None], t.min_units, self.counts.most)
        counts = even[self.counts.allowed(even)]
        counts = counts if near is None else np.vstack([counts, near.rows[:, : self.parts]])
        return self._climb(self._try(counts, self.starts, budget))

    def _climb(self, best: Tuned) -> Tuned:
        """Where the counts are too many to list: moves a few units at a time for as long as that helps."""
        rng, idle, steps = self.effort.run.rng, 0, np.eye(self.parts)
        while len(best.rows) and idle < (2 if self.space.goal.is_front else 8):
            signs = np.array([1, -1, 1, -1])[:, None] * (rng.random((4, _MOST_MOVES)) < [[1], [1], [0.3], [0.4]])
            mixed = (signs[:, :, None] * steps[rng.integers(self.parts, size=signs.shape)]).sum(axis=0)
            counts = best.rows[0, : self.parts] + np.unique(np.vstack([steps, -steps, mixed]), axis=0)
            moved = self._try(counts[self.counts.allowed(counts)], best.logs[:1], best.budget)
            # Moves that each help mostly help together too, which saves a large system many rounds.
            gains = moved.rows[moved.losses < best.loss, : self.parts] - best.rows[0, : self.parts]
            counts = best.rows[0, : self.parts] + np.clip(np.cumsum(gains, axis=0), -1, 1)
            together = self._try(counts[self.counts.allowed(counts)], best.logs[:1], best.budget)
            idle = 0 if moved.loss < best.loss * (1 - 1e-9) else idle + 1
            best = self._between(best.budget, best, moved, together)
        return best

    def _reaches(self, tuned: Tuned) -> bool:
        return bool(self.space.meets_goal(self.space.score(tuned.rows[:1])).any())

    def _first_reaching(self, floor: float) -> Tuned:
        best, stride = self._screen(4 * floor), 4.0
        while not self._reaches(best) and best.budget < inf:
            stride *= stride
            best = self._screen(best.budget * stride if stride < 1e30 else inf, best)
        return best

    def _cheapest(self, floor: float, best: Tuned) -> Tuned:
        """Halves the budget's range with the shortlist, then tries all counts at the result, until none is better."""
        smallest = self._screen(floor * (1 + 1e-12))
        if self._reaches(smallest):
            return smallest
        best = best._replace(budget=float(self.space.score(best.rows[:1]).uses[0, 0]))
        while True:
            low, before = floor, best.budget
            while log(best.budget / low) > 1e-12:
                tried = self._between(sqrt(low * best.budget), best)
                low, best = (low, tried) if self._reaches(tried) else (tried.budget, best)
            rival = self._screen(best.budget, best)
            if rival.loss >= best.loss * (1 - 1e-9) or best.budget > before * (1 - 1e-12):
                return best
            best = rival

    def _front(self, first: Tuned, last: Tuned) -> None:
        stretches = [(first, last)]
        for low, high in stretches:  # breadth first, so that the whole front fills in evenly
            if low.loss > _POINT_RATIO * high.loss and high.budget > low.budget * (1 + 1e-7) and high.loss > 1e-290:
                self.effort.require_designs(len(self.rows))
                budget = sqrt(low.budget * high.budget)
                wide = low.loss > _SCREEN_RATIO * high.loss
                middle = self._between(budget, low, high, *([self._screen(budget, high)] if wide else []))
                stretches += [(low, middle), (middle, high)]
