"""The design itself: its block diagram, and its units by subsystem."""

from functools import partial

from app.diagram import DiagramView
from app.results.cell_table import CellTable
from app.results.panel import Insight, Panel
from app.results.pictures import Picture
from app.results.table_splitter import PlotTableSplitter
from app.widgets import column, holder, label
from rapcore.diagram import block_diagram
from rapcore.examples import is_from_a_paper


class DesignPanel(Panel):
    def __init__(self) -> None:
        super().__init__()
        self.diagram, self.units = DiagramView(), CellTable("Units by subsystem")
        self.units.wrap_text()
        self._note = label(role="muted", wrap=True)
        self._names: list[str] = []
        self._splitter = PlotTableSplitter(holder(column(self.diagram, self._note, spacing=2)), self.units, 0.25)
        self.setLayout(column(self._splitter))
        self.diagram.chosen.connect(lambda name: self.units.select([self._names.index(name)]))
        self.units.chosen.connect(self._point_at_row)

    def present(self, insight: Insight) -> None:
        names = [part.path[0] for part in insight.explanation.every_level]  # of each row's block
        self.units.show_table(insight.tables["units"])
        project = insight.candidate.project
        brief = not is_from_a_paper(project)
        self.diagram.show_diagram(partial(block_diagram, project.system, insight.explanation, brief=brief))
        self._note.setText(self.diagram.drawing.note)
        self._note.setVisible(bool(self.diagram.drawing.note))
        if names != self._names:
            self._names = names
            self._splitter.divide(int(self.diagram.drawing.height) + 60)
        if self.diagram.current is not None and self.diagram.current.name in names:
            self.units.select([names.index(self.diagram.current.name)])

    def picture(self) -> tuple[str, Picture]:
        return "block diagram", self.diagram.drawing

    def _point_at_row(self) -> None:
        row = self.units.leading()
        self.diagram.choose(None if row is None else self._names[row])
