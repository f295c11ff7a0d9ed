"""The settings of a subsystem that most projects never need, folded away under a line that sums them up."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtWidgets import QCheckBox, QFrame, QGridLayout, QWidget

from app.document import Document
from app.widgets import Bindings, Field, Fold, HelpMark, holder, label, mark_for, row, tooltip
from rapcore.model import Problem
from rapcore.model.places import Place
from rapcore.model.systems import catalog_of

FIELD_WIDTH = 84
_PER_FIELD = 3  # its caption, itself and its help


class Options(Fold):
    """`changed` is called when the user asks for other columns."""

    def __init__(self, document: Document, changed: Callable[[], object]) -> None:
        self._grid = QGridLayout()
        super().__init__("More options", holder(self._grid))
        self._grid.setContentsMargins(0, 0, 0, 3)
        self._grid.setHorizontalSpacing(6)
        self._grid.setColumnStretch(2 * _PER_FIELD, 1)
        self._document, self._changed = document, changed
        self.fields = Bindings(document)
        self._switches: dict[QCheckBox, Callable[[Any], object]] = {}

    def add_line(self, fields: dict[Place, Field], end: QWidget | None = None) -> None:
        """Up to two fields. Each is captioned with its name, and its explanation is the help beside it."""
        line = self._grid.rowCount()
        for number, (place, field) in enumerate(fields.items()):
            name = field.accessibleName()
            field.setFixedWidth(FIELD_WIDTH)
            caption = label(name)
            caption.setIndent(8 * number)
            parts = (caption, self.fields.add(place, field), HelpMark(name.lower(), field.accessibleDescription()))
            for position, part in enumerate(parts):
                self._grid.addWidget(part, line, _PER_FIELD * number + position)
        if end is not None:
            self._grid.addLayout(row(end, None), line, 2 * _PER_FIELD)

    def column_switch(self, text: str, explanation: str, in_use: Callable[[Any], object]) -> QCheckBox:
        """A box that shows more columns. It stays on while any version of the system is `in_use` of them."""
        box = QCheckBox(text)
        box.setToolTip(tooltip(explanation))
        box.clicked.connect(lambda: self._changed())
        self._switches[box] = in_use
        return box

    def add_switches(self, *boxes: QCheckBox) -> None:
        line = row(*boxes, None, spacing=18)
        line.setContentsMargins(0, 4, 0, 2)
        self._grid.addWidget(label("More columns"), number := self._grid.rowCount(), 0)
        self._grid.addLayout(line, number, 1, 1, 2 * _PER_FIELD)

    def as_card(self) -> QFrame:
        card = QFrame()
        card.setProperty("role", "card")
        card.setLayout(row(self))
        card.setContentsMargins(11, 4, 11, 4)
        return card

    def refresh(self, place: Place, settings: Sequence[str], offer: str, problems: list[Problem]) -> None:
        """The heading lists the `settings`, or with none what the fold has to `offer`."""
        self.fields.base = place
        self.fields.refresh(problems)
        self.sum_up(" · ".join(settings), offer, mark_for(self.fields.own(problems)))
        parts = catalog_of(self._document.project.system)
        for box, in_use in self._switches.items():
            used = any(in_use(version) for part in parts for version in part.versions)
            box.setChecked(used or box.isChecked())
            box.setEnabled(not used)

    def reveal(self, place: Place) -> bool:
        if self.fields.holds(place):
            self.set_open(True)
        return self.fields.reveal(place)
