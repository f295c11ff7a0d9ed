"""The findings for spreadsheets and JSON, with every digit."""

from typing import Any

from rapcore import analysis
from rapcore.solving import checked_settings
from rapcore.solving.solvers import solver_named
from rapcore.studies.findings import Findings
from rapcore.studies.planning import value_text
from rapcore.studies.tables import (
    QUALITIES,
    SUMMARY,
    describe_findings,
    describe_ranks,
    figure_of,
    key_titles,
    keys_of,
    objective_word,
    summary_sheet,
    summary_table,
)
from rapcore.tables.sheets import Cell, Sheet, Success
from rapcore.text import resource_name
from rapcore.version import exact_version

SHEET_NAMES = SUMMARY, "Runs", "Convergence", "Fronts", "Comparison", "Rounded", "Record"
_RUNS, _CONVERGENCE, _FRONTS, _COMPARISON, _ROUNDED, _RECORD = SHEET_NAMES[1:]


def study_sheets(findings: Findings) -> list[Sheet]:
    """The summary, every run, the mean curves, a front's pooled points, the rank tests, and how to repeat it all."""
    study, keys, word = findings.study, key_titles(findings.study), objective_word(findings.study)
    is_front = study.project.goal.is_front
    header = [*keys, "Seed", "Status", f"Best {word}", "Evaluations", "Seconds", "Reached"]
    header += ["Points", *QUALITIES] if is_front else ["Evaluations to reach", "Design"]
    runs: list[list[Cell]] = []
    curves: list[list[Cell]] = []
    fronts: list[list[Cell]] = []
    for summary in findings.summaries:
        own = keys_of(summary.case)
        for score in summary.scores:
            trial, quality = score.trial, score.quality or [None] * len(QUALITIES)
            figures = [trial.seed, trial.status, figure_of(study, score.objective), trial.evaluations, trial.seconds]
            rest: list[Cell] = [len(trial.points), *quality] if is_front else [score.reached_after, trial.design]
            runs.append([*own, *figures, value_text(score.reached), *rest])
        for count, *values in zip(*(column.tolist() for column in summary.curve() or ()), strict=True):
            curves.append([*own, int(count), *(figure_of(study, value) for value in values)])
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
    if findings.comparisons:
        sheets.append(_comparison_sheet(findings))
    return [*sheets, _rounded_sheet(findings), _record_sheet(findings)]


def _rounded_sheet(findings: Findings) -> Sheet:
    """The summary as it is shown, for a paper."""
    table = summary_table(findings)
    return Sheet(_ROUNDED, table.headers, [[_as_number(cell) for cell in row] for row in table.rows])


def _as_number(cell: analysis.Cell) -> Cell:
    try:
        return cell.text if cell.value is None else float(cell.text.replace(",", ""))
    except ValueError:
        return cell.text


def _comparison_sheet(findings: Findings) -> Sheet:
    header = [*key_titles(findings.study), "Against", "Share of pairs won", "p", "Corrected p", "Better"]
    rows: list[list[Cell]] = [
        [*keys_of(each.ahead), each.behind.solver, each.wins, each.p, each.corrected, value_text(each.is_clear)]
        for each in findings.comparisons
    ]
    return Sheet(_COMPARISON, header, rows)


def _record_sheet(findings: Findings) -> Sheet:
    study, swept = findings.study, {sweep.name for sweep in findings.study.sweeps if sweep.kind == "setting"}
    record: dict[str, Cell] = {
        "Project": study.project.name,
        "Goal": study.describe_goal(),
        "Findings": describe_findings(findings),
        "Rank test": describe_ranks(findings) or None,
        "RAP Studio": exact_version(),
        "First seed": study.seeds[0],
        "Runs each": len(study.seeds),
        "Time limit (s)": "none" if study.time_limit is None else study.time_limit,
        "Proof effort": study.proof_effort,
    }
    record |= {f"Sweep of {sweep.name}": ", ".join(map(value_text, sweep.values)) for sweep in study.sweeps}
    for solver, case in {case.solver: case for case in study.cases}.items():
        for name, value in checked_settings(solver_named(solver), case.settings).model_dump().items():
            told = "automatic" if value is None else value if type(value) in (int, float) else value_text(value)
            record[f"{solver}.{name}"] = "swept" if name in swept else told
    return Sheet(_RECORD, ["Item", "Value"], list(record.items()))


def plain(cell: Cell) -> Any:
    """For JSON: a success is given with its failure, which keeps its digits."""
    if not isinstance(cell, Success):
        return cell
    return {"success": min(1 - cell.failure, 1 - 2**-53) if cell.failure else 1.0, "failure": cell.failure}
