import re
import shutil
import subprocess
from html import unescape
from xml.etree import ElementTree

import pytest

import rapcore
from rapcore.charts import Axis, Chart, Series, as_svg
from rapcore.decision import around_the_answer
from rapcore.report import report_bytes
from rapcore.tables import Selection
from tests.rapcore.samples import KINDS, pinned, renamed, saved

needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext reads the PDF back")


def report_text(selection, path):
    path.write_bytes(report_bytes(selection, path.suffix))
    if path.suffix == ".pdf":
        text = subprocess.run(["pdftotext", "-layout", path, "-"], capture_output=True, check=True).stdout.decode()
    else:
        text = unescape(re.sub(r"<[^>]*>", " ", path.read_text("utf-8")))
    return " ".join(text.split())


def solved(name, **goal):
    project = rapcore.example(name)
    project = project.replace(goal=project.goal.replace(**goal))
    result = rapcore.solve(project, seed=7)
    return Selection(project, result.designs, result)


@pytest.mark.parametrize("name", ["r.html", pytest.param("r.pdf", marks=needs_poppler)])
def test_a_report_gives_what_a_review_asks_for(tmp_path, name):
    text = report_text(solved("lev4"), tmp_path / name)
    for expected in (
        *("Lowest cost with availability at least 0.99", "Proved optimal", "Solver auto", "Seed 7", "Cost 8.18"),
        *(f"RAP Studio {rapcore.__version__}", "fail independently", "weakest", "Capacity or demand, at least"),
        "4 1.367 75 0.953 7",  # a row of the catalog
    ):
        assert expected in text


@pytest.mark.parametrize("name", ["r.html", pytest.param("r.pdf", marks=needs_poppler)])
def test_names_stay_text(tmp_path, name):
    project = renamed(saved("capacity"), "<b>x</b>&amp;", "#panic() *a* $b$").replace(name="=1+1 <script>\x1b")
    text = report_text(pinned(project), tmp_path / name)
    assert "=1+1 <script>" in text
    assert "Weakest subsystem <b>x</b>&amp;" in text
    assert "#panic() *a* $b$" in text


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_has_its_report_and_claims_no_proof_for_a_given_design(tmp_path, kind):
    selection = pinned(saved(kind))
    text = report_text(selection, tmp_path / "r.html")
    assert selection.names[0] in text
    assert "Proved" not in text
    assert {"capacity": "exact extremes", "mission": "cold standby one version", "tunable": "alpha ×"}[kind] in text
    assert report_bytes(selection, ".pdf").startswith(b"%PDF")


def test_a_front_is_plotted_and_its_sensible_design_is_described(tmp_path):
    selection = solved("lev4a", kind="interval_front")
    text = report_text(selection, tmp_path / "r.html")
    assert f"There are {len(selection.designs)} designs" in text
    assert (text.count("Block diagram"), text.count("Best-case availability")) == (1, 1)


@needs_poppler
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("pump_station", "3 × Split-case 450 164"),
        ("data_centre", "down for 4.68 min a year"),
        ("generation", "Generators 3 × Gas turbine 110 MW 32 225"),
        ("satellite", "About one mission in 77 fails"),
        ("standby14", "S14"),
    ],
)
def test_the_first_page_holds_the_whole_decision(tmp_path, name, words):
    first, second, *_ = report_text(solved(name), tmp_path / "r.pdf").split("RAP Studio")
    for expected in ("The best design costs", "What to buy", "Proved optimal", "If the data are wrong", words):
        assert expected in first
    assert second.partition("page 1 of ")[2].split()[1:4] == ["About", "the", "project"]


def test_new_inputs_warnings_and_the_remark_are_reported(tmp_path):
    project = rapcore.example("pump_station")
    parts = [
        part.replace(common_cause={"same": 1e-6 if part.name == "Pumps" else 0}) for part in project.system.subsystems
    ]
    project = project.replace(
        system=project.system.replace(subsystems=parts),
        economics=project.economics.replace(discount_rate=0.7),
        goal=project.goal.replace(target=0.9999999),
    )
    result = rapcore.solve(project)
    first, rest = report_text(Selection(project, result.designs, result), tmp_path / "r.html").split(
        "About the project"
    )
    assert "the discount rate is 70%" in first
    assert "never fail together" in first
    for expected in ("Reserve units", "beta-factor", "Years counted 20", "0.002 k€ for a unit", "Fixed cost", "MTTR"):
        assert expected in rest


def test_a_proof_is_not_lost_to_rounding_between_search_and_explanation():
    selection = solved("lev4")
    [design] = selection.designs
    nudged = [design.replace(failure=design.failure.replace(best=design.failure.best * (1 - 1e-15)))]
    selection = Selection(selection.project, nudged, selection.result.replace(designs=nudged))
    assert b"The best design costs" in report_bytes(selection, ".html", cancel=lambda: True)


def test_a_finished_look_around_is_not_repeated(monkeypatch):
    selection = solved("lev4")
    around = around_the_answer(selection.project, selection.designs[0], selection.result)
    monkeypatch.delattr("rapcore.decision.searches.solve")
    assert b"Without this version" in report_bytes(selection, ".html", around)


def test_a_goal_out_of_reach_is_reported_with_its_reason(tmp_path):
    selection = solved("lev4", limits={"cost": 5})
    text = report_text(selection, tmp_path / "r.html")
    assert "No design can meet this goal" in text
    assert selection.result.message in text


def test_a_chart_puts_equal_nines_equally_far_apart_and_on_their_ticks():
    picture = ElementTree.fromstring(
        as_svg(Chart(Axis("x"), Axis("y", "nines"), [Series([1, 2, 3], [1e-1, 1e-3, 1e-5], "dots")]))
    )
    low, middle, high = (float(dot.get("cy")) for dot in picture.findall("{*}circle"))
    [tick] = [label for label in picture.findall("{*}text") if label.text == "0.999"]
    assert low - middle == pytest.approx(middle - high, abs=0.2)
    assert float(tick.get("y")) == pytest.approx(middle, abs=5)
