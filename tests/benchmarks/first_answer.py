"""`rap solve` as a process: with an empty cache, and for the first time after `rap compile`."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.measuring import ROOT, Row, duration, timed

MOST = 4  # times a run with a full cache
ALIKE = 1.25  # runs of a process differ by this much anyway


def _rap(cache, *arguments):
    environment = os.environ | {"RAPSTUDIO_CACHE": cache, "RAPSTUDIO_COMPILER": ""}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed program has its bytecode
    command = [sys.executable, "-c", "import rapstart; rapstart.rap()", *arguments]
    return subprocess.check_output(command, cwd=ROOT, env=environment)


def _answer(cache, name):
    return json.loads(_rap(cache, "solve", name, "--json")) | {"seconds": 0}


def _row(work, seconds, full, most):
    figure = f"{seconds / full:.2f}× ({duration(seconds)} against {duration(full)})"
    return Row(work, figure, f"at most {most}×", seconds <= most * full)


def measure():
    with tempfile.TemporaryDirectory() as compiled:
        compiling, _ = timed(lambda: _rap(compiled, "compile"))
        first, later = (timed(lambda: _rap(compiled, "solve", "pump_station", "--around"), n)[0] for n in (1, 3))
        work = f"`rap solve pump_station --around` first after `rap compile` ({duration(compiling)}), beside later runs"
        yield _row(work, first, later, ALIKE)
        for name in ("lev4", "pump_station", "data_centre"):
            full, expected = timed(lambda name=name: _answer(compiled, name), 3)
            with tempfile.TemporaryDirectory() as empty:
                seconds, answer = timed(lambda name=name, empty=empty: _answer(empty, name))
                while any(Path(empty).glob("*/*.orders")):  # the child would take a core from what follows
                    time.sleep(0.2)
            assert answer == expected, "the interpreted answer differs from the compiled one"
            yield _row(f"`rap solve {name}` with an empty cache, beside a full one", seconds, full, MOST)
