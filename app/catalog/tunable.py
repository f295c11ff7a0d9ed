"""The subsystems of a tunable system, with what reliability costs in the chosen one."""

from app.catalog.columns import SUBSYSTEM_COLUMNS
from app.catalog.editor import Editor, subsystems_card
from app.document import Document
from app.plots import Plot
from app.widgets import CHANCE, Card, Column, ElidedLabel, Splitter, column, column_for
from rapcore.charts.inputs import tuning_chart
from rapcore.editing.lists import SUBSYSTEMS
from rapcore.model import TunableSubsystem
from rapcore.model.fields import fields_of
from rapcore.model.places import Place, value_at

_COLUMNS = (
    SUBSYSTEM_COLUMNS[0],
    *(column_for(field) for field in fields_of(TunableSubsystem) if field.about.behaviour),
    Column("Min reliability", ("reliability", 0), CHANCE, "The least reliable unit that can be bought."),
    Column("Max reliability", ("reliability", 1), CHANCE, "The most reliable unit that can be bought."),
    *SUBSYSTEM_COLUMNS[1:],
)
_FORMULA = (
    "n units of reliability r cost alpha × (−T / ln r)^beta × (n + e^(n/4)), where T is the mission time and "
    "−T / ln r is a unit's mean life."
)


class TunableEditor(Editor):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.subsystems = subsystems_card(document, TunableSubsystem)
        self.plot = Plot("Cost against reliability")
        self._note = ElidedLabel(role="muted")
        self._card = Card(
            "Cost against reliability", self.plot, explanation="\n\n".join(each.explanation for each in _COLUMNS[1:3])
        )
        self._card.header.addWidget(self._note)
        self.setLayout(column(Splitter("tunable", (self.subsystems, 255), (self._card, 300), vertical=True)))
        self.subsystems.sheet.selectionModel().currentRowChanged.connect(self._plot_chosen)

    def refresh(self) -> None:
        self.subsystems.show_list(SUBSYSTEMS, _COLUMNS, self.document.project.system.subsystems, self.problems())
        self._plot_chosen()

    def reveal(self, place: Place) -> None:
        self.subsystems.reveal(place)

    def _plot_chosen(self) -> None:
        parts, time = self.subsystems.cells.rows, value_at(self.document.project, ("system", "mission_time"))
        number = min(max(self.subsystems.sheet.currentIndex().row(), 0), len(parts) - 1)
        self.subsystems.cells.lead_row = number
        self.subsystems.sheet.viewport().update()
        needs = [(*SUBSYSTEMS, number, field) for field in ("alpha", "beta", "reliability", "min_units")]
        ready = parts and not any(p.place in (*needs, ("system", "mission_time")) for p in self.document.problems)
        self._card.title.setText(
            f"Cost against reliability of {parts[number].name}" if parts else "Cost against reliability"
        )
        self._note.setText(_FORMULA if ready else "The curves appear once alpha, beta and the mission time are given.")
        self.plot.show_chart(tuning_chart(self.document.project, parts[number] if ready else None, time))
