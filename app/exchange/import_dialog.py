"""The import of catalogs and demand curves: a preview of each table, and of what would come of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QFileDialog, QSpinBox, QStackedWidget, QTabWidget, QWidget

from app.exchange.folder import last_folder, remember_folder
from app.exchange.preview import Preview
from app.exchange.reading_box import ReadingBox
from app.exchange.remembered import as_corrected_before, remember_corrections
from app.tasks import LatestTask, Task
from app.widgets import (
    Banner,
    Choice,
    EmptyState,
    Viewport,
    button,
    column,
    fit_to_screen,
    holder,
    label,
    no_mnemonic,
    row,
)
from rapcore import InputError, Project
from rapcore.tables import Table, read_tables
from rapcore.tables import import_tables as project_from
from rapcore.tables.reading.importing import Import, TableError
from rapcore.tables.reading.table import Question

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_DESTINATIONS = {
    "new": "A new project",
    "update": "The open project: update and add",
    "replace": "The open project: replace its catalog",
}
_PAID_FOR = {None: "Choose…", True: "Already owned: they cost nothing", False: "Still to be paid for"}
_SHAPES = (
    "A catalog has a row for each version, under headings such as Subsystem, Version, Cost, Capacity and "
    "Availability, MTBF for a mission, or MTBF and MTTR. A demand curve has Level and Hours, or one load for each hour."
)


@dataclass(frozen=True)
class Imported:
    project: Project
    is_new: bool  # otherwise it is the open project with the tables in it


def import_tables(parent: QWidget, project: Project | None, paths: Sequence[str | Path] = ()) -> Imported | None:
    """`project` is the open one, if any. Returns None if the user cancels."""
    if not (paths := paths or _ask(parent)):
        return None
    dialog = ImportDialog(parent, project, paths)
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return dialog.imported if accepted else None


def _ask(parent: QWidget) -> list[str]:
    kinds = f"Tables ({' '.join(f'*{suffix}' for suffix in TABLE_SUFFIXES)});;All files (*)"
    names, _ = QFileDialog.getOpenFileNames(parent, "Import a catalog or a demand curve", str(last_folder()), kinds)
    if names:
        remember_folder(Path(names[0]))
    return names


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget | None, project: Project | None, paths: Sequence[str | Path]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import tables")
        self.imported: Imported | None = None
        self.previews: list[Preview] = []
        self._open = project
        self._checking = LatestTask(self, self._show_import, self._show_fault)
        self._checked: list[Table] = []  # the tables of the latest check
        self._reading = 0  # requests for files that are not answered yet
        self._destination_chosen = False
        self.tabs, self._pages = QTabWidget(), QStackedWidget()
        self.tabs.setAccessibleName("Tables")
        self._pages.addWidget(EmptyState("table-arrow-left", "No table yet", _SHAPES))
        self._pages.addWidget(self.tabs)
        self.answer = Choice("Answer", {})
        self.answer.setPlaceholderText("Choose…")
        self.answer.committed.connect(lambda words: self._answer(words))
        self._answer: Callable[[str], None] = lambda _words: None
        self.unreadable, self.outcome = Banner(), Banner(self.answer)
        self.notes = ReadingBox()
        self.destination = Choice("Import into", _DESTINATIONS if project else {"new": _DESTINATIONS["new"]})
        self.destination.setMinimumContentsLength(28)
        self.destination.committed.connect(self._choose_destination)
        self.paid_for = Choice("The listed units are", _PAID_FOR)
        self.paid_for.setMinimumContentsLength(28)
        self.paid_for.committed.connect(self._check)
        self._payment = holder(row(label("The listed units are"), self.paid_for))
        self.add_button = button("Add a file…", lambda: self.add_files(_ask(self)), "plus")
        self.import_button = button("Import", self.accept, role="primary")
        self.import_button.setDefault(True)
        self.add_button.setAutoDefault(False)
        self.import_button.setEnabled(False)
        hint = label("Check what each column was taken for, and correct it where the guess is wrong.", "muted")
        foot = row(
            label("Import into"),
            self.destination,
            self._payment,
            None,
            button("Cancel", self.reject),
            self.import_button,
        )
        parts = (row(hint, None, self.add_button), self.unreadable, self._pages, self.notes, self.outcome)
        self.setLayout(column(Viewport(holder(column(*parts, spacing=10))), foot, spacing=10, margin=14))
        self._payment.hide()
        fit_to_screen(self, QSize(1040, 680))
        self.add_files(paths)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter after typing the header row confirms that number, and not the whole import."""
        if event.key() == Qt.Key.Key_Escape or not isinstance(self.focusWidget(), QSpinBox):
            super().keyPressEvent(event)

    def add_files(self, paths: Sequence[str | Path], encoding: str | None = None) -> None:
        """A file that is there already is read again."""

        def read(_: Task) -> tuple[list[Table], list[str]]:
            tables, faults = list[Table](), []
            for path in paths:
                try:
                    tables += map(as_corrected_before, read_tables(path, encoding))
                except InputError as error:
                    faults.append(str(error))
            return tables, faults

        if paths:
            self._wait()
            self._reading += 1
            Task(self, read, lambda found: self._show_tables(*found))

    def _show_tables(self, tables: list[Table], faults: list[str]) -> None:
        self._reading -= 1
        self.unreadable.show_message("\n".join(faults), "bad")
        for table in tables:
            known = next((preview for preview in self.previews if preview.table.grid.place == table.grid.place), None)
            if known is not None:
                known.reread(table)
                continue
            preview = Preview(table)
            preview.changed.connect(self._check)
            preview.encoding_chosen.connect(lambda name, path=table.grid.source: self.add_files([path], name))
            self.previews.append(preview)
            self.tabs.addTab(preview, no_mnemonic(preview.title))
            if table is tables[0]:
                self.tabs.setCurrentWidget(preview)
        self._pages.setCurrentIndex(1 if self.previews else 0)
        self._check()

    def _choose_destination(self) -> None:
        self._destination_chosen = True
        self._check()

    def _wait(self) -> None:
        self._checking.drop()
        self.imported = None
        self.import_button.setEnabled(False)
        self.answer.hide()
        self.outcome.show_message("Reading…", "neutral")

    def _check(self) -> None:
        """Carries the import out on a copy, so that what is shown is what Import gives."""
        self._wait()
        if self._reading:
            return
        if not self.previews:
            self.outcome.show_message("")
            return
        tables = [preview.table for preview in self.previews]
        if self._open is not None and not self._destination_chosen:
            fills_open = not self._open.system.subsystems or all(table.use != "catalog" for table in tables)
            self.destination.set_value("update" if fills_open else "new")
        for preview in self.previews:
            preview.mark([])
        destination = self.destination.value()
        into = None if destination == "new" else self._open
        # Messages name a file without its folder.
        named = [replace(t, grid=replace(t.grid, source=Path(t.grid.source).name)) for t in tables]
        self._checked = named
        paid_for = bool(self.paid_for.value())
        self._checking.request(lambda _task: project_from(named, into, destination != "replace", paid_for=paid_for))

    def _show_import(self, done: Import) -> None:
        is_new = self._open is None or self.destination.value() == "new"
        project = done.project
        if is_new:
            main = min((preview.table for preview in self.previews), key=lambda table: table.use != "catalog")
            project = project.replace(name=Path(main.grid.source).stem.encode(errors="replace").decode())
        self.imported = Imported(project, is_new)
        self.import_button.setEnabled(True)
        warnings = done.warnings
        advice = f" Check the {'warning' if len(warnings) == 1 else 'warnings'} above first." if warnings else ""
        if getattr(project.system, "demand", None) == ():
            advice += " It has no demand curve yet: add a file with one, or type it in afterwards."
        self.outcome.show_message(done.meaning + advice, "warning" if warnings else "good")
        self.notes.show_reading(done.accounts, warnings)
        self._payment.setVisible(matters := any(account.is_priced_fleet for account in done.accounts))
        if matters and self.paid_for.value() is None:
            self.imported = None
            self.import_button.setEnabled(False)
            self.outcome.show_message(
                "The table has quantities and prices. Say below whether its units are paid for.", "accent"
            )

    def _show_fault(self, error: InputError) -> None:
        if not isinstance(error, TableError):
            self.notes.hide()
            self.outcome.show_message(str(error), "bad")
            return
        first = error.faults[0]
        is_one = len(error.faults) == 1 or first.question is not None
        self.outcome.show_message(str(error) if is_one else f"{len(error.faults):,} faults are listed above.", "bad")
        self.notes.show_reading(error.accounts, error.warnings, () if is_one else error.lines)
        for table, preview in zip(self._checked, self.previews, strict=True):
            preview.mark([(fault.row, fault.column) for fault in error.faults if fault.table is table])
            if table is first.table:
                self.tabs.setCurrentWidget(preview)
                if first.question:
                    self._ask_user(first.question, preview)

    def _ask_user(self, question: Question, preview: Preview) -> None:
        self._answer = lambda words: preview.correct(question.answers[words])
        self.outcome.show_message(question.text, "accent")
        self.answer.set_choices({words: words for words in question.answers})
        self.answer.setMinimumContentsLength(28)
        self.answer.show()
        self.notes.hide()

    def accept(self) -> None:
        for preview in self.previews:
            remember_corrections(preview.table)
        super().accept()
