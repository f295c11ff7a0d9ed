"""The plot and the table of designs, each following the other's selection."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QMenu, QPushButton, QSplitter

from app.document import Run
from app.plots import FrontPlot, points_of
from app.results.design_table import DesignTable
from app.results.pictures import PictureButton
from app.results.shortlist import Candidate, Shortlist
from app.results.status import run_title
from app.widgets import Card, no_mnemonic
from rapcore.arrays import Floats

_MOST_NAMED_MARKERS, _LONGEST_NAME = 4, 24


def _points(candidates: Sequence[Candidate]) -> Floats:
    return points_of([candidate.figures for candidate in candidates if candidate.figures])


class DesignsCard(Card):
    selection_changed = Signal()

    def __init__(self, shortlist: Shortlist) -> None:
        super().__init__("Designs")
        self._shortlist, self._document = shortlist, shortlist.document
        self.plot, self.table = FrontPlot(), DesignTable()
        self._overlaid: set[Run] = set()
        self._run_points: dict[Run, Floats] = {}
        self._plotted: list[int] = []  # the row in the table of each point
        self._overlay_menu = QMenu(self)
        self._overlay_button = QPushButton("Overlay runs ")
        self._overlay_button.setProperty("role", "quiet")
        self._overlay_button.setMenu(self._overlay_menu)
        self.header.addWidget(self._overlay_button)
        self.header.addWidget(PictureButton(lambda: ("designs", self.plot), self._document))
        halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        halves.addWidget(self.plot)
        halves.addWidget(self.table)
        halves.setSizes([1100, 900])
        self.body.addWidget(halves)
        self.plot.picked.connect(self._pick)
        self.table.chosen.connect(self.announce_selection)

    def refresh(self) -> None:
        """The selection is lost, and has to be set again."""
        shortlist, run = self._shortlist, self._shortlist.run
        self.table.show_candidates(run.project if run else self._document.project, shortlist.candidates)
        count = len(shortlist.found)
        self.title.setText(f"{count:,} designs" if count > 1 and not shortlist.own else "Designs")
        self._overlay_menu.clear()
        for other in reversed(self._other_runs()):
            outdated = " (outdated)" if self._document.is_outdated(other) else ""
            action = self._overlay_menu.addAction(no_mnemonic(run_title(other) + outdated))
            action.setCheckable(True)
            action.setChecked(other in self._overlaid)
            action.toggled.connect(partial(self._overlay, other))
        self._overlay_button.setVisible(not self._overlay_menu.isEmpty())
        if not shortlist.pending or not self._plotted:  # else a point would blink off while it is worked out
            self._draw()

    def announce_selection(self) -> None:
        selected = set(self.table.selected())
        self.plot.set_selected([point for point, row in enumerate(self._plotted) if row in selected])
        self.selection_changed.emit()

    def _other_runs(self) -> list[Run]:
        return [run for run in self._document.runs if run is not self._shortlist.run and run.result.designs]

    def _points_of_run(self, run: Run) -> Floats:
        self._run_points = {known: points for known, points in self._run_points.items() if known in self._document.runs}
        if run not in self._run_points:
            self._run_points[run] = points_of(run.result.designs)
        return self._run_points[run]

    def _draw(self) -> None:
        shortlist, run = self._shortlist, self._shortlist.run
        own = [candidate for candidate in shortlist.own if candidate.figures]
        self._plotted = [row for row, candidate in enumerate(self.table.candidates) if candidate.figures]
        points = np.vstack([_points(own), self._points_of_run(run) if run else points_of([])])
        self.plot.show_points(
            run.project if run else self._document.project,
            points,
            f"Run {run.number}" if run and shortlist.found else "",
        )
        self._draw_overlays()
        if len(own) <= _MOST_NAMED_MARKERS:
            markers = [(_short(candidate.name), _points([candidate])) for candidate in own]
        else:
            groups = {"What if": "draft", "Pinned": "pinned"}
            markers = [(name, _points([c for c in own if c.origin == origin])) for name, origin in groups.items()]
        self.plot.set_markers([(name, points) for name, points in markers if len(points)])

    def _draw_overlays(self) -> None:
        overlaid = [run for run in self._other_runs() if run in self._overlaid]
        self.plot.set_overlays([(f"Run {run.number}", self._points_of_run(run)) for run in overlaid])

    def _overlay(self, run: Run, shown: bool) -> None:
        self._overlaid = {*self._overlaid, run} if shown else self._overlaid - {run}
        self.plot.show_all()
        self._draw_overlays()

    def _pick(self, point: int, adding: bool) -> None:
        row = self._plotted[point]
        self.table.select(list(set(self.table.selected()) ^ {row}) or [row] if adding else [row], row)
        self.announce_selection()


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"
