"""How often a system goes down or trips, in a few figures and by subsystem."""

from collections.abc import Callable, Mapping

from app.results.cell_table import CellTable
from app.results.figure_row import FigureRow
from app.results.panel import Insight, Panel
from app.widgets import Fold, column, label
from rapcore.analysis import Explanation, Figure


class OutagePanel(Panel):
    """Shows the table with this `key`, under the `figures`."""

    def __init__(
        self, title: str, key: str, figures: Callable[[Explanation], Mapping[str, Figure]], meaning: str = ""
    ) -> None:
        super().__init__()
        self._key, self._figures_of, self._meaning = key, figures, meaning
        self.figures, self.table = FigureRow("heading"), CellTable(title)
        self._help = label(role="muted", wrap=True)
        page = column(self.figures, self.table, Fold("What these figures mean", self._help), spacing=6)
        page.setStretch(1, 1)
        self.setLayout(page)

    def present(self, insight: Insight) -> None:
        if (table := insight.tables.get(self._key)) is not None:
            self.figures.show_figures(self._figures_of(insight.explanation))
            self.table.show_table(table)
            self._help.setText(f"{self._meaning}\n{table.help}".strip())
