import pytest
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QFileDialog, QMainWindow

from app import exchange
from app.exchange.saving import COMMA_CSV, POINT_CSV, WORKBOOK
from tests.app.driving import Answers, open_box, wait_until
from tests.rapcore.samples import csv_rows, imported, pinned, saved


@pytest.fixture
def save(qtbot, monkeypatch, tmp_path):
    """Runs an action with this answer to its file dialog, and returns what the status bar says in the end."""
    parent = QMainWindow()
    qtbot.addWidget(parent)

    def run(action, subject, name, kind=""):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / name), kind))
        action(parent, subject)
        wait_until(lambda: not parent.statusBar().currentMessage().startswith("Writing"))
        return parent.statusBar().currentMessage()

    return run


@pytest.mark.parametrize(
    ("region", "name", "kind", "separator", "cost"),
    [
        ("en_US", "d.csv", WORKBOOK, ",", "0.852"),
        ("de_DE", "d.csv", WORKBOOK, ";", "0,852"),
        ("de_CH", "d.csv", WORKBOOK, ";", "0.852"),
        ("de_DE", "d", POINT_CSV, ",", "0.852"),
        ("en_US", "d", COMMA_CSV, ";", "0,852"),
    ],
)
def test_csv_follows_the_region_unless_a_kind_is_chosen(save, tmp_path, region, name, kind, separator, cost):
    before = QLocale()
    QLocale.setDefault(QLocale(region))
    said = save(exchange.export_designs, pinned(saved("capacity")), name, kind)
    QLocale.setDefault(before)
    assert "d.csv and d-bill-of-materials.csv" in said
    assert csv_rows(tmp_path / "d.csv", separator)[0]["Cost (M€)"] == cost


def test_the_second_file_is_not_replaced_without_asking(save, tmp_path):
    (materials := tmp_path / "d-bill-of-materials.csv").write_text("mine")
    with Answers("Cancel"):
        save(exchange.export_designs, pinned(saved("capacity")), "d.csv")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]
    with Answers("Replace"):
        save(exchange.export_designs, pinned(saved("capacity")), "d.csv")
    assert csv_rows(materials)[0]["Version"] == "Large"


def test_a_file_that_cannot_be_written_is_explained(save):
    assert save(exchange.export_designs, pinned(saved("capacity")), "gone/d.xlsx") == ""
    assert "d.xlsx could not be written" in open_box().text()
    open_box().accept()


def test_catalog_and_report(save, tmp_path):
    save(exchange.export_catalog, saved("capacity"), "catalog v1.2", WORKBOOK)
    assert imported(tmp_path / "catalog v1.2.xlsx").project.system == saved("capacity").system
    save(exchange.write_report, pinned(saved("mission")), "report", "Web page (*.html)")
    assert "<h2>Baseline</h2>" in (tmp_path / "report.html").read_text("utf-8")
