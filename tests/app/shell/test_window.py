import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QAction, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QMenu, QRadioButton, QWidget

import rapcore
from app import errors
from app.folders import preferences
from app.theme import DARK, theme
from app.widgets import Sheet, Splitter
from tests.app.driving import LEFT, click, click_cell, click_tab, fill, find, open_box, press, settle, type_text


def every_view(window):
    """Goes through the views of the start, catalog and Optimize pages."""
    press("Ctrl+0")
    yield
    press("Ctrl+1")
    tabs = window.pages.catalog.tabs
    for number in range(tabs.count()):
        click_tab(window, tabs.tabText(number))
        yield
    press("Ctrl+2")
    click(window, "Settings")
    yield


@pytest.mark.parametrize("name", ["slz9", "standby14", "bridge"])
def test_every_input_has_a_name_is_reached_by_keys_and_fits_a_small_screen(window, name):
    window.document.reset(rapcore.example(name))
    for _ in every_view(window):
        inputs = {
            widget
            for widget in window.centralWidget().findChildren(QWidget)
            if widget.isVisible()
            and widget.isEnabled()
            and widget.focusPolicy() & Qt.FocusPolicy.TabFocus
            and not widget.focusProxy()
        }
        unnamed = [w for w in inputs if not w.accessibleName() and not (isinstance(w, QAbstractButton) and w.text())]
        assert unnamed == []
        reached = set()
        for _ in range(len(inputs) + 1):
            press("F6" if isinstance(QApplication.focusWidget(), Sheet) else "Tab")
            reached.add(QApplication.focusWidget())
        assert [
            w.accessibleName() or w.text() for w in inputs - reached if not isinstance(w, QRadioButton)
        ] == []  # arrows move among those
        assert window.minimumSizeHint().width() <= 1280
        assert window.minimumSizeHint().height() <= 680


def test_no_two_commands_share_a_shortcut(window):
    actions = {action for menu in window.menuBar().findChildren(QMenu) for action in menu.actions()}
    keys = [key.toString() for action in actions for key in action.shortcuts()]
    assert len(keys) == len(set(keys)) > 15


def test_the_users_text_is_never_markup_and_cannot_widen_the_window(window):
    window.document.reset(rapcore.example("standby14").replace(name="<b>x</b> [*] " + "W" * 400))
    click_cell(find(window, "Subsystems"), 0)
    type_text("<b>x</b>\t-1\n")
    click_cell(find(window, "Subsystems"), 0)
    labels = [label for label in window.findChildren(QLabel) if "<b>x" in label.text()]
    assert {label.textFormat() for label in labels} == {Qt.TextFormat.PlainText}
    assert "&lt;b&gt;x" in find(window, "Subsystems").model().index(0, 1).data(Qt.ItemDataRole.ToolTipRole)
    assert window.width() == 1280


def test_undo_works_from_a_field(window):
    window.document.reset(rapcore.example("lev4"))
    press("Ctrl+2")
    fill(window, "Target", "0.5")
    press("Ctrl+Z")
    assert find(window, "Target").text() == "0.99"
    assert not window.document.modified


def test_a_dropped_project_opens(window, tmp_path):
    rapcore.save(rapcore.example("lev5"), tmp_path / "dropped.json")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(tmp_path / "dropped.json"))])
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(
            window, kind(QPoint(9, 9), Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier)
        )
    settle()
    assert window.document.project == rapcore.example("lev5")


def test_size_splitters_and_theme_are_remembered(open_window):
    first = open_window()
    first.document.reset(rapcore.example("lev4"))
    first.resize(first.width(), 640)
    first.findChild(Splitter).moveSplitter(400, 1)
    next(action for action in first.findChildren(QAction) if action.text() == "&Dark").trigger()
    assert (theme.colors, preferences().value("theme")) == (DARK, "dark")
    first.close()
    second = open_window()
    second.document.reset(rapcore.example("lev4"))
    assert second.height() == 640
    second.resize(first.size())
    settle()
    assert second.findChild(Splitter).sizes()[0] == 400


def test_an_error_in_a_slot_is_shown_once_with_details_and_logged(window, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(errors.log, "handlers", [])
    errors.catch_errors()
    window.document.changed.connect(lambda: {}["missing"])
    window.new_project("capacity")
    window.document.changed.emit()
    box = open_box()
    click(box, "Copy details")
    assert "KeyError: 'missing'" in QApplication.clipboard().text()
    assert open_box() is None
    errors.log.handlers[0].close()
    assert errors.log_path().read_text().count("KeyError") == 2
    assert window.isVisible()


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere there is always a display")
def test_without_a_display_it_points_to_the_command_line():
    bare = {
        name: value
        for name, value in os.environ.items()
        if name not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    done = subprocess.run([sys.executable, "-m", "app.main"], env=bare, capture_output=True, text=True, timeout=60)
    assert done.returncode == 1
    assert "needs a display" in done.stderr
    assert "`rap " in done.stderr


def test_the_window_opens_a_project_without_the_slow_libraries():
    script = """
import sys, rapcore
from app.application import MainWindow, make_application
application = make_application()
sys.excepthook = sys.__excepthook__
window = MainWindow()
window.show()
window.document.reset(rapcore.example("lev4"))
print(sorted({"numba", "scipy"} & set(sys.modules)))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60)
    assert done.stdout == "[]\n", done.stderr
