"""Small screens, the keyboard alone, screen readers, and other desktops."""

import gc
import threading
import weakref
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, QPoint, QRect, QSize, QtMsgType
from PySide6.QtGui import QAccessible
from PySide6.QtTest import QAbstractItemModelTester
from PySide6.QtWidgets import QApplication, QFileDialog, QLabel, QTabBar, QTableView

import rapcore
import rapcore.studies
from app import theme as themes
from app.collector import Collector
from app.exchange import save_file
from app.exchange.import_dialog import ImportDialog
from app.shell import help
from app.shell.window import MainWindow
from app.widgets import Field, Fold, Viewport
from tests.app.driving import (
    click,
    click_cell,
    click_tab,
    find,
    open_box,
    press,
    settle,
    shown,
    solve,
    type_text,
    wait_until,
)

KINDS = ["pump_station", "data_centre", "standby14", "series", "pressure_trip"]
SMALLEST = QSize(900, 440)  # 1366 × 768 at 150%, less a task bar and a title bar


def place(widget, within):
    return QRect(widget.mapTo(within, QPoint()), widget.size())


def every_tab(window):
    """Shows each tab of each page."""
    for number in range(5):
        press(f"Ctrl+{number}")
        bars = [bar for bar in window.findChildren(QTabBar) if bar.isVisible()]
        for _ in range(sum(map(bars[0].isTabVisible, range(bars[0].count()))) if bars else 1):
            yield getattr(window.pages, window.pages.name)
            press("Ctrl+Tab")


def test_no_window_opens_larger_than_the_screen(qtbot):
    room = QApplication.primaryScreen().availableSize()
    qtbot.addWidget(window := MainWindow())
    help.show_terms(window)
    dialog = ImportDialog(window, None, [])
    assert room.width() < 1040, "the offscreen display is small enough to tell"
    assert all(made.size() == made.size().boundedTo(room) for made in (window, dialog))
    assert dialog.minimumSizeHint() == dialog.minimumSizeHint().boundedTo(SMALLEST)


@pytest.mark.parametrize("name", KINDS)
def test_every_page_fits_a_small_screen_or_scrolls(window, name):
    window.resize(SMALLEST)
    window.document.reset(rapcore.example(name))
    solve(window)
    for page in every_tab(window):
        settle()
        assert window.size() == SMALLEST and window.rect().contains(place(window.header.solve, window))
        viewport = window.pages.currentWidget()
        assert isinstance(viewport, Viewport) and page.size() == page.size().expandedTo(page.minimumSizeHint())
        for bar in (viewport.horizontalScrollBar(), viewport.verticalScrollBar()):
            bar.setValue(bar.maximum())
        assert viewport.viewport().rect().contains(place(page, viewport.viewport()).bottomRight())


@pytest.mark.parametrize("name", KINDS)
def test_tab_never_goes_back_up_a_column(window, name):
    window.document.reset(rapcore.example(name))
    for page in every_tab(window):
        for fold in page.findChildren(Fold):
            fold.set_open(True)
        page.setFocus()
        settle()
        stops = []
        press("Tab")
        while page.isAncestorOf(stop := QApplication.focusWidget()) and stop not in stops:
            stops.append(stop)
            press("F6" if isinstance(stop, QTableView) else "Tab")
        places = [place(stop, page) for stop in stops]
        for stop, before, after in zip(stops[1:], places, places[1:], strict=False):
            assert after.bottom() >= before.top() or after.left() >= before.right(), stop.accessibleName()
        assert stops or window.pages.name == "results"


def test_ctrl_tab_turns_the_tabs_also_from_a_table(window):
    window.document.reset(rapcore.example("lev4"))
    click_cell(find(window, "Versions"), 0, 3)
    type_text("7")
    press("Ctrl+Tab")
    assert window.pages.catalog.tabs.currentIndex() == 1
    assert window.document.project.system.subsystems[0].versions[0].uses["cost"] == 7
    press("Ctrl+Shift+Backtab")
    assert window.pages.catalog.tabs.currentIndex() == 0


@pytest.mark.parametrize("name", KINDS)
def test_captions_have_buddies_folds_a_state_and_tables_sound_models(window, name, qtlog):
    window.document.reset(rapcore.example(name))
    solve(window)
    for page in every_tab(window):
        for fold in (fold for fold in page.findChildren(Fold) if fold.isVisible()):
            for opened in (False, True):
                fold.set_open(opened)
                assert QAccessible.queryAccessibleInterface(fold.toggle).state().checked == opened
        settle()
        labels = [label for label in page.findChildren(QLabel) if label.isVisible()]
        buddies = {label.buddy() for label in labels}
        alone = [f.accessibleName() for f in page.findChildren(Field) if f.isVisible() and f not in buddies]
        assert not alone
        for table in page.findChildren(QTableView):
            QAbstractItemModelTester(table.model(), QAbstractItemModelTester.FailureReportingMode.Warning, table)
    press("Ctrl+1")
    click_cell(find(window, "Subsystems", QTableView), 0)
    for keys in ("Insert", "Ctrl+Delete", "Ctrl+Z"):
        press(keys)
    assert not [r.message for r in qtlog.records if r.type == QtMsgType.QtWarningMsg and "FAIL" in r.message]


def test_a_version_with_states_shows_its_capacities(window):
    window.document.reset(rapcore.studies.generate(2, 2))
    full = window.document.project.system.subsystems[0].versions[0].states[-1].performance
    assert shown(find(window, "Versions"))[0][1:3] == [f"0 to {full:g}", "3 states, below"]
    tables = [table.model() for table in window.findChildren(QTableView) if table.isVisible()]
    assert "Performance" not in {column.title for model in tables for column in model.columns}


def test_blocks_stay_where_they_are_until_tidied(window):
    window.document.reset(rapcore.example("bridge"))
    click_tab(window, "Structure")
    click(window, "No links")
    canvas = find(window, "Block diagram")

    def centres():
        return {b.name: canvas.transform().map(b.x, b.y + b.height / 2) for b in canvas.drawing.blocks if b.name}

    before, links = centres(), [(None, "S1"), ("S1", "S3"), ("S3", "S2"), ("S2", None)]
    for link in links:
        canvas.link_drawn.emit(link)
        settle()
        assert centres() == before
    assert {wire.link for wire in canvas.drawing.wires} == set(links)
    click(window, "Tidy up")
    assert centres()["S1"] < centres()["S3"] < centres()["S2"]


def test_the_chosen_kind_of_file_decides_the_suffix(window, tmp_path, monkeypatch):
    def as_under_gnome(_parent, _title, start, kinds):
        return str(tmp_path / Path(start).name), kinds.split(";;")[1]

    monkeypatch.setattr(QFileDialog, "getSaveFileName", as_under_gnome)
    window.document.reset(rapcore.example("lev4"))
    window.export_catalog()
    wait_until(lambda: "Wrote" in window.statusBar().currentMessage(), 20)
    assert {file.suffix for file in tmp_path.iterdir()} == {".csv"}


@pytest.mark.parametrize("folder", ["", "missing"])
def test_quitting_waits_for_an_export_and_stays_if_it_fails(window, tmp_path, monkeypatch, folder):
    path, go_on = tmp_path / folder / "out.txt", threading.Event()
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    save_file(window, "", "out", ["Text (*.txt)"], lambda _path: go_on.wait() and b"text")
    assert not window.close()
    go_on.set()
    wait_until(lambda: open_box() or not window.isVisible(), 20)
    assert window.isVisible() == bool(folder) and path.exists() != bool(folder)
    if folder:
        assert "could not be written" in open_box().text()
        open_box().reject()


def test_a_mac_gets_keys_that_it_has(open_window, monkeypatch):
    monkeypatch.setattr("app.widgets.keyboard.sys", type("System", (), {"platform": "darwin"}))
    window = open_window()
    window.document.reset(rapcore.example("lev4"))
    click_cell(find(window, "Subsystems", QTableView), 0)
    press("Ctrl+Shift+N")
    assert len(window.document.project.system.subsystems) == 5
    help.show_keys(window)
    words = find(window, "Keyboard").toPlainText()
    assert "⌘D" in words and "Ctrl" not in words and "Insert" not in words


def test_high_contrast_keeps_the_desktops_colours(qapp, monkeypatch):
    monkeypatch.setattr(themes, "wants_contrast", lambda: True)
    themes.theme.apply("system")
    colors = themes.theme.colors
    assert colors.border == colors.muted == colors.text != colors.surface == colors.window != themes.LIGHT.window
    themes.theme.apply("light")
    assert themes.theme.colors is themes.LIGHT


def test_the_editors_of_closed_projects_are_freed(window, qapp):
    collector = Collector(window)
    window.document.was_reset.connect(collector.note_dropped_pages)
    window.document.reset(rapcore.example("lev4"))
    settle()
    editor = weakref.ref(window.pages.catalog.page(0))
    gc.collect()  # so that it is old by the time it is dropped
    for _ in range(8):
        window.document.reset(rapcore.example("lev4a"))
        settle()
        qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        collector.collect()
    assert editor() is None
