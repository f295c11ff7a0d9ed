"""The rules for the columns of a demand table: a curve, a series of loads, or a grid of them."""

import re
from collections.abc import Sequence
from itertools import pairwise

from rapcore.tables.reading.guessing.evidence import Evidence, Known
from rapcore.tables.reading.guessing.rules import (
    FREE,
    GUESS,
    HEADING,
    KEEP_EARLIER,
    LEFTMOST,
    NUMERIC,
    SHORT,
    THE_REST,
    UNHEADED,
    UNIT_RULES,
    VALUES,
    WORDS,
    Phases,
    Rule,
    Test,
    among,
    has,
    headed,
    named,
    says,
    within,
)
from rapcore.tables.reading.headings import Column, unit_in
from rapcore.tables.reading.meanings import ACTUAL, FORECAST, GRID_LEVEL, IGNORE, MEANINGS, STAMP, UNITS, has_word
from rapcore.tables.reading.stamps import (
    as_clocks,
    counts_up,
    end_of,
    has_clock,
    has_date,
    is_stamp,
    month_in,
    spelled_out,
)
from rapcore.text.parsing import is_number
from rapcore.text.units import hours_in, measure, price_basis

_MEANINGS = MEANINGS["demand"]
_OTHER_LOAD = r"residual\w*|peak|min|max|factor|shed|unserved|cumulative|exceed\w*|price|cost"
_ZONES = r"zone\w*|region\w*|area\w*|bus\w*|node|feeder|site|(north|south|east|west)\w*|nord|süd|ost|central"
_HOUR_TITLE = re.compile(
    r"(?:h|he|hr|hour(?: ?ending)?|stunde|p|period|t)?[ _]?\d\d?(?:00| ?[-–] ?\d\d?)?"
    r"(?: ?h| ?[ap]m|[abx*]|\.0+)?|noon|midnight",
    re.IGNORECASE,
)
_DAY_TITLE = r"(?i)(19|20)\d\d|(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?|day ?\d+"
_FEWEST_HOURS = 23
_LONGEST_CURVE = 1000  # rows. A longer table with no durations is a series.
_UNIX_TIMES = within(5e8, 5e12)  # in seconds or milliseconds


def _grid(t: Known) -> list[Evidence]:
    """A column for each hour of the day, or else for each day, month or year."""
    free = {c: re.sub(r" ?[(\[].*", "", c.title) for c in t.open if not c.heading and (c.is_numeric or not c.texts)}
    hours = [c for c, name in free.items() if _HOUR_TITLE.fullmatch(name) or has_clock(name)]
    days = [c for c, name in free.items() if has_date(name) or month_in(name) or re.fullmatch(_DAY_TITLE, name)]
    has_hours = any(not re.search(r"\d", c.name) and c.says("hour|period|time|he|stunde") for c in t.columns)
    is_by_hour = len(hours) >= _FEWEST_HOURS or sum(has_clock(free[c]) for c in hours) > 2
    if is_by_hour and not (has_hours and t.headed(STAMP) and len(hours) not in (24, 25, 28, 29, 30, 31, 48, 96)):
        return [c for c in free if hours[0].index <= c.index <= hours[-1].index]
    if t.columns and t.columns[0].name == "month" and [free[c] for c in hours] == [str(n) for n in range(1, 13)]:
        return hours
    return days if len(days) > 1 and not t.headed("Level") else []


def _unit_above(t: Known) -> str:
    """A line such as “Load in kW” above the header says what the column does not."""
    unit = unit_in(" ".join(cell for row in t.table.grid.rows[: max(t.table.header, 0)] for cell in row))
    return unit if measure(unit) and not price_basis(unit).currency else ""


def _in_grid(c: Evidence, t: Known) -> Column:
    """The one row of a grid may have the unit in its label."""
    label = unit_in(t.columns[0].texts[0]) if len(t.columns[0].texts) == 1 else ""
    unit = unit_in(c.title) if re.search(r"[(\[]", c.title) else _unit_above(t) or label
    return Column(GRID_LEVEL, unit if measure(unit) or unit == "%" else "")


@Test
def _holds_stamps(c: Evidence, _: Known) -> bool:
    texts = [spelled_out(text, c.says("date|datum")) for text in c.texts]
    if 2 * sum(map(is_stamp, texts)) <= len(texts):
        return bool(texts) and all(map(month_in, texts))
    return c.says(_MEANINGS[STAMP].words) or not is_number(texts[0]) or has_clock(texts[0])


@Test
def _counts_steps(c: Evidence, t: Known) -> bool:
    """“Hours” may count the rows of a series, or say how long each level lasts."""
    is_dated = any(each.texts and (has_date(each.texts[0]) or each.name == "day") for each in t.columns)
    is_period = bool(c.texts) and all(end_of(as_clocks(text)) for text in c.texts)
    return is_period or (len(c.texts) >= (3 if is_dated else 12) and counts_up(c.numbers))


@Test
def _runs_evenly(c: Evidence, _: Known) -> bool:
    steps = {round(after - before, 6) for before, after in pairwise(c.numbers)}
    return len(steps) == 1 and len(c.numbers) > 2 and c.numbers[0] <= max(1, *steps)


def _loads(t: Known) -> list[Evidence]:
    """The columns that could be the load, narrowed down by each sign that some of them show."""
    named = [c for c in t.open if c.heading and c.heading.role == "Level"]
    others = [c for c in t.free if not c.heading and c.is_numeric and not price_basis(c.unit).currency]
    others = [c for c in others if not c.says(_MEANINGS["Duration"].words)]
    found = [c for c in named if c.is_numeric or (len(named) == 1 and not others)]
    found += [c for c in others if c.says(_MEANINGS["Level"].words)]
    found = found or [c for c in others if measure(c.unit)] or others
    found = [c for c in found if not c.says(FORECAST)] or found
    found = [c for c in found if not c.says(_OTHER_LOAD)] or found
    found = [c for c in found if c.says(ACTUAL)] or found
    return [c for c in found if _is_sum(c, found)] or found


def _is_sum(total: Evidence, columns: Sequence[Evidence]) -> bool:
    parts = [each for each in columns if each is not total]
    if len(parts) < 2 or any(len(each.numbers) != len(total.numbers) for each in parts):
        return total.says(r"total\w*|sum|summe|gesamt\w*") and not any(each.says(r"total\w*") for each in parts)
    rows = zip(total.numbers, *(each.numbers for each in parts), strict=True)
    return all(abs(sum(loads) - whole) <= 0.02 * abs(whole) for whole, *loads in rows)


def _load(c: Evidence, t: Known) -> Column:
    """An unknown word in brackets is the load's unit, unless it tells this column from others."""
    unit = unit_in(c.title)
    is_remark = len(t.once(_loads)) > 1 or has_word(f"{FORECAST}|{ACTUAL}|{_ZONES}|total", unit) or hours_in(unit)
    if not c.unit and not t.has(UNITS) and (above := _unit_above(t)):
        return Column("Level", above, doubt=f"names no unit, and was read in the {above} of the title")
    return Column("Level", unit if measure(unit) or unit == "%" or not is_remark else "")


@Test
def _is_a_part_of_the_load(c: Evidence, t: Known) -> bool:
    load = t.find("Level")
    parts = [each for each in t.free if each.is_numeric and not each.says(FORECAST)]
    if any(each.says(r"net\w*|residual\w*") for each in parts):  # that may be the load that is meant
        return False
    return load is not None and len(parts) > 1 and _is_sum(load, [load, *(e for e in parts if e.unit == c.unit)])


@Test
def _falls_from_a_whole(c: Evidence, t: Known) -> float:
    """As the time at or above each level does. Returns that whole."""
    level = t.find("Level")
    if level is None or not len(level.numbers) == len(c.numbers) == len(c.cells):
        return 0
    times = [time for _, time in sorted(zip(level.numbers, c.numbers, strict=True))]
    is_falling = len(set(times) - {0}) > 1 and times == sorted(times, reverse=True)
    return times[0] if is_falling and times[0] in (1, 100, 8760, 8784) else 0


@Test
def _names_zones(c: Evidence, t: Known) -> bool:
    """Zones below each other: every time stamp comes once for each name."""
    times = list(zip(*(each.cells for each, column in t.settled.items() if column.role == STAMP), strict=True))
    if not times or not (c.says(_MEANINGS["Zone"].words) or any(has_word(FORECAST, text) for text in set(c.texts))):
        return False
    is_distinct = len(set(zip(times, c.cells, strict=True))) >= 0.95 * len(times)
    return is_distinct and 1 < len(set(t.table.texts(c.index))) <= len(t.table.body) / 2


_COUNTS_UP = Test(lambda c, _: counts_up(c.numbers))
_IS_ZONE = says(_ZONES) | named(r"\d\d?")
_ARE_ZONES = has(STAMP) & Test(lambda _, t: all(_IS_ZONE.holds(each, t) for each in t.once(_loads)))
_IS_LOAD = among(_loads) & ~has("Level", GRID_LEVEL)
_SAYS_LOAD = says(f"{_MEANINGS['Level'].words}|{ACTUAL}|total|system") | Test(
    lambda c, _: not c.title or measure(c.title)
)
_ARE_SUMMED = Test(lambda _, t: len(t.once(_loads)) > 1)  # that has a warning of its own
_LOAD_DOUBTS = {
    says(FORECAST): "is a forecast, but was read as the load",
    (says(_OTHER_LOAD) | ~_SAYS_LOAD)
    & ~headed("Level")
    & ~_ARE_SUMMED: "was read as the load, which no other column gives",
}
_SAYS_TIME = says(_MEANINGS[STAMP].words) & ~says(_MEANINGS["Level"].words)
_IS_ONLY_STAMP = ~has(STAMP) & Test(lambda _, t: sum(each.heading == Column(STAMP) for each in t.columns) == 1)
# A curve whose durations went unrecognised would pass for a series, with every level equally likely.
_MAY_BE_DURATIONS = (
    NUMERIC & ~_runs_evenly & ~has("Duration") & Test(lambda c, t: len(t.table.body) <= _LONGEST_CURVE)
) & ~Test(lambda _, t: t.headed("Duration", "Time exceeded") or t.has(GRID_LEVEL))
_IS_LOOSE = FREE & UNHEADED & has("Level") & ~has(STAMP) & _MAY_BE_DURATIONS

PHASES: Phases = {
    "grid": (Rule(GRID_LEVEL, VALUES, among(_grid), column=_in_grid), *UNIT_RULES),
    "times": (
        Rule(STAMP, HEADING, headed(STAMP) | UNHEADED & (_holds_stamps | _SAYS_TIME & _COUNTS_UP)),
        Rule(STAMP, HEADING, NUMERIC & _UNIX_TIMES & (_SAYS_TIME | says("ts|epoch|unix"))),
        Rule(STAMP, VALUES, headed("Duration") & _counts_steps),
        Rule("Duration", VALUES, headed(STAMP) & Test(lambda c, _: c.unit == "%")),
        Rule(
            "Duration",
            HEADING,
            headed(STAMP)
            & _IS_ONLY_STAMP
            & _MAY_BE_DURATIONS
            & ~_UNIX_TIMES
            & ~_holds_stamps
            & Test(lambda c, _: len(c.cells) < 24 and not (len(c.cells) > 2 and counts_up(c.numbers))),
        ),
        Rule("Time exceeded", VALUES + 1, says(_MEANINGS["Time exceeded"].words) & ~_COUNTS_UP),
        Rule("Zone", HEADING, headed("Zone")),
    ),
    "the load": (
        Rule(
            "Level",
            WORDS,
            _IS_LOAD,
            doubts=_LOAD_DOUBTS,
            points={headed("Level") & ~_IS_ZONE: 1},
            column=_load,
            slot="load",
        ),
        Rule("Level", SHORT, _IS_LOAD & _ARE_ZONES, doubts=_LOAD_DOUBTS, column=_load),
    ),
    "durations": (
        Rule(
            "Duration",
            HEADING,
            headed("Duration"),
            doubts={_falls_from_a_whole: "may be cumulative. If so, set it to Time exceeded"},
        ),
        Rule(
            "Time exceeded",
            HEADING,
            headed("Duration") & Test(lambda c, t: _falls_from_a_whole.holds(c, t) not in (0, 100)),
        ),
        Rule("Duration", WORDS, FREE & NUMERIC & says(_MEANINGS["Duration"].words)),
        Rule("Time exceeded", WORDS - 1, _IS_LOOSE & _falls_from_a_whole),
        Rule(IGNORE, SHORT, has("Level") & says(FORECAST) & NUMERIC & UNHEADED, why="it is a forecast"),
        Rule(IGNORE, SHORT, FREE & NUMERIC & _is_a_part_of_the_load, why="it is a part of the total"),
        Rule(
            IGNORE, SHORT, has(GRID_LEVEL) & says(r"totals?|sum|peak|average|mean|max|min"), why="it sums up the grid"
        ),
    ),
    "loose numbers": (
        Rule("Duration", GUESS, _IS_LOOSE),
        Rule(IGNORE, GUESS, _IS_LOOSE),
        Rule(
            "Zone",
            GUESS,
            (FREE | named("name")) & ~has("Duration") & ~says("time") & _names_zones,
            points=LEFTMOST,
        ),
    ),
    "earlier readings": (KEEP_EARLIER,),
    "the rest": THE_REST,
}
