import csv
import gc

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QFileDialog

from app import tasks
from app.folders import preferences
from app.optimize import live
from app.results import around
from app.theme import theme
from app.widgets import finish_typing
from tests.app.driving import activate, press, wait_until


@pytest.fixture(autouse=True)
def _window_surroundings(qapp, tmp_path_factory, monkeypatch):
    """Each test has its own preferences and recovery folder, and leaves no thread behind."""
    monkeypatch.setenv("RAPSTUDIO_STATE", str(tmp_path_factory.mktemp("state")))
    # Work that starts by itself would make what a test sees depend on the clock. See `unasked_work`.
    preferences().setValue("answers_as_you_type", False)
    monkeypatch.setattr(around, "DELAY_MS", 10**9)
    if theme.mode != "light":
        theme.apply("light")
    gc.disable()  # as in the window: a collection on a task's thread would destroy widgets there
    yield
    assert tasks.stop_all(patience=120)
    qapp.processEvents()
    gc.collect(1)
    gc.enable()


@pytest.fixture
def unasked_work(_window_surroundings, monkeypatch):
    """Answers as you type and the searches around an answer, as users have them. Name it before `window`."""
    preferences().remove("answers_as_you_type")
    monkeypatch.setattr(around, "DELAY_MS", 0)
    for limit in ("QUICK_SECONDS", "PATIENCE_SECONDS"):  # however slow this computer is
        monkeypatch.setattr(live, limit, 1000.0)


@pytest.fixture
def open_window(qapp):
    """Opens main windows, and closes them at the end without asking."""
    from app.shell.window import MainWindow

    opened = []

    def open_one():
        opened.append(MainWindow())
        if not preferences().contains("geometry"):
            opened[-1].resize(1280, 720)  # Qt's offscreen display is narrower than any desk's
        activate(opened[-1])
        return opened[-1]

    yield open_one
    for window in opened:
        finish_typing()
        window.document.mark_saved()
        window.close()
        window.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def window(open_window):
    return open_window()


@pytest.fixture
def export(window, tmp_path, monkeypatch):
    def first_row():
        path = tmp_path / "designs.csv"
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_, **__: (str(path), ""))
        assert window.pages.name == "results"
        wait_until(lambda: not window.pages.results.busy)
        press("Ctrl+E")
        wait_until(path.exists, 20)
        return next(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))

    return first_row
