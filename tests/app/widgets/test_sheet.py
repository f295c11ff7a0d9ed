"""The table behaves as a spreadsheet does. It is tried on the versions of lev4's first subsystem."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLineEdit

import rapcore
from tests.app.driving import click_cell, click_tab, find, paste, press, shown, type_text

SHIFT = Qt.KeyboardModifier.ShiftModifier


@pytest.fixture
def sheet(window):
    window.document.reset(rapcore.example("lev4"))
    return find(window, "Versions")


def cursor(sheet):
    return sheet.currentIndex().row(), sheet.currentIndex().column()


def test_enter_returns_to_the_column_where_tabbing_began(sheet):
    click_cell(sheet, 0, 1)
    type_text("55\t\t0.6\n")
    assert cursor(sheet) == (1, 1)
    assert shown(sheet)[0][:4] == ["1", "55", "0.97", "0.6"]
    press("Shift+Return")
    press("Shift+Tab")
    assert cursor(sheet) == (0, 0)


def test_tab_wraps_and_ctrl_tab_leaves(sheet):
    click_cell(sheet, 0, 5)
    press("Tab")
    assert cursor(sheet) == (1, 0)
    press("Ctrl+Tab")
    assert not sheet.hasFocus()


def test_unreadable_text_stays_in_the_cell_until_it_is_corrected(window, sheet):
    click_cell(sheet, 0, 3)
    type_text("1x\n")
    assert isinstance(QApplication.focusWidget(), QLineEdit)
    assert "“1x” is not a number" in sheet.refusal.text()
    assert not window.document.modified
    press("Backspace")
    type_text("\n")
    assert shown(sheet)[0][3] == "1"
    assert sheet.refusal.isHidden()


def test_escape_gives_up_an_edit(window, sheet):
    click_cell(sheet, 0, 3)
    type_text("9")
    press("Esc")
    assert not window.document.modified


def test_a_paste_adds_rows_and_is_one_undo_step(window, sheet):
    before = window.document.project
    click_cell(sheet, 4)
    paste("Version\tCapacity\tAvailability\tCost\r\nbig\t1.200\t97,5%\t1,234\r\nsmall\t20\t0,9 - 0,95\t0,1\r\n\r\n")
    assert [row[:4] for row in shown(sheet)[4:6]] == [
        ["big", "1200", "0.975", "1.234"],
        ["small", "20", "0.9 – 0.95", "0.1"],
    ]
    press("Ctrl+Z")
    assert window.document.project == before


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("a\t1\t0.9\nb\t2\toops\n", "Row 2, Availability: “oops”"),
        ("a\t1\t0.9\t1\t0\t1\textra\n", "7 columns"),
        ("a\na\n", "already a version named “a”"),
        ("".join(f"v{n}\n" for n in range(501)), "at most 500"),
        ("", "no text"),
    ],
    ids=["number", "width", "twins", "rows", "empty"],
)
def test_a_paste_is_all_or_nothing(window, sheet, text, reason):
    click_cell(sheet, 0)
    paste(text)
    assert reason in sheet.refusal.text()
    assert not window.document.modified


def test_one_value_fills_the_selection_and_delete_clears_it(sheet):
    click_cell(sheet, 0, 5)
    click_cell(sheet, 2, 5, SHIFT)
    paste("3\n")
    assert [row[5] for row in shown(sheet)[:4]] == ["3", "3", "3", "7"]
    press("Delete")
    assert [row[5] for row in shown(sheet)[:4]] == ["no limit"] * 3 + ["7"]


def test_versions_copied_to_another_subsystem_are_the_same(window, sheet):
    click_cell(sheet, 0)
    type_text('=1+1\n<b>"x"</b>\n')
    press("Ctrl+A")
    press("Ctrl+C")
    assert QApplication.clipboard().text().startswith("'=1+1\t50\t0.97\t0.52\t\t7\n")
    click_cell(find(window, "Subsystems"), 4)
    type_text("Copy\n")
    click_cell(sheet, 0)
    press("Ctrl+V")
    parts = window.document.project.system.subsystems
    assert parts[4].versions == parts[0].versions
    assert parts[4].versions[0].name == "=1+1"


def test_a_year_of_hourly_demand_can_be_pasted(window, sheet):
    click_tab(window, "Demand")
    click_cell(find(window, "Demand"), 0)
    paste("".join(f"{hour % 97}\t1\n" for hour in range(8760)))
    assert len(window.document.project.system.demand) == 8760
    assert find(window, "Demand curve").chart.series[0].x[-1] == pytest.approx(100)
