"""Spatial branch and bound over boxes of hazards, for subsystems in series."""

import heapq
from enum import Enum, auto
from itertools import count
from math import inf

import numpy as np

from rapcore.evaluation.hazards import HOPELESS, hazard_of
from rapcore.evaluation.tolerances import AGREEMENT
from rapcore.exact.effort import CALL, SLICE
from rapcore.exact.incumbents import Incumbents
from rapcore.exact.labels import beam, full_pass
from rapcore.exact.options import OptionPool, OptionTable
from rapcore.exact.series.boxes import Box, Survey, new_box, request_for, survey
from rapcore.exact.series.branching import branches, split_wide_window
from rapcore.exact.series.core_pass import core_pass, has_core
from rapcore.exact.series.gap_bound import gap_bound
from rapcore.exact.series.relaxation import Request
from rapcore.exact.series.relaxed_options import caps_to_overtake, caps_to_rule_out
from rapcore.exact.series.stages import SeriesStages, figures_of
from rapcore.exact.sources import Wanted
from rapcore.exact.threads import in_parallel


class Next(Enum):
    """What is to become of a box that is neither closed nor split."""

    AGAIN = auto()  # the options or the incumbents have changed
    WAIT = auto()  # it needs a larger allowance


Verdict = list[Box] | Next  # the boxes that replace it; none if it is closed


class _Queue:
    """The lowest bound first, and the latest among equals. `boxes` keeps every open one, queued or not."""

    def __init__(self, boxes: dict[Box, None]) -> None:
        self.boxes, self._tickets = boxes, count(0, -1)
        self.heap = sorted((box.bound, next(self._tickets), box) for box in boxes)

    def settle(self, box: Box, verdict: Verdict) -> None:
        if isinstance(verdict, list):
            del self.boxes[box]
            self.boxes.update(dict.fromkeys(verdict))
        for piece in verdict if isinstance(verdict, list) else [box] * (verdict is Next.AGAIN):
            heapq.heappush(self.heap, (piece.bound, next(self._tickets), piece))


class SeriesSearch:
    def __init__(self, incumbents: Incumbents, pool: OptionPool) -> None:
        self.incumbents, self.pool, self.effort = incumbents, pool, incumbents.effort
        self.tactics = self.effort.tactics
        self.allowance = self.tactics.box_allowance
        self.open_boxes = {self._whole(): None}  # those that may still hold a better design
        self._gap_bound: float | None = None
        self._steps_per_box = 0.0
        self._splits_since_listing = 0
        self._cored_at = -1  # the incumbents' revision at which the search from the core ran out of room

    def _whole(self) -> Box:
        size = len(self.incumbents.weights) * len(self.incumbents.scenarios)
        return new_box(self.incumbents, np.zeros(size), np.full(size, HOPELESS * (len(self.pool.sources) + 1)))

    @property
    def bound(self) -> float | None:
        if self.incumbents.goal.is_front:
            return None
        by_boxes = min((box.bound for box in self.open_boxes), default=inf)
        return min(max(by_boxes, self._gap_bound or 0.0), self.incumbents.objective)

    def run(self) -> None:
        """Returns when the incumbents are proved to be the whole answer."""
        self.pool.seed()
        self._follow_tangent()
        while True:
            self._work_off(_Queue(self.open_boxes), proving=True)
            if not self.open_boxes:
                return
            self._improve()
            wanted = self.tactics.gap_bound and self._gap_bound is None and not self.incumbents.goal.is_front
            if wanted and self.pool.options.relaxed.any():
                self._gap_bound = gap_bound(self.pool)
            self.allowance *= 4

    def _follow_tangent(self) -> None:
        """A box of no width has the tangent for its chord. That overstates failure, so it finds but cannot prove."""
        incumbents = self.incumbents
        if not (self.tactics.tangent and incumbents.size) or incumbents.goal.against == "cost":
            return
        conditions = incumbents.conditions
        if len(incumbents.weights) == 1 and not conditions.further:
            if has_core(incumbents) and not self.pool.options.relaxed.any():
                return
            failure, success = (figure[:1, conditions.cases] for figure in incumbents.scores[1:3])
        else:
            chances = conditions.chances(lambda space: space.subsystem_chances(incumbents.rows[0]))
            if len(incumbents.weights) == 1:
                chances = (conditions.level_weights @ chances)[:, :, None]
            failure, success = np.moveaxis(chances, -1, 0)
        hazard = np.minimum(hazard_of(failure, success), HOPELESS).sum(axis=0).ravel()
        box = new_box(incumbents, hazard * (1 - AGREEMENT), hazard)
        request = request_for(incumbents, box.window)._replace(tangent=True)
        (found,) = self._survey([(box, request)], self.pool.options.real)
        if not found.closed:
            self.pool.set_multipliers(found.shared_multipliers()[1])

    def _improve(self) -> None:
        """Looks for better designs without proving anything, for about as long as one hard box may take."""
        end, idle = self.effort.spent + 4 * self.allowance, 0
        while self.effort.spent < end and idle < 4 + self.allowance / self.tactics.box_allowance:
            revision = self.incumbents.revision
            self.pool.search_near_found_designs()
            self.pool.guess()
            self._follow_tangent()
            idle = 0 if self.incumbents.revision != revision else idle + 1
        self._work_off(_Queue({self._whole(): None}), proving=False, end=self.effort.spent + 8 * self.allowance)

    def _work_off(self, queue: _Queue, proving: bool, end: float = inf) -> None:
        """Unless `proving`, only the real options count. Boxes that are too hard for now stay open."""
        while queue.heap and self.effort.spent < end:
            self.incumbents.look_for_plateau(lambda: self.bound)
            options = self.pool.options if proving else self.pool.options.real
            surveys = self._survey(self._next_boxes(queue, options), options)
            for found in surveys:
                queue.settle(found.box, [] if found.closed else self._verdict(found))

    def _next_boxes(self, queue: _Queue, options: OptionTable) -> list[tuple[Box, Request]]:
        """As many as take a slice or two. For a single answer only a few, since each may close the others."""
        most = (
            self.tactics.boxes_at_once
            if self.incumbents.goal.is_front
            else min(1 + len(queue.heap) // 8, self.tactics.boxes_at_once)
        )
        chosen: list[tuple[Box, Request]] = []
        steps = 0.0
        while queue.heap and len(chosen) < most and (steps < 2 * SLICE or len(chosen) % 2):
            box = heapq.heappop(queue.heap)[2]
            request = request_for(self.incumbents, box.window)
            if not len(request.corners.edge):
                queue.settle(box, [])
            elif pieces := split_wide_window(box, request.corners):
                queue.settle(box, pieces)
            else:
                chosen.append((box, request))
                alive = len(box.alive if box.options is options else options.subsystem)
                steps += max(self._steps_per_box, alive * (300 + 12 * options.hazard.shape[1]))
        return chosen

    def _survey(self, chosen: list[tuple[Box, Request]], options: OptionTable) -> list[Survey]:
        """Also offers what the quick passes find."""

        def work(some: slice) -> list[Survey]:
            return [
                survey(
                    box,
                    options,
                    incumbents,
                    request,
                    0
                    if by_core
                    else self.tactics.box_width + self.tactics.width_per_corner * (len(request.corners.edge) - 1),
                )
                for box, request in chosen[some]
            ]

        incumbents, by_core = self.incumbents, self._takes_core() and not self.pool.options.relaxed.any()
        surveys = [
            found for some in in_parallel(work, len(chosen), len(chosen) * self._steps_per_box) for found in some
        ]
        if passes := [found.found for found in surveys if found.found and len(found.found.labels)]:
            labels, choices = (np.concatenate(column) for column in zip(*(done[:2] for done in passes), strict=True))
            incumbents.offer(*figures_of(labels, incumbents), lambda some: options.rows(choices[some]))
        steps = sum(found.steps for found in surveys)
        self._steps_per_box = steps / max(len(surveys), 1)
        self.effort.spend(steps + CALL * len(surveys))
        return surveys

    def _verdict(self, found: Survey) -> Verdict:
        box, wanted, covered = found.box, caps_to_rule_out(found, self.pool), bool(found.found and found.found.covered)
        if covered and not wanted:
            return []
        if wanted and found.options is not self.pool.options:
            return Next.AGAIN
        if not wanted and self._takes_core():
            if core_pass(found, self.incumbents):
                return []
            self._cored_at = self.incumbents.revision
        if self._corners_moved(found) and box.passes < self.tactics.quick_passes:
            box.passes += 1
            return Next.AGAIN
        box.passes = 0
        if found.relaxation.favours_relaxed and (favoured := caps_to_overtake(found, self.pool)):
            if self.pool.deepen(favoured, self.allowance):
                return Next.AGAIN
            closed = survey(box, found.options, self.incumbents, found.request._replace(trust_relaxed=True), 0).closed
            return [] if closed else Next.WAIT
        verdict = self._exhaust(found, wanted, covered)
        return Next.AGAIN if verdict is Next.WAIT and self._corners_moved(found) else verdict

    def _takes_core(self) -> bool:
        return self._cored_at != self.incumbents.revision and has_core(self.incumbents)

    def _corners_moved(self, found: Survey) -> bool:
        before, now = found.request.corners, self.incumbents.upper_bounds(found.box.window)
        return not (np.array_equal(before.edge, now.edge) and np.array_equal(before.loss, now.loss))

    def _exhaust(self, found: Survey, wanted: dict[int, Wanted], covered: bool) -> Verdict:
        """`covered` says whether every design of real options has been seen; `wanted` is for the relaxed ones."""
        pieces = branches(found)
        if not covered and not (wanted and pieces):
            allowance = self.tactics.short_pass if pieces else self.allowance
            covered = full_pass(SeriesStages(found, self.incumbents), allowance, self.effort)
        if covered and not wanted:
            return []
        if pieces:
            return self._split_or_list(pieces, wanted) if wanted else pieces
        if covered:
            return Next.AGAIN if self.pool.deepen(wanted, self.allowance) else Next.WAIT
        width = self.tactics.box_width + int(self.allowance / 3000 / len(self.pool.sources))
        beam(SeriesStages(found, self.incumbents), width, self.effort)
        return Next.WAIT

    def _split_or_list(self, pieces: list[Box], wanted: dict[int, Wanted]) -> Verdict:
        """Relaxed options keep a box wide, so with many levels splitting alone may never be rid of them.

        Now and then they are listed instead. Where that takes more than the allowance, the round must come to an end.
        """
        self._splits_since_listing += 1
        turns, rest = divmod(self._splits_since_listing, self.tactics.splits_per_listing)
        is_overdue = turns > self.allowance / self.tactics.box_allowance
        if (is_overdue or not rest) and self.pool.deepen(wanted, self.allowance):
            self._splits_since_listing = 0
            return Next.AGAIN
        return Next.WAIT if is_overdue else pieces
