"""The report's plots."""

import numpy as np

from rapcore.analysis import FailureCurve, Supply
from rapcore.decision import Neighbours
from rapcore.decision.fronts import prices_failure
from rapcore.model import EvaluatedDesign, Project, Result
from rapcore.report.blocks import Picture
from rapcore.report.chart import Series, chart
from rapcore.tables.designs import Selection
from rapcore.text import money_title, resource_title, success_word


def front_plot(front: Selection, marked: dict[str, EvaluatedDesign]) -> Picture:
    project, success = front.project, success_word(front.project)
    by_case = project.goal.kind == "interval_front"

    def series(name: str, designs: list[EvaluatedDesign], labels: list[str]) -> Series:
        x = [design.failure.worst if by_case else design.uses["cost"] for design in designs]
        y = [getattr(design.failure, "best" if by_case else project.goal.basis) for design in designs]
        return Series(name, x, y, "rings" if labels else "dots", labels)

    both = [series("Designs", list(front.designs), []), series("Described below", list(marked.values()), list(marked))]
    if by_case:
        return chart(f"Worst-case {success}", f"Best-case {success}", both, x_nines=True, y_nines=True)
    case = front.cases.get(project.goal.basis, "")
    return chart(resource_title(project, "cost"), success.capitalize() + case, both, y_nines=True)


def neighbours_plot(project: Project, near: Neighbours) -> Picture:
    """Total against purchase cost where failure has a price, and otherwise success against cost."""
    costs, here = [design.uses["cost"] for design in near.designs], near.position
    if prices_failure(project) and (lowest := near.lowest_total) is not None:
        totals = [design.costs.total for design in near.designs if design.costs]
        series = [Series("Best designs by purchase cost", costs, totals, "dots")]
        series.append(
            Series(
                "Lowest total of these" + ": this design" * (lowest == here), [costs[lowest]], [totals[lowest]], "rings"
            )
        )
        series += [Series("This design", [costs[here]], [totals[here]], "rings")] * (lowest != here)
        return chart(money_title(project, "Purchase cost"), money_title(project, "Total cost"), series)
    failures = [getattr(design.failure, project.goal.basis) for design in near.designs]
    series = [
        Series("Best designs by cost", costs, failures, "dots"),
        Series("This design", [costs[here]], [failures[here]], "rings"),
    ]
    return chart(resource_title(project, "cost"), success_word(project).capitalize(), series, y_nines=True)


def convergence_plot(project: Project, result: Result) -> Picture:
    evaluations, best = np.array([*result.history, (max(result.evaluations, result.history[-1][0]), np.nan)]).T
    steps = [Series("Best so far", np.repeat(evaluations, 2)[1:-1], np.repeat(best[:-1], 2))]
    if project.goal.kind in ("cheapest", "lowest_total_cost"):
        return chart(
            "Evaluations", f"Lowest {'cost' if project.goal.kind == 'cheapest' else 'total cost'} so far", steps
        )
    return chart("Evaluations", f"Best {success_word(project)} so far", steps, y_nines=True)


def supply_plot(supply: Supply) -> Picture:
    def stairs(name: str, amounts: np.ndarray, shares: np.ndarray, dashed: bool = False) -> Series:
        """From 0, the share of the time with at least each amount."""
        x, y = np.repeat(amounts, 2), np.append(np.repeat(shares, 2)[1:], 0)
        end = None if amounts[-1] <= levels[-1] else -1  # past the peak, the last capacity stands for all above it
        return Series(name, np.append(0, x)[:end], 100 * np.append(shares[0], y)[:end], "dashed" if dashed else "line")

    worst, best = supply.at_least
    cases = (
        {"Capacity": worst} if (worst == best).all() else {"Capacity, worst case": worst, "Capacity, best case": best}
    )
    levels, weights = np.array([(row.level, row.weight) for row in supply.levels]).T
    series = [stairs(name, supply.capacities, shares) for name, shares in cases.items()]
    series.append(stairs("Demand", levels, np.cumsum(weights[::-1])[::-1], dashed=True))
    return chart("Capacity and demand", "Time with at least this much (%)", series)


def time_plot(curve: FailureCurve, mission_time: float) -> Picture:
    shown = curve.times >= mission_time / 20  # towards time 0 the curve rises without end
    times, failure = curve.times[shown], curve.failure[shown]
    end = Series("End of the mission", [mission_time], [np.interp(mission_time, times, failure)], "rings")
    return chart("Time (h)", "Reliability", [Series("Reliability", times, failure), end], y_nines=True)
