"""The design itself: its block diagram, and its units by subsystem."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSplitter

from app.diagram import DiagramView
from app.results.cell_table import CellTable
from app.results.panel import Insight, Panel
from app.results.pictures import Picture
from app.widgets import column, holder, label
from rapcore.diagram import block_diagram

_LEAST_TABLE_ROWS = 3


class DesignPanel(Panel):
    def __init__(self) -> None:
        super().__init__()
        self.diagram, self.units = DiagramView(), CellTable("Units by subsystem")
        self._note = label(role="muted", wrap=True)
        self._names: list[str] = []
        self._divided_by_user = False
        self._halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._halves.addWidget(holder(column(self.diagram, self._note, spacing=2)))
        self._halves.addWidget(self.units)
        self._halves.splitterMoved.connect(self._leave_division)
        self.setLayout(column(self._halves))
        self.diagram.chosen.connect(lambda name: self.units.select([self._names.index(name)]))
        self.units.chosen.connect(self._point_at_row)

    def present(self, insight: Insight) -> None:
        names = [part.name for part in insight.explanation.subsystems]
        self.units.show_table(insight.tables["units"])
        self.diagram.show_diagram(partial(block_diagram, insight.candidate.project.system, insight.explanation))
        self._note.setText(self.diagram.drawing.note)
        self._note.setVisible(bool(self.diagram.drawing.note))
        if names != self._names:
            self._names = names
            self._divide()
        if self.diagram.current is not None and self.diagram.current.name in names:
            self.units.select([names.index(self.diagram.current.name)])

    def picture(self) -> tuple[str, Picture]:
        return "block diagram", self.diagram.drawing

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._divide()

    def _leave_division(self) -> None:
        self._divided_by_user = True

    def _divide(self) -> None:
        """The diagram gets what it needs, as long as a few rows of the table remain."""
        if not self._divided_by_user:
            row, room = self.units.verticalHeader().defaultSectionSize(), self.height() - self._halves.handleWidth()
            whole_table, least = ((min(len(self._names), most) + 1) * row + 4 for most in (1000, _LEAST_TABLE_ROWS))
            table = min(whole_table, max(room - int(self.diagram.drawing.height) - 24, least, room // 4))
            self._halves.setSizes([room - table, table])

    def _point_at_row(self) -> None:
        row = self.units.leading()
        self.diagram.choose(None if row is None else self._names[row])
