"""How the best design and the bound close in on each other during a solve."""

from collections.abc import Sequence

import numpy as np

from rapcore.charts.description import Axis, Chart, Series
from rapcore.charts.designs import success_axis
from rapcore.model import Project
from rapcore.text import money_title

Steps = Sequence[tuple[float, float]]  # (from when, a value of the goal's objective)


def objective_axis(project: Project) -> Axis:
    money = project.goal.money
    return Axis(money_title(project, money.capitalize())) if money else success_axis(project)


def convergence_chart(project: Project, clock: str, now: float, best: Steps, bound: Steps = ()) -> Chart:
    series = []
    for number, (name, steps) in enumerate((("Best so far", best), ("Proved bound", bound))):
        if steps:
            # To seven digits, or the axis would zoom in on rounding, and find no tick there.
            starts, values = np.array([(start, float(f"{value:.7g}")) for start, value in steps]).T
            changes = np.append(True, values[1:] != values[:-1])
            x, y = np.repeat(np.append(starts[changes], now), 2)[1:-1], np.repeat(values[changes], 2)
            series.append(Series(x, y, "dashed" if number else "line", name, number))
            series.append(Series(x[-1:], y[-1:], "dots", colour=number, symbol="diamond" if number else "circle"))
    series += [Series([0.0], np.ravel(first.y)[:1], "room") for first in series[:1]]
    return Chart(Axis(clock), objective_axis(project), series, legend="above")
