"""pymoo on a project, set up as its manual suggests, with a numpy evaluator that shares no code with the product.

The evaluator works on a whole population at once and remembers each subsystem filling. The population is pymoo's
default of 100; the papers' smaller ones would make pymoo slower for each evaluation.
"""

import time
from itertools import product
from typing import NamedTuple

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import Problem
from pymoo.core.repair import Repair
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.operators.sampling.rnd import FloatRandomSampling
from pymoo.optimize import minimize
from scipy.special import gammaincc

from tests.enumeration import extreme_table


class PeerRun(NamedTuple):
    seconds: float
    evaluations: int
    success: float  # the highest worst-case success of a design that meets the goal; 0 without one
    cost: float  # the lowest cost of such a design; infinite without one


class CapacityEvaluator:
    """One integer gene per version. Performances must be whole numbers."""

    def __init__(self, project):
        system = project.system
        versions = [version for part in system.subsystems for version in part.versions]
        self.low, self.high = np.zeros(len(versions)), np.array([version.max_count for version in versions], float)
        self.integers = len(versions)
        self.uses = np.array([[version.uses.get(name, 0) for name in project.resources] for version in versions])
        self.levels = np.array([int(row.level) for row in system.demand])
        self.weights = np.array([row.weight for row in system.demand]) / sum(row.weight for row in system.demand)
        self.cases = [False, True] if project.goal.kind == "interval_front" else [False]
        self.tables = [[self._table(version, best) for best in self.cases] for version in versions]
        self.first = np.cumsum([0] + [len(part.versions) for part in system.subsystems])
        self.known = [{} for _ in system.subsystems]

    def _table(self, version, best):
        return [(int(performance), float(chance)) for performance, chance in extreme_table(version.states, best)]

    def _works(self, first, counts):
        top, chances = self.levels.max(), []
        for case in range(len(self.cases)):
            below = np.zeros(top)
            below[0] = 1
            for version in np.repeat(first + np.arange(len(counts)), counts):
                before, below = below, np.zeros(top)
                for performance, chance in self.tables[version][case]:
                    if performance < top:
                        below[performance:] += chance * before[: top - performance]
            chances.append(1 - np.cumsum(below)[self.levels - 1])
        return np.array(chances)

    def __call__(self, genes):
        """(uses[design, resource], success[design, case])"""
        counts, works = genes.astype(np.int64), 1.0
        for known, first, last in zip(self.known, self.first, self.first[1:], strict=False):
            fillings = list(map(tuple, counts[:, first:last].tolist()))
            for filling in fillings:
                if filling not in known:
                    known[filling] = self._works(first, filling)
            works = works * np.array([known[filling] for filling in fillings])
        return counts @ self.uses, works @ self.weights

    def genes_of(self, project, design):
        pairs = zip(project.system.subsystems, design.subsystems, strict=True)
        return [filling.counts.get(version.name, 0) for part, filling in pairs for version in part.versions]


class StandbyEvaluator:
    """Genes for strategy, version and count. For gamma lives and the `continuous_bound` switch."""

    def __init__(self, project):
        parts, mission = project.system.subsystems, project.system.mission_time
        self.low = np.repeat([0.0, 0.0, 1.0], len(parts))
        self.high = np.array([[1, len(part.versions) - 1, part.max_units] for part in parts], float).T.ravel()
        self.integers = len(self.low)
        shape = len(parts), max(len(part.versions) for part in parts)
        self.uses = np.zeros((*shape, len(project.resources)))
        self.works = np.zeros((*shape, 2, int(self.high.max()) + 1))
        units = np.arange(self.works.shape[-1])
        for index, part in enumerate(parts):
            for number, version in enumerate(part.versions):
                lasts = gammaincc(version.life.shape * np.maximum(units, 1), version.life.rate * mission)
                cold = lasts[1] + part.switch.reliability * (lasts - lasts[1])
                self.works[index, number] = 1 - (1 - lasts[1]) ** units, cold
                self.uses[index, number] = [version.uses[name] for name in project.resources]

    def __call__(self, genes):
        cold, version, count = np.split(genes.astype(np.int64), 3, axis=1)
        parts = np.arange(cold.shape[1])
        uses = (self.uses[parts, version] * count[..., None]).sum(axis=1)
        return uses, self.works[parts, version, cold, count].prod(axis=1, keepdims=True)

    def genes_of(self, project, design):
        pairs = zip(project.system.subsystems, design.subsystems, strict=True)
        genes = [(f.strategy == "cold", [v.name for v in p.versions].index(*f.counts), f.units) for p, f in pairs]
        return np.array(genes).T.ravel()


class TunableEvaluator:
    """Integer genes for the unit counts, then real ones for the unit reliabilities."""

    def __init__(self, project):
        system, parts = project.system, project.system.subsystems
        self.low = np.array([part.min_units for part in parts] + [part.reliability[0] for part in parts])
        self.high = np.array([part.max_units for part in parts] + [part.reliability[1] for part in parts])
        self.integers, self.time = len(parts), system.mission_time
        self.alpha, self.beta, self.volume, self.weight = np.array(
            [(part.alpha, part.beta, part.volume, part.weight) for part in parts]
        ).T
        names = [part.name for part in parts]
        paths = [[names.index(name) for name in path] for path in system.paths or [names]]
        states = np.array(list(product((False, True), repeat=len(parts))))
        self.working = states[np.any([states[:, path].all(axis=1) for path in paths], axis=0)]

    def __call__(self, genes):
        n, r = np.split(genes, 2, axis=1)
        growth, down = np.exp(n / 4), ((1 - r) ** n)[:, None]
        uses = [self.alpha * (-self.time / np.log(r)) ** self.beta * (n + growth), self.volume * n**2]
        uses = np.sum([*uses, self.weight * n * growth], axis=2).T
        return uses, np.where(self.working, 1 - down, down).prod(axis=2).sum(axis=1, keepdims=True)

    def genes_of(self, project, design):
        return [f.units for f in design.subsystems] + [f.unit_reliability for f in design.subsystems]


def evaluator_of(project):
    kinds = {"capacity": CapacityEvaluator, "mission": StandbyEvaluator, "tunable": TunableEvaluator}
    return kinds[project.system.kind](project)


class _Allocation(Problem):
    def __init__(self, project):
        self.evaluator, self.goal = evaluator_of(project), project.goal
        self.limited = [project.resources.index(name) for name in self.goal.limits]
        self.best_success, self.least_cost = 0.0, np.inf
        low, high = self.evaluator.low, self.evaluator.high
        super().__init__(len(low), 1 + self.goal.is_front, n_ieq_constr=len(self.limited) + 1, xl=low, xu=high)

    def _evaluate(self, genes, out, *args, **kwargs):
        uses, success = self.evaluator(genes)
        cost, worst = uses[:, 0], success[:, 0]
        aims = {"most_reliable": [-worst], "cheapest": [cost], "cost_front": [cost, -worst]}
        out["F"] = np.column_stack(aims.get(self.goal.kind, [-worst, -success[:, -1]]))
        excess = uses[:, self.limited] - np.array(list(self.goal.limits.values())) - 1e-9
        out["G"] = np.column_stack([excess, (self.goal.target or 0) - worst])
        feasible = (out["G"] <= 0).all(axis=1)
        self.best_success = float(worst[feasible].max(initial=self.best_success))
        self.least_cost = float(cost[feasible].min(initial=self.least_cost))


class _Rounding(Repair):
    def _do(self, problem, genes, **kwargs):
        genes[:, : problem.evaluator.integers] = np.around(genes[:, : problem.evaluator.integers])
        return genes


def run_pymoo(project, evaluations, seed=1):
    """pymoo's integer GA, or its NSGA-II for a front, for about this many evaluations."""
    problem = _Allocation(project)
    algorithm = (NSGA2 if project.goal.is_front else GA)(
        pop_size=100,
        sampling=FloatRandomSampling(),
        crossover=SBX(prob=1.0, eta=3.0, vtype=float),
        mutation=PM(prob=1.0, eta=3.0, vtype=float),
        repair=_Rounding(),
        eliminate_duplicates=True,
    )
    began = time.perf_counter()
    result = minimize(problem, algorithm, ("n_eval", evaluations), seed=seed, copy_algorithm=False)
    seconds = time.perf_counter() - began
    return PeerRun(seconds, result.algorithm.evaluator.n_eval, problem.best_success, problem.least_cost)
