import pytest
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

import rapcore
from app.diagram import StructureEditor
from app.diagram.painting import outline
from app.document import Document
from tests.app.driving import LEFT, activate, choose, click, find, press, settle
from tests.rapcore.analysis.plants import mission, part


@pytest.fixture
def open_editor(qtbot):
    def open_one(names="ABC", paths=None):
        editor = StructureEditor(Document(mission(*(part(name, 0.9) for name in names), paths=paths)))
        qtbot.addWidget(editor)
        editor.resize(1256, 500)
        activate(editor)
        return editor

    return open_one


def paths(editor):
    return {"".join(sorted(path)) for path in editor.document.project.system.paths}


def middle(canvas, name):
    (block,) = (block for block in canvas.drawing.blocks if block.description.split("\n")[0] == name)
    return canvas.transform().map(outline(block).center()).toPoint()


def drag(editor, start, end):
    canvas = editor.canvas
    QTest.mousePress(canvas.viewport(), LEFT, pos=middle(canvas, start))
    QTest.mouseMove(canvas.viewport(), middle(canvas, end))
    canvas.grab()  # paints the arrow that follows the pointer
    QTest.mouseRelease(canvas.viewport(), LEFT, pos=middle(canvas, end))
    settle()


def test_a_template_is_one_undoable_step(open_editor):
    editor = open_editor("ABCDE")
    assert find(editor, "Series").isChecked()
    click(editor, "Bridge")
    assert paths(editor) == {"AB", "CD", "ADE", "BCE"}
    assert (find(editor, "Series").isChecked(), find(editor, "Bridge").isChecked()) == (False, True)
    editor.document.undo()
    assert editor.document.project.system.paths is None


def test_a_template_for_more_subsystems_says_so(open_editor):
    editor = open_editor()
    click(editor, "Bridge")
    assert "needs 5 subsystems" in editor.notice.message.text()
    assert not find(editor, "Bridge").isChecked()
    assert not editor.document.modified


def test_subsystems_are_connected_by_dragging(open_editor):
    editor = open_editor()
    click(editor, "No links")
    assert "No path" in editor.notice.message.text()
    for start, end in [("Input", "A"), ("A", "C"), ("C", "Output")]:
        drag(editor, start, end)
    assert editor.notice.message.text().startswith("“B” is on no path")
    drag(editor, "B", "Input")  # drawn backwards, which can only mean one thing
    drag(editor, "B", "C")
    assert paths(editor) == {"AC", "BC"}
    assert not editor.notice.isVisible()
    assert rapcore.problems(editor.document.project.replace(goal={"limits": {"cost": 9}})) == []


def test_a_link_is_clicked_and_deleted(open_editor):
    editor = open_editor(paths=[["A", "C"], ["B", "C"]])
    canvas = editor.canvas
    (wire,) = (wire for wire in canvas.drawing.wires if wire.link == ("B", "C"))
    spot = canvas.transform().map((QPointF(*wire.points[0]) + QPointF(*wire.points[-1])) / 2).toPoint()
    QTest.mouseClick(canvas.viewport(), LEFT, pos=spot)
    press("Delete")
    assert paths(editor) == {"AC"}


def test_blocks_are_connected_by_keys(open_editor):
    editor = open_editor()
    editor.canvas.setFocus()
    for key in ["Right", "Return", "Right", "Right", "Return"]:  # from the input to B, past A
        press(key)
    assert paths(editor) == {"BC"}
    assert "“A” is on no path" in editor.notice.message.text()


def test_links_are_added_and_removed_in_the_list(open_editor):
    editor = open_editor()
    choose(editor, "Link from", "A")
    choose(editor, "Link to", "Output")
    click(editor, "Add link")
    assert paths(editor) == {"A"}
    editor.list.setFocus()
    assert editor.list.currentItem().text() == "A  →  Output"
    press("Delete")
    assert paths(editor) == {"ABC"}


def test_a_link_past_everything_is_refused(open_editor):
    editor = open_editor()
    drag(editor, "Input", "Output")
    assert "could never fail" in editor.notice.message.text()
    assert not editor.document.modified


def test_paths_without_links_are_shown_and_left_alone(open_editor):
    editor = open_editor(paths=[["A", "B"], ["A", "C"], ["B", "C"]])
    assert "path sets" in editor.notice.message.text()
    assert not find(editor, "Add link").isEnabled()
    drag(editor, "Input", "A")
    assert not editor.document.modified


def test_a_long_series_scrolls_to_the_chosen_block(open_editor):
    canvas = open_editor([f"Stage {number}" for number in range(150)]).canvas
    assert canvas.transform().m11() > 0.8
    assert canvas.horizontalScrollBar().maximum() == 0
    canvas.setFocus()
    for key in ["Right", "Left", "Left"]:
        press(key)
    assert canvas.viewport().rect().contains(middle(canvas, "Stage 149"))
    before = canvas.transform().m11()
    press("+")
    assert canvas.transform().m11() > before
