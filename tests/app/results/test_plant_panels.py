"""The views of a design with repair, common causes, standby and money."""

from math import exp

from PySide6.QtWidgets import QLabel, QTableView

import rapcore
from app.results.check_panel import verdict
from rapcore.analysis import History, Interval, Outages, Simulation
from rapcore.analysis.experiments import estimate
from rapcore.model import CommonCause, ExponentialLife, Goal, Range
from tests.app.driving import choose, click, click_cell, click_tab, find, shown, wait_until
from tests.app.results.steps import CTRL, idle, listed, result_of, select, type_counts
from tests.rapcore.analysis.plants import design, mission, part, priced, repairable, repaired, varied

FRONT = Goal(kind="cost_front", limits={"cost": 200})


def labels(view):
    return [label.text() for label in view.findChildren(QLabel) if label.isVisible()]


def test_a_repairable_design_shows_its_outages_and_has_them_simulated(open_results):
    project = repairable(repaired("A", (100, 10), crews=1))
    view = open_results(project, result_of(project, design(A=2)))
    click_tab(view, "Downtime")
    assert list(view.explorer.page.figures.texts().values()) == ["144 h", "14.4", "10 h"]
    assert shown(find(view, "Outages by subsystem")) == [["A", "100.0%", "14.4", "10 h", "144 h"]]
    click_tab(view, "Simulation")
    choose(view, "Trials", "100,000")
    click(view, "Simulate")
    wait_until(view.explorer.page.verdict.isVisible)
    values = dict(shown(view.explorer.page.table))
    low, high = map(float, values["Simulated outages a year, 95% interval"].split(" – "))
    assert (values["Exact outages a year"], 13.5 < low < high < 15.2) == ("14.36", True)
    assert values["Outages seen"].endswith(" in 628 years")  # of 55 hours a trial


def test_weak_spots_show_the_part_of_common_causes(open_results):
    project = mission(part("A", 0.81, common_cause=CommonCause(same=0.5))).replace(goal=FRONT)
    view = open_results(project, result_of(project, design(A=1), design(A=2)))
    select(view, 1)
    click_tab(view, "Weak spots")
    click(view, "By cause")
    assert shown(find(view, "By cause", QTableView)) == [
        ["A", "Common cause", "90.8%", "0.099"],
        ["A", "Independent", "9.2%", "0.01"],
    ]
    assert any(text.startswith("Common causes bring 90.8%") for text in labels(view))
    select(view, 0)
    assert find(view, "By subsystem", QTableView)
    assert not any(text.startswith("Common causes") for text in labels(view))


def test_mixed_standby_and_its_running_units_are_typed_by_hand(open_results):
    project = mission(part("A", ExponentialLife(rate=1), strategies=["active", "mixed"]))
    view = open_results(project, result_of(project, design(A=4)))
    type_counts(view, 0, "mixed\n", column=3)
    sheet = find(view, "Units to try")
    assert shown(sheet)[0][2:] == ["4", "Mixed standby", "2"]
    type_counts(view, 0, "3\n", column=4)
    assert view.explorer.candidate.figures.subsystems[0].running == 3
    type_counts(view, 0, "3\n")  # one has to wait, so one fewer runs
    assert shown(sheet)[0][2:] == ["3", "Mixed standby", "2"]
    assert f"{1 - 2 * exp(-1) - exp(-2):.4g}" in view.explorer.figures.toolTip()
    type_counts(view, 0, "1\n", column=4)
    assert "at least 2 units are running" in sheet.refusal.text()


def test_only_a_subsystems_own_strategies_are_taken(open_results):
    life = ExponentialLife(rate=1)
    warm = part("A", life, strategies=["active", "cold"], dormancy=0.5)
    project = mission(warm, part("B", life, strategies=["active", "mixed"]))
    view = open_results(project, result_of(project, design(A=2, B=1)))
    type_counts(view, 0, "mixed\n", column=3)
    assert find(view, "Units to try").refusal.text().endswith("only active or warm standby in this subsystem.")
    assert listed(view) == ["Answer"]


def test_a_suggested_spare_goes_into_standby(open_results):
    project = varied(priced(), strategies=["active", "cold"], dormancy=0.1)
    view = open_results(project, result_of(project, design(A=1)))
    click_tab(view, "What if")
    click(view, "Best units to buy")
    assert shown(find(view, "Units to buy"))[0][1:3] == ["v (then warm standby)", "+100"]
    click(view, "Add this unit")
    idle(view)
    click_tab(view, "Design")
    assert shown(find(view, "Units by subsystem"))[0][1] == "2 × v (warm standby)"


def test_a_neighbour_of_the_answer_can_be_changed_by_hand(open_results, unasked_work):
    project = priced().replace(goal=Goal(kind="lowest_total_cost"))
    view = open_results(project, rapcore.solve(project))
    wait_until(lambda: len(listed(view)) > 1)
    select(view, 0)
    assert view.explorer.candidate.origin == "around"
    type_counts(view, 0, "4\n")
    assert view.explorer.candidate.figures.uses == {"cost": 400}


def test_a_comparison_has_the_costs_and_the_outages(open_results):
    project = priced().replace(goal=FRONT)
    view = open_results(project, result_of(project, design(A=1), design(A=2)))
    select(view, 0)
    click_cell(view.designs.table, 1, 0, CTRL)
    click_tab(view, "Alternatives")
    click(view, "Compare")

    def rows():
        return {title: cells for title, *cells in shown(find(view, "Comparison"))}

    wait_until(lambda: "Outages a year" in rows(), 20)
    assert [rows()[title] for title in ("Total cost (€)", "Losses (€)", "Outages a year")] == [
        ["996", "248.76"],
        ["876", "8.76"],
        ["8.76", "0.175"],
    ]


def test_a_verdict_claims_no_more_than_was_seen():
    words, tone = verdict(Range(worst=1e-12, best=1e-12), None, Simulation(estimate(0, 10**6), None, 1))
    assert (words.startswith("No failure was seen"), "3.689e-06" in words, tone) == (True, True, "neutral")
    half = estimate(500, 1000)
    assert verdict(Range(worst=0.5, best=0.1), None, Simulation(half, half, 1))[1] == "warning"
    followed = Simulation(half, None, 1, History(100, Interval(5, 4.5, 5.5)))
    tones = [verdict(Range(worst=0.5, best=0.5), Outages(4380, rate, (), ()), followed)[1] for rate in (5, 6)]
    assert tones == ["good", "warning"]
