"""The search assumes only what a subsystem model vouches for, and a proof needs the evaluator's agreement."""

import random
from itertools import product

import numpy as np
import pytest

from rapcore import Project, example, solve
from rapcore.evaluation import subsystem
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.subsystem import SubsystemModel
from rapcore.exact.configurations import few
from rapcore.exact.configurations.incremental import IncrementalEnumeration
from rapcore.exact.series.search import SeriesSearch
from rapcore.model import Goal
from tests.rapcore.exact.tactics import use


class OddModel(SubsystemModel):
    """Uses, chances and rules are drawn at random for each configuration: nothing is monotone or additive."""

    def __init__(self, model, salt):
        self.__dict__.update(model.__dict__, salt=salt)

    def figures(self, configuration):
        rng = random.Random(f"{self.salt}{[int(count) for count in configuration]}")
        return rng.random() < 0.8, rng.randint(0, 40), rng.randint(0, 9), rng.choice([0.001, 0.3, 0.999]) * rng.random()

    def allows(self, configurations):
        return super().allows(configurations) & np.array([self.figures(row)[0] for row in configurations], bool)

    def uses(self, configurations):
        return np.array([(*self.figures(row)[1:3], 0) for row in configurations], float).reshape(-1, 3)

    def chances(self, configurations, shocks=True):
        failures = np.array([self.figures(row)[3] for row in configurations]).reshape(-1, 1, 1)
        return np.stack([failures, 1 - failures], axis=-1).repeat(2, axis=1)


def three_subsystems(paths, goal):
    versions = [
        {"name": name, "uses": {"cost": 5 * size, "weight": 1}, "life": {"kind": "fixed", "reliability": 0.9}}
        for size, name in enumerate("AB", start=1)
    ]
    parts = [{"name": name, "max_units": 4, "versions": versions} for name in "XYZ"]
    system = {"kind": "mission", "mission_time": 1, "subsystems": parts, "paths": paths}
    return Project.model_validate({"system": system, "goal": goal, "economics": {"loss_cost": 500}})


@pytest.mark.parametrize("paths", [None, [["X", "Y"], ["Y", "Z"], ["X", "Z"]]], ids=["series", "two of three"])
@pytest.mark.parametrize("seed", range(6))
def test_an_odd_model_gets_the_answer_of_enumeration(monkeypatch, seed, paths):
    models, honest = {}, CatalogSpace._model
    monkeypatch.setattr(
        CatalogSpace,
        "_model",
        lambda self, at: models.setdefault(at.number, OddModel(honest(self, at), (seed, at.number))),
    )
    use(monkeypatch, few=1500 * (seed % 2))

    def answer(**goal):
        result = solve(three_subsystems(paths, goal), "exact")
        assert result.status == "optimal", result.message
        return [(design.uses["cost"], pytest.approx(design.failure.worst, rel=1e-9)) for design in result.designs]

    front, designs = answer(kind="cost_front", limits={"weight": 14}), []
    counts = [(a, b, 0) for a in range(5) for b in range(5) if 1 <= a + b <= 4]
    for parts in product(*([f for f in map(model.figures, counts) if f[0]] for model in models.values())):
        x, y, z = (part[3] for part in parts)
        failure = x * y + y * z + x * z - 2 * x * y * z if paths else x + (1 - x) * (y + (1 - y) * z)
        if sum(part[2] for part in parts) <= 14:
            designs.append((sum(part[1] for part in parts), failure))
    designs.sort()
    expected = [design for place, design in enumerate(designs) if all(design[1] < d[1] for d in designs[:place])]
    assert front == expected
    cost, failure = middle = expected[len(expected) // 2]
    assert answer(limits={"cost": cost, "weight": 14}) == [middle]
    assert answer(kind="cheapest", target=1 - failure * 1.000001, limits={"weight": 14}) == [middle]
    assert answer(kind="lowest_total_cost", limits={"weight": 14}) == [min(designs, key=lambda d: d[0] + 500 * d[1])]


def let_the_fast_path_lie(monkeypatch, change):
    honest = IncrementalEnumeration.__init__
    monkeypatch.setattr(
        IncrementalEnumeration, "__init__", lambda self, store, way, units: honest(self, store, way, change(units))
    )
    listed = few._options
    monkeypatch.setattr(few, "_options", lambda units, *rest: listed(change(units), *rest))


def failing_more(factor):
    def change(behaviour):
        chance, down = behaviour.chance.copy(), np.flatnonzero(behaviour.performance == 0)
        chance[down] = np.minimum(chance[down] * factor, 0.5)
        chance[down + 1] = 1 - chance[down]
        return behaviour._replace(chance=chance)

    return change


@pytest.mark.parametrize("factor", [0.5, 1.000001, 2])
@pytest.mark.parametrize("name", ["lev4", "fyffe14", "lev4a"])
def test_a_fast_path_that_lies_loses_the_proof(monkeypatch, name, factor):
    let_the_fast_path_lie(monkeypatch, failing_more(factor))
    result = solve(example(name).replace(goal=example(name).goal.replace(kind="most_reliable", limits={"cost": 99})))
    assert (result.status, result.bound) == ("feasible", None)
    assert "disagree" in result.message


def test_a_fast_path_that_lies_cannot_prove_a_goal_out_of_reach(monkeypatch):
    project = example("lev4").replace(goal=Goal(kind="cheapest", target=0.99, limits={"cost": 8.18}))
    assert solve(project).status == "optimal"
    let_the_fast_path_lie(monkeypatch, failing_more(50))
    result = solve(project)
    assert (result.status, result.designs) == ("unknown", ())
    assert "disagree" in result.message


def test_a_charge_that_only_the_evaluator_knows_loses_the_proof(monkeypatch):
    honest = CatalogSpace.score

    def with_a_charge(self, rows):
        scores = honest(self, rows)
        scores.uses[:, 0] += np.count_nonzero(rows, axis=1)
        return scores

    monkeypatch.setattr(CatalogSpace, "score", with_a_charge)
    result = solve(example("lev4"))
    assert result.status == "feasible"
    assert "disagree on a design's cost" in result.message


def test_a_fault_in_the_search_keeps_the_best_design(monkeypatch):
    monkeypatch.setattr(SeriesSearch, "_work_off", lambda *_, **__: 1 // 0)
    result = solve(example("lev5"))
    assert (result.status, result.bound, len(result.designs)) == ("feasible", None, 1)
    assert "internal fault (ZeroDivisionError" in result.message


def test_a_fault_before_any_design_is_raised(monkeypatch):
    monkeypatch.setattr(SeriesSearch, "run", lambda _: 1 // 0)
    with pytest.raises(ZeroDivisionError):
        solve(example("lev5"))


def test_an_error_of_the_caller_is_not_taken_for_a_fault():
    def listener(progress):
        if progress.best is not None and progress.stage != "Done":
            raise KeyError("mine")

    with pytest.raises(KeyError, match="mine"):
        solve(example("lev5").replace(goal=Goal(kind="cost_front", limits={"cost": 25})), on_progress=listener)


def let_subsystems_be_empty(monkeypatch):
    """Returns a project in which the one subsystem at 2 reaches the target alone, beside one that costs 9."""
    monkeypatch.setattr(subsystem, "fewest_units", lambda part: part.min_units)
    life = {"kind": "fixed", "reliability": 0.9}
    parts = [
        {"name": name, "min_units": 0, "versions": [{"name": "V", "uses": {"cost": cost}, "life": life}]}
        for name, cost in (("A", 2), ("B", 9))
    ]
    system = {"kind": "mission", "mission_time": 1, "subsystems": parts, "paths": [["A"], ["B"]]}
    return Project.model_validate({"system": system, "goal": {"kind": "cheapest", "target": 0.8}})


def test_a_subsystem_is_left_empty_where_the_model_allows_it(monkeypatch):
    result = solve(let_subsystems_be_empty(monkeypatch), "exact")
    assert (result.status, result.designs[0].uses["cost"]) == ("optimal", 2)


@pytest.mark.parametrize("limits", [{}, {"cost": 5}], ids=["too dear", "out of reach"])
def test_a_search_that_wrongly_takes_no_subsystem_for_empty_loses_the_proof(monkeypatch, limits):
    project, honest = let_subsystems_be_empty(monkeypatch), SubsystemModel.shortcuts
    monkeypatch.setattr(SubsystemModel, "shortcuts", lambda *asked: honest(*asked)._replace(never_empty=True))
    result = solve(project.replace(goal=project.goal.replace(limits=limits)), "exact")
    assert result.status in ("feasible", "unknown") and "disagree" in result.message
