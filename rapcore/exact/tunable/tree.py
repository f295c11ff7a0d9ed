"""The branch and bound for one answer: first on unit counts, then on ranges of the unit reliabilities."""

import heapq
from itertools import count
from math import inf

import numpy as np

from rapcore.evaluation.tolerances import INDISTINCT, ROUNDING
from rapcore.exact.effort import CALL
from rapcore.exact.tunable.bounding import UNRELIABLE, Bounded, Box, tighten
from rapcore.exact.tunable.formulation import WORKS, Options, log_chances, log_complement
from rapcore.exact.tunable.problem import Acceptance, Found, Problem
from rapcore.exact.tunable.region import Region
from rapcore.exact.tunable.tuning import Aim, Tuned, objective

_PRECISION = 1e-6  # a proof leaves no design that is better by more than this share
_GAP = 0.9 * _PRECISION  # the rest is room for the difference between our figures and the evaluator's
_TIGHT = 1e-11  # a box whose bound is this close gains nothing from a split
_LOOSE = 1e-4  # of a hazard
_GLANCE, _PROMISING = 4, 1.01  # a design that is this close after so many rounds is tuned to the end
_BOX_BYTES = 1_000  # besides its arrays


class Tree:
    """Best bound first, with a dive to fixed counts from each box that is taken up. `grow` may be called again."""

    def __init__(self, problem: Problem, aim: Aim, accepts: Acceptance) -> None:
        """`accepts` is the evaluator's word on the aim's budget and hazard."""
        self.problem, self.aim, self._accepts = problem, aim, accepts
        self.best: Found | None = None
        self.history: list[tuple[int, float]] = []  # (evaluations, objective) at each improvement
        self._value = inf  # the best design's objective
        self._order = count()
        self._open: list[tuple[float, int, Box]] = []
        self._working = 0.0  # the bound of the box in hand
        self._undecided = inf  # the lowest bound of a box that floating point can neither split nor rule out
        self._started = False
        self._steps = 0.0  # spent on dives
        self._moves = count()
        self._untried = 0  # moves from the best design

    @property
    def finished(self) -> bool:
        return self._started and self._working == inf and not (self._open and self._open[0][0] < self._cutoff)

    @property
    def proved(self) -> bool:
        money_no_object = self.best is None or (self.aim.price == inf and self._cutoff > 0)
        return self.finished and self._undecided >= self._cutoff and not (money_no_object and self.problem.overflows)

    @property
    def bound(self) -> float:
        """No design has a lower objective."""
        return min(self._cutoff, self._working, self._undecided, *(entry[0] for entry in self._open[:1]))

    @property
    def _cutoff(self) -> float:
        """Only designs with an objective below this are looked for."""
        if self.aim.price < inf:
            return self._value * (1 - _GAP)
        # Failure is concave in the hazard, so it differs by a smaller share. Success differs by exp(the difference).
        return self._value - _GAP * min(self._value, 1.0) if self._value > INDISTINCT else 0.0

    def offer(self, design: Options) -> Tuned:
        """Tunes a design with one option for each subsystem, and keeps it if it is the best so far."""
        tuned = self.problem.tune(design, self.aim)
        fits = tuned.cost <= self.aim.budget * (1 + ROUNDING) and tuned.hazard <= self.aim.hazard * (1 + ROUNDING)
        if fits and objective(self.aim, tuned.cost, tuned.hazard) < self._value * (1 - ROUNDING):
            self._keep(self.problem.realise(design, tuned.multiplier, self._accepts))
        return tuned

    def adopt(self, found: Found) -> None:
        """Starts from the answer of another search, as it is and tuned anew."""
        self._keep(found if self._accepts(self.problem.space.score(found.row[None]))[0] else None)
        self.offer(self.problem.design_of(found.design["units"], found.design["point"]))

    def _keep(self, found: Found | None) -> None:
        if found is not None and (value := objective(self.aim, found.cost, found.hazard)) < self._value:
            self.best, self._value, self._untried = found, value, self.problem.moves
            self.history.append((self.problem.effort.evaluations, value))

    def grow(self, boxes: float = inf) -> None:
        """Goes on until it is finished, or has bounded about this many boxes."""
        if not self._started:
            self._start()
        while boxes > 0 and not self.finished:
            self._working, box = self._pop()
            before = self.problem.effort.spent
            boxes -= self._dive(box)
            steps = self.problem.effort.spent - before
            self._working, self._steps = inf, self._steps + steps
            tactics = self.problem.effort.tactics
            if tactics.climbing and self._steps > tactics.steps_alone and not self.problem.in_series:
                self._climb(tactics.climbing_share * steps)
        while self._open and self.finished:
            self._pop()

    def _climb(self, steps: float) -> None:
        """A large network's bounds are too weak to lead to good counts, so those near the best design are tried."""
        effort = self.problem.effort
        until = effort.spent + steps
        while self._untried and self.best is not None and effort.spent < until:
            self._untried -= 1
            design = self.problem.neighbour(self.best.design, next(self._moves))
            if design is not None:
                glance = self.problem.tune(design, self.aim, _GLANCE)
                if objective(self.aim, glance.cost, glance.hazard) < self._value * _PROMISING:
                    self.offer(design)

    def _start(self) -> None:
        """Rounds the root's relaxation to designs for as long as they improve, which shrinks the root in turn."""
        root = self.problem.root(self.best)
        while len((bounded := self._tighten(root)).box.options):
            root, before = bounded.box, self._cutoff
            for index in np.flatnonzero(bounded.mix.shares):
                design = self.problem.design_of(bounded.mix.units[index], bounded.mix.points[index])
                if self.problem.counts_fit(design):
                    self.offer(design)
            if not self._cutoff < before * (1 - _PRECISION):
                self._push(root)
                break
        self._started, self._working = True, inf

    def _dive(self, box: Box) -> int:
        """Returns the number of boxes that it bounded."""
        boxes = 1
        while len((bounded := self._tighten(box)).box.options) > len(box.anchor):
            box, other = self._split(bounded)
            self._push(other)
            boxes += 1
        if len(bounded.box.options) and self.problem.counts_fit(bounded.box.options):
            self._settle(bounded)
        return boxes

    def _settle(self, bounded: Bounded) -> None:
        """With all counts fixed: the bound is at its best when taken at a local optimum."""
        design = bounded.box.options.copy()
        design["point"] = bounded.mix.points[bounded.mix.shares.argmax()]
        tuned = self.offer(design)
        bounded = self._tighten(self.problem.centred(bounded.box, design, tuned.multiplier))
        box, loosest = bounded.box, int(bounded.looseness.argmax())
        options = box.options
        if not len(options) or self.problem.is_one_design:
            return
        if not bounded.looseness[loosest] > _TIGHT * (min(box.most, 1.0) if self.problem.in_series else 1.0):
            self._undecided = min(self._undecided, self._working)
        elif loosest == len(options):
            for half in _split_hazards(box):
                self._push(half)
        else:
            other = _copy(box, options.copy())
            middle = (options["low"][loosest] + options["high"][loosest]) / 2
            options["high"][loosest] = other.options["low"][loosest] = middle
            self._push(box)
            self._push(other)

    def _tighten(self, box: Box) -> Bounded:
        aim, problem = self.aim, self.problem
        most = aim.hazard * (1 + ROUNDING)
        if aim.price == inf:
            region = Region(aim.budget, 0.0, inf, 0.0, min(most, self._cutoff))
        else:
            region = Region(aim.budget, aim.price, min(self._cutoff, 2 * (aim.budget + aim.price)), 0.0, most)
        steps, rounds = problem.bounding_work(box.options)
        bounded = tighten(box, region, problem.space.diagram, problem.in_series, rounds)
        if len(bounded.box.options):
            self._working = max(self._working, bounded.box.least if aim.price == inf else bounded.total)
        problem.effort.spend(CALL / 2 + steps * bounded.rounds)
        return bounded

    def _push(self, box: Box) -> None:
        if len(box.options):
            heapq.heappush(self._open, (self._working, next(self._order), box))
            self.problem.held_bytes += box.options.nbytes + _BOX_BYTES
            self.problem.effort.require_memory(self.problem.held_bytes)

    def _pop(self) -> tuple[float, Box]:
        bound, _, box = heapq.heappop(self._open)
        self.problem.held_bytes -= box.options.nbytes + _BOX_BYTES
        return bound, box

    def _split(self, bounded: Bounded) -> tuple[Box, Box]:
        """Where failure is likely, a network's chords lose more than open counts do."""
        box, loosest = bounded.box, int(bounded.looseness[:-1].argmax())
        if bounded.looseness[-1] > box.gap / 2:
            return _split_hazards(box)
        if box.most > UNRELIABLE and bounded.looseness[loosest] > max(box.gap / 2, _LOOSE):
            halves = _split_success(box, loosest)
            if all((half.options["part"] == loosest).any() for half in halves):
                return halves
        return self._split_counts(bounded)

    def _split_counts(self, bounded: Bounded) -> tuple[Box, Box]:
        """Splits the counts on which the relaxation is least decided. The half that it leans to comes first."""
        box, mix = bounded.box, bounded.mix
        part, units = box.options["part"], box.options["units"]
        mean = mix.shares @ mix.units / mix.shares.sum()
        choices = np.bincount(part)
        doubt = np.where(choices > 1, mix.shares @ np.abs(mix.units - mean) + 1e-6 * choices, -1.0)
        split = int(doubt.argmax())
        own = units[part == split]
        last = min(max(np.floor(mean[split] + 1e-9), own[0]), own[-2])
        # Interchangeable subsystems may be taken to hold rising counts.
        twins = self.problem.twins[part] == self.problem.twins[split]
        fewer = _copy(box, box.options[~(twins & (part <= split) & (units > last))])
        more = _copy(box, box.options[~(twins & (part >= split) & (units <= last))])
        return (fewer, more) if mean[split] <= last + 0.5 else (more, fewer)


def _copy(box: Box, options: Options) -> Box:
    return Box(options, box.least, box.most, box.anchor.copy(), box.multipliers, box.gap)


def _split_hazards(box: Box) -> tuple[Box, Box]:
    middle = (box.least + box.most) / 2
    return box._replace(most=middle), _copy(box, box.options.copy())._replace(least=middle)


def _split_success(box: Box, part: int) -> tuple[Box, Box]:
    """At one chance that the subsystem works, whatever its count. The half with the higher chances comes first."""
    own, halves = box.options["part"] == part, (box.options.copy(), box.options.copy())
    units, low, high = (box.options[name][own] for name in ("units", "low", "high"))
    best, worst = ([log_chances(*each)[WORKS] for each in zip(units, ends, strict=True)] for ends in (low, high))
    log_failure = log_complement((max(best) + min(worst)) / 2)
    with np.errstate(divide="ignore"):
        cut = np.log([-log_complement(log_failure / count) for count in units])
    halves[0]["high"][own], halves[1]["low"][own] = np.fmin(high, cut), np.fmax(low, cut)
    better, worse = (_copy(box, half[half["low"] <= half["high"]]) for half in halves)
    return better, worse
