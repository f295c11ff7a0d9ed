"""The three parts of a total cost, as one bar."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from app.theme import series_color
from app.widgets import label, row, tooltip
from rapcore.analysis.figures import Quantity
from rapcore.model import Costs

_PARTS = {"Purchase": 0, "Running": 2, "Losses": 1}  # with the number of its colour
_HELP = "The parts of the total cost. Running costs and losses are those of all the years, as worth today."


class _Bar(QWidget):
    """Amounts side by side, by the number of their colour."""

    def __init__(self, amounts: dict[int, float]) -> None:
        super().__init__()
        self.amounts = amounts
        self.setFixedHeight(10)
        self.setMinimumWidth(10)

    def paintEvent(self, event: QPaintEvent) -> None:
        left, whole = 0.0, sum(self.amounts.values()) or 1.0
        with QPainter(self) as painter:
            for color, amount in self.amounts.items():
                width = self.width() * amount / whole
                painter.fillRect(QRectF(left, 0, width, self.height()), QColor(series_color(color)))
                left += width


class CostBar(QWidget):
    """Hidden for a design without economics."""

    def __init__(self) -> None:
        super().__init__()
        self.setToolTip(tooltip(_HELP))
        self._bar, self.parts = _Bar({}), {name: label() for name in _PARTS}
        keys = (row(_Bar({color: 1.0}), self.parts[name], spacing=5) for name, color in _PARTS.items())
        line = row(*keys, self._bar, spacing=14)
        line.setStretch(len(_PARTS), 1)
        self.setLayout(line)
        self.hide()

    def show_costs(self, costs: Costs | None, money: Quantity) -> None:
        self.setVisible(costs is not None)
        if costs is not None:
            amounts = costs.purchase, costs.running, costs.losses
            for (name, part), amount in zip(self.parts.items(), amounts, strict=True):
                part.setText(f"{name} {money.show(amount)}")
            self._bar.amounts = dict(zip(_PARTS.values(), amounts, strict=True))
            self._bar.update()
