"""The best designs so far, and the region of costs and hazards in which a better one would have to lie.

That region is the union of the boxes under some local upper bounds, or corners. So every goal comes down to one
question: is there a design under one of them? A design's `loss` is the system's hazard, −log success.
"""

from collections.abc import Callable
from functools import cached_property
from math import inf, log, log1p
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rapcore.arrays import Flags, Floats, Ints
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.hazards import hazard_of
from rapcore.evaluation.selection import COST_TIE, Bands, answering, losses
from rapcore.evaluation.space import Rows, Scores
from rapcore.evaluation.tolerances import PLATEAU, SMALLEST, TIE
from rapcore.exact.conditions import Demands, conditions_of
from rapcore.exact.effort import Effort
from rapcore.model.decimals import complement

ANY_SUCCESS = -log(SMALLEST)  # a loss
_MOST_ON_A_PLATEAU = 0.999  # a higher failure says too little of the success
Window = tuple[float, float]  # a stretch (from, to] of a front's first axis: cost, or worst-case loss
EVERYWHERE: Window = (-inf, inf)


class UpperBounds(NamedTuple):
    """A design matters only if its losses and uses are all within those of one corner."""

    edge: Floats  # [corners], rising: the corner's place on the window's axis
    loss: Floats  # [corners, scenarios]
    uses: Floats  # [corners, resources]


def _loss_at(success: float) -> float:
    """The highest loss that still counts as reaching a success."""
    return inf if not success else -log(success) + TIE if success < 0.5 else -log1p(-complement(success) * (1 + TIE))


class Incumbents:
    """The search's resources are the goal's and the limited ones, and its scenarios those of its `conditions`.

    For the lowest total cost, resource 0 is the outlay: the purchase and the discounted running cost. The one corner
    then merely encloses the region, which is outlay + `failure_price` × failure ≤ `objective`. Under
    `demands` failure has no price, and the outlay is searched as a plain cost is.
    """

    def __init__(self, space: CatalogSpace, effort: Effort, demands: Demands | None = None) -> None:
        self.space, self.effort, self.goal = space, effort, space.goal
        self.by_failure = self.goal.minimises == "failure" and not self.goal.is_front
        self.conditions = conditions_of(space, demands.further if demands else ())
        self.scenarios, self.weights = self.conditions.scenarios, self.conditions.weights
        self.cases = self.conditions.cases
        self._by_outlay, self.failure_price = self.goal.minimises == "total_cost", space.failure_price
        self.by_total = self._by_outlay and demands is None
        self.by_cost = bool(self.goal.money) and not self.by_total
        self.cost_scale = 1.0 if self._by_outlay else float(space.scale[space.counted])  # of resource 0
        limited = [resource for resource, limit in enumerate(space.limits.tolist()) if limit < inf]
        self.resources: Ints = np.array(
            [space.counted, *(r for r in limited if r != space.counted or self._by_outlay)], np.int64
        )
        self.limits: Floats = space.limits[self.resources]
        self.projection = np.eye(len(space.limits) + 1)[:, self.resources].copy()  # of a subsystem model's uses
        if self._by_outlay:
            self.projection[0, 0], self.projection[-1, 0], self.limits[0] = 1 / space.scale[0], space.annuity, inf
        self.scores = Scores(np.empty((0, len(space.limits))), np.empty((0, 2)), np.empty((0, 2)), np.empty(0))
        self.rows: NDArray[Any] = np.empty(0, object)
        self.revision, self.on_plateau = 0, False
        self.objective = inf if self.goal.money else 1.0  # of the best design
        self.history: list[tuple[int, float]] = []
        self.target_loss = min(_loss_at(space.goal.target or 0.0), ANY_SUCCESS if space.must_work else inf)
        self.max_failure, self._demanded = space.max_failure, np.full(len(self.scenarios), inf)
        if demands is not None:
            self._take_on(demands)
        self._corners = self._staircase()

    def _take_on(self, demands: Demands) -> None:
        assert self.by_cost and not (self._by_outlay and self.failure_price)
        self._demanded = np.array([-log1p(-most) if most < 1 else inf for most in demands.failures])
        self.max_failure = min(self.max_failure, *demands.failures)
        self.target_loss = min(self.target_loss, float(self._demanded[0]))
        most = demands.outlay * self.cost_scale
        self.limits[0] = min(self.limits[0], np.floor(most) if self.cost_step else most)

    @cached_property
    def cost_step(self) -> float:
        return 0.0 if self._by_outlay else self.space.cost_step

    @property
    def size(self) -> int:
        return len(self.rows)

    @property
    def outlays(self) -> Floats:
        """Resource 0 of the kept designs."""
        return (
            self.space.costs(self.scores)[:, :2].sum(axis=1)
            if self._by_outlay
            else self.scores.uses[:, self.space.counted]
        )

    def all_rows(self) -> Rows:
        return np.array(list(self.rows), np.int16).reshape(-1, self.space.width)

    def cheaper_than(self, cost: Floats) -> Floats:
        return cost - self.cost_step if self.cost_step else np.nextafter(cost * (1 - 4 * COST_TIE), -1.0)

    def as_scores(self, uses: Floats, failure: Floats, success: Floats) -> Scores:
        """From the search's figures. Other resources count as 0, and an outlay's rest as running cost."""
        full, yearly = np.zeros((len(uses), len(self.space.limits))), np.zeros(len(uses))
        full[:, self.resources[self._by_outlay :]] = uses[:, self._by_outlay :]
        if self._by_outlay:
            yearly = (uses[:, 0] - full[:, 0] / self.space.scale[0]) / self.space.annuity
        ends = [0, len(self.cases) - 1]
        return Scores(full, np.minimum(failure[:, ends], 1.0), success[:, ends], yearly)

    def offer(self, uses: Floats, failure: Floats, success: Floats, rows_of: Callable[[Ints], Rows]) -> None:
        """Takes candidates with the search's resources and scenarios; `rows_of` is asked only for those kept."""
        self.effort.evaluations += len(uses)
        offered = self.as_scores(uses, failure, success)
        wanted = self.space.meets_goal(offered) & self._may_improve(offered)
        if (self._demanded < inf).any():
            wanted &= (hazard_of(failure, success) <= self._demanded).all(axis=1)
        fresh = np.flatnonzero(wanted)
        if not len(fresh):
            return
        scores = Scores(*(np.concatenate(pair) for pair in zip(self.scores, offered.take(fresh), strict=True)))
        kept = answering(self.space, scores)
        new = kept[kept >= self.size]
        if not len(new):
            return
        rows = np.concatenate([self.rows, np.empty(len(fresh), object)])
        for place, row in zip(new, rows_of(fresh[new - self.size]), strict=True):
            rows[place] = row.copy()
        self.rows, self.scores = rows[kept], scores.take(kept)
        self.objective = float(self.space.objectives(self.scores).min())
        self.revision += 1
        self._corners = self._staircase()
        if not self.history or self.objective < self.history[-1][1]:
            self.history.append((self.effort.evaluations, self.objective))
        self.effort.require_designs(self.size)

    def look_for_plateau(self, bound: Callable[[], float | None]) -> None:
        """Behind a bottleneck, countless designs differ in failure by less than the bounds are loosened.

        Once the bound shows that, dearer designs must be clearly better, so that not all of them have to be visited.
        """
        looking = (
            self.by_failure and self.size and not self.on_plateau and self.effort.spent > self.effort.tactics.patience
        )
        if looking and self.objective < _MOST_ON_A_PLATEAU and (bound() or 0.0) >= self.objective * (1 - PLATEAU) > 0:
            self.on_plateau, self.revision = True, self.revision + 1
            self._corners = self._staircase()

    def _may_improve(self, scores: Scores) -> Flags:
        if self._by_outlay:
            return np.asarray(self.space.totals(scores) * (1 - TIE) <= self.objective)
        loss, corners = losses(scores)[:, self.cases], self._corners
        axis = loss[:, 0] * (1 - TIE) if self.goal.against == "other_case" else scores.uses[:, self.space.counted]
        nearest = np.searchsorted(corners.edge, axis)
        return np.asarray(loss[:, -1] * (1 - TIE) <= np.append(corners.loss[:, -1], -1.0)[nearest])

    def _staircase(self) -> UpperBounds:
        cost, found = self.scores.uses[:, self.space.counted], losses(self.scores)[:, self.cases]
        if self.goal.against == "other_case":
            found = found[np.argsort(found[:, 0])] * (1 + TIE)
            loss = np.column_stack([np.append(found[:, 0], inf), np.append(inf, found[:, 1])])
            loss[:, self.space.case] = np.minimum(loss[:, self.space.case], self.target_loss)
            return UpperBounds(loss[:, 0], loss, np.tile(self.limits, (len(loss), 1)))
        if self._by_outlay:
            most = min(self.objective * (1 + TIE), self.limits[0])
            loss_at_most = -log1p(-most / self.failure_price) if most < self.failure_price / 2 else inf
            edge, allowed = np.array([most]), np.array([min(self.target_loss, loss_at_most)])
        elif self.goal.minimises == "cost" or not self.size:
            edge, allowed = np.array([cost.min(initial=self.limits[0])]), np.array([self.target_loss])
        elif self.on_plateau and cost[0] < self.limits[0]:
            edge, allowed = np.append(cost, self.limits[0]), found[0] * [1 + TIE, 1 - PLATEAU]
        elif self.by_failure and found[0, 0] < inf:
            edge, allowed = self.limits[:1] if found[0, 0] > 0 else cost, found[0] * (1 + TIE)
        else:
            edge, allowed = self._front_corners(cost, np.minimum(found[:, 0], ANY_SUCCESS))
        uses = np.repeat(self.limits[None], len(edge), axis=0)
        uses[:, 0] = edge
        loss = np.repeat(allowed[:, None], len(self.scenarios), axis=1)
        loss[:, len(self.cases) :] = self._demanded[len(self.cases) :]
        return UpperBounds(edge, loss, uses)

    def _front_corners(self, cost: Floats, loss: Floats) -> tuple[Floats, Floats]:
        """A design matters if it is cheaper than one point and no worse than the point before.

        With a resolution it must reach the next band for that, or else beat a listed point outright. The bands are
        fixed, so the region only ever shrinks, and what is listed in the end lies on the whole front.
        """
        goal = self.goal
        ended = goal.ends_at is not None and self.space.reaches(self.scores, goal.ends_at)[-1]
        edge = np.append(self.cheaper_than(cost), cost[-1] if ended else self.limits[0])
        allowed = np.append(self.target_loss, loss)
        if not (bands := Bands(goal)):
            return edge, allowed
        failure = np.minimum(bands.next_failure(self.scores.failure[:, self.space.case]) * (1 + TIE), 1 - TIE)
        needed = np.maximum(-np.log1p(-failure), 0.0 if goal.ceiling is None else _loss_at(goal.ceiling))
        allowed[1:] = np.clip(needed, np.append(loss[1:], 0.0), loss)
        places = np.arange(1, len(cost) + 1)
        edge, allowed = np.insert(edge, places, cost), np.insert(allowed, places, loss)
        distinct = np.append(True, edge[1:] > np.maximum.accumulate(edge)[:-1])
        return edge[distinct], allowed[distinct]

    def upper_bounds(self, window: Window = EVERYWHERE) -> UpperBounds:
        edge, loss, uses = self._corners
        chosen = slice(edge.searchsorted(window[0], "right"), edge.searchsorted(window[1]) + 1)
        edge, loss, uses = np.minimum(edge[chosen], window[1]), loss[chosen].copy(), uses[chosen].copy()
        (loss if self.goal.against == "other_case" else uses)[:, 0] = edge
        return UpperBounds(edge, loss, uses)
