"""From a table to a demand curve: levels with their durations, or a series of loads."""

import re
from collections import defaultdict
from decimal import ROUND_CEILING, Decimal

from rapcore.model import DemandLevel, InputError
from rapcore.model.limits import MAX_DEMAND_ROWS
from rapcore.tables.reading.cells import Cells
from rapcore.tables.reading.meanings import GRID_LEVEL, STAMP, has_word
from rapcore.tables.reading.series import Load, read_series
from rapcore.tables.reading.table import NO_DATA, TOTAL, TOTAL_WORDS
from rapcore.text.parsing import is_ambiguous, is_number, parse_decimal
from rapcore.text.units import conversion

_YEARS = (8760, 8784)
_NO_LEVEL = "No column is headed “Level” or “Load”. Rename a column, or correct its meaning."
_STATISTICS = "average|avg|mean|peak|max|maximum|min|minimum"
_SPANS = ("Duration", "Time exceeded")


def read_demand(cells: Cells, capacity_unit: str | None) -> tuple[DemandLevel, ...]:
    """In the unit of the capacities, where both are known. Empty if there are faults on record."""
    cells.account.summary = "a demand curve" if cells.has(*_SPANS) else "a series of loads"
    if not cells.has("Level", GRID_LEVEL):
        raise InputError(_NO_LEVEL if cells.rows else NO_DATA)
    if cells.has(GRID_LEVEL) and cells.has("Level"):
        raise InputError(f"There is both a Level and a {GRID_LEVEL}. Ignore one of them.")
    rows = [row for row in cells.without_overflow() if not _is_remark(cells, row)]
    if not rows and not cells.account.faults:
        raise InputError(NO_DATA)
    is_curve = cells.has(*_SPANS) and cells.has("Level")
    loads = _curve(cells, rows) if is_curve else read_series(cells, rows)
    if cells.account.faults:
        return ()
    loads = _in_unit(cells, _without_surplus(cells, loads), capacity_unit)
    curve = [(load.level, load.weight) for load in loads]
    if not is_curve or len(curve) > MAX_DEMAND_ROWS:
        curve = _merged(cells, curve)
    return tuple(DemandLevel(level=float(level), weight=weight) for level, weight in curve)


def _is_remark(cells: Cells, row: int) -> bool:
    """A total, a comment, or a sentence below the table."""
    texts = list(filter(None, cells.table.grid.rows[row]))
    is_last = row >= cells.rows[-1] - 3
    sentence = len(texts) == 1 and texts[0][0].isalpha() and " " in texts[0] and is_last
    if (
        remark := sentence
        or _is_summary(cells, row, texts[0], is_last)
        or texts[0].startswith("# ")
        or bool(TOTAL.fullmatch(texts[0]))
    ):
        cells.account.note(f"Left out: row {row + 1} (“{texts[0][:60]}”).")
    return remark


def _is_summary(cells: Cells, row: int, label: str, is_last: bool) -> bool:
    """“Peak” is one where the other rows have a time or nothing. Where they have names too, it names a level."""
    if not label[0].isalpha() or not has_word(f"{TOTAL_WORDS}|{_STATISTICS}", label):
        return False
    column = cells.table.grid.rows[row].index(label)
    first = cells.table.grid.cell(cells.rows[0], column)
    if cells.has(*_SPANS) and first[:1].isalpha():
        return False
    is_timed = cells.table.columns[column].role == STAMP and any(map(str.isdigit, first))
    return is_timed or (is_last and re.fullmatch(f"(?i)({_STATISTICS}):?", label) is not None)


def _curve(cells: Cells, rows: list[int]) -> list[Load]:
    level, *more = cells.every("Level")
    if more:
        raise InputError(f"Both {cells.words(level)} and {cells.words(more[0])} give the level. Ignore one of them.")
    levels = [cells.attempt(cells.needed, row, level) or Decimal(0) for row in rows]
    if not cells.has("Duration"):
        return _from_exceedance(cells, rows, levels)
    if cells.has("Time exceeded"):
        cells.leave_out("Time exceeded", "the durations are given")
    return [Load(level, weight) for level, weight in zip(levels, _durations(cells, rows), strict=True)]


def _from_exceedance(cells: Cells, rows: list[int], levels: list[Decimal]) -> list[Load]:
    """A load duration curve gives the time at or above each level."""
    times = [cells.attempt(cells.needed, row, "Time exceeded") or Decimal(0) for row in rows]
    loads, above = [], Decimal(0)
    for level, time, row in sorted(zip(levels, times, rows, strict=True), key=lambda point: (-point[0], point[1])):
        if time < above:
            cells.reject(
                row, "Time exceeded", "it is less than at a higher level, so it is no time at or above the level"
            )
        loads.append(Load(level, float(time - above)))
        above = time
    cells.account.warn(
        f"The times in {cells.words('Time exceeded')} were read as those at or above each level. Loads between two "
        "levels count as the lower one, so a curve with few points understates the demand."
    )
    return loads


def _durations(cells: Cells, rows: list[int]) -> list[float]:
    texts = [cells.raw(row, "Duration") for row in rows]
    if cells.table.decimal is None and any(map(is_ambiguous, texts)) and all(map(is_number, texts)):
        for mark in (".", ","):  # 1,752 is a whole number if the hours then make up a year
            hours = [parse_decimal(text, mark) for text in texts]
            if sum(hours) in _YEARS and min(hours) >= 0:
                return list(map(float, hours))
    durations = [float(cells.attempt(cells.needed, row, "Duration") or 0) for row in rows]
    if not any(durations) and not cells.account.faults:
        raise InputError(f"Every duration in {cells.words('Duration')} is 0.")
    return durations


def _without_surplus(cells: Cells, loads: list[Load]) -> list[Load]:
    if count := sum(load.level < 0 for load in loads):
        words = cells.words("Level" if cells.has("Level") else GRID_LEVEL)
        say = cells.account.note if has_word(r"net\w*|residual\w*", words) else cells.account.warn
        say(f"In {words}, {count:,} of {len(loads):,} loads are below zero. They count as 0, which is always met.")
    return [load._replace(level=max(load.level, Decimal(0))) for load in loads]


def _in_unit(cells: Cells, loads: list[Load], capacity: str | None) -> list[Load]:
    level = cells.unit("Level") or cells.unit(GRID_LEVEL)
    if capacity is not None and (capacity == "%") != (level == "%") and not (capacity and level):
        cells.account.warn("Only one of capacity and demand is in percent. 80% was read as 80, not as 0.8.")
    if level and not capacity:
        cells.account.note(f"The capacities name no unit, so they are taken to be in {level} too.")
    if not capacity or not level or (factor := conversion(level, capacity)) == 1:
        return loads
    if factor is not None:
        cells.account.note(f"The demand was converted from {level} to {capacity}, the unit of the capacities.")
        return [load._replace(level=load.level * factor) for load in loads]
    if (factor := conversion(level, f"{capacity}h")) is None or not all(load.hours for load in loads):
        raise InputError(f"The demand is in {level}, but the capacities are in {capacity}. Give both in one unit.")
    cells.account.note(f"Each energy in {level} was divided by the length of its step, to give a load in {capacity}.")
    return [load._replace(level=load.level * factor / Decimal(f"{load.hours:.12g}")) for load in loads]


def _merged(cells: Cells, curve: list[tuple[Decimal, float]]) -> list[tuple[Decimal, float]]:
    """Equal levels become one. Too many are rounded up to the finest power of ten at which they fit."""
    weights: dict[Decimal, float] = defaultdict(float)
    for level, weight in curve:
        weights[level] += weight
    distinct, exact = len(weights), weights
    step = Decimal(1).scaleb((max(weights) - min(weights)).adjusted() - len(str(MAX_DEMAND_ROWS)))
    while len(weights) > MAX_DEMAND_ROWS:
        weights, step = defaultdict(float), step.scaleb(1)
        for level, weight in exact.items():
            weights[(level / step).to_integral_value(ROUND_CEILING) * step] += weight
    if len(weights) < distinct:
        cells.account.warn(
            f"The {distinct:,} distinct loads are above the limit of {MAX_DEMAND_ROWS:,}, so each was rounded up to a "
            f"multiple of {step:f}. That can only overstate a shortfall, and the share of time with one stays exact "
            "where the capacities are such multiples."
        )
    return sorted(weights.items(), reverse=True)
