import csv
import json
import re
import socket
import sys
from pathlib import Path

import pytest

import rapcore
from rapcore.studies import cluster, generate


def test_a_sweep_is_printed_and_exported(rap):
    done = rap("study", "lev4", "--sweep", "target=0.9,0.99", "--csv", "out.csv")
    assert done.status == 0 and "proved for 2 of the 2 goals" in done.out and "5.423" in done.out
    with Path("out.csv").open(encoding="utf-8-sig") as stream:
        assert [(row["Target"], row["Cost"]) for row in csv.DictReader(stream)] == [("0.9", "5.423"), ("0.99", "8.18")]
    assert Path("out-runs.csv").exists()


def test_two_sweeps_also_print_their_grid(rap):
    done = rap("study", "lev4", "--runs", 2, "--sweep", "angle=0.01,0.03", "--sweep", "generations=50,100")
    assert "Mean cost, qea" in done.out and "angle ╲ generations" in done.out


def test_json_holds_every_run(rap):
    arguments = "--solver", "co-sp-nsga2,nsga2", "--runs", 2, "--set", "generations=200", "--workers", 1, "--json"
    data = json.loads(rap("study", "lev4a", *arguments).out)
    assert [(run["Solver"], run["Seed"], run["Evaluations"]) for run in data["runs"]][1:3] == [
        ("co-sp-nsga2", 2, 4020),
        ("nsga2", 1, 4020),
    ]
    assert data["stopped"] is False and 0.9 < data["summary"][0]["Highest availability"]["success"] < 0.9326


def test_the_exit_status_tells_no_design_from_bad_input(rap):
    assert rap("study", "lev4", "--sweep", "target=1").status == 1
    done = rap("study", "lev4", "--solver", "memetic")
    assert done.status == 2 and "mission systems" in done.err


def test_a_scheduler_without_dask_names_the_package(rap, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    done = rap("study", "lev4", "--scheduler", "tcp://127.0.0.1:0")
    assert done.status == 2 and "pip install distributed" in done.err


def test_a_scheduler_that_does_not_answer_is_named(rap, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_CONNECT_WITHIN", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        done = rap("study", "lev4", "--scheduler", address)
    assert done.status == 2 and address in done.err


def test_generate_writes_the_seeded_system(rap):
    assert rap("generate", 4, "--versions", 3, "--seed", 9, "-o", "made.json").status == 0
    assert rapcore.load("made.json") == generate(4, 3, 9)
    assert len(json.loads(rap("generate").out)["system"]["subsystems"]) == 15


MANUAL = (Path(__file__).parents[3] / "docs" / "studies.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("command", re.findall(r"`rap ((?:study|generate) \w[^`]*)`", MANUAL))
def test_the_manuals_commands_run(rap, command):
    quickly = ["--runs", 1, "--proof-effort", 0] * command.startswith("study")
    assert rap(*command.split(), *quickly).status == 0


def test_the_manuals_script_runs(capsys):
    exec(re.search(r"```python\n(.*?)```", MANUAL, re.DOTALL)[1], {})
    assert capsys.readouterr().out.count("'qea'") == 2
