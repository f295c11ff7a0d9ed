"""The search for networks against enumeration, and on networks that are far too large for that."""

import os
import random
from math import inf
from pathlib import Path

import numpy as np
import pytest

from rapcore import load, solve
from rapcore.exact import threads
from rapcore.exact.network import search
from rapcore.model import Goal
from tests.rapcore.exact.networks import (
    CLOSE,
    all_designs,
    allowed,
    figures_of,
    network,
    objectives,
    ordinary_network,
    random_network,
    trains,
    unmatched,
    with_random_goal,
)
from tests.rapcore.exact.tactics import STARVED_NETWORK, use

SEEDS = range(int(os.environ.get("ENUMERATION_SEEDS", "10")))


@pytest.fixture(params=["as shipped", "starved"])
def budgets(request, monkeypatch):
    if request.param == "starved":
        use(monkeypatch, **STARVED_NETWORK)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_design_beats_the_answer(seed, budgets):
    plant, rng = random_network(seed), random.Random(seed)
    designs = all_designs(plant.system)
    for kind in ("most_reliable", "cheapest", "lowest_total_cost", "cost_front", "interval_front"):
        project = with_random_goal(plant, rng, kind, designs)
        result, feasible = solve(project, "exact"), allowed(project.goal, designs)
        assert result.status == ("optimal" if feasible.any() else "infeasible"), (kind, result.message)
        if feasible.any():
            found, points = figures_of(project.system, result.designs), objectives(project, designs)[feasible]
            assert allowed(project.goal, found).all(), kind
            points = points[points[:, 1] < inf] if kind == "cost_front" else points  # what never works is not listed
            assert not len(unmatched(points, objectives(project, found))), kind


@pytest.mark.parametrize("seed", SEEDS)
def test_a_short_front_matches_every_design_up_to_its_ceiling(seed, budgets):
    plant, rng = random_network(seed), random.Random(seed)
    designs, resolution = all_designs(plant.system), rng.choice([None, 0.05, 1.0])
    ceiling = float(f"{np.clip(np.quantile(designs.success[:, 0], 0.9), 1e-200, 0.9999) * (1 - 1e-7):.9g}")
    result = solve(plant.replace(goal=Goal(kind="cost_front", ceiling=ceiling, resolution=resolution)), "exact")
    found, end = (
        figures_of(plant.system, result.designs),
        designs.cost[designs.success[:, 0] >= ceiling].min(initial=inf),
    )
    assert result.status == "optimal"
    assert end == inf or (found.cost.max() == end and found.success[:, 0].max() >= ceiling)
    wanted, listed = (
        np.column_stack([some.cost, some.failure[:, 0] if resolution else some.hazard[:, 0]])
        for some in (designs, found)
    )
    assert not len(
        unmatched(wanted[(designs.cost <= end) & (designs.success[:, 0] > 0)] * [1, 1 + (resolution or 0)], listed)
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_a_search_that_finds_little_still_claims_true_bounds(seed, monkeypatch):
    use(monkeypatch, **STARVED_NETWORK)
    claimed, whole_pass = [], search.full_pass
    use(monkeypatch, beams=False)
    monkeypatch.setattr(search.NetworkSearch, "_find_by_annealing", lambda self, _: claimed.append(self.bound))

    def reluctant(stages, allowance, effort):
        return (len(claimed) > 3 or stages.focus.aspiration < inf) and whole_pass(stages, allowance, effort)

    monkeypatch.setattr(search, "full_pass", reluctant)
    plant, rng = random_network(seed), random.Random(seed)
    designs = all_designs(plant.system)
    for kind in ("most_reliable", "cheapest", "lowest_total_cost"):
        project = with_random_goal(plant, rng, kind, designs)
        if not (feasible := allowed(project.goal, designs)).any():
            continue
        least = objectives(project, designs)[feasible].min()
        claimed.clear()
        assert solve(project, "exact").status == "optimal"
        assert max(claimed, default=0) <= (-np.expm1(-least) if kind == "most_reliable" else least) * CLOSE, kind


def test_long_trains_with_cross_ties_are_proved_with_little_effort():
    project = ordinary_network(trains(2, 7), {"limits": {"cost": 120, "weight": 120}})
    best = solve(project, "auto", settings={"effort": 3})
    assert best.status == "optimal"
    target = best.designs[0].success.worst * (1 - 1e-12)
    cheapest = solve(project.replace(goal=Goal(kind="cheapest", target=target, limits={"weight": 120})), "exact")
    assert cheapest.designs[0].uses == best.designs[0].uses


def test_a_hard_network_gets_the_same_design_and_bound_on_any_number_of_cores(monkeypatch):
    project, results = ordinary_network(trains(3, 5), {"limits": {"cost": 130}}), []
    for cores in (1, 5):
        monkeypatch.setattr(threads, "usable_cores", lambda cores=cores: cores)
        results.append(solve(project, "auto", settings={"effort": 1}))
    assert results[0].status == "feasible"
    assert results[0].bound.failure > results[0].designs[0].failure.worst / 10
    assert len({(repr(result.designs), repr(result.bound), result.evaluations) for result in results}) == 1


def test_the_search_survives_any_number_of_fruitless_passes(monkeypatch):
    use(monkeypatch, **STARVED_NETWORK)
    allowances, whole_pass = [], search.full_pass

    def reluctant(stages, allowance, effort):
        allowances.append(allowance)
        return len(allowances) > 600 and whole_pass(stages, allowance, effort)

    monkeypatch.setattr(search, "full_pass", reluctant)
    use(monkeypatch, annealing=False, raised_bound=False)
    use(monkeypatch, beams=False)
    monkeypatch.setattr(search, "bounds_for", lambda *args, make=search.bounds_for: make(*args[:3], 1, args[4]))
    project = network(trains(2, 2), lambda _: [(1, 1, 0.9)], {"limits": {"cost": 8}})
    assert solve(project, "exact").status == "optimal"
    assert len(allowances) > 600


def test_a_plateau_is_seen_where_failure_is_likely():
    project = load(Path(__file__).parents[2] / "data" / "ordinary" / "a-network-of-poor-units.json")
    result = solve(project, settings={"effort": 2})
    assert (result.status, result.designs[0].failure.worst) == ("optimal", pytest.approx(0.6048162353205357, rel=1e-11))
