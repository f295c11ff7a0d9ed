"""Other designs beside this one: those that the searches around it find, and those that the user picks."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedLayout, QWidget

from app.results.around import AroundSearch
from app.results.cell_table import CellTable
from app.results.compare_panel import ComparePanel
from app.results.shortlist import Candidate
from app.results.switcher import Switcher
from app.widgets import ElidedLabel, EmptyState, HelpMark, LazyView, button, column, holder, label, row, tooltip
from rapcore.analysis import Cell
from rapcore.decision import Section
from rapcore.model import EvaluatedDesign
from rapcore.text import shortened

Row = Sequence[Cell]
# By section: the title of its view, and what a design from one of its rows is called in the list.
_VIEWS: dict[str, tuple[str, Callable[[Row], str]]] = {
    "wrong_data": ("If the data are wrong", lambda cells: f"Best if {cells[0].text[0].lower()}{cells[0].text[1:]}"),
    "without": ("Without this version", lambda cells: f"{cells[0].text} without {cells[1].text}"),
    "neighbours": ("More or less money", lambda cells: f"At {cells[0].text}"),
}


class _SectionView(QWidget):
    """One section of the findings, or why there is none."""

    design_chosen = Signal(str, object)

    def __init__(self, key: str, search: Callable[[], object]) -> None:
        super().__init__()
        self._key, (title, self._name_of) = key, _VIEWS[key]
        self._section: Section | None = None
        self._source: tuple[Section | None, str] = None, ""  # with the name that stands for “this design”
        self.lead, self.note = label(role="strong", wrap=True), label(role="muted", wrap=True)
        self.table, self._help = CellTable(title, sortable=False, narrowest_text=130), HelpMark(title, "")
        self.table.setSelectionMode(CellTable.SelectionMode.SingleSelection)
        self.table.wrap_text()
        self.table.activated.connect(self._choose)
        self.table.chosen.connect(self._offer_design)
        self._subject, self._again = ElidedLabel(role="muted"), button("", search, "magnify", "quiet")
        self._show = button("Show this design", self._choose, "arrow-right", "quiet")
        self._start = button("Look around this design", search, "magnify")
        self._absent = EmptyState("magnify", "", "", self._start)
        heading = row(self.lead, self._help)
        heading.setStretch(0, 1)
        footer = row(self._subject, self._again, None, self._show)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self._absent)
        self._pages.addWidget(holder(column(heading, self.table, self.note, footer, spacing=6)))

    def refresh(self, around: AroundSearch, selected: Candidate | None, may_search: bool) -> None:
        own, section = around.is_about(selected), around.sections.get(self._key)
        for starter in (self._start, self._again):
            starter.setVisible(may_search and not (own and (around.working or around.complete)))
        self._pages.setCurrentIndex(section is not None)
        if section is None or around.subject is None:
            self._absent.headline.setText("Looking around the design…" if around.working else "Not worked out")
            advice = "" if may_search or around.working else "Solve the project as it is now first."
            self._absent.text.setText(around.refusal or advice)
            return
        self._subject.setText(f"This is about “{shortened(around.subject.title)}”.")
        self._subject.setVisible(not own)
        self._again.setText("Look again" if own else "Look around the selected design")
        name = "" if own else shortened(around.subject.title)
        if section is not self._source[0] or name != self._source[1]:
            self._source = section, name
            self._show_section(section.naming(name) if name else section)

    def _show_section(self, section: Section) -> None:
        """Rows arrive while the user looks at them, so the selection follows its row."""
        before = [self._section.table.rows[row][:2] for row in self.table.selected()] if self._section else []
        selected, self._section = [row for row, cells in enumerate(section.table.rows) if cells[:2] in before], section
        self.lead.setText(section.lead)
        self.note.setText(section.note)
        self.note.setVisible(bool(section.note))
        self._help.setToolTip(tooltip(section.table.help))
        self._help.setAccessibleDescription(section.table.help)
        self.table.show_table(section.table)
        self.table.select(selected)
        self._offer_design()

    def _chosen(self) -> tuple[str, EvaluatedDesign] | None:
        rows, section = self.table.selected(), self._section
        if rows and section is not None and (design := section.designs[rows[0]]) is not None:
            return self._name_of(section.table.rows[rows[0]]), design
        return None

    def _offer_design(self) -> None:
        self._show.setEnabled(self._chosen() is not None)

    def _choose(self) -> None:
        if chosen := self._chosen():
            self.design_chosen.emit(*chosen)


class AlternativesPanel(LazyView):
    design_chosen = Signal(str, object)  # a name for it, and the EvaluatedDesign
    search_requested = Signal()  # around the selected design

    def __init__(self, around: AroundSearch) -> None:
        super().__init__()
        self._around = around
        self._selected: Candidate | None = None
        self._may_search = False
        self.compare = ComparePanel()
        self.views = {key: _SectionView(key, self.search_requested.emit) for key in _VIEWS}
        for view in self.views.values():
            view.design_chosen.connect(self.design_chosen)
        pages: dict[str, tuple[str, QWidget]] = {key: (_VIEWS[key][0], view) for key, view in self.views.items()}
        self.switcher = Switcher(pages | {"compare": ("Compare", self.compare)})
        self.setLayout(column(self.switcher))
        around.changed.connect(self.outdate)

    def set_candidates(self, selected: Candidate, compared: Sequence[Candidate], may_search: bool) -> None:
        self._selected, self._may_search = selected, may_search and selected.figures is not None
        self.compare.set_candidates(compared)
        self.outdate()

    def refresh(self) -> None:
        self.switcher.offer({"compare", *(self._around.sections or _VIEWS)})
        for view in self.views.values():
            view.refresh(self._around, self._selected, self._may_search)
