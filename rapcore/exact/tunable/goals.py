"""Each goal as one branch and bound, or a front as one for each band of failure."""

from collections import deque
from math import exp, inf

import numpy as np

from rapcore.arrays import Flags, Floats
from rapcore.evaluation.hazards import chances_of, hazard_of
from rapcore.evaluation.selection import Bands, losses
from rapcore.evaluation.space import Scores
from rapcore.evaluation.tolerances import AGREEMENT, INDISTINCT, TIE
from rapcore.evaluation.tunable import TunableSpace
from rapcore.exact.effort import Effort, Halt
from rapcore.exact.tunable.formulation import MOST_COST
from rapcore.exact.tunable.problem import Found, Problem
from rapcore.exact.tunable.region import hazard_at
from rapcore.exact.tunable.tree import Tree
from rapcore.exact.tunable.tuning import Aim
from rapcore.model.decimals import complement
from rapcore.model.goals import Objective
from rapcore.solving.running import Outcome

_USUAL_RESOLUTION = 0.03
_FIRST_BOXES = 30  # for each design of a front, before any of them gets four times as many
_PROVED: dict[Objective, str] = {
    "failure": "No design fails less by more than one part in a million.",
    "cost": "No design that reaches the target costs less by more than one part in a million.",
    "total_cost": "No design has a total cost that is lower by more than one part in a million.",
}
_PROVED_FRONT = "Costs are proved to one part in a million."
_UNDECIDED = "Floating point is too coarse here for a proof to one part in a million."


def search(space: TunableSpace, effort: Effort) -> Outcome:
    """Also sets what the effort reports while the search runs, and what is kept if it fails."""
    method = (_Front if space.goal.against == "cost" else _OneAnswer)(Problem(space, effort))
    effort.standing = lambda: (method.scores(), method.bound())
    effort.salvage = lambda: Outcome(method.rows(), effort.evaluations)
    try:
        method.run()
    except Halt as halt:
        proved, message = False, str(halt)
    else:
        proved = all(tree.proved for tree in method.trees)
        message = _UNDECIDED if not proved else method.claim() if len(method.rows()) else ""
    rows, history, own_scores = method.rows(), tuple(method.history()), method.problem.own_scores
    if not proved and method.bound() is None:  # nothing is claimed, and a long front is slow to score twice
        return Outcome(rows, effort.evaluations, message=message)
    smallest = space.smallest()[None]  # what "no design" is checked on
    probes = smallest, own_scores(smallest)
    return Outcome(rows, effort.evaluations, proved, method.bound(), message, history, own_scores(rows), probes)


def _hazard_for(success: float | None) -> float:
    return float(hazard_of(np.array(complement(success)), np.array(success))) if success else inf


class _OneAnswer:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.space = problem, problem.space
        self.trees: list[Tree] = []
        self._budget = min(float(self.space.limits[0]), MOST_COST)

    def run(self) -> None:
        price = {"failure": inf, "cost": 0.0, "total_cost": self.space.failure_price}[self.space.goal.minimises]
        self._plant(price).grow()

    def claim(self) -> str:
        return _PROVED_FRONT if self.space.goal.against == "cost" else _PROVED[self.space.goal.minimises]

    def found(self) -> list[Found]:
        return [tree.best for tree in self.trees if tree.best is not None]

    def rows(self) -> Floats:
        return np.array([found.row for found in self.found()]).reshape(-1, self.space.width)

    def scores(self) -> Scores:
        """For progress reports, which need no volume or weight."""
        costs, hazards = np.array([(found.cost, found.hazard) for found in self.found()]).reshape(-1, 2).T
        return Scores(np.outer(costs, [1, 0, 0]), *chances_of(np.outer(hazards, [1, 1])))

    def bound(self) -> float | None:
        return self._reported(self.trees[0].bound) * (1 - TIE) if self.trees else None

    def history(self) -> list[tuple[int, float]]:
        return [(count, self._reported(value)) for tree in self.trees[:1] for count, value in tree.history]

    def _reported(self, objective: float) -> float:
        return float(-np.expm1(-objective)) if self.trees[0].aim.price == inf else objective

    def _plant(self, price: float) -> Tree:
        """A search within the goal's own limits and target."""
        tree = Tree(self.problem, Aim(price, self._budget, _hazard_for(self.space.goal.target)), self.space.meets_goal)
        self.trees.append(tree)
        tree.offer(self.problem.design_of(self.space.tuning.min_units.astype(np.float64)))
        return tree


class _Front(_OneAnswer):
    """The two ends, and between them the cheapest design that reaches each edge of a band.

    Any design fails at most 1 + resolution times as often as the edge above it, whose design costs no more than it.
    """

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        goal = self.space.goal
        self._bands = Bands(goal.replace(resolution=max(goal.resolution or _USUAL_RESOLUTION, 10 * AGREEMENT)))
        self._edges: dict[int, Tree] = {}

    def run(self) -> None:
        """Draws the whole front roughly before it proves any of it, so that an early stop leaves no stretch empty."""
        last, first, boxes = self._plant(inf), self._plant(0.0), _FIRST_BOXES
        while not all(tree.finished for tree in self.trees):
            last = self._grow_last(last, boxes)
            first.grow(boxes)
            if first.best is not None and last.best is not None:
                self._grow_edges(first.best, last.best, boxes)
            boxes *= 4

    def claim(self) -> str:
        spacing = f"A tunable front has endless designs, so it is listed at a resolution of {_USUAL_RESOLUTION:.0%}. "
        return ("" if self.space.goal.resolution else spacing) + super().claim()

    def bound(self) -> None:
        return None

    def history(self) -> list[tuple[int, float]]:
        return []

    def _grow_last(self, last: Tree, boxes: int) -> Tree:
        """The front ends at the most reliable design or, once that reaches the ceiling, at the cheapest that does."""
        space, ceiling = self.space, self.space.goal.ceiling
        last.grow(boxes)
        if last.aim.price == 0 or ceiling is None or last.best is None:
            return last
        if not space.reaches(space.score(last.best.row[None]), ceiling)[0]:
            return last
        aim = Aim(0.0, self._budget, min(_hazard_for(ceiling), last.aim.hazard))
        tree = Tree(self.problem, aim, lambda scores: space.meets_goal(scores) & space.reaches(scores, ceiling))
        tree.adopt(last.best)
        self.trees[0] = tree
        tree.grow(boxes)
        return tree

    def _grow_edges(self, first: Found, last: Found, boxes: int) -> None:
        failures = np.maximum(chances_of(np.array([first.hazard, last.hazard]))[0], INDISTINCT)
        top, bottom = map(int, self._bands.of(failures))
        if self.trees[0].aim.price == 0:  # it stands for the ceiling, which is the edge of band 0
            bottom = max(bottom, 1)
        self._edges = {band: tree for band, tree in self._edges.items() if bottom <= band < top}
        self.trees[2:] = self._edges.values()
        stretches = deque([(bottom, top, last, first)])
        while stretches:  # breadth first, so that the front fills in evenly
            low, high, dearer, cheaper = stretches.popleft()
            if low < high:
                middle = (low + high) // 2
                found = self._grow_edge(middle, dearer, cheaper, boxes)
                stretches += [(low, middle, dearer, found), (middle + 1, high, found, cheaper)]

    def _grow_edge(self, band: int, dearer: Found, cheaper: Found, boxes: int) -> Found:
        if band not in self._edges:
            self.problem.effort.require_designs(len(self.trees))
            # A little inside, so that rounding cannot put the design into the next band. The bands leave room for that.
            hazard = hazard_at(exp(self._bands.origin + self._bands.step * band - AGREEMENT / 10))

            def accepts(scores: Scores) -> Flags:
                return self.space.meets_goal(scores) & (losses(scores)[:, 0] <= hazard * (1 + TIE))

            self._edges[band] = Tree(self.problem, Aim(0.0, self._budget, hazard), accepts)
            self.trees.append(self._edges[band])
        tree = self._edges[band]
        if not tree.finished:
            tree.adopt(dearer)
            tree.offer(self.problem.design_of(cheaper.design["units"], cheaper.design["point"]))
            tree.grow(boxes)
        return tree.best or dearer
