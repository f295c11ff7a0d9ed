"""An overhaul, an upgrade and a trip function, each from the forms to its report."""

import pytest
from PySide6.QtWidgets import QFileDialog, QLabel

import rapcore
from app.exchange.import_dialog import ImportDialog
from tests.app.driving import (
    activate,
    choose,
    click,
    click_cell,
    click_tab,
    fill,
    find,
    press,
    shown,
    solve,
    type_text,
    wait_until,
)


@pytest.fixture
def report(window, tmp_path, monkeypatch):
    def written():
        path = tmp_path / "report.html"
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_, **__: (str(path), ""))
        wait_until(lambda: not window.pages.results.busy)
        press("Ctrl+P")
        wait_until(path.exists)
        return path.read_text("utf-8")

    return written


def type_under(window, heading, text, row=0):
    versions = find(window, "Versions")
    click_cell(versions, row, [column.title for column in versions.cells.columns].index(heading))
    type_text(f"{text}\n")


def test_compressors_with_a_yearly_overhaul(window, export, report):
    click(window, "New repairable system")
    type_text("Compressors\n")
    click_cell(find(window, "Versions"), 0)
    type_text("50%\t9900\t100\t10\n")
    fill(window, "Required units", "2")
    click(window, "More options")
    click(window, "Planned maintenance")
    type_under(window, "Planned hours (h)", "12.5 days")
    press("Ctrl+2")
    fill(window, "Limit on cost", "30")
    solve(window)
    out, of_three, of_two = 900 / 8760, 3 * 0.01**2 * 0.99 + 0.01**3, 1 - 0.99**2
    assert float(export()["Planned downtime a year (h)"]) == pytest.approx(8760 * out * (of_two - of_three))
    assert "of it by planned maintenance" in (text := report()) and "Planned maintenance is not counted" not in text


def test_the_best_upgrade_for_a_budget(window, report):
    click(window, "New repairable system")
    type_text("Pumps\n")
    click_cell(find(window, "Versions"), 0)
    type_text("Old\t900\t100\t500\nNew\t1900\t100\t80\n")
    click(window, "More options")
    click(window, "Already owned")
    type_under(window, "Already owned", "1")
    press("Ctrl+2")
    fill(window, "Limit on cost", "100")
    solve(window)
    explorer = window.pages.results.explorer
    wait_until(lambda: explorer.insight is not None)
    remarks = [each.text() for each in explorer.figures.findChildren(QLabel)]
    assert explorer.figures.texts()["Cost"] == "80" and any(each.startswith("today 9") for each in remarks)
    to_buy = report().split("What to buy")[1].split("Today and after")[0]
    assert "1 × New" in to_buy and "Old" not in to_buy


def test_a_trip_function(window, export, report):
    click(window, "New safety function")
    type_text("Valves\n")
    click_cell(find(window, "Versions"), 0)
    type_text("Ball\t2000 FIT\t\t1e-6\t8\t3\n")
    fill(window, "Test intervals", "1 year, 2 years")
    assert [problem.blocking for problem in window.document.problems] == [False, False]
    fill(window, "Common cause", "10%")
    type_under(window, "Test coverage", "90%")
    press("F8")
    type_text("10 years\n")
    press("Ctrl+2")
    click(window, "Cheapest that reaches a target")
    choose(window, "Band", "SIL 2")
    solve(window)
    row = export()
    assert (row["Units in Valves"], row["Band (SIL)"]) == ("2 × Ball (1oo2, tested every year)", "2")
    click_tab(window, "Trips")
    assert shown(find(window, "Voting and trips"))[0][:3] == ["Valves", "1oo2", "1 year"]
    assert "in the band of SIL 2" in report()
    click_tab(window, "What if")
    click_cell(find(window, "Units to try"), 0, 4)
    type_text("2 years\n")
    draft = rapcore.evaluate(window.document.project, window.document.project.hand_made)
    assert draft.failure.worst > float(row["Failure on demand"])


def test_the_import_asks_whether_a_priced_fleet_is_paid_for(window, tmp_path):
    (table := tmp_path / "fleet.csv").write_text(
        "Subsystem,Version,Cost,Quantity,Capacity,Availability\nPumps,Old,50,2,60,0.95\n"
    )
    activate(dialog := ImportDialog(window, None, [table]))
    wait_until(dialog.paid_for.isVisible)
    assert not dialog.import_button.isEnabled()
    choose(dialog, "The listed units are", "Already owned: they cost nothing")
    wait_until(dialog.import_button.isEnabled)
    assert dialog.imported.project.system.subsystems[0].versions[0].installed == 2
    dialog.reject()
