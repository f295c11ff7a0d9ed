"""The pages of the window. Each is imported and made when first needed, so that the window opens quickly."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from app.document import Document
from app.optimize.answer import follow_answer
from app.optimize.live import LiveAnswer
from app.persistence.project_files import ProjectFiles
from app.shell.menus import Commands
from app.shell.start import StartView
from app.widgets import Viewport

if TYPE_CHECKING:
    from app.catalog.view import CatalogView
    from app.optimize.view import OptimizeView
    from app.results.view import ResultsView
    from app.studies import StudiesView

_PAUSE_MS = 50
Page = TypeVar("Page", bound=QWidget)


class Pages(QStackedWidget):
    def __init__(self, commands: Commands, document: Document, files: ProjectFiles, live: LiveAnswer) -> None:
        super().__init__()
        self._commands, self._document, self._files, self._live = commands, document, files, live
        self._viewports: dict[QWidget, Viewport] = {}
        self.start = self._added(StartView(files.choose_and_open, commands.import_new))
        self.name = "start"

    def show_page(self, name: str) -> None:
        self.name = name
        page = getattr(self, name)
        self.setCurrentWidget(self._viewports[page])
        page.setFocus()  # the next Tab enters the page

    def turn_tab(self, step: int) -> None:
        for bar in getattr(self, self.name).findChildren(QTabBar):
            shown = [number for number in range(bar.count()) if bar.isTabVisible(number) and bar.isTabEnabled(number)]
            if bar.isVisible() and bar.currentIndex() in shown:
                bar.setCurrentIndex(shown[(shown.index(bar.currentIndex()) + step) % len(shown)])

    def prepare(self, names: Sequence[str] = ("catalog", "optimize", "results")) -> None:
        """Makes the pages one by one while the user is still looking around, so that no click has to wait."""
        getattr(self, names[0]).ensurePolished()
        if names[1:]:
            QTimer.singleShot(_PAUSE_MS, self, lambda: self.prepare(names[1:]))

    @cached_property
    def catalog(self) -> CatalogView:
        from app.catalog.view import CatalogView

        view = CatalogView(self._document, self._commands.import_tables)
        view.answer.opened.connect(partial(self._commands.show_page, "results"))
        follow_answer(view.answer, self._live, self._document)
        return self._added(view)

    @cached_property
    def optimize(self) -> OptimizeView:
        from app.optimize.view import OptimizeView

        show_results = partial(self._commands.show_page, "results")
        solvings = self._live.asked, self._live.solving
        return self._added(OptimizeView(self._document, solvings, self._commands.solve, show_results))

    @cached_property
    def results(self) -> ResultsView:
        from app.results.view import ResultsView

        view = ResultsView(self._document)
        view.solve_requested.connect(self._commands.solve)
        view.place_requested.connect(self._commands.reveal)
        self._live.asked.started.connect(view.around.stop)
        return self._added(view)

    @cached_property
    def studies(self) -> StudiesView:
        from app.studies import StudiesView

        view = StudiesView(self._document)
        view.project_generated.connect(lambda project: self._files.begin(project, modified=True))
        return self._added(view)

    def _added(self, page: Page) -> Page:
        self._viewports[page] = Viewport(page)
        self.addWidget(self._viewports[page])
        return page
