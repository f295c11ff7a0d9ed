"""One design: its figures at a glance, and tabs with the rest."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from app.results.alternatives_panel import AlternativesPanel
from app.results.around import AroundSearch
from app.results.check_panel import CheckPanel
from app.results.cost_bar import CostBar
from app.results.course_panels import SupplyPanel, TimePanel
from app.results.design_panel import DesignPanel
from app.results.figure_row import FigureRow
from app.results.outage_panel import OutagePanel
from app.results.panel import Insight, Panel, investigate
from app.results.pictures import Picture, PictureButton
from app.results.pinning import PinDialog
from app.results.shortlist import Candidate, Shortlist
from app.results.weakness_panel import WeaknessPanel
from app.results.what_if_panel import WhatIfPanel
from app.tasks import LatestTask
from app.widgets import Badge, Banner, Card, EmptyState, button, row
from rapcore import InputError
from rapcore.analysis import OUTAGE_HELP, Figure, figure_changes, leading_figures, outage_figures, trip_figures
from rapcore.analysis.figures import MONEY
from rapcore.decision.fronts import prices_failure, why_sensible
from rapcore.model import SystemKind
from rapcore.model.aspects import EXPLANATION, differences, same_question
from rapcore.text import shortened

_PATIENCE_MS = 250  # for so long the figures of the design before may stay, which spares a flicker
_MOST_BREACHES = 2
_TITLES = {
    "design": "Design",
    "alternatives": "Alternatives",
    "weak_spots": "Weak spots",
    "capacity": "Capacity",
    "over_time": "Over time",
    "downtime": "Downtime",
    "trips": "Trips",
    "what_if": "What if",
    "simulation": "Simulation",
}
_TABS = ("design", "alternatives", "weak_spots", "capacity", "what_if", "simulation")
_KIND_TAB = _TABS.index("capacity")
_KIND_VIEWS: dict[SystemKind, str] = {
    "capacity": "capacity",
    "mission": "over_time",
    "repairable": "downtime",
    "safety": "trips",
    "tunable": "over_time",
}


class Explorer(Card):
    pinned = Signal(str)  # the name of the new or renamed pin
    changed_by_hand = Signal(object)
    common_cause_requested = Signal()

    def __init__(self, shortlist: Shortlist, around: AroundSearch) -> None:
        super().__init__("Design")
        self._shortlist = shortlist
        self.candidate: Candidate | None = None
        self.insight: Insight | None = None  # None while there is none that may be shown
        self._compared = False  # whether the figures are shown against another design's
        self._work = LatestTask(self, self._take_insight, self._take_refusal)
        self._slow = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._slow.timeout.connect(lambda: self._withdraw("Working out the figures…", ""))
        self._origin, self.figures, self.notice = Badge(), FigureRow(), Banner()
        self.cost_bar = CostBar()
        self.remark = Banner(button("Enter a common cause…", self.common_cause_requested.emit, role="quiet"))
        self._pin = button("Pin…", self.ask_name, "pin-outline", "quiet")
        self._remove = button("Unpin", self._remove_candidate, "close", "quiet")
        self.header.insertWidget(1, self._origin)
        self.header.setSpacing(8)
        self.header.addWidget(self._remove)  # it comes and goes, and must never take the place of another button
        self.header.addWidget(self._pin)
        self.what_if, self.alternatives = WhatIfPanel(shortlist.document), AlternativesPanel(around)
        self.what_if.changed.connect(self.changed_by_hand)
        self._views: dict[str, QWidget] = {
            "design": DesignPanel(),
            "alternatives": self.alternatives,
            "weak_spots": WeaknessPanel(),
            "capacity": SupplyPanel(),
            "over_time": TimePanel(),
            "downtime": OutagePanel(
                "Outages by subsystem", "outages", lambda found: outage_figures(found.outages), OUTAGE_HELP
            ),
            "trips": OutagePanel("Voting and trips", "trips", lambda found: trip_figures(found.design)),
            "what_if": self.what_if,
            "simulation": CheckPanel(),
        }
        self._panels = [view for view in self._views.values() if isinstance(view, Panel)]
        self._absent = EmptyState("dots-horizontal", "", "")
        self.tabs, self._pages = QTabBar(expanding=False), QStackedWidget()
        self.tabs.setAccessibleName("Views of the design")
        for key in _TABS:
            self.tabs.setTabData(self.tabs.addTab(_TITLES[key]), key)
        for view in self._views.values():
            self._pages.addWidget(view)
        self._pages.addWidget(self._absent)
        self.picture_button = PictureButton(self._picture, shortlist.document)
        self.tabs.currentChanged.connect(self._show_page)
        for panel in self._panels:
            panel.view_changed.connect(self._offer_picture)
        self.body.setSpacing(6)
        self.body.addWidget(self.figures)
        self.body.addWidget(self.cost_bar)
        self.body.addWidget(self.notice)
        self.body.addWidget(self.remark)
        self.body.addLayout(row(self.tabs, None, self.picture_button))
        self.body.addWidget(self._pages, 1)

    @property
    def page(self) -> QWidget | None:
        return self._pages.currentWidget()

    @property
    def busy(self) -> bool:
        return self._work.busy

    def show_candidate(self, candidate: Candidate, compared: Sequence[Candidate]) -> None:
        before, self.candidate = self.candidate, candidate
        self._show_heading(candidate)
        self.what_if.set_candidate(candidate)
        run = self._shortlist.run
        current = run is not None and same_question(run.project, self._shortlist.document.project)
        self.alternatives.set_candidates(candidate, compared, may_search=current)
        self.tabs.setTabData(_KIND_TAB, key := _KIND_VIEWS[candidate.project.system.kind])
        self.tabs.setTabText(_KIND_TAB, _TITLES[key])
        if candidate.fault:
            self._work.drop()
            self._take_refusal(InputError(candidate.fault))
        elif before is None or before.fault or not _same_subject(before, candidate):
            self._work.request(partial(investigate, candidate))
            if self.insight is None or before is None or before.project.system is not candidate.project.system:
                self._withdraw("", "")
            self._slow.start()

    def show_nothing(self) -> None:
        self.candidate = None
        self._work.drop()
        self._slow.stop()
        self._show_figures(None)
        self._withdraw("", "")

    def open_alternatives(self) -> None:
        self.tabs.setCurrentIndex(_TABS.index("alternatives"))
        self.alternatives.switcher.open("wrong_data")

    def open_what_if(self) -> None:
        self.tabs.setCurrentIndex(_TABS.index("what_if"))
        self.what_if.start_typing()

    def ask_name(self) -> None:
        if (candidate := self.candidate) is not None:
            dialog = PinDialog(self, self._shortlist, candidate)
            dialog.pinned.connect(self.pinned)
            dialog.open()

    def _remove_candidate(self) -> None:
        if self.candidate is not None:
            self._shortlist.remove([self.candidate])

    def _show_heading(self, candidate: Candidate) -> None:
        draft = self._shortlist.drafts[candidate.name] if candidate.origin == "draft" else None
        basis = draft.basis if draft else None
        self.title.setText(candidate.title)
        self._origin.show_state(words := self._origin_of(candidate, basis), "accent")
        self._origin.setVisible(bool(words))
        self._pin.setText("Rename…" if candidate.origin == "pinned" else "Pin…")
        self._remove.setText("Discard" if draft else "Unpin")
        self._remove.setVisible(candidate.is_own)
        if candidate.figures is not None:
            self._show_figures(candidate, self._shortlist.headline if candidate.origin == "around" else basis)

    def _origin_of(self, candidate: Candidate, basis: Candidate | None) -> str:
        shortlist = self._shortlist
        if candidate.origin == "run":
            if candidate is not shortlist.headline or len(shortlist.found) < 2 or shortlist.run is None:
                return ""
            why = why_sensible(candidate.project, shortlist.run.result.designs)
            return why + " of these" * prices_failure(candidate.project)
        if candidate.origin == "draft":
            words = f"changed from {shortened(basis.in_a_sentence)}" if basis else "entered by hand"
            return words if candidate.name == shortlist.saved_draft else f"{words}; pin it to keep it"
        if candidate.origin == "around" and shortlist.headline is not None:
            return f"compared with {shortlist.headline.in_a_sentence}"
        return "pinned"

    def _show_figures(self, candidate: Candidate | None, basis: Candidate | None = None) -> None:
        brevity = self._shortlist.brevity

        def full(of: Candidate | None) -> dict[str, Figure]:
            return leading_figures(of.project, of.figures) if of and of.figures else {}

        figures = brevity.figures(full(candidate))
        remarks, self._compared = figure_changes(figures, brevity.figures(full(basis))), basis is not None
        same_plant = candidate and self.insight and self.insight.candidate.project.system is candidate.project.system
        if candidate and self.insight and same_plant and not basis and (today := self.insight.explanation.today):
            before = brevity.figures(leading_figures(candidate.project, today))
            remarks = {title: f"today {each.text}" for title, each in before.items()}
        self.figures.show_figures(figures, remarks, full(candidate))
        self.cost_bar.show_costs(
            candidate.figures.costs if candidate and candidate.figures else None, brevity.of(MONEY)
        )

    def _take_insight(self, insight: Insight) -> None:
        self._slow.stop()
        self.insight = insight
        if self.candidate and not self._compared:  # today's figures come with the insight
            self._show_figures(self.candidate)
        for panel in self._panels:
            panel.set_insight(insight)
        breaches = list(insight.explanation.breaches)
        if len(breaches) > _MOST_BREACHES + 1:
            breaches[_MOST_BREACHES:] = [f"And {len(breaches) - _MOST_BREACHES} more."]
        self.notice.show_message(" ".join(breaches))
        self.remark.show_message("" if breaches else insight.explanation.remark, "neutral")
        self._show_page()

    def _take_refusal(self, refusal: InputError) -> None:
        self._slow.stop()
        self._show_figures(None)
        self._withdraw("This design has no figures", "Under What if, you can change it to fit the catalog.")
        self.notice.show_message(str(refusal), "bad")

    def _withdraw(self, headline: str, text: str) -> None:
        self.insight = None
        self.notice.show_message("")
        self.remark.show_message("")
        self._absent.headline.setText(headline)
        self._absent.text.setText(text)
        for panel in self._panels:
            panel.withdraw()
        self._show_page()

    def _show_page(self) -> None:
        page = self._views[self.tabs.tabData(self.tabs.currentIndex())]
        usable = self.insight is not None or page in (self.what_if, self.alternatives)
        self._pages.setCurrentWidget(page if usable else self._absent)
        self._offer_picture()

    def _picture(self) -> tuple[str, Picture] | None:
        return self.page.picture() if isinstance(self.page, Panel) else None

    def _offer_picture(self) -> None:
        self.picture_button.setVisible(self._picture() is not None)


def _same_subject(a: Candidate, b: Candidate) -> bool:
    same_terms = not differences(a.project, b.project) & EXPLANATION
    return a.design is b.design and a.project.system is b.project.system and same_terms
