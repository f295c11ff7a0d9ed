"""`rap` between a shell, its pipes and its encodings. Windows is simulated."""

import io
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import rapcore
from rapcore import solving
from rapcore.cli import commands, shell
from rapcore.storage.json_text import in_ascii


@pytest.mark.parametrize("fault", [EOFError, ZeroDivisionError, MemoryError, OverflowError])
def test_an_internal_fault_has_a_status_of_its_own(rap, monkeypatch, fault):
    def fail(*_, **__):
        raise fault

    monkeypatch.setattr(solving, "solve", fail)
    status, _, err = rap("solve", "lev4")
    assert status == 3
    assert fault.__name__ in err
    assert "not in your input" in err


@pytest.mark.parametrize("command", [[], *([command.name] for command in commands.registered_commands)], ids=str)
def test_the_help_shows_no_python_types(rap, command):
    status, out, _ = rap(*command, "--help")
    assert status == 0
    assert "--help" in out
    assert not re.search(r"<(bool|str|int|float|path|list)", out)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [(["--help"], 0), (["solve", "lev4", "--csv", "out.xlsx"], 0), (["solve", "missing.json"], 2)],
    ids=str,
)
def test_a_closed_pipe_changes_neither_the_work_nor_the_status(tmp_path, arguments, expected):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-c", "from rapcore.cli import main; main()", *arguments]
    status = subprocess.call(command, stdout=writing, stderr=writing, cwd=tmp_path)
    os.close(writing)
    assert status == expected
    assert (tmp_path / "out.xlsx").exists() == ("--csv" in arguments)


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("cp1252", "1 - 3e-9, 2 × “Kühler” … beta >= 5%, Plzen, \\u6c34"),
        ("ascii", '1 - 3e-9, 2 x "Kuhler" ... beta >= 5%, Plzen, \\u6c34'),
        ("utf-8", "1 − 3e-9, 2 × “Kühler” … β ≥ 5%, Plzeň, 水"),
    ],
)
def test_redirected_text_reads_well_in_a_narrow_encoding(monkeypatch, encoding, expected):
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), encoding))
    with shell.safe_streams():
        print("1 − 3e-9, 2 × “Kühler” … β ≥ 5%, Plzeň, 水", end="")
    assert stream.buffer.getvalue().decode(encoding) == expected


def test_json_in_ascii_is_the_same_data():
    data = {"Kühler \\ü": ["水泵", "🔧"]}
    text = in_ascii(json.dumps(data, ensure_ascii=False))
    assert text.isascii()
    assert json.loads(text) == data


def test_on_windows_stars_are_wildcards_and_brackets_are_not(rap, monkeypatch):
    for name in ("plant1", "plant[1]", "plant[1] old"):
        rapcore.save(rapcore.example("lev4").replace(name=name), Path(f"{name}.json"))
    rap("solve", "lev4")  # so that nothing is first imported on the pretended platform
    monkeypatch.setattr(sys, "platform", "win32")

    def solved(pattern):
        return re.findall(r"^(plant.*?):", rap("solve", pattern).out, re.MULTILINE)

    assert solved("plant[1].json") == ["plant[1]"]
    assert solved("plant[1]*.json") == ["plant[1] old", "plant[1]"]
    assert solved("plant?.json") == ["plant1"]


START = [sys.executable, "-c", "import rapstart; rapstart.rap()"]


def test_a_switch_meant_for_other_programs_does_not_stop_the_compiler():
    done = subprocess.run([*START, "solve", "lev4"], env=os.environ | {"NUMBA_DISABLE_JIT": "1"}, capture_output=True)
    assert (done.returncode, b"8.18" in done.stdout) == (0, True)


def test_ctrl_c_while_loading_prints_nothing():
    hook = "import os, sys; sys.addaudithook(lambda _, a: a[:1] == ('pydantic',) and os.kill(os.getpid(), 2))"
    done = subprocess.run([*START[:2], f"{hook}; {START[2]}", "examples"], capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (-2, b"", b"")


def test_a_folder_that_cannot_be_written_is_refused_before_the_solve(rap):
    status, out, err = rap("solve", "lev4", "--csv", "/proc/designs.csv")
    assert (status, out, err.startswith("/proc/designs.csv: ")) == (2, "", True)
