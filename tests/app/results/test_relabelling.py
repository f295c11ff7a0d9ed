"""A result follows the project's name and units for as long as its figures hold."""

import pytest
from PySide6.QtWidgets import QFileDialog, QLabel

import rapcore
from app.plots import Plot
from tests.app.catalog.steps import opened
from tests.app.driving import click_cell, click_menu, click_tab, fill, find, press, shown, solve, type_text, wait_until


@pytest.fixture
def relabelled(window):
    """The pump station, solved in k€ and then renamed and put in USD."""
    opened(window, "pump_station")
    solve(window)
    press("Ctrl+1")
    click_tab(window, "Project")
    fill(window, "Project name", "Waterworks")
    click_cell(find(window, "Resources"), 0, 1)
    type_text("USD\n")
    return window


def words_on_show(window):
    texts = [label.text() for label in window.findChildren(QLabel) if label.isVisible()]
    plots = [plot for plot in window.findChildren(Plot) if plot.isVisible()]
    return " ".join([*texts, *(axis.title for plot in plots for axis in (plot.chart.x, plot.chart.y))])


def test_every_page_and_file_has_the_new_unit_and_name(relabelled, export, tmp_path, monkeypatch):
    window = relabelled
    assert window.pages.catalog.answer.text.text().startswith("Total cost (USD) 607")
    for page in ("Optimize", "Results"):
        click_menu(window, "View", page)
        wait_until(lambda: "(USD)" in words_on_show(window) and "k€" not in words_on_show(window), 20)
    assert window.pages.results.status.text() == "Proved optimal"
    assert export()["Cost (USD)"] == "371"
    report = tmp_path / "report.html"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(report), ""))
    click_menu(window, "File", "Write a report")
    wait_until(report.exists)
    text = report.read_text("utf-8")
    assert "<title>Waterworks" in text and "costs 371 USD" in text and "(k€)" not in text


def test_figures_that_are_outdated_keep_the_unit_in_which_they_were_solved(relabelled, export):
    window = relabelled
    click_tab(window, "Components")
    table = find(window, "Versions")
    click_cell(table, 0, [column.title for column in table.cells.columns].index("Cost (USD)"))
    type_text("45000\n")
    press("Ctrl+3")
    assert window.pages.results.status.text() == "Outdated"
    assert export()["Cost (k€)"] == "371"


def test_a_new_resource_leaves_the_result_as_it_was(relabelled, export):
    click_cell(find(relabelled, "Resources"), len(rapcore.example("pump_station").resources))
    type_text("noise\n")
    press("Ctrl+3")
    assert "Noise" not in export() and shown(relabelled.pages.results.designs.table)[0][0] == "Answer"
