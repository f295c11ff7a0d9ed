"""Runs the examples in the manual's pages on the command line, the formats and contributing."""

import re
import shlex
import sys
import textwrap
from pathlib import Path
from types import ModuleType

import rapcore
from rapcore import charts
from rapcore.analysis import Supply, explain
from rapcore.model import components
from rapcore.model.checks import Spot
from rapcore.model.fields import field_problems
from rapcore.model.format_versions import oldest_format
from rapcore.solving.solvers import SOLVERS, Solver
from rapcore.tables.reading.fields import write_fields

DOCS = Path(__file__).parents[3] / "docs"


def examples(page, language):
    found = re.findall(rf"^```{language}\n(.*?)^```", (DOCS / page).read_text("utf-8"), re.DOTALL | re.MULTILINE)
    assert found
    return found


def test_commands_print_what_the_page_shows(rap):
    for session in "".join(examples("reference/command-line.md", "console")).split("$ rap ")[1:]:
        line, _, shown = session.partition("\n")
        command, _, redirection = line.partition(" > ")
        status, out, err = rap(*shlex.split(command))
        assert status == 0, err
        if redirection:
            Path(redirection).write_text(out, "utf-8")
        for piece in re.split(r"\.\.\.|\n", shown):
            assert " ".join(piece.split()) in " ".join((out + err).split())


def test_python_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(examples("reference/command-line.md", "python")), {})
    assert (tmp_path / "valves.json").exists()


def test_the_sample_project_and_catalog_solve(rap):
    for language in ("json", "csv"):
        Path(f"sample.{language}").write_text(examples("reference/formats.md", language)[0], "utf-8")
    assert "3 × Model A" in rap("solve", "sample.json").out
    assert rap("import", "sample.csv", "--into", "sample.json", "-o", "both.json").status == 0
    assert "Feed pumps" in rap("solve", "both.json").out


def test_a_solver_is_one_file_and_one_row(rap, monkeypatch):
    module = ModuleType("rapcore.heuristics.sampling")
    exec(examples("contributing.md", "python")[-1], module.__dict__)
    monkeypatch.setitem(sys.modules, module.__name__, module)
    (row,) = re.findall(r"`(Solver\(.*\))`", (DOCS / "contributing.md").read_text("utf-8"))
    monkeypatch.setitem(SOLVERS, "sampling", eval(row, {"Solver": Solver}))
    status, out, _ = rap("solve", "series", "--solver", "sampling", "--set", "designs=50000")
    assert (status, "Best found (sampling" in out) == (0, True)


def test_the_new_field_and_the_new_chart_of_the_guide_work():
    field, chart, _ = examples("contributing.md", "python")
    names = vars(components) | vars(charts) | {"Supply": Supply}
    exec("class Guaranteed(Version):\n" + textwrap.indent(field, "    ") + chart, names)
    version = names["Guaranteed"](warranty=-1)
    assert [problem.message for problem in field_problems(Spot(()), version)] == [
        "The warranty is -1, but cannot be negative."
    ]
    assert (oldest_format(version), write_fields(version)) == (3, {"Warranty": -1})
    project = rapcore.example("lev4")
    supply = explain(project, rapcore.solve(project).designs[0]).supply
    assert charts.as_svg(names["failure_by_level"](supply)).count("<circle") == len(supply.levels)
