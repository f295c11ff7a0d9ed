import gc

import pytest

from app import tasks
from app.theme import theme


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
