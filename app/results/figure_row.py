"""A few figures in large type, each under its title."""

from collections.abc import Mapping

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from app.widgets import ElidedLabel, clear, label, restyle, tooltip
from rapcore.analysis import Figure

_MOST_FIGURES, _SPACING = 6, 26


class FigureRow(QWidget):
    """Where room is short, the type gets smaller and then the last figures go; a number is never cut."""

    def __init__(self, role: str = "figure") -> None:
        super().__init__()
        self._role = role
        self._grid = QGridLayout(self)
        self._grid.setHorizontalSpacing(_SPACING)
        self._grid.setVerticalSpacing(0)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setColumnStretch(_MOST_FIGURES, 1)
        self._labels: dict[str, tuple[QLabel, QLabel, QLabel]] = {}

    def show_figures(
        self,
        figures: Mapping[str, Figure],
        remarks: Mapping[str, str] | None = None,
        in_full: Mapping[str, Figure] | None = None,
    ) -> None:
        titles = list(figures)[:_MOST_FIGURES]
        if titles != list(self._labels):
            clear(self._grid)
            self._labels = {t: (ElidedLabel(t, "muted"), label(role="figure"), label(role="muted")) for t in titles}
            for across, (title, parts) in enumerate(self._labels.items()):
                parts[1].setAccessibleName(title)
                parts[1].setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
                for down, part in enumerate(parts):
                    self._grid.addWidget(part, down, across)
        for title, (_, value, remark) in self._labels.items():
            value.setText(figures[title].text)
            remark.setText((remarks or {}).get(title, ""))
        self.setToolTip(tooltip("\n".join(f"{title}: {cell.text}" for title, cell in (in_full or figures).items())))
        self._fit()

    def texts(self) -> dict[str, str]:
        return {title: value.text() for title, (_, value, _) in self._labels.items()}

    def minimumSizeHint(self) -> QSize:
        return QSize(100, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        for role in (self._role, "heading"):
            taken = -_SPACING
            for number, parts in enumerate(self._labels.values()):
                restyle(parts[1], "role", role)
                taken += _SPACING + max(part.sizeHint().width() for part in parts)
                for part in parts:
                    part.setVisible(bool(part.text()) and (taken <= self.width() or number < 2))
            if taken <= self.width():
                return
