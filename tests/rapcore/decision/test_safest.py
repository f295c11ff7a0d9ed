"""The safest choice, against enumeration of every design in every case."""

import random
from itertools import product

import pytest

import rapcore
from rapcore import decision
from rapcore.decision.changes import changes
from rapcore.decision.safest import safest
from rapcore.decision.scenarios import as_entered, if_changed
from rapcore.decision.searches import Searches
from rapcore.model import Goal
from tests import enumeration
from tests.random_systems import random_economics, random_goal
from tests.rapcore.exact.test_against_enumeration import SEEDS, system_with_designs
from tests.rapcore.test_safety import designs_by_the_book, random_function


def found_for(project):
    result, searches, tried = rapcore.solve(project), Searches(None, None), changes(project)
    if not result.designs:
        return None
    (design,) = result.designs
    cases = [as_entered(project, design, result), *(if_changed(project, design, each, searches) for each in tried)]
    return safest(project, design, tried, cases, searches)


def check(project, values_by_case):
    """Each case maps the designs that meet the goal there to the goal's objective."""
    found, candidates = found_for(project), set.intersection(*map(set, values_by_case))
    if found is None:
        assert not values_by_case[0]
        return
    assert found.proved and (found.design is None) == (not candidates)
    if candidates:
        bests = [min(values.values()) for values in values_by_case]

        def regret(own, best):
            return float(own - best) if project.goal.money else max(float(own), 1e-30) / max(float(best), 1e-30) - 1

        least = min(max(map(regret, (values[key] for values in values_by_case), bests)) for key in candidates)
        assert found.worst_regret == pytest.approx(least, rel=1e-7, abs=1e-7 * float(max(1, *bests)))


def enumerated(project):
    """By the configurations, since a higher demand makes a reserve forbid some designs."""
    system, goal = project.system, project.goal
    working = enumeration.working_states(system)
    every = product(*(enumeration.configurations(system, part) for part in system.subsystems))
    keys = [repr(design) for design in every if tuple(int(any(own[0])) for own in design) in working]

    def value(figures):
        if goal.minimises == "total_cost":
            return enumeration.total_cost(project, figures)
        return figures.uses["cost"] if goal.money else 1 - getattr(figures, goal.basis)

    designs = zip(keys, enumeration.all_designs(system), strict=True)
    return {key: value(figures) for key, figures in designs if enumeration.meets(goal, figures)}


@pytest.mark.parametrize("family", ["plain", "plant", "tree upkeep"])
@pytest.mark.parametrize("shape", ["capacity", "mission", "network"])
@pytest.mark.parametrize("seed", SEEDS[: max(len(SEEDS) - 9, 1)])
def test_the_safest_choice_equals_enumeration(seed, shape, family):
    (project, designs), rng = system_with_designs(seed, shape, family), random.Random(f"{seed}{shape}{family}")
    kind = ("most_reliable", "cheapest", "lowest_total_cost")[seed % 3]
    goal = random_goal(rng, kind, designs)
    if kind == "lowest_total_cost":
        goal = goal if rng.random() < 0.3 else goal.replace(limits={}, target=None)
        project = project.replace(economics=random_economics(rng, project, designs))
    project = project.replace(goal=goal.replace(target=None) if kind == "most_reliable" else goal)
    check(project, [enumerated(each) for each in (project, *(change.apply(project) for change in changes(project)))])


@pytest.mark.parametrize("seed", range(12))
def test_the_safest_trip_function_equals_enumeration(seed):
    project = random_function(rng := random.Random(seed))
    budget, _, _, pfd = rng.choice(designs_by_the_book(project))

    def values(case):
        goal, prices = case.goal, case.economics
        return {
            key: {"cost": cost, "failure": failure}.get(
                goal.minimises, cost + 10 * (yearly + prices.trip_cost * trips + prices.loss_cost * failure)
            )
            for key, (cost, yearly, trips, failure) in enumerate(designs_by_the_book(case))
            if cost <= goal.limits.get("cost", cost) and failure <= 1 - (goal.target or 0)
        }

    target = max(round(1 - 1.001 * pfd, 15), 0)
    total = Goal(kind="lowest_total_cost")
    for goal in (
        total,
        total.replace(target=target),
        Goal(kind="cheapest", target=target),
        Goal(limits={"cost": budget}),
    ):
        asked = project.replace(goal=goal)
        check(asked, [values(each) for each in (asked, *(change.apply(asked) for change in changes(asked)))])


def looked_around(name):
    project = rapcore.example(name)
    result = rapcore.solve(project)
    return decision.around_the_answer(project, result.designs[0], result, seconds=None)


def test_the_pump_stations_safest_choice_wins_no_case():
    around = looked_around("pump_station")
    assert (around.safest.design.uses["cost"], around.safest.proved) == (397, True)
    assert 397 not in {case.winner.uses["cost"] for case in around.scenarios}
    assert around.as_json_data()["safest"]["worst_regret"] == pytest.approx(40.029319733)
    assert decision.describe_safest(around).startswith("The safest choice costs 26 k€ more, and ")


def test_a_tuned_design_is_only_the_safest_found():
    around = looked_around("series")
    assert not around.safest.proved and "not proved" in decision.describe_safest(around)
