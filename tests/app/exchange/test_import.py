import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from app.exchange.import_dialog import ImportDialog
from tests.app.driving import LEFT, activate, choose, click, fill, find, press, shown, solve, wait_until
from tests.rapcore.samples import TABLES, imported, saved

CATALOG, DEMAND = TABLES / "two-state-catalog.csv", TABLES / "demand.csv"


def checked(dialog):
    wait_until(lambda: dialog.outcome.message.text() != "Reading…", 30)
    return dialog.outcome.message.text()


def answer(dialog, words):
    box = find(dialog, "Answer")
    QTest.mouseClick(box, LEFT)
    for key in (Qt.Key.Key_Home, *[Qt.Key.Key_Down] * box.findText(words), Qt.Key.Key_Return):
        QTest.keyClick(box.view(), key)


@pytest.fixture
def open_dialog(qtbot, tmp_path):
    def open_one(content, project=None):
        (tmp_path / "plant.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        dialog = ImportDialog(None, project, [tmp_path / "plant.csv"])
        qtbot.addWidget(dialog)
        activate(dialog)
        checked(dialog)
        return dialog

    return open_one


def import_through(window, monkeypatch, *paths, button="Import"):
    def go_on():
        if isinstance(dialog := QApplication.activeModalWidget(), ImportDialog) and dialog.import_button.isEnabled():
            timer.stop()
            click(dialog, button)

    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (list(map(str, paths)), ""))
    timer = QTimer(interval=5, timeout=go_on)
    timer.start()
    patience = QTimer(interval=20_000, timeout=lambda: QApplication.activeModalWidget().reject())
    patience.start()
    press("Ctrl+I")
    patience.stop()
    assert not timer.isActive()
    activate(window)


def test_from_spreadsheets_to_the_cheapest_design(window, monkeypatch):
    import_through(window, monkeypatch, CATALOG, DEMAND)
    assert window.document.project.name == "two-state-catalog"
    window.document.edit(window.document.project.replace(goal={"kind": "cheapest", "target": 0.99}), "Set the goal")
    assert solve(window).result.designs[0].uses["cost"] == 8.18


def test_a_demand_curve_goes_into_the_open_project_as_one_undo_step(window, monkeypatch):
    import_through(window, monkeypatch, CATALOG)
    before = window.document.project
    import_through(window, monkeypatch, DEMAND, button="Cancel")
    assert window.document.project is before
    import_through(window, monkeypatch, DEMAND)
    assert window.document.project.system == imported(CATALOG, DEMAND).project.system
    press("Ctrl+Z")
    assert window.document.project == before


def test_a_wrong_guess_can_be_corrected(open_dialog):
    dialog = open_dialog("Subsystem;Version;Tarif;Lebensdauer\n<b>x</b>;=1+1;1.250;2\n")
    assert "No column says how the units fail" in checked(dialog)
    assert shown(dialog.previews[0].view)[1][:2] == ["<b>x</b>", "=1+1"]
    choose(dialog, "Meaning of column C", "Cost")
    choose(dialog, "Meaning of column D", "MTBF (years)")
    assert "plant.csv: Row 2, column C (“Tarif”): “1.250” could be" in checked(dialog)
    assert dialog.previews[0].view.model().index(1, 2).data(Qt.ItemDataRole.BackgroundRole) is not None
    assert not dialog.import_button.isEnabled()
    choose(dialog, "Decimal mark", "Comma (0,97)")
    assert checked(dialog).startswith("A mission system: 1 subsystem; 1 version to choose from; a unit fails every 2 y")
    [version] = dialog.imported.project.system.subsystems[0].versions
    assert (version.name, version.uses, version.life.rate) == ("=1+1", {"cost": 1250}, 1 / 17520)


def test_a_table_without_a_header(open_dialog):
    dialog = open_dialog("100,20\n80,80\n")
    choose(dialog, "This table is", "Demand curve")
    assert checked(dialog) == "Which is the load: column A, column B?"
    answer(dialog, "column A")
    assert checked(dialog) == "What is column B: Duration or Ignore?"
    answer(dialog, "Duration")
    checked(dialog)
    assert [(row.level, row.weight) for row in dialog.imported.project.system.demand] == [(100, 20), (80, 80)]


def test_the_header_row_can_be_set_and_enter_there_does_not_import(open_dialog):
    dialog = open_dialog("Level,Hours,Date\nLoad,Share\n100,20\n")
    fill(dialog, "Header row", "2")
    assert checked(dialog).startswith("A capacity system: peak load 100.")
    fill(dialog, "Header row", "2")
    assert dialog.isVisible()


def test_another_encoding_keeps_the_corrections(open_dialog):
    dialog = open_dialog("Subsystem,Version,Tarif,MTBF\nČerpadlo,A,1,2\n".encode("cp1250"))
    choose(dialog, "Meaning of column C", "Cost")
    choose(dialog, "Encoding", "Central European")
    checked(dialog)
    [part] = dialog.imported.project.system.subsystems
    assert (part.name, part.versions[0].uses) == ("Čerpadlo", {"cost": 1})


def test_the_open_project_is_updated_or_replaced_as_chosen(open_dialog):
    dialog = open_dialog(CATALOG.read_text(), saved("capacity"))
    assert dialog.imported.is_new
    for destination, subsystems in (("update and add", 5), ("replace its catalog", 4)):
        choose(dialog, "Import into", f"The open project: {destination}")
        checked(dialog)
        assert (dialog.imported.is_new, len(dialog.imported.project.system.subsystems)) == (False, subsystems)


def test_a_file_that_is_no_table_is_explained(open_dialog):
    dialog = open_dialog(b"%PDF-1.7")
    assert "a PDF document, not a table" in dialog.unreadable.message.text()
    assert not dialog.import_button.isEnabled()


def test_a_doubt_stands_out_until_it_is_settled(open_dialog):
    dialog = open_dialog("Name,Pmax (MW),Min (MW),FOR\nA,100,30,0.4\n")
    lines = dialog.notes.toPlainText().splitlines()
    assert lines[0].startswith("Warning: plant.csv: Row 2 (“A”): “0.4”")
    assert any("“Min (MW)”: left out" in line for line in lines)
    assert dialog.outcome.property("tone") == "warning"
    choose(dialog, "Meaning of column D", "Unavailability (%)")
    choose(dialog, "Meaning of column C", "Resource: min (MW)")
    checked(dialog)
    assert (dialog.outcome.property("tone"), "Warning" in dialog.notes.toPlainText()) == ("good", False)
    assert dialog.imported.project.system.subsystems[0].versions[0].states[0].probability == 0.004


def test_a_correction_takes_the_meaning_from_the_column_that_was_guessed(open_dialog):
    dialog = open_dialog("Name,Nameplate (MW),Summer capacity (MW),FOR\nA,100,90,0.04\n")
    choose(dialog, "Meaning of column C", "Capacity (MW)")
    checked(dialog)
    assert dialog.previews[0].meanings.choosers[1].currentText() == "Resource: nameplate (MW)"
    assert dialog.imported.project.system.subsystems[0].versions[0].states[1].performance == 90


def test_all_faults_are_listed_and_marked(open_dialog):
    dialog = open_dialog("Subsystem,Version,Cost,MTBF\nS,A,x,900\nS,B,1,-5\n")
    assert checked(dialog) == "2 faults are listed above."
    assert "“-5” is negative" in dialog.notes.toPlainText()
    cells = dialog.previews[0].view.model()
    marked = [(r, c) for r in range(3) for c in range(4) if cells.index(r, c).data(Qt.ItemDataRole.BackgroundRole)]
    assert marked == [(1, 2), (2, 3)]


def test_import_waits_for_an_answer_which_the_next_table_remembers(open_dialog):
    text = "Name,Summer capacity (MW),Winter capacity (MW),FOR\nA,80,90,0.04\n"
    dialog = open_dialog(text)
    assert (checked(dialog).startswith("Which is the Capacity"), dialog.import_button.isEnabled()) == (True, False)
    answer(dialog, "column C (“Winter capacity (MW)”)")
    assert "1 unit, 90 MW installed" in checked(dialog)
    click(dialog, "Import")
    again = open_dialog(text.replace("90", "95"))
    assert "1 unit, 95 MW installed" in checked(again)
    assert "As you chose for an earlier table, column C" in again.notes.toPlainText()
