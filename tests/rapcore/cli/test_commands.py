import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import rapcore
from rapcore.examples import EXAMPLES
from rapcore.solving.solvers import SOLVERS
from tests.rapcore.samples import DATA, TABLES, csv_rows, renamed, saved

CATALOG, DEMAND = TABLES / "two-state-catalog.csv", TABLES / "demand.csv"


def test_solve_prints_a_table(rap):
    status, out, _ = rap("solve", "lev4")
    assert status == 0
    assert all(text in out for text in ("Proved optimal", "8.18", "0.991483", "3 × version 1"))


def test_solve_gives_a_json_line_for_each_file_and_1_if_one_has_no_design(rap):
    rapcore.save(
        rapcore.example("lev4").replace(goal={"kind": "cheapest", "target": 0.99, "limits": {"cost": 5}}), "p.json"
    )
    status, out, _ = rap("solve", "lev4", "p.json", "--json")
    assert (status, [json.loads(line)["status"] for line in out.splitlines()]) == (1, ["optimal", "infeasible"])


def test_a_front_has_one_line_for_each_design_even_where_its_units_do_not_fit(rap):
    for name, target, units_shown in (("lev4", 0.5, True), ("fyffe14", 0.95, False)):
        flags = (
            "solve",
            name,
            "--goal",
            "cost_front",
            "--target",
            target,
            "--limit",
            f"cost={6 if units_shown else 99}",
        )
        count, out = (
            len(json.loads(rap(*flags, "--json").out)["designs"]),
            rap(*flags, "--all").out.partition("look at first")[0],
        )
        rows = [
            line.split()[0] for line in out.partition("─ \n")[2].splitlines() if line.startswith(" ") and line.strip()
        ]
        assert rows == [str(number + 1) for number in range(count)]
        assert ("Units by subsystem" in out) == units_shown


def test_flags_change_the_goal(rap):
    out = rap("solve", "lev4", "--goal", "most-reliable", "--target", "none", "--limit", "cost=8,18", "--json").out
    assert json.loads(out)["designs"][0]["success"]["worst"] == pytest.approx(0.99148, abs=1e-5)


def test_solve_writes_csv_beside_clean_json(rap):
    status, out, err = rap("solve", "lev4", "--json", "--csv", "out.csv", "--decimal-comma")
    assert (status, json.loads(out)["status"]) == (0, "optimal")
    assert "out-bill-of-materials.csv" in err
    assert csv_rows(Path("out.csv"), ";")[0]["Cost"] == "8,18"


def test_swiss_csv_has_semicolons_and_points(rap):
    rap("solve", "lev4", "--csv", "out.csv", "--semicolons")
    assert csv_rows(Path("out.csv"), ";")[0]["Cost"] == "8.18"


def test_evaluate_agrees_with_solve(rap):
    Path("result.json").write_text(rap("solve", "lev4", "--json").out, "utf-16")  # as PowerShell redirects it
    [found] = json.loads(Path("result.json").read_text("utf-16"))["designs"]
    assert json.loads(rap("evaluate", "lev4", "result.json", "--json").out) == found


def test_names_are_neither_markup_nor_terminal_codes(rap):
    rapcore.save(renamed(saved("capacity"), "[red]x[/red]", "\x1b[2Jv"), "p.json")
    out = rap("evaluate", "p.json").out
    assert "[red]x[/red]" in out
    assert "\x1b" not in out


def test_import_then_solve(rap):
    status, out, _ = rap("import", CATALOG, "--demand", DEMAND)
    Path("p.json").write_text(out, "utf-8")
    result = json.loads(rap("solve", "p.json", "--goal", "cheapest", "--target", "99%", "--json").out)
    assert (status, result["designs"][0]["uses"]["cost"]) == (0, 8.18)


def test_import_says_what_is_still_missing(rap):
    assert "mission time is missing" in rap("import", TABLES / "mission-catalog.csv").err
    done = rap("import", TABLES / "mission-catalog.csv", "--mission-time", 8760, "--limit", "cost=3000", "-o", "p.json")
    assert "Before solving" not in done.err
    assert rapcore.load("p.json").system.mission_time == 8760


def test_import_takes_corrections(rap):
    Path("t.csv").write_bytes("Gruppe;Sorte;Tarif;Dauer;Nr2\nPompa ł;A;1.250;2;7\n".encode("cp1250"))
    meanings = ["Gruppe=Subsystem", "B=Version", "Tarif=Cost", "Dauer=MTBF (years)", "Nr2=Ignore"]
    flags = [word for meaning in meanings for word in ("--column", meaning)]
    [part] = json.loads(rap("import", "t.csv", *flags, "--decimal", "comma", "--encoding", "cp1250").out)["system"][
        "subsystems"
    ]
    assert part["name"] == "Pompa ł"
    assert part["versions"] == [
        {"name": "A", "uses": {"cost": 1250}, "life": {"kind": "exponential", "rate": 1 / 17520}}
    ]


def test_export_then_import_into_the_project_changes_nothing(rap):
    assert rap("export", "bridge", "-o", "c.xlsx").status == 0
    assert rap("import", "c.xlsx", "--into", "bridge", "--sheet", "Catalog", "-o", "p.json").status == 0
    assert rapcore.load("p.json") == rapcore.example("bridge")


def test_report(rap):
    assert rap("report", "lev4").status == 0
    assert Path("lev4-report.pdf").read_bytes().startswith(b"%PDF")
    assert rap("report", "lev4a", "--goal", "interval_front", "--design", 2, "-o", "r.html").status == 0
    assert Path("r.html").read_text("utf-8").count("<h2>Design ") == 1
    assert rap("report", DATA / "format1" / "mission.json", "--pinned", "-o", "r.html").status == 0
    assert "<h2>Baseline</h2>" in Path("r.html").read_text("utf-8")


def test_listings(rap):
    assert [row["name"] for row in json.loads(rap("examples", "--json").out)] == list(EXAMPLES)
    assert [row["name"] for row in json.loads(rap("solvers", "--json").out)] == list(SOLVERS)
    assert "lev5a" in rap("examples").out
    assert all(name in rap("solvers", "qea").out for name in SOLVERS["qea"].settings.model_fields)
    assert rapcore.__version__ in rap("--version").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "nowhere.json"], "nowhere.json: No such file"),
        (["solve", CATALOG], "not a RAP Studio project"),
        (["solve", "lev4", "--solver", "magic"], "no solver “magic”"),
        (["solve", "lev4", "--solver", "memetic"], "lev4: memetic is for"),
        (["solve", "lev4", "--set", "colour=red"], "no setting “colour”"),
        (["solve", "lev4", "--limit", "cost"], "NAME=VALUE"),
        (["solve", "lev4", "--limit", "cost=1,234"], "could be a whole number"),
        (["solve", "lev4", "--limit", "mass=1"], "“mass” is limited"),
        (["solve", "lev4", "--target", "2"], "between 0 and 1"),
        (["solve", "lev4", "--goal", "best"], "cheapest"),
        (["solve", "lev4", "--time-limit", "nan"], "time limit"),
        (["solve", "lev4", "--time-limit", "soon"], "in seconds"),
        (["solve", "lev4", "--seed", "-1"], "cannot be negative"),
        (["solve", "lev4", "--resolution", "20%"], "add --goal cost_front"),
        (["solve", "lev4", "--goal", "cost_front", "--ceiling", "2"], "between 0 and 1"),
        (["solve", "lev4", "--csv", "no/out.csv"], "no folder"),
        (["solve", "p.json", "--csv", "p.json"], "would be overwritten"),
        (["evaluate", "lev4"], "no pinned design"),
        (["evaluate", "lev4", "p.json"], "Design 1: It has no “subsystems”"),
        (["import", "p.json"], "not a table"),
        (["import", DEMAND], "Subsystem"),
        (["import", CATALOG, "--column", "Cost=Colour"], "“Colour” is not a meaning"),
        (["import", CATALOG, "--column", "Tarif=Cost"], "no column “Tarif”"),
        (["import", CATALOG, "--sheet", "Parts"], "no such sheet"),
        (["import", CATALOG, "--encoding", "morse"], "no encoding “morse”"),
        (["import", CATALOG, "--mission-time", "5"], "no mission time"),
        (["import", TABLES / "mission-catalog.csv", "--demand", DEMAND, "-o", "new.json"], "belongs to a capacity"),
        (["report", "lev4", "-o", "r.docx"], ".pdf or .html"),
        (["report", "lev4", "--design", "2"], "from 1 to 1"),
        (["examples", "lev6"], "no example “lev6”"),
    ],
)
def test_bad_input_exits_with_2_and_writes_nothing(rap, arguments, message):
    rapcore.save(rapcore.example("lev4"), "p.json")
    status, out, err = rap(*arguments)
    assert (status, out) == (2, "")
    assert message in err
    assert [path.name for path in Path().iterdir()] == ["p.json"]


def test_a_process_on_a_legacy_console_prints_ascii_projects_and_loads_neither_qt_nor_numba(tmp_path):
    (tmp_path / "t.csv").write_text("Subsystem,Version,Cost,MTBF\n水泵,A,1,2\n", "utf-8")
    script = (
        "import sys, rapcore.cli\ntry: rapcore.cli.main()\nfinally: assert not {'PySide6', 'numba'} & set(sys.modules)"
    )
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(
        [sys.executable, "-c", script, "import", tmp_path / "t.csv"], capture_output=True, env=environment
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.isascii()
    assert json.loads(done.stdout)["system"]["subsystems"][0]["name"] == "水泵"
