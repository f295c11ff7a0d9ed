"""What `rap import` says about its reading, and the hints that correct it."""

import json
import shlex
from pathlib import Path

import pytest

import rapcore
from tests.rapcore.samples import TABLES

UNITS = "Name,Pmax (MW),Min (MW),FOR,Notes\nA,100,30,0.8,old\n"


def test_the_ieee_test_system_needs_no_hint(rap):
    done = rap("import", TABLES / "rts79-units.csv", "--demand", TABLES / "rts79-load.csv", "-o", "p.json")
    assert (done.status, "Warning" in done.err, "Before solving" in done.err) == (0, False, False)
    [design] = json.loads(rap("solve", "p.json", "--json").out)["designs"]
    assert 8736 * design["failure"]["worst"] == pytest.approx(9.39418, abs=5e-6)


def test_each_column_is_shown_with_its_meaning_and_doubts_are_warnings(rap):
    Path("t.csv").write_text(UNITS)
    lines = [" ".join(line.split()) for line in rap("import", "t.csv").err.splitlines()]
    assert lines[:6] == [
        "t.csv: the catalog of a capacity system",
        "A “Name” Version",
        "B “Pmax (MW)” Capacity, in MW",
        "C “Min (MW)” left out: it is no min count, as it is in MW",
        "D “FOR” Unavailability",
        "E “Notes” left out",
    ]
    assert any(line.startswith("Warning: t.csv: Row 2 (“A”): “0.8”") for line in lines)


def test_the_reading_is_shown_with_a_refusal_too(rap):
    Path("t.csv").write_text(UNITS.replace("100", "-1"))
    status, out, err = rap("import", "t.csv")
    assert (status, out, "Capacity, in MW" in err, "“-1” is negative" in err) == (2, "", True, True)


def test_hints_for_the_demand_table_alone(rap):
    Path("t.csv").write_text(UNITS)
    Path("d.csv").write_text("Time;Hill (GW);Dale (GW)\n00:00;1.200;300\n01:00;1.100;300\n")
    assert "Which is the load" in rap("import", "t.csv", "--demand", "d.csv").err
    hints = ["--demand-column", "B=Level", "--demand-column", "Dale=Level", "--demand-decimal", "comma"]
    system = json.loads(rap("import", "t.csv", "--demand", "d.csv", *hints).out)["system"]
    assert [row["level"] for row in system["demand"]] == [1_500_000, 1_400_000]
    assert system["subsystems"][0]["versions"][0]["states"][1]["performance"] == 100


def test_a_mission_time_with_its_unit(rap):
    done = rap("import", TABLES / "mission-catalog.csv", "--mission-time", "2 years")
    assert json.loads(done.out)["system"]["mission_time"] == 17520


def test_an_export_for_swiss_excel_reads_back(rap):
    assert rap("export", "lev4", "-o", "c.csv", "--semicolons").status == 0
    assert ";0.52;" in Path("c.csv").read_text("utf-8-sig")
    again = json.loads(rap("import", "c.csv", "--demand", "c-demand.csv").out)
    assert rapcore.Project.model_validate(again).system == rapcore.example("lev4").system


@pytest.mark.parametrize("title", ["Winter capacity", "Winter capacity!", "Summer capacity"])
def test_a_question_is_refused_with_flags_that_work_as_printed(rap, title):
    Path("t.csv").write_text(f"Name,Summer capacity,{title},FOR\nA,80,90,0.1\n")
    refused = rap("import", "t.csv")
    flags = [shlex.split(line) for line in refused.err.splitlines() if line.startswith("  --column")]
    systems = [json.loads(rap("import", "t.csv", *each).out)["system"] for each in flags]
    assert refused.status == 2
    assert [system["subsystems"][0]["versions"][0]["states"][1]["performance"] for system in systems] == [80, 90]
