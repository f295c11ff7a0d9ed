import subprocess
import sys

import rapcore
from app.application import switch_interval


def test_the_switch_interval_survives_being_rounded_down_to_milliseconds_on_windows():
    microseconds = int(1e6 * switch_interval("win32"))  # as CPython keeps it
    assert microseconds // 1000 == 1


_FROM_THE_FINDER = """
import os, sys
from PySide6.QtGui import QFileOpenEvent
from app.application import MainWindow, make_application
application, window = make_application(), MainWindow()
application.serve(window)
application.sendEvent(application, QFileOpenEvent(sys.argv[1]))
print(window.document.path, flush=True)
os._exit(0)
"""


def test_a_project_sent_by_the_finder_opens(tmp_path):
    rapcore.save(rapcore.example("lev4"), path := tmp_path / "plant.json")
    command = [sys.executable, "-c", _FROM_THE_FINDER, str(path)]
    assert subprocess.run(command, capture_output=True, text=True, timeout=120).stdout.strip() == str(path)
