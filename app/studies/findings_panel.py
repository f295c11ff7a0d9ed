"""The findings of a study, so far or in the end: its pictures above its table."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from app.document import Document
from app.plots import Plot
from app.results.cell_table import CellTable
from app.results.pictures import Picture, PictureButton
from app.results.switcher import Switcher
from app.studies.heat_map import HeatMap
from app.widgets import Card, Choice, ElidedLabel, HelpMark, Splitter, column, label, tooltip
from rapcore.studies import Findings
from rapcore.studies.charts import boxes_chart, curves_chart, fronts_chart, sweep_chart
from rapcore.studies.tables import QUALITIES, describe_ranks, grid_table, measures, summary_table

_MOST_SERIES = 8  # as many as the theme has colours


class FindingsPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._findings: Findings | None = None
        self.heat_map = HeatMap()
        self.sweep, self.fronts, self.curves = Plot("Sweep"), Plot("Plot of the designs"), Plot("Mean convergence")
        self.boxes = Plot("Box plots")
        self._views: dict[str, tuple[str, Plot | HeatMap]] = {
            "heat": ("Heat map", self.heat_map),
            "sweep": ("Sweep", self.sweep),
            "fronts": ("Fronts", self.fronts),
            "curves": ("Convergence", self.curves),
            "boxes": ("Box plots", self.boxes),
        }
        self.switcher, self.measure = Switcher(self._views), Choice("Figure shown", {})
        self.quality = Choice("Figure of the boxes", {title: title for title in reversed(QUALITIES)})
        self._note, self.picture_button = ElidedLabel("", "muted"), PictureButton(self._picture, document)
        for part in (self.measure, self.quality, self.picture_button):
            self.switcher.header.addWidget(part)
        self.switcher.header.setSpacing(6)
        self.table, self._help = CellTable("Study summary", narrowest_text=110), HelpMark("the summary", "")
        self.verdict = label(wrap=True)
        self.verdict.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        summary = Card("Summary", self.verdict, self.table)
        summary.header.insertWidget(1, self._help)
        halves = Splitter("studies", (Card("", self.switcher, self._note), 330), (summary, 190), vertical=True)
        self.setLayout(column(halves))
        self.switcher.switched.connect(self._draw)
        self.measure.committed.connect(self._draw)
        self.quality.committed.connect(self._draw)
        self.table.chosen.connect(self._draw)

    def show_findings(self, findings: Findings) -> None:
        """Later findings of the same study leave the view, the selection and the zoom as they are."""
        study, table = findings.study, summary_table(findings)
        same = self._findings is not None and self._findings.study is study
        selected = self.table.selected() if same else []
        self.table.show_table(table)
        self.table.select(selected)
        self.verdict.setText(describe_ranks(findings))
        self.verdict.setVisible(bool(findings.comparisons))
        if same:
            self._findings = findings
            self._draw(keep_zoom=True)
            return
        self._findings = None
        self._help.setToolTip(tooltip(table.help))
        self._help.setAccessibleDescription(table.help)
        self.measure.set_choices({title: title for title in measures(findings)})
        fitting = {
            "heat": len(study.sweeps) == 2,
            "sweep": bool(study.sweeps),
            "fronts": study.project.goal.is_front,
            "curves": not study.sweeps or study.has_heuristics,
            "boxes": len(study.seeds) > 1,
        }
        offered = [key for key, fits in fitting.items() if fits]
        self.switcher.offer(offered)
        self._findings = findings
        self.switcher.open(offered[0])

    def _picture(self) -> tuple[str, Picture]:
        title, view = self._views[self.switcher.key]
        return title.lower(), view.grid if isinstance(view, HeatMap) else view

    def _draw(self, _choice: object = None, keep_zoom: bool = False) -> None:
        if (findings := self._findings) is None:
            return
        study, key, summaries = findings.study, self.switcher.key, findings.summaries
        shown = ([summaries[row] for row in self.table.selected()] or list(summaries))[:_MOST_SERIES]
        note = "Select rows below to draw others." if len(shown) < len(summaries) else ""
        self.measure.setVisible(key in ("heat", "sweep"))
        self.quality.setVisible(key == "boxes" and study.project.goal.is_front)
        if key == "heat":
            grid = grid_table(findings, study.solvers[0], self.measure.value())
            self.heat_map.show_grid(grid)
            note = grid.help
        elif key == "sweep":
            self.sweep.show_chart(sweep_chart(findings, self.measure.value()), keep_zoom)
            note = ""
        elif key == "fronts":
            self.fronts.show_chart(fronts_chart(findings, shown), keep_zoom)
            note = note or "The best points of all runs of each."
        elif key == "boxes":
            self.boxes.show_chart(boxes_chart(findings, shown, self.quality.value()), keep_zoom)
            note = note or "A dot is a run. A box holds the middle half of them, and its line is the median."
        else:
            self.curves.show_chart(curves_chart(findings, shown), keep_zoom)
            note = note or "Mean of the runs, in a band from the worst to the best."
        self._note.setText(note)
