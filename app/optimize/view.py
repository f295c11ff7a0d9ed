"""The Optimize page."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from app.document import Document
from app.optimize.goal_card import GoalCard
from app.optimize.monitor import Monitor
from app.optimize.session import Solving
from app.optimize.solver_card import SolverCard
from app.widgets import column, row, scrolled
from rapcore.model.places import Place


class OptimizeView(QWidget):
    def __init__(
        self,
        document: Document,
        solvings: Sequence[Solving],
        solve: Callable[[], object],
        show_results: Callable[[], object],
    ) -> None:
        super().__init__()
        self.goal, self.solver = GoalCard(document), SolverCard(document)
        self.monitor = Monitor(document, solvings, solve, show_results)
        forms = scrolled(column(self.goal, self.solver, None, spacing=10))
        forms.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        forms.setFixedWidth(self.fontMetrics().height() * 27)
        self.setLayout(row(forms, self.monitor, spacing=10))

    def reveal(self, place: Place) -> None:
        (self.solver if place[0] == "solver" else self.goal).reveal(place)
