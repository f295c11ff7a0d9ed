"""Asks for the size of a second train."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from app.widgets import NUMBER, PERCENT, Field, column, form_layout, label, restyle
from rapcore.editing.assemblies import USUAL_EXPONENT, resized
from rapcore.model import CapacityVersion, InputError

_SIZES = (0.01, 100.0)
_MEANING = (
    "Every capacity inside is scaled to the new size. Prices and other resources are estimated as the size to the "
    "power of the exponent, and failure data stay as they are. Replace the estimates when you have quotes."
)


class SecondSizeDialog(QDialog):
    def __init__(self, parent: QWidget, first: CapacityVersion, add: Callable[[CapacityVersion], object]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Make a second size")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._first, self._add = first, add
        self._size, self._exponent, form = Field("Size", PERCENT), Field("Price exponent", NUMBER), form_layout()
        for field, value in ((self._size, 0.5), (self._exponent, USUAL_EXPONENT)):
            field.set_value(value)
            field.setFixedWidth(110)
            field.textChanged.connect(self._preview)
            form.addRow(field.accessibleName(), field)
        self.outcome = label(wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        self.setLayout(column(label(_MEANING, wrap=True), form, self.outcome, None, buttons, spacing=12, margin=16))
        self.setFixedWidth(self.fontMetrics().height() * 28)
        self._size.selectAll()
        self._preview()

    def accept(self) -> None:
        if self._ok.isEnabled():
            super().accept()
            self._add(resized(self._first, *self._values()))

    def _values(self) -> tuple[float, float]:
        size, exponent = self._size.value(), self._exponent.value()
        if size is None or not _SIZES[0] <= size <= _SIZES[1]:
            raise InputError(f"Give a size from {_SIZES[0]:.0%} to {_SIZES[1]:,.0%} of the first.")
        if exponent is None or not 0 <= exponent <= 2:
            raise InputError("Give an exponent from 0 to 2. At 1, prices are in proportion to the size.")
        return size, exponent

    def _preview(self) -> None:
        try:
            size, exponent = self._values()
            name = resized(self._first, size, exponent).name
            text, role = f"“{name}” will cost {size**exponent:.0%} of “{self._first.name}”.", ""
        except InputError as error:
            text, role = str(error), "bad"
        self.outcome.setText(text)
        restyle(self.outcome, "role", role)
        self._ok.setEnabled(not role)
