"""Asks for the name under which a design is pinned."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QWidget

from app.results.shortlist import Candidate, Shortlist, unused_name
from app.widgets import column, label
from rapcore import InputError
from rapcore.model.limits import MAX_NAME_LENGTH

Buttons = QDialogButtonBox.StandardButton


class PinDialog(QDialog):
    pinned = Signal(str)

    def __init__(self, parent: QWidget, shortlist: Shortlist, candidate: Candidate) -> None:
        super().__init__(parent)
        self._shortlist, self._candidate = shortlist, candidate
        renaming = candidate.origin == "pinned"
        self.setWindowTitle("Rename pinned design" if renaming else "Pin design")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(380)
        taken = [own.name for own in shortlist.own if own.origin == "pinned" and not renaming]
        self.name = QLineEdit(unused_name(candidate.title, taken), maxLength=MAX_NAME_LENGTH)
        self.name.setAccessibleName("Name of the pinned design")
        self.name.selectAll()
        self.refusal = label(role="bad", wrap=True)
        self.refusal.hide()
        buttons = QDialogButtonBox(Buttons.Ok | Buttons.Cancel)
        buttons.button(Buttons.Ok).setText("Rename" if renaming else "Pin")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        purpose = label("A pinned design is saved in the project, and its figures follow the catalog.", "muted", True)
        self.setLayout(column(label("Name"), self.name, self.refusal, purpose, buttons, margin=16))

    def accept(self) -> None:
        name = self.name.text().strip()
        try:
            self._shortlist.pin(self._candidate, name)
        except InputError as error:
            self.refusal.setText(str(error))
            self.refusal.show()
            return
        self.pinned.emit(name)
        super().accept()
