"""What has been entered: the demand curve, and what reliability costs in a tunable subsystem."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rapcore.arrays import Floats
from rapcore.charts.description import Axis, Chart, Guide, Series
from rapcore.model import DemandLevel, Project, TunableSubsystem
from rapcore.model.limits import MAX_MAGNITUDE
from rapcore.text import format_number, resource_title

_CURVES, _LEAST_FAILURE = 4, 1e-6  # beyond six nines, the costs would dwarf the part that matters


def duration_curve(demand: Sequence[DemandLevel]) -> tuple[Floats, Floats]:
    """(the levels from the peak down, the share of the time at each). Rows that are not finished are left out."""
    rows = np.array([(line.level, line.weight) for line in demand], dtype=float).reshape(-1, 2)
    rows = rows[((rows >= 0) & (rows <= MAX_MAGNITUDE)).all(axis=1) & (rows[:, 1] > 0)]
    levels, weights = rows[np.argsort(-rows[:, 0])].T
    return levels, weights / (weights.sum() or 1)


def demand_chart(levels: Floats, shares: Floats) -> Chart:
    axes = Axis("Share of the time with at least this demand (%)"), Axis("Demand")
    if not len(levels):
        return Chart(*axes)
    edges = np.repeat(np.append(0, 100 * shares.cumsum()), 2)[1:-1]
    return Chart(*axes, [Series(edges, np.repeat(levels, 2), "area"), Series([0, 100], [0, levels[0] or 100], "room")])


def subsystem_cost(alpha: float, beta: float, mission_time: float, units: int, reliability: Floats) -> Floats:
    return np.asarray(alpha * (-mission_time / np.log(reliability)) ** beta * (units + np.exp(units / 4)))


def tuning_chart(project: Project, part: TunableSubsystem | None, mission_time: float) -> Chart:
    """A curve for each of the first few numbers of units. Without a subsystem, the bare axes."""
    axes = Axis("Reliability of the subsystem (nines scale)", "nines"), Axis(resource_title(project, "cost"), "log")
    curves, budget = _cost_curves(part, mission_time) if part else [], project.goal.limits.get("cost", 0)
    if not curves or budget <= 0:
        return Chart(*axes, curves, legend="above")
    if 0 < (least := min(float(np.min(curve.y)) for curve in curves)) < budget:
        # What lies far above the limit would only flatten the rest.
        failures = np.concatenate([np.ravel(curve.x) for curve in curves])
        curves = [replace(curve, in_view=False) for curve in curves]
        curves.append(Series([failures.max(), failures.min()], [least, 10 * budget], "room"))
    limit = Guide(budget, f"cost limit of the whole system, {format_number(budget)}", above=True)
    return Chart(*axes, curves, [limit], "above")


def _cost_curves(part: TunableSubsystem, mission_time: float) -> list[Series]:
    low, high = (end or 0.0 for end in part.reliability)
    fewest = max(part.min_units, 1)
    most = fewest + _CURVES - 1 if part.max_units is None else min(part.max_units, fewest + _CURVES - 1)
    curves = []
    for number, units in enumerate(range(fewest, most + 1)):
        best = max(1 - high, min(_LEAST_FAILURE ** (1 / units), (1 - low) / 3))
        failure = np.geomspace(1 - low, best, 80)
        with np.errstate(all="ignore"):
            cost = subsystem_cost(part.alpha or 0, part.beta or 0, mission_time, units, 1 - failure)
        name = f"{units} unit{'s' * (units > 1)}"
        curves.append(Series(failure**units, cost, "dashed" if number % 2 else "line", name, number))
    return curves
