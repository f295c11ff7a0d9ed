"""The charts of a study."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from rapcore.charts import Axis, Chart, Guide, Series
from rapcore.charts.convergence import objective_axis
from rapcore.charts.designs import designs_chart, series_of
from rapcore.studies.findings import Findings, Reference, Summary
from rapcore.studies.planning import value_text
from rapcore.studies.tables import QUALITIES, measures
from rapcore.tables import Success

_HALF_BOX = 0.18
_MOST_LINES = 20  # of a sweep; the heat map shows any number


def _common_reference(summaries: Sequence[Summary]) -> Reference | None:
    return summaries[0].reference if len({id(summary.reference) for summary in summaries}) == 1 else None


def _name(findings: Findings, summary: Summary) -> str:
    return findings.study.label(summary.case) + (summary.shortfall and f" ({summary.shortfall})")


def _guides(reference: Reference | None) -> list[Guide]:
    if reference is None or reference.objective is None:
        return []
    return [Guide(reference.objective, "proved optimum" if reference.proved else "best known")]


def fronts_chart(findings: Findings, summaries: Sequence[Summary]) -> Chart:
    """The pooled front of each case, over a line through the reference front."""
    (name, points), *others = named = [(_name(findings, summary), summary.front) for summary in summaries]
    project, reference = summaries[0].case.project, _common_reference(summaries)
    chart, lines = designs_chart(project, points, name, overlays=others), []
    if reference is not None and len(reference.points):
        name = "proved front" if reference.proved else "best known"
        lines.append(replace(series_of(project, reference.points), style="line", name=name, colour="faint"))
    own = [replace(each, name=each.name or named[0][0]) if each.tip else each for each in chart.series]
    empty = [Series((), (), "dots", name, number) for number, (name, front) in enumerate(named) if not len(front)]
    return replace(chart, series=[*lines, *own, *empty], legend="above")


def curves_chart(findings: Findings, summaries: Sequence[Summary]) -> Chart:
    """The mean convergence of each case, in a band from its worst run to its best."""
    project, series = findings.study.project, []
    for number, summary in enumerate(summaries):
        line = Series((), (), "dashed" if number % 2 else "line", _name(findings, summary), number)
        if (curve := summary.curve()) is not None:
            x, best, mean, worst = curve
            series.append(Series(np.append(x, x[::-1]), np.append(best, worst[::-1]), "band", colour=number))
            series.append(replace(line, x=x, y=mean))
        elif summary.shortfall:
            series.append(line)
    y = objective_axis(project)
    y = replace(y, title=f"Highest {y.title[0].lower()}{y.title[1:]}") if project.goal.is_front else y
    return Chart(Axis("Evaluations", "log"), y, series, _guides(_common_reference(summaries)), "above")


def boxes_chart(findings: Findings, summaries: Sequence[Summary], quality: str) -> Chart:
    """Each run as a dot, beside a box from the first quartile to the third, with the median and the range.

    `quality` is the one that is shown for a front.
    """
    project, series = findings.study.project, list[Series]()
    for at, summary in enumerate(summaries):
        series += _box(summary.qualities(QUALITIES[quality]) if project.goal.is_front else summary.found, at)
    height = np.ravel(series[0].y)[0] if series else 0.5
    series.append(Series([-0.5, len(summaries) - 0.5], [height] * 2, "room"))
    x = Axis(names={float(at): _name(findings, summary) for at, summary in enumerate(summaries)})
    if project.goal.is_front:
        return Chart(x, Axis(quality), series)
    return Chart(x, objective_axis(project), series, _guides(_common_reference(summaries)))


def _box(values: Sequence[float], at: int) -> list[Series]:
    if not values:
        return []
    least, low, middle, high, most = np.quantile(values, [0, 0.25, 0.5, 0.75, 1]).tolist()
    left, right = at - _HALF_BOX, at + _HALF_BOX
    box = Series([left, right, right, left, left], [low, low, high, high, low], "band", colour=at)
    strokes = Series([at, at, at, at, left, right], [least, low, high, most, middle, middle], "pairs", colour=at)
    beside = np.linspace(right + 0.05, right + 0.17, len(values))
    return [box, replace(box, style="line"), strokes, Series(beside, values, "dots", colour=at, size=6)]


def sweep_chart(findings: Findings, measure: str) -> Chart:
    """One measure against the first swept value: a line for each solver, or for each value of a second sweep."""
    study, figure, sweep = findings.study, measures(findings)[measure], findings.study.sweeps[0]
    values = list(dict.fromkeys(summary.case.values[0] for summary in findings.summaries))
    if isinstance(values[0], str | bool):
        places = {value: float(number) for number, value in enumerate(values)}
        x = Axis(sweep.title, names={place: value_text(value) for value, place in places.items()})
    elif sweep.kind == "target" and max(values) < 1:
        places, x = {value: 1 - value for value in values}, Axis(sweep.title, "nines")
    else:
        places, x = {value: value for value in values}, Axis(sweep.title)
    lines: dict[str, list[tuple[float, float, str]]] = {}
    y = Axis(measure)
    for summary in findings.summaries:
        cell, case = figure(summary), summary.case
        name = f"{study.sweeps[1].name} {value_text(case.values[1])}" if case.values[1:] else case.solver
        y, line = Axis(measure, "nines") if isinstance(cell, Success) else y, lines.setdefault(name, [])
        if isinstance(height := cell.failure if isinstance(cell, Success) else cell, int | float):
            line.append((places[case.values[0]], height, summary.shortfall))
    series = []
    for number, (name, line) in enumerate(islice(lines.items(), _MOST_LINES)):
        across, heights, notes = zip(*sorted(line), strict=True) if line else ((), (), ())
        series += [Series(across, heights, colour=number)] if x.names is None and line else []
        name = name * (len(lines) > 1) if line else f"{name} (no figure)"
        series.append(Series(across, heights, "dots", name, number, labels=notes if any(notes) else ()))
    return Chart(x, y, series, legend="above")
