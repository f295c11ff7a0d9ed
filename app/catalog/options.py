"""The settings of a subsystem that most projects never need, folded away under a line that sums them up."""

from collections.abc import Callable, Sequence
from itertools import groupby

from pydantic import BaseModel
from PySide6.QtWidgets import QCheckBox, QFrame, QGridLayout, QWidget

from app.catalog.common_cause import ask_common_cause
from app.document import Document
from app.terms import TERMS
from app.widgets import Bindings, Fold, HelpMark, button, entry_for, holder, label, mark_for, row, tooltip
from rapcore.model import Problem, Subsystem, Version
from rapcore.model.fields import Described, Sort, fields_of, set_fields
from rapcore.model.places import Place
from rapcore.model.tree import Site, versions_in

FIELD_WIDTH = 84
_PER_FIELD = 3  # its caption, itself and its help
_CAUSE = "common_cause"


def _folds(fields: Sequence[Described]) -> dict[str, list[Described]]:
    return {title: list(group) for title, group in groupby(fields, lambda each: each.about.fold) if title}


def _text(field: Described, owner: BaseModel) -> str:
    return "" if field.about.sort is Sort.CHOICE else entry_for(field).show(field.value(owner))


class Options(Fold):
    """A line for each fold of the subsystem's fields, and a switch for each fold of the versions' columns.

    `changed` is called when the user asks for other columns.
    """

    def __init__(
        self, document: Document, subsystem: type[Subsystem], version: type[Version], changed: Callable[[], object]
    ) -> None:
        self._grid = QGridLayout()
        super().__init__("More options", holder(self._grid))
        self._grid.setContentsMargins(0, 0, 0, 3)
        self._grid.setHorizontalSpacing(6)
        self._grid.setColumnStretch(2 * _PER_FIELD, 1)
        self._document, self.fields = document, Bindings(document)
        # The common cause leads, as most plants have one. The columns of the kind come before those that all share.
        self._own = sorted(
            fields_of(subsystem), key=lambda each: (each.place[0] != _CAUSE, each.about.sort is Sort.CHOICE)
        )
        self._columns = sorted(fields_of(version), key=lambda each: each.place[0] in Version.model_fields)
        for line in _folds(self._own).values():
            self._add_line(line)
        self._switches = {title: QCheckBox(title) for title in _folds(self._columns)}
        for title, fields in _folds(self._columns).items():
            self._switches[title].setToolTip(tooltip("\n\n".join(each.about.help for each in fields)))
            self._switches[title].clicked.connect(lambda: changed())
        switches = row(*self._switches.values(), None, spacing=18)
        switches.setContentsMargins(0, 4, 0, 2)
        self._grid.addWidget(label("More columns"), number := self._grid.rowCount(), 0)
        self._grid.addLayout(switches, number, 1, 1, 2 * _PER_FIELD)
        *offers, last = (each.about.offer for each in (*self._own, *self._columns) if each.about.offer)
        self._offer = f"add {', '.join(offers)}, or {last}"

    def _add_line(self, fields: Sequence[Described]) -> None:
        """Up to two fields. Each is captioned with its name, and its explanation is the help beside it."""
        line = self._grid.rowCount()
        for number, field in enumerate(fields):
            name, explanation = field.about.label, field.about.help
            if field.place == (_CAUSE, "same"):
                explanation += f"\n\n{TERMS['Usual common causes']}"
            caption = label(name)
            caption.setIndent(8 * number)
            if field.about.sort is Sort.CHOICE:
                made: QWidget = self.fields.add(field.place, QCheckBox())
                made.setAccessibleName(name)
            else:
                made = self.fields.add_field(field, FIELD_WIDTH)
            caption.setBuddy(made)
            parts = (caption, made, HelpMark(name.lower(), explanation))
            for position, part in enumerate(parts):
                self._grid.addWidget(part, line, _PER_FIELD * number + position)
        if fields[0].place == (_CAUSE, "same"):
            for_all = button("For all…", self._spread_common_cause)
            for_all.setToolTip(tooltip("Enters one common cause in all subsystems."))
            self._grid.addLayout(row(for_all, None), line, 2 * _PER_FIELD)

    def _spread_common_cause(self) -> None:
        ask_common_cause(self, self._document, start=self.fields.value((_CAUSE,)))

    def shows(self, column: Described) -> bool:
        return not column.about.fold or self._switches[column.about.fold].isChecked()

    def as_card(self) -> QFrame:
        card = QFrame()
        card.setProperty("role", "card")
        card.setLayout(row(self))
        card.setContentsMargins(11, 4, 11, 4)
        return card

    def refresh(self, site: Site, remarks: Sequence[str], problems: list[Problem]) -> None:
        """The heading lists the `remarks` and what is set, or with neither what the fold has to offer."""
        self.fields.base = site.place
        self.fields.refresh(problems)
        owners = [site.item, *(version.item for version in site.children())]
        settings = dict.fromkeys(
            each.about.summary(each.value(owner), _text(each, owner))
            for owner in owners
            for each in set_fields(owner)
            if each.about.summary
        )
        self.sum_up(" · ".join([*remarks, *settings]), self._offer, mark_for(self.fields.own(problems)))
        versions = [each.item for each in versions_in(self._document.project.system)]
        for title, fields in _folds(self._columns).items():  # a switch stays on while any version needs its columns
            used, box = any(each.is_set(version) for version in versions for each in fields), self._switches[title]
            box.setChecked(used or box.isChecked())
            box.setEnabled(not used)

    def reveal(self, place: Place) -> bool:
        if self.fields.holds(place):
            self.set_open(True)
        return self.fields.reveal(place)
