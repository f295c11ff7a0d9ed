import statistics
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from rapcore import InputError, example, solve
from rapcore.charts import as_svg
from rapcore.model import Economics, Goal, Project, RepairableSubsystem, RepairableSystem, RepairableVersion
from rapcore.studies import charts, plan_study, run_study, study_sheets, trials
from rapcore.studies.tables import describe_findings, grid_table, summary_table
from rapcore.studies.trials import local_executor
from rapcore.version import exact_version

BUDGETED = example("lev4").replace(goal=Goal(limits={"cost": 8.18}))


def records(findings, sheet=0):
    """Without the seconds, which are all that may differ between two runs of a study."""
    chosen = study_sheets(findings)[sheet]
    return [{k: v for k, v in zip(chosen.header, row, strict=True) if k != "Seconds"} for row in chosen.rows]


def test_the_statistics_are_those_of_the_single_runs():
    findings = run_study(plan_study(BUDGETED, runs=6, seed=3))
    results = [solve(BUDGETED, "r-nm-iega", seed) for seed in range(3, 9)]
    failures, optimum = [r.designs[0].failure.worst for r in results], solve(BUDGETED).designs[0].failure.worst
    hits = [r.history[-1][0] for r in results if r.designs[0].failure.worst == pytest.approx(optimum)]
    row, baseline = records(findings)
    assert (row["Solver"], baseline["Solver"], row["Proved"]) == ("r-nm-iega", "iega", "yes")
    assert (row["Best"].failure, row["Worst"].failure) == (min(failures), max(failures))
    assert row["Mean availability"].failure == pytest.approx(statistics.mean(failures))
    assert row["Median"].failure == pytest.approx(statistics.median(failures))
    assert row["Std. dev."] == pytest.approx(statistics.stdev(failures))
    assert (row["Reached"], row["Evaluations to reach"]) == (len(hits), round(statistics.mean(hits)))
    assert "Proved optimum: availability 0.991483" in describe_findings(findings)
    curve = findings.summaries[0].curve()
    for at in (0, 100, -1):
        values = [min(v for count, v in r.history if count <= curve.evaluations[at]) for r in results]
        assert (curve.best[at], curve.mean[at], curve.worst[at]) == pytest.approx(
            (min(values), statistics.mean(values), max(values))
        )


def test_without_a_proof_the_best_run_is_never_called_the_optimum():
    findings = run_study(plan_study(BUDGETED, ["iega"], runs=2, proof_effort=0))
    assert "Best known, not proved" in describe_findings(findings)
    assert records(findings)[0]["Proved"] == "no" and records(findings)[0]["Reached"] >= 1


def test_fronts_are_measured_against_the_proved_one():
    findings = run_study(plan_study(example("lev4a"), runs=2, settings={"nsga2.generations": 300}))
    own, baseline = records(findings)
    assert (own["Reference points"], own["Reached"], own["IGD"], own["Hypervolume"]) == (9, 2, 0, 1)
    assert baseline["Reached"] == 0 and baseline["IGD"] > 0 and baseline["Hypervolume"] < 1
    assert sum(row["Solver"] == "co-sp-nsga2" for row in records(findings, 3)) == 9


def test_a_sweep_of_the_target_gives_the_published_costs():
    rows = records(run_study(plan_study(example("lev4"), sweeps={"target": "90%, 0.96, 0.99, 1"})))
    assert [row["Cost"] for row in rows] == [5.423, 7.009, 8.18, None]
    assert [row["Extra cost"] for row in rows] == [None, pytest.approx(1.586), pytest.approx(1.171), None]
    assert rows[-1]["Best design"] == "No design can meet this goal"


def test_a_sweep_of_a_limit_says_what_each_unit_buys():
    findings = run_study(plan_study(example("standby14"), sweeps={"weight": "166:170:2", "cost": [120, 130]}))
    rows = records(findings)
    assert [(row["Weight limit"], row["Cost limit"]) for row in rows][:3] == [(166, 120), (166, 130), (168, 120)]
    assert 1 - rows[-1]["Reliability"].failure == pytest.approx(0.98752, abs=1e-5)
    gain = (rows[-2]["Reliability"].failure - rows[-1]["Reliability"].failure) / 10
    assert [row["Gain per unit of cost"] for row in rows[-2:]] == [None, pytest.approx(gain)]
    grid = grid_table(findings, "auto", "Reliability")
    assert (grid.headers[1:], [row[0].text for row in grid.rows]) == (["120", "130"], ["166", "168", "170"])
    assert grid.rows[2][2].text == "0.98751"  # rounded down


@pytest.mark.parametrize(
    ("subject", "text", "values"),
    [
        ("mutation", "0.1:0.3:0.1", [0.1, 0.2, 0.3]),
        ("mutation", "0,1; 0,25", [0.1, 0.25]),
        ("mutation", "0.1,0.2 50%", [0.1, 0.2, 0.5]),
        ("generations", "1:3", [1, 2, 3]),
        ("in_pairs", "all", [False, True]),
        ("limit.cost", "8, 9", [8, 9]),
    ],
)
def test_values_are_read_as_typed(subject, text, values):
    assert [case.values[0] for case in plan_study(BUDGETED, ["iega"], {subject: text}).cases] == values


def test_all_variants_are_the_factorial_design():
    study = plan_study(example("series").replace(goal=Goal(kind="cost_front")), sweeps={"variant": "all"})
    assert study.solvers == ("mosso",) and [case.settings["variant"] for case in study.cases][::3] == [
        "000",
        "011",
        "110",
    ]


def test_a_solvers_own_setting_goes_before_a_common_one():
    study = plan_study(BUDGETED, settings={"iega.generations": 7, "generations": 5})
    assert [case.settings["generations"] for case in study.cases] == [5, 7]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"solvers": ["mosso"]}, "tunable systems"),
        ({"sweeps": {"colour": "1"}}, "“colour” cannot be swept"),
        ({"sweeps": {"mutation": "0.5, 2"}}, "less than or equal to 1"),
        ({"sweeps": {"mutation": ""}}, "give its values"),
        ({"sweeps": {"cost": "9:8"}}, "must rise"),
        ({"sweeps": {"cost": "1:1e300"}}, "more than the limit"),
        ({"sweeps": {"cost": "-1"}}, "negative"),
        ({"sweeps": {"cost": "1", "limit.cost": "2"}}, "twice"),
        ({"sweeps": {"target": "1.5"}}, "between 0 and 1"),
        ({"settings": {"angle": 1}}, "has a setting “angle”"),
        ({"runs": 0}, "between 1 and"),
        ({"runs": 10**9}, "between 1 and"),
        ({"seed": -1}, "0 or more"),
        ({"time_limit": float("nan")}, "0 or more"),
    ],
)
def test_a_bad_study_is_refused_before_it_starts(arguments, words):
    with pytest.raises(InputError, match=words):
        plan_study(BUDGETED, **arguments)


def test_stop_keeps_the_finished_runs_and_no_half_ones():
    study, stop = plan_study(BUDGETED, runs=500), threading.Event()
    findings = run_study(study, on_progress=lambda done, _: done >= 6 and stop.set(), cancel=stop)
    assert findings.stopped and 6 <= findings.runs < 1000
    assert {row["Evaluations"] for row in records(findings, 1)} == {10_020}
    assert describe_findings(findings).startswith(f"Stopped after {findings.runs} of 1,000 runs")


def test_a_study_stopped_at_once_still_gives_its_tables():
    stop = threading.Event()
    stop.set()
    for project in (BUDGETED, example("lev4a")):
        findings = run_study(plan_study(project), cancel=stop)
        assert findings.runs == 0 and len(summary_table(findings).rows) == len(records(findings)) == 2
        assert "No run found a design" in describe_findings(findings)


def test_the_number_of_workers_changes_nothing():
    study = plan_study(example("lev4a"), runs=3, settings={"generations": 60})
    with ThreadPoolExecutor(1) as one, local_executor(3) as three:
        assert records(run_study(study, one), 1) == records(run_study(study, three), 1)


def test_the_total_cost_of_a_repairable_system_is_swept_over_its_loss_cost():
    pump = RepairableVersion(name="pump", uses={"cost": 1000}, mtbf=900, mttr=100)
    system = RepairableSystem(subsystems=[RepairableSubsystem(name="pumps", versions=[pump])])
    project = Project(system=system, goal=Goal(kind="lowest_total_cost"), economics=Economics(years=2))
    findings = run_study(plan_study(project, sweeps={"loss_cost": "1, 10"}))
    low, high = records(findings)
    # Two pumps are down 1% of 17,520 hours, and three 0.1%.
    assert (low["Total cost"], high["Total cost"]) == pytest.approx((2175.2, 3175.2))
    assert (low["Solver"], low["Proved"], high["Extra total cost"]) == ("auto", "yes", pytest.approx(1000))
    with pytest.raises(InputError, match="“loss_cost” cannot be swept"):
        plan_study(BUDGETED, sweeps={"loss_cost": "1, 10"})


def test_a_continuous_front_is_measured_against_more_than_its_proved_points():
    system = example("series").system.replace(subsystems=example("series").system.subsystems[:1])
    project = Project(system=system, goal=Goal(kind="cost_front", limits={"cost": 20}))
    (summary,) = run_study(plan_study(project, ["mosso"], runs=1)).summaries
    assert not summary.reference.proved and len(summary.reference.points) > len(solve(project).designs)
    assert summary.scores[0].quality.hypervolume < 1


def test_a_thinned_goal_is_scored_as_the_whole_front():
    whole = example("lev4").replace(goal=Goal(kind="cost_front", limits={"cost": 8}))
    thinned = whole.replace(goal=whole.goal.replace(resolution=0.5, ceiling=0.9))
    ours, plain = (run_study(plan_study(p, ["nsga2"], runs=3, settings={"generations": 40})) for p in (thinned, whole))
    assert records(ours) == records(plain)
    assert records(ours)[0]["Reference points"] == len(solve(whole).designs) > len(solve(thinned).designs)
    shares = [row["Hypervolume"] for row in records(ours, 1)]
    summed = [records(ours)[0][f"Hypervolume {what}"] for what in ("median", "std. dev.")]
    assert summed == pytest.approx([statistics.median(shares), statistics.stdev(shares)])


def test_no_curve_passes_the_line_of_a_tunable_front():
    goal = example("series").goal.replace(kind="cost_front", resolution=0.2, ceiling=0.999999)
    findings = run_study(plan_study(example("series").replace(goal=goal), ["nsga2", "mosso"], runs=2))
    chart = charts.curves_chart(findings, findings.summaries)
    (guide,) = chart.guides
    assert guide.words == "best known" and 1 - guide.value == pytest.approx(0.93168, abs=1e-5)
    assert all(np.min(series.y) >= guide.value for series in chart.series)


def test_runs_without_a_design_are_told_beside_every_figure(monkeypatch):
    def sometimes(project, solver, seed, *arguments, **named):
        result = solve(project, solver, seed, *arguments, **named)
        lucky = solver == "auto" or (solver == "iega" and seed <= 3)
        return result if lucky else result.replace(designs=(), history=(), status="unknown")

    monkeypatch.setattr(trials, "solve", sometimes)
    findings = run_study(plan_study(BUDGETED, runs=5, settings={"generations": 20}))
    none, some = (row[1].text for row in summary_table(findings).rows)
    assert none == "– (no design found)" and some.endswith(" (3 of 5 runs)")
    for chart in (
        charts.curves_chart(findings, findings.summaries),
        charts.boxes_chart(findings, findings.summaries, ""),
    ):
        assert ">r-nm-iega (no design found)<" in as_svg(chart) and ">iega (3 of 5 runs)<" in as_svg(chart)
    assert findings.comparisons[0].ahead.solver == "iega" and findings.comparisons[0].wins == 0.8
    swept = run_study(plan_study(BUDGETED, sweeps={"generations": [20, 30], "mutation": [0.1, 0.2]}, runs=5))
    assert "3 of 5 runs" in grid_table(swept, "iega", "Best").rows[0][1].text
    assert "3 of 5 runs" in as_svg(charts.sweep_chart(swept, "Best"))


def test_a_box_has_the_quartiles_the_median_and_every_run():
    findings = run_study(plan_study(BUDGETED, ["iega"], runs=9, settings={"generations": 30}))
    values = sorted(findings.summaries[0].found)
    _, _, strokes, dots, _ = charts.boxes_chart(findings, findings.summaries, "").series
    assert list(strokes.y) == pytest.approx([values[at] for at in (0, 2, 6, 8, 4, 4)]) and sorted(dots.y) == values


def test_a_run_that_fails_loses_no_other(monkeypatch):
    monkeypatch.setattr(trials, "solve", lambda p, s, seed, *a, **k: solve(p, s, seed, *a, **k) if seed < 3 else 1 / 0)
    with ThreadPoolExecutor(1) as one:
        findings = run_study(plan_study(BUDGETED, ["iega"], runs=4), one)
    assert (findings.runs, findings.stopped) == (2, True) and "ZeroDivisionError" in describe_findings(findings)
    with pytest.raises(ZeroDivisionError):
        run_study(plan_study(BUDGETED, ["iega"], runs=2, seed=3))


def test_the_export_holds_what_repeats_the_study():
    findings = run_study(plan_study(BUDGETED, runs=3, seed=7, settings={"iega.generations": 30}))
    record = {row["Item"]: row["Value"] for row in records(findings, -1)}
    assert (record["Project"], record["RAP Studio"]) == (BUDGETED.name, exact_version()) and "8.18" in record["Goal"]
    settings = {key: value for key, value in record.items() if "iega." in key and value != "automatic"}
    again = plan_study(BUDGETED, runs=record["Runs each"], seed=record["First seed"], settings=settings)
    assert record["iega.generations"] == 30 and records(run_study(again), 1) == records(findings, 1)
