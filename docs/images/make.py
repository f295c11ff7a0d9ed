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
from tests.app.driving import (
    Answers,
    activate,
    click,
    click_cell,
    click_tab,
    fill,
    find,
    press,
    solve,
    type_text,
    wait_until,
)

FOLDER = Path(__file__).parent
TUTORIAL = FOLDER.parent / "tutorial.md"
UNSHOWN = ("without", "own answer")


def table_headed(first_heading: str) -> list[list[str]]:
    lines = re.search(rf"^\| {first_heading} \|.*?\n\n", TUTORIAL.read_text(encoding="utf-8"), re.S | re.M)[0]
    return [[cell.strip() for cell in line.strip("|").split("|")] for line in lines.strip().splitlines()[2:]]


def follow_tutorial(window: MainWindow) -> Iterator[str]:
    """Yields the name of each step when the window shows it. All but those in `UNSHOWN` have a picture."""
    yield from _decide(window)
    yield from _enter_a_plant(window)


def _looked_around(window: MainWindow) -> None:
    wait_until(lambda: window.pages.name == "results")
    results = window.pages.results
    wait_until(lambda: results.around.complete and not results.around.working and not results.busy)


def _decide(window: MainWindow) -> Iterator[str]:
    yield "start"
    click(window, "Example pump_station")
    _looked_around(window)
    yield "overview"
    click(window, "Details")
    yield "alternatives"
    click(window, "Without this version")
    yield "without"

    click(window, "Catalog")
    click_cell(find(window, "Subsystems"), 1)
    click(window, "More options")
    fill(window, "Reserve units", "0")
    wait_until(lambda: window.live.current)
    yield "catalog"
    press("Ctrl+Z")

    click(window, "Optimize")
    click(window, "Cheapest that reaches a target")
    fill(window, "Target", "99.99%")
    solve(window)
    click(window, "Optimize")
    wait_until(lambda: window.pages.optimize.monitor.figures[1].text() == "none")
    yield "optimize"


def _enter_a_plant(window: MainWindow) -> Iterator[str]:
    press("Ctrl+N")
    with Answers("Don't save"):
        click(window, "New capacity system")
    click_cell(find(window, "Subsystems"), 0)
    versions = table_headed("Subsystem")
    subsystems = list(dict.fromkeys(row[0] for row in versions))
    type_text("".join(f"{name}\n" for name in subsystems))
    for number, name in enumerate(subsystems):
        click_cell(find(window, "Subsystems"), number)
        click_cell(find(window, "Versions"), 0)
        type_text("".join("\t".join(row[1:]) + "\n" for row in versions if row[0] == name))
    click_tab(window, "Demand")
    click_cell(find(window, "Demand"), 0)
    type_text("".join("\t".join(row) + "\n" for row in table_headed("Demand level")))
    yield "demand"
    click(window, "Optimize")
    click(window, "Cheapest that reaches a target")
    fill(window, "Target", "0.999")
    solve(window)
    yield "own answer"


def main() -> None:
    with tempfile.TemporaryDirectory() as state:
        os.environ.update(RAPSTUDIO_STATE=state, QT_QPA_PLATFORM="offscreen", QT_SCALE_FACTOR="1.5")
        os.environ["RAPSTUDIO_COMPILER"] = "inline"  # or a first run could be too slow to follow the edits
        make_application()
        sys.excepthook = sys.__excepthook__
        theme.apply("light")
        window = MainWindow()
        window.resize(1360, 765)
        activate(window)
        for name in follow_tutorial(window):
            if name not in UNSHOWN:
                _take(window, name)
        window.document.reset(example("gas_plant"))
        solve(window)
        press("Ctrl+1")
        click_cell(find(window, "Subsystems"), 1)
        click_cell(find(window, "Versions"), 1)
        click(window, "Open assembly")
        _take(window, "trains")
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
