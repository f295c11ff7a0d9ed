"""Follows docs/tutorial.md in the real window and takes its pictures: `python -m docs.images.make`.

The tables that are typed in come from the tutorial's own text. It needs no display.
"""

import os
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtTest import QTest

from app.application import make_application
from app.shell.window import MainWindow
from app.theme import theme
from rapcore import example
from tests.app.driving import activate, click, click_cell, click_tab, fill, find, solve, type_text, wait_until

FOLDER = Path(__file__).parent
TUTORIAL = FOLDER.parent / "tutorial.md"


def table_headed(first_heading: str) -> list[list[str]]:
    lines = re.search(rf"^\| {first_heading} \|.*?\n\n", TUTORIAL.read_text(encoding="utf-8"), re.S | re.M)[0]
    return [[cell.strip() for cell in line.strip("|").split("|")] for line in lines.strip().splitlines()[2:]]


def follow_tutorial(window: MainWindow) -> Iterator[str]:
    """Yields the name of each picture when the window shows it."""

    def explained(picture: str) -> str:
        wait_until(lambda: not window.pages.results.busy)
        return picture

    yield "start"
    click(window, "New capacity system")
    versions = table_headed("Subsystem")
    subsystems = list(dict.fromkeys(row[0] for row in versions))
    type_text("".join(f"{name}\n" for name in subsystems))
    for number, name in enumerate(subsystems):
        click_cell(find(window, "Subsystems"), number)
        click_cell(find(window, "Versions"), 0)
        type_text("".join("\t".join(row[1:]) + "\n" for row in versions if row[0] == name))
        if number == 0:
            yield "catalog"
    click_tab(window, "Project")
    fill(window, "Project name", "Waterworks")
    click_cell(find(window, "Resources"), 0, 1)
    type_text("kEUR\n")
    click_tab(window, "Demand")
    click_cell(find(window, "Demand"), 0)
    type_text("".join("\t".join(row) + "\n" for row in table_headed("Demand level")))
    yield "demand"

    click(window, "Optimize")
    click(window, "Cheapest that reaches a target")
    fill(window, "Target", "0.999")
    solve(window)
    yield explained("result")
    click_tab(window, "Weak spots")
    yield explained("weak-spots")
    click_tab(window, "Design")

    click(window, "Optimize")
    click(window, "Trade-off with cost")
    fill(window, "Target", "0.9")
    fill(window, "Limit on cost", "320")
    solve(window)
    click(window, "Optimize")
    wait_until(lambda: window.pages.optimize.monitor.figures[0].text() != "–")
    yield "optimize"
    click(window, "Results")
    table = window.pages.results.designs.table
    click_cell(table, table.model().rowCount() * 2 // 3)
    yield explained("overview")


def main() -> None:
    with tempfile.TemporaryDirectory() as state:
        os.environ.update(RAPSTUDIO_STATE=state, QT_QPA_PLATFORM="offscreen", QT_SCALE_FACTOR="1.5")
        make_application()
        sys.excepthook = sys.__excepthook__
        theme.apply("light")
        window = MainWindow()
        activate(window)
        for name in follow_tutorial(window):
            _take(window, name)
        theme.apply("dark")
        window.document.reset(example("standby14"))
        _take(window, "mission-dark")
        window.close()


def _take(window: MainWindow, name: str) -> None:
    for _ in range(3):  # a plot's axes settle over a few frames
        QTest.qWait(100)
        picture = window.grab()
    picture.save(str(FOLDER / f"{name}.png"))


if __name__ == "__main__":
    main()
