"""How the best design and the bound close in on each other during a solve."""

import numpy as np

from app.plots.front import cost_title, success_title
from app.plots.plot import Plot
from app.theme import series_color
from rapcore import Project
from rapcore.text.nines import nines

Steps = list[tuple[float, float]]


class ConvergencePlot(Plot):
    def __init__(self) -> None:
        super().__init__("Convergence plot")
        self.put_legend_above(2)
        self._best: Steps = []
        self._bound: Steps = []
        self._now, self._of_cost = 0.0, False

    def begin(self, project: Project, x_title: str = "Time (s)") -> None:
        self._best, self._bound, self._now, self._of_cost = [], [], 0.0, project.goal.kind == "cheapest"
        title = cost_title(project) if self._of_cost else success_title(project)
        self.set_axes(x_title, title, y_nines=not self._of_cost)
        self.show_all()
        self.redraw()

    def add(self, x: float, best: float | None, bound: float | None = None) -> None:
        """Values as in Progress. They show at the next `redraw`."""
        self._now = x
        for steps, value in ((self._best, best), (self._bound, bound)):
            if value is not None and (not steps or steps[-1][1] != value):
                steps.append((x, value))

    def draw(self) -> None:
        bound = [step for step in self._bound if self._of_cost or step[1] > 0]  # failure 0 bounds nothing
        for number, (steps, name) in enumerate(((self._best, "Best so far"), (bound, "Proved bound"))):
            if steps:
                x, values = np.array(steps).T
                y = values if self._of_cost else nines(values)
                edges = np.repeat(np.append(x, self._now), 2)[1:-1]
                self.line(edges, np.repeat(y, 2), series_color(number), name, dashed=number == 1)
                self.dots([self._now], y[-1:], series_color(number), symbol="od"[number])
