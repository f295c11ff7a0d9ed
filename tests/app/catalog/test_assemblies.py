"""Drawing a plant of trains, by clicks and keys."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog

import rapcore
from rapcore.model.places import with_value
from tests.app.driving import (
    LEFT,
    activate,
    click,
    click_cell,
    click_menu,
    click_tab,
    fill,
    find,
    press,
    settle,
    shown,
    solve,
    type_text,
    wait_until,
)
from tests.trees import gas_plant

SHIFT = Qt.KeyboardModifier.ShiftModifier
SMALL_TRAIN = ("system", "subsystems", 1, "versions", 1, "subsystems")


def open_level(window, words):
    tree = find(window, "Plant")
    (item,) = tree.findItems(words, Qt.MatchFlag.MatchExactly | Qt.MatchFlag.MatchRecursive)
    QTest.mouseClick(tree.viewport(), LEFT, pos=tree.visualItemRect(item).center())
    settle()


def names(window, table="Subsystems"):
    return [row.name for row in find(window, table).cells.rows]


@pytest.fixture
def plant(window):
    window.document.reset(gas_plant())
    press("Ctrl+1")
    return window


def test_a_gas_plant_from_an_empty_window_to_csv_and_report(window, export, tmp_path, monkeypatch):
    click(window, "New capacity system")
    type_text("Inlet\nCompressor\t\t1\nDriver\t\t1\nCooler\t\t3\n")
    rows = [
        "Separator\t100\t0.999\t900\n",
        "Dry seals\t100\t0.994\t4900\n",
        "Motor\t100\t0.992\t4600\n",
        "Bay\t50\t0.998\t320\n",
    ]
    for number, typed in enumerate(rows):
        click_cell(find(window, "Subsystems"), number)
        click_cell(find(window, "Versions"), 0)
        type_text(typed)
    click_cell(find(window, "Subsystems"), 1)
    click_cell(find(window, "Subsystems"), 3, 0, SHIFT)
    click(window, "Group into a train")
    click(window, "Make a second size…")
    activate(QApplication.activeModalWidget())
    type_text("50%\n")
    activate(window)
    assert (names(window), names(window, "Versions")) == (["Inlet", "Trains"], ["Train", "50% train"])
    click(window, "Open assembly")
    assert names(window) == ["Compressor", "Driver", "Cooler"]
    assert shown(find(window, "Versions"))[0][:4] == ["Dry seals", "50", "0.994", "3233"]
    click_tab(window, "Demand")
    click_cell(find(window, "Demand"), 0)
    type_text("100\t1\n")
    press("Ctrl+2")
    click(window, "Cheapest that reaches a target")
    fill(window, "Target", "99.8%")
    solve(window)
    row, up = export(), 0.994 * 0.992 * 0.998**2
    half = 0.994 * 0.992 * 2 * 0.998 * 0.002  # with one bay of the two
    assert row["Status"] == "Proved optimal" and row["Units in Trains"].startswith(
        "3 × 50% train [Compressor: 1 × Dry seals"
    )
    assert float(row["Cost"]) == pytest.approx(900 + 3 * (3233 + 3035 + 2 * 211.1))
    assert float(row["Availability"]) == pytest.approx(0.999 * (up**3 + 3 * up**2 * (1 - up) + 3 * up * half**2))
    report = tmp_path / "report.html"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_, **__: (str(report), ""))
    press("Ctrl+P")
    wait_until(report.exists)
    assert "Trains › 50% train › Cooler" in report.read_text("utf-8") and "two makes" in report.read_text("utf-8")


def test_a_project_without_assemblies_shows_nothing_of_them(window):
    window.document.reset(rapcore.example("pump_station"))
    press("Ctrl+1")
    editor = window.pages.catalog.page(0)
    buttons = [button.text() for button in editor.findChildren(QAbstractButton) if button.isVisible()]
    assert not editor.outline.isVisible() and not [text for text in buttons if "train" in text or "assembl" in text]


def test_undo_leads_to_the_level_of_its_edit_and_out_of_one_that_is_gone(plant):
    before = plant.document.project
    open_level(plant, "Compression › 50% train")
    click_cell(find(plant, "Subsystems"), 3)
    click_cell(find(plant, "Versions"), 0)
    type_text("Half typed")
    open_level(plant, "Whole plant")
    assert plant.document.project == with_value(before, (*SMALL_TRAIN, 3, "versions", 0, "name"), "Half typed")
    assert names(plant, "Versions") == ["100% train", "50% train"]
    click_menu(plant, "Edit", "Undo")
    assert plant.document.project == before and names(plant, "Versions") == ["Fin-fan bay"]
    click_cell(find(plant, "Subsystems"), 0)
    press("Ctrl+G")
    click(plant, "Open assembly")
    assert names(plant) == ["Compressor"]
    press("Ctrl+Z")
    assert plant.document.project == before and names(plant)[:2] == ["Compressor", "Driver"]


def test_a_new_assembly_is_marked_until_it_is_filled(plant):
    click_cell(find(plant, "Versions"), 0)
    press("Ctrl+Shift+G")
    assert "the assembly has no subsystem yet" in plant.document.problems[0].message
    press("F8")
    type_text("Filter\n")
    assert plant.document.project.system.subsystems[0].versions[2].subsystems[0].name == "Filter"


def test_a_problem_leads_down_to_its_cell(plant):
    good = plant.document.project
    plant.document.edit(with_value(good, (*SMALL_TRAIN, 1, "versions", 1, "mttr"), None), "clear")
    press("F8")
    type_text("200\n")
    assert plant.document.project == good


def test_the_figures_of_an_assembly_cannot_be_typed(plant):
    before = plant.document.project
    click_cell(find(plant, "Subsystems"), 1)
    for text in ("5\n", "0|5\n"):
        click_cell(find(plant, "Versions"), 0, 1)
        type_text(text)
        assert "worked out" in find(plant, "Versions").refusal.text() and plant.document.project == before


def test_the_clipboard_carries_what_is_inside(plant):
    parts = plant.document.project.system.subsystems
    click_cell(find(plant, "Subsystems"), 1)
    click_cell(find(plant, "Versions"), 1)
    press("Ctrl+C")
    click_cell(find(plant, "Subsystems"), 2)
    click_cell(find(plant, "Versions"), 1)
    press("Ctrl+V")
    assert plant.document.project.system.subsystems[2].versions[1] == parts[1].versions[1]
    click_cell(find(plant, "Subsystems"), 0)
    press("Ctrl+C")
    open_level(plant, "Compression › 100% train")
    click_cell(find(plant, "Subsystems"), 4)
    press("Ctrl+V")
    assert plant.document.project.system.subsystems[1].versions[0].subsystems[4] == parts[0]


def test_a_subsystem_is_made_optional_and_left_out(window):
    project = rapcore.example("data_centre")
    window.document.reset(project.replace(goal=project.goal.replace(target=0.99)))
    press("Ctrl+1")
    click_cell(find(window, "Subsystems"), 1)
    click(window, "More options")
    click(window, "Optional")
    solve(window)
    wait_until(lambda: not window.pages.results.busy)
    assert shown(find(window, "Units by subsystem"))[1][:2] == ["Diesel generators", "not built"]


def test_what_if_reaches_inside_and_turns_another_train_on(plant):
    solve(plant)
    wait_until(lambda: not plant.pages.results.busy)
    click_tab(plant, "What if")
    sheet = find(plant, "Units to try")
    for key, count in (
        ((("Compression",), "100% train"), 1),
        ((("Compression", "50% train", "Cooler"), "Fin-fan bay"), 3),
    ):
        click_cell(sheet, [(line.path, line.version) for line in sheet.cells.rows].index(key), 2)
        type_text(f"{count}\n")
        wait_until(lambda: not plant.pages.results.busy)
    draft = rapcore.evaluate(plant.document.project, plant.document.project.hand_made)
    assert draft.uses["cost"] == 22_520 + (1500 + 4200 + 3800 + 40 + 320) + 3 * 210
