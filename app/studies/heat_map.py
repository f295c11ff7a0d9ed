"""The figures of a study with two sweeps, as a grid."""

from math import log10
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from app.results.cell_table import CellTable
from app.theme import theme
from rapcore.analysis import TextTable

_HEAT = pg.colormap.get("cividis")  # made for colour-blind readers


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
