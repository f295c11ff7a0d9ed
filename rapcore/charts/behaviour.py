"""How one design behaves: its subsystems, its capacity against the demand, and its reliability over time."""

from collections.abc import Sequence

import numpy as np

from rapcore.analysis import FailureCurve, SubsystemFigures, Supply
from rapcore.arrays import Floats
from rapcore.charts.description import Axis, Chart, Guide, Series
from rapcore.charts.designs import success_axis
from rapcore.model import Project
from rapcore.text import counted_title, failure_word, format_number, shortened

_MOST_STEPS = 600
_CROWD, _NAMED_IN_A_CROWD = 30, 6  # of more subsystems, only the worst case is drawn, and the weakest are named


def subsystems_chart(project: Project, subsystems: Sequence[SubsystemFigures]) -> Chart:
    """Each subsystem's own failure chance against its cost."""
    parts = sorted((part for part in subsystems if part.failure.worst), key=lambda part: -part.share.worst)
    cost, worst, best = (
        np.array([(p.uses[project.goal.resource], p.failure.worst, p.failure.best) for p in parts]).reshape(-1, 3).T
    )
    crowded = len(parts) > _CROWD
    cases = "" if (worst == best).all() else ", worst case" if crowded else ": ● worst, ▲ best case"
    axes = (
        Axis(f"{counted_title(project)} of the subsystem"),
        Axis(failure_word(project).capitalize() + cases, "log"),
    )
    if not parts:
        return Chart(*axes)
    named = _apart(cost, np.log10(worst), _NAMED_IN_A_CROWD if crowded else len(parts))
    labels = [shortened(part.name) if index in named else "" for index, part in enumerate(parts)]
    series = [Series(cost, worst, "dots", size=8 if crowded else 11, labels=labels, tip=lambda row: parts[row].name)]
    series.append(Series([cost[0]], [worst.max() * (worst.max() / worst.min()) ** 0.1], "room"))  # for the top label
    if (uncertain := (best < worst) & (best > 0) & (not crowded)).any():
        ends = np.column_stack([worst, best])[uncertain].ravel()
        series.append(Series(cost[uncertain], best[uncertain], "dots", colour=2, symbol="triangle"))
        series.append(Series(np.repeat(cost[uncertain], 2), ends, "pairs", colour="outline", behind=True))
    return Chart(*axes, series)


def _apart(x: Floats, y: Floats, among: int) -> list[int]:
    """Those of the first points whose labels would not touch an earlier one."""
    places = np.column_stack([x / (np.ptp(x) or 1) / 0.07, y / (np.ptp(y) or 1) / 0.08])
    named: list[int] = []
    for index in range(among):
        if (np.abs(places[named] - places[index]).max(axis=1) > 1).all():
            named.append(index)
    return named


def supply_chart(supply: Supply) -> Chart:
    """Capacity and demand as duration curves: how much there is, for at least which part of the time."""
    (worst, best), capacities = supply.at_least[:, ::-1], supply.capacities[::-1]
    levels, weights = np.array([(row.level, row.weight) for row in supply.levels[::-1]]).T
    same = np.array_equal(worst, best)
    series = [
        Series(*_staircase(weights.cumsum(), levels), "dashed", "Demand", 1),
        Series(*_staircase(worst, capacities), "line", "Capacity" if same else "Capacity, worst case", 0),
    ]
    if not same:
        series.append(Series(*_staircase(best, capacities), "line", "Capacity, best case", 2))
    return Chart(Axis("Share of the time (%)"), Axis("Capacity or demand, at least"), series, legend="left")


def _staircase(time: Floats, heights: Floats) -> tuple[Floats, Floats]:
    if len(time) > _MOST_STEPS:  # keeps a step wherever the curve has moved visibly
        travelled = time + (heights[0] - heights) / heights[0]
        kept = np.unique(np.searchsorted(travelled, np.linspace(0, travelled[-1], _MOST_STEPS)))
        time, heights = time[kept], heights[kept]
    return 100 * np.append(0.0, np.repeat(time, 2)), np.append(np.repeat(heights, 2), 0.0)


def time_chart(project: Project, curve: FailureCurve, in_nines: bool = True) -> Chart:
    mission = float(curve.times[-1] / 2)
    shown = curve.times >= mission / 20 * in_nines  # the start lies infinitely high on that scale
    times, heights = curve.times[shown], (curve.failure if in_nines else 1 - curve.failure)[shown]
    return Chart(
        Axis("Time (h)"),
        success_axis(project) if in_nines else Axis("Reliability"),
        [Series(times, heights), Series([mission], heights[times == mission], "dots", size=11)],
        [Guide(mission, f"mission time {format_number(mission)}", upright=True)],
    )
