"""The solve as it runs: where it stands, in figures and in plots."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from math import isfinite

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStackedWidget

from app.document import Document
from app.optimize.course import Course
from app.optimize.session import Solving
from app.plots import Plot
from app.results.pictures import PictureButton
from app.results.status import TONES, gap_words
from app.terms import TERMS
from app.widgets import Badge, Banner, Card, Choice, ElidedLabel, EmptyState, Tone, button, column, holder, row
from rapcore import Progress, Project, Result
from rapcore.charts.convergence import CLOCKS
from rapcore.charts.designs import designs_chart, points_of
from rapcore.model.aspects import relabelled, same_question
from rapcore.solving.running import COMPILING
from rapcore.solving.solvers import PROVERS
from rapcore.text import STATUS_NAMES, describe_goal, format_number, format_success, success_word

_FRAME_MS = 200
_HYPERVOLUME = "Hypervolume: the area that a front covers, as a share of what the latest one covers."
_FIRST_RUN = "The solver is being compiled for this computer. That happens once, and can take a minute."


class Monitor(QStackedWidget):
    """Follows whichever of the `solvings` started last."""

    def __init__(
        self,
        document: Document,
        solvings: Sequence[Solving],
        solve: Callable[[], object],
        show_results: Callable[[], object],
    ) -> None:
        super().__init__()
        self._document, self._solving = document, solvings[0]
        self._outcome: tuple[str, Tone] | None = None
        self._latest: Progress | None = None
        self._course, self._clock_chosen = Course(), False
        self._drawn, self._same_solve = True, False
        self._idle = EmptyState(
            "chart-timeline-variant",
            "Choose a goal, then solve",
            "The search is drawn here as it runs. You can stop it at any time and keep the best design so far.",
            button("Solve", solve, "play"),
        )
        self.badge, self.stage, self._goal = Badge(), ElidedLabel(role="strong"), ElidedLabel(role="muted")
        self.message, self._bar = Banner(), QProgressBar()
        self._bar.setAccessibleName("Progress")
        self._names = [ElidedLabel(text, "muted") for text in ("", "", "Evaluations", "Time")]
        self.figures = [ElidedLabel("–", "figure") for _ in self._names]
        tiles = row(*(column(*pair, spacing=0) for pair in zip(self._names, self.figures, strict=True)))
        for number, share in enumerate((3, 3, 3, 2)):
            tiles.setStretch(number, share)
        self._to_results = button("Show results", show_results, "arrow-right", "quiet")
        heading = row(self.badge, self.stage, self._goal, self._to_results)
        heading.setStretch(2, 1)
        self._goal.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        state = Card("", heading, self._bar, tiles, self.message)
        self.convergence, self.front = Plot("Convergence plot"), Plot("Plot of the designs")
        explanation = f"{_HYPERVOLUME}\n\nProved bound: {TERMS['Proved bound']}\n\nNines scale: {TERMS['Nines scale']}"
        self._front_card = Card("Best designs so far", self.front, explanation=TERMS["Nines scale"])
        self._convergence_card = Card("Convergence", self.convergence, explanation=explanation)
        self.clock = Choice("Drawn against", {clock: clock for clock in CLOCKS})
        self.clock.setMinimumContentsLength(7)
        self.clock.committed.connect(self._choose_clock)
        self._convergence_card.header.addWidget(self.clock)
        self._convergence_card.header.addWidget(PictureButton(lambda: ("convergence", self.convergence), document))
        plots = row(self._convergence_card, self._front_card, spacing=10)
        plots.setStretch(0, 1)
        plots.setStretch(1, 1)
        whole = column(state, plots, spacing=10)
        whole.setStretch(1, 1)
        self.addWidget(Card("", self._idle))
        self.addWidget(holder(whole))
        self._frames = QTimer(self, interval=_FRAME_MS)
        self._frames.timeout.connect(self._draw)
        for solving in solvings:
            solving.started.connect(partial(self._begin, solving))
            solving.progressed.connect(self._note)
            solving.ended.connect(partial(self._end, solving))
            solving.refused.connect(self.show_refusal)
        document.changed.connect(self._show_outcome)
        document.relabelled.connect(self._redraw)
        document.was_reset.connect(lambda: self.setCurrentIndex(0))

    @property
    def _project(self) -> Project:
        return relabelled(self._solving.project, self._document.project)

    def _redraw(self) -> None:
        self._drawn = False
        self._draw()

    def _choose_clock(self) -> None:
        self._clock_chosen = True
        self._redraw()

    def show_refusal(self, reason: str) -> None:
        self.setCurrentIndex(1)
        self._outcome = "Not started", "bad"
        self._show_outcome()
        self._bar.hide()
        self._to_results.hide()
        self.message.show_message(reason, "bad")

    def showEvent(self, event: QShowEvent) -> None:
        QTimer.singleShot(0, self, self._draw)

    def _show_outcome(self) -> None:
        if self._outcome is not None:
            current = same_question(self._solving.project, self._document.project)
            self.badge.show_state(*(self._outcome if current else ("Outdated", "warning")))

    def _begin(self, solving: Solving) -> None:
        self._solving, self._outcome, project = solving, None, solving.project
        self._latest, self._drawn = Progress("Starting", 0.0), False
        self.setCurrentIndex(1)
        self.badge.show_state("Solving", "accent")
        money = project.goal.money
        self._names[0].setText(f"Lowest {money}" if money else f"Best {success_word(project)}")
        self._names[1].setText("Designs" if project.goal.is_front else "Gap to the bound")
        self._bar.show()
        self._to_results.hide()
        self._front_card.setVisible(project.goal.is_front)
        self._course, self._same_solve = Course(), False
        if not self._clock_chosen:  # a heuristic is judged by its evaluations, and a proof by its time
            self.clock.setCurrentIndex(project.solver.name not in PROVERS)
        self._frames.start()
        QTimer.singleShot(0, self, self._draw)

    def _note(self, progress: Progress) -> None:
        """Reports that bring no design leave the earlier ones standing."""
        if progress.best is None and self._latest is not None and self._latest.best is not None:
            kept = self._latest
            bound = kept.bound if progress.bound is None else progress.bound
            progress = replace(progress, best=kept.best, points=kept.points, bound=bound)
        self._latest, self._drawn = progress, False
        self._course.note(progress)

    def _end(self, solving: Solving, result: Result | None) -> None:
        if solving is not self._solving:
            return
        self._frames.stop()
        self._to_results.setVisible(result is not None)
        self._bar.hide()
        if result is None:
            self._latest, self._drawn = Progress("", 0.0), False
            self._outcome = "Stopped", "neutral"
        elif self._latest is not None:
            bound = self._latest.best if result.status == "optimal" else self._latest.bound
            final = replace(
                self._latest,
                stage=result.solver,
                seconds=result.seconds,
                evaluations=max(result.evaluations, self._latest.evaluations),
                bound=bound,
                points=points_of(result.designs, self._solving.project.goal.resource),
            )
            self._course.finish(result)
            self._note(final)
            self._outcome = STATUS_NAMES[result.status], TONES[result.status]
        self._show_outcome()
        self.message.show_message(result.message if result else "", "neutral")
        QTimer.singleShot(_FRAME_MS // 2, self, self._draw)  # by then the results may have taken this page's place

    def _draw(self) -> None:
        if self._drawn or (progress := self._latest) is None or not self.isVisible():
            return
        self._drawn, project = True, self._project
        self._goal.setText(describe_goal(project))
        self.stage.setText("Stopping" if self._solving.stopping else progress.stage)
        if self._solving.running:
            self.message.show_message(_FIRST_RUN if progress.stage == COMPILING else "", "accent")
        self._bar.setMaximum(0 if progress.fraction is None else 1000)
        self._bar.setValue(round(1000 * (progress.fraction or 0)))
        second = f"{len(progress.points):,}" if project.goal.is_front else _gap(progress)
        texts = [self._objective(progress.best), second]
        texts += [f"{progress.evaluations:,}", f"{progress.seconds:.{3 if progress.seconds < 1 else 1}f} s"]
        for figure, text in zip(self.figures, texts, strict=True):
            figure.setText(text)
        self.convergence.show_chart(self._course.chart(project, self.clock.value()), self._same_solve)
        if project.goal.is_front:  # the plots take turns: both in one go would hold up the window
            QTimer.singleShot(_FRAME_MS // 2, self, partial(self._draw_front, self._same_solve))
        self._same_solve = True

    def _draw_front(self, keep_zoom: bool) -> None:
        if self._latest is not None:
            self.front.show_chart(designs_chart(self._project, self._latest.points), keep_zoom)

    def _objective(self, value: float | None) -> str:
        if value is None:
            return "–"
        return format_number(value, 9) if self._solving.project.goal.money else format_success(value)


def _gap(progress: Progress) -> str:
    """As a share of the cost or of the failure chance, whichever is being lowered."""
    if progress.best is None or progress.bound is None or not isfinite(progress.bound):
        return "–"
    return "none" if progress.bound >= progress.best else gap_words(progress.bound, progress.best)
