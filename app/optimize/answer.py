"""The present answer in one line, for the Catalog page."""

from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox

from app.catalog.answer_line import AnswerLine
from app.document import Document, Run
from app.optimize.live import LiveAnswer
from app.results.status import TONES
from app.widgets import Tone, tooltip
from rapcore.text import STATUS_NAMES, describe_design

_SWITCH = "A project that solves in under a second is solved again after each edit."


class _Line(NamedTuple):
    status: str
    text: str
    tone: Tone


def follow_answer(line: AnswerLine, live: LiveAnswer, document: Document) -> None:
    """Keeps the line up to date. It holds figures only while they belong to the project as it is."""
    switch = QCheckBox("As you type")
    switch.setToolTip(tooltip(_SWITCH))
    switch.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    switch.clicked.connect(lambda: live.set_enabled(switch.isChecked()))
    line.controls.addWidget(switch)

    def show() -> None:
        switch.setChecked(live.enabled)
        if document.runs or live.quick or live.working or not line.isHidden():
            line.show_answer(*_present_state(live, document))

    document.was_reset.connect(line.clear)
    live.changed.connect(show)
    show()


def _present_state(live: LiveAnswer, document: Document) -> _Line:
    if (run := live.current) is not None:
        return _answer(run)
    if live.working:
        return _Line("Solving…", "", "neutral")
    if not document.solvable:
        advice = "There is no answer until the listed problems are mended."
    elif live.enabled and not live.quick:
        advice = "This project takes too long to follow each edit. Press Solve (F5)."
    else:
        advice = live.refusal or "Press Solve (F5) for the answer to the project as it is now."
    return _Line("Not solved", advice, "neutral")


def _answer(run: Run) -> _Line:
    from rapcore.analysis import leading_figures  # here, so that the window opens without the analyses
    from rapcore.decision import sensible_design, why_sensible

    project, result = run.project, run.result
    status, tone = STATUS_NAMES[result.status], TONES[result.status]
    if not result.designs:
        return _Line(status, " ".join(result.message.split()), tone)
    design = result.designs[sensible_design(project, result.designs)]
    telling = list(leading_figures(project, design).items())[: 3 if design.costs else 2]
    parts = [f"{title} {cell.text}" for title, cell in telling]
    if len(result.designs) > 1:
        parts[0] = f"{len(result.designs):,} designs. Of these, the {why_sensible(project)}: {parts[0]}"
    units = zip(design.subsystems, describe_design(project, design), strict=True)
    return _Line(status, "  ·  ".join([*parts, "; ".join(f"{part.name}: {words}" for part, words in units)]), tone)
