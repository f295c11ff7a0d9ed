"""Another resource counts in place of cost."""

import random

import pytest

import rapcore
from rapcore import decision
from rapcore.model import Goal
from rapcore.model.tree import rebuilt
from rapcore.report import report_bytes
from rapcore.tables import Selection
from tests import enumeration
from tests.random_systems import random_goal
from tests.rapcore.exact.test_against_enumeration import system_with_designs


def swapped(amounts, other):
    return {{"cost": other, other: "cost"}.get(name, name): amount for name, amount in amounts.items()}


def unpriced_satellite(**goal):
    project = rapcore.example("satellite")
    system = rebuilt(project.system, version=lambda v: v.replace(uses={"mass": v.uses["mass"]}, fixed_cost=0))
    return project.replace(system=system, goal=Goal(**goal), economics=None)


@pytest.mark.parametrize("solver", ["exact", "qea"])
def test_the_lightest_design_is_the_cheapest_once_the_names_are_swapped(solver):
    light = rapcore.example("lev4")
    light = light.replace(system=rebuilt(light.system, version=lambda v: v.replace(uses=v.uses | {"mass": 1.0})))
    cheap = light
    light = light.replace(
        system=rebuilt(light.system, version=lambda v: v.replace(uses=swapped(v.uses, "mass"))),
        goal=light.goal.replace(resource="mass"),
    )
    (one,), (other,) = (rapcore.solve(project, solver).designs for project in (light, cheap))
    assert (one.subsystems, one.uses["mass"]) == (other.subsystems, other.uses["cost"])


@pytest.mark.parametrize("family", ["plain", "plant", "tree upkeep"])
@pytest.mark.parametrize("shape", ["capacity", "mission", "network"])
@pytest.mark.parametrize("seed", range(5))
def test_exact_equals_enumeration_with_cost_as_a_limit(seed, shape, family):
    (project, designs), rng = system_with_designs(seed, shape, family), random.Random(seed)
    resource = project.resources[-1]
    renamed = [design._replace(uses=swapped(design.uses, resource)) for design in designs]
    for kind in ("cheapest", "cost_front", "most_reliable"):
        goal = random_goal(rng, kind, designs)
        goal = goal.replace(limits={"cost": float(rng.choice(designs).uses["cost"])} | goal.limits)
        expected = enumeration.best_points(goal.replace(limits=swapped(goal.limits, resource)), renamed)
        result = rapcore.solve(project.replace(goal=goal.replace(resource=resource)), "exact")
        assert result.status == ("optimal" if expected else "infeasible")
        found = [(design.uses[resource], goal.failure_of(design)) for design in result.designs]
        for use, failure in expected:
            assert any(mine <= use * (1 + 1e-12) and own <= failure * (1 + 1e-9) + 1e-70 for mine, own in found)
        assert len(found) <= len(expected)


def test_a_project_without_prices_is_told_in_mass():
    endless = unpriced_satellite()
    endless = endless.replace(system=rebuilt(endless.system, lambda part: part.replace(max_units=None)))
    assert "set a mass limit" in rapcore.problems(endless)[0].message
    project = unpriced_satellite(kind="cheapest", target=0.98, resource="mass")
    assert not rapcore.problems(project)
    result = rapcore.solve(project)
    around = decision.around_the_answer(project, result.designs[0], result)
    assert around.safest.proved and "kg more mass" in decision.describe_safest(around)
    for asked in (project, unpriced_satellite(limits={"mass": result.designs[0].uses["mass"]})):
        report = report_bytes(Selection(asked, (found := rapcore.solve(asked)).designs, found), ".html").decode()
        assert "kg of mass." in report and "costs 0" not in report


def test_the_total_cost_takes_no_other_resource():
    with pytest.raises(rapcore.InputError, match=r"“mass” cannot count.*lowest total cost"):
        rapcore.solve(unpriced_satellite(kind="lowest_total_cost", resource="mass"))
