import re

from PySide6.QtWidgets import QLabel

from docs.images.make import FOLDER, TUTORIAL, UNSHOWN, follow_tutorial
from tests.app.driving import shown


def test_the_tutorial_gives_the_figures_and_pictures_that_it_shows(unasked_work, window):
    text, seen = TUTORIAL.read_text(encoding="utf-8"), {}
    for step in follow_tutorial(window):
        if step not in UNSHOWN:
            assert f"(images/{step}.png)" in text
            assert (FOLDER / f"{step}.png").exists()
        texts = [label.text() for label in window.findChildren(QLabel) if label.isVisible()]
        if step == "without":
            texts += [row[2] for row in shown(window.pages.results.explorer.alternatives.views[step].table)]
        seen[step] = " ".join(texts).split()
    steps = ("overview", "overview", "alternatives", "alternatives", "without", "catalog", "optimize", "own answer")
    for figure, step in zip(re.findall(r"\*\*(\d[^*]*)\*\*", text), steps, strict=True):
        assert {figure, "Proved"} <= set(seen[step]), step
