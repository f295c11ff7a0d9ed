"""A series of loads as grid operators export them: by time stamp, by zone, or as a grid of days and hours."""

import re
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from statistics import median
from typing import NamedTuple

from rapcore.model import InputError
from rapcore.tables.reading.cells import Cells
from rapcore.tables.reading.meanings import ACTUAL, FORECAST, GRID_LEVEL, STAMP, has_word
from rapcore.tables.reading.stamps import HOUR, has_clock, has_date, month_hours, month_in, read_times, step_lengths
from rapcore.tables.reading.table import TOTAL
from rapcore.tables.reading.timing import month_weights, row_lengths
from rapcore.text.parsing import is_number
from rapcore.text.units import conversion

_MISSING = re.compile(r"#n/a|#nv|nan|n/e|nd|n\.?d\.|k\.a\.|missing|no data|-9{3,}(\.[09]*)?|\?", re.IGNORECASE)
_FEW = 0.05  # the share of the loads that may be missing without a warning
_ROUNDING = Decimal("0.005")  # by which a total may differ from the sum of its zones


class Load(NamedTuple):
    level: Decimal
    weight: float
    hours: float | None = None  # the length of its step, where time stamps give it


def read_series(cells: Cells, rows: list[int]) -> list[Load]:
    """Each step weighs 1 where all are equally long, and otherwise its length in hours."""
    if cells.has(GRID_LEVEL):
        return _grid(cells, rows)
    levels = [_sum_across(cells, row) for row in rows]
    if cells.has("Zone"):
        rows, levels = _sum_down(cells, rows, levels)
    _check_missing(cells, list(zip(rows, levels, strict=True)))
    if cells.account.faults:
        return []
    lengths, in_hours = row_lengths(cells, rows)
    is_even = len(set(lengths)) <= 1
    steps = ((level, length) for level, length in zip(levels, lengths, strict=True) if level is not None)
    loads = [Load(level, 1 if is_even else length, length if in_hours else None) for level, length in steps]
    if is_even:
        cells.account.note(f"Read as {len(loads):,} equal time steps.")
    else:
        span = f"{min(lengths):.4g} to {max(lengths):.4g}{' h' if in_hours else ''}"
        cells.account.note(f"Read as {len(loads):,} time steps of {span}, each weighted by its length.")
    return loads


def _level(cells: Cells, row: int, role: str) -> Decimal | None:
    return None if _MISSING.fullmatch(cells.raw(row, role)) else cells.attempt(cells.exact_amount, row, role)


def _sum_across(cells: Cells, row: int) -> Decimal | None:
    first, *others = cells.every("Level")
    total = _level(cells, row, first)
    for role in others:
        level, units = _level(cells, row, role), (cells.unit(role), cells.unit(first))
        if (factor := conversion(*units) if all(units) else 1) is None:
            raise InputError(f"The loads in {cells.words(role)} are in {units[0]}, and cannot be added to {units[1]}.")
        total = None if total is None or level is None else total + level * factor
    if others and row == cells.rows[0]:
        titles = ", ".join(f"“{cells.table.title(cells.index[role])[:40]}”" for role in (first, *others))
        cells.account.warn(
            f"The load is the sum of {titles}. For one of them alone, give just that the meaning “Level”."
        )
    return total


def _stamps(cells: Cells, rows: list[int]) -> list[str]:
    roles = cells.every(STAMP)
    return [" ".join(cells.raw(row, role) for role in roles) for row in rows]


def _sum_down(cells: Cells, rows: list[int], levels: list[Decimal | None]) -> tuple[list[int], list[Decimal | None]]:
    """Adds up the zones at each time stamp. One at which a zone is missing has no load."""
    stamps = _stamps(cells, rows)
    zones = [cells.raw(row, "Zone") for row in rows]
    names = list(dict.fromkeys(zones))
    seen: Counter[tuple[str, str]] = Counter()
    times: dict[tuple[str, int], list[tuple[int, Decimal | None]]] = {}
    for row, stamp, zone, level in zip(rows, stamps, zones, levels, strict=True):
        seen[stamp, zone] += 1  # an hour comes twice when the clocks go back
        times.setdefault((stamp, seen[stamp, zone]), []).append((row, level))
    if 4 * len(times) > 3 * len(rows):  # the zones follow each other in time, so there is nothing to add
        return rows, levels
    zone_of = dict(zip(rows, zones, strict=True))
    if whole := _whole_load([{zone_of[row]: level for row, level in entries} for entries in times.values()], names):
        cells.account.note(f"Of the rows for each time, only that of “{whole[:40]}” was read, as the whole load.")
        kept = [place for place, zone in enumerate(zones) if zone == whole]
        return [rows[place] for place in kept], [levels[place] for place in kept]
    if odd := next((name for name in names if has_word(f"{FORECAST}|{ACTUAL}|total", name)), None):
        raise InputError(f"“{odd}” in {cells.words('Zone')} cannot be added to the others. Keep the rows of one only.")
    listed = ", ".join(f"“{name[:40]}”" for name in names[:12])
    cells.account.warn(f"The load is the sum over the {len(names)} names in {cells.words('Zone')}: {listed}.")
    known = [[level for _, level in entries if level is not None] for entries in times.values()]
    sums = [sum(loads, Decimal(0)) if len(loads) == len(names) else None for loads in known]
    return [entries[0][0] for entries in times.values()], sums


def _whole_load(times: list[dict[str, Decimal | None]], names: list[str]) -> str | None:
    """The name whose rows hold the actual load beside forecasts, or the total beside its zones."""
    measured = [name for name in names if not has_word(FORECAST, name)]
    totals = [name for name in measured if TOTAL.fullmatch(name)]
    if len(found := totals or measured) == 1:
        return found[0]
    known = ({name: level for name, level in time.items() if level is not None} for time in times)
    complete = [time for time in known if len(time) == len(names) > 2]
    if not complete:
        return None
    largest = max(names, key=lambda name: complete[0][name])
    is_sum = all(abs(sum(time.values()) - 2 * time[largest]) <= _ROUNDING * time[largest] for time in complete)
    return largest if is_sum and len({time[largest] for time in complete}) > 1 else None


def _grid(cells: Cells, rows: list[int]) -> list[Load]:
    """Each cell is one step. A column that is mostly empty is the extra hour of a day on which the clocks go back."""
    roles = cells.every(GRID_LEVEL)
    cells.account.summary = "a grid of loads"
    titles = [cells.table.title(cells.index[role]) for role in roles]
    times = read_times(titles) if all(map(has_clock, titles)) else None
    seconds: Sequence[float | None] = step_lengths(times).seconds if times else [None] * len(roles)
    if is_by_month := _are_months(cells, titles) and len(rows) not in range(28, 32):  # or the rows are their days
        seconds = [HOUR * month_hours(*(month_in(title) or (2001, n))) / len(rows) for n, title in enumerate(titles, 1)]
    is_even, loads = len(set(seconds)) == 1, []
    found: list[tuple[int, Decimal | None]] = []
    weights = _durations_of_rows(cells, rows)
    for role, length in zip(roles, seconds, strict=True):
        kept, values = rows, [_level(cells, row, role) for row in rows]
        if cells.has("Zone"):
            kept, values = _sum_down(cells, rows, values)
        levels = list(zip(kept, values, strict=True))
        known = [(row, level) for row, level in levels if level is not None]
        found += levels if 2 * len(known) >= len(levels) else known
        hours = length / HOUR if length else 1.0 if len(roles) in (24, 25) else None
        step = None if is_by_month and len(rows) > 1 else hours
        loads += [Load(level, weights[row] * (1 if is_even else hours or 1), step) for row, level in known]
    _check_missing(cells, found)
    days = [stamp for stamp in _stamps(cells, rows) if has_date(stamp)]
    if not cells.has("Zone") and 3 * len(set(days)) < 2 * len(days):
        cells.account.warn("Several rows have the same date, and each was read as a day of its own.")
    cells.account.note(f"Each of the {len(loads):,} loads in the {len(roles)} columns is one time step.")
    if (
        not (times or is_by_month)
        and len(roles) not in (24, 25, 48, 96)
        and all(map(is_number, titles))
        and len(titles[0]) < 3
    ):
        cells.account.warn(
            f"The {len(roles)} numbered columns were read as times. If they are zones, set each to Level."
        )
    return loads


def _are_months(cells: Cells, titles: list[str]) -> bool:
    is_numbered = titles == [str(number) for number in range(1, 13)] and has_word("month", cells.table.title(0))
    return is_numbered or all(map(month_in, titles))


def _durations_of_rows(cells: Cells, rows: list[int]) -> dict[int, float]:
    """Typical days may say how many days each stands for."""
    if not cells.has("Duration"):
        return dict(zip(rows, month_weights(cells, rows) or [1] * len(rows), strict=True))
    return {row: float(cells.attempt(cells.needed, row, "Duration") or 0) for row in rows}


def _check_missing(cells: Cells, levels: list[tuple[int, Decimal | None]]) -> None:
    missing = [row for row, level in levels if level is None]
    known = [level for _, level in levels if level is not None]
    if cells.account.faults:
        return
    if len(missing) > 3 * len(known) or not known:
        raise InputError(f"{len(missing):,} of the {len(levels):,} loads are missing. Is this the right column?")
    if missing:
        say = cells.account.note if len(missing) <= max(2, _FEW * len(levels)) else cells.account.warn
        say(f"Left out: {len(missing):,} of {len(levels):,} steps with no load, the first in row {min(missing) + 1}.")
    zeros = [row for row, level in levels if level == 0]
    if 0 < len(zeros) <= _FEW * len(known) and 4 * min(level for level in known if level) > median(known):
        cells.account.warn(
            f"Row {zeros[0] + 1}: a load of 0 was read as such. If it marks missing data, empty the cell."
        )
