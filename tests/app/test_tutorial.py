import re

from PySide6.QtWidgets import QLabel

from docs.images.make import FOLDER, TUTORIAL, follow_tutorial


def test_the_tutorial_gives_the_figures_and_pictures_that_it_shows(window):
    text, seen = TUTORIAL.read_text(encoding="utf-8"), {}
    for picture in follow_tutorial(window):
        assert f"(images/{picture}.png)" in text
        assert (FOLDER / f"{picture}.png").exists()
        seen[picture] = {label.text() for label in window.findChildren(QLabel) if label.isVisible()}
    quoted = set(re.findall(r"\*\*(\d[^*]*)\*\*", text))
    assert len(quoted) == 5
    assert quoted <= seen["result"] | seen["overview"]
    assert "Proved optimal" in seen["result"] & seen["overview"]
