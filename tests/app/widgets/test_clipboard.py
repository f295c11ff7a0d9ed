import pytest
from PySide6.QtCore import QLocale, QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication

from app.widgets import NUMBER
from app.widgets.clipboard import from_region, to_region
from rapcore import InputError
from rapcore.text import parse_number
from tests.app.catalog.steps import opened, versions
from tests.app.driving import click, click_cell, find, paste, press, shown, type_text


@pytest.fixture
def region():
    before = QLocale()
    yield lambda name: QLocale.setDefault(QLocale(name))
    QLocale.setDefault(before)


@pytest.mark.parametrize(
    ("name", "cells", "first"),
    [
        ("de_DE", ["5.200 €"], 5200),
        ("de_DE", ["5,200"], 5.2),
        ("de_DE", ["0.975"], 0.975),
        ("de_DE", ["5.200", "0.97"], 5.2),
        ("de_DE", ["1.234e-5"], 1.234e-5),
        ("fr_FR", ["1\u202f234,567"], 1234.567),
        ("de_CH", ["1’234.567"], 1234.567),
        ("en_US", ["$5,200"], 5200),
        ("en_US", ["5.200"], 5.2),
        ("en_US", ["5.200", "0,9 – 0,95"], 5200),
    ],
)
def test_the_neighbours_settle_a_doubtful_number_and_else_the_region(region, name, cells, first):
    region(name)
    assert parse_number(from_region(cells)[0]) == first


def test_numbers_go_out_with_the_regions_mark(region):
    region("de_DE")
    assert to_region("1,234.5 – 1.5e-7") == "1234,5 – 1,5e-7"
    assert from_region(["2 per 1,000 h"]) == ["2 per 1,000 h"]


def test_typing_a_point_of_thousands_is_refused_and_not_misread(region):
    region("de_DE")
    assert NUMBER.read("5.125") == 5.125  # as the window itself shows it
    for text in ("5.200", "5.125 €"):
        with pytest.raises(InputError, match="could be a whole number"):
            NUMBER.read(text)


def test_a_german_table_comes_and_goes_with_commas(window, region):
    region("de_DE")
    opened(window, "lev4")
    table = find(window, "Versions")
    click_cell(table, 0, 3)
    click_cell(table, 1, 3, Qt.KeyboardModifier.ShiftModifier)
    paste("5.200 €")
    assert [version.uses["cost"] for version in versions(window)[:2]] == [5200, 5200]
    click_cell(table, 0)
    type_text("1.10\t1.125\n")
    press("Ctrl+A")
    press("Ctrl+C")
    assert QApplication.clipboard().text().startswith("1.10\t1,125\t0,97\t5200\t")
    click_cell(table, 0, 1)
    press("Ctrl+C")
    click_cell(table, 1, 1)
    press("Ctrl+V")
    assert shown(table)[1][1] == "1.125"


def test_a_field_follows_the_region_by_key_and_by_menu(window, region):
    region("de_DE")
    opened(window, "fyffe14")
    field = find(window, "Mission time")
    field.setFocus()
    press("Ctrl+A")
    paste("1,125")
    press("Return")
    assert window.document.project.system.mission_time == 1.125
    press("Ctrl+A")
    press("Ctrl+X")
    assert (QApplication.clipboard().text(), field.text()) == ("1,125", "")
    QApplication.clipboard().setText("8.765\n")
    QApplication.sendEvent(field, QContextMenuEvent(QContextMenuEvent.Reason.Keyboard, QPoint(), QPoint()))
    menu = QApplication.activePopupWidget()
    next(action for action in menu.actions() if "Paste" in action.text()).trigger()
    menu.close()
    assert field.text() == "8765"


@pytest.mark.parametrize("name", ["en_US", "de_DE"])
def test_a_copied_row_keeps_its_states(window, region, name):
    region(name)
    parts = opened(window, "lev4")
    table = find(window, "Versions")
    click_cell(table, 0, 1)
    type_text("0 | 1.125 | 50\t0.01 - 0.02 | 0.08 | 0.9 - 0.91\n70 |\t1 |\n")
    assert [row[1] for row in shown(table)[:3]] == ["0 to 50", "70", "80"]
    press("Ctrl+A")
    press("Ctrl+C")
    click_cell(parts, 4)
    type_text("Copy\n")
    click_cell(table, 0)
    press("Ctrl+V")
    assert versions(window, 4) == versions(window, 0)
    assert versions(window, 4)[0].states[1].performance == 1.125


def test_a_unit_in_a_pasted_heading_applies_to_its_column(window):
    opened(window, "lev4")
    click(window, "More options")
    click(window, "MTBF and MTTR")
    click_cell(find(window, "Versions"), 0, 2)
    paste("MTBF (years)\tMTTR\n2\t8\n3 weeks\t1 day\n")
    assert [(version.mtbf, version.mttr) for version in versions(window)[:2]] == [(17520, 8), (504, 24)]
