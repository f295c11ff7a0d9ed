from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

import rapcore
from app.optimize.course import Course
from app.plots import Plot
from rapcore.charts import Axis, Chart, Series
from rapcore.charts.convergence import convergence_chart
from rapcore.charts.designs import designs_chart
from rapcore.model import Goal
from tests.app.driving import LEFT, activate, choose, choose_qea, press, settle, solve, wait_until


@pytest.fixture
def show(qtbot):
    def show_one(plot):
        qtbot.addWidget(plot)
        plot.resize(600, 400)
        activate(plot)
        return plot

    return show_one


def front(costs):
    return np.column_stack([costs, 10.0 ** -np.asarray(costs), 10.0 ** -np.asarray(costs)])


def test_nines_are_evenly_spaced_and_labelled_as_successes(show):
    plot = show(Plot(""))
    plot.show_chart(designs_chart(rapcore.example("lev4"), front([1, 3, 5])))
    axis = plot.plotItem.getAxis("left")
    ((_, ticks),) = axis.tickValues(0.9, 5.1, 200)
    assert ticks == pytest.approx([1, 2, 3, 4, 5])
    assert axis.tickStrings(ticks, 1, 1) == ["0.9", "0.99", "0.999", "0.9999", "0.99999"]


def test_a_click_picks_the_nearest_of_many_designs(show):
    plot, picked = show(Plot("")), []
    plot.show_chart(designs_chart(rapcore.example("lev4"), front([*np.linspace(1, 5, 20_000), 9])))
    plot.picked.connect(lambda row, _adding: picked.append(row))
    plot.grab()
    for cost, height in ((9, 9), (8, 2)):
        spot = plot.mapFromScene(plot.plotItem.vb.mapViewToScene(QPointF(cost, height)))
        QTest.mouseClick(plot.viewport(), LEFT, pos=spot)
        settle()
    assert picked == [20_000]
    assert max(len(item.data) for item in plot.plotItem.listDataItems()) < 1000


def test_convergence_is_drawn_as_steps_up_to_now(show):
    plot = show(Plot(""))
    best, bound = [(1, 10), (2, 10), (3, 9)], [(2, 7)]
    for now in (1, 2, 3, 5):
        so_far = ([step for step in steps if step[0] <= now] for steps in (best, bound))
        plot.show_chart(convergence_chart(rapcore.example("lev4"), "Time (s)", now, *so_far), keep_zoom=True)
    curves = {item.name(): np.array(item.getData()).T.tolist() for item in plot.plotItem.listDataItems() if item.name()}
    assert curves == {"Best so far": [[1, 10], [3, 10], [3, 9], [5, 9]], "Proved bound": [[2, 7], [5, 7]]}


@pytest.mark.parametrize("difference", [0, 1e-16, 1e-12, 1e-6])
def test_a_flat_convergence_plot_still_has_numbers_on_its_axis(show, difference):
    plot = show(Plot(""))
    steps = [(1, 0.0124802)], [(2, 0.0124802 - difference / 100)]
    plot.show_chart(convergence_chart(rapcore.example("fyffe14"), "Time (s)", 2, *steps))
    plot.grab()
    ((_, ticks),) = plot.plotItem.getAxis("left").tickValues(*plot.plotItem.viewRange()[1], 300)
    assert len(ticks) >= 2


def test_a_chart_is_saved_as_the_svg_that_the_report_would_show(window, tmp_path, monkeypatch):
    window.document.reset(rapcore.example("lev4a"))
    solve(window)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "front.svg"), ""))
    window.pages.results.designs.picture_button.menu().actions()[0].trigger()
    wait_until((tmp_path / "front.svg").exists, 20)
    picture = ElementTree.parse(tmp_path / "front.svg")
    assert len(picture.findall("{*}circle")) == len(window.document.runs[0].result.designs)
    assert "Best-case availability" in [text.text for text in picture.findall(".//{*}text")]


@pytest.mark.parametrize("width", [300, 450, 900])
@pytest.mark.parametrize(("first", "last"), [(1, 1e5), (20, 10_020), (900, 4000), (2e4, 1.2e5), (1e5, 3e7)])
def test_the_labels_of_evaluations_do_not_overprint(show, width, first, last):
    plot = show(Plot(""))
    plot.resize(width, 300)
    plot.show_chart(Chart(Axis("Evaluations", "log"), Axis("Cost"), [Series([first, last], [1, 2])]))
    plot.grab()
    axis, (low, high) = plot.plotItem.getAxis("bottom"), plot.plotItem.viewRange()[0]
    ((_, ticks),) = axis.tickValues(low, high, axis.width())
    assert ticks
    for left, right in pairwise(sorted(ticks)):
        needed = sum(plot.fontMetrics().horizontalAdvance(axis.axis.label(tick)) for tick in (left, right)) / 2
        assert (right - left) / (high - low) * axis.width() > needed


def test_a_heuristic_is_drawn_against_its_evaluations(window):
    window.document.reset(rapcore.example("lev4"))
    choose_qea(window, "100")
    result, monitor = solve(window).result, window.pages.optimize.monitor
    press("Ctrl+2")
    wait_until(
        lambda: monitor.convergence.chart.series and monitor.convergence.chart.series[0].x[-1] == result.evaluations, 10
    )
    assert set(monitor.convergence.chart.series[0].x) >= {count for count, _ in result.history}
    choose(window, "Drawn against", "Time (s)")
    assert monitor.convergence.chart.series[0].x[-1] == result.seconds


def test_a_front_converges_in_hypervolume():
    project, course = rapcore.example("lev4").replace(goal=Goal(kind="cost_front")), Course()
    last = np.array([[0.0, 1.0, 1.0], [1.0, 0.0, 0.0]])
    for evaluations, points in ((10, last[:1]), (50, last)):
        course.note(rapcore.Progress("", evaluations / 100, evaluations, points=points))
    line = course.chart(project, "Evaluations").series[0]
    assert list(line.x) == [10, 50, 50, 50] and list(line.y) == pytest.approx([0.11 / 0.21] * 2 + [1, 1])
