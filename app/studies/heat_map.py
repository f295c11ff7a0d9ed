"""The figures of a study with two sweeps, as a grid."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from app.results.cell_table import CellTable
from app.theme import theme
from rapcore.analysis import TextTable
from rapcore.charts.heat import heat_colours


class HeatMap(CellTable):
    def __init__(self) -> None:
        super().__init__("Heat map", sortable=False)
        self.setSelectionMode(CellTable.SelectionMode.NoSelection)
        self.grid = TextTable("", "", [], [])
        self._colours: dict[tuple[int, int], tuple[str, str]] = {}

    def show_grid(self, table: TextTable) -> None:
        self.grid, self._colours = table, heat_colours(table)
        self.show_table(table, self._colour)

    def _colour(self, row: int, column: int, role: int) -> Any:
        ground, ink = self._colours.get((row, column), (theme.colors.subtle, theme.colors.text))
        colours: dict[int, str] = {Qt.ItemDataRole.BackgroundRole: ground, Qt.ItemDataRole.ForegroundRole: ink}
        return QColor(colours[role]) if role in colours else None
