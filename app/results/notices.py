"""What should be read with a result: that it is outdated, doubts about its data, and whether it survives them."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from app.results.around import AroundSearch
from app.results.shortlist import Candidate, Shortlist
from app.results.status import TONES
from app.widgets import Banner, button, column, tooltip
from rapcore.decision import Around, describe_safest
from rapcore.decision.wording import named
from rapcore.model import Problem

_OLD_FIGURES = (
    "The catalog or the economics have changed since this run. Its figures are those of the project as it was."
)
_OLD_GOAL = "The goal has changed since this run. It answers the goal above."
_MOST_IN_TOOLTIP = 12


def _verdict(lead: str, found: Around | None, subject: Candidate) -> str:
    """The line stands above whichever design is selected, so it names the one that it is about."""
    name = subject.in_a_sentence if subject.origin == "run" else f"“{subject.title}”"
    safest = named(describe_safest(found), name) if found else ""
    return f"If the data are wrong: {named(lead[:1].lower() + lead[1:], name)} {safest[:1].upper()}{safest[1:]}".strip()


class RunNotices(QWidget):
    solve_requested = Signal()
    details_requested = Signal()
    place_requested = Signal(object)

    def __init__(self, shortlist: Shortlist, around: AroundSearch) -> None:
        super().__init__()
        self._shortlist, self._around = shortlist, around
        self._doubts: list[Problem] = []
        self.outdated, self.remark = Banner(button("Solve again", self.solve_requested.emit)), Banner()
        self.doubts = Banner(button("Show", lambda: self.place_requested.emit(self._doubts[0].place), role="quiet"))
        self._progress = QProgressBar(maximum=100)
        self._progress.setMaximumWidth(140)
        self._progress.setAccessibleName("Progress around the answer")
        self._stop = button("Stop looking", around.stop, role="quiet")
        self._details = button("Details", self.details_requested.emit, role="quiet")
        self.verdict = Banner(self._progress, self._stop, self._details)
        self._banners = self.outdated, self.doubts, self.remark, self.verdict
        for slim in (self.doubts, self.verdict):
            if (line := slim.layout()) is not None:
                line.setContentsMargins(12, 1, 4, 1)
        self.setLayout(column(*self._banners, spacing=6))
        around.changed.connect(self.refresh)

    def refresh(self) -> None:
        shortlist = self._shortlist
        document, run, listing = shortlist.document, shortlist.run, bool(shortlist.own or shortlist.found)
        outdated = run is not None and document.is_outdated(run)
        other_goal = run is not None and run.project.goal != document.project.goal
        self.outdated.show_message(_OLD_FIGURES if outdated else _OLD_GOAL * other_goal)
        self._show_doubts([] if outdated or not (run or listing) else [p for p in document.problems if not p.blocking])
        tone = TONES[run.result.status] if run and not shortlist.found else "neutral"
        self.remark.show_message(run.result.message if run and listing else "", tone)
        self._show_verdict(wanted=not (outdated or other_goal))
        self.setHidden(all(banner.isHidden() for banner in self._banners))

    def _show_doubts(self, doubts: list[Problem]) -> None:
        self._doubts = doubts
        more = f" And {len(doubts) - 1:,} more." if doubts[1:] else ""
        self.doubts.show_message(f"Check the data. {doubts[0].message}{more}" if doubts else "")
        self.doubts.setToolTip(tooltip("\n".join(doubt.message for doubt in doubts[:_MOST_IN_TOOLTIP])))

    def _show_verdict(self, wanted: bool) -> None:
        around, subject = self._around, self._around.subject
        section, working = around.sections.get("wrong_data"), around.working
        if subject is None or not wanted or not (working or (section and section.table.rows)):
            self.verdict.show_message("")
            return
        text = "Looking around the answer…"
        if section is not None and not working:
            text = _verdict(section.lead, around.found, subject)
        self.verdict.show_message(text, "accent")
        self._progress.setValue(round(100 * around.found.fraction) if around.found else 0)
        for part in (self._progress, self._stop):
            part.setVisible(working)
