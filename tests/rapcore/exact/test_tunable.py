from itertools import pairwise, product

import numpy as np
import pytest

from rapcore import example, solve
from rapcore.model import Goal

BEST_KNOWN = {
    "series": 0.9316823879,
    "series_parallel": 0.9999766491,
    "bridge": 0.9998896376,
    "overspeed": 0.9999546747,
}


def within_limits(project, design):
    return all(design.uses[resource] <= limit for resource, limit in project.goal.limits.items())


@pytest.mark.parametrize(("name", "known"), BEST_KNOWN.items())
def test_best_known_values_are_reached_without_claiming_a_proof(name, known):
    result = solve(example(name))
    assert result.status == "feasible"
    assert within_limits(example(name), result.designs[0])
    assert known - 2e-10 <= result.designs[0].success.worst <= result.bound.success
    assert result.bound.failure > 0.85 * result.designs[0].failure.worst


def test_cheapest_inverts_most_reliable():
    project = example("bridge")
    limits = {"volume": 110, "weight": 200}
    result = solve(project.replace(goal=Goal(kind="cheapest", limits=limits, target=BEST_KNOWN["bridge"])))
    assert result.designs[0].success.worst >= BEST_KNOWN["bridge"] - 1e-16
    assert result.bound.cost <= result.designs[0].uses["cost"] == pytest.approx(175, rel=1e-6)


def test_no_budget_leaves_five_percent_on_the_table():
    project = example("series_parallel")
    front = solve(project.replace(goal=project.goal.replace(kind="cost_front", target=0.75))).designs
    assert all(within_limits(project, design) and design.success.worst >= 0.75 - 1e-13 for design in front)
    for cheaper, dearer in list(pairwise(front))[:: len(front) // 6]:
        limits = project.goal.limits | {"cost": dearer.uses["cost"] * (1 - 1e-9)}
        assert cheaper.failure.worst <= 1.05 * solve(project.replace(goal=Goal(limits=limits))).designs[0].failure.worst


@pytest.mark.parametrize("paths", [None, [["S1"], ["S2"]]])
def test_two_subsystems_against_a_fine_grid(paths):
    project = example("series")
    parts = [part.replace(max_units=4) for part in project.system.subsystems[:2]]
    project = project.replace(
        system=project.system.replace(subsystems=parts, paths=paths), goal=Goal(limits={"cost": 30})
    )
    r, best = np.linspace(0.5, 0.99, 700), 1.0
    for counts in product(range(1, 5), repeat=2):
        a, b = (
            p.alpha * (-1000 / np.log(r)) ** p.beta * (n + np.exp(n / 4)) for p, n in zip(parts, counts, strict=True)
        )
        f, g = (1 - r[:, None]) ** counts[0], (1 - r) ** counts[1]
        best = min(best, (f * g if paths else f + g - f * g).min(where=a[:, None] + b <= 30, initial=1.0))
    result = solve(project)
    assert result.bound.failure <= result.designs[0].failure.worst <= best <= result.designs[0].failure.worst * 1.01


def test_six_copies_do_at_least_as_well_as_six_separate_optima():
    project = example("series")
    parts = [part.replace(name=f"{part.name}.{copy}") for copy in range(6) for part in project.system.subsystems]
    limits = {resource: 6 * limit for resource, limit in project.goal.limits.items()}
    result = solve(project.replace(system=project.system.replace(subsystems=parts), goal=Goal(limits=limits)))
    assert result.designs[0].success.worst >= BEST_KNOWN["series"] ** 6
    assert (result.status, result.bound) == ("feasible", None)
