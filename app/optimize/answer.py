"""The present answer in one line, for the Catalog page."""

from collections import deque
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox

from app.catalog.answer_line import AnswerLine
from app.document import Document, Run
from app.optimize.live import LiveAnswer
from app.results.status import TONES
from app.widgets import Tone, tooltip
from rapcore.model import EvaluatedDesign, Project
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

    recent: deque[Run] = deque(maxlen=2)  # the document keeps only the newest of the runs that follow edits

    def show() -> None:
        switch.setChecked(live.enabled)
        if (run := live.current) is not None and not (recent and recent[-1].result is run.result):
            recent.append(run)
        if document.runs or live.quick or live.working or not line.isHidden():
            line.show_answer(*_present_state(live, document, recent[0] if len(recent) > 1 else None))

    document.was_reset.connect(line.clear)
    document.was_reset.connect(recent.clear)
    live.changed.connect(show)
    show()


def _present_state(live: LiveAnswer, document: Document, earlier: Run | None) -> _Line:
    if (run := live.current) is not None:
        return _answer(run, earlier)
    if live.working:
        return _Line("Solving…", "", "neutral")
    if not document.solvable:
        advice = "There is no answer until the listed problems are mended."
    elif live.enabled and not live.quick:
        advice = "This project takes too long to follow each edit. Press Solve (F5)."
    else:
        advice = live.refusal or "Press Solve (F5) for the answer to the project as it is now."
    return _Line("Not solved", advice, "neutral")


def _answer(run: Run, earlier: Run | None) -> _Line:
    from rapcore.analysis import figure_changes, leading_figures  # here, so that the window opens without them
    from rapcore.brevity import Brevity
    from rapcore.decision import why_sensible

    project, result = run.project, run.result
    status, tone = STATUS_NAMES[result.status], TONES[result.status]
    if (design := _leading(run)) is None:
        return _Line(status, " ".join(result.message.split()), tone)
    before = _leading(earlier) if earlier and run.automatic else None
    brevity, units = Brevity(project, [design, before or design]), _units(project, design)
    figures = brevity.figures(leading_figures(project, design))
    moved, said = dict[str, str](), []
    if earlier and before:
        moved = figure_changes(figures, brevity.figures(leading_figures(earlier.project, before)))
        kept = set(_units(earlier.project, before))
        changed = [words for words in units if words not in kept]
        said = [f"The edit changed {'; '.join(changed)}" if changed else "The edit left the design as it was"]
    parts = [
        f"{title} {figure.text}" + (f" ({moved[title]})" if moved.get(title, "")[:1] in ("+", "−") else "")
        for title, figure in list(figures.items())[: 3 if design.costs else 2]
    ]
    if len(result.designs) > 1:
        why = why_sensible(project, result.designs)
        parts[0] = f"{len(result.designs):,} designs. {f'Of these, the {why}' if why else 'One of them'}: {parts[0]}"
    return _Line(status, "  ·  ".join([*parts, *said, "; ".join(units)]), tone)


def _leading(run: Run) -> EvaluatedDesign | None:
    from rapcore.decision import sensible_design

    designs = run.result.designs
    return designs[sensible_design(run.project, designs)] if designs else None


def _units(project: Project, design: EvaluatedDesign) -> list[str]:
    pairs = zip(design.subsystems, describe_design(project, design), strict=True)
    return [f"{part.name}: {words}" for part, words in pairs]
