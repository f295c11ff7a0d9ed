"""The findings summed up, in a table and in words."""

from collections.abc import Callable, Sequence
from math import floor, log10, prod

from rapcore import analysis
from rapcore.studies.findings import Findings, Summary, deviation, mean, median
from rapcore.studies.metrics import FrontQuality
from rapcore.studies.planning import Case, Study, value_text
from rapcore.studies.ranking import verdict
from rapcore.tables.sheets import Cell, Sheet, Success
from rapcore.text import STATUS_NAMES, format_number, format_success, success_word

Measure = Callable[[Summary], Cell]
SUMMARY, BEST_DESIGN = "Summary", "Best design"
QUALITIES = dict(zip(("GD", "Spacing", "IGD", "Hypervolume"), FrontQuality._fields, strict=True))
_DEVIATION = "std. dev."
_HELP = (
    "Best, mean, median, worst and standard deviation are over the runs that found a design. “Reached” counts the "
    "runs that came within one part in a billion of the reference, and “Evaluations to reach” is their mean effort. "
    "The reference is the proved optimum, or without a proof the best of all runs."
)
_FRONT_HELP = (
    "Means ± standard deviations over the runs that found a design, with both objectives scaled to the span of the "
    "reference front: the proved one, or without a proof the best points of all runs. GD is the distance from a run's"
    " points to the reference, IGD the distance back, and spacing the unevenness of its points: for these, less is "
    "better. Hypervolume is the share of the reference's area that a run covers. “Reached” counts runs that found it "
    "all."
)


def objective_word(study: Study) -> str:
    return study.project.goal.money or success_word(study.project)


def figure_of(study: Study, objective: float | None) -> Cell:
    return objective if objective is None or study.project.goal.money else Success(objective)


def measures(findings: Findings) -> dict[str, Measure]:
    """The figures of a case, by title. The first is the one that sums it up."""
    study, word = findings.study, objective_word(findings.study)
    repeated, is_front = len(study.seeds) > 1, study.project.goal.is_front
    found: dict[str, Measure] = {}
    if is_front:
        for title in ("Hypervolume", "IGD", "GD", "Spacing"):
            found[title] = _of_quality(mean, title)
            if repeated:
                found[f"{title} {_DEVIATION}"] = _of_quality(deviation, title)
                found[f"{title} median"] = _of_quality(median, title)
        found["Points"] = lambda s: mean(len(score.trial.points) or None for score in s.scores)
    elif repeated:
        found[f"Mean {word}"] = lambda s: figure_of(study, mean(s.found))
        found["Median"] = lambda s: figure_of(study, median(s.found))
    best = f"Highest {word}" if is_front else "Best" if repeated else word.capitalize()
    found[best] = lambda s: figure_of(study, min(s.found, default=None))
    if repeated and not is_front:
        found["Worst"] = lambda s: figure_of(study, max(s.found, default=None))
        found["Std. dev."] = lambda s: deviation(s.found)
    if study.has_heuristics:
        found["Reached"] = lambda s: sum(score.reached for score in s.scores)
        if not is_front:
            found["Evaluations to reach"] = lambda s: _whole(mean(score.reached_after for score in s.scores))
    found |= _margins(findings)
    found["Seconds"] = lambda s: mean(score.trial.seconds for score in s.scores)
    return found


def _of_quality(statistic: Callable[[list[float]], float | None], title: str) -> Measure:
    return lambda summary: statistic(summary.qualities(QUALITIES[title]))


def _whole(value: float | None) -> int | None:
    return None if value is None else round(value)


def keys_of(case: Case) -> list[Cell]:
    return [case.solver, *(value_text(v) if isinstance(v, bool) else v for v in case.values)]


def key_titles(study: Study) -> list[str]:
    return ["Solver", *(sweep.title for sweep in study.sweeps)]


def summary_sheet(findings: Findings) -> Sheet:
    study = findings.study
    columns: dict[str, Measure] = {"Runs": lambda s: len(s.scores), "Found": lambda s: len(s.found)}
    columns |= measures(findings)
    if study.project.goal.is_front:
        columns["Reference points"] = lambda s: len(s.reference.points)
    else:
        columns["Reference"] = lambda s: figure_of(study, s.reference.objective)
    columns["Proved"] = lambda s: value_text(s.reference.proved)
    if not study.project.goal.is_front:
        columns[BEST_DESIGN] = _best_design
    rows = [[*keys_of(s.case), *(column(s) for column in columns.values())] for s in findings.summaries]
    return Sheet(SUMMARY, [*key_titles(study), *columns], rows)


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
    if title in key_titles(study):
        return 12
    if title in ("Cost", "Best", "Median", "Worst", "Reference", "Extra cost"):
        return _objective_digits(study)
    return 6 if title.lower().endswith("cost") else 4 if title in ("Hypervolume", "Hypervolume median") else 3


def summary_table(findings: Findings) -> analysis.TextTable:
    """The summary without the columns that would only repeat what `describe_findings` says."""
    study, sheet = findings.study, summary_sheet(findings)
    summaries, idle = findings.summaries, set()
    if len(study.solvers) == 1 and study.sweeps:
        idle.add("Solver")
    if all(sweep.kind == "setting" for sweep in study.sweeps):
        idle.add(BEST_DESIGN)
    idle |= {"Found", *(f"{title} {_DEVIATION}" for title in QUALITIES), "IGD median", "GD median", "Spacing median"}
    if not (findings.stopped or findings.running):
        idle.add("Runs")
    if len({s.reference.proved for s in summaries}) == 1:
        idle.add("Proved")
    if len({id(s.reference) for s in summaries}) == 1 or not study.has_heuristics:
        idle |= {"Reference", "Reference points"}
    kept = [(at, title) for at, title in enumerate(sheet.header) if title not in idle]
    leading, rows = next(iter(measures(findings))), []
    for summary, row in zip(summaries, sheet.rows, strict=True):
        cells = {title: shown(row[at], _digits(study, title)) for at, title in kept}
        for title, spread in zip(sheet.header, row, strict=True):
            if isinstance(spread, float) and (of := title.removesuffix(f" {_DEVIATION}")) in QUALITIES.keys() - {title}:
                cells[of] = _with_spread(cells[of], spread)
        cells[leading] = _with_shortfall(cells[leading], summary)
        rows.append(list(cells.values()))
    explanation = _FRONT_HELP if study.project.goal.is_front else _HELP
    return analysis.TextTable("Summary", explanation, [title for _, title in kept], rows)


def _with_spread(cell: analysis.Cell, spread: float) -> analysis.Cell:
    """Both to the second digit of the spread."""
    if spread < 1e-9:
        return cell
    decimals = max(1 - floor(log10(spread)), 0)
    return analysis.Cell(f"{cell.value:.{decimals}f} ± {spread:.{decimals}f}", cell.value)


def _with_shortfall(cell: analysis.Cell, summary: Summary) -> analysis.Cell:
    """A figure over the runs that found a design says so, where others found none."""
    if not summary.shortfall or len(summary.scores) == 1:
        return cell
    return analysis.Cell(f"{cell.text} ({summary.shortfall})", cell.value)


def grid_table(findings: Findings, solver: str, measure: str) -> analysis.TextTable:
    """One measure of a study with two sweeps: the first goes down, and the second across."""
    study, figure = findings.study, measures(findings)[measure]
    (down, across), digits = study.sweeps, _digits(study, measure)
    own: Sequence[Summary] = [summary for summary in findings.summaries if summary.case.solver == solver]
    lines = [own[start : start + len(across.values)] for start in range(0, len(own), len(across.values))]
    headers = [f"{down.name} ╲ {across.name}", *(value_text(summary.case.values[1]) for summary in lines[0])]
    rows = [
        [
            analysis.Cell(value_text(line[0].case.values[0])),
            *(_with_shortfall(shown(figure(s), digits), s) for s in line),
        ]
        for line in lines
    ]
    return analysis.TextTable(f"{measure}, {solver}", f"{down.title} down, {across.title} across.", headers, rows)


def describe_ranks(findings: Findings) -> str:
    study = findings.study
    return verdict(findings.comparisons, "hypervolume" if study.project.goal.is_front else objective_word(study))


def describe_findings(findings: Findings) -> str:
    """How many runs there were, and what they are measured against."""
    study, references = findings.study, {id(s.reference): s.reference for s in findings.summaries}
    planned, seeds = study.runs, study.seeds
    which = f"seeds {seeds[0]} to {seeds[-1]}" if len(seeds) > 1 else f"seed {seeds[0]}"
    runs = f"{planned:,} run{'s' * (planned > 1)} of {', '.join(study.solvers)} ({which})."
    if findings.stopped or findings.running:
        opening = "So far" if findings.running else f"{findings.failure} Stopped after".lstrip()
        runs = f"{opening} {findings.runs:,} of {runs}"
    if len(references) > 1:
        proved = sum(reference.proved for reference in references.values())
        return f"{runs} The answer is proved for {proved} of the {len(references)} goals."
    ((points, objective, proved),) = references.values()
    if objective is None:
        return f"{runs} {'No design can meet this goal' if proved else 'No run found a design'}."
    if study.project.goal.is_front:
        return f"{runs} The {'proved' if proved else 'best known'} front has {len(points):,} points."
    figure = f"{objective_word(study)} {shown(figure_of(study, objective), _objective_digits(study)).text}"
    return f"{runs} {'Proved optimum' if proved else 'Best known, not proved'}: {figure}."
