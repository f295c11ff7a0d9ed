"""Designs as points: success or total cost against cost, or best case against worst case."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from rapcore.analysis.figures import MONEY, Quantity
from rapcore.arrays import Floats
from rapcore.charts.description import Axis, Chart, Guide, Series
from rapcore.model import EvaluatedDesign, Project
from rapcore.text import (
    counted_title,
    format_number,
    format_success,
    money_title,
    resource_name,
    success_word,
)

_COST, _WORST, _BEST, _TOTAL = range(4)  # the columns of points
_FEW = 200  # more points than this are drawn small
_MOST_JOINED = 500
_NONE = np.empty((0, 4))
Named = Sequence[tuple[str, Floats]]


def points_of(designs: Sequence[EvaluatedDesign], resource: str = "cost") -> Floats:
    """One row per design: the columns of Progress.points, then the total cost, or NaN without economics."""
    rows = [
        (d.uses.get(resource, 0.0), d.failure.worst, d.failure.best, d.costs.total if d.costs else np.nan)
        for d in designs
    ]
    return np.array(rows).reshape(-1, 4)


def success_axis(project: Project) -> Axis:
    return Axis(f"{success_word(project).capitalize()} (nines scale)", "nines")


def series_of(project: Project, points: Floats, by_total: bool = False) -> Series:
    """Dots on the axes of `designs_chart`."""
    if project.goal.against == "other_case":
        columns = [_WORST, _BEST]
    else:
        columns = [_COST, _TOTAL if by_total else _BEST if project.goal.basis == "best" else _WORST]
    return Series(points[:, columns[0]], points[:, columns[1]], "dots", size=10 if len(points) < _FEW else 5)


def designs_chart(
    project: Project,
    points: Floats,
    name: str = "Designs",
    *,
    by_total: bool = False,
    curve: Floats = _NONE,
    answer: Floats = _NONE,
    answer_name: str = "answer",
    overlays: Named = (),
    markers: Named = (),
    money: Quantity = MONEY,
) -> Chart:
    """Any of the `points` can be picked. The last of them may form a `curve`, and one of those be the `answer`.

    `overlays` are sets to compare with, such as earlier runs, and `markers` stand out on top.
    """
    dots = partial(series_of, project, by_total=by_total)
    apart, curve = points[: len(points) - len(curve)], curve[np.argsort(curve[:, _COST], kind="stable")]
    valley = by_total and len(curve) > 1
    series = [
        replace(dots(own), name=title, colour=number, size=min(dots(own).size, 8))
        for number, (title, own) in enumerate(overlays, 1)
    ]
    tip = partial(_tip, project, points)
    series.append(replace(dots(points), name=name if overlays or markers else "", tip=tip, in_view=not valley))
    for number, (title, own) in enumerate(markers):
        symbol = "diamond" if number else "star"
        series.append(replace(dots(own), name=title, colour=len(overlays) + 1 + number, symbol=symbol, size=17))  # type: ignore[arg-type]
    if 1 < len(curve) <= _MOST_JOINED and project.goal.against != "other_case":
        series.append(replace(dots(curve), style="line", colour="outline", in_view=False, behind=True))
    if valley:
        lowest = curve[[curve[:, _TOTAL].argmin()]]
        is_answer = lowest[0, _TOTAL] in answer[:, _TOTAL]
        # Running costs can give the lowest total of all to a design off the trade-off with purchase cost.
        sought = is_answer and project.goal.minimises == "total_cost"
        words = f"lowest total {'' if sought else 'here '}{money.show(lowest[0, _TOTAL])}"
        series.append(replace(dots(lowest), colour="good", size=12, labels=[words], labels_at="below", in_view=False))
        series.append(_room_for_the_valley(points, curve[:, _TOTAL], np.vstack([apart, answer])[:, _TOTAL]))
        answer = _NONE if is_answer else answer
    labels = [answer_name] * len(answer)
    series.append(replace(dots(answer), colour=1, symbol="circle", size=12, labels=labels, labels_at="beside"))
    if len(points) == 1:  # a lone design that just meets its limit would leave the axes no extent
        lone = dots(points * np.array([[0.97, 0.89, 0.89, 0.97], [1.03, 1.12, 1.12, 1.03]])[:, : points.shape[1]])
        series.append(replace(lone, style="room", y=lone.y if by_total else np.minimum(lone.y, 1.0)))
    legend = "middle" if by_total else "left" if project.goal.against == "other_case" else "right"
    series = [each for each in series if np.size(each.x)]
    return Chart(*_axes(project, points, by_total), series, _guides(project, len(points) <= 1, by_total), legend)  # type: ignore[arg-type]


def _axes(project: Project, points: Floats, by_total: bool) -> tuple[Axis, Axis]:
    word, cost = success_word(project), Axis(counted_title(project))
    if project.goal.against == "other_case":
        return Axis(f"Worst-case {word} (nines scale)", "nines"), Axis(f"Best-case {word}", "nines")
    if by_total:
        return Axis(money_title(project, "Purchase cost")), Axis(money_title(project, "Total cost"))
    if (points[:, _WORST] != points[:, _BEST]).any():
        return cost, Axis(f"{project.goal.basis.capitalize()}-case {word}", "nines")
    return cost, success_axis(project)


def _guides(project: Project, in_view: bool, by_total: bool) -> list[Guide]:
    goal, guides = project.goal, []
    if goal.target is not None and 0 < goal.target < 1 and not by_total:
        guides.append(Guide(1 - goal.target, f"target {goal.target!r}", in_view=in_view))
    if (limit := goal.limits.get(goal.resource)) is not None:
        guides.append(Guide(limit, f"limit {format_number(limit)}", upright=True, in_view=in_view and not by_total))
    return [] if goal.against == "other_case" else guides


def _room_for_the_valley(points: Floats, totals: Floats, apart: Floats) -> Series:
    """The losses of the cheapest designs can be so large that the minimum would lie flat on the axis."""
    lowest = int(totals.argmin())
    top = max([min(totals.max(), 1.5 * totals[lowest]), *totals[lowest:], *apart])
    top = top if top > totals[lowest] else 1.03 * top
    bottom, costs = min([totals[lowest], *apart]), points[points[:, _TOTAL] <= top, _COST]
    return Series([costs.min(), costs.max()], [bottom - 0.14 * (top - bottom), top], "room")


def _tip(project: Project, points: Floats, row: int) -> str:
    cost, worst, best, *total = points[row]
    success = " to ".join(dict.fromkeys([format_success(worst), format_success(best)]))
    spent = f"{resource_name(project.goal.resource)} {format_number(cost, 9)}"
    words = f"{spent}\n{success_word(project).capitalize()} {success}"
    return f"{words}\nTotal cost {MONEY.show(total[0])}" if total and np.isfinite(total[0]) else words
