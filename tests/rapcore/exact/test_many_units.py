"""The adaptive bound against every count of up to three versions, convolved by numpy."""

import random
import tracemalloc
from itertools import product

import numpy as np
import pytest
from scipy.stats import binom

from rapcore import InputError, Project, example, solve
from rapcore.evaluation.spaces import space_of
from rapcore.exact.configurations.adaptive_bound import short, shortfalls
from rapcore.exact.effort import Effort
from tests.benchmarks.measuring import DATA
from tests.benchmarks.other_data import with_other_data
from tests.benchmarks.small_units import ordinary_problem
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
    use(monkeypatch, worth_splitting=[0, np.inf][seed % 2], budgets=seed < 2 or seed > 5)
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
    use(monkeypatch, pruning=False, budgets=False)
    assert solve(project).evaluations > result.evaluations, "nothing was pruned"


def farm(seed, measure):
    """Up to 14 units of each of three sizes, behind a few large ones."""
    rng = random.Random(seed)

    def version(name, size, most):
        price = round(size * rng.uniform(0.95, 1.05), 1)
        figures = {"capacity": size, "mtbf": rng.choice([500, 2000]), "mttr": 50, "max_count": most}
        return {"name": name, "uses": {"cost": price}, "fixed_cost": rng.choice([0, 2]), **figures}

    small = [version(name, size, 14) for name, size in zip("ABC", rng.sample(range(4, 9), 3), strict=True)]
    large = [version("D", 30, 4), version("E", 70, 2)]
    demand = [{"level": level, "weight": rng.randint(1, 5)} for level in (20, 45, 64)]
    parts = [{"name": "X", "versions": small}, {"name": "Y", "versions": large}]
    return {"kind": "capacity", "measure": measure, "demand": demand, "subsystems": parts}


def every_design(system):
    """(cost, failure), by binomial sums."""
    tables, totals = [], np.arange(65)
    for part in system["subsystems"]:
        masses, costs = np.eye(1, 65), np.zeros(1)
        for version in part["versions"]:
            up, counts = version["mtbf"] / (version["mtbf"] + 50), np.arange(version["max_count"] + 1)
            steps, size = totals - totals[:, None], version["capacity"]
            moves = [np.where(steps % size == 0, binom.pmf(steps // size, count, up), 0) for count in counts]
            masses = np.stack([masses @ move for move in moves], axis=1).reshape(-1, 65)
            costs = (costs[:, None] + counts * version["uses"]["cost"] + (counts > 0) * version["fixed_cost"]).ravel()
        tables.append((costs[1:], masses.cumsum(axis=1)[1:, :64]))  # the chance to miss each level from 1 to 64
    weights = np.zeros(64)
    for row in system["demand"]:
        weights[(0 if system["measure"] == "volume" else row["level"] - 1) : row["level"]] += row["weight"]
    (x_costs, x), (y_costs, y) = tables
    failures = (x[:, None] + y - x[:, None] * y) @ (weights / weights.sum())
    return (x_costs[:, None] + y_costs).ravel(), failures.ravel()


@pytest.mark.parametrize("measure", ["time", "volume"])
@pytest.mark.parametrize("seed", range(6))
def test_budgets_lose_no_answer_to_any_goal(monkeypatch, seed, measure):
    use(monkeypatch, few=0, first_guess=seed % 2 > 0)
    system = farm(seed, measure)
    (costs, failures), target = every_design(system), [0.9, 0.99, 0.999][seed % 3]

    def answer(goal, **more):
        result = solve(project := Project.model_validate({"system": system, "goal": goal, **more}))
        assert result.status == "optimal"
        return result.designs[0], space_of(project).failure_price

    least = costs[failures <= 1 - target].min()
    assert answer({"kind": "cheapest", "target": target})[0].uses["cost"] == pytest.approx(least, rel=1e-12)
    best = answer({"limits": {"cost": least + 9.05}})[0]
    assert best.failure.worst == pytest.approx(failures[costs <= least + 9.05].min(), rel=1e-9)
    design, price = answer({"kind": "lowest_total_cost"}, economics={"loss_cost": 0.002 * (1 + seed)})
    assert design.costs.total == pytest.approx((costs + price * failures).min(), rel=1e-9)


def fleet(sizes):
    unit = {"mtbf": 950, "mttr": 50}
    there = [{"name": str(n), "capacity": size, "min_count": 1, "max_count": 1, **unit} for n, size in enumerate(sizes)]
    new = {"name": "New", "capacity": 100, "uses": {"cost": 50}, **unit}
    demand, parts = [{"level": round(sum(sizes) * 0.9), "weight": 1}], [{"name": "S", "versions": [*there, new]}]
    system = {"kind": "capacity", "demand": demand, "subsystems": parts}
    return Project.model_validate({"system": system, "goal": {"kind": "cheapest", "target": 0.99}})


@pytest.mark.parametrize("memory", [32, 1024, 100_000])
def test_an_installed_fleet_with_fine_ratings_is_proved_within_any_cap(memory):
    rng = random.Random(4)
    cents = np.array([rng.randint(2000, 35000) for _ in range(13)])
    project, works = fleet((cents / 100).tolist()), np.array([*product((0, 1), repeat=13)])
    chances, short = np.where(works, 0.95, 0.05).prod(axis=1), project.system.demand[0].level * 100 - works @ cents
    needed = next(n for n in range(30) if chances @ binom.cdf(np.ceil(short / 10_000) - 1, n, 0.95) <= 0.01)
    solve(project, time_limit=0.1)
    tracemalloc.start()
    result = solve(project, time_limit=60, settings={"memory_mb": memory})
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (result.status, result.designs[0].uses["cost"]) == ("optimal", 50 * needed)
    assert peak < memory * 2**20


def test_too_many_totals_are_refused_by_the_limits_name():
    with pytest.raises(InputError, match="2,097,152 different totals"):
        solve(fleet([2.0**power for power in range(22)]))


def test_a_search_that_has_no_room_at_all_still_gives_a_good_design(monkeypatch):
    best = solve(project := example("lev4")).designs[0].uses["cost"]
    honest = Effort.require_memory
    monkeypatch.setattr(Effort, "require_memory", lambda self, _: honest(self, np.inf))
    result = solve(project)
    assert (result.status, "memory cap" in result.message) == ("feasible", True)
    assert best <= result.designs[0].uses["cost"] < 1.15 * best


@pytest.mark.parametrize("seed", [23, 78, 116])
def test_options_dropped_by_a_budget_are_not_missed_as_rivals(seed):
    """Counted in evaluations. These took over 90,000, and were not proved, while only rivals could end a branch."""
    result = solve(ordinary_problem(seed), settings={"effort": 5})
    assert result.status == "optimal" and result.evaluations < 40_000


@pytest.mark.parametrize(
    ("name", "seed", "effort"),
    [
        ("a-wind-farm-of-300-MW", 1, 2),  # splitting alone never rules out the unlisted transformers and cables
        ("a-wind-farm-of-300-MW", 15, 4),  # and here the turbines take more than the first allowance to list
        ("a-hundred-servers-with-common-causes", 1, 4),  # the adaptive bound costs more than it saves
    ],
)
def test_a_proof_is_still_quick_with_other_prices_and_failure_data(name, seed, effort):
    result = solve(with_other_data(DATA / "ordinary" / f"{name}.json", seed), settings={"effort": effort})
    assert result.status == "optimal"
