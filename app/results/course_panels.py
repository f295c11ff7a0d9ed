"""The tab that depends on the kind of system: capacity against demand, or reliability over time."""

from PySide6.QtWidgets import QCheckBox, QStackedLayout

from app.plots import Plot
from app.results.figure_row import FigureRow
from app.results.panel import Insight, Panel
from app.results.pictures import Picture
from app.tasks import LatestTask
from app.terms import TERMS
from app.widgets import EmptyState, Fold, column, holder, label, row, tooltip
from rapcore import Project
from rapcore.analysis import SUPPLY_HELP, FailureCurve, failure_over_time, supply_figures
from rapcore.charts.behaviour import supply_chart, time_chart

_CURVES = (
    "Each curve shows how much is there, or is asked for, for at least that share of the time. Capacity and demand "
    "vary independently, so any capacity below the peak demand can fall short. "
    "Capacity far above the peak is cut off."
)
_TIME_HELP = (
    "The chance that the system still works, up to twice the mission time, without repair. "
    "A continuously watched switch has a constant failure rate, and so has the unit of a tunable system."
)


class SupplyPanel(Panel):
    def __init__(self) -> None:
        super().__init__()
        self.figures, self.plot = FigureRow("heading"), Plot("Capacity against demand")
        meaning = Fold("What these figures mean", label(f"{SUPPLY_HELP}\n{_CURVES}", "muted", wrap=True))
        page = column(self.figures, self.plot, meaning, spacing=6)
        page.setStretch(1, 1)
        self.setLayout(page)

    def present(self, insight: Insight) -> None:
        if (supply := insight.explanation.supply) is not None:
            self.figures.show_figures(supply_figures(supply, insight.candidate.project))
            self.plot.show_chart(supply_chart(supply))

    def picture(self) -> tuple[str, Picture]:
        return "capacity and demand", self.plot


class TimePanel(Panel):
    def __init__(self) -> None:
        super().__init__()
        self.plot = Plot("Reliability over time")
        self._shown: tuple[Project, FailureCurve] | None = None
        self._nines = QCheckBox("Nines scale")
        self._nines.setToolTip(tooltip(TERMS["Nines scale"]))
        self._nines.toggled.connect(self._draw)
        self._absent = EmptyState("timer-sand", "", "")
        footer = row(label(_TIME_HELP, "muted", wrap=True), self._nines, spacing=16)
        footer.setStretch(0, 1)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self._absent)
        self._pages.addWidget(holder(column(self.plot, footer)))
        self._work = LatestTask(self, self._show, lambda error: self._explain_absence("No curve over time", str(error)))

    def present(self, insight: Insight) -> None:
        project, design = insight.candidate.project, insight.candidate.design
        self._explain_absence("Working out the curve…", "")
        self._work.request(lambda task: (project, failure_over_time(project, design, task.cancelled.is_set)))

    def picture(self) -> tuple[str, Picture] | None:
        return ("reliability over time", self.plot) if self._shown else None

    def _explain_absence(self, headline: str, text: str) -> None:
        self._shown = None
        self._absent.headline.setText(headline)
        self._absent.text.setText(text)
        self._pages.setCurrentIndex(0)
        self.view_changed.emit()

    def _show(self, outcome: tuple[Project, FailureCurve | None]) -> None:
        project, curve = outcome
        if curve is None:
            self._explain_absence(
                "No curve over time",
                "This design has units with a fixed reliability, which says nothing about any other time than the "
                "end of the mission. Give them an exponential, gamma or Weibull life in the catalog.",
            )
            return
        self._shown = project, curve
        self._pages.setCurrentIndex(1)
        self._draw()
        self.view_changed.emit()

    def _draw(self) -> None:
        if self._shown is not None:
            self.plot.show_chart(time_chart(*self._shown, self._nines.isChecked()))
