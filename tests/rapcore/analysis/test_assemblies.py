"""Everything that is said of a design, on random trees."""

import tracemalloc
from functools import cache

import pytest

import rapcore
from rapcore import analysis, decision
from rapcore.diagram import as_svg, block_diagram
from rapcore.editing.assemblies import grouped
from rapcore.editing.lists import SUBSYSTEMS
from rapcore.model import Goal, PinnedDesign
from rapcore.model.tree import fillings_in, way
from rapcore.report import report_bytes
from rapcore.tables import Selection
from tests import enumeration
from tests.random_systems import random_project, random_tree, with_upkeep
from tests.trees import assembly, gas_plant, part, plant, unit

TREES = pytest.mark.parametrize(
    ("seed", "shape"), [(n, s) for n in range(20) for s in ("capacity", "mission", "network")]
)


@cache
def designed(seed, shape):
    project = random_tree(seed, shape).replace(goal=Goal(kind="cost_front"))
    project = with_upkeep(project, seed) if seed >= 10 else project
    designs = rapcore.solve(project).designs
    return project, designs[len(designs) * 2 // 3]


@TREES
def test_the_figures_of_every_level_fit_together(seed, shape):
    project, design = designed(seed, shape)
    explanation, (materials,) = analysis.explain(project, design), analysis.materials(project, [design])
    assert explanation.breaches == ()
    for resource, total in design.uses.items():
        assert sum(line.uses[resource] for line in materials) == pytest.approx(total)
    for figures in explanation.every_level:
        lines = [line for line in materials if (*line.above, line.filling.name)[: len(figures.path)] == figures.path]
        assert figures.uses["cost"] == pytest.approx(sum(line.uses["cost"] for line in lines))
        assert 0 <= figures.improvement.worst <= design.failure.worst * (1 + 1e-9)
    assert [part.name for part in explanation.every_level] == [
        way(h.site.path) for h in fillings_in(project.system, design)
    ]
    assert 0 <= explanation.common_share + explanation.planned_share <= 1 + 1e-9
    for step in (*explanation.additions, *explanation.removals):
        true = enumeration.design_figures(project.system, step.applied(design))
        assert step.failure == pytest.approx(float(1 - true.worst), rel=1e-9, abs=1e-60)
        assert step.cost == pytest.approx(float(true.uses["cost"]) - design.uses["cost"], abs=1e-9)
    if supply := explanation.supply:
        mean = sum(row.level * row.weight for row in supply.levels)
        lost = (
            supply.loss_of_load_hours.worst / 8760
            if project.system.measure == "time"
            else supply.unserved_demand.worst / mean
        )
        assert lost == pytest.approx(design.failure.worst, rel=1e-9, abs=1e-15)
    assert bool(explanation.uncertainties) == (design.failure.worst != design.failure.best)
    if curve := analysis.failure_over_time(project, design):
        assert curve.failure[24] == pytest.approx(design.failure.worst) and curve.failure[0] == 0
    assert all(
        part.filling.name in as_svg(block_diagram(project.system, explanation)) for part in explanation.every_level
    )
    assert explanation.every_level[-1].name in report_bytes(Selection(project, [design]), ".html").decode()


def agrees(value, estimate, low, high):
    """Within twice the 95% interval."""
    return 2 * low - estimate - 1e-12 <= value <= 2 * high - estimate + 1e-12


@TREES
def test_the_simulation_agrees(seed, shape):
    project, design = designed(seed, shape)
    found = analysis.simulate(project, design, 100_000)
    for case, seen in (("worst", found.worst), ("best", found.best or found.worst)):
        assert agrees(getattr(design.failure, case), seen.failure, seen.low, seen.high)
    if found.history:
        seen = found.history.outages_a_year
        assert agrees(analysis.outages(project, design).per_year, seen.value, seen.low, seen.high)


@pytest.mark.parametrize("holder", [{"common_cause": {"same": 0.05}}, {"crews": 1}, {"strategies": ["cold"]}])
def test_overhauls_inside_a_copy_do_not_swell_its_history(holder):
    skid = assembly("Skid", 1, part("Pump", unit("Pump", 1, 50_000, 8, planned_hours=600), max_units=1))
    project = plant(part("Cooling", skid, min_units=2, max_units=2, **holder))
    (design,) = rapcore.solve(project).designs
    analysis.simulate(project, design, 10)  # compiling takes memory too
    tracemalloc.start()
    try:
        seen = analysis.simulate(project, design, 100_000).worst
        assert tracemalloc.get_traced_memory()[1] < 40 * 2**20
    finally:
        tracemalloc.stop()
    assert agrees(design.failure.worst, seen.failure, seen.low, seen.high)


@pytest.mark.parametrize("shape", ["capacity", "mission"])
@pytest.mark.parametrize("seed", range(12))
def test_grouping_a_series_into_a_train_changes_no_figure(seed, shape):
    project = random_project(seed, shape, plant=True).replace(goal=Goal(kind="cost_front"))
    parts = [
        each.replace(mixing=False, **{"reserve_units": 0} if shape == "capacity" else {})
        for each in project.system.subsystems
    ]
    project = project.replace(system=project.system.replace(subsystems=parts))
    if any(problem.blocking for problem in rapcore.problems(project)):
        pytest.skip("it must mix versions")
    design = rapcore.solve(project).designs[-1]
    before = analysis.explain(project, design)
    project = project.replace(pinned=[PinnedDesign(name="Kept", design={"subsystems": design.subsystems})])
    train = grouped(project, SUBSYSTEMS, range(len(parts)))
    after = analysis.explain(train, train.pinned[0].design)
    assert after.design.uses == pytest.approx(before.design.uses)
    assert dict(after.design.failure) == pytest.approx(dict(before.design.failure), rel=1e-9, abs=1e-200)
    voting = zip(after.subsystems[0].inside, before.subsystems, strict=True) if shape == "mission" else ()
    for inner, plain in voting:
        assert inner.improvement.worst == pytest.approx(
            plain.improvement.worst, rel=1e-6, abs=1e-14 * design.failure.worst
        )
        assert inner.birnbaum.worst == pytest.approx(plain.birnbaum.worst, abs=1e-9)
    if before.outages:
        assert after.outages.per_year == pytest.approx(before.outages.per_year, rel=1e-9)
    assert sorted(u.swing for u in after.uncertainties) == pytest.approx(
        sorted(u.swing for u in before.uncertainties), abs=1e-12
    )


def test_a_lone_unit_inside_has_no_common_cause_until_there_are_two_trains():
    pumps = part("Pump", unit("P", 1), max_units=1, common_cause={"same": 0.1})
    shares = []
    for most in (1, 2):
        project = plant(part("Trains", assembly("Train", 0, pumps), max_units=most))
        shares.append(analysis.explain(project, rapcore.solve(project).designs[0]).common_share)
    up = 1000 / 1020
    assert shares == pytest.approx([0, 1 - (1 - up**0.9) ** 2 / (1 - up**0.1 * (1 - (1 - up**0.9) ** 2))], abs=1e-12)


def test_doing_without_a_version_inside():
    project = gas_plant()
    result = rapcore.solve(project)
    around = decision.around_the_answer(project, result.designs[0], result, seconds=None)
    found = {(each.subsystem, each.version): each for each in around.alternatives}
    assert all(each.proved for each in (*around.alternatives, *around.scenarios))
    others = fillings_in(project.system, found["Compression › 50% train › Driver", "Gas turbine"].design)
    assert not any(
        each.site.path[1:] == ("50% train", "Driver") and "Gas turbine" in each.filling.counts for each in others
    )
    without_the_only_pump = found["Compression › 50% train › Lube-oil pumps", "Screw pump"].design
    assert without_the_only_pump == found["Compression", "50% train"].design
    assert without_the_only_pump.subsystems[1].counts.keys() == {"100% train"}


def test_a_subsystem_that_is_not_built_takes_no_blame():
    sites = [part(name, unit("Server", cost), optional=True, max_units=1) for name, cost in (("A", 9), ("B", 2))]
    project = plant(*sites, paths=[["A"], ["B"]], goal={"limits": {"cost": 5}})
    explanation = analysis.explain(project, rapcore.solve(project).designs[0])
    assert explanation.weakest == "B" and [each.share.worst for each in explanation.subsystems] == [0, 1]


@pytest.mark.parametrize("crews", [None, 1])
def test_the_report_says_that_crews_on_trains_are_optimistic(crews):
    project = plant(part("Trains", assembly("Train", 1, part("Pump", unit("P", 1))), crews=crews))
    assert ("Crews that serve assemblies" in report_bytes(Selection(project, []), ".html").decode()) == bool(crews)
