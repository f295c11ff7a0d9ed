"""Where the failure comes from."""

from PySide6.QtWidgets import QButtonGroup, QStackedLayout

from app.results.cell_table import CellTable
from app.results.charts import CostPlot
from app.results.panel import Insight, Panel
from app.results.pictures import Picture
from app.widgets import Fold, button, column, label, row
from rapcore.text import failure_word

_VIEWS = {
    "importance": "By subsystem",
    "levels": "By demand level",
    "cost": "Against cost",
    "uncertainty": "Uncertainty",
}
_COST_HELP = (
    "Each subsystem's own {failure}, on a logarithmic scale, against what its units cost. "
    "One at the upper left is cheap and fails often: money is likely to help most there. "
    "Subsystems that cannot fail are left out."
)


class WeaknessPanel(Panel):
    def __init__(self) -> None:
        super().__init__()
        self._insight: Insight | None = None
        self._tables = {key: CellTable(title) for key, title in _VIEWS.items() if key != "cost"}
        self._plot, self._pages = CostPlot(), QStackedLayout()
        self._buttons = {key: button(title, self._switch, role="step") for key, title in _VIEWS.items()}
        group = QButtonGroup(self)
        for key, choice in self._buttons.items():
            choice.setCheckable(True)
            group.addButton(choice)
            self._pages.addWidget(self._tables.get(key, self._plot))
        self._buttons["importance"].setChecked(True)
        self._help = label(role="muted", wrap=True)
        page = column(row(*self._buttons.values(), None, spacing=2), spacing=6)
        page.addLayout(self._pages, 1)
        page.addWidget(Fold("What these figures mean", self._help))
        self.setLayout(page)

    def present(self, insight: Insight) -> None:
        self._insight = insight
        for key, choice in self._buttons.items():
            offered = key == "cost" or key in insight.tables
            choice.setVisible(offered)
            if choice.isChecked() and not offered:
                self._buttons["importance"].setChecked(True)
        self._switch()

    def picture(self) -> tuple[str, Picture] | None:
        return ("subsystem cost", self._plot) if self._buttons["cost"].isChecked() else None

    def _switch(self) -> None:
        if (insight := self._insight) is None:
            return
        key = next(key for key, choice in self._buttons.items() if choice.isChecked())
        self._pages.setCurrentIndex(list(_VIEWS).index(key))
        if key in self._tables:
            self._tables[key].show_table(insight.tables[key])
            self._help.setText(insight.tables[key].help)
        else:
            self._plot.show_subsystems(insight.candidate.project, insight.explanation.subsystems)
            self._help.setText(_COST_HELP.format(failure=failure_word(insight.candidate.project)))
        self.view_changed.emit()
