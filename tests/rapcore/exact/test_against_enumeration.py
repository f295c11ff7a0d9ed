import os
import random
from dataclasses import fields
from fractions import Fraction
from functools import cache

import pytest

from rapcore import solve
from rapcore.exact.tactics import Tactics
from tests import enumeration
from tests.random_systems import random_economics, random_goal, random_project, random_tree, with_upkeep
from tests.rapcore.exact.tactics import STARVED, use

SEEDS = range(*map(int, os.environ.get("ENUMERATION_SEEDS", "10").split(":")))
GOALS = ("most_reliable", "cheapest", "cost_front", "interval_front")


def as_good(point, other):
    """Within rounding of both failure and success: on a plateau, chances that agree to 11 digits are tied."""
    return point[0] <= other[0] + _slack(other[0]) and point[1] <= other[1] + _slack(other[1])


def _slack(value):
    return Fraction(max(min(value, 1 - value), 0), 5 * 10**10) + Fraction(1, 10**70)


def solved(project, designs):
    """The result's designs with their true figures, once those are seen to be allowed and rightly reported."""
    result = solve(project, "exact", time_limit=60)
    possible = any(enumeration.meets(project.goal, design) for design in designs)
    assert result.status == ("optimal" if possible else "infeasible"), result.message
    assert possible or result.message
    figures = [enumeration.design_figures(project.system, design) for design in result.designs]
    for design, true in zip(result.designs, figures, strict=True):
        assert true in designs, "the design breaks a count limit"
        assert enumeration.meets(project.goal, true)
        assert design.uses["cost"] == pytest.approx(
            float(true.uses["cost"]), rel=1e-14 * ("digits" in result.message), abs=0
        )
        assert design.failure.worst == pytest.approx(float(1 - true.worst), rel=1e-9, abs=1e-70)
        assert design.success.best == pytest.approx(float(true.best), rel=1e-9, abs=1e-70)
        if project.economics:
            assert design.costs.total == pytest.approx(float(enumeration.total_cost(project, true)), rel=1e-9)
    return figures


def check(project, designs):
    expected = enumeration.best_points(project.goal, designs)
    found = [enumeration.point_of(project.goal, true) for true in solved(project, designs)]
    for point in expected:
        assert any(as_good(mine, point) for mine in found), ([*map(float, point)], [[*map(float, p)] for p in found])
    assert len(found) <= len(expected)


def check_total_cost(project, designs):
    totals = [enumeration.total_cost(project, design) for design in designs if enumeration.meets(project.goal, design)]
    for true in solved(project, designs):
        assert enumeration.total_cost(project, true) <= min(totals) * (1 + Fraction(1, 10**11))


def check_short_front(project, designs):
    goal, whole = project.goal, enumeration.best_points(project.goal, designs)
    found = [enumeration.point_of(goal, true) for true in solved(project, designs)]
    ceiling = enumeration.exact(goal.ceiling) if goal.ceiling else 2
    reaching = [point for point in whole if 1 - point[1] >= ceiling - min(ceiling, abs(1 - ceiling)) / 10**13]
    if reaching:
        whole = whole[: whole.index(reaching[0]) + 1]
        assert as_good(found[-1], whole[-1])
        assert found[-1][0] == whole[-1][0]
    for mine in found:
        assert all(as_good(mine, point) for point in whole if point[0] <= mine[0] and point[1] <= mine[1])
    for cost, failure in (point for point in whole if 1 - point[1] > 2e-12):  # the rest count as never working
        assert any(as_good(mine, (cost, failure * (1 + enumeration.exact(goal.resolution)))) for mine in found)
    if goal.resolution:
        assert all(
            far[1] * (1 + goal.resolution) <= near[1] * 1.0001 for near, far in zip(found, found[2:-1], strict=False)
        )


@pytest.fixture(params=["as shipped", "starved"])
def budgets(request, monkeypatch):
    if request.param == "starved":
        use(monkeypatch, **STARVED)


@cache
def system_with_designs(seed, shape, family):
    if "tree" in family:
        project = random_tree(seed, shape)
    else:
        most = 150 if shape == "network" or "plant" in family else 400
        project = random_project(seed, shape, most, plant="plant" in family, corners="corners" in family)
    project = with_upkeep(project, seed) if "upkeep" in family else project
    return project, enumeration.all_designs(project.system)


@pytest.mark.parametrize(
    "family", ["plain", "plant", "corners", "plant corners", "tree", "plant upkeep", "tree upkeep"]
)
@pytest.mark.parametrize("shape", ["capacity", "mission", "network"])
@pytest.mark.parametrize("seed", SEEDS)
def test_exact_equals_enumeration(seed, shape, family, budgets):
    (project, designs), rng = system_with_designs(seed, shape, family), random.Random(f"{seed}{family}")
    for kind in GOALS:
        check(project.replace(goal=random_goal(rng, kind, designs)), designs)
    goal = random_goal(rng, "lowest_total_cost", designs)
    goal = goal if rng.random() < 0.5 else goal.replace(limits={}, target=None)
    check_total_cost(project.replace(goal=goal, economics=random_economics(rng, project, designs)), designs)
    ceiling = rng.choice([None, random_goal(rng, "cheapest", designs).target])
    goal = random_goal(rng, "cost_front", designs).replace(
        ceiling=ceiling or None, resolution=rng.choice([0, 0.05, 0.5, 3])
    )
    check_short_front(project.replace(goal=goal), designs)


@pytest.mark.parametrize("part", [field.name for field in fields(Tactics) if field.type is bool])
def test_no_optional_part_changes_an_answer(part, monkeypatch):
    use(monkeypatch, **STARVED | {part: False})
    for seed, shape in enumerate(["capacity", "mission", "network"]):
        (project, designs), rng = system_with_designs(seed, shape, "plant"), random.Random(part)
        for kind in ("most_reliable", "cheapest", "cost_front"):
            check(project.replace(goal=random_goal(rng, kind, designs)), designs)


def test_a_perfect_unit_inside_a_train_that_a_better_inside_can_hurt():
    """Further such units tie with the first, and must be listed all the same."""
    test_exact_equals_enumeration(306, "capacity", "tree", None)
