"""The Results page."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QPushButton, QStackedWidget, QWidget

from app.catalog.common_cause import ask_common_cause
from app.document import Document, Run
from app.errors import show_message
from app.results.around import AroundSearch
from app.results.conditions import Conditions
from app.results.designs_card import DesignsCard
from app.results.explorer import Explorer
from app.results.handover import all_designs, selection_of
from app.results.notices import RunNotices
from app.results.shortlist import OWN, Candidate, Key, Shortlist
from app.results.status import TONES, certainty, run_title
from app.results.what_if import design_of, lines_of
from app.theme import icon
from app.widgets import (
    Badge,
    Choice,
    ElidedLabel,
    EmptyState,
    LiveView,
    Splitter,
    button,
    column,
    holder,
    restyle,
    row,
    tooltip,
)
from rapcore.model import Design, EvaluatedDesign, InputError
from rapcore.model.aspects import same_question
from rapcore.tables import Selection
from rapcore.text import STATUS_NAMES, describe_goal

_OWN_DESIGN = "Enter the units of today's plant, or of any design, and see its figures."


class ResultsView(LiveView):
    solve_requested = Signal()
    place_requested = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.shortlist = Shortlist(document, self)
        self._wanted: tuple[Sequence[Key], Key | None] = (), None  # the selection, and its leader
        self.around = AroundSearch(self)
        self.designs, self.explorer = DesignsCard(self.shortlist), Explorer(self.shortlist, self.around)
        self.status, self.goal, self.certainty = Badge(), ElidedLabel(role="strong"), ElidedLabel(role="muted")
        self.runs = Choice("Run shown", {})
        self.runs.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.runs.committed.connect(self._show_run)
        self.notices = RunNotices(self.shortlist, self.around)
        self._solve = button("Solve", self.solve_requested.emit, "play", "primary")
        self._enter_first = button("Enter today's plant", self.enter_design, "pencil-outline")
        self.empty = EmptyState("chart-scatter-plot", "", "", self._solve, self._enter_first)
        restyle(self.empty.text, "role", "")  # it may be the answer: what an infeasible goal lacks
        self._splitter = Splitter("results", (self.designs, 440), (self.explorer, 806))
        self._splitter.setStretchFactor(0, 1)  # the plot grows with the window too
        self._pages = QStackedWidget()
        self._pages.addWidget(self.empty)
        self._pages.addWidget(self._splitter)
        self._summary = self._summary_row()
        self.conditions = Conditions(document)
        self.conditions.removed.connect(self.solve_requested)
        page = column(self._summary, self.conditions, self.notices, spacing=10, margin=12)
        page.addWidget(self._pages, 1)
        self.setLayout(page)
        self._add_table_actions()
        self._connect()
        self._show_newest_run()

    def _connect(self) -> None:
        document, explorer, notices = self.document, self.explorer, self.notices
        self.shortlist.changed.connect(self._show_shortlist)
        self.designs.selection_changed.connect(self._follow_selection)
        self.around.changed.connect(self._list_neighbours)
        explorer.changed_by_hand.connect(self._try)
        explorer.pinned.connect(lambda name: self._select(("pinned", name)))
        explorer.common_cause_requested.connect(lambda: ask_common_cause(self, document, self.solve_requested.emit))
        explorer.alternatives.design_chosen.connect(self._show_alternative)
        explorer.alternatives.search_requested.connect(lambda: self._look_around(explorer.candidate))
        notices.solve_requested.connect(self.solve_requested)
        notices.place_requested.connect(self.place_requested)
        notices.details_requested.connect(explorer.open_alternatives)
        document.was_reset.connect(self._forget)
        document.runs_changed.connect(self._show_newest_run)
        document.changed.connect(self._stop_if_outdated)

    def _summary_row(self) -> QWidget:
        self._enter = button("Enter a design", self.enter_design, "pencil-outline")
        self._enter.setToolTip(tooltip(_OWN_DESIGN))
        self._report = button("Report…", self.write_report, "file-document-outline")
        self._report.setToolTip(tooltip("Writes a report on the selected designs, as HTML or PDF."))
        self.export_button, menu = QPushButton(icon("tray-arrow-down"), "Export  "), QMenu(self)
        self._export_selected = menu.addAction(
            "Selected designs…", lambda: self._export(self.designs.table.selection())
        )
        self._export_all = menu.addAction("All designs…", lambda: self._export(self._all_designs()))
        self.export_button.setMenu(menu)
        words = column(self.goal, self.certainty, spacing=0)
        line = row(self.status, words, self.runs, self._enter, self._report, self.export_button)
        line.setStretch(1, 1)
        return holder(line)

    def _add_table_actions(self) -> None:
        table = self.designs.table
        table.add_separator()
        table.addAction("Pin or rename…", self.explorer.ask_name)
        self._removal = QAction("Unpin or discard", table, shortcutContext=Qt.ShortcutContext.WidgetShortcut)
        self._removal.setShortcut(QKeySequence.StandardKey.Delete)
        self._removal.triggered.connect(lambda: self.shortlist.remove(table.selection()))
        table.addActions([self._removal, self._export_selected])

    @property
    def busy(self) -> bool:
        """Whether figures are still being worked out."""
        return self.shortlist.pending or self.explorer.busy

    def refresh(self) -> None:
        self._show_status()
        self.shortlist.refresh()
        if self.around.subject is None:
            self._look_around(self.shortlist.headline)

    def export_designs(self) -> None:
        """The selected designs if there are several, and else all."""
        self.catch_up()
        selection = self.designs.table.selection()
        self._export(selection if len(selection) > 1 else self._all_designs())

    def write_report(self) -> None:
        from app import exchange

        self.catch_up()
        if selection := self._handed_over(self.designs.table.selection() or self._all_designs()):
            known = self.around.complete and self.around.is_about(self.designs.table.leader())
            exchange.write_report(self, selection, self.around.found if known else None)

    def enter_design(self) -> None:
        lines = lines_of(self.document.project, None)
        self._select(self.shortlist.put_draft(design_of(lines, lines), None, "Today's plant"))
        self.explorer.open_what_if()

    def _export(self, candidates: Sequence[Candidate]) -> None:
        from app import exchange

        if selection := self._handed_over(candidates):
            exchange.export_designs(self, selection)

    def _all_designs(self) -> list[Candidate]:
        return all_designs(self.shortlist, self.designs.table.leader())

    def _handed_over(self, candidates: Sequence[Candidate]) -> Selection | None:
        try:
            return selection_of(self.shortlist, candidates)
        except InputError as error:
            show_message(self, "", str(error))
            return None

    def _forget(self) -> None:
        self.around.clear()
        self.shortlist.forget()
        self.explorer.tabs.setCurrentIndex(0)

    def _show_newest_run(self) -> None:
        self._show_run(self.document.runs[-1] if self.document.runs else None)

    def _show_run(self, run: Run | None) -> None:
        self.around.clear()
        self.shortlist.show_run(run)
        leader = self._wanted[1]
        if not (run and run.automatic and leader and leader[0] in OWN):  # an unasked run does not take the user's place
            self._wanted = (), None
        self.outdate()

    def _show_status(self) -> None:
        run, runs = self.shortlist.run, self.document.runs
        self.runs.set_choices({each: run_title(each) for each in reversed(runs)})
        for position, each in enumerate(reversed(runs)):
            self.runs.setItemData(position, tooltip(describe_goal(each.project)), Qt.ItemDataRole.ToolTipRole)
        self.runs.set_value(run)
        self.runs.setVisible(len(runs) > 1)
        for entering in (self._enter, self._enter_first):
            entering.setEnabled(bool(self.document.project.system.subsystems))
        outdated = run is not None and self.document.is_outdated(run)
        self.conditions.show_goal(run.project if run else None)
        if run is None:
            self.status.show_state("Not solved", "neutral")
            self.goal.setText("Your own designs")
            self.certainty.setText("Solve to see how they compare with the best ones.")
            self.empty.headline.setText("No results yet")
            self.empty.text.setText("Solve to find the best designs, or enter the plant that you have today.")
            return
        result = run.result
        name = STATUS_NAMES[result.status]
        self.status.show_state(*(("Outdated", "warning") if outdated else (name, TONES[result.status])))
        self.goal.setText(describe_goal(run.project, with_conditions=False))
        self.certainty.setText(f"{certainty(run)} Solved by {result.solver} in {result.seconds:.2g} s.".strip())
        for line in (self.goal, self.certainty):
            line.setToolTip(tooltip(line.text()))
        self.empty.headline.setText(name)
        self.empty.text.setText(result.message)

    def _show_shortlist(self) -> None:
        run, candidates = self.shortlist.run, self.shortlist.candidates
        self._pages.setCurrentWidget(self._splitter if candidates else self.empty)
        self._summary.setVisible(bool(candidates or run))
        self._solve.setVisible(run is None)
        self.notices.refresh()
        for action in (self._report, self.export_button):
            action.setEnabled(bool(candidates))
        if not candidates:
            self.explorer.show_nothing()
        self.designs.refresh()
        self.designs.table.select_keys(*self._wanted)
        if candidates and not self.designs.table.selected():
            self.designs.table.select_keys([(self.shortlist.headline or candidates[0]).key], None)
        self.designs.table.centre_on_leader()
        self.designs.announce_selection()

    def _look_around(self, candidate: Candidate | None) -> None:
        run = self.shortlist.run
        if run is not None and candidate is not None and same_question(run.project, self.document.project):
            self.around.begin(run, candidate)

    def _stop_if_outdated(self) -> None:
        """The next solve should have the processor to itself."""
        if (run := self.shortlist.run) is not None and not same_question(run.project, self.document.project):
            self.around.stop()

    def _list_neighbours(self) -> None:
        found, shortlist = self.around.found, self.shortlist
        if found is not None and any([shortlist.add_neighbours(found), shortlist.add_safest(found)]):
            self.outdate()

    def _show_alternative(self, name: str, design: EvaluatedDesign) -> None:
        self._select(self.shortlist.add_alternative(name, design))
        self.explorer.tabs.setCurrentIndex(0)

    def _select(self, key: Key) -> None:
        self._wanted = [key], key
        self.shortlist.refresh()

    def _follow_selection(self) -> None:
        selection, leader = self.designs.table.selection(), self.designs.table.leader()
        count = len(self._all_designs())
        self._export_all.setText(f"All {count:,} designs…" if count > 1 else "All designs…")
        self._export_selected.setEnabled(bool(selection))
        self._removal.setEnabled(any(candidate.is_own for candidate in selection))
        if leader is None:
            return
        self._wanted = [candidate.key for candidate in selection], leader.key
        compared = selection
        if len(selection) == 1:
            basis = self.shortlist.drafts[leader.name].basis if leader.origin == "draft" else None
            basis = self.shortlist.headline if leader.origin == "around" else basis
            first = [basis, leader] if basis and not basis.is_own else [leader]
            compared = [*first, *(own for own in self.shortlist.own if own is not leader)]
        self.explorer.show_candidate(leader, compared)

    def _try(self, design: Design) -> None:
        self._select(self.shortlist.put_draft(design, self.explorer.candidate))
