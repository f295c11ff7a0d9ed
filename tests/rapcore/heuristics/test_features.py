"""Each heuristic either honours a feature or declines it by name."""

import pytest

from rapcore import InputError, evaluate, example, solve
from rapcore.model import CommonCause, Economics, ExponentialLife, Goal, Project, RepairableSystem
from rapcore.solving.solvers import SOLVERS
from tests.rapcore.heuristics.edits import with_parts, with_versions

HEURISTICS = [name for name in SOLVERS if name not in ("auto", "exact")]
CAPACITY = {
    "r-nm-iega": Goal(limits={"cost": 7}),
    "iega": Goal(limits={"cost": 7}),
    "qea": Goal(kind="cheapest", target=0.96),
    "co-sp-nsga2": Goal(kind="interval_front", limits={"cost": 7}),
    "nsga2": Goal(kind="cost_front", limits={"cost": 7}),
}


def small(name, goal, count):
    project = example(name)
    return project.replace(system=project.system.replace(subsystems=project.system.subsystems[:count]), goal=goal)


def plant(solver):
    return with_versions(small("lev4", CAPACITY[solver], 2), lambda version: version.replace(max_count=3))


def standby():
    project = small("standby14", Goal(limits={"cost": 30, "weight": 60}), 3)
    return with_versions(project, lambda version: version.replace(life=ExponentialLife(rate=version.life.rate / 3)))


def by_repair(version):
    up = max(version.states, key=lambda state: state.performance)
    return version.replace(states=(), capacity=up.performance, mtbf=500, mttr=2500 * (1 - up.probability))


CHANGES = {
    "common cause": lambda project: with_parts(project, common_cause=CommonCause(same=0.3, any=0.1)),
    "fixed cost": lambda project: with_versions(project, lambda version: version.replace(fixed_cost=1.25)),
    "production": lambda project: project.replace(system=project.system.replace(measure="volume")),
    "repair times": lambda project: with_versions(project, by_repair),
    "warm standby": lambda project: with_parts(project, dormancy=0.5),
}
HONOURED = [(name, feature) for name in CAPACITY for feature in CHANGES if feature != "warm standby"]
HONOURED += [("memetic", feature) for feature in ("common cause", "fixed cost", "warm standby")]


def best(result):
    cheapest = min(design.uses["cost"] for design in result.designs)
    return cheapest, min(design.failure.worst for design in result.designs)


@pytest.mark.parametrize(("name", "feature"), HONOURED)
def test_an_honoured_feature_is_searched_with(name, feature):
    plain = standby() if name == "memetic" else plant(name)
    project, aim = CHANGES[feature](plain), int(name != "qea")
    proved, found = solve(project, "exact"), [solve(project, name, seed) for seed in (1, 2, 3)]
    assert best(proved) != best(solve(plain, "exact"))
    assert min(best(result)[aim] for result in found) == pytest.approx(best(proved)[aim], rel=1e-9)
    # What the search believed of its best design is what the evaluator says of it.
    assert found[0].history[-1][1] == pytest.approx(best(found[0])[aim], rel=1e-12)
    assert evaluate(project, found[0].designs[0]) == found[0].designs[0]


@pytest.mark.parametrize(("name", "system"), [("nsga2", "lev4"), *((n, "series") for n in ("nsga2", "mosso", "mopso"))])
def test_a_front_ends_at_its_ceiling_and_keeps_its_resolution(name, system):
    project = small(system, Goal(kind="cost_front", target=0.5, ceiling=0.99, resolution=0.5), 2)
    if system == "lev4":  # the ceiling alone bounds the counts
        project = with_versions(project, lambda version: version.replace(max_count=None))
    project = with_parts(project, max_units=None)
    designs, proved = solve(project, name).designs, solve(project).designs
    assert designs[-2].success.worst < 0.99 <= designs[-1].success.worst
    assert 4 <= len(designs) <= 11  # 1.5 ** 10 spans the failures from 0.5 to 0.01
    assert designs[-1].uses["cost"] < 1.15 * proved[-1].uses["cost"]


@pytest.mark.parametrize("name", CAPACITY)
def test_a_reserve_is_declined(name):
    with pytest.raises(InputError, match=f"{name} does not handle reserve units"):
        solve(with_parts(plant(name), reserve_units=1), name)


def test_mixed_standby_is_declined():
    with pytest.raises(InputError, match="memetic does not handle mixed standby"):
        solve(with_parts(standby(), strategies=("active", "mixed")), "memetic")


@pytest.mark.parametrize("name", HEURISTICS)
def test_repairable_systems_and_the_total_cost_are_declined(name):
    assert "not repairable ones" in SOLVERS[name].refusal(Project(system=RepairableSystem()))
    project = example({"capacity": "lev4", "mission": "standby14", "tunable": "series"}[SOLVERS[name].kinds[0]])
    with pytest.raises(InputError, match="not “Lowest total cost”"):
        solve(project.replace(goal=Goal(kind="lowest_total_cost"), economics=Economics(loss_cost=10)), name)
