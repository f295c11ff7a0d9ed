"""Where the failure comes from."""

from app.plots import Plot
from app.results.cell_table import CellTable
from app.results.panel import Insight, Panel
from app.results.pictures import Picture
from app.results.switcher import Switcher
from app.widgets import Fold, column, label
from rapcore.analysis import describe_causes
from rapcore.charts.behaviour import subsystems_chart
from rapcore.text import failure_word

_VIEWS = {
    "importance": "By subsystem",
    "causes": "By cause",
    "levels": "By demand level",
    "cost": "Against cost",
    "uncertainty": "Uncertainty",
}
_COST_HELP = (
    "Each subsystem's own {failure}, on a logarithmic scale, against what its units cost. "
    "One at the upper left is cheap and fails often: money is likely to help most there. "
    "Subsystems that cannot fail are left out. Point at a dot to see its name."
)


class WeaknessPanel(Panel):
    def __init__(self) -> None:
        super().__init__()
        self._insight: Insight | None = None
        self._tables = {key: CellTable(title) for key, title in _VIEWS.items() if key != "cost"}
        self._plot, self._help = Plot("Subsystem cost against failure"), label(role="muted", wrap=True)
        self._views = Switcher({key: (title, self._tables.get(key, self._plot)) for key, title in _VIEWS.items()})
        self._views.switched.connect(self._fill)
        self._causes = label(wrap=True)
        page = column(self._views, self._causes, Fold("What these figures mean", self._help), spacing=6)
        page.setStretch(0, 1)
        self.setLayout(page)

    def present(self, insight: Insight) -> None:
        self._insight = insight
        self._causes.setText(describe_causes(insight.candidate.project, insight.explanation))
        self._causes.setVisible(bool(self._causes.text()))
        self._views.offer({"cost", *insight.tables})

    def picture(self) -> tuple[str, Picture] | None:
        return ("subsystem cost", self._plot) if self._views.key == "cost" else None

    def _fill(self) -> None:
        insight, key = self._insight, self._views.key
        if insight is None:
            return
        if key in self._tables:
            self._tables[key].show_table(insight.tables[key])
            self._help.setText(insight.tables[key].help)
        else:
            self._plot.show_chart(subsystems_chart(insight.candidate.project, insight.explanation.subsystems))
            self._help.setText(_COST_HELP.format(failure=failure_word(insight.candidate.project)))
        self.view_changed.emit()
