"""Programs written against earlier releases import what they did."""

from importlib import import_module

import pytest


@pytest.mark.parametrize(
    ("former", "present", "name"),
    [
        ("running", "solving.running", "Outcome"),
        ("solvers", "solving.solvers", "SOLVERS"),
        ("solving", "solving", "solve"),
        ("files", "tables", "import_tables"),
        ("files.sheets", "tables.sheets", "Sheet"),
        ("files.project_file", "storage.project_file", "load"),
        ("files.report", "report", "report_bytes"),
        ("files.tables.importing", "tables.reading.importing", "import_tables"),
        ("files.tables.exporting", "tables.exporting", "catalog_sheets"),
    ],
)
def test_a_former_path_gives_the_same_object(former, present, name):
    assert getattr(import_module(f"rapcore.{former}"), name) is getattr(import_module(f"rapcore.{present}"), name)


def test_a_path_that_never_existed_is_not_found():
    for name in ("rapcore.filesystem", "rapcore.files.nothing"):
        with pytest.raises(ModuleNotFoundError):
            import_module(name)
