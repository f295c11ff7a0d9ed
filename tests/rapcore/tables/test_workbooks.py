"""A workbook is read as its user sees it."""

import re
import zipfile
from datetime import datetime, timedelta

import openpyxl
import pytest
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from rapcore import InputError
from tests.rapcore.samples import TABLES, imported

HEADER = ["Subsystem", "Version", "Cost", "Capacity (MW)", "MTBF", "MTTR", "Max count"]


@pytest.fixture
def read(tmp_path):
    """`cells` gives a value, or a value with its number format, by its place."""

    def read_book(change=None, **cells):
        book = openpyxl.Workbook()
        for row in (HEADER, ["Pumps", "A", 5200, 2, 9000, 8, 3], ["Pumps", "B", 6200, 2, 9000, 8, 3]):
            book.active.append(row)
        for place, cell in cells.items():
            book.active[place], book.active[place].number_format = cell if type(cell) is tuple else (cell, "General")
        if change:
            change(book.active)
        book.save(tmp_path / "plant.xlsx")
        done = imported(tmp_path / "plant.xlsx")
        return done.project.system.subsystems[0].versions, " ".join(done.warnings)

    return read_book


@pytest.mark.parametrize(
    ("place", "value", "number_format", "field", "expected"),
    [
        ("E2", 2, '0.0 "years"', "mtbf", 17520),
        ("E2", 400, r"General\ \d", "mtbf", 9600),
        ("E2", 9000, '0,"k"', "mtbf", 9000),
        ("F2", 1.5, "[h]:mm", "mttr", 36),
        ("F2", 0.25, "h:mm", "mttr", 6),
        ("F2", 1.25, "h:mm", "mttr", 30),
        ("D2", 500, '#,##0 "kW"', "capacity", 0.5),
        ("D2", 2500, '0.0, "MW"', "capacity", 2.5),
        ("D2", 2, r'_(* #,##0_%_);_(* \(#,##0\);_(* "-"_)', "capacity", 2),
        ("C2", 5200, '#,##0.0, "k€"', "uses", {"cost": 5200}),
        ("C2", 5200, "[$€-407] #,##0.00;[Red]-0", "uses", {"cost": 5200}),
        ("G2", 4, '0 "pcs"', "max_count", 4),
    ],
)
def test_what_a_number_format_shows_counts(read, place, value, number_format, field, expected):
    assert getattr(read(**{place: (value, number_format)})[0][0], field) == expected


def test_a_percent_sign_that_is_only_shown(read):
    versions, _ = read(E1="FOR", F1="Notes", E2=(0.8, '0.0"%"'), E3=(0.008, "0.0%"))
    assert [version.states[0].probability for version in versions] == [0.008, 0.008]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (
            {"C2": (5200, '"$"#,##0'), "C3": (6200, "#,##0 [$€-407]")},
            r"Row 3, column C .* in €, but this column is in \$",
        ),
        ({"E2": (5, '0 "kg"')}, "“kg” is not a known unit for a time"),
        ({"E2": (0.5, "0%")}, "“%” is not a known unit for a time"),
        ({"C3": "=C2*1.2"}, r"Row 3, column C .* “=C2\*1.2” has no value yet"),
        ({"B3": "#REF!"}, "Row 3, column B .* “#REF!” is a spreadsheet's error"),
        ({"C3": (45000, "yyyy-mm-dd")}, "Row 3, column C .* not a number"),
    ],
)
def test_what_cannot_be_meant_is_refused(read, cells, message):
    with pytest.raises(InputError, match=message):
        read(**cells)


def test_a_zero_that_stands_in_for_a_formula_is_no_price(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "plant.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["Subsystem", "Version", "Cost", "MTBF"])
        sheet.write_row("A2", ["S", "V", "=100*2", 9000])
    with pytest.raises(InputError, match=r"Row 2, column C .* has no value yet"):
        imported(tmp_path / "plant.xlsx")


def test_formulas_and_errors_do_not_block_from_columns_that_do_not_matter(read):
    versions, warning = read(H1="Margin", H2="=C2*0.1", H3="#DIV/0!")
    assert (versions, "“Margin”" in warning) == (read()[0], True)


def test_merged_cells_hold_for_all_their_rows(read):
    def merge(sheet):
        for area in ("A2:A3", "C2:C3", "G2:G3"):
            sheet.merge_cells(area)

    assert [(version.uses["cost"], version.max_count) for version in read(merge)[0]] == [(5200, 3)] * 2


def test_a_heading_merged_over_two_bounds(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "plant.xlsx") as book:
        sheet = book.add_worksheet()
        for area, text in (("A1:A2", "Subsystem"), ("B1:B2", "Cost"), ("C1:D1", "Reliability")):
            sheet.merge_range(area, text, book.add_format())
        sheet.write_row("C2", ["low", "high"])
        sheet.write_row("A3", ["S", 1, 0.9, 0.95])
    assert imported(tmp_path / "plant.xlsx").project.system.subsystems[0].versions[0].life.reliability == (0.9, 0.95)


def test_what_is_hidden_is_read_and_pointed_out(read):
    def hide(sheet):
        sheet.row_dimensions[3].hidden = sheet.column_dimensions["G"].hidden = True

    versions, warnings = read(hide)
    assert versions == read()[0]
    assert "hidden or filtered out were read too: 3" in warnings
    assert "Column G (“Max count”) is hidden" in warnings


def test_what_is_struck_through_is_pointed_out(read):
    def strike(sheet):
        sheet["B3"].font = openpyxl.styles.Font(strike=True)

    assert "struck through were read too: 3" in read(strike)[1]


def test_quantities_that_were_never_calculated_are_refused(read):
    with pytest.raises(InputError, match=r"Units.*formula"):
        read(A1="Name", B1="Note", C1="Notes", G1="Units", G2="=1+1", G3="=1+2")


def test_dates_and_times_as_a_workbook_holds_them(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Date", "Time", "Load"])
    for minutes in (*range(0, 240, 60), *range(240, 300, 15)):
        time = datetime(2025, 1, 1) + timedelta(minutes=minutes)
        book.active.append([time.date(), time.time(), 80 if minutes < 240 else 50])
    book.save(tmp_path / "loads.xlsx")
    demand = imported(tmp_path / "loads.xlsx").project.system.demand
    assert [(row.level, row.weight) for row in demand] == [(80, 4), (50, 1)]


def rich(*runs):
    """Text, and (text, its font's options)."""
    blocks = (run if isinstance(run, str) else TextBlock(InlineFont(**run[1]), run[0]) for run in runs)
    return CellRichText(*blocks)


RAISED = {"vertAlign": "superscript"}


@pytest.mark.parametrize(
    ("runs", "mtbf"),
    [
        (("10", ("5", RAISED)), 1e5),
        (("2.5×10", ("3", RAISED)), 2500),
        (("90", ("00", {"b": True, "strike": False})), 9000),
    ],
)
def test_a_raised_exponent(read, runs, mtbf):
    assert read(E2=rich(*runs))[0][0].mtbf == mtbf


@pytest.mark.parametrize(
    "runs", [("24", ("1", RAISED)), ("24", ("h", RAISED)), ("10", ("2", RAISED)), (("5", {"strike": True}), "4")]
)
def test_a_footnote_mark_or_a_struck_digit_is_no_digit(read, runs):
    with pytest.raises(InputError, match=r"Row 2, column F \(“MTTR”\)"):
        read(F2=rich(*runs))


def test_a_footnote_mark_in_a_heading(read):
    assert read(F1=rich("MTTR", ("2", RAISED))) == read()


@pytest.mark.parametrize("epoch", [WINDOWS_EPOCH, MAC_EPOCH])
@pytest.mark.parametrize("hours", [30, 59 * 24 + 6, 60 * 24 + 6, 8000])
@pytest.mark.parametrize("number_format", ['d "days" h:mm', "[h]:mm"])
def test_a_long_duration_keeps_its_length(read, epoch, hours, number_format):
    versions, _ = read(lambda sheet: setattr(sheet.parent, "epoch", epoch), E2=(hours / 24, number_format))
    assert versions[0].mtbf == pytest.approx(hours, rel=1e-12)


def test_a_strict_workbook(read, tmp_path):
    usual = read()[0]
    with zipfile.ZipFile(tmp_path / "plant.xlsx") as old, zipfile.ZipFile(tmp_path / "strict.xlsx", "w") as new:
        for name in old.namelist():
            content = re.sub(
                rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006",
                rb"purl.oclc.org/ooxml/\1",
                old.read(name),
            )
            new.writestr(name, content)
    assert imported(tmp_path / "strict.xlsx").project.system.subsystems[0].versions == usual


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_other_workbooks_give_their_values_and_say_what_is_not_checked(suffix):
    done = imported(TABLES / f"two-state-catalog.{suffix}")
    assert done.project == imported(TABLES / "two-state-catalog.csv").project
    assert ["only the values are read" in warning for warning in done.warnings] == [True]
