"""The plot and the table of designs, each following the other's selection."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QMenu, QPushButton

from app.document import Run
from app.plots import Plot
from app.results.design_table import DesignTable
from app.results.pictures import PictureButton
from app.results.shortlist import Candidate, Key, Shortlist
from app.results.status import run_title
from app.results.table_splitter import PlotTableSplitter
from app.widgets import Card, button, column, holder, no_mnemonic, row
from rapcore import Project
from rapcore.analysis.figures import MONEY
from rapcore.arrays import Floats
from rapcore.charts.designs import designs_chart, points_of
from rapcore.decision.fronts import prices_failure
from rapcore.text import shortened, success_word

_MOST_NAMED_MARKERS = 4


class DesignsCard(Card):
    selection_changed = Signal()

    def __init__(self, shortlist: Shortlist) -> None:
        super().__init__("Designs")
        self._shortlist, self._document = shortlist, shortlist.document
        self.plot, self.table = Plot("Plot of the designs"), DesignTable()
        self._overlaid: set[Run] = set()
        self._run_points: dict[tuple[Run, str], Floats] = {}  # by the resource on the axis
        self._plotted: list[int] = []  # the row in the table of each point
        self._plotted_keys: tuple[list[Key], Run | None] = [], None
        self._drawn_for: Project | None = None
        self._overlay_menu = QMenu(self)
        self.overlay_button = QPushButton("Overlay runs ")
        self.overlay_button.setProperty("role", "quiet")
        self.overlay_button.setMenu(self._overlay_menu)
        self.header.addWidget(self.overlay_button)
        self.picture_button = PictureButton(lambda: ("designs", self.plot), self._document)
        self.header.addWidget(self.picture_button)
        self._by_total, self._by_success = (button(title, self._switch, role="step") for title in ("Total cost", ""))
        heights = QButtonGroup(self)
        for choice in (self._by_total, self._by_success):
            choice.setCheckable(True)
            heights.addButton(choice)
        self._by_total.setChecked(True)
        self._heights = holder(row(self._by_total, self._by_success, None, spacing=2))
        self._splitter = PlotTableSplitter(holder(column(self._heights, self.plot, spacing=0)), self.table, 0.36)
        self.body.addWidget(self._splitter)
        self.plot.picked.connect(self._pick)
        self.table.chosen.connect(self.announce_selection)

    def refresh(self) -> None:
        """The selection is lost, and has to be set again."""
        shortlist, run = self._shortlist, self._shortlist.run
        self.table.show_candidates(
            run.project if run else self._document.project, shortlist.candidates, shortlist.brevity
        )
        self._splitter.divide()
        count = len(shortlist.found)
        self.title.setText(f"{count:,} designs" if count > 1 and not shortlist.own else "Designs")
        self._overlay_menu.clear()
        for other in reversed(self._other_runs()):
            outdated = " (outdated)" if self._document.is_outdated(other) else ""
            action = self._overlay_menu.addAction(no_mnemonic(run_title(other) + outdated))
            action.setCheckable(True)
            action.setChecked(other in self._overlaid)
            action.toggled.connect(partial(self._overlay, other))
        self.overlay_button.setVisible(not self._overlay_menu.isEmpty())
        # While a changed design is worked out, its old point stays rather than blink off.
        if not shortlist.pending or self._plotted_keys != ([own.key for own in shortlist.own], run):
            self._draw()

    def announce_selection(self) -> None:
        selected = set(self.table.selected())
        self.plot.set_selected([point for point, row in enumerate(self._plotted) if row in selected])
        self.selection_changed.emit()

    def _other_runs(self) -> list[Run]:
        return [run for run in self._document.runs if run is not self._shortlist.run and run.result.designs]

    @property
    def _project(self) -> Project:
        run = self._shortlist.run
        return run.project if run and self._shortlist.found else self._document.project

    def _points(self, candidates: Sequence[Candidate]) -> Floats:
        return points_of([each.figures for each in candidates if each.figures], self._project.goal.resource)

    def _points_of_run(self, run: Run) -> Floats:
        self._run_points = {key: points for key, points in self._run_points.items() if key[0] in self._document.runs}
        if (key := (run, self._project.goal.resource)) not in self._run_points:
            self._run_points[key] = points_of(run.result.designs, key[1])
        return self._run_points[key]

    def _draw(self, keep_zoom: bool = True) -> None:
        shortlist, run = self._shortlist, self._shortlist.run
        own = [candidate for candidate in shortlist.own if candidate.figures]
        # All are main points, so that any can be picked. The user's own get a marker on top.
        self._plotted = [row for row, candidate in enumerate(self.table.candidates) if candidate.figures]
        self._plotted_keys = [candidate.key for candidate in shortlist.own], run
        is_front = run is not None and run.project.goal.is_front
        curve = self._points_of_run(run) if run and is_front else self._points(shortlist.curve)
        points = np.vstack([self._points(shortlist.candidates[: len(shortlist.candidates) - len(curve)]), curve])
        if len(own) <= _MOST_NAMED_MARKERS:
            markers = [(shortened(candidate.name), self._points([candidate])) for candidate in own]
        else:
            groups = {"What if": "draft", "Pinned": "pinned"}
            markers = [(name, self._points([c for c in own if c.origin == origin])) for name, origin in groups.items()]
        overlaid = [other for other in self._other_runs() if other in self._overlaid]
        if shortlist.safest is not None:
            markers.append(("Safest", self._points([shortlist.safest])))
        project, name = self._project, f"Run {run.number}" if run and shortlist.found else ""
        has_totals = prices_failure(project) and project.goal.against != "other_case" and np.isfinite(points).all()
        self._heights.setVisible(bool(has_totals))
        self._by_success.setText(success_word(project).capitalize())
        answer = shortlist.headline if len(curve) > 1 and not is_front else None
        chart = designs_chart(
            project,
            points,
            name,
            by_total=bool(has_totals) and self._by_total.isChecked(),
            curve=curve,
            answer=self._points([answer] if answer else []),
            overlays=[(f"Run {other.number}", self._points_of_run(other)) for other in overlaid],
            markers=[(name, points) for name, points in markers if len(points)],
            money=shortlist.brevity.of(MONEY),
        )
        self.plot.show_chart(chart, keep_zoom and project is self._drawn_for)
        self._drawn_for = project

    def _switch(self) -> None:
        self._draw(keep_zoom=False)
        self.announce_selection()

    def _overlay(self, run: Run, shown: bool) -> None:
        self._overlaid = {*self._overlaid, run} if shown else self._overlaid - {run}
        self._draw(keep_zoom=False)
        self.announce_selection()

    def _pick(self, point: int, adding: bool) -> None:
        row = self._plotted[point]
        toggled = set(self.table.selected()) ^ {row}
        self.table.select(list(toggled) if adding and toggled else [row], row)
        self.announce_selection()
