"""The same catalogs, as other engineers would have typed them."""

import pytest

from rapcore import InputError
from rapcore.tables import catalog_sheets, import_tables, read_tables, write_sheets
from rapcore.tables.reading.headings import read_meaning
from rapcore.tables.reading.layout import corrected
from tests.rapcore.samples import imported

OFFER = "Subsystem,Version,Cost"


@pytest.fixture
def read(write):
    def read_catalog(*lines, **options):
        done = imported(write("\n".join(lines)), **options)
        versions = [version for part in done.project.system.subsystems for version in part.versions]
        return versions, " ".join(done.accounts[0].warnings)

    return read_catalog


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Failure rate (f/yr),Repair rate (r/yr)", "4,219"),
        ("λ (1/year),μ (1/day)", "4,0.6"),
        ("MTBF,Repair rate", "2190,0.025"),
        ("Annual failure frequency,Repair time (h)", "4,40"),
        ("Ausfallrate (1/a),Reparaturdauer (h)", "4,40"),
        ("MTBF,MTTR,Repair rate ($/h)", "2190,40,95"),
    ],
)
@pytest.mark.parametrize("capacity", [("", ""), ("Capacity (MW),", "50,")])
def test_ways_to_give_failure_and_repair(read, capacity, headings, cells):
    [version], _ = read(f"{OFFER},{capacity[0]}{headings}", f"Pumps,A,1,{capacity[1]}{cells}")
    assert (version.mtbf, version.mttr) == pytest.approx((2190, 40))


def test_a_bare_repair_rate_beside_a_yearly_failure_rate(read):
    assert "repair rate has no unit" in read(f"{OFFER},Failure rate (1/yr),Repair rate", "Pumps,A,1,4,219")[1]


@pytest.mark.parametrize(("heading", "share"), [("Percent lost", 0.002), ("Idle hours per year", 0.2 / 8760)])
def test_a_correction_keeps_a_unit_that_is_spelled_out(write, heading, share):
    [table] = read_tables(write(f"{OFFER},Capacity,{heading}\nPumps,A,1,50,0.2"))
    done = import_tables([corrected(table, 4, read_meaning("Unavailability", heading, "catalog"))])
    assert done.project.system.subsystems[0].versions[0].states[0].probability == pytest.approx(share)


@pytest.mark.parametrize(
    ("headings", "cells", "doubt"),
    [
        ("MTBF (cycles)", "200000", "each was taken as one hour"),
        ("MTBF (x1000) hours", "400", "“1000” in the heading"),
        ("Failures per 1000 units per year", "4", "“1000” in the heading"),
        ("Reliability at 5 years", "0.9", "holds for 5 years"),
        ("Capacity (MW),FOR,Derated output (MW)", "50,0.1,30", "a row for each state"),
    ],
)
def test_what_a_heading_says_and_the_reading_drops_is_a_warning(read, headings, cells, doubt):
    assert doubt in read(f"{OFFER},{headings}", f"Pumps,A,1,{cells}")[1]


def test_a_factor_within_the_unit_is_no_doubt(read):
    [version], warnings = read(f"{OFFER},MTBF (1000 h)", "Pumps,A,1,400")
    assert (version.life.rate, warnings) == (2.5e-6, "")


@pytest.mark.parametrize(
    ("headings", "cells"), [("Weibull alpha,Weibull beta", "1.5,87600"), ("α,β (years)", "1.5,10")]
)
def test_alpha_may_be_the_shape(read, headings, cells):
    [version], _ = read(f"{OFFER},{headings}", f"Pumps,A,1,{cells}")
    assert (version.life.shape, version.life.scale) == (1.5, 87600)


def test_of_rival_columns_the_one_that_holds_is_taken(read):
    [version], _ = read(f"{OFFER},Qmin (m3/h),Qmax (m3/h),Availability", "Pumps,A,1,20,80,0.9")
    assert version.states[1].performance == 80
    [version], _ = read("Part,Qty,λb (FPMH),πE,λp (FPMH)", "Diode,1,0.5,4,2")
    assert version.life.rate == 2e-6


def test_a_fleet_whose_headings_are_all_long_and_whose_names_are_headings(read):
    header = "Plant name,Capacity factor,Installed capacity (MW),Availability factor"
    versions, _ = read(header, "Alpha,0.6,100,0.95", "Beta,0.2,50,0.9")
    assert [(v.name, v.states[1].performance, v.states[1].probability) for v in versions] == [
        ("Alpha", 100, 0.95),
        ("Beta", 50, 0.9),
    ]


def test_a_few_quantities_may_count_up(read):
    versions, _ = read("Name,Capacity (MW),FOR,Number", "A,100,0.1,2", "B,50,0.1,3")
    assert [version.min_count for version in versions] == [2, 3]
    versions, _ = read("No,Name,Capacity (MW),FOR", "1,A,100,0.1", "2,B,50,0.1")
    assert [version.min_count for version in versions] == [1, 1]


@pytest.mark.parametrize(
    ("heading", "cells", "counts"),
    [("Count per board", (1, 12), [1, 12]), ("Designator", ("U1", "C1"), [1, 1]), ("Qty in stock", (1, 12), [0, 0])],
)
def test_a_board_with_prices(read, heading, cells, counts):
    rows = [f"Power,{part},{cell},2,40" for part, cell in zip(("Chip", "Capacitor"), cells, strict=True)]
    versions, _ = read(f"Assembly,Part,{heading},Unit price,FIT", *rows)
    assert [version.min_count for version in versions] == counts


def test_longer_headings_of_a_version_and_its_limit(read):
    [version], _ = read("Subsystem,Pump type,Cost,MTBF,Max. no. available", "Pumps,Screw,1,9000,2")
    assert (version.name, version.max_count) == ("Screw", 2)


def test_a_short_life_is_exported_with_its_unit(write, tmp_path):
    project = imported(write(f"{OFFER},MTBF,MTTR\nPumps,A,1,150,2")).project
    write_sheets(tmp_path / "out.csv", catalog_sheets(project))
    again = imported(tmp_path / "out.csv")
    assert (again.project.system, list(again.warnings)) == (project.system, [])


@pytest.mark.parametrize("heading", ["Sets", "#", "Units in service", "Amount", "n_units", "No. installed"])
@pytest.mark.parametrize("name", ["Name", "Version"])
def test_other_words_for_the_quantity_of_a_fleet(read, name, heading):
    versions, _ = read(f"{name},Capacity (MW),{heading},FOR", "A,100,2,0.1", "B,50,4,0.1")
    assert [version.min_count for version in versions] == [2, 4]


@pytest.mark.parametrize("heading", ["Unit no.", "Bus number", "Spare units", "Weight (relative units)"])
def test_what_is_no_quantity_of_a_fleet(read, heading):
    versions, _ = read(f"Name,Capacity (MW),{heading},FOR", "A,100,2,0.1", "B,50,4,0.1")
    assert [version.min_count for version in versions] == [1, 1]


def test_a_subtotal_is_no_unit(read):
    rows = ["A,100,0.1", "B,50,0.1", "Total coal,150,0.1", "C,20,0.1", "Fleet total,170,", "Total Refinery,33,0.1"]
    versions, warnings = read("Name,Capacity (MW),FOR", *rows)
    assert [version.name for version in versions] == ["A", "B", "C", "Total Refinery"]
    assert "“Total Refinery”) was read like any other" in warnings


@pytest.mark.parametrize(("heading", "cells"), [("In service", "10"), ("State of unit", ("Running", "Out of service"))])
def test_units_marked_as_unused(read, heading, cells):
    assert "out of use" in read(f"Name,Capacity (MW),FOR,{heading}", f"A,9,0.1,{cells[0]}", f"B,9,0.1,{cells[1]}")[1]


@pytest.mark.parametrize("heading", ["Weibull threshold (h)", "Location parameter γ [h]"])
def test_a_location_under_a_longer_heading_is_refused(read, heading):
    with pytest.raises(InputError, match="a life with a location"):
        read(f"{OFFER},Shape,Scale,{heading}", "Pumps,A,1,2,9000,500")


def test_min_is_no_count_beside_a_max_that_is_the_output(read):
    versions, _ = read(f"{OFFER},Capacity,Min,Max,FOR", "P,A,1,10,3,10,0.1", "P,B,1,5,2,5,0.1")
    assert [(version.min_count, version.max_count) for version in versions] == [(0, None)] * 2


@pytest.mark.parametrize(("heading", "cell"), [("AFR (% per year)", 0.1), ("Years between failures", 1000)])
def test_one_failure_in_a_thousand_years(read, heading, cell):
    [version], _ = read(f"{OFFER},{heading}", f"Disks,A,1,{cell}")
    assert version.life.rate == pytest.approx(0.001 / 8760)
