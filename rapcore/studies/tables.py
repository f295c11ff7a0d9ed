"""The findings as tables: for spreadsheets with every digit, and for the screen."""

from collections.abc import Callable, Sequence
from math import prod
from typing import Any

from rapcore import analysis
from rapcore.studies.findings import Findings, Summary, mean
from rapcore.studies.metrics import FrontQuality
from rapcore.studies.planning import PROVERS, Study, value_text
from rapcore.tables.sheets import Cell, Sheet, Success
from rapcore.text import STATUS_NAMES, format_number, format_success, resource_name, success_word

Measure = Callable[[Summary], Cell]
SHEET_NAMES = _SUMMARY, _RUNS, _CONVERGENCE, _FRONTS = "Summary", "Runs", "Convergence", "Fronts"
BEST_DESIGN = "Best design"
_QUALITIES = dict(zip(("GD", "Spacing", "IGD", "Hypervolume"), FrontQuality._fields, strict=True))
_HELP = (
    "Best, mean, worst and standard deviation are over the runs that found a design. “Reached” counts the runs that "
    "came within one part in a billion of the reference, and “Evaluations to reach” is their mean effort. The "
    "reference is the proved optimum, or without a proof the best of all runs."
)
_FRONT_HELP = (
    "Means over the runs that found a design, with both objectives scaled to the span of the reference front: the "
    "proved one, or without a proof the best points of all runs. GD is the distance from a run's points to the "
    "reference, IGD the distance back, and spacing the unevenness of its points: for these, less is better. "
    "Hypervolume is the share of the reference's area that a run covers. “Reached” counts runs that found it all."
)


def objective_word(study: Study) -> str:
    return study.project.goal.money or success_word(study.project)


def _figure(study: Study, objective: float | None) -> Cell:
    return objective if objective is None or study.project.goal.money else Success(objective)


def measures(findings: Findings) -> dict[str, Measure]:
    """The figures of a case, by title. The first is the one that sums it up."""
    study, word = findings.study, objective_word(findings.study)
    repeated, is_front = len(study.seeds) > 1, study.project.goal.is_front
    found: dict[str, Measure] = {}
    if is_front:
        for title in ("Hypervolume", "IGD", "GD", "Spacing"):
            found[title] = _mean_quality(_QUALITIES[title])
        found["Points"] = lambda s: mean(len(score.trial.points) or None for score in s.scores)
    elif repeated:
        found[f"Mean {word}"] = lambda s: _figure(study, mean(s.found))
    best = f"Highest {word}" if is_front else "Best" if repeated else word.capitalize()
    found[best] = lambda s: _figure(study, min(s.found, default=None))
    if repeated and not is_front:
        found["Worst"] = lambda s: _figure(study, max(s.found, default=None))
        found["Std. dev."] = lambda s: s.deviation
    if not set(study.solvers) <= set(PROVERS):
        found["Reached"] = lambda s: sum(score.reached for score in s.scores)
        if not is_front:
            found["Evaluations to reach"] = lambda s: _whole(mean(score.reached_after for score in s.scores))
    found |= _margins(findings)
    found["Seconds"] = lambda s: mean(score.trial.seconds for score in s.scores)
    return found


def _mean_quality(field: str) -> Measure:
    return lambda summary: mean(getattr(score.quality, field) for score in summary.scores if score.quality)


def _whole(value: float | None) -> int | None:
    return None if value is None else round(value)


def _keys(summary: Summary) -> list[Cell]:
    return [summary.case.solver, *(value_text(v) if isinstance(v, bool) else v for v in summary.case.values)]


def _key_titles(study: Study) -> list[str]:
    return ["Solver", *(sweep.title for sweep in study.sweeps)]


def summary_sheet(findings: Findings) -> Sheet:
    study = findings.study
    columns: dict[str, Measure] = {"Runs": lambda s: len(s.scores), "Found": lambda s: len(s.found)}
    columns |= measures(findings)
    if study.project.goal.is_front:
        columns["Reference points"] = lambda s: len(s.reference.points)
    else:
        columns["Reference"] = lambda s: _figure(study, s.reference.objective)
    columns["Proved"] = lambda s: value_text(s.reference.proved)
    if not study.project.goal.is_front:
        columns[BEST_DESIGN] = _best_design
    rows = [[*_keys(s), *(column(s) for column in columns.values())] for s in findings.summaries]
    return Sheet(_SUMMARY, [*_key_titles(study), *columns], rows)


def _best_design(summary: Summary) -> str:
    best = min(summary.found, default=None)
    if best is None:
        return STATUS_NAMES[summary.scores[0].trial.status] if summary.scores else ""
    return next(score.trial.design for score in summary.scores if score.objective == best)


def _margins(findings: Findings) -> dict[str, Measure]:
    """What the step from the previous value of the last swept part of the goal buys, or costs."""
    study = findings.study
    swept = [at for at, sweep in enumerate(study.sweeps) if sweep.kind != "setting"]
    if not swept or study.project.goal.is_front:
        return {}
    at, sweep = swept[-1], study.sweeps[swept[-1]]
    stride, changes = prod(len(later.values) for later in study.sweeps[at + 1 :]), {}
    for before, summary in zip(findings.summaries, findings.summaries[stride:], strict=False):
        if summary.case.values[at] != sweep.values[0] and before.found and summary.found:
            step = summary.case.values[at] - before.case.values[at] if sweep.kind == "limit" else -1
            changes[summary.case] = (min(before.found) - min(summary.found)) / step + 0.0
    money = study.project.goal.money
    if sweep.kind != "limit":
        return {f"Extra {money}": lambda s: changes.get(s.case)} if money else {}
    return {f"{'Saving' if money else 'Gain'} per unit of {sweep.name}": lambda s: changes.get(s.case)}


def study_sheets(findings: Findings) -> list[Sheet]:
    """The summary, every run, the mean convergence curves and, for a front, each case's pooled points."""
    study, keys, word = findings.study, _key_titles(findings.study), objective_word(findings.study)
    is_front = study.project.goal.is_front
    header = [*keys, "Seed", "Status", f"Best {word}", "Evaluations", "Seconds", "Reached"]
    header += ["Points", *_QUALITIES] if is_front else ["Evaluations to reach", "Design"]
    runs: list[list[Cell]] = []
    curves: list[list[Cell]] = []
    fronts: list[list[Cell]] = []
    for summary in findings.summaries:
        own = _keys(summary)
        for score in summary.scores:
            trial, quality = score.trial, score.quality or [None] * len(_QUALITIES)
            figures = [trial.seed, trial.status, _figure(study, score.objective), trial.evaluations, trial.seconds]
            rest: list[Cell] = [len(trial.points), *quality] if is_front else [score.reached_after, trial.design]
            runs.append([*own, *figures, value_text(score.reached), *rest])
        for count, *values in zip(*(column.tolist() for column in summary.curve() or ()), strict=True):
            curves.append([*own, int(count), *(_figure(study, value) for value in values)])
        fronts += [[*own, cost, Success(worst), Success(best)] for cost, worst, best in summary.front.tolist()]
    sheets = [summary_sheet(findings), Sheet(_RUNS, header, runs)]
    if curves:
        sheets.append(Sheet(_CONVERGENCE, [*keys, "Evaluations", f"Best {word}", "Mean", "Worst"], curves))
    if is_front:
        sheets.append(
            Sheet(
                _FRONTS,
                [*keys, resource_name(study.project.goal.resource), f"Worst-case {word}", f"Best-case {word}"],
                fronts,
            )
        )
    return sheets


def plain(cell: Cell) -> Any:
    """For JSON: a success is given with its failure, which keeps its digits."""
    if not isinstance(cell, Success):
        return cell
    return {"success": min(1 - cell.failure, 1 - 2**-53) if cell.failure else 1.0, "failure": cell.failure}


def shown(cell: Cell, digits: int = 4) -> analysis.Cell:
    if isinstance(cell, Success):
        return analysis.Cell(format_success(cell.failure), -cell.failure)
    if isinstance(cell, float):
        return analysis.Cell(format_number(cell, digits), cell)
    if isinstance(cell, int):
        return analysis.Cell(f"{cell:,}", cell)
    return analysis.Cell("–", 0.0) if cell is None else analysis.Cell(cell)


def _objective_digits(study: Study) -> int:
    """A sum of typed prices is shown in full, and a total with expected losses in it is not."""
    return 6 if study.project.goal.minimises == "total_cost" else 12


def _digits(study: Study, title: str) -> int:
    """Costs that were typed are shown in full, and statistics to a few digits."""
    if title in _key_titles(study):
        return 12
    if title in ("Cost", "Best", "Worst", "Reference", "Extra cost"):
        return _objective_digits(study)
    return 6 if title.lower().endswith("cost") else 4 if title == "Hypervolume" else 3


def summary_table(findings: Findings) -> analysis.TextTable:
    """The summary without the columns that would only repeat what `describe_findings` says."""
    study, sheet = findings.study, summary_sheet(findings)
    summaries, idle = findings.summaries, set()
    if len(study.solvers) == 1 and study.sweeps:
        idle.add("Solver")
    if all(sweep.kind == "setting" for sweep in study.sweeps):
        idle.add(BEST_DESIGN)
    if not findings.stopped:
        idle.add("Runs")
    if all(len(s.found) == len(s.scores) for s in summaries) or len(study.seeds) == 1:
        idle.add("Found")
    if len({s.reference.proved for s in summaries}) == 1:
        idle.add("Proved")
    if len({id(s.reference) for s in summaries}) == 1 or set(study.solvers) <= set(PROVERS):
        idle |= {"Reference", "Reference points"}
    kept = [(at, title) for at, title in enumerate(sheet.header) if title not in idle]
    rows = [[shown(row[at], _digits(study, title)) for at, title in kept] for row in sheet.rows]
    explanation = _FRONT_HELP if study.project.goal.is_front else _HELP
    return analysis.TextTable("Summary", explanation, [title for _, title in kept], rows)


def grid_table(findings: Findings, solver: str, measure: str) -> analysis.TextTable:
    """One measure of a study with two sweeps: the first goes down, and the second across."""
    study, figure = findings.study, measures(findings)[measure]
    down, across = study.sweeps
    own: Sequence[Summary] = [summary for summary in findings.summaries if summary.case.solver == solver]
    lines = [own[start : start + len(across.values)] for start in range(0, len(own), len(across.values))]
    headers = [f"{down.name} ╲ {across.name}", *(value_text(summary.case.values[1]) for summary in lines[0])]
    rows = [
        [analysis.Cell(value_text(line[0].case.values[0])), *(shown(figure(s), _digits(study, measure)) for s in line)]
        for line in lines
    ]
    return analysis.TextTable(f"{measure}, {solver}", f"{down.title} down, {across.title} across.", headers, rows)


def describe_findings(findings: Findings) -> str:
    """How many runs there were, and what they are measured against."""
    study, references = findings.study, {id(s.reference): s.reference for s in findings.summaries}
    planned, seeds = len(study.cases) * len(study.seeds), study.seeds
    which = f"seeds {seeds[0]} to {seeds[-1]}" if len(seeds) > 1 else f"seed {seeds[0]}"
    runs = f"{planned:,} run{'s' * (planned > 1)} of {', '.join(study.solvers)} ({which})."
    runs = f"Stopped after {findings.runs:,} of {runs}" if findings.stopped else runs
    if len(references) > 1:
        proved = sum(reference.proved for reference in references.values())
        return f"{runs} The answer is proved for {proved} of the {len(references)} goals."
    ((points, objective, proved),) = references.values()
    if objective is None:
        return f"{runs} {'No design can meet this goal' if proved else 'No run found a design'}."
    if study.project.goal.is_front:
        return f"{runs} The {'proved' if proved else 'best known'} front has {len(points):,} points."
    figure = f"{objective_word(study)} {shown(_figure(study, objective), _objective_digits(study)).text}"
    return f"{runs} {'Proved optimum' if proved else 'Best known, not proved'}: {figure}."
