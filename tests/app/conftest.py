import gc

import pytest
from PySide6.QtCore import QEvent

from app import tasks
from app.theme import theme
from app.widgets import finish_typing
from tests.app.driving import activate


@pytest.fixture(autouse=True)
def _window_surroundings(qapp, tmp_path_factory, monkeypatch):
    """Each test has its own preferences and recovery folder, and leaves no thread behind."""
    monkeypatch.setenv("RAPSTUDIO_STATE", str(tmp_path_factory.mktemp("state")))
    if theme.mode != "light":
        theme.apply("light")
    gc.disable()  # as in the window: a collection on a task's thread would destroy widgets there
    yield
    assert tasks.stop_all(patience=120)
    qapp.processEvents()
    gc.collect(1)
    gc.enable()


@pytest.fixture
def open_window(qapp):
    """Opens main windows, and closes them at the end without asking."""
    from app.shell.window import MainWindow

    opened = []

    def open_one():
        opened.append(MainWindow())
        activate(opened[-1])
        return opened[-1]

    yield open_one
    for window in opened:
        finish_typing()
        window.document.undo_stack.setClean()
        window.close()
        window.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def window(open_window):
    return open_window()
