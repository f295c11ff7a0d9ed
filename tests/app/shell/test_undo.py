"""Typing, undoing and saving in any order, by menu and by key, loses no work."""

import random

import pytest
from PySide6.QtWidgets import QApplication, QLineEdit

import rapcore
from tests.app.driving import Answers, click_cell, click_menu, click_tab, find, press, shown, type_text, wait_until

pytestmark = pytest.mark.usefixtures("unasked_work")


@pytest.fixture
def file(unasked_work, window, tmp_path):
    path = tmp_path / "plant.json"
    rapcore.save(rapcore.example("lev4"), path)
    window.files.open(path)
    return path


def names(project):
    return [part.name for part in project.system.subsystems]


def type_in_row(window, row, text):
    click_cell(find(window, "Subsystems"), row)
    type_text(text)


def test_undo_by_menu_takes_back_a_half_typed_cell_and_leaves_the_rest_unsaved(window, file):
    type_in_row(window, 0, "Pumps\n")
    type_in_row(window, 1, "Fil")
    click_menu(window, "Edit", "Undo")
    assert (names(window.document.project)[:2], window.isWindowModified()) == (["Pumps", "S2"], True)
    click_menu(window, "Edit", "Redo")
    with Answers("Save"):
        click_menu(window, "File", "Quit")
    assert names(rapcore.load(file))[:2] == ["Pumps", "Fil"]


def test_redo_by_menu_keeps_a_half_typed_cell(window, file):
    type_in_row(window, 0, "Pumps\n")
    press("Ctrl+Z")
    type_in_row(window, 1, "Fil")
    click_menu(window, "Edit", "Redo")
    assert (names(window.document.project)[:2], window.isWindowModified()) == (["S1", "Fil"], True)


def test_an_edit_in_answer_to_an_undo_is_a_step_like_any_other(window, file):
    document = window.document
    type_in_row(window, 0, "Pumps\n")
    document.travelled.connect(lambda: document.set(("notes",), "Mine", "edit notes"))
    press("Ctrl+Z")
    assert (names(document.project)[0], document.project.notes, window.isWindowModified()) == ("S1", "Mine", True)


class Typist:
    """Acts at random, and keeps its own account of what the project must hold: the texts at a few places."""

    def __init__(self, window, file, rng):
        self.window, self.file, self.rng = window, file, rng
        self.steps, self.at, self.saved = [self.texts(window.document.project)], 0, self.texts(rapcore.load(file))
        self.half_typed, self.words = None, (f"w{number}" for number in range(1000))

    @staticmethod
    def texts(project):
        return (*names(project), project.name)

    def finish(self):
        if self.half_typed is not None:
            (place, word), texts = self.half_typed, list(self.steps[self.at])
            texts[place], self.half_typed = word, None
            self.steps[self.at + 1 :] = [tuple(texts)]
            self.at += 1

    def by(self, keys, *menu):
        press(keys) if self.rng.random() < 0.5 else click_menu(self.window, *menu)

    def type(self):
        self.finish()
        self.by("Ctrl+1", "View", "Catalog")
        place, word = self.rng.randrange(5), next(self.words)
        click_tab(self.window, "Components" if place < 4 else "Project")
        if place < 4:
            click_cell(find(self.window, "Subsystems"), place)
        else:
            find(self.window, "Project name").setFocus()
            press("Ctrl+A")
        type_text(word)
        self.half_typed = place, word
        if self.rng.random() < 0.3:
            type_text("\n")
            self.finish()

    def travel(self, item, keys, way):
        if self.half_typed is None:
            self.by(keys, "Edit", item)
        elif click_menu(self.window, "Edit", item):  # the keys would go to the text itself
            self.finish()
        else:
            return
        self.at = min(max(self.at + way, 0), len(self.steps) - 1)

    def undo(self):
        self.travel("Undo", "Ctrl+Z", -1)

    def redo(self):
        self.travel("Redo", "Ctrl+Shift+Z", +1)

    def change_page(self):
        number, title = self.rng.choice(list(enumerate(("Catalog", "Optimize", "Results"), 1)))
        self.by(f"Ctrl+{number}", "View", title)
        self.finish()

    def save(self):
        self.by("Ctrl+S", "File", "Save")
        self.finish()
        self.saved = self.steps[self.at]

    def check(self):
        window, expected = self.window, self.steps[self.at]
        assert self.texts(window.document.project) == expected
        assert self.texts(rapcore.load(self.file)) == self.saved
        assert window.isWindowModified() == (expected != self.saved)
        if self.half_typed is not None:
            focused = QApplication.focusWidget()
            assert isinstance(focused, QLineEdit) and focused.text() == self.half_typed[1]
        if (table := window.pages.catalog.page(0).subsystems.sheet).isVisible():
            assert [row[0] for row in shown(table)[:4]] == list(expected[:4])


@pytest.mark.parametrize("seed", range(5))
def test_any_order_of_commands_leaves_what_was_typed(window, file, seed):
    typist = Typist(window, file, rng := random.Random(seed))
    actions = [typist.type, typist.undo, typist.redo, typist.change_page, typist.save]
    for action in rng.choices(actions, [4, 3, 2, 1, 1], k=45):
        action()
        typist.check()
    typist.save()
    wait_until(lambda: not window.live.working)
    assert typist.texts(window.live.current.project) == typist.saved
