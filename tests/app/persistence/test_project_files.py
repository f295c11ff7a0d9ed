import errno
import os
import threading

import pytest
from PySide6.QtWidgets import QFileDialog

import rapcore
from app.persistence.recent import recent_files
from tests.app.driving import Answers, activate, click, click_cell, click_menu, find, press, type_text


@pytest.fixture
def file(window, tmp_path):
    """Open in the window, with one unsaved edit."""
    path = tmp_path / "plant.json"
    rapcore.save(rapcore.example("lev4"), path)
    window.files.open(path)
    click_cell(find(window, "Subsystems"), 0)
    type_text("Mine\n")
    return path


@pytest.fixture
def other(tmp_path, monkeypatch):
    """What the Save As dialog answers, but for the ending."""
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "other"), ""))
    return tmp_path / "other.json"


def first_name(path):
    return rapcore.load(path).system.subsystems[0].name


def change_elsewhere(path):
    rapcore.save(rapcore.example("slz9"), path)


def test_a_draft_is_saved_with_what_is_being_typed_and_opens_again(window, open_window, other):
    click(window, "New mission system")
    type_text("Half done")
    press("Ctrl+S")
    assert first_name(other) == "Half done"
    assert not window.isWindowModified()
    second = open_window()
    click(second, "other.json")
    assert second.document.project == window.document.project


@pytest.mark.parametrize(
    ("answer", "stays", "name"), [("Cancel", True, "S1"), ("Don't save", False, "S1"), ("Save", False, "Mine")]
)
def test_closing_asks_about_unsaved_work(window, file, answer, stays, name):
    with Answers(answer):
        press("Ctrl+Q")
    assert (window.isVisible(), first_name(file)) == (stays, name)


@pytest.mark.parametrize(
    ("code", "words"), [(errno.ENOSPC, "disk is full"), (errno.EACCES, "read-only"), (errno.EROFS, "read-only")]
)
def test_a_failed_save_keeps_the_work_open_and_offers_another_place(window, file, other, monkeypatch, code, words):
    failures, sync = [code, code, code], os.fsync

    def failing(descriptor):
        if failures and threading.current_thread() is threading.main_thread():
            raise OSError(failures.pop(), os.strerror(code))
        sync(descriptor)

    monkeypatch.setattr(os, "fsync", failing)
    with Answers("Save", "Try again", "Cancel") as boxes:
        press("Ctrl+Q")
    assert words in boxes.texts[1]
    assert (window.isVisible(), window.isWindowModified(), first_name(file)) == (True, True, "S1")
    with Answers("Save elsewhere…"):
        press("Ctrl+S")
    assert (first_name(other), window.document.path, window.isWindowModified()) == ("Mine", other, False)


@pytest.mark.parametrize(("answer", "name"), [("Cancel", "S7"), ("Save as…", "S7"), ("Overwrite", "Mine")])
def test_saving_over_someone_elses_changes_needs_consent(window, file, other, answer, name):
    change_elsewhere(file)
    with Answers(answer):
        press("Ctrl+S")
    assert (first_name(file), other.exists()) == (name, answer == "Save as…")


def test_a_change_by_someone_else_is_noticed_and_loading_it_can_be_undone(window, open_window, file):
    mine = window.document.project
    open_window()
    rapcore.save(rapcore.example("bridge"), file)
    activate(window)
    click(window, "Load their version")
    assert (window.document.project, window.isWindowModified()) == (rapcore.example("bridge"), False)
    press("Ctrl+Z")
    assert (window.document.project, window.isWindowModified()) == (mine, True)
    assert find(window, "Versions")


def test_an_added_ending_does_not_overwrite_unasked(window, file, other):
    other.write_text("theirs")
    with Answers("Cancel"):
        press("Ctrl+Shift+S")
    assert other.read_text() == "theirs"


@pytest.mark.parametrize("content", [b'{"system": ', b"\x89PNG\r\n", b'{"format_version": 2}', None])
def test_a_bad_file_is_refused_and_the_open_project_stays(window, file, other, content):
    if content is not None:
        other.write_bytes(content)
    with Answers("OK") as boxes:
        window.open_paths([other])
    assert "“other.json” cannot be opened" in boxes.texts[0]
    assert (window.document.path, window.isWindowModified(), recent_files()) == (file, True, [file])


@pytest.fixture
def failing_once(monkeypatch):
    failures, sync = [errno.ENOSPC], os.fsync

    def failing(descriptor):
        if failures and threading.current_thread() is threading.main_thread():
            raise OSError(failures.pop(), "No space left on device")
        sync(descriptor)

    monkeypatch.setattr(os, "fsync", failing)


@pytest.mark.parametrize(("answer", "name"), [("Cancel", "S7"), ("Overwrite", "Mine")])
def test_trying_again_asks_if_someone_has_saved_meanwhile(window, file, failing_once, answer, name):
    with Answers(lambda: change_elsewhere(file), "Try again", answer) as boxes:
        click_menu(window, "File", "Save")
    assert "changed by someone else" in boxes.texts[1]
    assert (first_name(file), window.isWindowModified()) == (name, answer == "Cancel")


def test_trying_again_asks_if_someone_has_made_the_new_file_meanwhile(window, file, other, failing_once):
    with Answers(lambda: change_elsewhere(other), "Try again", "Cancel"):
        press("Ctrl+Shift+S")
    assert first_name(other) == "S7"


def test_consent_to_overwrite_covers_only_the_changes_that_were_asked_about(window, file):
    change_elsewhere(file)
    with Answers(lambda: rapcore.save(rapcore.example("pump_station"), file), "Overwrite", "Cancel"):
        press("Ctrl+S")
    assert rapcore.load(file) == rapcore.example("pump_station")


def test_save_as_onto_the_same_file_tells_of_changes_by_someone_else(window, file, monkeypatch):
    change_elsewhere(file)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(file), ""))
    with Answers("Cancel"):
        press("Ctrl+Shift+S")
    assert first_name(file) == "S7"
