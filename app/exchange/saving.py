"""Exports and reports: asks for a file, writes it in the background, and says how that went."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QMainWindow, QWidget

from app.errors import report_error, show_message
from app.exchange.folder import last_folder, remember_folder
from app.tasks import Task
from app.widgets.asking import ask_where_to_save, file_stem
from rapcore import Project, tables
from rapcore.decision import Around
from rapcore.storage.atomic import write_atomically
from rapcore.tables import Selection, Sheet

WORKBOOK = "Excel workbook (*.xlsx)"
POINT_CSV = "CSV with commas and decimal points (*.csv)"
COMMA_CSV = "CSV with semicolons and decimal commas (*.csv)"
SWISS_CSV = "CSV with semicolons and decimal points (*.csv)"
_DIALECTS: dict[str, dict[str, bool]] = {
    POINT_CSV: {},
    COMMA_CSV: {"decimal_comma": True},
    SWISS_CSV: {"semicolons": True},
}
_REPORTS = ["PDF document (*.pdf)", "Web page (*.html)"]
_SHOWN_FOR = 10_000  # milliseconds


def export_designs(parent: QWidget, selection: Selection) -> None:
    def write(path: Path, dialect: dict[str, bool]) -> list[Path]:
        return tables.export_designs(path, selection, **dialect)

    _export(parent, "Export designs", f"{selection.project.name} designs", tables.design_files, write)


def export_catalog(parent: QWidget, project: Project) -> None:
    export_tables(parent, tables.catalog_sheets(project), f"{project.name} catalog")


def export_tables(parent: QWidget, sheets: Sequence[Sheet], suggested_name: str) -> None:
    names = [sheet.name for sheet in sheets]
    _export(
        parent,
        "Export",
        suggested_name,
        lambda path: tables.sheet_files(path, names),
        lambda path, dialect: tables.write_sheets(path, sheets, **dialect),
    )


def write_report(parent: QWidget, selection: Selection, around: Around | None = None) -> None:
    """`around` spares the report its own searches around the design."""

    def write(path: Path, task: Task) -> list[Path]:
        from rapcore.report import report_bytes

        write_atomically(path, report_bytes(selection, path.suffix, around, task.cancelled))
        return [path]

    if chosen := _ask(parent, "Save report", f"{selection.project.name} report", _REPORTS, lambda path: [path]):
        _write(parent, chosen[0], write)


def save_file(parent: QWidget, title: str, name: str, kinds: list[str], content: Callable[[Path], bytes]) -> None:
    """`kinds` are filters such as “Picture (*.png)”. `content` runs in the background, and gets the chosen path."""

    def write(path: Path, _task: Task) -> list[Path]:
        write_atomically(path, content(path))
        return [path]

    if chosen := _ask(parent, title, name, kinds, lambda path: [path]):
        _write(parent, chosen[0], write)


def _export(
    parent: QWidget,
    title: str,
    name: str,
    files_of: Callable[[Path], list[Path]],
    write: Callable[[Path, dict[str, bool]], list[Path]],
) -> None:
    local = _local_csv()
    if chosen := _ask(parent, title, name, [WORKBOOK, *dict.fromkeys([local, *_DIALECTS])], files_of):
        dialect = _DIALECTS.get(chosen[1], _DIALECTS[local])
        _write(parent, chosen[0], lambda path, _task: write(path, dialect))


def _local_csv() -> str:
    """Excel reads a CSV by the rules of the user's region."""
    region = QLocale()
    if region.decimalPoint() == ",":
        return COMMA_CSV
    return (
        SWISS_CSV if region.territory() in (QLocale.Country.Switzerland, QLocale.Country.Liechtenstein) else POINT_CSV
    )


def _ask(
    parent: QWidget, title: str, name: str, kinds: list[str], files_of: Callable[[Path], list[Path]]
) -> tuple[Path, str] | None:
    start = last_folder() / file_stem(name)  # with a suffix, GNOME would keep that whatever kind is chosen
    if chosen := ask_where_to_save(parent, title, start, kinds, files_of):
        remember_folder(chosen[0])
    return chosen


def _write(parent: QWidget, path: Path, write: Callable[[Path, Task], list[Path]]) -> None:
    def announce(text: str, milliseconds: int = 0) -> None:
        if isinstance(window := parent.window(), QMainWindow):
            window.statusBar().showMessage(text, milliseconds)

    def failed(error: Exception) -> None:
        announce("")
        if not isinstance(error, OSError):
            report_error(error)
            return
        advice = "If it is open in another program, close it there. Otherwise choose another folder."
        show_message(parent, f"{error.filename or path} could not be written: {error.strerror}.", advice)

    announce(f"Writing {path.name}…")
    Task(
        parent,
        lambda task: write(path, task),
        lambda written: announce(f"Wrote {' and '.join(file.name for file in written)} in {path.parent}", _SHOWN_FOR),
        on_error=failed,
        must_end=True,
    )
