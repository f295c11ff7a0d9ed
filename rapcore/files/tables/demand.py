"""From a table to a demand curve: levels with their durations, or a series of loads."""

from collections import Counter
from itertools import pairwise

from rapcore.files.tables.cells import Cells
from rapcore.files.tables.headings import IGNORE, read_heading
from rapcore.files.tables.table import holds_numbers
from rapcore.model import DemandLevel, InputError
from rapcore.model.limits import MAX_DEMAND_ROWS
from rapcore.text.parsing import is_ambiguous, is_number, parse_decimal, parse_number

_SUMS = ("total", "sum", "summe", "gesamt", "grand total")
_YEARS = (8760, 8784)
_WHOLES = (1, 100, *_YEARS)  # what durations add up to


def read_demand(cells: Cells) -> tuple[DemandLevel, ...]:
    if not cells.has("Level"):
        raise InputError("No column is headed “Level” or “Load”. Rename a column, or correct its meaning.")
    rows = [row for row in cells.rows if not _is_remark(cells, row)]
    if not rows:
        raise InputError("There is no row of data below the header.")
    levels = [_needed(cells, row, "Level") for row in rows]
    if cells.has("Duration"):
        curve = list(zip(levels, _durations(cells, rows), strict=True))
    else:
        _refuse_hidden_durations(cells)
        curve = sorted(Counter(levels).items(), reverse=True)
        cells.note(f"Read as a series of {len(rows):,} equal time steps, with {len(curve):,} distinct levels.")
    if len(curve) > MAX_DEMAND_ROWS:
        raise InputError(
            f"There are {len(curve):,} demand levels, above the limit of {MAX_DEMAND_ROWS:,}. Round the loads upwards."
        )
    return tuple(DemandLevel(level=level, weight=weight) for level, weight in curve)


def _is_remark(cells: Cells, row: int) -> bool:
    """A total, a comment, or a sentence below the table."""
    texts = list(filter(None, cells.table.grid.rows[row]))
    sentence = len(texts) == 1 and texts[0][0].isalpha() and " " in texts[0] and row >= cells.rows[-1] - 3
    comment = texts[0].startswith("# ")
    if remark := sentence or comment or texts[0].casefold().rstrip(":") in _SUMS:
        cells.note(f"Left out: row {row + 1} (“{texts[0][:60]}”).")
    return remark


def _needed(cells: Cells, row: int, role: str) -> float:
    if (value := cells.amount(row, role)) is None:
        raise cells.fault(row, role, f"the {role.lower()} is missing")
    return value


def _durations(cells: Cells, rows: list[int]) -> list[float]:
    texts = [cells.text(row, "Duration") for row in rows]
    if cells.table.decimal is None and any(map(is_ambiguous, texts)) and all(map(is_number, texts)):
        for mark in (".", ","):  # 1,752 is a whole number if the hours then make up a year
            hours = [parse_decimal(text, mark) for text in texts]
            if sum(hours) in _YEARS and min(hours) >= 0:
                return list(map(float, hours))
    durations = [_needed(cells, row, "Duration") for row in rows]
    words = cells.table.column_words(cells.index["Duration"])
    if not any(durations):
        raise InputError(f"Every duration in {words} is 0.")
    if len(rows) > 1 and max(durations) in _WHOLES and len(set(durations) - {0}) > 1 and _is_sorted(durations):
        cells.note(f"The durations in {words} may be cumulative, but each was read as the time at its own level.")
    return durations


def _is_sorted(values: list[float]) -> bool:
    return values in (sorted(values), sorted(values, reverse=True))


def _refuse_hidden_durations(cells: Cells) -> None:
    """A curve whose durations went unrecognised would pass for a series, with every level equally likely."""
    table = cells.table
    for index, column in enumerate(table.columns):
        if column.role == IGNORE and not cells.has("Time stamp"):
            doubtful = holds_numbers(table, index) and not (
                table.title(index) and read_heading(table.title(index), "demand")
            )
        else:
            doubtful = column.role == "Time stamp" and len(cells.rows) < 24
        texts = table.texts(index) if doubtful else []
        if texts and all(map(is_number, texts)):
            values = [parse_number(text, ".") for text in texts]
            steps = {round(after - before, 6) for before, after in pairwise(values)}
            if len(steps) > 1 or len(values) < 3 or values[0] > max(1, *steps):
                raise InputError(
                    f"The numbers in {table.column_words(index)} could be durations or points in time. Head it "
                    "“Duration” for the time at each level, or remove it if every row lasts equally long."
                )
