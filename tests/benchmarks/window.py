"""How quickly the window answers.

Each part runs in a fresh process, on the display if there is one and else on Qt's offscreen platform. A stall is
the longest gap between the ticks of a 5 ms timer, from pressing Solve until the results are drawn and explained.
"""

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from tests.benchmarks.measuring import DATA, ROOT, Row

_REPEATS = 5
_STALL_GOAL, _STOP_GOAL, _EDIT_GOAL, _FILE_GOAL, _ANSWER_GOAL = 0.1, 0.5, 0.1, 0.3, 0.25  # seconds

_EXIT_WHEN_DRAWN = """
import os
from PySide6.QtWidgets import QApplication
def drawn(*_):
    while not any(w.windowHandle() and w.windowHandle().isExposed() for w in QApplication.topLevelWidgets()):
        QApplication.processEvents()
    for _ in range(3):
        QApplication.processEvents()
    os._exit(0)
QApplication.exec = drawn
"""
_BARE = """
import pyqtgraph
application = QApplication([])
plot = pyqtgraph.PlotWidget()
plot.plot([1, 3, 2])
plot.resize(1280, 720)
plot.show()
application.exec()
"""
_OURS = "from app.main import main; main()"

# The project, its goal, the solver, its settings, and the seconds of searching after which Stop is pressed.
_SOLVES = [
    ("generated150", "most_reliable", "auto", {}, None),
    ("generated15", "cost_front", "auto", {}, None),
    ("generated150", "cost_front", "auto", {}, 3.0),
    ("generated50", "cost_front", "nsga2", {"generations": 10**6}, 3.0),
]


def measure() -> list[Row]:
    with tempfile.TemporaryDirectory() as state:
        environment = os.environ | {"RAPSTUDIO_STATE": state}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed program has its bytecode
        if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
            environment["QT_QPA_PLATFORM"] = "offscreen"

        def python(*arguments: str) -> tuple[float, str]:
            started = time.perf_counter()
            command = [sys.executable, *arguments]
            done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=900)
            if done.returncode:
                raise RuntimeError(done.stderr)
            return time.perf_counter() - started, done.stdout

        programs = [(_BARE,), (_OURS,), (_OURS, "lev4")]
        rounds = [
            [python("-c", _EXIT_WHEN_DRAWN + code, *file)[0] for code, *file in programs] for _ in range(_REPEATS)
        ]
        bare, *launches = map(statistics.median, zip(*rounds, strict=True))
        rows = [
            Row(f"launch to {view}", f"{took:.2f} s, {took / bare:.2f}× a bare window", "at most 2×", took <= 2 * bare)
            for view, took in zip(("the start view", "an open project"), launches, strict=True)
        ]
        for part in ("editing", "answering", *map(str, range(len(_SOLVES)))):
            for work, took, goal in json.loads(python("-m", "tests.benchmarks.window", part)[1]):
                rows.append(Row(work, f"{1000 * took:.0f} ms", f"at most {1000 * goal:.0f} ms", took <= goal))
        return rows


def _measure_part(part: str) -> list[tuple[str, float, float]]:
    from app.application import make_application
    from app.shell.window import MainWindow
    from tests.app.driving import activate

    make_application()
    sys.excepthook = lambda *error: (sys.__excepthook__(*error), os._exit(1))
    window = MainWindow()
    window.resize(1280, 720)
    activate(window)
    for page in ("catalog", "optimize", "results"):  # as the program does just after its launch
        window.pages.prepare([page])
    window.live.set_enabled(part == "answering")
    if part.isdigit():
        return _solving(window, *_SOLVES[int(part)])
    return _editing(window) if part == "editing" else _answering(window)


def _editing(window) -> list[tuple[str, float, float]]:
    from app.folders import state_folder
    from tests.app.driving import click_cell, find, press, settle, type_text

    def timed(action) -> float:
        started = time.perf_counter()
        action()
        settle()
        return time.perf_counter() - started

    file = Path(shutil.copy(DATA / "generated150.json", state_folder()))
    rounds = []
    for _ in range(_REPEATS):
        opening = timed(lambda: window.files.open(file))
        original = window.document.project
        click_cell(find(window, "Versions"), 0, 3)
        type_text("1.5")
        typing = timed(lambda: type_text("\n"))
        assert window.document.project != original
        undoing = timed(lambda: press("Ctrl+Z"))
        assert window.document.project == original
        rounds.append((opening, typing, undoing, timed(lambda: press("Ctrl+S"))))
    goals = {"open": _FILE_GOAL, "type a cell": _EDIT_GOAL, "undo": _EDIT_GOAL, "save": _FILE_GOAL}
    medians = map(statistics.median, zip(*rounds, strict=True))
    return [(f"generated150: {work}", took, goal) for (work, goal), took in zip(goals.items(), medians, strict=True)]


def _answering(window) -> list[tuple[str, float, float]]:
    """Each edit comes as the last answer is shown, while the work around that answer is still going on."""
    from PySide6.QtCore import QEventLoop

    import rapcore
    from tests.app.driving import click_cell, find, press, settle, solve, type_text

    window.document.reset(rapcore.load(DATA / "generated15.json"))
    solve(window)
    press("Ctrl+1")
    loop, seconds = QEventLoop(), []
    window.live.changed.connect(lambda: window.live.working or loop.quit())
    for row in range(_REPEATS):
        before = window.document.project
        click_cell(find(window, "Versions"), row, 3)
        type_text("1.5")
        started = time.perf_counter()
        type_text("\n")
        while window.live.working:
            loop.exec()
        settle()
        seconds.append(time.perf_counter() - started)
        assert window.document.project != before
        assert window.live.current.result.status == "optimal"
    return [("generated15: from an edit to its proved answer", statistics.median(seconds), _ANSWER_GOAL)]


def _solving(window, name, goal, solver, settings, stop_after) -> list[tuple[str, float, float]]:
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    import rapcore
    from rapcore.model import SolverChoice
    from tests.app.driving import press, wait_until

    project = rapcore.load(DATA / f"{name}.json")
    choice = SolverChoice(name=solver, settings=settings)
    window.document.reset(project.replace(goal=project.goal.replace(kind=goal), solver=choice))
    press("Ctrl+2")
    wait_until(lambda: solver in window.pages.optimize.solver.forms)

    ticks, searching, stopped, ended = [time.perf_counter()], [], [], []
    loop = QEventLoop()

    def tick() -> None:
        ticks.append(now := time.perf_counter())
        if stop_after and searching and not stopped and not ended and now > searching[0] + stop_after:
            stopped.append(now)
            window.menus.stop.trigger()
        if ended and now > ended[0] + 0.5 and not window.pages.results.busy:
            loop.quit()

    window.solving.progressed.connect(lambda progress: progress.best is None or searching.append(time.perf_counter()))
    window.solving.ended.connect(lambda: ended.append(time.perf_counter()))
    timer = QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer, timeout=tick)
    timer.start()
    QTimer.singleShot(0, window.menus.solve.trigger)
    loop.exec()
    designs = len(window.document.runs[-1].result.designs)
    assert designs
    assert window.pages.name == "results"
    work = f"{name}, {goal.replace('_', ' ')}, {solver}, {designs:,} design{'s' * (designs > 1)}"
    rows = [(f"longest stall: {work}", max(later - earlier for earlier, later in pairwise(ticks)), _STALL_GOAL)]
    return rows + [(f"Stop to result: {work}", ended[0] - moment, _STOP_GOAL) for moment in stopped]


if __name__ == "__main__":
    print(json.dumps(_measure_part(sys.argv[1])), flush=True)
    os._exit(0)
