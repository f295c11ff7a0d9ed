"""The folded section of a subsystem."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

import rapcore
from app.catalog.common_cause import ask_common_cause
from app.widgets import Fold
from rapcore.model import CommonCause, Project, State
from tests.app.catalog.steps import listed, opened, subsystem, versions
from tests.app.driving import activate, choose, click, click_cell, click_tab, fill, find, press, shown, type_text


def diesels(**settings):
    version = {"name": "D", "uses": {"cost": 1}, "mtbf": 1500, "mttr": 48}
    system = {"kind": "repairable", "subsystems": [{"name": "Diesels", "versions": [version], **settings}]}
    return Project.model_validate({"system": system, "goal": {"limits": {"cost": 5}}})


def heading(window):
    (fold,) = (fold for fold in window.pages.catalog.findChildren(Fold) if fold.isVisible())
    return fold.summary


def titles(table):
    return [table.model().headerData(n, Qt.Orientation.Horizontal) for n in range(table.model().columnCount())]


@pytest.mark.parametrize("project", ["lev4", "fyffe14", diesels()], ids=["capacity", "mission", "repairable"])
def test_nothing_of_it_shows_until_it_is_asked_for(window, project):
    opened(window, project)
    with pytest.raises(AssertionError, match="0 visible"):
        find(window, "Common cause")
    assert "Fixed cost" not in titles(find(window, "Versions"))
    assert heading(window).text().startswith("add a common cause")
    click(window, "More options")
    assert "IEC 61508-6" in find(window, "About common cause").toolTip()
    click(window, "Fixed and yearly cost")
    assert "Fixed cost" in titles(find(window, "Versions"))
    assert not window.document.modified


def test_the_heading_sums_up_what_is_set_and_each_step_is_undone(window):
    opened(window, diesels())
    fill(window, "Required units", "2")
    click(window, "More options")
    assert not find(window, "Dormancy").isEnabled()
    choose(window, "Spare units", "Cold standby")
    fill(window, "Dormancy", "10%")
    fill(window, "Common cause", "0.05")
    assert heading(window).text() == "2 of n · warm standby · common cause 5%"
    assert find(window, "Spare units").currentText() == "Warm standby"
    fill(window, "Start reliability", "97%")
    fill(window, "Repair crews", "1")
    cause = {"same": 0.05}
    assert window.document.project == diesels(
        required=2, strategies=["cold"], dormancy=0.1, common_cause=cause, start_reliability=0.97, crews=1
    )
    click(window, "More options")
    press("Ctrl+Z")
    assert QApplication.focusWidget() is find(window, "Repair crews")
    for _ in range(5):
        press("Ctrl+Z")
    assert window.document.project == diesels()


@pytest.mark.parametrize(
    ("settings", "field"),
    [
        ({"common_cause": {"same": 5}}, "Common cause"),
        ({"common_cause": {"same": 0.02, "any": 0.03}}, "Across versions"),
        ({"strategies": ["cold"], "dormancy": 1.3}, "Dormancy"),
        ({"strategies": ["cold"], "start_reliability": 97}, "Start reliability"),
        ({"crews": 0}, "Repair crews"),
        ({"strategies": ["active", "mixed"]}, "Spare units"),
    ],
)
def test_a_wrong_value_is_marked_at_its_field_and_solve_goes_there(window, settings, field):
    opened(window, diesels(**settings))
    assert (heading(window).property("role") == "bad") == (field != "Spare units")
    press("F5")
    marked = QApplication.focusWidget()
    assert marked is find(window, field)
    assert marked.property("problem")
    assert not window.document.runs


def test_a_setting_that_lost_its_effect_can_still_be_cleared(window):
    opened(window, diesels(strategies=["cold"], dormancy=0.2))
    choose(window, "Spare units", "Active")
    press("F8")
    assert find(window, "Dormancy").property("doubt")
    fill(window, "Dormancy", "")
    assert window.document.project == diesels()


def test_mixed_standby_has_a_switch_and_cannot_be_warm(window):
    opened(window, "standby14")
    choose(window, "Spare units", "Best of the three")
    assert subsystem(window).strategies == ("active", "cold", "mixed")
    assert heading(window).text() == "active, cold or mixed standby"
    assert find(window, "Switch model").isEnabled()
    click(window, "More options")
    fill(window, "Dormancy", "10%")
    assert "mixed standby works only for spares that wait cold" in find(window, "Dormancy").toolTip()


def test_a_capacity_version_keeps_its_mtbf_and_mttr_until_both_are_cleared(window):
    opened(window, "lev4")
    click(window, "More options")
    click(window, "MTBF and MTTR")
    table = find(window, "Versions")
    click_cell(table, 0, 2)
    type_text("950\n")
    assert table.cells.mark(0, 3) == "Subsystem “S1”, version “1”: the MTTR is missing."
    click_cell(table, 0, 1)
    type_text("60\t\t50\n")
    version = versions(window)[0]
    assert (version.capacity, version.mtbf, version.mttr, version.states) == (60, 950, 50, ())
    assert float(shown(table)[0][4]) == pytest.approx(0.95, abs=1e-5)
    click_cell(table, 0, 4)
    type_text("0.9\n")
    assert "Clear both first" in table.refusal.text()
    press("Esc")
    click_cell(table, 0, 2)
    click_cell(table, 0, 3, Qt.KeyboardModifier.ShiftModifier)
    press("Delete")
    click_cell(table, 0, 4)
    type_text("0.9\n")
    assert versions(window)[0].states[1] == State(performance=60, probability=0.9)
    assert listed(window) == []
    assert window.document.project.format_version == 1


def test_reserve_measure_and_costs_of_a_capacity_system(window):
    parts = opened(window, "lev4")
    click(window, "More options")
    fill(window, "Reserve units", "1")
    click(window, "Fixed and yearly cost")
    click_cell(find(window, "Versions"), 0, 4)
    type_text("3\t0.1\n")
    assert (versions(window)[0].fixed_cost, versions(window)[0].yearly_cost) == (3, 0.1)
    assert heading(window).text() == "N+1 reserve · fixed costs · yearly costs"
    assert not find(window, "Fixed and yearly cost").isEnabled()  # figures that count are never hidden
    click_cell(parts, 1)
    assert find(window, "Reserve units").text() == ""
    click_tab(window, "Demand")
    choose(window, "Measure", "the share of the demand that is delivered")
    assert window.document.project.system.measure == "volume"
    click_tab(window, "Components")
    press("Ctrl+Z")
    assert find(window, "Measure").currentIndex() == 0


def causes(window):
    return [part.common_cause.same for part in window.document.project.system.subsystems]


def dialog():
    activate(box := QApplication.activeModalWidget())
    return box


def test_one_common_cause_for_all_spares_what_was_set_and_is_one_undo_step(window):
    parts = opened(window, "lev4")
    click(window, "More options")
    click_cell(parts, 1)
    fill(window, "Common cause", "2%")
    click_cell(parts, 0)
    fill(window, "Common cause", "5%")
    click(window, "For all…")
    click(dialog(), "OK")
    activate(window)
    assert causes(window) == [0.05, 0.02, 0.05, 0.05]
    click(window, "For all…")
    box = dialog()
    click(box, "Also replace the values in 1 subsystem")
    fill(box, "Across versions", "1%")
    activate(window)
    assert subsystem(window, 1).common_cause == CommonCause(same=0.05, any=0.01)
    press("Ctrl+Z")
    press("Ctrl+Z")
    assert causes(window) == [0.05, 0.02, 0, 0]


def test_the_dialog_refuses_a_wrong_share_and_names_what_cannot_take_one(window):
    opened(window, "standby14")
    choose(window, "Spare units", "Active")
    followed = []
    ask_common_cause(window, window.document, lambda: followed.append(causes(window)))
    box = dialog()
    type_text("5\n")
    assert "500%" in box.outcome.text()
    assert box.isVisible()
    press("End")
    press("Ctrl+A")
    type_text("5%")
    assert "cannot be entered in 13 subsystems" in box.outcome.text()
    assert "“S2”" in box.outcome.text()
    click(box, "OK")
    assert followed == [[0.05] + [0] * 13]
    assert not any(problem.blocking for problem in rapcore.problems(window.document.project))
