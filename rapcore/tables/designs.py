"""Designs as tables: a summary with one row each, and a bill of materials."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rapcore.analysis import Material, cost_figures, materials, outages_of_each
from rapcore.model import EvaluatedDesign, Project, Result, Version
from rapcore.tables.paths import path_text
from rapcore.tables.sheets import Cell, Sheet, Success, sheet_files, stacked, write_sheets
from rapcore.text import (
    STATUS_NAMES,
    describe_design,
    describe_goal,
    describe_voting,
    failure_word,
    money_title,
    resource_title,
    strategy_name,
    success_word,
)

_SUMMARY, _MATERIALS = "Summary", "Bill of materials"
_OUTAGE_COLUMNS = {"Downtime a year (h)": "downtime", "Outages a year": "per_year", "Mean outage (h)": "mean_length"}


@dataclass(frozen=True)
class Selection:
    """Designs to hand over, with the project for which they were evaluated and the run that found them, if any."""

    project: Project
    designs: Sequence[EvaluatedDesign]
    result: Result | None = None
    names: Sequence[str] | None = None  # without them, a design is called by its number in the result
    settings: Mapping[str, object] | None = None  # of the solver, where they differ from its defaults
    found_nearby: Sequence[EvaluatedDesign] = ()  # those that the searches around an answer gave

    def labelled(self) -> Iterator[tuple[str | int, str, EvaluatedDesign]]:
        """(name, proof status, design). A design that the run did not return has no claim to its proof."""
        found = self.result.designs if self.result else ()
        numbers = {id(design): number for number, design in enumerate(found, start=1)}
        for index, design in enumerate(self.designs):
            number = numbers.get(id(design)) or (found.index(design) + 1 if design in found else None)
            status = STATUS_NAMES[self.result.status] if self.result and number else "Evaluated"
            fallback = number or (f"Other {index + 1}" if found else index + 1)
            yield self.names[index] if self.names else fallback, status, design

    @property
    def cases(self) -> dict[str, str]:
        """The cases to show, each with the words that tell it from the other."""
        intervals = any(design.failure.worst != design.failure.best for design in self.designs)
        return {"worst": ", worst case", "best": ", best case"} if intervals else {"worst": ""}


def design_files(path: str | os.PathLike[str]) -> list[Path]:
    """The files that `export_designs` writes."""
    return sheet_files(path, [_SUMMARY, _MATERIALS])


def export_designs(
    path: str | os.PathLike[str], *selections: Selection, decimal_comma: bool = False, semicolons: bool = False
) -> list[Path]:
    """Writes one workbook (.xlsx), or the summary as CSV with the bill of materials beside it."""
    sheets = []
    for table in (_summary, bill_of_materials):
        parts = [table(selection) for selection in selections]
        if len(parts) > 1:
            parts = [
                Sheet(part.name, ["Project", *part.header], [[selection.project.name, *row] for row in part.rows])
                for selection, part in zip(selections, parts, strict=True)
            ]
        sheets.append(stacked(parts))
    return write_sheets(path, sheets, decimal_comma, semicolons)


def designs_as_json_data(project: Project, designs: Sequence[EvaluatedDesign]) -> list[dict[str, Any]]:
    """Each design with its figures, and for a repairable system with its `outages` too."""
    data = [design.model_dump(mode="json", exclude_none=True) for design in designs]
    for own, outages in zip(data, outages_of_each(project, designs), strict=False):
        own["outages"] = {"downtime_hours_a_year": outages.downtime, "per_year": outages.per_year}
        own["outages"] |= {} if outages.mean_length is None else {"mean_hours": outages.mean_length}
        own["outages"] |= {} if outages.planned is None else {"planned_hours_a_year": outages.planned}
    return data


def _computed(figure: float | None) -> float | None:
    return None if figure is None else float(f"{figure:.14g}")  # further digits are rounding noise


def _further_figures(selection: Selection) -> dict[str, list[float | None]]:
    """By heading, the columns of a repairable system and of a project with economics."""
    project, columns = selection.project, {}
    if outages := outages_of_each(project, selection.designs):
        for title, field in _OUTAGE_COLUMNS.items():
            columns[title] = [getattr(each, field) for each in outages]
        if outages[0].planned is not None:
            columns["Planned downtime a year (h)"] = [each.planned for each in outages]
    if any(design.sil is not None for design in selection.designs):
        columns["Band (SIL)"] = [design.sil for design in selection.designs]
        columns["Spurious trips a year"] = [design.trips_a_year for design in selection.designs]
    costs = [cost_figures(project, design) for design in selection.designs]
    for part, figure in next(filter(None, costs), {}).items():
        if part != "purchase":  # which is the cost
            columns[figure.title] = [own[part].value if own else None for own in costs]
    return columns


def _figures(selection: Selection) -> Sheet:
    project, cases, further = selection.project, selection.cases, _further_figures(selection)
    header = [
        "Design",
        *(resource_title(project, name) for name in project.resources),
        *(success_word(project).capitalize() + words for words in cases.values()),
        *(failure_word(project).capitalize() + words for words in cases.values()),
        *further,
        "Status",
    ]
    rows: list[list[Cell]] = [
        [
            name,
            *(design.uses[resource] for resource in project.resources),
            *(Success(getattr(design.failure, case)) for case in cases),
            *(_computed(getattr(design.failure, case)) for case in cases),
            *(_computed(column[index]) for column in further.values()),
            status,
        ]
        for index, (name, status, design) in enumerate(selection.labelled())
    ]
    return Sheet(_SUMMARY, header, rows)


def _summary(selection: Selection) -> Sheet:
    start, result = _figures(selection), selection.result
    run: dict[str, Cell] = {}
    if result is not None:
        run = {"Goal": describe_goal(selection.project), "Solver": result.solver, "Seed": result.seed}
        run |= {"Remark": result.message} if result.message else {}
    header = [*start.header, *(f"Units in {part.name}" for part in selection.project.system.subsystems), *run]
    rows = [
        [*row, *describe_design(selection.project, design), *run.values()]
        for row, design in zip(start.rows, selection.designs, strict=True)
    ]
    return Sheet(_SUMMARY, header, rows)


def bill_of_materials(selection: Selection) -> Sheet:
    """One line for each version in each subsystem. A design's lines add up to its totals."""
    project = selection.project
    header = [
        "Design",
        "Subsystem",
        "Version",
        "Count",
        "In each copy",
        "Already installed",
        "Already owned",
        "Redundancy",
        "Running units",
    ]
    header += ["Unit reliability", money_title(project, "Fixed cost")]
    for resource in project.resources:
        header += [resource_title(project, resource, " each"), resource_title(project, resource, " total")]
    header += [money_title(project, "Yearly cost each"), money_title(project, "Yearly cost total")]
    lists = zip(selection.labelled(), materials(project, selection.designs), strict=True)
    rows = [[name, *_line(material)] for (name, _, _), own in lists for material in own]
    used = [column for column in range(len(header)) if not rows or any(row[column] is not None for row in rows)]
    return Sheet(_MATERIALS, [header[c] for c in used], [[row[c] for c in used] for row in rows])


def _line(material: Material) -> list[Cell]:
    """What says nothing is left empty, and a column that stays empty is left out."""
    filling, version = material.filling, material.version or Version()
    listed = material.version is not None  # a tunable unit has no name and no price of its own
    line: list[Cell] = [path_text((*material.above, filling.name)), version.name if listed else None, material.count]
    line += [material.count // material.copies if material.above else None]
    line += [min(version.min_count * material.copies, material.count) or None]
    line += [min(version.not_bought * material.copies, material.count) or None]
    voting = filling.required and ", ".join(describe_voting(filling))
    line += [strategy_name(filling.strategy, material.subsystem) if filling.strategy else voting]
    line += [filling.running, filling.unit_reliability, version.paid_once or None]
    for resource, total in material.uses.items():
        line += [version.uses.get(resource, 0.0) if listed else None, total]
    return [*line, version.yearly_cost or None, _computed(material.yearly_cost) or None]
