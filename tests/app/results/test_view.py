import csv

import pyqtgraph as pg
import pytest
from PySide6.QtCore import QEvent, QObject, QPoint
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from rapcore.model import Bound, Goal
from tests.app.driving import LEFT, Answers, activate, choose, click, click_tab, find, press, shown, wait_until
from tests.app.results.steps import (
    CTRL,
    click_point,
    figures,
    from_menu,
    front,
    idle,
    listed,
    pin,
    plotted,
    result_of,
    select,
)
from tests.rapcore.analysis.plants import design, pumps_and_valve

PUMP_COST = ("system", "subsystems", 0, "versions", 0, "uses", "cost")


def ringed_costs(view):
    rings = [item for item in view.designs.plot.plotItem.items if isinstance(item, pg.ScatterPlotItem)]
    return next(sorted(item.getData()[0]) for item in rings if item.opts["brush"].style().name == "NoBrush")


def summary(path):
    wait_until(path.exists, 20)
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def test_a_front_opens_on_its_knee(open_results):
    view = open_results(*front())
    assert view.status.text() == "Proved optimal"
    assert shown(view.designs.table) == [["1", "7", "64.1%"], ["2", "9", "89.7%"], ["3", "11", "94.2%"]]
    assert figures(view) == ["9", "89.7%", "896 h"]
    assert [row[:2] for row in shown(find(view, "Units by subsystem"))] == [
        ["Pumps", "2 × small"],
        ["Valve", "1 × gate"],
    ]


def test_table_and_plot_follow_each_other_however_the_table_is_sorted(open_results):
    view = open_results(*front())
    header = view.designs.table.horizontalHeader()
    for _ in range(2):
        QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(2) + 20, 10))
    assert listed(view) == ["3", "2", "1"]
    assert ringed_costs(view) == [9]
    select(view, 2)
    assert (view.explorer.title.text(), ringed_costs(view)) == ("Design 1", [7])
    press("Up")
    assert (view.explorer.title.text(), ringed_costs(view)) == ("Design 2", [9])
    click_point(view, 11, 0.0573625)
    assert [index.row() for index in view.designs.table.selectionModel().selectedRows()] == [0]
    click_point(view, 7, 0.35875, CTRL)
    assert (figures(view)[0], ringed_costs(view)) == ("7", [7, 11])


@pytest.mark.parametrize(
    ("goal", "bound", "words"),
    [
        (Goal(kind="cheapest", target=0.8), Bound(cost=8.5), "At most 5.6% of the cost could still be saved."),
        (Goal(limits={"cost": 10}), Bound(failure=0.08, success=0.92), "At most 22% of the failures"),
        (Goal(limits={"cost": 10}), None, "There is no proof"),
    ],
)
def test_an_unproved_design_shows_the_remaining_gap(open_results, goal, bound, words):
    project, plant = pumps_and_valve(goal=goal)
    view = open_results(project, result_of(project, plant, status="feasible", bound=bound, message="Stopped."))
    assert view.status.text() == "Best found"
    assert view.certainty.text().startswith(words)
    assert view.notices.remark.message.text() == "Stopped."


def test_an_infeasible_goal_says_what_would_be_enough(open_results):
    project, _ = pumps_and_valve()
    view = open_results(project, result_of(project, status="infeasible", message="The cheapest design costs 7."))
    assert view.empty.isVisible()
    assert view.empty.text.text() == "The cheapest design costs 7."
    assert not view.export_button.isEnabled()


def test_results_are_outdated_until_the_edit_is_undone(open_results, qtbot):
    view = open_results(*front())
    view.document.set(PUMP_COST, 3.0, "edit")
    idle(view)
    assert (view.status.text(), figures(view)[0]) == ("Outdated", "9")
    with qtbot.waitSignal(view.solve_requested, timeout=1000):
        click(view, "Solve again")
    view.document.undo()
    assert view.status.text() == "Proved optimal"
    assert not view.notices.outdated.isVisible()


def test_earlier_runs_are_overlaid_or_shown_again(open_results):
    project, first = front()
    view = open_results(project, first, result_of(project, design(Pumps={"small": 2}, Valve={"gate": 2})))
    assert listed(view) == ["1"]
    from_menu(view.designs.overlay_button, "Run 1")
    assert plotted(view.designs.plot) == {"Run 1": [7, 9, 11], "Run 2": [14]}
    activate(view)
    choose(view, "Run shown", "Run 1: 3 designs, auto")
    assert listed(view) == ["1", "2", "3"]


def test_selected_or_all_designs_are_exported(open_results, save_as):
    view = open_results(*front())
    select(view, 1)
    path = save_as("one.csv")
    from_menu(view.export_button, "Selected")
    assert [(row["Design"], row["Cost"]) for row in summary(path)] == [("2", "9")]
    path = save_as("all.csv")
    from_menu(view.export_button, "All 3 designs")
    assert [row["Cost"] for row in summary(path)] == ["7", "9", "11"]


def test_figures_of_two_catalogs_never_share_a_file(open_results, save_as):
    view = open_results(*front())
    pin(view, "Kept")
    view.document.set(PUMP_COST, 3.0, "edit")
    idle(view)
    path = save_as("own.csv")
    view.export_designs()
    assert [(row["Design"], row["Cost"], row["Status"]) for row in summary(path)] == [("Kept", "11", "Evaluated")]
    select(view, 1, CTRL)
    with Answers("OK") as answers:
        view.export_designs()
    assert "cannot share a file" in answers.texts[0]


def test_plots_and_the_diagram_are_saved_as_pictures(open_results, save_as):
    view = open_results(*front())
    path = save_as("diagram.svg")
    from_menu(view.explorer.picture_button, "Save")
    wait_until(path.exists, 20)
    assert ">Pumps</text>" in path.read_text()
    click_tab(view, "Capacity")
    for card, widget in ((view.designs, view.designs.plot), (view.explorer, find(view, "Capacity against demand"))):
        path = save_as(f"{widget.accessibleName()}.png")
        from_menu(card.picture_button, "Save")
        wait_until(path.exists, 20)
        image = QImage(str(path))
        assert image.size().toTuple() == (1890, 1181)  # 160 by 100 mm
        assert len({image.pixel(x, y) for x in range(0, image.width(), 5) for y in range(0, image.height(), 5)}) > 10
    click_tab(view, "Design")
    QApplication.clipboard().clear()
    from_menu(view.explorer.picture_button, "Copy")
    wait_until(lambda: QApplication.clipboard().image().width() > 500, 20)


def test_another_project_clears_the_page(open_results):
    project, result = front()
    view = open_results(project, result)
    click(view, "Enter a design")
    view.document.reset(project)
    idle(view)
    assert view.empty.isVisible()
    assert listed(view) == []


def test_no_part_of_the_page_flashes_up_as_a_window_of_its_own(open_results, qapp):
    windows = []

    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Show and watched.isWidgetType() and watched.isWindow():
                windows.append(type(watched).__name__)
            return False

    qapp.installEventFilter(watcher := Watcher())
    open_results(*front())
    qapp.removeEventFilter(watcher)
    assert windows == ["ResultsView"]


def test_a_lone_design_just_below_its_limit_gets_a_readable_cost_axis(open_results):
    project, plant = pumps_and_valve(goal=Goal(limits={"cost": 9.000000001}))
    plot = open_results(project, result_of(project, plant)).designs.plot
    plot.grab()
    low, high = plot.plotItem.vb.viewRange()[0]
    assert low < 8.9 < 9.1 < high
