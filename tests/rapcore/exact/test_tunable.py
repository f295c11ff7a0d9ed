from fractions import Fraction
from itertools import combinations, pairwise
from random import Random

import numpy as np
import pytest

from rapcore import Project, evaluate, example, solve
from rapcore.exact.tunable import formulation, problem, tree
from rapcore.model import Economics, Goal
from tests.tunable_systems import figures, lowest_on_a_grid, objective, random_project, random_system, scattered

GOALS = ["most_reliable", "cheapest", "lowest_total_cost"]
BEST_KNOWN = {
    "series": 0.9316823879,
    "series_parallel": 0.9999766491,
    "bridge": 0.9998896376,
    "overspeed": 0.9999546747,
}


def figures_of(project, designs):
    columns = (
        [[getattr(part, name) for part in d.subsystems] for d in designs] for name in ("units", "unit_reliability")
    )
    return figures(
        project.system, *(np.array(rows, float).reshape(-1, len(project.system.subsystems)) for rows in columns)
    )


def with_parts(project, count=None, paths=None, **changes):
    parts = [part.replace(**changes) for part in project.system.subsystems[:count]]
    return project.replace(system=project.system.replace(subsystems=parts, paths=paths))


def copies(name, count):
    """In series with each other."""
    project, paths = example(name), [[]]
    parts = [part.replace(name=f"{part.name}.{copy}") for copy in range(count) for part in project.system.subsystems]
    for copy in range(count if project.system.paths else 0):
        paths = [path + [f"{part}.{copy}" for part in own] for path in paths for own in project.system.paths]
    limits = {resource: count * limit for resource, limit in project.goal.limits.items()}
    system = project.system.replace(subsystems=parts, paths=paths if paths[0] else None)
    return project.replace(system=system, goal=Goal(limits=limits))


@pytest.mark.parametrize(("name", "known"), BEST_KNOWN.items())
def test_the_best_known_values_are_proved(name, known):
    result = solve(example(name))
    assert (result.status, result.designs[0].success.worst) == ("optimal", pytest.approx(known, abs=1e-10))
    assert "one part in a million" in result.message


@pytest.mark.parametrize("name", BEST_KNOWN)
@pytest.mark.parametrize("budget", [15, 60, 1000, 1e6])
def test_each_goal_proves_the_same_point_of_the_front(name, budget):
    project = example(name)
    limits = project.goal.limits | {"cost": budget + 15}
    reliable = solve(project.replace(goal=Goal(limits=limits)))
    (design,) = reliable.designs
    others = {resource: limits[resource] for resource in ("volume", "weight")}
    cheapest = solve(project.replace(goal=Goal(kind="cheapest", limits=others, target=design.success.worst)))
    priced = project.replace(goal=Goal(kind="lowest_total_cost", limits=limits), economics=Economics(loss_cost=1e18))
    assert {reliable.status, cheapest.status, (lowest := solve(priced)).status} == {"optimal"}
    assert cheapest.designs[0].uses["cost"] == pytest.approx(budget + 15, rel=1e-6 + 1e-15 / design.failure.worst)
    assert lowest.designs[0].failure.worst == pytest.approx(design.failure.worst, rel=2e-6)


@pytest.mark.parametrize("kind", GOALS)
def test_no_design_on_a_dense_grid_beats_a_proved_one(kind):
    close = infeasible = 0
    for seed in range(30):
        project = random_project(seed, kind)
        result, lowest = solve(project, "exact"), lowest_on_a_grid(project)
        ours = objective(project, figures_of(project, result.designs)).min(initial=np.inf)
        assert result.status == ("optimal" if ours < np.inf else "infeasible"), seed
        assert ours <= lowest * (1 + 1e-6), seed
        close, infeasible = close + (lowest < ours * 1.001 < np.inf), infeasible + (ours == np.inf)
    assert close >= 10 and infeasible >= 2  # the grid is fine enough to catch a wrong proof


@pytest.mark.parametrize("kind", GOALS)
def test_the_tree_finds_the_optimum_from_any_start(kind, monkeypatch):
    """The first designs are nearly always the best, which would hide a bound that cuts off too much."""
    projects = [random_project(seed, kind, sizes=(3, 4, 5)) for seed in range(100, 125)]
    answers = [solve(project, "exact") for project in projects]
    realise = problem.Problem.realise

    def only_from_the_leaves(self, design, *arguments):
        return realise(self, design, *arguments) if settling else None

    def settle(self, bounded, original=tree.Tree._settle):
        settling.append(True)
        original(self, bounded)
        settling.clear()

    settling = []
    monkeypatch.setattr(problem.Problem, "realise", only_from_the_leaves)
    monkeypatch.setattr(tree.Tree, "_settle", settle)
    for project, answer in zip(projects, answers, strict=True):
        result = solve(project, "exact")
        ours, expected = (objective(project, figures_of(project, found.designs)) for found in (result, answer))
        assert (result.status, ours) == (answer.status, pytest.approx(expected, rel=2e-6, abs=0))


@pytest.mark.parametrize("kind", GOALS)
def test_a_bound_holds_wherever_the_search_is_cut_short(kind):
    project = example("series_parallel").replace(economics=Economics(loss_cost=1e5))
    project = project.replace(goal=project.goal.replace(kind=kind, target=0.999))
    (best,) = solve(project).designs
    optimum = {"most_reliable": best.failure.worst, "cheapest": best.uses["cost"]}.get(kind, best.costs.total)
    results = [solve(project, settings={"effort": effort}) for effort in np.geomspace(1e-4, 0.02, 12)]
    bounds = [next(v for v in r.bound.model_dump(exclude={"success"}).values() if v) for r in results if r.bound]
    assert len(bounds) >= 4 and 0.7 * optimum < max(bounds) <= optimum


@pytest.mark.parametrize("seed", range(12))
def test_a_front_matches_every_design_within_its_resolution(seed):
    project = random_project(seed, "cost_front", sizes=(2, 3, 4))
    designs = scattered(project.system, seed, 20_000)
    ceiling = 1 - max(float(np.quantile(designs.failure, 0.1)), 1e-12)
    goal = project.goal.replace(target=None, resolution=0.25, ceiling=ceiling if ceiling > 1e-9 else None)
    result, designs = solve(project.replace(goal=goal)), designs.meeting(goal)
    assert result.status == ("optimal" if result.designs else "infeasible")
    listed = figures_of(project, result.designs)
    affordable = listed.cost[:, None] <= designs.cost * (1 + 1e-6)
    wanted = np.maximum(designs.failure * 1.25, (1 - (goal.ceiling or 1)) * 1.001)
    assert (affordable & (listed.failure[:, None] <= wanted)).any(axis=0).all()


def test_a_front_runs_from_the_target_to_the_ceiling():
    project = example("bridge")
    goal = project.goal.replace(kind="cost_front", target=0.9, ceiling=0.999, resolution=0.5)
    result = solve(project.replace(goal=goal))
    ends = [solve(project.replace(goal=goal.replace(kind="cheapest", target=end))).designs[0] for end in (0.9, 0.999)]
    assert (result.status, len(result.designs)) == ("optimal", 13)  # 1.5 ** 12 is the first power above 100
    assert [result.designs[at].uses["cost"] for at in (0, -1)] == pytest.approx([end.uses["cost"] for end in ends])


def test_a_front_without_a_resolution_says_how_it_is_spaced():
    project = example("series")
    result = solve(project.replace(goal=project.goal.replace(kind="cost_front")))
    assert result.status == "optimal" and "3%" in result.message
    steps = [cheaper.failure.worst / dearer.failure.worst for cheaper, dearer in pairwise(result.designs)]
    assert np.median(steps) == pytest.approx(1.03)
    assert result.designs[-1].success.worst == pytest.approx(BEST_KNOWN["series"], abs=1e-10)


def test_a_long_series_is_proved():
    result = solve(copies("series", 6))
    assert result.status == "optimal" and result.designs[0].success.worst >= BEST_KNOWN["series"] ** 6


def test_a_network_too_large_to_prove_gets_a_good_design_and_a_bound():
    result = solve(copies("bridge", 4), settings={"effort": 2})
    assert result.status == "feasible"
    assert result.bound.failure < result.designs[0].failure.worst < 1.05 * (1 - BEST_KNOWN["bridge"] ** 4)


def test_a_front_that_is_cut_short_is_not_called_proved():
    project = example("bridge")
    result = solve(project.replace(goal=project.goal.replace(kind="cost_front")), settings={"effort": 0.1})
    assert (
        result.status == "feasible" and result.designs[-1].failure.worst < 2e-4 < 0.1 < result.designs[0].failure.worst
    )


@pytest.mark.parametrize("reliability", [0.999999999, 0.9999999999999999, 0.1, 1e-12, 1e-200])
def test_a_reliability_means_its_decimal_at_both_ends(reliability):
    design = {"subsystems": [{"name": "S1", "units": 2, "unit_reliability": reliability}]}
    found, failure = evaluate(with_parts(example("series"), 1), design), (1 - Fraction(repr(reliability))) ** 2
    assert (found.failure.worst, found.success.worst) == pytest.approx((failure, 1 - failure), rel=1e-14, abs=0)


@pytest.mark.parametrize(
    ("reliability", "units", "target"),
    [((0.9, 0.9), 2, 0.99), ((0.5, 0.9), 2, 0.99), ((0.5, 0.999999999), 1, 0.999999999), ((1e-9, 1e-6), 1, 1e-6)],
)
def test_a_target_that_is_met_exactly_is_met(reliability, units, target):
    project = with_parts(example("series"), 1, reliability=reliability, max_units=units)
    result = solve(project.replace(goal=Goal(kind="cheapest", target=target)))
    assert (result.status, result.designs[0].subsystems[0].units) == ("optimal", units)
    beyond = target + 1e-4 * min(target, 1 - target)
    assert solve(project.replace(goal=Goal(kind="cheapest", target=beyond))).status == "infeasible"


def test_a_budget_that_only_the_smallest_design_meets():
    project = example("bridge")
    smallest = {"subsystems": [{"name": f"S{i}", "units": 1, "unit_reliability": 0.5} for i in range(1, 6)]}
    cost = evaluate(project, smallest).uses["cost"]
    results = [solve(project.replace(goal=Goal(limits={"cost": limit}))) for limit in (cost, cost * (1 - 1e-9), 0)]
    assert [result.status for result in results] == ["optimal", "infeasible", "infeasible"]


def test_the_total_cost_needs_no_limit_of_any_kind():
    project = with_parts(example("bridge"), paths=example("bridge").system.paths, max_units=None)
    project = project.replace(goal=Goal(kind="lowest_total_cost"), economics=Economics(loss_cost=1e6))
    result, bounded = solve(project), solve(project.replace(system=example("bridge").system))
    assert result.status == "optimal" and result.designs[0].costs.total == pytest.approx(bounded.designs[0].costs.total)


def test_a_subsystem_on_no_path_is_as_cheap_as_it_can_be():
    result = solve(with_parts(example("series"), 2, [["S1"]]).replace(goal=Goal(limits={"volume": 50})))
    assert result.status == "optimal"
    assert [(part.units, part.unit_reliability) for part in result.designs[0].subsystems] == [(6, 0.999999), (1, 0.5)]


def test_no_proof_is_claimed_where_floats_are_too_far_apart():
    project = with_parts(example("series"), 2, reliability=(0.5, 0.9999999999999999), max_units=1, beta=0.5)
    result = solve(project.replace(goal=Goal(limits={"cost": 3e4})), "exact")
    assert result.status == "feasible" and "too coarse" in result.message
    assert result.bound.failure < result.designs[0].failure.worst < 1.1 * result.bound.failure


def test_a_fault_in_the_search_leaves_its_best_design(monkeypatch):
    monkeypatch.setattr(tree.Tree, "_dive", lambda *_: 1 / 0)
    result = solve(example("bridge"))
    assert (result.status, result.bound) == ("feasible", None) and "ZeroDivisionError" in result.message
    assert result.designs[0].success.worst > 0.99


def test_a_search_that_misjudges_the_cost_proves_nothing(monkeypatch):
    def dearer(*arguments, original=formulation.options_at):
        options = original(*arguments)
        options["log_cost"] += 1e-4
        return options

    for module in (formulation, problem):
        monkeypatch.setattr(module, "options_at", dearer)
    result = solve(example("bridge"))
    assert result.status == "feasible" and "disagree on a design's cost" in result.message


@pytest.mark.parametrize("seed", range(6))
def test_a_voting_network_with_a_low_target_is_proved_and_no_grid_beats_it(seed):
    rng = Random(seed)
    system = random_system(rng, 4, most_units=3)
    parts = [part.replace(reliability=(0.01, 0.999)) for part in system.subsystems]
    system = system.replace(subsystems=parts, paths=list(combinations("ABCD", 3)))
    project = Project(system=system, goal=Goal(kind="cheapest", target=rng.uniform(0.05, 0.4)), economics=Economics())
    result = solve(project, settings={"effort": 5})
    assert result.status == "optimal"
    assert result.designs[0].uses["cost"] <= lowest_on_a_grid(project) * (1 + 1e-6)
