import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rapcore
from rapcore.model import ExponentialLife
from rapcore.tables import Selection, Sheet, Success, export_designs, write_sheets
from rapcore.tables.designs import designs_as_json_data
from rapcore.tables.sheets import guarded, unguarded
from tests.rapcore.analysis.plants import design, mission, part, priced, varied
from tests.rapcore.samples import AWKWARD_NAMES, KINDS, csv_rows, pinned, renamed, saved


def test_the_summary_has_a_row_for_each_design(tmp_path):
    project = rapcore.example("lev4")
    result = rapcore.solve(project)
    other = rapcore.evaluate(project, {"subsystems": [{"name": f"S{n}", "counts": {"1": 4}} for n in "1234"]})
    summary, materials = export_designs(tmp_path / "out.csv", Selection(project, [*result.designs, other], result))
    best, entered = csv_rows(summary)
    assert (best["Design"], best["Cost"], best["Status"], best["Units in S1"]) == (
        "1",
        "8.18",
        "Proved optimal",
        "3 × version 1",
    )
    assert float(best["Availability"]) == pytest.approx(0.99148, abs=1e-5)
    assert (entered["Cost"], entered["Status"]) == ("7.732", "Evaluated")
    assert materials.name == "out-bill-of-materials.csv"
    assert summary.read_bytes().startswith(b"\xef\xbb\xbf")


@pytest.mark.parametrize("kind", KINDS)
def test_the_bill_of_materials_adds_up_to_the_design(kind, tmp_path):
    selection = pinned(saved(kind))
    lines = csv_rows(export_designs(tmp_path / "out.csv", selection)[1])
    [whole] = selection.designs
    assert sum(int(line["Count"]) for line in lines) == sum(filling.units for filling in whole.subsystems)
    for resource, total in whole.uses.items():
        [heading] = [heading for heading in lines[0] if heading.lower().startswith(f"{resource} total")]
        assert sum(float(line[heading]) for line in lines) == pytest.approx(total, rel=1e-12)


def test_downtime_and_the_parts_of_the_total_cost_are_exported(tmp_path):
    project = varied(priced(), strategies=["cold"], dormancy=1.0)
    project = varied(project, versions=[project.system.subsystems[0].versions[0].replace(fixed_cost=30.0)])
    selection = Selection(project, [rapcore.evaluate(project, design("cold", A=2))])
    [row], [line] = map(csv_rows, export_designs(tmp_path / "out.csv", selection))
    titles = ["Cost (€)", "Running cost (€)", "Losses (€)", "Total cost (€)"]
    titles += ["Unavailability", "Downtime a year (h)", "Outages a year", "Mean outage (h)"]
    assert [float(row[title]) for title in titles] == pytest.approx([230, 40, 8.76, 278.76, 1e-4, 0.876, 0.1752, 5])
    assert row["Units in A"] == "2 × v (warm standby)"
    assert list(line.items())[3:] == [
        ("Count", "2"),
        ("Redundancy", "Warm standby"),
        ("Fixed cost (€)", "30"),
        ("Cost each (€)", "100"),
        ("Cost total (€)", "230"),
        ("Yearly cost each (€)", "10"),
        ("Yearly cost total (€)", "20"),
    ]
    summary = openpyxl.load_workbook(export_designs(tmp_path / "out.xlsx", selection)[0])["Summary"]
    assert dict(zip(*summary.values, strict=True))["Total cost (€)"] == 278.76


def test_json_designs_have_their_costs_and_outages_and_read_back():
    [data] = designs_as_json_data(priced(), [rapcore.evaluate(priced(), design(A=1))])
    assert data["outages"] == pytest.approx({"downtime_hours_a_year": 87.6, "per_year": 8.76, "mean_hours": 10})
    assert data["costs"] == pytest.approx({"purchase": 100, "running": 20, "losses": 876, "total": 996})
    assert rapcore.evaluate(priced(), data).costs.total == data["costs"]["total"]


def test_mixed_standby_is_exported_with_its_running_units(tmp_path):
    project = mission(part("A", ExponentialLife(rate=1), strategies=["mixed"]))
    selection = Selection(project, [rapcore.evaluate(project, design("mixed", 2, A=3))])
    [row], [line] = map(csv_rows, export_designs(tmp_path / "out.csv", selection))
    assert list(row) == ["Design", "Cost", "Reliability", "Failure probability", "Status", "Units in A"]
    assert row["Units in A"] == "3 × v (mixed standby, 2 running)"
    assert (line["Redundancy"], line["Running units"]) == ("Mixed standby", "2")


def test_decimal_commas_come_with_semicolons(tmp_path):
    [row] = csv_rows(export_designs(tmp_path / "out.csv", pinned(saved("capacity")), decimal_comma=True)[0], ";")
    assert (row["Design"], row["Cost (M€)"], row["Weight (kg)"]) == ("Today", "0,852", "620")
    assert row["Availability, worst case"] < row["Availability, best case"]


def test_semicolons_can_come_with_decimal_points(tmp_path):
    [row] = csv_rows(export_designs(tmp_path / "out.csv", pinned(saved("capacity")), semicolons=True)[0], ";")
    assert row["Cost (M€)"] == "0.852"


def test_projects_with_other_columns_share_one_table(tmp_path):
    first, second = csv_rows(
        export_designs(tmp_path / "out.csv", pinned(saved("capacity")), pinned(saved("tunable")))[0]
    )
    assert (first["Project"], first["Volume"], second["Project"], second["Volume"]) == (
        "Cooling plant",
        "",
        "Valves",
        "4",
    )


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_a_name_stays_text(name, tmp_path):
    selection = pinned(renamed(saved("capacity"), name, name))
    book = openpyxl.load_workbook(export_designs(tmp_path / "out.xlsx", selection)[0])
    assert [(cell.value, cell.data_type) for cell in book["Bill of materials"][2][1:3]] == [(name, "s")] * 2
    [line] = csv_rows(export_designs(tmp_path / "out.csv", selection)[1])
    assert line["Version"] == (name if name in ("<b>x</b>", "A&B", "a;=b") else f"'{name}")


@given(st.text("'=+-@1.e x\t", max_size=6))
def test_the_apostrophe_comes_off_again(text):
    assert unguarded(guarded(text)) == text


def test_a_success_below_one_never_shows_as_one(tmp_path):
    sheet = Sheet("S", ["Success"], [[Success(failure)] for failure in (0.0, 0.25, 1e-6, 3.2e-9, 1.2341e-30)])
    [text], [book] = (write_sheets(tmp_path / name, [sheet]) for name in ("s.csv", "s.xlsx"))
    assert [row["Success"] for row in csv_rows(text)] == ["1", "0.75", "0.999999", "1 − 3.200e-9", "1 − 1.235e-30"]
    *_, close, closer = openpyxl.load_workbook(book)["S"]["A"]
    assert (close.value, close.number_format, closer.value) == (0.9999999968, "0.000000000000", "1 − 1.235e-30")
