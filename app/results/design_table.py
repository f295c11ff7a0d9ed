"""The table of designs."""

from collections.abc import Callable, Sequence
from functools import cache
from math import inf
from typing import Any, NamedTuple

from PySide6.QtGui import QColor

from app.results.cell_table import CellTable, Role
from app.results.shortlist import Candidate, Key
from app.theme import icon, theme
from app.widgets import tooltip
from rapcore import Project
from rapcore.analysis import Cell
from rapcore.analysis.figures import AMOUNT, FAILURE, MONEY, SUCCESS, Quantity
from rapcore.brevity import Brevity
from rapcore.model import EvaluatedDesign
from rapcore.text import kind_words, money_title, resource_title, success_word

_ICONS = {"draft": "pencil-outline", "pinned": "pin"}


class _Column(NamedTuple):
    value: Callable[[EvaluatedDesign], float]  # by which it is sorted
    show: Callable[[float], str]


def _use(resource: str) -> _Column:
    return _Column(lambda design: design.uses.get(resource, 0.0), AMOUNT.show)


def _success(case: str, success: Quantity) -> _Column:
    return _Column(lambda design: -float(getattr(design.failure, case)), lambda value: success.show(-value))


def _total(money: Quantity) -> _Column:
    return _Column(
        lambda design: design.costs.total if design.costs else inf,
        lambda total: "–" if total == inf else money.show(total),
    )


class DesignTable(CellTable):
    def __init__(self) -> None:
        super().__init__("Designs")
        self.candidates: Sequence[Candidate] = ()

    def show_candidates(self, project: Project, candidates: Sequence[Candidate], brevity: Brevity) -> None:
        self.candidates = candidates
        known = [candidate.figures for candidate in candidates if candidate.figures]
        cases = ["worst", "best"] if any(each.failure.worst != each.failure.best for each in known) else ["worst"]
        used = (name for each in known[:1] + known[-1:] for name in each.uses)
        counted, *others = dict.fromkeys([project.goal.resource, *used])
        successes = ["Worst case", "Best case"] if len(cases) > 1 else [success_word(project).split()[-1].capitalize()]
        headers = [
            "Design",
            resource_title(project, counted),
            *successes,
            *(resource_title(project, n) for n in others),
        ]
        columns = [_use(counted), *(_success(case, brevity.of(SUCCESS)) for case in cases), *map(_use, others)]
        if sign := kind_words(project.system).failure_sign:
            headers[2], columns[1] = sign, _Column(lambda design: design.failure.worst, FAILURE.show)
        if counted == "cost" and any(each.costs for each in known[:1] + known[-1:]):
            headers[1:2] = [money_title(project, "Purchase"), money_title(project, "Total")]
            columns.insert(1, _total(brevity.of(MONEY)))

        def value(row: int, column: int) -> float:
            if not column:
                return row
            figures = candidates[row].figures
            return inf if figures is None else columns[column - 1].value(figures)

        @cache
        def cells(row: int) -> list[Cell]:
            candidate = candidates[row]
            if candidate.figures is None:
                return [Cell(candidate.name), *[Cell("–" if candidate.fault else "…")] * len(columns)]
            return [Cell(candidate.name), *(Cell(each.show(each.value(candidate.figures))) for each in columns)]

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

    def centre_on_leader(self) -> None:
        self.scrollTo(self.currentIndex(), CellTable.ScrollHint.PositionAtCenter)
