"""The pictures of a study."""

from collections.abc import Sequence
from itertools import islice
from math import ceil, log10
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from app.plots import FrontPlot, Plot, nines, success_title
from app.results.cell_table import CellTable
from app.theme import series_color, series_symbol, theme
from rapcore.analysis import TextTable
from rapcore.arrays import Floats
from rapcore.studies import Findings
from rapcore.studies.findings import Reference, Summary
from rapcore.studies.objectives import objective_of
from rapcore.studies.planning import value_text
from rapcore.studies.tables import measures
from rapcore.tables.sheets import Success
from rapcore.text import money_title

MOST_SERIES = 8  # as many as the theme has colours
_MOST_LINES = 20  # of a sweep; the heat map shows any number
_BAND_ALPHA = 45
_HEAT = pg.colormap.get("cividis")  # made for colour-blind readers


def _put_legend(plot: Plot, entries: int, columns: int) -> None:
    plot.put_legend_above(columns)
    line = plot.fontMetrics().height() + 3
    plot.plotItem.layout.setContentsMargins(2, 10 + line * ceil(entries / columns), 12, 2)


def _columns(findings: Findings) -> int:
    return 3 if len(findings.study.sweeps) > 1 else 5


def _common_reference(summaries: Sequence[Summary]) -> Reference | None:
    return summaries[0].reference if len({id(summary.reference) for summary in summaries}) == 1 else None


class FrontsPlot(FrontPlot):
    """The pooled front of each case, over a line through the reference front."""

    _reference: Reference | None = None

    def show_cases(self, findings: Findings, summaries: Sequence[Summary]) -> None:
        (name, points), *others = [(findings.study.label(summary.case), summary.front) for summary in summaries]
        self._reference = _common_reference(summaries)
        self.show_points(summaries[0].case.project, points, name)
        self.set_overlays(others)
        _put_legend(self, len(summaries) + 1, _columns(findings))

    def draw(self) -> None:
        if self._reference is not None and len(self._reference.points):
            x, y = self._placed(self._reference.points).T
            self.line(x, y, theme.colors.faint, "proved front" if self._reference.proved else "best known")
        super().draw()


class CurvesPlot(Plot):
    """The mean convergence of each case, in a band from its worst run to its best."""

    def __init__(self) -> None:
        super().__init__("Mean convergence")
        self._findings: Findings | None = None
        self._shown: Sequence[Summary] = ()
        self.plotItem.getAxis("bottom").setLogMode(True)

    def show_cases(self, findings: Findings, summaries: Sequence[Summary]) -> None:
        self._findings, self._shown, project = findings, summaries, findings.study.project
        money = objective_of(project.goal).money
        title = money_title(project, money.capitalize()) if money else success_title(project)
        self.set_axes("Evaluations", title, y_nines=not money)
        _put_legend(self, len(summaries), _columns(findings))
        self.show_all()
        self.redraw()

    def draw(self) -> None:
        if self._findings is None:
            return
        study = self._findings.study
        place = np.asarray if objective_of(study.project.goal).money else nines
        for number, summary in enumerate(self._shown):
            if (curve := summary.curve()) is not None:
                x, (best, mean, worst) = np.log10(curve.evaluations), place(np.array(curve[1:]))
                tint = QColor(series_color(number))
                tint.setAlpha(_BAND_ALPHA)
                self.plotItem.addItem(pg.FillBetweenItem(pg.PlotCurveItem(x, best), pg.PlotCurveItem(x, worst), tint))
                self.line(x, mean, series_color(number), study.label(summary.case), dashed=number % 2 == 1)
        reference = _common_reference(self._shown)
        if reference is not None and reference.objective is not None:
            self.guide(float(place(reference.objective)), "proved optimum" if reference.proved else "best known")


class SweepPlot(Plot):
    """One measure against the first swept value: a line for each solver, or for each value of a second sweep."""

    def __init__(self) -> None:
        super().__init__("Sweep")
        self._series: dict[str, tuple[Floats, Floats]] = {}
        self._joined = True

    def show_measure(self, findings: Findings, measure: str) -> None:
        study, figure, sweep = findings.study, measures(findings)[measure], findings.study.sweeps[0]
        values = list(dict.fromkeys(summary.case.values[0] for summary in findings.summaries))
        self._joined = not isinstance(values[0], str | bool)
        x_nines = sweep.kind == "target" and max(values) < 1
        xs = nines(1 - np.array(values)) if x_nines else values if self._joined else range(len(values))
        places, y_nines = dict(zip(values, xs, strict=True)), False
        points: dict[str, list[tuple[float, float]]] = {}
        for summary in findings.summaries:
            cell, case = figure(summary), summary.case
            name = f"{study.sweeps[1].name} {value_text(case.values[1])}" if case.values[1:] else case.solver
            y_nines |= isinstance(cell, Success)
            if isinstance(height := cell.failure if isinstance(cell, Success) else cell, int | float):
                points.setdefault(name, []).append((places[case.values[0]], height))
        lines = {name: np.array(sorted(line)).T for name, line in points.items()}
        self._series = {name: (x, nines(y) if y_nines else y) for name, (x, y) in lines.items()}
        _put_legend(self, len(lines) if len(lines) > 1 else 0, 5)
        self.set_axes(sweep.title, measure, x_nines, y_nines)
        names = [[(place, value_text(value)) for value, place in places.items()]]
        self.plotItem.getAxis("bottom").setTicks(None if self._joined else names)
        self.show_all()
        self.redraw()

    def draw(self) -> None:
        for number, (name, (x, y)) in enumerate(islice(self._series.items(), _MOST_LINES)):
            if self._joined:
                self.line(x, y, series_color(number))
            self.dots(x, y, series_color(number), name if len(self._series) > 1 else "", series_symbol(number))


class HeatMap(CellTable):
    """A grid of figures, each on the colour of its value: yellow for the highest, dark blue for the lowest."""

    def __init__(self) -> None:
        super().__init__("Heat map", sortable=False)
        self.setSelectionMode(CellTable.SelectionMode.NoSelection)
        self._heat: dict[tuple[int, int], float] = {}

    def show_grid(self, table: TextTable) -> None:
        cells = {(r, c): cell for r, line in enumerate(table.rows) for c, cell in enumerate(line) if c}
        values = {at: cell.value or 0.0 for at, cell in cells.items() if cell.text != "–"}
        if values and max(values.values()) < 0:  # successes, held as −failure, go on the nines scale
            values = {at: -log10(-value) for at, value in values.items()}
        low, high = min(values.values(), default=0.0), max(values.values(), default=0.0)
        self._heat = {at: (value - low) / (high - low) if high > low else 1.0 for at, value in values.items()}
        self.show_table(table, self._colour)

    def _colour(self, row: int, column: int, role: int) -> Any:
        heat = self._heat.get((row, column))
        if role == Qt.ItemDataRole.BackgroundRole:
            return QColor(theme.colors.subtle) if heat is None else _HEAT.mapToQColor(heat)
        if role == Qt.ItemDataRole.ForegroundRole and heat is not None:
            return QColor("black" if heat > 0.5 else "white")
        return None
