import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rapcore
from app.catalog.kinds import KINDS
from rapcore.charts.inputs import subsystem_cost
from rapcore.model import GammaLife, State, WeibullLife
from tests.app.catalog.steps import listed, opened, versions
from tests.app.driving import LEFT, choose, click, click_cell, click_tab, fill, find, press, shown, type_text


@pytest.mark.parametrize(("typed", "up", "down"), [("97%", 0.97, 0.03), ("0.9-0.97", (0.9, 0.97), (0.03, 0.1))])
def test_a_plain_row_stores_two_states_with_a_decimal_complement(window, typed, up, down):
    opened(window, "lev4")
    click_cell(find(window, "Versions"), 5)
    type_text(f"new\t70\t{typed}\t1\n")
    assert versions(window)[5].states == (State(performance=0, probability=down), State(performance=70, probability=up))
    assert listed(window) == []


def test_a_version_becomes_multi_state_in_its_state_table(window):
    opened(window, "lev4")
    click(window, "State table")
    click_cell(find(window, "States"), 2)
    type_text("25\t0.07\n")
    assert listed(window) == ["Subsystem “S1”, version “1”: the state probabilities add up to 1.07, not to 1."]
    click_cell(find(window, "States"), 1, 1)
    type_text("0.9\n")
    assert listed(window) == []
    table = find(window, "Versions")
    assert shown(table)[0][1:3] == ["0 to 50", "3 states, below"]
    click_cell(table, 0, 1)
    type_text("5\n")
    assert "table of states" in table.refusal.text()


def test_a_problem_is_marked_at_its_cell_and_a_click_goes_there(window):
    parts = opened(window, "lev4")
    click_cell(parts, 2)
    table = find(window, "Versions")
    click_cell(table, 1, 2)
    type_text("1.2\n")
    message = "Subsystem “S3”, version “2”: the availability is 1.2, but must lie between 0 and 1."
    assert listed(window) == [message]
    assert table.cells.mark(1, 2) == parts.cells.mark(2, 0) == message
    click_cell(parts, 0)
    press("Ctrl+2")
    lines = find(window, "Problems")
    QTest.mouseClick(lines.viewport(), LEFT, pos=lines.visualItemRect(lines.item(0)).center())
    assert QApplication.focusWidget() is table
    assert table.currentIndex().data() == "1.2"


@pytest.mark.parametrize("kind", KINDS)
def test_every_problem_of_a_draft_leads_to_an_input(window, kind):
    click(window, f"New {KINDS[kind].title.lower()}")
    type_text("A\n")
    if kind != "tunable":
        click_cell(find(window, "Versions"), 0)
        type_text("a\n")
    reached = set()
    for _ in window.problems.listed:
        press("F8")
        assert QApplication.focusWidget().isVisible()
        reached.add(QApplication.focusWidget().accessibleName())
    expected = {
        "capacity": {"Versions", "Demand"},
        "mission": {"Versions", "Mission time"},
        "repairable": {"Versions"},
        "safety": {"Versions", "Test intervals", "Common cause"},
        "tunable": {"Subsystems", "Mission time"},
    }
    assert reached == expected[kind] | (set() if kind == "safety" else {"Limit on cost"})


def test_rows_are_duplicated_moved_and_deleted_and_each_is_undone(window):
    parts = opened(window, "lev4")
    click_cell(parts, 1)
    seen = [window.document.project]
    for keys, names in [
        ("Ctrl+D", "S1,S2,S2 2,S3,S4"),
        ("Alt+Down", "S1,S2,S3,S2 2,S4"),
        ("Alt+Up", "S1,S2,S2 2,S3,S4"),
        ("Ctrl+Delete", "S1,S2,S3,S4"),
        ("Insert", "S1,S2,S3,S4,S5"),
    ]:
        press(keys)
        seen.append(window.document.project)
        assert ",".join(part.name for part in seen[-1].system.subsystems) == names
    for earlier in reversed(seen[:-1]):
        press("Ctrl+Z")
        assert window.document.project == earlier
    assert not window.isWindowModified()
    press("Ctrl+Y")
    assert window.document.project == seen[1]
    assert window.isWindowModified()


def test_deleting_everything_leaves_a_usable_form(window):
    parts = opened(window, "slz9")
    click_cell(find(window, "Versions"), 3)
    press("Ctrl+A")
    click(window, "Delete version")
    assert versions(window) == ()
    click_cell(parts, 4)
    press("Ctrl+A")
    click(window, "Delete subsystem")
    assert "There is no subsystem yet." in listed(window)
    press("Ctrl+Z")
    press("Ctrl+Z")
    assert window.document.project == rapcore.example("slz9")


def test_undo_goes_back_to_the_subsystem_that_it_changes(window):
    parts = opened(window, "lev4")
    click_cell(parts, 3)
    click_cell(find(window, "Versions"), 2, 3)
    type_text("9\n")
    click_cell(parts, 0)
    press("Ctrl+Z")
    assert parts.currentIndex().row() == 3
    assert find(window, "Versions").currentIndex().data() == "0.697"


@pytest.mark.parametrize("by_edit", [False, True])
def test_another_kind_of_system_can_arrive_while_the_catalog_is_hidden(window, by_edit):
    opened(window, "bridge")
    press("Ctrl+2")
    window.document.set(("system", "mission_time"), 5, "edit")
    other = rapcore.example("standby14")
    window.document.edit(other, "reload") if by_edit else window.document.reset(other)
    press("Ctrl+1")
    assert shown(find(window, "Versions"))[0][1] == "Gamma"


def test_an_edit_in_progress_stays_with_its_subsystem(window):
    parts = opened(window, "lev4")
    click_cell(find(window, "Versions"), 0, 3)
    type_text("9")
    click_cell(parts, 1)
    assert versions(window, 0)[0].uses["cost"] == 9
    assert versions(window, 1) == rapcore.example("lev4").system.subsystems[1].versions


def test_a_new_resource_gets_a_column_and_a_limit(window):
    opened(window, "lev4")
    click(window, "Add resource")
    type_text("weight\tkg\n")
    click_tab(window, "Components")
    table = find(window, "Versions")
    assert table.model().headerData(4, Qt.Orientation.Horizontal) == "Weight (kg)"
    click_cell(table, 0, 4)
    type_text("12\n")
    press("Ctrl+2")
    fill(window, "Limit on weight", "100")
    press("Ctrl+1")
    click_tab(window, "Project")
    click_cell(find(window, "Resources"), 1)
    type_text("mass\n")
    assert versions(window)[0].uses == {"cost": 0.52, "mass": 12}
    assert window.document.project.goal.limits == {"mass": 100}
    click_cell(find(window, "Resources"), 1)
    press("Ctrl+Delete")
    assert window.document.project.resources == ("cost",)
    assert window.document.project.goal.limits == {}


def test_an_mtbf_is_the_mean_life_whatever_the_shape(window):
    opened(window, "standby14")
    choose(window, "Life measure", "MTBF")
    table = find(window, "Versions")
    assert float(shown(table)[0][3]) == pytest.approx(2 / 0.00532)
    click_cell(table, 0, 3)
    type_text("400\t\t4\n")
    assert versions(window)[0].life == GammaLife(rate=0.01, shape=4)
    assert shown(table)[0][3] == "400"
    click_cell(table, 0, 1)
    type_text("w\t\t\t500\n")
    assert versions(window)[0].life == WeibullLife(scale=500, shape=4)


def test_the_switch_is_offered_only_with_cold_standby(window):
    opened(window, "fyffe14")
    with pytest.raises(AssertionError):
        find(window, "Switch model")
    choose(window, "Spare units", "Cold standby")
    choose(window, "Switch model", "Always watching")
    assert window.document.project.system.subsystems[0].switch.kind == "continuous"
    assert "cold standby needs a life over time" in find(window, "Versions").cells.mark(0, 1)


def test_the_plotted_cost_is_the_one_that_the_solver_uses(window):
    project = rapcore.example("series")
    parts = project.system.subsystems
    design = {"subsystems": [{"name": part.name, "units": 3, "unit_reliability": 0.8} for part in parts]}
    plotted = sum(subsystem_cost(part.alpha, part.beta, 1000, 3, np.array(0.8)) for part in parts)
    assert plotted == pytest.approx(rapcore.evaluate(project, design).uses["cost"])
    table = opened(window, "series")
    assert [label.text[0] for _, label in find(window, "Cost against reliability").legend.items] == list("1234")
    click_cell(table, 0, 1)
    press("Delete")
    assert not find(window, "Cost against reliability").plotItem.items


def test_times_and_rates_are_typed_with_their_units(window):
    opened(window, "standby14")
    fill(window, "Mission time", "5 years")
    table = find(window, "Versions")
    assert table.model().headerData(3, Qt.Orientation.Horizontal) == "Failure rate (1/h)"
    click_cell(table, 0, 3)
    type_text("800 FIT\n3 kg\n")
    assert (window.document.project.system.mission_time, versions(window)[0].life.rate) == (43800, 8e-7)
    assert "“kg” is not a known unit for a failure rate" in table.refusal.text()


def test_a_doubt_is_marked_apart_from_a_problem_and_does_not_block(window):
    opened(window, "lev4")
    table = find(window, "Versions")
    click_cell(table, 0, 3)
    press("Delete")
    click_cell(table, 1, 2)
    type_text("0.036\n")
    assert "counts as 0" in table.cells.mark(0, 3)
    assert "below a half" in table.cells.mark(1, 2)
    assert (len(listed(window)), window.problems.heading.text()) == (2, "Worth a look")
    assert window.document.solvable
    type_text("2\n")
    assert table.cells.mark_color(1, 2) == table.cells.mark_color(0, 3) != table.cells.mark_color(2, 2)
