"""A finished study: its pictures above its table."""

from PySide6.QtWidgets import QWidget

from app.document import Document
from app.plots import Plot
from app.results.cell_table import CellTable
from app.results.pictures import PictureButton
from app.results.switcher import Switcher
from app.studies.heat_map import HeatMap
from app.widgets import Card, Choice, ElidedLabel, HelpMark, Splitter, column, tooltip
from rapcore.studies import Findings
from rapcore.studies.charts import curves_chart, fronts_chart, sweep_chart
from rapcore.studies.tables import grid_table, measures, summary_table

_MOST_SERIES = 8  # as many as the theme has colours


class FindingsPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._findings: Findings | None = None
        self.heat_map = HeatMap()
        self.sweep, self.fronts, self.curves = Plot("Sweep"), Plot("Plot of the designs"), Plot("Mean convergence")
        self._views: dict[str, tuple[str, QWidget]] = {
            "heat": ("Heat map", self.heat_map),
            "sweep": ("Sweep", self.sweep),
            "fronts": ("Fronts", self.fronts),
            "curves": ("Convergence", self.curves),
        }
        self.switcher, self.measure = Switcher(self._views), Choice("Figure shown", {})
        self._note = ElidedLabel("", "muted")
        picture = PictureButton(lambda: self._views[self.switcher.key], document)
        for part in (self._note, self.measure, picture):
            self.switcher.header.addWidget(part)
        self.switcher.header.setSpacing(6)
        self.table, self._help = CellTable("Study summary", narrowest_text=110), HelpMark("the summary", "")
        summary = Card("Summary", self.table)
        summary.header.insertWidget(1, self._help)
        halves = Splitter("studies", (Card("", self.switcher), 330), (summary, 170), vertical=True)
        self.setLayout(column(halves))
        self.switcher.switched.connect(self._draw)
        self.measure.committed.connect(self._draw)
        self.table.chosen.connect(self._draw)

    def show_findings(self, findings: Findings) -> None:
        study, table = findings.study, summary_table(findings)
        self._findings = None
        self.table.show_table(table)
        self._help.setToolTip(tooltip(table.help))
        self._help.setAccessibleDescription(table.help)
        self.measure.set_choices({title: title for title in measures(findings)})
        fitting = {
            "heat": len(study.sweeps) == 2,
            "sweep": bool(study.sweeps),
            "fronts": study.project.goal.is_front,
            "curves": not study.sweeps or any(len(s.trial.history) for c in findings.summaries for s in c.scores),
        }
        offered = [key for key, fits in fitting.items() if fits]
        self.switcher.offer(offered)
        self._findings = findings
        self.switcher.open(offered[0])

    def _draw(self) -> None:
        if (findings := self._findings) is None:
            return
        study, key, summaries = findings.study, self.switcher.key, findings.summaries
        shown = ([summaries[row] for row in self.table.selected()] or list(summaries))[:_MOST_SERIES]
        note = "Select rows below to draw others." if len(shown) < len(summaries) else ""
        self.measure.setVisible(key in ("heat", "sweep"))
        if key == "heat":
            grid = grid_table(findings, study.solvers[0], self.measure.value())
            self.heat_map.show_grid(grid)
            note = grid.help
        elif key == "sweep":
            self.sweep.show_chart(sweep_chart(findings, self.measure.value()))
            note = ""
        elif key == "fronts":
            self.fronts.show_chart(fronts_chart(findings, shown))
            note = note or "The best points of all runs of each."
        else:
            self.curves.show_chart(curves_chart(findings, shown))
            note = note or "Mean of the runs, in a band from the worst to the best."
        self._note.setText(note)
