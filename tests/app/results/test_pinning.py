from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

import rapcore
from rapcore.model import PinnedDesign
from tests.app.driving import click, click_tab, find, press, shown
from tests.app.results.steps import CTRL, click_point, figures, front, idle, listed, pin, select, type_counts
from tests.rapcore.analysis.plants import design


def names(view):
    return [pinned.name for pinned in view.document.project.pinned]


def marked(table):
    model = table.model()
    cells = (model.index(row, column) for row in range(model.rowCount()) for column in range(model.columnCount()))
    return [cell.data() for cell in cells if cell.data(Qt.ItemDataRole.BackgroundRole)]


def test_a_pin_is_an_undoable_edit_that_is_saved(open_results, tmp_path):
    view = open_results(*front())
    select(view, 1)
    pin(view, "Budget")
    assert (listed(view), view.explorer.title.text()) == (["Budget", "1", "2", "3"], "Budget")
    assert view.status.text() == "Proved optimal"
    rapcore.save(view.document.project, tmp_path / "plant.json")
    view.document.undo()
    assert listed(view) == ["1", "2", "3"]
    reopened = open_results(rapcore.load(tmp_path / "plant.json"))
    assert shown(reopened.designs.table) == [["Budget", "9", "89.7%"]]


def test_pins_are_renamed_and_removed_but_never_share_a_name(open_results):
    view = open_results(*front())
    pin(view, "A")
    select(view, 1)
    pin(view, "A")
    assert "already a pinned design" in QApplication.activeModalWidget().refusal.text()
    press("Ctrl+A")
    press("B")
    press("Return")
    assert names(view) == ["A", "b"]
    view.activateWindow()
    pin(view, "C", "Rename…")
    assert names(view) == ["A", "C"]
    select(view, 0)
    press("Delete")
    assert names(view) == ["C"]
    click_point(view, 11, 0.0573625)
    assert view.explorer.title.text() == "Design 3"


def test_undoing_the_pin_of_a_hand_made_design_brings_it_back(open_results):
    view = open_results(*front())
    type_counts(view, 0, "4\n")
    pin(view, "Mine")
    assert listed(view)[:2] == ["Mine", "1"]
    view.document.undo()
    assert listed(view)[:2] == ["What if", "1"]
    view.document.redo()
    select(view, 0)
    click(view, "Unpin")
    assert listed(view) == ["1", "2", "3"]


def test_a_pin_follows_the_catalog_and_says_when_it_no_longer_fits(open_results):
    project, _ = front()
    kept = PinnedDesign(name="Kept", design=design(Pumps={"small": 2}, Valve={"gate": 1}))
    view = open_results(project.replace(pinned=[kept]))
    version = ("system", "subsystems", 1, "versions", 0)
    view.document.set((*version, "uses", "cost"), 6.0, "edit")
    idle(view)
    assert figures(view)[0] == "10"
    view.document.set((*version, "name"), "ball", "edit")
    idle(view)
    assert "no version “gate”" in view.explorer.notice.message.text()
    assert (figures(view), shown(view.designs.table)) == ([], [["Kept", "–", "–"]])
    type_counts(view, 1, "1\n")
    assert figures(view)[0] == "10"


def test_designs_are_compared_with_the_differences_marked(open_results):
    view = open_results(*front())
    select(view, 2)
    pin(view, "Best")
    select(view, 1)
    click_tab(view, "Alternatives")
    click(view, "Compare")
    table = find(view, "Comparison")
    assert shown(table)[-2:] == [["Pumps", "1 × small", "3 × small"], ["Valve", "1 × gate", "1 × gate"]]
    assert marked(table) == ["11", "0.94263", "0.05736", "3 × small"]
    select(view, 2, CTRL)
    click(view, "Only differences")
    assert shown(table)[-1] == ["Pumps", "1 × small", "2 × small"]
