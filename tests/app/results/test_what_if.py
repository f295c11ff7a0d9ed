from PySide6.QtCore import Qt

import rapcore
from rapcore.model import CapacitySystem, ExponentialLife, Project
from tests.app.driving import click, click_cell, click_tab, find, paste, shown, type_text
from tests.app.results.steps import figures, front, idle, listed, plotted, result_of, select, type_counts
from tests.rapcore.analysis.plants import capacity, design, mission, part, up_down


def test_a_changed_count_moves_the_figures_and_the_point(open_results):
    view = open_results(*front())
    select(view, 1)
    type_counts(view, 1, "2\n")
    assert listed(view) == ["What if", "1", "2", "3"]
    assert figures(view)[:2] == ["14", "94.2%"]  # 0.945 × 0.9975
    assert plotted(view.designs.plot)["What if"] == [14]
    assert view.explorer.notice.message.text() == "The cost of 14 is above the limit of 11."
    type_counts(view, 0, "1\n")
    assert (listed(view)[:2], plotted(view.designs.plot)["What if"]) == (["What if", "1"], [12])
    click(view, "Discard")
    assert listed(view) == ["1", "2", "3"]


def test_trying_another_design_keeps_the_first_attempt(open_results):
    view = open_results(*front())
    type_counts(view, 0, "5\n")
    select(view, 1)
    type_counts(view, 1, "2\n")
    assert [row[:2] for row in shown(view.designs.table)[:2]] == [["What if", "15"], ["What if 2", "12"]]


def test_todays_plant_starts_from_what_is_installed_and_needs_no_solve(open_results):
    project = capacity({10: 1}, A=[up_down("old", 10, 0.9, min_count=1), up_down("new", 10, 0.8, cost=3.0)])
    view = open_results(project)
    click(view, "Enter today's plant")
    idle(view)
    assert figures(view)[:2] == ["1", "90.0%"]
    paste("2\n1\n")
    idle(view)
    assert (listed(view), figures(view)[:2]) == (["Today's plant"], ["5", "99.80%"])


def test_suggested_units_are_added_and_dropped(open_results):
    view = open_results(*front())
    select(view, 1)
    click_tab(view, "What if")
    click(view, "Best units to buy")
    assert shown(find(view, "Units to buy"))[0][:3] == ["Pumps", "small", "+2"]
    click(view, "Add this unit")
    idle(view)
    assert figures(view)[0] == "11"
    click(view, "Cheapest units to drop")
    for cost in ("9", "7"):
        click(view, "Drop this unit")
        idle(view)
        assert figures(view)[0] == cost
    assert not find(view, "Drop this unit").isEnabled()


def test_a_senseless_count_is_refused_at_the_cell(open_results):
    view = open_results(*front())
    type_counts(view, 0, "-1\n")
    assert "from 0 to 1000" in find(view, "Units to try").refusal.text()
    assert listed(view) == ["1", "2", "3"]


def test_the_strategy_of_a_subsystem_can_be_changed(open_results):
    project = mission(part("A", ExponentialLife(rate=1), strategies=["active", "cold"]))
    view = open_results(project, result_of(project, design(A=2)))
    assert figures(view)[1] == "60.0%"  # 1 − (1 − 1/e)²
    type_counts(view, 0, "cold\n", column=3)
    assert figures(view)[1] == "73.5%"  # 2/e


def test_a_tunable_plant_takes_counts_and_unit_reliabilities(open_results):
    view = open_results(rapcore.example("series"))
    click(view, "Enter today's plant")
    type_text("2\t90%\n")
    idle(view)
    assert figures(view)[2] == f"{1 - 0.99 * 0.5**4:.4g}"


def test_an_unfinished_catalog_is_named_as_the_reason(open_results):
    project, _ = front()
    view = open_results(project.replace(system=project.system.replace(demand=())))
    click(view, "Enter today's plant")
    idle(view)
    assert "demand curve has no level" in view.explorer.notice.message.text()
    click_cell(find(view, "Units to try"), 0, 2)
    type_text("2\n1\n")
    view.document.set(("system",), project.system, "finish")
    idle(view)
    assert figures(view)[:2] == ["9", "89.7%"]


def test_nothing_can_be_entered_without_a_catalog(open_results):
    view = open_results(Project(system=CapacitySystem()))
    assert not find(view, "Enter today's plant").isEnabled()


def test_a_changed_design_still_names_its_original_after_the_next_run(open_results):
    project, result = front()
    view = open_results(project, result)
    type_counts(view, 0, "4\n")
    view.document.add_run(project, result)
    select(view, 0)
    click_tab(view, "Alternatives")
    click(view, "Compare")
    model = find(view, "Comparison").model()
    assert [model.headerData(column, Qt.Orientation.Horizontal) for column in (1, 2)] == [
        "Design 2 of run 1",
        "What if",
    ]
