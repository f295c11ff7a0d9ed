"""The demand of a capacity system, as a table and as a duration curve."""

from app.catalog.editor import Editor
from app.catalog.list_card import ListCard
from app.document import Document
from app.errors import show_message
from app.plots import Plot
from app.widgets import (
    HOURS,
    NAME,
    NUMBER,
    Bindings,
    Card,
    Choice,
    Entry,
    Field,
    HelpMark,
    SheetModel,
    Splitter,
    choice_for,
    column,
    column_for,
    label,
    row,
)
from rapcore.charts.inputs import demand_chart, duration_curve
from rapcore.editing.measure import with_measure
from rapcore.model import CapacitySystem, DemandLevel
from rapcore.model.fields import described
from rapcore.model.limits import MAX_DEMAND_ROWS
from rapcore.model.places import Place, value_at
from rapcore.text import format_number

_DEMAND = ("system", "demand")
_DURATION = Entry(NUMBER.show, lambda text: (NUMBER if text.rstrip().endswith("%") else HOURS).read(text))
_COLUMNS = (column_for(described(DemandLevel, "level")), column_for(described(DemandLevel, "weight"), entry=_DURATION))


class _MeasureField(Bindings):
    def commit(self, place: Place, value: object, step: str) -> None:
        project, words = with_measure(self.document.project, str(value))
        self.document.edit(project, step)
        if words:
            show_message(None, "The price of failure has changed with the measure.", words)


class DemandEditor(Editor):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        cells = SheetModel(
            "level",
            lambda rows, _origins, text: document.set(_DEMAND, rows, text),
            lambda _rows: DemandLevel(),
            MAX_DEMAND_ROWS,
        )
        self.levels = ListCard("Demand", cells, _COLUMNS[0].explanation)
        self.levels.body.addWidget(label(_COLUMNS[1].explanation, "muted", wrap=True))
        self.plot, self._summary = Plot("Demand curve"), label(role="muted")
        curve = Card("Demand curve", self.plot)
        curve.header.addWidget(self._summary)
        self._system = _MeasureField(document, ("system",))
        measure = self._system.add(("measure",), choice_for(described(CapacitySystem, "measure")))
        measure.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        help_mark = HelpMark("the measure", measure.accessibleDescription())
        self._project = Bindings(document)
        unit = self._project.add(("capacity_unit",), Field("Unit of capacity", NAME, "such as MW or m³/h"))
        unit.setFixedWidth(160)
        curve.body.addLayout(row(label("Availability is"), measure, help_mark, None, label("Capacity is in"), unit))
        self.setLayout(column(Splitter("demand", (self.levels, 330), (curve, 920))))

    def refresh(self) -> None:
        demand = value_at(self.document.project, _DEMAND)
        self.levels.show_list(_DEMAND, _COLUMNS, demand, self.problems())
        self._system.refresh(())
        self._project.refresh(())
        levels, shares = duration_curve(demand)
        self.plot.show_chart(demand_chart(levels, shares))
        mean = format_number(float(levels @ shares), 6)
        self._summary.setText(f"Peak {format_number(levels[0])}, mean {mean}" if len(levels) else "")

    def reveal(self, place: Place) -> None:
        if not self._system.reveal(place):
            self.levels.reveal(place)
