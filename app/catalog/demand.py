"""The demand of a capacity system, as a table and as a duration curve."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtGui import QColor

from app.catalog.capacity_columns import OUTPUT
from app.catalog.editor import Editor
from app.catalog.list_card import ListCard
from app.document import Document
from app.plots import Plot
from app.terms import TERMS
from app.theme import series_color
from app.widgets import (
    HOURS,
    NUMBER,
    Bindings,
    Card,
    Choice,
    Column,
    Entry,
    HelpMark,
    SheetModel,
    Splitter,
    column,
    label,
    row,
)
from rapcore.model import DemandLevel
from rapcore.model.limits import MAX_DEMAND_ROWS, MAX_MAGNITUDE
from rapcore.model.places import Place, value_at
from rapcore.text import format_number

_DEMAND = ("system", "demand")
_DURATION = Entry(NUMBER.show, lambda text: (NUMBER if text.rstrip().endswith("%") else HOURS).read(text))
_COLUMNS = (
    Column("Demand level", ("level",), OUTPUT, TERMS["Demand level"]),
    Column("Duration", ("weight",), _DURATION, TERMS["Duration"]),
)
_MEASURES = {
    "time": "the share of time in which the demand is met",
    "volume": "the share of the demand that is delivered",
}


class DemandPlot(Plot):
    def __init__(self) -> None:
        super().__init__("Demand curve")
        self.set_axes("Share of the time with at least this demand (%)", "Demand")
        self.levels, self.shares = np.empty(0), np.empty(0)

    def show_demand(self, demand: Sequence[DemandLevel]) -> None:
        """Rows that are not finished are left out."""
        rows = np.array([(line.level, line.weight) for line in demand], dtype=float).reshape(-1, 2)
        rows = rows[((rows >= 0) & (rows <= MAX_MAGNITUDE)).all(axis=1) & (rows[:, 1] > 0)]
        self.levels, weights = rows[np.argsort(-rows[:, 0])].T
        self.shares = weights / (weights.sum() or 1)
        self.plotItem.setRange(xRange=(0, 100), yRange=(0, self.levels.max(initial=0) * 1.1 or 100), padding=0.01)
        self.redraw()

    def draw(self) -> None:
        if len(self.levels):
            edges = np.repeat(np.append(0, 100 * self.shares.cumsum()), 2)[1:-1]
            fill = QColor(series_color(0))
            fill.setAlpha(45)
            self.line(edges, np.repeat(self.levels, 2), series_color(0), fillLevel=0, fillBrush=fill)


class DemandEditor(Editor):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        cells = SheetModel(
            "level",
            lambda rows, _origins, text: document.set(_DEMAND, rows, text),
            lambda _rows: DemandLevel(),
            MAX_DEMAND_ROWS,
        )
        self.levels = ListCard("Demand", cells, TERMS["Demand level"])
        self.levels.body.addWidget(label(TERMS["Duration"], "muted", wrap=True))
        self.plot, self._summary = DemandPlot(), label(role="muted")
        curve = Card("Demand curve", self.plot)
        curve.header.addWidget(self._summary)
        self._system = Bindings(document, ("system",))
        measure = self._system.add(("measure",), Choice("Measure", _MEASURES))
        measure.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        measure.setAccessibleDescription(TERMS["Production availability"])
        help_mark = HelpMark("the measure", TERMS["Production availability"])
        curve.body.addLayout(row(label("Availability is"), measure, help_mark, None))
        self.setLayout(column(Splitter("demand", (self.levels, 330), (curve, 920))))

    def refresh(self) -> None:
        demand = value_at(self.document.project, _DEMAND)
        self.levels.show_list(_DEMAND, _COLUMNS, demand, self.problems())
        self._system.refresh(())
        self.plot.show_demand(demand)
        levels, shares = self.plot.levels, self.plot.shares
        mean = format_number(float(levels @ shares), 6)
        self._summary.setText(f"Peak {format_number(levels[0])}, mean {mean}" if len(levels) else "")

    def reveal(self, place: Place) -> None:
        if not self._system.reveal(place):
            self.levels.reveal(place)
