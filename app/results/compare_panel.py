"""Designs side by side."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QCheckBox, QStackedLayout

from app.results.cell_table import CellTable, Role
from app.results.shortlist import Candidate
from app.tasks import LatestTask, Task
from app.theme import theme
from app.widgets import ElidedLabel, EmptyState, LazyView, column, holder, row
from app.widgets.keyboard import with_own_keys
from rapcore.analysis import Cell, Outages, TextTable, key_figures, outage_figures, outages
from rapcore.model.tree import Path, way
from rapcore.text import design_lines, kind_words

_MOST_COLUMNS, _LONGEST_LINE = 12, 24


def _in_lines(words: str) -> str:
    """A line for each version, where one line would be long."""
    return words if len(words) <= _LONGEST_LINE else re.sub(r" (?=\+ \d+ × |\(\w+ standby)", "\n", words)


def _facts(candidate: Candidate, known: Outages | None) -> dict[tuple[bool, str], tuple[str, object]]:
    """By (whether it is a subsystem, title): the text to show, and what is compared."""
    figures = key_figures(candidate.project, candidate.figures) if candidate.figures else {}
    figures |= outage_figures(known)
    facts: dict[tuple[bool, str], tuple[str, object]] = {(False, t): (c.text, c.text) for t, c in figures.items()}
    design = candidate.figures or candidate.design
    tuned: dict[Path, float | None] = {
        (filling.name,): filling.unit_reliability for filling in design.subsystems
    }  # shown with fewer digits
    for path, words in design_lines(candidate.project, design).items():
        facts[True, way(path)] = _in_lines(words), (tuned.get(path), words)
    return facts


def _outages(candidates: Sequence[Candidate], _task: Task) -> dict[Candidate, Outages | None]:
    return {candidate: outages(candidate.project, candidate.design) for candidate in candidates}


class ComparePanel(LazyView):
    def __init__(self) -> None:
        super().__init__()
        self._candidates: Sequence[Candidate] = ()
        self._differs: list[list[bool]] = []
        self._outages: dict[Candidate, Outages | None] = {}
        self._work = LatestTask(self, self._take_outages, lambda _refusal: None)
        self.table = CellTable("Comparison", sortable=False, narrowest_text=220)
        self._caption, self._only_differences = ElidedLabel(role="muted"), QCheckBox("Only differences")
        self._only_differences.toggled.connect(self.refresh)
        advice = with_own_keys("Select several designs with Ctrl or Shift. One is compared with those you have pinned.")
        self._pages = QStackedLayout(self)
        self._pages.addWidget(EmptyState("compare-horizontal", "Nothing to compare with yet", advice))
        self._pages.addWidget(holder(column(row(self._caption, None, self._only_differences), self.table)))

    def set_candidates(self, candidates: Sequence[Candidate]) -> None:
        self._candidates = candidates
        self.outdate()

    def _take_outages(self, found: dict[Candidate, Outages | None]) -> None:
        self._outages = found
        self.refresh()

    def refresh(self) -> None:
        shown = self._candidates[:_MOST_COLUMNS]
        self._pages.setCurrentIndex(len(shown) > 1)
        if len(shown) < 2:
            return
        repairable = [each for each in shown if each.figures and kind_words(each.project.system).leads_with_downtime]
        if any(each not in self._outages for each in repairable):
            self._work.request(partial(_outages, repairable))
        columns = [_facts(candidate, self._outages.get(candidate)) for candidate in shown]
        rows, self._differs = [], []
        for key in sorted(dict.fromkeys(key for facts in columns for key in facts), key=lambda key: key[0]):
            entries = [facts.get(key, ("–", None)) for facts in columns]
            differs = [compared != entries[0][1] for _, compared in entries]
            if any(differs) or not self._only_differences.isChecked():
                rows.append([Cell(key[1]), *(Cell(text) for text, _ in entries)])
                self._differs.append([False, *differs])
        cut = f"The first {len(shown)} of {len(self._candidates):,}. " if len(self._candidates) > len(shown) else ""
        self._caption.setText(f"{cut}What differs from “{shown[0].title}” is marked.")
        titles = ["", *(f"{each.title} (not evaluated)" if each.fault else each.title for each in shown)]
        self.table.show_table(TextTable("", self._caption.text(), titles, rows), self._mark)
        single, line = self.table.verticalHeader().defaultSectionSize(), self.table.fontMetrics().lineSpacing()
        for position, cells in enumerate(rows):
            self.table.setRowHeight(position, single + line * max(cell.text.count("\n") for cell in cells))

    def _mark(self, row: int, column: int, role: int) -> Any:
        if not self._differs[row][column]:
            return None
        if role == Role.FontRole:  # so that the mark does not rest on colour alone
            font = QFont(self.table.font())
            font.setBold(True)
            return font
        if role == Role.BackgroundRole:
            return QColor(theme.colors.warning_soft)
        return "differs" if role == Role.AccessibleDescriptionRole else None
