"""The catalog's tabs. They are made for one project, because they depend on its kind of system."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from app.catalog.answer_line import AnswerLine
from app.catalog.details import RESOURCES, DetailsEditor
from app.catalog.editor import Editor
from app.catalog.kinds import Kind, Tab, kind_of
from app.document import Document
from app.widgets import Bindings, HelpMark, LiveView, button, column, label, row
from rapcore.model import MissionSystem
from rapcore.model.fields import described
from rapcore.model.places import Place


class CatalogView(LiveView):
    def __init__(self, document: Document, import_tables: Callable[[], object]) -> None:
        super().__init__(document)
        self._kind: Kind | None = None
        self._tabs: tuple[Tab, ...] = ()
        self._pages: dict[int, QWidget] = {}
        self.tabs = QTabBar(expanding=False)
        self.tabs.setAccessibleName("Parts of the catalog")
        self._stack = QStackedWidget()
        self._time = Bindings(document, ("system",))
        time = described(MissionSystem, "mission_time")
        self._time_parts = (
            label(time.about.title),
            self._time.add_field(time, 90),
            HelpMark("mission time", time.about.help),
        )
        self._add_resource = button("Add resource", lambda: self.reveal(RESOURCES), "table-column-plus-after", "quiet")
        importing = button("Import…", import_tables, "tray-arrow-down", "quiet")
        self.answer = AnswerLine()
        top = row(self.tabs, None, *self._time_parts, self._add_resource, importing)
        self.setLayout(column(top, self._stack, self.answer))
        self.tabs.currentChanged.connect(self._show_tab)
        document.about_to_reset.connect(self._drop_pages)
        document.changed.connect(self._check_kind)

    def page(self, number: int) -> QWidget:
        """Each tab is made when it is first needed."""
        if number not in self._pages:
            self._pages[number] = self._tabs[number].make(self.document)
            self._stack.addWidget(self._pages[number])
        return self._pages[number]

    def refresh(self) -> None:
        kind = kind_of(self.document.project)
        if kind is not self._kind:
            self._drop_pages()
            details = Tab("Project", partial(DetailsEditor, fixed_resources=kind.fixed_resources), ())
            self._kind, self._tabs = kind, (*kind.tabs(), details)
            for tab in self._tabs:
                self.tabs.addTab(tab.title)
            for part in self._time_parts:
                part.setVisible(kind.timed)
            self._add_resource.setVisible(not kind.fixed_resources)
        if kind.timed:
            self._time.refresh(self.document.problems)

    def reveal(self, place: Place) -> None:
        self.catch_up()
        if self._kind and self._kind.timed and self._time.reveal(place):
            return
        holding = [number for number, tab in enumerate(self._tabs) if set(place[1:2]) & set(tab.fields)]
        of_system = place[0] == "system"
        number = min(holding, default=0) if of_system else len(self._tabs) - 1
        self.tabs.setCurrentIndex(number)
        if isinstance(page := self.page(number), Editor) and (holding or not of_system):
            page.catch_up()
            page.reveal(place)

    def _show_tab(self, number: int) -> None:
        if self._kind and number >= 0:
            self._stack.setCurrentWidget(self.page(number))

    def _check_kind(self) -> None:
        """Also while hidden: the pages would be shown, and fail on the other kind, before this view is."""
        if self._kind is not kind_of(self.document.project):
            self._drop_pages()

    def _drop_pages(self) -> None:
        self._kind = None
        while self.tabs.count():
            self.tabs.removeTab(0)
        pages, self._pages, current = self._pages, {}, self._stack.currentWidget()
        for page in sorted(pages.values(), key=lambda page: page is current):
            self._stack.removeWidget(page)  # the current one last, or another would be shown with the wrong project
            page.hide()
            self.document.disconnect(page)
            page.deleteLater()
