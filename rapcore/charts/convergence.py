"""How the best design and the bound close in on each other during a solve."""

from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np

from rapcore.analysis.hypervolume import hypervolumes, objectives
from rapcore.arrays import Floats
from rapcore.charts.description import Axis, Chart, Series
from rapcore.charts.designs import success_axis
from rapcore.model import Project
from rapcore.text import money_title

CLOCKS: dict[str, Literal["linear", "log"]] = {"Time (s)": "linear", "Evaluations": "log"}
Steps = Sequence[tuple[float, float]]  # (from when, a value of the goal's objective)


def objective_axis(project: Project) -> Axis:
    money = project.goal.money
    return Axis(money_title(project, money.capitalize())) if money else success_axis(project)


def convergence_chart(project: Project, clock: str, now: float, best: Steps, bound: Steps = ()) -> Chart:
    """`clock` is one of CLOCKS."""
    return _chart(clock, now, objective_axis(project), {"Best so far": best, "Proved bound": bound})


def hypervolume_chart(project: Project, clock: str, now: float, fronts: Sequence[tuple[float, Floats]]) -> Chart:
    """`fronts` holds (from when, the points as in Progress). The last is the measure of all."""
    points = [objectives(project.goal, front) for _, front in fronts]
    shares = hypervolumes(points, points[-1]) if points else []
    steps = [(start, share) for (start, _), share in zip(fronts, shares, strict=True)]
    return _chart(clock, now, Axis("Hypervolume"), {"": steps})


def _chart(clock: str, now: float, y_axis: Axis, lines: Mapping[str, Steps]) -> Chart:
    series, first = [], 1.0 if CLOCKS[clock] == "log" else 0.0
    for number, (name, steps) in enumerate(lines.items()):
        if steps:
            # To seven digits, or the axis would zoom in on rounding, and find no tick there.
            starts, values = np.array([(start, float(f"{value:.7g}")) for start, value in steps]).T
            changes = np.append(True, values[1:] != values[:-1])
            x = np.maximum(np.repeat(np.append(starts[changes], now), 2)[1:-1], first)
            y = np.repeat(values[changes], 2)
            series.append(Series(x, y, "dashed" if number else "line", name, number))
            series.append(Series(x[-1:], y[-1:], "dots", colour=number, symbol="diamond" if number else "circle"))
    series += [Series([first], np.ravel(line.y)[:1], "room") for line in series[:1]]
    return Chart(Axis(clock, CLOCKS[clock]), y_axis, series, legend="above")
