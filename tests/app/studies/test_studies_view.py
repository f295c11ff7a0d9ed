import csv
import re
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QDialog, QFileDialog

from rapcore import Project, example
from rapcore.charts import as_svg
from rapcore.model import CapacitySystem, Economics, Goal
from rapcore.studies import generate
from tests.app.driving import activate, choose, click, click_cell, fill, find, press, shown, type_text, wait_until

BUDGETED = example("lev4").replace(goal=Goal(limits={"cost": 8.18}))


@pytest.fixture
def studies(window):
    def open_with(project):
        window.files.begin(project)
        press("Ctrl+4")
        wait_until(lambda: window.pages.studies.form.ready)
        return window.pages.studies

    return open_with


def run(view):
    click(view, "Run study")
    wait_until(lambda: not view.running)


def legend(plot):
    return [label.text for _, label in plot.legend.items]


def test_solvers_are_compared_and_exported(studies, tmp_path, monkeypatch):
    view = studies(BUDGETED)
    assert [name for name, box in view.form.boxes.items() if box.isEnabled()] == ["auto", "exact", "r-nm-iega", "iega"]
    click(view, "Why some are greyed")
    assert view.form.boxes["memetic"].isVisible() and "memetic is for mission systems" in view.form.unfit.text()
    fill(view, "Runs each", "3")
    run(view)
    assert "6 runs of r-nm-iega, iega" in view.status.text() and "Proved optimum" in view.status.text()
    assert [row[0] for row in shown(view.panel.table)] == legend(view.panel.curves) == ["r-nm-iega", "iega"]
    assert "Mann–Whitney" in view.panel.verdict.text()
    click_cell(view.panel.table, 1)
    assert legend(view.panel.curves) == ["iega"]
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "study.csv"), ""))
    click(view, "Export…")
    wait_until((tmp_path / "study-convergence.csv").exists)
    with (tmp_path / "study-runs.csv").open(encoding="utf-8-sig") as stream:
        assert [row["Seed"] for row in csv.DictReader(stream)] == ["1", "2", "3"] * 2


def test_the_grid_of_two_settings_is_a_heat_map(studies):
    view = studies(BUDGETED)
    choose(view, "Kind of study", "Sweep solver settings")
    fill(view, "Values", "0.2, 0.6")
    fill(view, "Second values", "0, 0.3, 0.5")
    fill(view, "Runs each", "2")
    run(view)
    heat = view.panel.heat_map
    assert heat.isVisible() and [(row[0], len(row)) for row in shown(heat)] == [("0.2", 4), ("0.6", 4)]
    cells = sorted((heat.model().index(r, c) for r in range(2) for c in range(1, 4)), key=lambda at: float(at.data()))
    assert cells[0].data(Qt.ItemDataRole.BackgroundRole).red() < cells[-1].data(Qt.ItemDataRole.BackgroundRole).red()
    choose(view, "Figure shown", "Reached")
    assert {cell for row in shown(heat) for cell in row[1:]} <= {"0", "1", "2"}
    # A table with fewer columns takes the place of this one.
    choose(view, "Kind of study", "Sweep a limit or the target")
    fill(view, "Values", "7.009, 8.18")
    fill(view, "Runs each", "")
    run(view)
    assert view.panel.sweep.isVisible()
    assert [row[:2] for row in shown(view.panel.table)] == [["7.009", "0.96255"], ["8.18", "0.991483"]]


def test_fronts_are_overlaid(studies):
    view = studies(example("lev4a"))
    fill(view, "Runs each", "1")
    run(view)
    assert view.panel.fronts.isVisible() and set(legend(view.panel.fronts)) == {"proved front", "co-sp-nsga2", "nsga2"}


def test_a_study_is_drawn_as_it_runs_and_stop_keeps_the_finished_runs(studies):
    view = studies(BUDGETED)
    fill(view, "Runs each", "2")
    run(view)
    fill(view, "Runs each", "5000")
    view.start()
    assert not view.panel.isVisible()  # what it holds is the earlier study's
    wait_until(view.panel.isVisible)
    first = shown(view.panel.table)
    click_cell(view.panel.table, 0)
    wait_until(lambda: shown(view.panel.table) != first)
    assert view.running and "So far" in view.status.text() and not view.panel.verdict.isVisible()
    assert legend(view.panel.curves) == ["r-nm-iega"]
    click(view, "Stop study")
    wait_until(lambda: not view.running)
    assert view.badge.text() == "Stopped" and 0 < view.findings.runs < 10_000


def test_findings_are_marked_after_an_edit_and_go_with_their_project(studies, window):
    view = studies(example("lev4"))
    choose(view, "Kind of study", "Sweep a limit or the target")
    run(view)
    assert not view.outdated.isVisible()
    window.document.set(("system", "demand", 0, "level"), 90.0, "edit the demand")
    assert view.outdated.isVisible()
    press("Ctrl+Z")
    assert not view.outdated.isVisible()
    wait_until(lambda: view.form.ready)
    click(view, "Run study")
    studies(example("bridge"))
    assert view.findings is None and not view.running and not view.panel.isVisible()


def test_what_cannot_run_says_why(studies):
    view = studies(BUDGETED)
    click(view, "r-nm-iega")
    click(view, "iega")
    run(view)
    assert view.refusal.message.text() == "Tick at least one solver."
    choose(view, "Kind of study", "Sweep a limit or the target")
    fill(view, "Values", "8, <b>x</b>")
    run(view)
    assert "“<b>x</b>” is not a number" in view.refusal.message.text()
    run(studies(Project(system=CapacitySystem())))
    assert "no subsystem yet" in view.refusal.message.text()


def test_a_generated_system_opens_as_a_new_project(studies, window):
    view = studies(BUDGETED)
    click(view, "Random test system")
    fill(view, "Subsystems", "4")
    click(view, "Generate")
    assert window.document.project == generate(4) and window.document.modified


def test_the_total_cost_is_swept_over_the_loss_cost(studies, window):
    view = studies(example("bridge").replace(goal=Goal(kind="lowest_total_cost"), economics=Economics(loss_cost=1e4)))
    choose(view, "Kind of study", "Sweep a limit or the target")
    run(view)
    prices, totals = zip(*(row[:2] for row in shown(view.panel.table)), strict=True)
    assert len(prices) == 5 and list(map(float, totals)) == sorted(set(map(float, totals)))
    assert view.panel.sweep.isVisible() and view.panel.measure.value() == "Total cost"
    window.document.set(("economics", "loss_cost"), 1.0, "edit the loss cost")
    assert view.outdated.message.text().startswith("The economics have changed")


def test_the_suggested_targets_lie_around_the_projects_own(studies):
    view = studies(example("lev4").replace(goal=Goal(kind="cheapest", target=0.9999)))
    choose(view, "Kind of study", "Sweep a limit or the target")
    assert view.form.values[0].text() == "0.999, 0.9995, 0.9999, 0.99995, 0.99999"


@pytest.mark.parametrize("picture", ["Heat map", "Sweep", "Convergence", "Box plots"])
def test_each_picture_is_saved_at_the_chosen_size(studies, tmp_path, monkeypatch, picture):
    view = studies(BUDGETED)
    choose(view, "Kind of study", "Sweep solver settings")
    for name, text in (("Values", "0.2, 0.6"), ("Second values", "0.3"), ("Runs each", "2")):
        fill(view, name, text)
    run(view)
    click(view, picture)
    save, _, size = view.panel.picture_button.menu().actions()
    size.trigger()
    activate(dialog := view.findChild(QDialog))
    find(dialog, "Width").setFocus()
    press("Ctrl+A")
    type_text("85\t60\n")
    for kind in ("SVG drawing (*.svg)", "PDF drawing (*.pdf)", "PNG picture (*.png)"):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *asked, kind=kind: (str(tmp_path / "fig"), kind))
        save.trigger()
        wait_until((tmp_path / f"fig{kind[-5:-1]}").exists, 30)
    root, image = ElementTree.parse(tmp_path / "fig.svg").getroot(), QImage(str(tmp_path / "fig.png"))
    assert (root.get("width"), root.get("height"), image.width(), image.height()) == ("85mm", "60mm", 1004, 709)
    assert image.pixelColor(1, 1).name() == "#ffffff"
    pdf = (tmp_path / "fig.pdf").read_bytes()
    assert (
        re.search(rb"MediaBox ?\[0 0 240\.9\d* 170\.0", pdf)
        and b"/Font" in pdf
        and b"/Subtype/Image" not in pdf.replace(b" ", b"")
    )


@pytest.mark.parametrize("kind", ["most_reliable", "cost_front"])
def test_a_study_that_finds_nothing_names_its_solvers_in_every_picture(studies, kind):
    view = studies(example("lev4").replace(goal=Goal(kind=kind, target=0.999, limits={"cost": 3})))
    fill(view, "Runs each", "2")
    run(view)
    assert "No design can meet this goal" in view.status.text()
    pictures = {"Convergence": view.panel.curves, "Box plots": view.panel.boxes}
    for title, plot in (pictures | ({"Fronts": view.panel.fronts} if kind == "cost_front" else {})).items():
        click(view, title)
        plot.grab()
        assert as_svg(plot.chart).count("(no design found)") == len(view.findings.summaries)
