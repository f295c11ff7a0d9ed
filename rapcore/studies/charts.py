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
from rapcore.studies.tables import measures
from rapcore.tables import Success

_MOST_LINES = 20  # of a sweep; the heat map shows any number


def _common_reference(summaries: Sequence[Summary]) -> Reference | None:
    return summaries[0].reference if len({id(summary.reference) for summary in summaries}) == 1 else None


def fronts_chart(findings: Findings, summaries: Sequence[Summary]) -> Chart:
    """The pooled front of each case, over a line through the reference front."""
    (name, points), *others = [(findings.study.label(summary.case), summary.front) for summary in summaries]
    project, reference = summaries[0].case.project, _common_reference(summaries)
    chart, lines = designs_chart(project, points, name, overlays=others), []
    if reference is not None and len(reference.points):
        name = "proved front" if reference.proved else "best known"
        lines.append(replace(series_of(project, reference.points), style="line", name=name, colour="faint"))
    return replace(chart, series=[*lines, *chart.series], legend="above")


def curves_chart(findings: Findings, summaries: Sequence[Summary]) -> Chart:
    """The mean convergence of each case, in a band from its worst run to its best."""
    study, reference, series, guides = findings.study, _common_reference(summaries), [], []
    for number, summary in enumerate(summaries):
        if (curve := summary.curve()) is not None:
            x, best, mean, worst = curve
            series.append(Series(np.append(x, x[::-1]), np.append(best, worst[::-1]), "band", colour=number))
            series.append(Series(x, mean, "dashed" if number % 2 else "line", study.label(summary.case), number))
    if reference is not None and reference.objective is not None:
        guides.append(Guide(reference.objective, "proved optimum" if reference.proved else "best known"))
    return Chart(Axis("Evaluations", "log"), objective_axis(study.project), series, guides, "above")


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
    lines: dict[str, list[tuple[float, float]]] = {}
    y = Axis(measure)
    for summary in findings.summaries:
        cell, case = figure(summary), summary.case
        name = f"{study.sweeps[1].name} {value_text(case.values[1])}" if case.values[1:] else case.solver
        y = Axis(measure, "nines") if isinstance(cell, Success) else y
        if isinstance(height := cell.failure if isinstance(cell, Success) else cell, int | float):
            lines.setdefault(name, []).append((places[case.values[0]], height))
    series = []
    for number, (name, line) in enumerate(islice(lines.items(), _MOST_LINES)):
        across, heights = np.array(sorted(line)).T
        series += [Series(across, heights, colour=number)] if x.names is None else []
        series.append(Series(across, heights, "dots", name if len(lines) > 1 else "", number))
    return Chart(x, y, series, legend="above")
