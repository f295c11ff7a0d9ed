"""A heading is believed only as far as its unit, its values and the rest of the table bear it out."""

import pytest

from rapcore import InputError
from rapcore.model.up_down import up_state
from rapcore.tables import import_tables, read_tables
from rapcore.tables.reading.headings import meanings, read_meaning
from rapcore.tables.reading.layout import corrected
from tests.rapcore.samples import imported

OFFER = "Subsystem,Version,Cost"


def versions(done):
    return [version for part in done.project.system.subsystems for version in part.versions]


def roles(path):
    [table] = read_tables(path)
    return {table.title(index): column.role for index, column in enumerate(table.columns)}


def warned(done, text):
    return any(text in warning for warning in done.warnings)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Min (MW)", (3, 1)),
        ("Min", (32, 10)),
        ("Max", (90, 25)),
        ("Installed", (1998, 2011)),
        ("P_min [MW]", (30, 5)),
        ("Pmin", (0.3, 0.2)),
        ("P", (12, 16)),
        ("Minimum uptime", (8, 1)),
        ("Uptime (h)", (8000, 7000)),
        ("R", (0.6, 0.7)),
        ("Rate", (3, 4)),
        ("rho", (998, 998)),
        ("k", (1.4, 1.3)),
        ("Availability (MW)", (85, 20)),
        ("Cost ($/MWh)", (31, 55)),
        ("Q (Mvar)", (-20, 5)),
        ("Emissions", (1, "see note")),
        ("Length", ("3 m", "4 kg")),
    ],
)
def test_a_column_that_is_something_else_changes_nothing(write, heading, cells):
    rows = ["Units,A,10,90,0.03", "Units,B,4,25,0.1"]
    clean = imported(write("\n".join([f"{OFFER},Capacity (MW),FOR", *rows]))).project
    rows = [f"{row},{cell}" for row, cell in zip(rows, cells, strict=True)]
    done = imported(write("\n".join([f"{OFFER},Capacity (MW),FOR,{heading}", *rows])))
    assert done.project == clean
    assert done.accounts[0].columns()[-1].meaning.startswith("left out: ")


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("R (Ω),Reliability", "0.9,0.9", ["Ignore", "Reliability"]),
        ("R(t),Weight", "0.9,3", ["Reliability", "Resource"]),
        ("R,Min,Max,k", "0.9,1,50,2", ["Reliability", "Min count", "Max count", "Required"]),
        ("Capacity,Pmin,Pmax", "5,0.9,0.95", ["Capacity", "Probability low", "Probability high"]),
        ("Pmin,Pmax,EFORd", "30,80,0.1", ["Ignore", "Capacity", "Unavailability"]),
        ("Min (MW),Max (MW),Outage rate (%)", "30,80,0.8", ["Ignore", "Capacity", "Unavailability"]),
        ("Capacity factor,Net capacity,Uptime", "0.4,80,97%", ["Ignore", "Capacity", "Availability"]),
        ("Rating (kW),MTBF,MTTR", "8,9000,4", ["Resource", "MTBF", "MTTR"]),
        ("Rating (MVA),Trips per year,Outage time (h)", "80,2,40", ["Capacity", "Failure rate", "MTTR"]),
        ("MTBF,Redundancy,rho", "9000,cold,0.99", ["MTBF", "Redundancy", "Switch reliability"]),
        ("α,β", "1.8,20000", ["Shape", "Scale"]),
        ("λ (years),k", "40,2", ["Scale", "Shape"]),
        ("Failure rate,k", "1e-4,2", ["Failure rate", "Required"]),
        ("MTBF,eta,Location", "9000,0.93,Hall 2", ["MTBF", "Ignore", "Ignore"]),
        ("Capacity,FOR,Redundancy", "80,0.1,N+1", ["Capacity", "Unavailability", "Reserve units"]),
    ],
)
def test_a_short_or_partial_heading_counts_where_the_table_agrees(write, headings, cells, expected):
    assert list(roles(write(f"{OFFER},{headings}\nS,V,1,{cells}")).values())[3:] == expected


@pytest.mark.parametrize(
    ("headings", "cells", "warning"),
    [
        ("Capacity,FOR", "80,0.8", "“0.8” in column E (“FOR”) was read as 80%"),
        ("Capacity,FOR,MTTF,MTTR", "80,0.02,900,100", "Row 2 (“V”): its chance of being down is 0.02"),
        ("Capacity,Availability,Unavailability", "80,0.9,0.01", "but 0.01 by its unavailability"),
        ("Nameplate,Winter capacity,FOR", "80,90,0.1", "resource that each unit uses: “Winter capacity”"),
        ("MTBF,Reliability,Mission time", "1000,0.99,100", "but 0.0952 by its failure rate"),
        ("MTBF,Availability", "9000,in stock", "it holds no numbers"),
        ("MTBF,Qty", "9000,3", "units that back each other up"),
        ("Installed capacity,FOR,Qty", "200,0.1,2", "the capacity of one unit"),
        ("Failure rate", "350", "“350” in column D (“Failure rate”) has no unit"),
        ("MTBF,MTTR", "12,8", "means a life of 12 h"),
        ("MTBF (days),MTTR", "400,2", "The MTTR has no unit"),
        ("MTBF,Beta", "9000,1.5", "If it is a Shape or a Common cause"),
        ("MTBF,Beta", "9000,0.05", "was read as the share of a common cause"),
        ("Reliability (1000 h)", "0.9", "is not rescaled"),
        ("Capacity,FOR,Required", "80,0.1,2", "a capacity system has no use for it"),
        ("Capacity,FOR,Notes", "80,0.1,was retired last year", "may be out of use: row 2"),
        ("MTBF,Weight", "9000,-2", "“-2” is negative): “Weight”"),
    ],
)
def test_a_doubt_is_a_warning(write, headings, cells, warning):
    assert warned(imported(write(f"{OFFER},{headings}\nS,V,1,{cells}")), warning)


def test_a_resistance_is_no_reliability(write):
    with pytest.raises(InputError, match="No column says how the units fail") as refusal:
        imported(write("Subsystem,R,X,Cost\nLine 1,0.8,2.1,5"))
    assert "“R”" in refusal.value.warnings[0]


def test_a_failure_free_time_is_refused_and_a_zero_is_not(write):
    assert versions(imported(write(f"{OFFER},Beta,Eta,Gamma\nS,V,1,2,900,0")))[0].life.scale == 900
    with pytest.raises(InputError, match=r"column F \(“Gamma”\): a life with a location"):
        imported(write(f"{OFFER},Beta,Eta,Gamma\nS,V,1,2,900,50"))


@pytest.mark.parametrize(
    ("headings", "cells"),
    [("AFR", "0.876%"), ("AFR (%)", "0.876"), ("Annual failure rate", "0.00876"), ("Rate,Units", "1000,FIT")],
)
def test_more_ways_to_give_a_rate(write, headings, cells):
    assert versions(imported(write(f"{OFFER},{headings}\nS,V,1,{cells}")))[0].life.rate == pytest.approx(1e-6)


def test_columns_of_units(write):
    headings = f"{OFFER},Currency,Capacity,Unit,MTBF,MTTR,Time unit\n"
    done = imported(write(headings + "S,A,1,EUR,2,MW,100,1,days\nS,B,1,€,500,kW,900,6,h"))
    assert [(v.capacity, v.mtbf, v.mttr) for v in versions(done)] == [(2, 2400, 24), (0.5, 900, 6)]
    for cells, fault in (("USD,2,MW,100,1,days", "is in USD"), ("EUR,2,MW,100,1,", "the unit is missing")):
        with pytest.raises(InputError, match=f"Row 3, .*{fault}"):
            imported(write(f"{headings}S,A,1,EUR,2,MW,100,1,days\nS,B,1,{cells}"))


@pytest.mark.parametrize(("headings", "cells"), [("MTBF,Basis", "500,days"), ("MTBF,Lead time,Unit", "12000,6,weeks")])
def test_a_column_of_units_speaks_of_its_neighbour(write, headings, cells):
    assert versions(imported(write(f"{OFFER},{headings}\nS,V,1,{cells}")))[0].life.rate == 1 / 12000


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (f"All times in years\n{OFFER},MTBF\nS,V,1,500", "“All times in years”"),
        (f"{OFFER},Failure rate\nS,V,1,0.002\nRates are per million hours", "“Rates are per million hours”"),
        (f"Outage rates (%)\n{OFFER},Capacity,FOR\nS,V,1,5,0.2", "“Outage rates (%)”"),
        (f"{OFFER},Capacity,FOR\nS,A,1,5,0.8%\nS,B,1,5,0.1", "“0.1” in column E (“FOR”) was read as 10%"),
    ],
)
def test_a_unit_that_stands_elsewhere_is_pointed_out(write, text, warning):
    assert warned(imported(write(text)), warning)


def test_a_price_per_kilowatt_is_multiplied_by_the_capacity(write):
    done = imported(write("Subsystem,Version,Capex ($/kW),Capacity (MW),FOR\nS,V,600,50,0.1"))
    assert (versions(done)[0].uses, done.project.measures) == ({"cost": 30_000_000}, {"cost": "$"})


def test_a_correction_keeps_the_unit_and_must_fit_it(write):
    [table] = read_tables(write(f"{OFFER},Capacity,Weg [%],Leer (kg)\nS,V,1,80,0.8,3"))

    def correct(index, meaning):
        return import_tables([corrected(table, index, read_meaning(meaning, table.title(index), "catalog"))])

    assert up_state(versions(correct(4, "Unavailability"))[0]).probability == 0.992
    with pytest.raises(InputError, match=r"Row 1, column F .* “kg” is not a known unit for a probability"):
        correct(5, "Unavailability")
    offered = [column.heading for column in meanings("Weg [%]", "catalog", table.columns[4])]
    assert "Unavailability (%)" in offered
    assert not {"Unavailability", "MTBF (%)"} & set(offered)


@pytest.mark.parametrize(
    ("title", "meaning", "unit"),
    [
        ("Stops/year", "Failure rate", "/year"),
        ("stops_per_year", "Failure rate", "per_year"),
        ("Stops a year", "Failure rate", "/year"),
        ("Stops (per 1000 h)", "Failure rate", "per 1000 h"),
        ("Fix_d", "MTTR", "d"),
        ("Years between stops", "MTBF", "Years"),
        ("Life [kh] at 25 °C", "MTBF", "kh"),
        ("lost_pct", "Unavailability", "%"),
        ("Life (years)", "MTBF (days)", "days"),
    ],
)
def test_the_unit_of_a_corrected_column(title, meaning, unit):
    assert read_meaning(meaning, title, "catalog").unit == unit


def test_resources_beyond_the_limit_are_left_out_by_name_and_the_usual_ones_stay(write):
    extra = [f"Spec {number}" for number in range(25)]
    done = imported(write(f"{OFFER},MTBF,{','.join(extra)},Weight\nS,V,1,9000,{'7,' * 25}3"))
    assert (len(done.project.resources), done.project.resources[-1]) == (20, "weight")
    assert [each.title for each in done.accounts[0].columns() if "room" in each.meaning] == extra[18:]


def test_all_faults_of_both_tables_come_at_once(write):
    catalog = write(f"{OFFER},Capacity,Availability\nS,A,x,-80,0.9\nS,B,4,20,abc\nS,C,,20,0.9")
    with pytest.raises(InputError) as refusal:
        imported(catalog, write("Level,Hours\n5,-1\n4,3", "demand.csv"))
    assert [(fault.row, fault.column) for fault in refusal.value.faults] == [(1, 2), (1, 3), (2, 4), (3, 2), (1, 1)]
    assert len(str(refusal.value).splitlines()) == 5


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("Unit,Capacity (MW),Forced outage rate,No. of units\nA,100,0.05,2\nB,50,0.02,3\nTotal,350,,5", [2, 3]),
        ("Station,Name,Size (MW),Availability,Qty\nNorth,A,100,0.95,2\nSouth,B,50,0.98,3", [2, 3]),
        ("Name,Capacity,Installed,MTTF,MTTR\nA,100,2,950,50\nB,50,3,980,20", [2, 3]),
        ("Unit,Capacity,MTTF,MTTR,N\nA,100,950,50,2\nB,50,980,20,6", [2, 6]),
        ("No.,Type,MW,FOR,Number\n1,A,100,0.05,3\n2,B,50,0.02,2", [3, 2]),
        ("UID,Category,PMax MW,PMin MW,FOR\n1_CT_1,Oil CT,100,8,0.05\n1_CT_2,Oil CT,50,8,0.02", [1, 1]),
        ("Plant,Nameplate (MW),EFORd (%),Cost ($/MWh)\nBarry,100,5,30\nBarry,50,2,45\n\nSource: a survey", [1, 1]),
        ("Kraftwerk;Nettoleistung (MW);Anzahl;Nichtverfügbarkeit (%)\nNord;100;2;5\nSüd;50;3;2", [2, 3]),
    ],
)
def test_a_fleet_is_one_subsystem_of_installed_units(write, text, counts):
    [part] = imported(write(text)).project.system.subsystems
    assert [(up_state(v).performance, up_state(v).probability) for v in part.versions] == [(100, 0.95), (50, 0.98)]
    assert [v.min_count for v in part.versions] == [v.max_count for v in part.versions] == counts


def test_offers_beside_a_fleet_may_be_added(write):
    done = imported(write("Name,Capacity,FOR,Qty,Cost\nOld,100,0.05,3,\nNew,50,0.02,0,40"))
    assert [(v.min_count, v.max_count) for v in versions(done)] == [(3, 3), (0, None)]


def test_a_category_of_fuels_is_no_series_and_any_other_is_pointed_out(write):
    table = "Category,Model,Cost,Capacity,Availability\n{},A,1,5,0.9\n{},B,1,5,0.9"
    assert len(imported(write(table.format("Coal", "Gas turbine"))).project.system.subsystems) == 1
    done = imported(write(table.format("Oil pumps", "Filters")))
    assert (len(done.project.system.subsystems), warned(done, "in series")) == (2, True)


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("Board,Part,Qty,Price,FIT\nPSU,Diode,4,0.1,2\n,Relay,1,3,90\nCPU,Diode,2,0.1,2\nCPU,Fuse,0,1,5", [4, 1, 2]),
        ("Item,RefDes,Quantity,λp (FPMH),Total rate\n1,D1-D4,4,0.002,0.008\n2,K1,1,0.09,0.09", [4, 1]),
        ("Assembly,Part,FIT\nPSU,Diode,2\nPSU,Relay,90", [1, 1]),
    ],
)
def test_every_part_of_a_list_is_needed(write, text, counts):
    done = imported(write(text))
    parts = done.project.system.subsystems
    assert [(p.required, v.min_count, v.max_count) for p in parts for v in p.versions] == [(n, n, n) for n in counts]
    assert [part.versions[0].life.rate for part in parts[:2]] == [2e-9, 9e-8]
    assert warned(done, "parts list")


def test_priced_parts_without_a_quantity_stay_alternatives_and_say_so(write):
    done = imported(write("Assembly,Part,Price,FIT\nPSU,Diode,1,2\nPSU,Relay,3,90"))
    assert (len(done.project.system.subsystems), warned(done, "read as alternatives")) == (1, True)


def test_repair_times_make_a_repairable_system_unless_there_is_a_mission(write):
    path = write(
        "Subsystem,Version,Cost (k€),Fixed cost (€),Annual cost,MTBF (years),MTTR,Redundancy,Dormancy,Beta factor\n"
        "Diesels,A,10,500,0.3,2,36:30,warm standby,20%,5%"
    )
    system = imported(path).project.system
    [part] = system.subsystems
    assert (system.kind, part.strategies, part.dormancy, part.common_cause.same) == ("repairable", ("cold",), 0.2, 0.05)
    assert [(v.mtbf, v.mttr, v.fixed_cost, v.yearly_cost) for v in part.versions] == [(17520, 36.5, 0.5, 0.3)]
    mission = imported(path, mission_time=100)
    assert (mission.project.system.kind, warned(mission, "“MTTR”) was left out")) == ("mission", True)
    assert imported(path, into=mission.project).project == mission.project
    with pytest.raises(InputError, match="warm standby needs a Dormancy"):
        imported(write(f"{OFFER},MTBF,Redundancy\nS,V,1,900,warm"))


def test_an_update_swaps_the_form_of_a_version_and_keeps_the_other_common_cause(write):
    causes = "Common cause,Common cause across versions"
    before = imported(write(f"{OFFER},Capacity,Availability,{causes}\nS,V,1,5,0.9,0.1,0.02")).project
    after = imported(write(f"{OFFER},Capacity,MTBF,MTTR,Common cause\nS,V,1,5,900,9,0.05"), into=before).project
    [part] = after.system.subsystems
    assert (part.common_cause.same, part.common_cause.any) == (0.05, 0.02)
    assert (part.versions[0].states, part.versions[0].mtbf) == ((), 900)


def test_swiss_numbers(write):
    done = imported(write("Subsystem;Version;Cost;MTBF\nS;A;Fr. 5'200.–;45'000\nS;B;CHF 1.250;90'000"))
    assert [version.uses["cost"] for version in versions(done)] == [5200, 1.25]
