"""A file as people really save it gives the same project as a clean one."""

import re

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

import rapcore
from rapcore import InputError
from tests.rapcore.samples import TABLES, imported

CATALOGS = ["two-state-catalog.csv", "multi-state-catalog.csv", "mission-catalog.csv"]


def german(text):
    return text.replace(",", ";").replace(".", ",")


def first_rows_only(text):
    names = [line.split(",")[0] for line in text.splitlines()]
    return "\n".join(
        line.removeprefix(name) if name in names[:row] else line
        for row, (name, line) in enumerate(zip(names, text.splitlines(), strict=True))
    )


def costs(text, pattern):
    return re.sub(r"(?m)^([^,]+,[^,]+,)([\d.]+)", lambda found: found[1] + pattern.format(found[2]), text)


FORMS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 with tabs": lambda text: text.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "old Mac line ends": lambda text: text.replace("\n", "\r"),
    "semicolons and decimal commas": german,
    "Excel's separator line": lambda text: "sep=|\n" + text.replace(",", "|"),
    "quoted decimal commas": lambda text: re.sub(r"(\d+)\.(\d+)", r'"\1,\2"', text),
    "spaces": lambda text: text.replace(",", " , "),
    "dollars": lambda text: costs(text, "${}"),
    "euros in a code page": lambda text: german(costs(text, "{} €")).encode("cp1252"),
    "upper-case header": lambda text: text.split("\n")[0].upper() + text[text.index("\n") :],
    "title rows": lambda text: "Catalog, revision 3\nCost\n\n" + text,
    "empty rows and columns": lambda text: "," + text.replace("\n", ",,\n,,,\n,"),
    "names on first rows only": first_rows_only,
    "a total and a source": lambda text: text + "Total,,99\n\nSource: the vendors' data sheets\n",
    "the header again": lambda text: text + text.split("\n")[0],
    "a column of remarks": lambda text: text.replace("\n", ",see page 2\n").replace("see page 2", "Remarks", 1),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", CATALOGS)
def test_every_form_gives_the_same_project(name, form, write):
    assert imported(write(FORMS[form]((TABLES / name).read_text()))).project == imported(TABLES / name).project


def test_the_two_state_catalog_costs_8_18():
    project = imported(TABLES / CATALOGS[0], TABLES / "demand.csv").project
    result = rapcore.solve(project.replace(goal={"kind": "cheapest", "target": 0.99}))
    assert (result.status, result.designs[0].uses["cost"]) == ("optimal", 8.18)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Kühlöl"),
        ("cp1250", "Moduł główny"),
        ("mac_roman", "Kühlöl"),
        ("cp850", "Kühlöl Größe"),
        ("cp1251", "Насосы питательной воды"),
    ],
)
def test_a_legacy_code_page_is_guessed_and_the_guess_is_told(write, encoding, name):
    done = imported(write(f"Subsystem,Version,Cost,MTBF\n{name},A,1,100\n".encode(encoding)))
    assert done.project.system.subsystems[0].name == name
    assert name.split()[0] in done.notes[0]


def test_a_workbook_with_formats_merged_cells_and_several_sheets(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "plant.xlsx") as book:
        book.add_worksheet("Read me").write("A1", "Prices of March")
        sheet, percent = book.add_worksheet("Parts"), book.add_format({"num_format": "0.0%"})
        sheet.write_row("B2", ["Subsystem", "Model", "Price", "Capacity", "Unavailability (%)"])
        sheet.merge_range("B3:B4", "Pumps", book.add_format())
        sheet.write_row("C3", [100, 1.367, 50])
        sheet.write_row("C4", ["B", "2,5", 80, 0.5])
        sheet.write_formula("F3", "=1-0.97", percent, 1 - 0.97)
        book.add_worksheet("Load").write_column("A1", ["Load", 40, 60, 40])
    system = imported(tmp_path / "plant.xlsx").project.system
    found = [(v.name, v.uses["cost"], v.states[1].probability) for v in system.subsystems[0].versions]
    assert found == [("100", 1.367, 0.97), ("B", 2.5, 0.995)]
    assert [(row.level, row.weight) for row in system.demand] == [(60, 1), (40, 2)]


@pytest.mark.parametrize(
    ("value", "message"), [("#N/A", "Row 2, column E .*#N/A"), ("", "Row 2, column E .* has no value")]
)
def test_a_formula_without_a_number_is_not_taken_for_an_empty_cell(tmp_path, value, message):
    with xlsxwriter.Workbook(tmp_path / "plant.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["Subsystem", "Version", "Cost", "MTBF", "Max count"])
        sheet.write_row("A2", ["S", "V", 1, 100])
        sheet.write_formula("E2", "=NA()", None, value)
    with pytest.raises(InputError, match=message):
        imported(tmp_path / "plant.xlsx")


SPLINTERS = [
    '"',
    ",",
    ";",
    "\n",
    "%",
    "-1",
    "0",
    "1e999",
    "1e-320",
    "1,234",
    "Level",
    "Alpha,",
    "Shape,",
    " h",
    "–",
    "\0",
]


@given(
    st.sampled_from([*CATALOGS, "demand.csv"]),
    st.lists(
        st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(SPLINTERS) | st.text(max_size=3)), min_size=1
    ),
)
def test_damage_gives_a_project_or_the_input_error(tmp_path, name, changes):
    text = (TABLES / name).read_text()
    for share, length, splinter in changes:
        start = int(share**2 * len(text))
        text = text[:start] + splinter + text[start + length :]
        (tmp_path / name).write_bytes(text.encode())
        try:
            project = imported(tmp_path / name).project
        except InputError:
            continue
        assert not [
            problem
            for problem in rapcore.problems(project)
            if "must" in problem.message or "negative" in problem.message
        ]
