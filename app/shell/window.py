"""The main window. It connects the parts, and does none of their work."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow

from app import tasks
from app.catalog.kinds import KINDS
from app.catalog.problem_list import ProblemList
from app.document import Document
from app.folders import preferences
from app.optimize.live import LiveAnswer
from app.optimize.session import Solving
from app.persistence.project_files import ProjectFiles
from app.persistence.recovery import Autosave
from app.shell.header import Header
from app.shell.menus import Commands, Menus
from app.shell.notices import Notices
from app.shell.pages import Pages
from app.shell.start import logo
from app.shell.status import Status
from app.widgets import column, finish_typing, fit_to_screen, holder, is_typing
from app.widgets.fields import unread_text
from app.widgets.keyboard import order_tabs
from app.widgets.sheet import TablePasted
from rapcore import Result, example
from rapcore.model import SystemKind
from rapcore.model.places import Place
from rapcore.model.tree import site_at

if TYPE_CHECKING:
    from app.results.view import ResultsView

_SMALL, _ROOMY = QSize(1280, 720), QSize(1440, 900)  # the range of the first size, if the screen has room
_FRAME_MS = 15
_PATIENCE_MS = 250  # a solve that takes longer is shown as it runs


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.has_project = False
        self.document = Document(parent=self)
        self.solving = Solving(self.document)
        self.live = LiveAnswer(self.document, self.solving)
        self.files = ProjectFiles(self, self.document)
        self.autosave = Autosave(self.document, self.files)
        commands = self._commands()
        self.menus = Menus(self, commands, self.document, self.files, self.live)
        self.header = Header(self.menus.solve, self.menus.stop)
        self.notices = Notices(self.document, self.files, self.autosave)
        self.pages = Pages(commands, self.document, self.files, self.live)
        self.problems = ProblemList(self.document)
        self.status = Status(self.document, self.solving)
        self._body = column(self.pages, self.problems, spacing=10)
        self._body.setStretch(0, 1)
        self.setCentralWidget(holder(column(self.header, self.notices, self._body, spacing=0)))
        self.setStatusBar(self.status)
        self.setWindowIcon(logo())
        self.setAcceptDrops(True)
        self._waiting_on = ""  # the page on which Solve was pressed, while the user does nothing else
        self._slow_solve = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._connect()
        fit_to_screen(self, (self.screen().availableSize() * 0.9).boundedTo(_ROOMY).expandedTo(_SMALL))
        if isinstance(geometry := preferences().value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        self.show_page("start")
        self._show_state()

    def _commands(self) -> Commands:
        return Commands(
            show_page=self.show_page,
            choose_new=self.choose_new,
            import_new=lambda: self.import_tables(as_new=True),
            import_tables=self.import_tables,
            export_catalog=self.export_catalog,
            export_designs=lambda: self.show_results().export_designs(),
            write_report=lambda: self.show_results().write_report(),
            next_problem=self.next_problem,
            solve=self.solve,
            reveal=self.reveal,
            turn_tab=lambda step: self.pages.turn_tab(step),
        )

    def _connect(self) -> None:
        document, start = self.document, self.pages.start
        start.new_chosen.connect(self.new_project)
        start.example_chosen.connect(self.solve_example)
        start.file_chosen.connect(self.files.open)
        self.header.page_chosen.connect(self.show_page)
        self.problems.chosen.connect(self.reveal)
        document.was_reset.connect(self._show_new_project)
        document.changed.connect(self._stop_waiting)
        document.travelled.connect(self._follow_undo)
        self.solving.ended.connect(self._plan_results)
        self.solving.refused.connect(lambda: self.show_page("optimize"))
        self._slow_solve.timeout.connect(self._show_progress)
        self.files.opened.connect(self.live.try_once)
        self.files.saved.connect(self.status.say_saved)
        for signal in (document.changed, document.runs_changed, self.files.saved, self.solving.state_changed):
            signal.connect(self._show_state)
        document.modified_changed.connect(self._show_state)

    def show_page(self, name: str) -> None:
        finish_typing()
        self._stop_waiting()
        self.pages.show_page(name)
        self.header.show_page(name)
        self.problems.set_wanted(name in ("catalog", "optimize"))
        margin = 0 if name in ("start", "results", "studies") else 12
        self._body.setContentsMargins(margin, margin // 2 if name == "catalog" else margin, margin, margin)

    def show_results(self) -> ResultsView:
        self.show_page("results")
        return self.pages.results

    def choose_new(self) -> None:
        self.show_page("start")
        next(iter(self.pages.start.new_tiles.values())).setFocus()

    def new_project(self, kind: SystemKind) -> None:
        if self.files.begin(KINDS[kind].new_project()):
            self.reveal(("system", "subsystems"))

    def solve_example(self, name: str) -> None:
        if self.files.begin(example(name)):
            self.solve()

    def open_paths(self, paths: Sequence[Path]) -> None:
        """A project, or tables to import."""
        from app.exchange import TABLE_SUFFIXES

        if tables := [path for path in paths if path.suffix.lower() in TABLE_SUFFIXES]:
            self.import_tables(tables)
        elif paths:
            self.files.open(paths[0])

    def import_tables(self, paths: Sequence[Path] = (), as_new: bool = False) -> None:
        from app.exchange import import_tables

        finish_typing()
        imported = import_tables(self, self.document.project if self.has_project and not as_new else None, paths)
        if imported is not None and imported.is_new:
            self.files.begin(imported.project, modified=True)
        elif imported is not None:
            self.document.edit(imported.project, "import")
            self.show_page("catalog")

    def customEvent(self, event: QEvent) -> None:
        if isinstance(event, TablePasted):
            from app.exchange.pasting import pasted_table
            from rapcore.tables.paths import path_text

            site = site_at(self.document.project.system, self.document.chosen)
            with pasted_table(path_text(site.path) if site else "") as path:
                if path is not None:
                    event.is_taken = True
                    event.sheet.refusal.hide()
                    self.import_tables([path])

    def export_catalog(self) -> None:
        from app.exchange import export_catalog

        finish_typing()
        export_catalog(self, self.document.project)

    def solve(self) -> None:
        """Or, where the project is not ready, goes to what is missing."""
        if self.solving.running:
            return
        refusal, optimize = finish_typing(), self.pages.optimize
        for form in (optimize.goal, optimize.solver, self.pages.catalog):
            form.catch_up()
            refusal = refusal or unread_text(form)
        if refusal:
            self.status.say(f"Not solved. {refusal}")
        elif not self.document.solvable:
            self.reveal(self.problems.listed[0].place)
            self.status.say(f"Not solved. {self.problems.listed[0].message}")
        else:
            self.pages.prepare(["results"])
            self.solving.start()
            self._waiting_on = self.pages.name
            self._slow_solve.start()

    def next_problem(self) -> None:
        self.problems.choose_next()

    def reveal(self, place: Place) -> None:
        if place[0] in ("goal", "economics", "solver"):
            self.show_page("optimize")
            self.pages.optimize.reveal(place)
        else:
            self.show_page("catalog")
            self.pages.catalog.reveal(place)

    def _follow_undo(self, place: Place) -> None:
        """Shows what was undone, which may be in another subsystem or on another page."""
        if place and place[0] not in ("pinned", "hand_made") and self.pages.name in ("catalog", "optimize"):
            self.reveal(place)

    def _show_new_project(self) -> None:
        self.has_project = True
        self._show_state()
        self.show_page("catalog")

    def _stop_waiting(self) -> None:
        self._waiting_on = ""

    def _show_progress(self) -> None:
        if self.solving.running and self._waiting_on:
            self.show_page("optimize")
            self._waiting_on = "optimize"

    def _plan_results(self, result: Result | None) -> None:
        if result is not None:
            QTimer.singleShot(_FRAME_MS, self, self._show_outcome)  # taking the result in has used up this frame

    def _show_outcome(self) -> None:
        """The page changes only for a user who is waiting, not under the hands of one who is typing."""
        if self._waiting_on and not self.solving.running and not is_typing():
            self.show_page("results")

    def _show_state(self) -> None:
        document = self.document
        title = " ".join(document.title.split()).replace("[*]", "[*][*]")
        self.setWindowTitle(f"{title}[*] – RAP Studio" if self.has_project else "RAP Studio[*]")
        self.setWindowModified(document.modified)
        self.header.setVisible(self.has_project)
        self.header.title.setText(document.title)
        self.header.unsaved.setVisible(document.modified)
        self.header.show_solving(self.solving.running, self.solving.stopping)
        self.menus.update(self.has_project)

    def focusNextPrevChild(self, forward: bool) -> bool:
        stops, page = order_tabs(self.centralWidget()), getattr(self.pages, self.pages.name)
        first = next((stop for stop in stops if page.isAncestorOf(stop) and stop.isEnabled()), None)
        if forward and page.hasFocus() and first is not None:  # a page just shown has no place in the order itself
            first.setFocus(Qt.FocusReason.TabFocusReason)
            return True
        return super().focusNextPrevChild(forward)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.notices.check_file()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        QTimer.singleShot(0, self, lambda: self.open_paths(paths))  # a question asked now would hold up the source

    def closeEvent(self, event: QCloseEvent) -> None:
        if (writing := tasks.unfinished()) is not None:  # if it fails, the window stays to say so
            self.status.say("Closing as soon as the file is written.")
            writing.succeeded.connect(self.close, Qt.ConnectionType.UniqueConnection)
        if writing is not None or not self.files.may_leave():
            event.ignore()
            return
        self.solving.abandon()
        self.live.halt()
        self.autosave.discard()
        self.notices.leave_orphans()
        preferences().setValue("geometry", self.saveGeometry())
