"""The table of designs."""

from collections.abc import Sequence
from functools import cache
from math import inf
from typing import Any

from PySide6.QtGui import QColor

from app.results.cell_table import CellTable, Role
from app.results.shortlist import Candidate, Key
from app.theme import icon, theme
from app.widgets import tooltip
from rapcore import Project
from rapcore.analysis import Cell, amount_cell
from rapcore.text import format_success, resource_title, success_word

_ICONS = {"draft": "pencil-outline", "pinned": "pin"}


class DesignTable(CellTable):
    def __init__(self) -> None:
        super().__init__("Designs")
        self.candidates: Sequence[Candidate] = ()

    def show_candidates(self, project: Project, candidates: Sequence[Candidate]) -> None:
        self.candidates = candidates
        known = [candidate.figures for candidate in candidates if candidate.figures]
        cases = ["worst", "best"] if any(each.failure.worst != each.failure.best for each in known) else ["worst"]
        others = list(dict.fromkeys(name for each in known[:1] + known[-1:] for name in each.uses))[1:]
        successes = ["Worst case", "Best case"] if len(cases) > 1 else [success_word(project).capitalize()]
        headers = ["Design", resource_title(project, "cost"), *successes, *(resource_title(project, n) for n in others)]
        columns = [(False, "cost"), *((True, case) for case in cases), *((False, name) for name in others)]

        def value(row: int, column: int) -> float:
            if not column:
                return row
            figures, (is_success, name) = candidates[row].figures, columns[column - 1]
            if figures is None:
                return inf
            return -float(getattr(figures.failure, name)) if is_success else figures.uses.get(name, 0.0)

        @cache
        def cells(row: int) -> list[Cell]:
            candidate = candidates[row]
            if candidate.figures is None:
                return [Cell(candidate.name), *[Cell("–" if candidate.fault else "…")] * len(columns)]
            return [Cell(candidate.name)] + [
                Cell(format_success(-value(row, column))) if is_success else amount_cell(value(row, column))
                for column, (is_success, _) in enumerate(columns, 1)
            ]

        self.show_rows(headers, [False] + [True] * len(columns), len(candidates), cells, self._decoration, value)

    def _decoration(self, row: int, column: int, role: int) -> Any:
        candidate = self.candidates[row]
        if role == Role.DecorationRole and column == 0 and candidate.origin in _ICONS:
            return icon("alert-outline", "warning") if candidate.fault else icon(_ICONS[candidate.origin])
        if candidate.fault and role == Role.ForegroundRole:
            return QColor(theme.colors.muted)
        if candidate.fault and role in (Role.ToolTipRole, Role.AccessibleDescriptionRole):
            return tooltip(candidate.fault)
        return None

    def selection(self) -> list[Candidate]:
        return [self.candidates[row] for row in self.selected()]

    def leader(self) -> Candidate | None:
        row = self.leading()
        return None if row is None else self.candidates[row]

    def select_keys(self, keys: Sequence[Key], leading: Key | None) -> None:
        rows = {candidate.key: row for row, candidate in enumerate(self.candidates)}
        self.select([rows[key] for key in keys if key in rows], rows.get(leading) if leading else None)
