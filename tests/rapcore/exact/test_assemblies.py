"""What enumeration of small random trees does not reach: published figures, endless counts, and units that hurt."""

import random
from math import exp

import pytest

import rapcore
from rapcore.model import Goal
from rapcore.model.systems import holds_assembly
from rapcore.model.tree import rebuilt, walk
from tests import enumeration
from tests.random_systems import random_tree
from tests.rapcore.exact.tactics import STARVED, use
from tests.rapcore.exact.test_against_enumeration import check
from tests.rapcore.samples import DATA
from tests.trees import assembly, part, plant, unit


def best(project):
    result = rapcore.solve(project, "exact", time_limit=60)
    assert result.status == "optimal", result.message
    return result.designs[0]


def published(name):
    return best(rapcore.load(DATA / "trains" / f"{name}.json"))


def test_the_wind_farm_of_multistatesystems():
    assert published("wind-farm-strings").failure.worst * 8 * 8760 == pytest.approx(28_137.12, abs=0.005)


def test_the_computers_of_the_fault_tree_handbook():
    assert 3.6193e-8 <= published("two-of-three-computers").failure.worst <= 3.6393e-8


def test_the_trains_of_repyability():
    design = published("pump-and-motor-trains")
    assert (design.subsystems[0].units, round(design.costs.total)) == (4, 295_306)


def test_a_shock_inside_strikes_every_copy_however_deep():
    pumps = part("Pump", unit("P", 1, 90, 10), max_units=1, common_cause={"same": 0.2})
    for train in (
        assembly("Train", 0, pumps),
        assembly("Train", 0, part("Skids", assembly("Skid", 0, pumps), max_units=1)),
    ):
        failure = best(plant(part("Trains", train, max_units=3))).failure.worst
        assert failure == pytest.approx(1 - 0.9**0.2 * (1 - (1 - 0.9**0.8) ** 3), rel=1e-13)


@pytest.mark.parametrize("wrapped", [False, True])
def test_a_unit_inside_that_hurts_is_left_out(wrapped):
    """Both blocks are needed, so they gain from failing together, and the small engine weakens their common cause."""
    project = rapcore.load(DATA / "trains" / "a-unit-inside-can-hurt.json")
    data = project.model_dump()
    block = data["system"]["subsystems"][0]["versions"][0]
    if wrapped:
        block["subsystems"] = [part("Halls", assembly("Hall", 0, *block["subsystems"]), max_units=1)]
    design = best(rapcore.Project.model_validate(data))
    assert design.uses["cost"] == 20 and design.success.worst == pytest.approx(0.9**0.1 * 0.9**1.8)


def test_a_worse_copy_is_kept_where_a_shock_to_all_makes_it_the_better_one():
    """Two of the three must work, and a poor third one ties the other two closer together."""
    inner = part("Core", unit("Good", 1, 1000, 1000 / 9), unit("Poor", 1, 1000, 1000), max_units=1)
    needed = [unit(name, 1, 1000, 1000, capacity=50, min_count=1, max_count=1) for name in "AB"]
    for version in inner["versions"]:
        version["capacity"] = 1
    holder = part(
        "All", *needed, assembly("C", 0, inner, min_count=1, max_count=1), common_cause={"same": 0.9, "any": 0.9}
    )
    project = plant(holder, kind="capacity", demand=[{"level": 100, "weight": 1}])
    design = best(project)
    assert design.subsystems[0].inside["C"][0].counts == {"Poor": 1}
    assert design.success.worst == pytest.approx(0.5**0.9 * 0.5**0.2)


@pytest.mark.parametrize("starved", [False, True])
@pytest.mark.parametrize("shape", ["capacity", "mission", "network"])
@pytest.mark.parametrize("seed", range(6))
def test_a_budget_alone_ends_the_counts(seed, shape, starved, monkeypatch):
    """The same plant without any limit on its units, beside one with limits that the budget cannot reach."""
    rng, project = random.Random(seed), random_tree(seed, shape)

    def priced(version):
        return version.replace(uses={"cost": 0 if version.is_assembly else rng.randint(10, 15)}, fixed_cost=0)

    def with_most(most):
        def limited(subsystem):
            return subsystem if waits and not holds_assembly(subsystem) else subsystem.replace(max_units=most)

        return project.replace(system=rebuilt(system, limited), goal=goal)

    system = rebuilt(project.system, version=priced)
    waits = system.kind == "mission" and any(
        set(site.item.strategies) != {"active"}
        for site in walk(system)
        if site.field == "subsystems" and holds_assembly(site.item)
    )
    least = min(design.uses["cost"] for design in enumeration.all_designs(system))
    goal = Goal(kind="cost_front", limits={"cost": float(least) + 39})
    expected = rapcore.solve(with_most(12), "exact")
    if starved:
        use(monkeypatch, **STARVED)
    found = rapcore.solve(with_most(None), "exact", time_limit=60)
    assert found.status == expected.status != "feasible"
    assert [d.uses["cost"] for d in found.designs] == [d.uses["cost"] for d in expected.designs]
    assert [d.failure.worst for d in found.designs] == pytest.approx(
        [d.failure.worst for d in expected.designs], rel=1e-9
    )


def test_a_target_below_the_floor_of_a_shock_inside_is_proved_out_of_reach():
    pumps = part("Pump", unit("P", 1, 90, 10), common_cause={"same": 0.2})
    project = plant(part("Trains", assembly("Train", 1, pumps)), goal={"kind": "cheapest", "target": 0.98})
    assert 0.9**0.2 < 0.98 and rapcore.solve(project, time_limit=60).status == "infeasible"
    assert best(project.replace(goal=project.goal.replace(target=0.979))).success.worst >= 0.979


def test_very_many_units_inside_are_found():
    rate = {"kind": "exponential", "rate": 1}
    cells = part("Cells", {"name": "Cell", "uses": {"cost": 1}, "life": rate})
    goal = {"kind": "cheapest", "target": 1 - 1e-12}
    design = best(
        plant(part("Packs", assembly("Pack", 1, cells), max_units=1), kind="mission", mission_time=1, goal=goal)
    )
    units = design.subsystems[0].inside["Pack"][0].units
    assert (1 - exp(-1)) ** units <= 1e-12 < (1 - exp(-1)) ** (units - 1)


def test_the_cheapest_design_leaves_out_all_but_one_path():
    sites = [part(name, unit("Server", cost), optional=True, max_units=2) for name, cost in (("A", 9), ("B", 2))]
    project = plant(*sites, paths=[["A"], ["B"]], goal={"kind": "cheapest", "target": 0})
    assert [filling.units for filling in best(project).subsystems] == [0, 1]
    assert rapcore.solve(project.replace(goal=Goal(limits={"cost": 1}))).status == "infeasible"
    check(project.replace(goal=Goal(kind="cost_front")), enumeration.all_designs(project.system))


def test_a_mix_of_assemblies_with_shocks_inside_is_remarked_on():
    trains = [assembly(name, 1, part("Pump", unit("P", 1), max_units=1, common_cause={"same": 0.1})) for name in "AB"]
    assert "two makes" in rapcore.solve(plant(part("Trains", *trains, max_units=2))).message
    assert "two makes" not in rapcore.solve(plant(part("Trains", *trains, max_units=2, mixing=False))).message


@pytest.mark.parametrize("solver", ["memetic", "qea", "r-nm-iega", "nsga2"])
def test_a_heuristic_declines_assemblies_by_name(solver):
    project = rapcore.load(
        DATA / "trains" / f"{'two-of-three-computers' if solver == 'memetic' else 'wind-farm-strings'}.json"
    )
    kind = {"qea": "cheapest", "nsga2": "cost_front"}.get(solver, "most_reliable")
    with pytest.raises(rapcore.InputError, match=f"{solver} does not handle assemblies"):
        rapcore.solve(project.replace(goal=Goal(kind=kind, target=0.5)), solver)
