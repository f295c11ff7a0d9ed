from math import exp

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QTableView

from rapcore.model import ExponentialLife
from tests.app.driving import choose, click, click_cell, click_tab, find, press, shown, wait_until
from tests.app.results.steps import figures, front, idle, pin, plotted, result_of, select
from tests.rapcore.analysis.plants import capacity, design, mission, part, up_down


def visible_text(view):
    return "\n".join(label.text() for label in view.findChildren(QLabel) if label.isVisible())


def test_weak_spots_follow_the_selected_design(open_results):
    view = open_results(*front())
    select(view, 2)
    click_tab(view, "Weak spots")
    assert shown(find(view, "By subsystem", QTableView))[0][0] == "Valve"
    select(view, 1)
    assert shown(find(view, "By subsystem", QTableView))[0] == ["Pumps", "52.4%", "0.055", "0.95", "0.05225"]
    click(view, "What these figures mean")
    assert "B = R(subsystem works) − R(subsystem fails)" in visible_text(view)
    click(view, "By demand level")
    assert [row[:2] for row in shown(find(view, "By demand level", QTableView))] == [
        ["100", "56.4%"],
        ["50", "43.6%"],
    ]
    click(view, "Against cost")
    costs, heights = find(view, "Subsystem cost against failure").plotItem.items[0].getData()
    assert (list(costs), list(10**heights)) == ([4, 5], pytest.approx([0.055, 0.05]))


def test_intervals_are_shown_as_ranges(open_results):
    view = open_results(*front(valve=(0.95, 0.96)))
    select(view, 1)
    assert figures(view)[1] == "89.7% – 90.7%"
    click_tab(view, "Capacity")
    assert view.explorer.page.figures.texts()["Loss of load, hours a year"] == "812.9 – 895.7"
    assert list(plotted(view.explorer.page.plot)) == ["Demand", "Capacity, worst case", "Capacity, best case"]
    click_tab(view, "Weak spots")
    click(view, "Uncertainty")
    assert shown(find(view, "Uncertainty", QTableView))[0][:2] == ["Valve", "gate"]


def test_diagram_and_units_point_at_each_other(open_results):
    view = open_results(*front())
    select(view, 2)
    diagram, units = find(view, "Block diagram"), find(view, "Units by subsystem")
    click_cell(units, 1)
    assert diagram.current.name == "Valve"
    assert "weakest" in diagram.current.description
    diagram.setFocus()
    press("Left")
    assert units.selected() == [0]


def test_reliability_over_time_is_drawn_where_lives_allow(open_results):
    timed = mission(part("A", ExponentialLife(rate=0.01)), time=100)
    view = open_results(timed, result_of(timed, design(A=1)))
    click_tab(view, "Over time")
    wait_until(view.explorer.page.picture)
    times, reliability = view.explorer.page.plot.plotItem.items[0].getData()
    assert (times[-1], reliability[-1]) == (200, pytest.approx(exp(-2)))
    fixed = mission(part("A", 0.9))
    view.document.add_run(fixed, result_of(fixed, design(A=1)))
    wait_until(lambda: "fixed reliability" in visible_text(view), 20)


def test_a_simulation_stands_beside_the_exact_figure(open_results):
    view = open_results(*front())
    select(view, 1)
    click_tab(view, "Simulation")
    panel = view.explorer.page
    choose(view, "Trials", "100,000")
    click(view, "Simulate")
    wait_until(panel.verdict.isVisible)
    values = dict(shown(panel.table))
    low, high = map(float, values["Its 95% confidence interval"].split(" – "))
    assert low < float(values["Simulated unavailability"]) < high < low + 0.005
    assert values["Failures seen"].endswith("in 100,000")
    assert panel.verdict.message.text().startswith("The simulation agrees")
    select(view, 0)
    assert dict(shown(panel.table))["Failures seen"] == "–"
    assert not panel.verdict.isVisible()


def test_a_stopped_simulation_keeps_its_trials(open_results):
    view = open_results(*front())
    click_tab(view, "Simulation")
    choose(view, "Trials", "100,000,000")
    click(view, "Simulate")
    click(view, "Stop")
    wait_until(view.explorer.page.verdict.isVisible)
    trials = dict(shown(view.explorer.page.table))["Failures seen"].split(" in ")[1]
    assert 0 < int(trials.replace(",", "")) < 10**8


def test_names_stay_text_everywhere(open_results):
    name = "<b>x</b>"
    project = capacity({1: 1}, **{name: [up_down("=1+1", 1, 0.9)]})
    view = open_results(project, result_of(project, design(**{name: {"=1+1": 2}})))
    pin(view, name)
    units = find(view, "Units by subsystem")
    assert shown(units)[0][:2] == [name, "2 × =1+1"]
    assert "&lt;b&gt;x" in units.model().index(0, 0).data(Qt.ItemDataRole.ToolTipRole)
    assert "&lt;b&gt;x&lt;/b&gt;" in plotted(view.designs.plot)
    labels = [label for label in view.findChildren(QLabel) if name in label.text()]
    assert labels
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in labels)


def test_only_the_last_of_many_selections_is_shown(open_results):
    view = open_results(*front())
    view.designs.table.setFocus()
    for key in ["Up", "Up", "Down", "Down"] * 5 + ["Up"]:
        press(key)
    idle(view)
    assert shown(find(view, "Units by subsystem"))[0][1] == "2 × small"
