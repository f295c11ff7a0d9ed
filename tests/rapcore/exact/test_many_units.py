"""The adaptive bound against every count of up to three versions, convolved by numpy."""

import random
from itertools import product

import numpy as np
import pytest
from scipy.stats import binom

from rapcore import Project, solve
from rapcore.evaluation.spaces import space_of
from rapcore.exact.configurations.adaptive_bound import short, shortfalls
from tests.rapcore.exact.tactics import use

LEVELS, WEIGHTS = np.array([70, 120]), np.array([0.75, 0.25])


def plant(seed):
    """Versions of nearly equal merit, so that mixes do win."""
    rng = random.Random(seed)

    def version(name):
        size, up = rng.randint(7, 14), rng.choice([0.8, 0.9, 0.97])
        states = [{"performance": 0, "probability": round(1 - up, 2)}, {"performance": size, "probability": up}]
        uses = {"cost": round(10 * size * up**2 * rng.uniform(0.95, 1.05)), "weight": rng.randint(5, 9)}
        return {"name": name, "uses": uses, "states": states, "max_count": 24, "fixed_cost": rng.choice([0, 0, 30])}

    parts = [{"name": name, "versions": [*map(version, "ABC"[: 3 - index])]} for index, name in enumerate("XY")]
    demand = [{"level": int(level), "weight": weight} for level, weight in zip(LEVELS, WEIGHTS, strict=True)]
    return Project.model_validate({"system": {"kind": "capacity", "demand": demand, "subsystems": parts}})


def every_configuration(part):
    """(counts, uses, failure at each level)"""
    masses, totals = np.eye(1, LEVELS[-1]), np.arange(LEVELS[-1])
    for version in part.versions:
        works, size = version.states[1].probability, version.states[1].performance
        steps = totals - totals[:, None]
        tables = [np.where(steps % size == 0, binom.pmf(steps // size, count, works), 0) for count in range(25)]
        masses = np.stack([masses @ table for table in tables], axis=1).reshape(-1, LEVELS[-1])
    counts = np.array([*product(range(25), repeat=len(part.versions))])
    uses = counts @ np.array([[version.uses["cost"], version.uses["weight"]] for version in part.versions])
    uses[:, 0] += (counts > 0) @ [version.fixed_cost for version in part.versions]
    return counts[1:], uses[1:], masses.cumsum(axis=1)[1:, LEVELS - 1]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("entries", [2_000, 500_000])
def test_no_counts_fall_short_less_often_than_the_bound_says(seed, entries):
    project = plant(seed)
    part, prices = project.system.subsystems[0], space_of(project).tariff.amounts[:3, 0]
    behaviour = space_of(project).models[0].arrangements[0].behaviour
    table = shortfalls(behaviour, 0, [np.arange(3)], prices, 2500, entries)
    counts, _, failures = every_configuration(part)
    rows, need = (
        (counts @ prices / table.money_step[0]).astype(int),
        -(-behaviour.levels[-1] * table.cell[0, 1] // table.cell[0, 0]),
    )
    bounds = np.array([short(table, row, need) for row in range(len(table.lowest))] + [0])[
        np.minimum(rows, len(table.lowest))
    ]
    assert (bounds <= failures[:, -1] * (1 + 1e-9)).all()
    assert entries < 10_000 or (bounds / failures[:, -1])[failures[:, -1] < 1e-3].max() > 0.05


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("cause", [(0.002, 0), (0.01, 0.004), (0.3, 0.01)])
def test_screening_under_common_causes_finds_the_front_of_the_plain_path(monkeypatch, seed, cause):
    system = plant(seed).system
    parts = [part.replace(common_cause={"same": cause[0], "any": cause[1]}) for part in system.subsystems]
    goal = {"kind": "cost_front", "target": 0.9, "limits": {"cost": 4300}}
    project = Project.model_validate({"system": system.replace(subsystems=parts), "goal": goal})
    screened = solve(project)
    use(monkeypatch, screening=False)
    plain = solve(project)
    assert (screened.status, screened.designs) == (plain.status, plain.designs)
    assert screened.evaluations < plain.evaluations


@pytest.mark.parametrize("seed", range(8))
def test_pruned_counts_lose_no_point_of_the_front(monkeypatch, seed):
    use(monkeypatch, worth_splitting=[0, np.inf][seed % 2])
    project, heaviest = plant(seed), 270 if seed % 4 > 1 else 10**6
    tables = []
    for _, uses, failures in map(every_configuration, project.system.subsystems):
        kept = (failures @ WEIGHTS <= 0.01) & (uses[:, 0] <= 2600)
        tables.append((uses[kept], failures[kept]))
    (x_uses, x), (y_uses, y) = tables
    uses, failure = (x_uses[:, None] + y_uses).reshape(-1, 2), ((x[:, None] + y - x[:, None] * y) @ WEIGHTS).ravel()
    budget = uses[(failure <= 0.01) & (uses[:, 1] <= heaviest), 0].min() + 400
    assert budget - min(x_uses[:, 0].min(), y_uses[:, 0].min()) <= 2600
    order = np.flatnonzero((failure <= 0.01) & (uses <= [budget, heaviest]).all(axis=1))
    order = order[np.lexsort((failure[order], uses[order, 0]))]
    order = order[failure[order] < np.append(1, np.minimum.accumulate(failure[order])[:-1])]
    limits = {"cost": float(budget)} | ({"weight": heaviest} if heaviest < 10**6 else {})
    project = project.replace(goal={"kind": "cost_front", "target": 0.99, "limits": limits})
    result = solve(project)
    assert result.status == "optimal"
    assert [design.uses["cost"] for design in result.designs] == uses[order, 0].tolist()
    assert [design.failure.worst for design in result.designs] == pytest.approx(failure[order], rel=1e-9)
    use(monkeypatch, pruning=False)
    assert solve(project).evaluations > result.evaluations, "nothing was pruned"
