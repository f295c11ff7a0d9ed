"""Entering a common cause, for one subsystem or for all at once."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QWidget

from app.document import Document
from app.terms import TERMS
from app.widgets import PERCENT, column, field_for, form_layout, label, restyle
from rapcore.editing.lists import Spread, with_common_cause
from rapcore.model import CommonCause, InputError
from rapcore.model.fields import fields_of
from rapcore.model.tree import subsystems_in


def ask_common_cause(
    parent: QWidget, document: Document, then: Callable[[], object] | None = None, start: CommonCause | None = None
) -> None:
    """Returns at once. `then` is called after the edit, which is one undo step."""
    dialog = CommonCauseDialog(parent, document, start or CommonCause())
    if then is not None:
        dialog.finished.connect(lambda result: result and then())
    dialog.open()


class CommonCauseDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, start: CommonCause) -> None:
        super().__init__(parent)
        self.setWindowTitle("Common cause for all subsystems")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document, self._fields = document, {each.place[0]: field_for(each) for each in fields_of(CommonCause)}
        form = form_layout()
        for name, field in self._fields.items():
            field.set_value(getattr(start, name))
            field.setFixedWidth(110)
            field.textChanged.connect(self._preview)
            form.addRow(field.accessibleName(), field)
        self._fields["same"].setPlaceholderText("such as 5%")
        causes = [getattr(site.item, "common_cause", start) for site in subsystems_in(document.project.system)]
        others = sum(bool(cause.same) and cause != start for cause in causes)
        self._replacing = QCheckBox(f"Also replace the values in {_subsystems(others)}")
        self._replacing.clicked.connect(self._preview)
        self._start = start
        self.outcome = label(wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        meaning = label(" ".join(each.about.help for each in fields_of(CommonCause)), wrap=True)
        usual = label(TERMS["Usual common causes"], "muted", wrap=True)
        self.setLayout(
            column(meaning, usual, form, self._replacing, self.outcome, None, buttons, spacing=12, margin=16)
        )
        self._replacing.setVisible(bool(others))
        self.setFixedWidth(self.fontMetrics().height() * 34)
        self._preview()

    def accept(self) -> None:
        if self._ok.isEnabled():
            self._document.edit(self._spread().project, "enter common cause")
            super().accept()

    def _spread(self) -> Spread:
        """Raises InputError."""
        cause = CommonCause(**{name: field.value() for name, field in self._fields.items()})
        if not 0 <= cause.same < 1:
            raise InputError(f"The common cause is {PERCENT.show(cause.same)}, but must be from 0% to below 100%.")
        if not 0 <= cause.any <= cause.same:
            raise InputError("The share across versions is a part of the common cause, and cannot be larger.")
        replaced = (CommonCause(), self._start)
        return with_common_cause(
            self._document.project, cause, lambda old: self._replacing.isChecked() or old in replaced
        )

    def _preview(self) -> None:
        """Says what OK would do."""
        try:
            spread = self._spread()
        except InputError as error:
            text, changed, role = str(error), 0, "bad"
        else:
            changed, role = spread.changed, "warning" if spread.refusals else ""
            lines = [f"This changes {_subsystems(changed)}."] if changed else []
            if spread.refusals:
                lines += [f"It cannot be entered in {_subsystems(len(spread.refusals))}, as here:", spread.refusals[0]]
            text = "\n".join(lines)
        self.outcome.setText(text)
        restyle(self.outcome, "role", role)
        self._ok.setEnabled(bool(changed))
        self.resize(self.width(), self.heightForWidth(self.width()))


def _subsystems(count: int) -> str:
    return f"{count:,} subsystem{'s' * (count != 1)}"
