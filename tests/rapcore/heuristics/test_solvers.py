"""What every heuristic promises, whatever its method."""

import random
import threading

import pytest

import rapcore
from rapcore import InputError, Project, example, solve
from rapcore.heuristics import loop
from rapcore.model import CapacitySystem, Goal, MissionSubsystem, MissionSystem, TunableSystem
from rapcore.solving.solvers import SOLVERS
from rapcore.studies import generate
from tests import enumeration
from tests.random_systems import random_goal, random_project


def aimed(name, **goal):
    project = example(name)
    return project.replace(goal=project.goal.replace(**goal))


def with_parts(project, change):
    return project.replace(system=project.system.replace(subsystems=tuple(map(change, project.system.subsystems))))


BUDGETED = aimed("lev4", kind="most_reliable", limits={"cost": 8.18}, target=None)
SERIES = aimed("series", kind="cost_front", target=0.75)
ON_THEIR_SYSTEMS = [
    pytest.param(name, project, id=f"{name}-{project.system.kind}")
    for name, project in [
        ("r-nm-iega", BUDGETED),
        ("iega", BUDGETED),
        ("qea", example("lev4")),
        ("memetic", example("standby14")),
        ("co-sp-nsga2", example("lev4a")),
        ("nsga2", example("lev4a")),
        ("nsga2", SERIES),
        ("mosso", SERIES),
        ("mopso", SERIES),
    ]
]


def keeps_the_counts(part, filling):
    counts = [filling.counts.get(version.name, 0) for version in part.versions]
    single = sum(map(bool, counts)) == 1
    return (
        all(
            v.min_count <= n and (v.max_count is None or n <= v.max_count)
            for v, n in zip(part.versions, counts, strict=True)
        )
        and max(part.min_units, getattr(part, "required", 1)) <= sum(counts) <= (part.max_units or 1000)
        and (single or (part.mixing and filling.strategy != "cold"))
        and filling.strategy in getattr(part, "strategies", [None])
    )


@pytest.mark.parametrize(
    ("name", "shape", "kind"),
    [
        ("r-nm-iega", "capacity", "most_reliable"),
        ("iega", "capacity", "most_reliable"),
        ("qea", "capacity", "cheapest"),
        ("co-sp-nsga2", "capacity", "interval_front"),
        ("nsga2", "capacity", "interval_front"),
        ("nsga2", "capacity", "cost_front"),
        ("memetic", "mission", "most_reliable"),
        ("memetic", "network", "most_reliable"),
    ],
)
def test_small_awkward_systems_get_valid_and_mostly_optimal_designs(name, shape, kind):
    solvable = optimal = 0
    for seed in range(30):
        project = random_project(seed, shape, most_designs=60)
        designs = enumeration.all_designs(project.system)
        goal = random_goal(random.Random(seed), kind, designs)
        project = project.replace(goal=goal)
        if SOLVERS[name].refusal(project):
            continue
        result = solve(project, name, seed, settings={"population": 11, "generations": 150})
        assert result.status == ("feasible" if result.designs else "unknown")
        found = [enumeration.design_figures(project.system, design) for design in result.designs]
        assert all(enumeration.meets(goal, figures) for figures in found)
        for design in result.designs:
            assert all(map(keeps_the_counts, project.system.subsystems, design.subsystems))
        if (best := enumeration.best_points(goal, designs)) and not result.message.startswith("memetic does not mix"):
            solvable += 1
            aim = int(kind != "cheapest")
            reached = [point[aim] for point in enumeration.best_points(goal, found)]
            optimal += bool(reached) and float(reached[-1]) == pytest.approx(float(best[-1][aim]), rel=1e-9, abs=0)
    assert optimal >= 0.9 * solvable > 0


@pytest.mark.parametrize(("name", "project"), ON_THEIR_SYSTEMS)
def test_a_seed_repeats_whatever_the_slices_and_listeners(name, project, monkeypatch):
    settings, reports = {"generations": 60, "population": 101}, []
    first = solve(project, name, 3, settings=settings)
    assert solve(project, name, 4, settings=settings).history != first.history
    monkeypatch.setattr(loop, "_LONGEST_SLICE", 7)
    again = solve(project, name, 3, on_progress=reports.append, settings=settings)
    assert (again.designs, again.history, again.evaluations) == (first.designs, first.history, first.evaluations)
    assert any(report.stage.startswith("Generation") and 0 < report.fraction < 1 for report in reports)


@pytest.mark.parametrize(("name", "project"), ON_THEIR_SYSTEMS)
def test_the_history_falls_to_the_returned_design(name, project):
    result = solve(project, name)
    counts, values = zip(*result.history, strict=True)
    assert list(counts) == sorted(set(counts)) and counts[-1] <= result.evaluations
    assert list(values) == sorted(set(values), reverse=True)
    cheapest = project.goal.kind == "cheapest"
    best = min(design.uses["cost"] if cheapest else design.failure.worst for design in result.designs)
    assert values[-1] == pytest.approx(best, rel=1e-12)


@pytest.mark.parametrize(("name", "project"), ON_THEIR_SYSTEMS)
def test_stop_keeps_what_was_drawn_live(name, project):
    stop, drawn = threading.Event(), []

    def watch(progress):
        if len(progress.points):
            drawn.append(progress.best)
            stop.set()

    result = solve(project, name, on_progress=watch, cancel=stop, settings={"generations": 10_000_000})
    assert result.status == "feasible" and result.message.startswith("Stopped on request")
    assert drawn[-1] <= drawn[0]


@pytest.mark.parametrize("name", ["r-nm-iega", "co-sp-nsga2"])
def test_the_automatic_mutation_suits_a_large_system(name):
    project = generate(40, 4)
    project = project.replace(goal=project.goal.replace(kind=SOLVERS[name].goals[0]))
    automatic, published = (
        solve(project, name, settings={"generations": 300, "mutation": chance}).history[-1][1] for chance in (None, 0.5)
    )
    assert automatic < published / 2


def test_a_slice_can_end_within_a_generation():
    assert solve(generate(40), "iega", time_limit=0).evaluations == 1


@pytest.mark.parametrize(("name", "project"), [case for case in ON_THEIR_SYSTEMS if case.values[0] != "iega"])
def test_no_maximum_is_needed(name, project):
    def unlimited(part):
        if project.system.kind == "tunable":
            return part.replace(max_units=None)
        return part.replace(max_units=None, versions=tuple(v.replace(max_count=None) for v in part.versions))

    project = with_parts(project, unlimited)
    result = solve(project, name)
    assert result.designs
    if name == "qea":
        assert result.designs[0].uses["cost"] < 9.5


def test_qea_reaches_the_target_where_costs_dwarf_the_papers_penalty():
    def dear(part):
        return part.replace(
            versions=tuple(v.replace(uses={"cost": round(v.uses["cost"] * 1e5)}) for v in part.versions)
        )

    assert solve(with_parts(example("lev4"), dear), "qea").designs[0].uses["cost"] < 10e5


@pytest.mark.parametrize("name", ["nsga2", "mosso", "mopso"])
def test_tunable_ranges_are_kept_at_any_scale_of_cost(name):
    def narrow(part):
        return part.replace(min_units=2, max_units=3, reliability=(0.7, 0.9), alpha=part.alpha * 1e6)

    project = with_parts(SERIES, narrow)
    project = project.replace(goal=project.goal.replace(limits={**project.goal.limits, "cost": 175e6}))
    designs = solve(project, name, settings={"generations": 100}).designs
    assert len(designs) > 20
    assert all(2 <= f.units <= 3 and 0.7 <= f.unit_reliability <= 0.9 for d in designs for f in d.subsystems)


@pytest.mark.parametrize("variant", [f"{number:03b}" for number in range(8)])
@pytest.mark.parametrize("adaptive", [False, True])
def test_every_mosso_variant_spans_the_front(variant, adaptive):
    designs = solve(SERIES, "mosso", settings={"variant": variant, "adaptive": adaptive, "generations": 300}).designs
    assert 50 < len(designs) <= 101
    assert designs[0].success.worst < 0.8 and designs[-1].success.worst > 0.89


def test_the_mosso_variants_all_differ():
    variants = [{"variant": f"{n % 8:03b}", "adaptive": n >= 8, "generations": 30} for n in range(16)]
    fronts = {tuple(d.uses["cost"] for d in solve(SERIES, "mosso", settings=v).designs) for v in variants}
    # Where the fittest survives, a design is its own personal best, so at one C_g 100 is 101 and 110 is 111.
    assert len(fronts) == 14


def test_the_published_optima_are_reached():
    assert min(solve(example("lev4"), "qea", seed).designs[0].uses["cost"] for seed in range(1, 21)) == 8.18
    assert max(solve(BUDGETED, "r-nm-iega", seed).designs[0].success.worst for seed in range(1, 11)) > 0.991
    assert solve(example("standby14"), "memetic").designs[0].success.worst > 0.9719
    assert max(len(solve(example("lev4a"), "co-sp-nsga2", seed).designs) for seed in range(1, 6)) == 9


def test_refusals_give_their_reason():
    def two_installed(part):
        return part.replace(versions=tuple(version.replace(min_count=1) for version in part.versions))

    with pytest.raises(InputError, match="subsystem “S1” needs more"):
        solve(with_parts(example("fyffe14"), two_installed), "memetic")
    with pytest.raises(InputError, match="trade-off with cost only"):
        solve(aimed("series", kind="interval_front"), "nsga2")
    assert "does not mix" in solve(example("fyffe14"), "memetic", settings={"generations": 1}).message


@pytest.mark.parametrize("system", [CapacitySystem(), MissionSystem(subsystems=(MissionSubsystem(),)), TunableSystem()])
def test_an_unfinished_project_can_be_asked_about(system):
    for kind in ("most_reliable", "cheapest", "cost_front", "interval_front"):
        project = Project(system=system, goal=Goal(kind=kind))
        assert rapcore.problems(project)
        assert all(isinstance(solver.refusal(project), str | None) for solver in SOLVERS.values())


def test_every_setting_is_explained():
    for solver in SOLVERS.values():
        assert all(field.title and field.description for field in solver.settings.model_fields.values())
