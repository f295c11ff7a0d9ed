"""The cache and the child that fills it, with small kernels in a package of their own."""

import errno
import importlib
import signal
import sys
import threading
from pathlib import Path

import pytest

from rapcore import example, jit
from rapcore.evaluation.spaces import space_of
from rapcore.jit import cache
from rapcore.jit.child import Compiler
from rapcore.solving.compiling import watching
from rapcore.solving.running import COMPILING, Run

SOURCES = {
    "__init__": "",
    "limits": "STEP = 1\nSCALE = 1\n",
    "inner": """
from typing import NamedTuple
from rapcore.jit import kernel
from toy.limits import STEP

class Pair(NamedTuple):
    left: int
    right: int

@kernel
def step(x):
    return x + STEP
""",
    "outer": """
from rapcore.jit import kernel
from toy import limits
from toy.inner import Pair, step

@kernel
def count(pair):
    total = 0
    for _ in range(pair.left):
        total = step(total)
    return total * limits.SCALE
""",
}


class Toy:
    def __init__(self, folder):
        self.package, self.cache = folder / "toy", folder / "cache" / "kernels"
        self.package.mkdir()
        for name, source in SOURCES.items():
            (self.package / f"{name}.py").write_text(source)

    def edit(self, name, old, new):
        (self.package / f"{name}.py").write_text(SOURCES[name].replace(old, new))

    def forget(self):
        for name in [name for name in sys.modules if name.partition(".")[0] == "toy"]:
            del sys.modules[name]

    def count(self, rounds=3):
        """As a new process would: (the answer, how it came about)."""
        self.forget()
        outer = importlib.import_module("toy.outer")
        answer, stats = outer.count(outer.Pair(left=rounds, right=5)), outer.count.stats
        return answer, "compiled" if stats.cache_misses else "loaded" if stats.cache_hits else "interpreted"


@pytest.fixture
def toy(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setenv("RAPSTUDIO_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("RAPSTUDIO_COMPILER", "inline")
    toy = Toy(tmp_path)
    yield toy
    toy.forget()


@pytest.fixture
def child(toy, monkeypatch):
    monkeypatch.delenv("RAPSTUDIO_COMPILER")
    monkeypatch.setattr(jit, "compiler", compiler := Compiler())
    yield compiler
    if compiler._process:
        with compiler._process as process:
            process.kill()


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (("limits", "STEP = 1", "STEP = 2"), (6, "compiled")),
        (("limits", "SCALE = 1", "SCALE = 10"), (30, "compiled")),
        (("inner", "x + STEP", "x - STEP"), (-3, "compiled")),
        (("inner", "left: int\n    right: int", "right: int\n    left: int"), (3, "compiled")),
        (("inner", "@kernel", "# moved down a line\nUNUSED = 4\n@kernel"), (3, "loaded")),
    ],
)
def test_an_edit_compiles_again_just_what_depends_on_it(toy, edit, expected):
    assert toy.count() == (3, "compiled")
    toy.edit(*edit)
    assert toy.count() == expected


@pytest.mark.parametrize("damage", [lambda _: b"", lambda b: b[: len(b) // 2], lambda b: b[:999] + b"??" + b[1001:]])
def test_a_damaged_file_is_mended(toy, damage):
    toy.count()
    for file in toy.cache.iterdir():
        file.write_bytes(damage(file.read_bytes()))
    assert [toy.count(), toy.count()] == [(3, "compiled"), (3, "loaded")]


def test_a_full_disk_stops_nothing(toy, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full)
    assert [toy.count(), toy.count()] == [(3, "compiled")] * 2


def test_without_a_usable_cache_nothing_is_written_beside_the_sources(toy, child):
    toy.cache.parent.write_text("a file where the folder should be")
    assert [toy.count(), toy.count(10**9)] == [(3, "interpreted"), (10**9, "compiled")]
    assert {path.suffix for path in toy.package.rglob("*")} == {".py"}


def test_shipped_kernels_are_used_and_left_alone(toy, monkeypatch, tmp_path):
    toy.count()
    monkeypatch.setattr(cache, "SHIPPED", toy.cache.rename(tmp_path / "shipped"))
    assert toy.count() == (3, "loaded")
    assert not toy.cache.exists()


def test_small_work_is_answered_at_once_and_the_child_finishes_alone(toy, child):
    assert toy.count() == (3, "interpreted")
    assert child._process.wait(120) == 0
    assert (toy.count(), list(toy.cache.glob("*.orders"))) == ((3, "loaded"), [])


def test_a_child_that_has_ended_idle_is_started_again(toy, child, monkeypatch):
    toy.count()
    child._process.wait(120)
    toy.edit("limits", "STEP = 1", "STEP = 2")
    monkeypatch.setattr(jit, "_ALLOWANCE", 0.01)
    assert toy.count(10**9) == (2 * 10**9, "loaded")


def test_a_child_that_stands_still_holds_up_no_other_run(toy, child, monkeypatch):
    toy.count()
    child._process.send_signal(signal.SIGSTOP)
    monkeypatch.setattr(jit, "compiler", Compiler())
    monkeypatch.setattr(jit, "_ALLOWANCE", 0.01)
    assert toy.count(10**9) == (10**9, "loaded")
    jit.compiler._process.wait(120)


def test_large_work_waits_for_the_child_announced_and_off_the_clock(toy, child, monkeypatch):
    monkeypatch.setattr(jit, "_ALLOWANCE", 0.01)
    reports = []
    run = Run(space_of(example("lev4")), on_progress=reports.append)
    started = run.started
    with watching(run):
        assert toy.count(10**9) == (10**9, "loaded")
    assert [report.stage for report in reports] == [COMPILING]
    assert run.started - started > run.seconds


def test_stop_does_not_wait_for_the_child(toy, child, monkeypatch):
    monkeypatch.setattr(jit, "_ALLOWANCE", 0.01)
    stop, answers = threading.Event(), []
    run = Run(space_of(example("lev4")), on_progress=lambda _: stop.set(), cancelled=stop.is_set)
    with watching(run, stop.is_set):
        answers.append(toy.count(10**9))
    assert (answers, child.alive) == ([], True)
    assert run.stop_reason.startswith("Stopped on request")


def test_a_child_that_fails_leaves_the_work_to_its_parent(toy, child, monkeypatch):
    monkeypatch.setattr(jit, "_ALLOWANCE", 0.01)
    toy.edit("limits", "STEP = 1", "import sys\nSTEP = 1 // ('pytest' in sys.modules)")
    assert toy.count(10**9) == (10**9, "compiled")
