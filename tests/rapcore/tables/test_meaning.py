"""What columns and cells mean, and what is refused."""

from dataclasses import replace
from math import gamma

import pytest

import rapcore
from rapcore import InputError
from rapcore.examples import EXAMPLES
from rapcore.model import State
from rapcore.model.up_down import up_state
from rapcore.tables import catalog_sheets, import_tables, read_tables, write_sheets
from tests.rapcore.samples import AWKWARD_NAMES, DATA, KINDS, TABLES, imported, renamed, saved

TWO_STATE = "Subsystem,Version,Cost,Capacity,Availability\n"
STATES = "Subsystem,Version,Cost,Capacity,Probability\n"


@pytest.fixture
def version(write):
    def read(headings, cells):
        path = write(f"Subsystem,Version,Cost,{headings}\nS,V,1,{cells}\n")
        return imported(path).project.system.subsystems[0].versions[0]

    return read


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Availability", "96%"),
        ("Availability [%]", "96"),
        ("availability_pct", "96"),
        ("Availability (%)", "96%"),
        ("Forced outage rate", "0.04"),
        ("MTBF,MTTR", "960,40"),
        ("MTBF (years),MTTR (h)", "1,365"),
        ("MTBF in days,MTTR (min)", "1,60"),
        ("mtbf_hours,mttr_days", "576,1"),
        ("MTTF,MTTR", "576 h,1 day"),
    ],
)
def test_ways_to_give_an_availability(version, headings, cells):
    read = version(f"Capacity,{headings}", f"50,{cells}")
    assert up_state(read) == State(performance=50, probability=0.96)
    assert read.by_repair == ("MTTR" in headings.upper())


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("MTBF", "500000"),
        ("MTBF (kh)", "500"),
        ("FIT", "2000"),
        ("Failure rate (FIT)", "2000"),
        ("Failure rate", "2000 FIT"),
        ("λ (1/h)", "2e-6"),
        ("Failure rate (per million hours)", "2"),
        ("Failure rate per million hours", "2"),
        ("Failure rate [10⁻⁶/h]", "2"),
        ("Failure rate (1e-6/h)", "2"),
        ("Failure rate (%/1000 h)", "0.2"),
        ("Failure rate/year", "0.01752"),
        ("Failure rate,MTBF", "2e-6,500000"),
    ],
)
def test_ways_to_give_a_failure_rate(version, headings, cells):
    assert version(headings, cells).life.rate == 2e-6


def test_lives_with_a_shape(version):
    assert version("Eta,Beta", "900,1.5").life.model_dump() == {"kind": "weibull", "scale": 900, "shape": 1.5}
    assert version("MTBF,Weibull shape", "900,2").life.scale == pytest.approx(900 / gamma(1.5))
    assert version("Life,MTBF,Shape", "Erlang,100,2").life.model_dump() == {"kind": "gamma", "rate": 0.02, "shape": 2}
    assert version("Reliability", "0.9 – 0.95").life.reliability == (0.9, 0.95)


def test_units_in_the_header_or_below_it_become_measures(write):
    for text in ("Cost (EUR),Weight [kg],MTBF\nS,V,1,2,3", "Cost,Weight,MTBF\n,,EUR,kg,h\nS,V,1,2,3"):
        project = imported(write(f"Subsystem,Version,{text}")).project
        assert project.measures == {"cost": "EUR", "weight": "kg"}
        assert project.system.subsystems[0].versions[0].uses == {"cost": 1, "weight": 2}


def test_a_subsystem_spelled_in_two_ways_is_one_subsystem(write):
    done = imported(write(TWO_STATE + "Pumps,A,1,1,0.9\nFans,A,1,1,0.9\nPUMPS.,B,1,1,0.9\n"))
    assert [len(part.versions) for part in done.project.system.subsystems] == [2, 1]
    assert "Row 4: “PUMPS.” was taken as subsystem “Pumps”" in done.notes[0]


def test_thousands_are_settled_by_other_numbers_or_by_the_user(write):
    done = imported(write(TWO_STATE + 'S,A,"1,250",1,0.9\n'))
    assert done.project.system.subsystems[0].versions[0].uses == {"cost": 1250}
    assert "“1,250” was read as 1250" in done.notes[0]
    [table] = read_tables(write("Subsystem;Version;Cost;MTBF\nS;A;1;45.000\n"))
    with pytest.raises(InputError, match=r"Row 2, column D \(“MTBF”\): “45.000” could be"):
        import_tables([table])
    assert import_tables([replace(table, decimal=",")]).project.system.subsystems[0].versions[0].life.rate == 1 / 45000


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TWO_STATE + "S,A,NaN,1,0.9", r"Row 2, column C \(“Cost”\): “NaN” is not a number"),
        (TWO_STATE + "\nS,A,-1,1,0.9", "Row 3, column C .* negative"),
        (TWO_STATE + "S,A,,1,0.9", "column C .* cost is missing"),
        (TWO_STATE + "S,A,1.2k,1,0.9", "“1.2k” is not a number"),
        (TWO_STATE + "S,A,$1,1,0.9\nS,B,€1,1,0.9", r"Row 3, .* in €, but this column is in \$"),
        (TWO_STATE + "S,A,1,5 MW,0.9\nS,B,1,800 kVA,0.9", "in kVA, but this column is in MW"),
        (TWO_STATE + "S,A,1,1,0.9\nS,B,1,1,97", "Row 3, column E .* not a probability"),
        (TWO_STATE + "S,A,1,1,0." + "9" * 18, "Row 2, column E .* close to 1"),
        (TWO_STATE + "S,A,1,1,0,9", "Row 2: it has 6 cells"),
        (TWO_STATE + 'S,"A,1,1,0.9\nS,B,1,1,0.9', "Row 2: a quotation mark"),
        (TWO_STATE + "S,A,1,1,0.9\nS,A,2,1,0.9", "Row 3, column B .* “A” already, in row 2"),
        (TWO_STATE + ",A,1,1,0.9", "subsystem's name is missing"),
        (TWO_STATE, "no row of data"),
        (STATES + "S,A,1,1,0.9\nS,A,1,0,0.3", "Row 2: .* add up to 1.2"),
        (STATES + "S,A,1,1,0.9\nS,A,2,0,0.1", "Row 3, column C .* differs from “1” in row 2"),
        ("Subsystem,Cost,Capacity,Probability\nS,1,1,0.9\nS,1,0,0.1", "which states belong together"),
        ("Subsystem,Version,Cost,Price,MTBF\nS,A,1,2,3", "Which is the Cost: column C .* column D"),
        ("Subsystem,Version,Cost,Capacity,MTBF\nS,A,1,2,3", "MTTR is missing"),
        ("Subsystem,Version,Cost,MTBF (moons)\nS,A,1,2", "“moons” is not a known unit"),
        ("Subsystem,Version,Cost,MTBF,FIT\nS,A,1,100,5", "does not agree"),
        ("Subsystem,Version,Cost,MTBF,Shape\nS,A,1,100,2", "gamma or weibull"),
        ("Subsystem,Version,Cost,MTBF,Max count\nS,A,1,100,2.5", "not a whole number"),
        ("Level,Span\n100,20\n80,30\n40,50", "Duration or Ignore"),
        ("Time,Load\n20,100\n30,80\n50,40", "Duration or Time stamp"),
        ("Level,Hours\n5,1\n,2\n4,3", "Row 3, column A .* missing"),
        ("Load\n#REF!\n5\n4", "Row 2, column A .* a spreadsheet's error"),
        ("Level,Hours\n100,0\n", "Every duration"),
        ("a,b\nc,d", "No header was recognised"),
        ('{"system": {}}', "not a table"),
        ("Subsystem,Größe,Öl\n".encode() + b"\xff", "Line 2, column 1: this is not UTF-8"),
        (b"PK\x03\x04 cut off", "damaged"),
        (b"\xd0\xcf\x11\xe0", "damaged or has a password"),
    ],
)
def test_what_is_wrong_or_unclear_is_refused_with_its_place(write, text, message):
    with pytest.raises(InputError, match=f"table.csv: .*({message})"):
        imported(write(text))


@pytest.mark.parametrize("header", ["Hour,Load (MW)", "Hours,Demand", "Timestamp,Site A", "Load", ""])
def test_an_hourly_series_becomes_a_curve(write, header):
    stamp = "{hour}," if "," in header else ""
    stamp = "2030-01-01 {hour}:00," if "stamp" in header else stamp
    rows = (stamp.format(hour=hour) + ("80.5" if hour % 4 else "100") for hour in range(1, 8761))
    demand = imported(write("\n".join([header, *rows]))).project.system.demand
    assert [(row.level, row.weight) for row in demand] == [(100, 2190), (80.5, 6570)]


@pytest.mark.parametrize(
    "text",
    [
        'Level,Hours\n100,"1,752"\n40,"7,008"',
        "Level;Hours\n-;-\n100;1.752\n40;7.008\nTotal;8.760",
        "Level,Hours\nMW,h\n100,1752\n40,7008",
    ],
)
def test_forms_of_a_demand_curve(write, text):
    assert [(row.level, row.weight) for row in imported(write(text)).project.system.demand] == [(100, 1752), (40, 7008)]


def test_an_unknown_column_of_numbers_is_a_resource_and_the_user_is_told(write):
    done = imported(write("Subsystem,Version,Cost,MTBF,Floor area (m²)\nS,A,1,2,3"))
    assert (done.project.resources, done.project.measures) == (("cost", "floor area"), {"floor area": "m²"})
    assert done.accounts[0].columns()[4].meaning == "resource “floor area”, which each unit uses, in m²"


def test_a_total_under_a_tunable_catalog_is_left_out(write):
    done = imported(write("Subsystem,Alpha,Beta,Volume,Weight\nS,1e-5,1.5,1,7\nTotal,,,1,7"))
    assert [part.name for part in done.project.system.subsystems] == ["S"]


def test_one_column_with_decimal_commas(write):
    assert [row.level for row in imported(write("Load\n80,5\n70\n")).project.system.demand] == [80.5, 70]


def test_capacity_and_demand_must_share_a_unit(write):
    catalog = write(TWO_STATE.replace("Capacity", "Capacity (MW)") + "S,A,1,1,0.9")
    with pytest.raises(InputError, match="demand is in kVA, but the capacities are in MW"):
        imported(catalog, write("Level (kVA),Hours\n1,1", "demand.csv"))


def test_an_update_changes_only_what_the_table_holds(write):
    before = saved("capacity")
    table = write(TWO_STATE + "pumps,large,9,70,0.9\nFans,A,1,1,0.9\n")
    after = imported(table, into=before).project
    pumps, fans = after.system.subsystems
    [large] = pumps.versions
    assert (pumps.name, pumps.max_units, large.max_count, large.uses) == ("Pumps", 6, 5, {"cost": 9, "weight": 310})
    assert (fans.name, len(large.states)) == ("Fans", 2)
    assert (after.goal, after.pinned, after.system.demand) == (before.goal, before.pinned, before.system.demand)


def test_replacing_the_catalog_removes_what_the_table_lacks(write):
    done = imported(write("Subsystem,Version,Cost,MTBF\nPower,A,1,100"), into=saved("mission"), keep_others=False)
    [power] = done.project.system.subsystems
    assert (len(power.versions), power.switch.kind, done.project.system.paths) == (1, "continuous", None)
    assert "in series now" in done.warnings[0]
    with pytest.raises(InputError, match="catalog for a mission system, but the project is a capacity system"):
        imported(TABLES / "mission-catalog.csv", into=saved("capacity"))


def assert_reads_back(project, path, decimal_comma=False):
    done = imported(*write_sheets(path, catalog_sheets(project), decimal_comma))
    again, doubts = done.project, [warning for account in done.accounts for warning in account.warnings]
    assert not [doubt for doubt in doubts if "commented out" not in doubt or path.suffix != ".xlsx"]
    assert again.capacity_unit == project.capacity_unit
    skipped = {"paths", "links", "show_mtbf"}
    assert again.system.model_dump(exclude=skipped) == project.system.model_dump(exclude=skipped)
    assert again.measures == project.measures


@pytest.mark.parametrize(
    ("name", "decimal_comma"), [("c.csv", False), ("c.csv", True), ("c.tsv", False), ("c.xlsx", False)]
)
def test_an_exported_catalog_reads_back_unchanged(tmp_path, name, decimal_comma):
    awkward = [
        renamed(saved("capacity"), text, text) for text in [*AWKWARD_NAMES, "Total", "# 1", "#a", 'a,"b"\nc', "n/a"]
    ]
    tables = [imported(path).project for path in TABLES.glob("*-catalog.csv")]
    plants = map(rapcore.load, (DATA / "format2").glob("*.json"))
    for project in [*map(rapcore.example, EXAMPLES), *map(saved, KINDS), *plants, *awkward, *tables]:
        assert_reads_back(project, tmp_path / name, decimal_comma)


@pytest.mark.parametrize("name", ["c.csv", "c.xlsx"])
def test_odd_resources_and_long_numbers_read_back(tmp_path, name):
    data = saved("mission").model_dump()
    uses = {"cost": 1.234, "kW": 1 / 3, "capacity": 2, "type": 3, "area (net)": 1234.0, "mass in kg": 1e-7}
    data["system"]["subsystems"][0]["versions"][0].update(uses=uses, life={"kind": "exponential", "rate": 1 / 7e4})
    for decimal_comma in (False, True):
        assert_reads_back(rapcore.Project.model_validate(data), tmp_path / name, decimal_comma)
