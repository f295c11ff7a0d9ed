"""What a long sitting leaves in memory, in a fresh process and with nothing collected by hand. Linux only."""

import json
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.measuring import ROOT, Row

_PROJECTS = ("pump_station", "lev4", "data_centre", "fyffe14")
_ROUNDS, _EDITS, _WARM_UP = 70, 3500, 12
_MOST_MB = 25


def measure() -> list[Row]:
    with tempfile.TemporaryDirectory() as state:
        environment = os.environ | {"RAPSTUDIO_STATE": state, "QT_QPA_PLATFORM": "offscreen"}
        command = [sys.executable, "-m", __name__]
        done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, check=True)
    return [
        Row(work, f"from {before:.0f} to {after:.0f} MB", f"at most {_MOST_MB} MB more", after - before <= _MOST_MB)
        for work, before, after in json.loads(done.stdout)
    ]


def _resident() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20


def _sit() -> list[tuple[str, float, float]]:
    from PySide6.QtCore import QEvent

    import rapcore
    from app import tasks
    from app.application import make_application
    from app.shell.window import MainWindow
    from tests.app.driving import activate, press, settle, solve, wait_until

    application, window, rng = make_application(), MainWindow(), random.Random(1)
    application.serve(window)
    activate(window)

    def breathe():
        settle()
        application.sendPostedEvents(None, QEvent.Type.DeferredDelete)  # as the event loop does

    def open_and_solve(number):
        window.document.mark_saved()
        window.files.begin(rapcore.example(_PROJECTS[number % len(_PROJECTS)]))
        solve(window)
        wait_until(lambda: not window.pages.results.busy and not tasks.any_running())
        breathe()

    def edit(number):
        parts = window.document.project.system.subsystems
        part = rng.randrange(len(parts))
        version = rng.randrange(len(parts[part].versions))
        cost = round(parts[part].versions[version].uses["cost"] * rng.uniform(0.95, 1.05), 2)
        window.document.set(("system", "subsystems", part, "versions", version, "uses", "cost"), cost, "edit")
        if number % 10 == 0:
            solve(window)
        press(rng.choice(["Ctrl+1", "Ctrl+1", "Ctrl+2", "Ctrl+3", "Ctrl+Tab", "Ctrl+Z"]))
        breathe()

    rows = []
    for work, step, warm_up, count in (
        (f"{_ROUNDS} rounds of opening and solving", open_and_solve, _WARM_UP, _ROUNDS),
        (f"{_EDITS:,} random edits, every tenth solved", edit, 20 * _WARM_UP, _EDITS),
    ):
        open_and_solve(0)
        for number in range(warm_up):  # loads the kernels and makes the pages
            step(number)
        before = _resident()
        for number in range(count):
            step(number)
        rows.append((work, before, _resident()))
    return rows


if __name__ == "__main__":
    print(json.dumps(_sit()), flush=True)
    os._exit(0)
