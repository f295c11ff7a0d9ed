"""Safety functions, against the standard's tables, plain enumeration and the simulation."""

import csv
import random
from itertools import product
from math import comb, factorial, prod

import pytest

import rapcore
from rapcore import analysis, decision
from rapcore.editing.bands import target_band, with_band
from rapcore.model import Design, Economics, Goal
from rapcore.model.places import with_value, with_values
from rapcore.model.tree import rebuilt
from rapcore.report import report_bytes
from rapcore.tables import Selection, catalog_sheets, write_sheets
from tests.rapcore.samples import DATA, imported
from tests.trees import part, plant


def channel(name="V", cost=1, undetected_rate=2e-6, mttr=8, **more):
    return {"name": name, "uses": {"cost": cost}, "undetected_rate": undetected_rate, "mttr": mttr, **more}


def function(*versions, goal=None, mission_time=None, **more):
    valves = part("Valves", *versions, **{"test_intervals": [8760]} | more)
    return plant(valves, kind="safety", goal=goal, mission_time=mission_time)


def voted(project, required, units):
    (valves,) = project.system.subsystems
    filling = {
        "name": "Valves",
        "counts": {"V": units},
        "required": required,
        "test_interval": valves.test_intervals[0],
    }
    return rapcore.evaluate(project, Design(subsystems=[filling]))


def test_every_cell_of_tables_b2_and_b3():
    """IEC 61508-6, as transcribed in Myrkh/PRISM_SIL_ENGINE."""
    rows = list(csv.DictReader((DATA / "safety" / "iec61508-pfd.csv").read_text("utf-8").splitlines()))
    assert len(rows) == 429
    for row in rows:
        interval, k, n, coverage, beta, rate, pfd = map(float, row.values())
        version = channel(undetected_rate=(1 - coverage) * rate, detected_rate=coverage * rate)
        cause = {"same": beta, "detected": beta / 2, "by_voting": False}
        found = voted(function(version, test_intervals=[interval], common_cause=cause), int(k), int(n)).failure.worst
        assert abs(found - pfd) <= 0.05000001 * 10 ** int(f"{pfd:e}".split("e")[1]), row


@pytest.mark.parametrize(("by_voting", "pfd"), [(False, "1.29e-03"), (True, "1.39e-03")])
def test_dolans_pressure_protection(by_voting, pfd):
    """With β raised by the voting, the source has 1.40e-3."""
    project = rapcore.load(DATA / "safety" / "pressure-protection.json")
    system = rebuilt(project.system, lambda each: with_value(each, ("common_cause", "by_voting"), by_voting))
    assert f"{rapcore.solve(project.replace(system=system)).designs[0].failure.worst:.2e}" == pfd


def by_the_book(system, spec, version, n, k, interval):
    """(cost, yearly cost without trips, trips a year, PFD)"""
    du, dd, repair, cause = version.undetected_rate, version.detected_rate, version.mttr, spec.common_cause
    span = version.test_coverage * interval + (1 - version.test_coverage) * system.mission_time
    times = [du / (du + dd) * (span / (i + 2) + repair) + dd / (du + dd) * repair for i in range(n - k + 1)]
    more = {(2, 3): 1.5, (3, 4): 1.75, (4, 5): 2}.get((k, n), 1) if cause.by_voting else 1
    b, bd = min(1, more * cause.same), min(1, more * (cause.same if cause.detected is None else cause.detected))
    pfd = factorial(n) / factorial(k - 1) * ((1 - b) * du + (1 - bd) * dd) ** len(times) * prod(times)
    pfd = n * (du + dd) * times[0] if k == n else pfd + bd * dd * repair + b * du * (span / 2 + repair)
    trips = n * comb(n - 1, k - 1) * version.safe_rate**k * repair ** (k - 1) + (k > 1) * cause.same * version.safe_rate
    cost = (n - version.installed) * version.uses["cost"] + version.fixed_cost * (not version.installed)
    return cost, n * (version.yearly_cost + version.test_cost * 8760 / interval), 8760 * trips, min(pfd, 1)


def random_function(rng):
    def version(name):
        rates = {rate: rng.choice([0, 1e-7, 3e-6]) for rate in ("detected_rate", "safe_rate")}
        prices = {price: rng.choice([0, 0.5, 2]) for price in ("fixed_cost", "yearly_cost", "test_cost")}
        owned = {"installed": int(name == "A" and rng.random() < 0.2), "test_coverage": rng.choice([1, 0.9])}
        return channel(
            name, rng.randint(1, 9), rng.choice([1e-7, 2e-6, 1e-5]), rng.choice([0, 8, 100]), **rates, **prices, **owned
        )

    parts = [
        part(
            name,
            *map(version, "AB"),
            test_intervals=rng.sample([730, 4380, 8760, 30_000], 2),
            max_units=rng.choice([3, 4, None]),
            required=rng.choice([None, None, 1, 2]),
            fault_tolerance=rng.choice([0, 0, 1]),
            common_cause={
                "same": rng.choice([0, 0.05, 0.6]),
                "detected": rng.choice([None, 0.01]),
                "by_voting": rng.random() < 0.7,
            },
        )
        for name in "XY"
    ]
    economics = Economics(years=10, loss_cost=rng.choice([100, 10_000]), trip_cost=rng.choice([0, 300]))
    return plant(*parts, kind="safety", mission_time=90_000).replace(economics=economics)


def designs_by_the_book(project):
    options = [
        [
            by_the_book(project.system, spec, version, n, k, interval)
            for version, interval, n in product(spec.versions, spec.test_intervals, range(1, (spec.max_units or 5) + 1))
            for k in range(1, n - spec.fault_tolerance + 1)
            if spec.required in (None, k) and version.installed == sum(each.installed for each in spec.versions)
        ]
        for spec in project.system.subsystems
    ]
    return [(a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3] - a[3] * b[3]) for a, b in product(*options)]


@pytest.mark.parametrize("seed", range(25))
def test_exact_equals_enumeration(seed):
    designs = designs_by_the_book(project := random_function(rng := random.Random(seed)))
    economics, (budget, _, _, pfd) = project.economics, rng.choice(designs)

    def answer(**goal):
        result = rapcore.solve(project.replace(goal=Goal(**goal)))
        assert result.status == "optimal"
        return result.designs

    totals = [c + 10 * (y + economics.trip_cost * t + economics.loss_cost * p) for c, y, t, p in designs]
    assert answer(kind="lowest_total_cost")[0].costs.total == pytest.approx(min(totals), rel=1e-11)
    assert answer(limits={"cost": budget})[0].failure.worst == pytest.approx(
        min(d[3] for d in designs if d[0] <= budget)
    )
    target = max(round(1 - 1.001 * pfd, 15), 0)
    assert answer(kind="cheapest", target=target)[0].uses["cost"] == min(d[0] for d in designs if d[3] <= 1 - target)
    for found in answer(kind="cost_front"):
        assert found.failure.worst == pytest.approx(min(d[3] for d in designs if d[0] <= found.uses["cost"]))
        assert any(found.trips_a_year == pytest.approx(d[2]) for d in designs if d[0] == found.uses["cost"])


@pytest.mark.parametrize(("required", "units"), [(1, 1), (1, 2), (2, 2), (2, 3), (3, 4)])
@pytest.mark.parametrize("coverage", [1, 0.8])
def test_the_simulation_lies_a_little_below_the_formulas(required, units, coverage):
    """λDU T′ is at most 0.05 here. The formulas leave out terms of about that share for each channel."""
    version = channel(detected_rate=1e-5, test_coverage=coverage)
    project = function(version, mission_time=87_600, common_cause={"same": 0.1, "detected": 0.05})
    design = voted(project, required, units)
    found = analysis.simulate(project, design, 1_000_000).worst
    assert 2 * found.low - found.failure <= design.failure.worst <= 1.15 * found.high


@pytest.mark.parametrize(
    ("pfd", "units", "band"), [(0.1, 1, 0), (1e-3, 1, 2), (1e-3 / 2, 1, 2), (1e-3, 2, 3), (1e-9, 3, 4)]
)
def test_the_band_is_the_lower_of_the_pfds_and_the_fault_tolerances(pfd, units, band):
    project = function(channel(undetected_rate=pfd / 500, mttr=0), test_intervals=[1000])
    assert voted(project, 1, units).sil == band


def test_a_band_as_the_target_is_strict_and_brings_its_fault_tolerance():
    cheapest = {"kind": "cheapest", "target": 0.99}
    project = function(channel(undetected_rate=2e-5, mttr=0), test_intervals=[1000], goal=cheapest)
    assert rapcore.solve(project).designs[0].sil == 1  # exactly on the edge
    for band, units in ((2, 2), (4, 3), (1, 1)):
        project = with_band(project, band)
        (design,) = rapcore.solve(project).designs
        assert (target_band(project), design.subsystems[0].units) == (band, units) and design.sil >= band


def test_defaults_that_flatter_are_marked():
    found = rapcore.problems(function(channel(undetected_rate=2e-5)))
    assert [each.place[-1] for each in found if not each.blocking] == ["same", "test_coverage", "undetected_rate"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"test_intervals": [0]}, "interval must be above 0"),
        ({"test_intervals": [100_000]}, "longer than the 87600 h to the overhaul"),
        ({"required": 4, "fault_tolerance": 2}, "needs 6 channels"),
        ({"optional": True}, "a series needs all"),
    ],
)
def test_a_refusal_names_its_subsystem(changes, words):
    with pytest.raises(rapcore.InputError, match=f"“Valves”.*{words}"):
        rapcore.solve(function(channel(), mission_time=87_600, **changes))


def test_a_list_with_proof_tests_is_a_safety_function(write):
    table = "Subsystem,Version,Cost,Failure rate,MTTR,Proof test interval (months),Max units\nValve,XV,3,2e-6,8,12,1\n"
    found = imported(write(table))
    assert any("dangerous and undetected" in warning for warning in found.warnings)
    assert rapcore.solve(found.project).designs[0].failure.worst == pytest.approx(2e-6 * (4380 + 8))


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_an_exported_function_reads_back(suffix, tmp_path):
    project = rapcore.load(DATA / "format3" / "safety.json")
    assert (
        imported(*write_sheets(tmp_path / f"catalog{suffix}", catalog_sheets(project))).project.system == project.system
    )


def test_what_is_said_of_a_design():
    project = with_values(
        rapcore.example("pressure_trip"), {("system", "subsystems", 2, "versions", 0, "installed"): 1}
    )
    (design,) = rapcore.solve(project).designs
    explanation, (lines,) = analysis.explain(project, design), analysis.materials(project, [design])
    assert sum(explanation.trips) == pytest.approx(design.trips_a_year) and 0 < explanation.common_share < 1
    assert project.economics.annuity * sum(line.yearly_cost for line in lines) == pytest.approx(design.costs.running)
    for step in (*explanation.additions, *explanation.removals):
        assert rapcore.evaluate(project, step.applied(design)).failure.worst == pytest.approx(step.failure)
    report = report_bytes(Selection(project, [design]), ".html").decode()
    assert all(
        words in report for words in ("second-hand", "no SIL claim", "1 × Ball valve (then 1oo2", "Time in bypass")
    )


def test_a_little_more_money_buys_hardware_and_not_the_shortest_test_intervals():
    project = rapcore.example("pressure_trip")
    (design,) = rapcore.solve(project).designs
    *_, around = decision.look_around(project, design)
    assert len(around.neighbours.designs) > 2
    for other in around.neighbours.designs:
        assert [each.test_interval for each in other.subsystems] == [each.test_interval for each in design.subsystems]
    assert "gives PFD 0.00" in decision.sections(around)["neighbours"].lead


@pytest.mark.parametrize(("heading", "beta"), [("Beta", "0.05"), ("β", "5%"), ("β (%)", "5")])
def test_a_lone_beta_is_the_common_cause_and_a_unit_may_be_given_twice(write, heading, beta):
    table = (
        f"Subsystem,Version,Cost,λDU,MTTR (h),Test intervals,{heading}\n,,$,1/h,h,,\nValve,XV,3,2e-6,8,1 year,{beta}\n"
    )
    (part,) = imported(write(table)).project.system.subsystems
    assert (part.common_cause.same, part.versions[0].mttr) == (0.05, 8)
