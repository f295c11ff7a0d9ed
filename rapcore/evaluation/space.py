"""A project as arrays: what solvers and analyses see in place of a system kind."""

import gc
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import inf, nextafter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rapcore.arrays import Flags, Floats
from rapcore.evaluation.fillings import in_order
from rapcore.evaluation.money import failure_price
from rapcore.evaluation.structure import decision_diagram, path_sets, system_chances
from rapcore.evaluation.tolerances import TIE
from rapcore.model import Costs, Design, Economics, EvaluatedDesign, Filling, Project, Range
from rapcore.model.decimals import complement

Rows = NDArray[Any]  # one design per row, laid out as its space says
_BELOW_ONE = nextafter(1.0, 0.0)


class Scores(NamedTuple):
    uses: Floats  # [designs, resources], on the space's scale
    failure: Floats  # [designs, case]; case 0 is the worst and 1 the best
    success: Floats  # [designs, case]
    yearly: Floats = np.empty(0)  # [designs]: the running cost of a year; empty where the kind has none

    def take(self, chosen: NDArray[Any]) -> "Scores":
        yearly = self.yearly[chosen] if len(self.yearly) else self.yearly
        return Scores(self.uses[chosen], self.failure[chosen], self.success[chosen], yearly)


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """A long front makes so many objects, none in a cycle, that the collector would take most of the time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


class Space(ABC):
    """The designs of one project, as rows of numbers.

    Every kind answers one question: for this configuration of this subsystem, what does it use, and how likely is it
    to fail at each demand level in the worst and the best case?
    """

    width: int  # of a row
    row_type: type
    whole_costs = False  # whether the `counted` resource is whole on the space's scale, and so compares exactly
    approximation = ""  # why the figures are too rough for a proof, if they are
    least_provable_success = 0.0  # below this, success has too few digits for a proof

    def __init__(self, project: Project) -> None:
        self.project, self.goal = project, project.goal
        self.names = [part.name for part in project.system.subsystems]
        self.resources = project.resources  # cost is resource 0
        self.counted = self.resources.index(self.goal.resource) if self.goal.resource in self.resources else 0
        self.scale = np.ones(len(self.resources))  # scaled use = real use × scale
        self.limits = np.array([self.goal.limits.get(name, inf) for name in self.resources])  # scaled
        self.case = int(self.goal.basis == "best")  # the case that the target and the objective refer to
        self.judged_cases = [0, 1] if self.goal.against == "other_case" else [self.case]
        self.max_failure = 1.0 if self.goal.target is None else complement(self.goal.target) * (1 + TIE)
        self.paths = path_sets(project.system)
        self.diagram = decision_diagram(self.paths)
        self.in_series = all(len(path) == len(self.names) for path in self.paths)
        optional = [part.optional for part in project.system.subsystems]
        # Where a design could leave out every path, one that can never work is no design.
        self.must_work = all(any(optional[part] for part in path) for path in self.paths)
        self.levels = np.ones(1)  # of demand, in the user's unit and rising
        self.weights = np.ones(1)  # of those levels; they add up to 1
        self.annuity = (project.economics or Economics()).annuity
        self.failure_price = failure_price(project)  # what a failure chance of 1 would add to the total cost
        self.notes: list[str] = []  # where figures are approximate, for the result's message

    @abstractmethod
    def columns(self, part: int) -> list[int]:
        """The columns of a row that describe one subsystem."""

    @abstractmethod
    def score(self, rows: Rows) -> Scores: ...

    @abstractmethod
    def subsystem_figures(self, row: Rows) -> tuple[Floats, Floats]:
        """(scaled uses[subsystem, resource], failures[subsystem, case, level]) of one design."""

    @abstractmethod
    def allows(self, rows: Rows) -> Flags:
        """Whether each design keeps the rules of its subsystems."""

    @abstractmethod
    def subsystem_chances(self, row: Rows) -> Floats:
        """[subsystem, case, level, (failure, success)] of one design."""

    @abstractmethod
    def _filling(self, part: int, values: Sequence[Any]) -> Filling: ...

    @abstractmethod
    def _values(self, part: int, filling: Filling) -> Sequence[float]: ...

    def doubtful_rows(self, row: Rows) -> Rows:
        """Variants of a design that a search is apt to take for forbidden without asking."""
        return row[None][:0]

    def combine(self, failures: Floats) -> tuple[Floats, Floats]:
        """The system's (failure[case], success[case]) from `subsystem_chances`, or from its failures alone."""
        chances = np.ascontiguousarray(failures if failures.ndim == 4 else np.stack([failures, 1 - failures], axis=-1))
        nodes = np.empty((len(self.diagram), 2))
        figures = np.array([system_chances(self.diagram, self.weights, chances, case, nodes) for case in range(2)])
        return figures[:, 0], figures[:, 1]

    def reaches(self, scores: Scores, success: float) -> Flags:
        seldom = scores.failure[:, self.case] <= complement(success) * (1 + TIE)
        return np.asarray(seldom & (scores.success[:, self.case] >= success * (1 - TIE)))

    def meets_goal(self, scores: Scores) -> Flags:
        within = np.asarray((scores.uses <= self.limits).all(axis=1))
        if self.must_work:
            within &= scores.success[:, self.case] > 0
        return within & self.reaches(scores, self.goal.target) if self.goal.target else within

    def costs(self, scores: Scores) -> Floats:
        """[designs, 3]: purchase, running cost and losses, as present values."""
        running = self.annuity * scores.yearly if len(scores.yearly) else np.zeros(len(scores.uses))
        losses = self.failure_price * scores.failure[:, self.case]
        return np.column_stack([scores.uses[:, 0] / self.scale[0], running, losses])

    def totals(self, scores: Scores) -> Floats:
        return np.asarray(self.costs(scores).sum(axis=1))

    def spent(self, scores: Scores) -> Floats:
        """Of the resource that counts, in the user's unit."""
        return np.asarray(scores.uses[:, self.counted] / self.scale[self.counted])

    def objectives(self, scores: Scores) -> Floats:
        """What the goal makes small: the cost, the total cost, or else the failure."""
        if self.goal.minimises == "cost":
            return self.spent(scores)
        return self.totals(scores) if self.goal.minimises == "total_cost" else scores.failure[:, self.case]

    def encode(self, design: Design) -> Rows:
        """The row of a design. It may break the project's count limits, so that today's plant can be entered."""
        row: Rows = np.zeros(self.width, self.row_type)
        for part, filling in enumerate(in_order(design.subsystems, self.names)):
            row[self.columns(part)] = self._values(part, filling)
        return row

    @_without_garbage_collection()
    def describe(self, rows: Rows, scores: Scores | None = None) -> tuple[EvaluatedDesign, ...]:
        """The rows as designs with their figures."""
        scores = self.score(rows) if scores is None else scores
        uses, failure, success = scores[:3]
        costs: list[Costs | None] = [None] * len(rows)
        if self.project.economics is not None or self.goal.minimises == "total_cost":
            costs = [Costs(purchase=a, running=b, losses=c, total=a + b + c) for a, b, c in self.costs(scores).tolist()]
        success = np.where(failure > 0, np.minimum(success, _BELOW_ONE), success)
        figures = (uses / self.scale).tolist(), success.tolist(), failure.tolist(), costs
        return tuple(
            EvaluatedDesign.model_construct(
                subsystems=tuple(parts),
                uses=dict(zip(self.resources, used, strict=True)),
                success=Range(worst=works[0], best=works[1]),
                failure=Range(worst=fails[0], best=fails[1]),
                costs=money,
            )
            for parts, used, works, fails, money in zip(self._fillings(rows), *figures, strict=True)
        )

    def _fillings(self, rows: Rows) -> list[list[Filling]]:
        """Neighbours on a front share most of them, so only the changes are looked at."""
        if len(rows) == 1:
            values = rows[0].tolist()
            return [[self._filling(n, [values[at] for at in self.columns(n)]) for n in range(len(self.names))]]
        fillings = np.empty((len(rows), len(self.names)), object)
        changed = np.ones(rows.shape, np.bool_)
        np.not_equal(rows[1:], rows[:-1], out=changed[1:])
        changed = np.ascontiguousarray(changed.T)
        for part in range(len(self.names)):
            columns = self.columns(part)
            starts = changed[columns].any(axis=0)
            keys = list(map(tuple, rows[np.flatnonzero(starts)[:, None], columns].tolist()))
            known = {key: self._filling(part, key) for key in set(keys)}
            fillings[:, part] = np.fromiter(map(known.__getitem__, keys), object, len(keys))[np.cumsum(starts) - 1]
        return list(fillings.tolist())
