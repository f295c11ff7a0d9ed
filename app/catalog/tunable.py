"""The subsystems of a tunable system, with what reliability costs in the chosen one."""

from math import log10

import numpy as np

from app.catalog.columns import SUBSYSTEM_COLUMNS
from app.catalog.editor import Editor, subsystems_card
from app.catalog.edits import SUBSYSTEMS
from app.document import Document
from app.plots import Plot, cost_title, nines
from app.terms import TERMS
from app.theme import series_color
from app.widgets import CHANCE, Card, Column, ElidedLabel, Splitter, column
from rapcore.arrays import Floats
from rapcore.model import TunableSubsystem
from rapcore.model.places import Place, value_at
from rapcore.text import format_number

_COLUMNS = (
    SUBSYSTEM_COLUMNS[0],
    Column("Alpha", ("alpha",), explanation=TERMS["Alpha"]),
    Column("Beta", ("beta",), explanation=TERMS["Beta"]),
    Column("Volume factor", ("volume",), explanation="n units take this factor × n² of volume."),
    Column("Weight factor", ("weight",), explanation="n units weigh this factor × n × e^(n/4), with their joints."),
    Column("Min reliability", ("reliability", 0), CHANCE, "The least reliable unit that can be bought."),
    Column("Max reliability", ("reliability", 1), CHANCE, "The most reliable unit that can be bought."),
    *SUBSYSTEM_COLUMNS[1:],
)
_FORMULA = (
    "n units of reliability r cost alpha × (−T / ln r)^beta × (n + e^(n/4)), where T is the mission time and "
    "−T / ln r is a unit's mean life."
)
_CURVES, _LEAST_FAILURE = 4, 1e-6  # beyond six nines, the costs would dwarf the part that matters


def subsystem_cost(alpha: float, beta: float, mission_time: float, units: int, reliability: Floats) -> Floats:
    return np.asarray(alpha * (-mission_time / np.log(reliability)) ** beta * (units + np.exp(units / 4)))


class CostPlot(Plot):
    def __init__(self) -> None:
        super().__init__("Cost against reliability")
        self.plotItem.setLogMode(y=True)
        self.put_legend_above(_CURVES)
        self.budget: float | None = None
        self.curves: list[tuple[int, Floats, Floats]] = []  # units, the subsystem's failure chance, cost

    def draw(self) -> None:
        for number, (units, failure, cost) in enumerate(self.curves):
            self.line(nines(failure), cost, series_color(number), f"{units} unit{'s' * (units > 1)}", number % 2 == 1)
        if self.curves and self.budget and self.budget > 0:
            self.guide(log10(self.budget), f"cost limit of the whole system, {format_number(self.budget)}", above=True)
            least = min(float(cost.min()) for _, _, cost in self.curves)
            if 0 < least < self.budget:  # what lies far above the limit would only flatten the rest
                self.plotItem.setYRange(log10(least), log10(self.budget) + 1)


class TunableEditor(Editor):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.subsystems = subsystems_card(document, TunableSubsystem)
        self.plot = CostPlot()
        self._note = ElidedLabel(role="muted")
        self._card = Card("Cost against reliability", self.plot, explanation=f"{TERMS['Alpha']}\n\n{TERMS['Beta']}")
        self._card.header.addWidget(self._note)
        self.setLayout(column(Splitter("tunable", (self.subsystems, 255), (self._card, 300), vertical=True)))
        self.subsystems.sheet.selectionModel().currentRowChanged.connect(self._plot_chosen)

    def refresh(self) -> None:
        self.subsystems.show_list(SUBSYSTEMS, _COLUMNS, self.document.project.system.subsystems, self.problems())
        self._plot_chosen()

    def reveal(self, place: Place) -> None:
        self.subsystems.reveal(place)

    def _plot_chosen(self) -> None:
        parts, time = self.subsystems.cells.rows, value_at(self.document.project, ("system", "mission_time"))
        number = min(max(self.subsystems.sheet.currentIndex().row(), 0), len(parts) - 1)
        self.subsystems.cells.lead_row = number
        self.subsystems.sheet.viewport().update()
        needs = [(*SUBSYSTEMS, number, field) for field in ("alpha", "beta", "reliability", "min_units")]
        ready = parts and not any(p.place in (*needs, ("system", "mission_time")) for p in self.document.problems)
        self._card.title.setText(
            f"Cost against reliability of {parts[number].name}" if parts else "Cost against reliability"
        )
        self._note.setText(_FORMULA if ready else "The curves appear once alpha, beta and the mission time are given.")
        self.plot.curves = _curves(parts[number], time) if ready else []
        self.plot.set_axes(
            "Reliability of the subsystem (nines scale)", cost_title(self.document.project), x_nines=True
        )
        self.plot.budget = self.document.project.goal.limits.get("cost")
        self.plot.show_all()
        self.plot.redraw()


def _curves(part: TunableSubsystem, mission_time: float) -> list[tuple[int, Floats, Floats]]:
    low, high = (end or 0.0 for end in part.reliability)
    fewest = max(part.min_units, 1)
    most = fewest + _CURVES - 1 if part.max_units is None else min(part.max_units, fewest + _CURVES - 1)
    curves = []
    for units in range(fewest, most + 1):
        best = max(1 - high, min(_LEAST_FAILURE ** (1 / units), (1 - low) / 3))
        failure = np.geomspace(1 - low, best, 80)
        with np.errstate(all="ignore"):
            cost = subsystem_cost(part.alpha or 0, part.beta or 0, mission_time, units, 1 - failure)
        curves.append((units, failure**units, cost))
    return curves
