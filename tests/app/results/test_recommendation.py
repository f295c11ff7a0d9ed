"""One recommendation in an engineer's words, and the faults that once stood in its way."""

import csv

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QLabel, QTableView

import rapcore
from app.exchange.import_dialog import ImportDialog
from rapcore.model import Design, Economics, Goal, PinnedDesign
from tests.app.catalog.steps import opened
from tests.app.driving import (
    activate,
    choose,
    click,
    click_cell,
    click_tab,
    fill,
    find,
    paste,
    press,
    shown,
    solve,
    wait_until,
)
from tests.app.results.steps import figures, from_menu, idle, listed, select, type_counts
from tests.app.results.test_decision import fans, priced_fans, solved
from tests.rapcore.analysis.plants import repairable, repaired

pytestmark = pytest.mark.usefixtures("unasked_work")


def saved_by(action, path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_, **__: (str(path), ""))
    action()
    wait_until(path.exists, 60)
    return path.read_text(encoding="utf-8-sig")


def words(view):
    return " ".join(label.text() for label in view.findChildren(QLabel) if label.isVisible())


def test_the_pump_station_ends_in_its_safest_choice_and_exports_what_it_lists(window, tmp_path, monkeypatch):
    view = solved(window, rapcore.example("pump_station"))
    assert figures(view)[1:4] == ["371", "99.947%", "4.6 h"] and round(float(figures(view)[0])) == 607
    assert "0.9994706" in view.explorer.figures.toolTip()
    assert "The safest choice costs 26 k€ more" in view.notices.verdict.message.text()
    assert "is 40 k€ above the best, against 72.7 k€" in view.notices.verdict.message.text()
    assert [row[-1] for row in shown(find(view, "Units by subsystem"))] == ["1.6 min", "1.7 h", "2.9 h", "1.1 min"]
    assert "loses 2.9 h a year" in [
        label.text for block in view.explorer.page.diagram.drawing.blocks for label in block.labels
    ]
    click(view, "Details")
    assert [row[1] for row in shown(find(view, "If the data are wrong", QTableView))[:2]] == ["99.88%", "99.974%"]
    names = listed(view)
    assert {"Answer", "Safest", "4 k€ more"} <= set(names)
    assert shown(view.designs.table)[names.index("Safest")][1] == "397"
    entry = f"All {len(names)} designs…"
    text = saved_by(lambda: from_menu(view.export_button, entry), tmp_path / "all.csv", monkeypatch)
    assert [row["Design"] for row in csv.DictReader(text.splitlines())] == names
    click_tab(view, "Capacity")
    assert "Unserved a year (m³)" in view.explorer.page.figures.texts()


def test_pins_that_miss_the_goal_stand_side_by_side_and_claim_no_proof(window, tmp_path, monkeypatch):
    pins = [
        PinnedDesign(name=name, design=Design(subsystems=[{"name": "Fans", "counts": {version: 1}}]))
        for name, version in (("One good", "v"), ("One cheap", "w"))
    ]
    view = solved(window, fans(goal=Goal(kind="cheapest", target=0.999), pinned=pins))
    select(view, 0)
    select(view, 1, Qt.KeyboardModifier.ControlModifier)
    report = saved_by(lambda: click(view, "Report…"), tmp_path / "pins.html", monkeypatch)
    first = report[: report.index("Goal and result")]
    assert (
        first.count("Made by hand") + first.count("Found around the answer") == first.count("Misses the goal") == 2
        and "One cheap" in first
    )
    assert "Proved optimal" not in report
    assert "substitute" not in report and "1 years" not in report


def test_a_change_of_measure_keeps_what_the_price_means_and_says_so(window):
    project = rapcore.example("lev4").replace(economics=Economics(loss_cost=20), capacity_unit="m³/h")
    window.document.reset(project.replace(measures={"cost": "k€"}))
    press("Ctrl+1")
    click_tab(window, "Demand")
    choose(window, "Measure", next(text for text in choices(window, "Measure") if "deliver" in text))
    demand = project.system.demand
    mean = sum(row.level * row.weight for row in demand) / sum(row.weight for row in demand)
    assert window.document.project.economics.loss_cost == pytest.approx(20 / mean)
    box = QApplication.activeModalWidget()
    assert "an hour down was 20" in box.text() and "one m³ unserved" in box.text()
    box.accept()
    window.document.set(("goal", "kind"), "lowest_total_cost", "change goal")
    activate(window)
    press("Ctrl+2")
    fill(window, "Loss cost", "2 EUR/m3")
    assert window.document.project.economics.loss_cost == 0.002


def choices(window, name):
    box = find(window, name)
    return [box.itemText(index) for index in range(box.count())]


def test_alternatives_name_their_design_while_another_is_selected(window):
    view = solved(window, fans(goal=Goal(kind="cost_front", limits={"cost": 400})))
    click_tab(view, "Alternatives")
    subject = view.around.subject
    select(view, next(row for row, name in enumerate(listed(view)) if name != subject.name))
    section = view.explorer.alternatives.views["wrong_data"]
    wait_until(lambda: subject.title in section.table.model().headerData(2, Qt.Orientation.Horizontal), 5)
    assert "this design" not in section.lead.text().lower()


def test_discard_does_not_take_the_place_of_pin_and_shares_say_of_what(window):
    view = solved(window, priced_fans())
    click_tab(view, "Weak spots")
    assert find(view, "By subsystem", QTableView).model().headerData(1, Qt.Orientation.Horizontal) == "Share of failure"
    click_tab(view, "Downtime")
    assert view.explorer.page.table.model().headerData(1, Qt.Orientation.Horizontal) == "Share of outages"
    before = find(view, "Pin…").geometry()
    click_tab(view, "What if")
    type_counts(view, 0, "1\n")
    idle(view)
    assert not find(view, "Discard").geometry().intersects(before)


@pytest.mark.parametrize(
    ("sheet", "cells"),
    [
        ("Subsystems", "Subsystem\tVersion\tCapacity\tAvailability\tCost\nS1\tnew\t70\t0.97\t3\n"),
        ("Versions", "Cost\tAvailability\tVersion\tCapacity\n3\t0.97\tnew\t70\n"),
    ],
)
def test_a_pasted_table_goes_to_the_import(window, monkeypatch, sheet, cells):
    def confirm(dialog):
        dialog.show()
        wait_until(dialog.import_button.isEnabled, 10)
        choose(dialog, "Import into", "The open project: update and add")
        wait_until(lambda: dialog.import_button.isEnabled() and not dialog.imported.is_new, 10)
        click(dialog, "Import")
        return dialog.result()

    monkeypatch.setattr(ImportDialog, "exec", confirm)
    opened(window, "lev4")
    click_cell(find(window, "Subsystems"), 0)
    click_cell(find(window, sheet), 0)
    paste(cells)
    added = window.document.project.system.subsystems[0].versions[-1]
    assert (added.name, added.uses["cost"], added.states[-1].performance) == ("new", 3, 70)


def test_a_condition_left_from_the_last_goal_shows_and_goes_with_a_click(window):
    view = solved(window, fans(goal=Goal(kind="cost_front", target=0.9999, limits={"cost": 400})))
    few = len(view.shortlist.found)
    click(view, "Remove availability at least 0.9999")
    wait_until(lambda: len(view.shortlist.found) > few, 10)
    wait_until(lambda: window.pages.name == "results" and not window.live.working, 10)
    idle(view)
    assert window.document.project.goal.target is None and find(view, "Remove cost at most 400 €")


def test_a_straight_front_names_no_knee_and_lists_no_dead_design(window):
    view = solved(
        window, repairable(repaired("Fans", (90, 10), max_units=4), goal=Goal(kind="cost_front", limits={"cost": 9}))
    )
    assert len(listed(view)) == 4 and "knee" not in words(view)
    view = solved(window, rapcore.example("lev4").replace(goal=Goal(kind="cost_front", limits={"cost": 6})))
    assert min(each.figures.success.worst for each in view.shortlist.found) > 0


def test_the_lightest_design_is_asked_for_in_the_form(window):
    project = rapcore.example("satellite")
    window.document.reset(project.replace(goal=Goal(kind="cheapest", target=0.98)))
    press("Ctrl+2")
    choose(window, "What counts", "Mass")
    assert find(window, "Least mass that reaches a target").isChecked()
    solve(window)
    view = window.pages.results
    idle(view)
    assert (view.goal.text(), next(iter(view.explorer.figures.texts()))) == ("Lowest mass", "Mass (kg)")


def test_the_live_line_says_what_the_edit_changed(window):
    solved(window, priced_fans())
    press("Ctrl+1")
    window.document.set(("system", "subsystems", 0, "versions", 1, "uses", "cost"), 95.0, "edit")
    wait_until(lambda: window.live.current, 10)
    assert "(+27.8)" in words(window) and "The edit changed Fans: 2 × v" in words(window)


def test_trains_that_differ_only_inside_are_told_apart_in_the_report(window, tmp_path, monkeypatch):
    view = solved(window, rapcore.example("gas_plant"))
    names = listed(view)
    click_cell(view.designs.table, names.index("Answer"))
    click_cell(view.designs.table, names.index("640 k€ more"), modifier=Qt.KeyboardModifier.ControlModifier)
    idle(view)
    first_page, _ = saved_by(lambda: press("Ctrl+P"), tmp_path / "trains.html", monkeypatch).split("how sure it is")
    assert "2 × Fin-fan bay" in first_page and "3 × Fin-fan bay" in first_page
    click_cell(view.designs.table, names.index("640 k€ more"))
    idle(view)
    alone = saved_by(lambda: press("Ctrl+P"), tmp_path / "alone.html", monkeypatch)
    assert "Design “640 k€ more” costs 24980 k€" in alone


def test_a_band_is_named_by_its_edge(window):
    assert find(solved(window, rapcore.example("pressure_trip")), "Remove PFD below 0.01")
