"""Guesses what the columns of a demand table mean: a curve, a series of loads, or a grid of them."""

import re
from collections.abc import Sequence
from itertools import pairwise

from rapcore.tables.reading.draft import Draft, Evidence
from rapcore.tables.reading.headings import unit_in
from rapcore.tables.reading.meanings import GRID_LEVEL, MEANINGS, STAMP, UNITS, has_word
from rapcore.tables.reading.stamps import as_clocks, end_of, has_clock, has_date, is_stamp, spelled_out
from rapcore.text.units import hours_in, measure, price_basis

FORECAST = r"forecast\w*|fcst|day ?ahead|predicted|projected|expected|planned|prognos\w*|prévision|previs\w*|programada"
FORECAST += "|^da"
ACTUAL = "actuals?|metered|measured|observed|real|realised|realized|ist|^rt"
_OTHER_LOAD = r"residual\w*|peak|min|max|factor|shed|unserved|cumulative|exceed\w*|price|cost"
_ZONES = r"zone\w*|region\w*|area\w*|bus\w*|node|feeder|site|(north|south|east|west)\w*|nord|süd|ost|central"
_HOUR_TITLE = re.compile(
    r"(?:h|he|hr|hour(?: ?ending)?|stunde|p|period|t)?[ _]?\d\d?(?:00| ?[-–] ?\d\d?)?"
    r"(?: ?h| ?[ap]m|[abx*]|\.0+)?|noon|midnight",
    re.IGNORECASE,
)
_DAY_TITLE = r"(19|20)\d\d|(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?|day ?\d+|jan\w*|feb\w*|mar(ch)?|apr\w*"
_DAY_TITLE += r"|may|june?|july?|aug\w*|sep\w*|oct\w*|nov\w*|dec\w*"
_MEANINGS = MEANINGS["demand"]
_FEWEST_HOURS = 23
UNIX_TIMES = (5e8, 5e12)  # in seconds or milliseconds


def guess_demand(draft: Draft) -> None:
    _grid(draft)
    _times(draft)
    if not draft.has(GRID_LEVEL):
        _levels(draft)
        _unit_from_title(draft)
    _zone_names(draft)


def _times(draft: Draft) -> None:
    """“Hour” may count the rows of a series, and “Hours” may say how long each level lasts. The values decide."""
    for evidence in draft.open():
        texts = list(map(spelled_out, evidence.texts))
        is_dated = 2 * sum(map(is_stamp, texts)) > len(texts)
        is_named = evidence.says(_MEANINGS[STAMP].words) and not evidence.says(_MEANINGS["Level"].words)
        if evidence.says(_MEANINGS["Time exceeded"].words) and not counts_up(evidence.numbers):
            evidence.take("Time exceeded", unit_in(evidence.title))
        elif (
            (
                evidence.is_numeric
                and evidence.within(*UNIX_TIMES)
                and evidence.says(f"ts|epoch|unix|{_MEANINGS[STAMP].words}")
            )
            or (is_dated and (is_named or not evidence.is_numeric or has_clock(texts[0])))
            or (is_named and counts_up(evidence.numbers))
        ):
            evidence.take(STAMP)
    is_dated = any(has_date(each.texts[0]) or each.name == "day" for each, _ in draft.guessed(STAMP) if each.texts)
    for evidence, column in draft.guessed("Duration", STAMP):
        is_long = len(evidence.texts) >= (3 if is_dated else 12)
        is_period = bool(evidence.texts) and all(end_of(as_clocks(text)) for text in evidence.texts)
        if column.role == "Duration" and ((is_long and counts_up(evidence.numbers)) or is_period):
            evidence.take(STAMP)
        elif column.role == STAMP and evidence.unit == "%":
            evidence.take("Duration", column.unit)


def counts_up(numbers: Sequence[float]) -> bool:
    """In equal steps, but for those at which a new day starts or the clocks change."""
    steps = [round(after - before, 3) for before, after in pairwise(numbers)]
    return any(
        3 * steps.count(step) >= 2 * len(steps) > 0 or 2 * steps.count(step) > len(steps) > 3
        for step in (1, 0.5, 0.25, -1)
    )


def _grid(draft: Draft) -> None:
    """A column for each hour of the day, or else for each day, month or year."""
    free = [each for each in draft.open() if each.is_numeric or not each.texts]
    named = {each: re.sub(r" ?[(\[].*", "", each.title) for each in free}
    hours = [each for each in free if _HOUR_TITLE.fullmatch(named[each]) or has_clock(named[each])]
    days = [each for each in free if has_date(named[each]) or re.fullmatch(_DAY_TITLE, named[each], re.IGNORECASE)]
    has_hours = any(
        not set(each.name) & set("0123456789") and each.says("hour|period|time|he|stunde") for each in draft.columns
    )
    is_by_hour = len(hours) >= _FEWEST_HOURS or sum(has_clock(named[each]) for each in hours) > 2
    if is_by_hour and not (has_hours and draft.has(STAMP) and len(hours) not in (24, 25, 28, 29, 30, 31, 48, 96)):
        grid = [each for each in free if hours[0].index <= each.index <= hours[-1].index]
    else:
        grid = days if len(days) > 1 and not draft.has("Level") else []
    for evidence in grid:
        unit = unit_in(evidence.title) if "(" in evidence.title or "[" in evidence.title else _unit_above(draft)
        evidence.take(GRID_LEVEL, unit if measure(unit) else "")
    for evidence, _ in draft.guessed("Level") if grid else ():
        evidence.leave_out("the loads stand in the grid")


def _unit_above(draft: Draft) -> str:
    return unit_in(" ".join(cell for row in draft.source.grid.rows[: max(draft.source.header, 0)] for cell in row))


def _unit_from_title(draft: Draft) -> None:
    """A line such as “Load in kW” above the header says what the column does not."""
    unit = _unit_above(draft)
    for evidence, column in draft.guessed("Level") if measure(unit) and not price_basis(unit).currency else ():
        if not evidence.unit and not draft.has(UNITS):
            evidence.take("Level", unit, column.doubt or f"names no unit, and was read in the {unit} of the title")


def _levels(draft: Draft) -> None:
    chosen = [each for each in draft.columns if each.is_corrected and each.column and each.column.role == "Level"]
    named = [evidence for evidence, _ in draft.guessed("Level")]
    others = [each for each in draft.open() if each.is_numeric and not price_basis(each.unit).currency]
    for evidence in (*named, *others):
        if chosen:
            evidence.leave_out("another column was chosen as the load")
    if chosen:
        return
    found = [each for each in named if each.is_numeric or (len(named) == 1 and not others)]
    found += [each for each in others if each.says(_MEANINGS["Level"].words)]
    found = found or [each for each in others if measure(each.unit)] or others
    everything = found = _narrowed(found, [each for each in found if not each.says(FORECAST)], "it is a forecast")
    found = _narrowed(found, [each for each in found if not each.says(_OTHER_LOAD)], "it is not the whole load")
    found = _narrowed(found, [each for each in found if each.says(ACTUAL)], "another column gives the actual load")
    found = _narrowed(found, [each for each in found if _is_sum(each, found)], "it is a part of the total")
    plain = [each for each in found if each in named and not _is_zone(each)]
    found = _narrowed(found, plain if len(plain) == 1 else [], "another column gives the load")
    for evidence in named:
        if evidence not in found and evidence.column and not evidence.column.why:
            evidence.leave_out("it holds no loads")
    if len(found) == 1 or (draft.has(STAMP) and all(map(_is_zone, found))):
        for evidence in found:
            evidence.take("Level", _unit(evidence, len(found) == 1), _doubt(evidence, everything, named, others))
    else:
        for evidence in found:
            evidence.column = None  # reading the table asks which


def _narrowed(found: list[Evidence], kept: list[Evidence], why: str) -> list[Evidence]:
    for evidence in found if kept else ():
        if evidence not in kept:
            evidence.leave_out(why)
    return kept or found


def _is_sum(total: Evidence, columns: Sequence[Evidence]) -> bool:
    parts = [each for each in columns if each is not total]
    if len(parts) < 2 or any(len(each.numbers) != len(total.numbers) for each in parts):
        return total.says(r"total\w*|sum|summe|gesamt\w*") and not any(each.says(r"total\w*") for each in parts)
    rows = zip(total.numbers, *(each.numbers for each in parts), strict=True)
    return all(abs(sum(loads) - whole) <= 0.02 * abs(whole) for whole, *loads in rows)


def _is_zone(evidence: Evidence) -> bool:
    return evidence.says(_ZONES) or (evidence.name.isdigit() and len(evidence.name) < 3)


def _unit(evidence: Evidence, is_alone: bool) -> str:
    """An unknown word in brackets is the load's unit, unless it tells this column from others."""
    unit = unit_in(evidence.title)
    is_remark = not is_alone or has_word(f"{FORECAST}|{ACTUAL}|{_ZONES}|total", unit) or hours_in(unit)
    return unit if measure(unit) or unit == "%" or not is_remark else ""


def _doubt(
    evidence: Evidence, rivals: Sequence[Evidence], named: Sequence[Evidence], others: Sequence[Evidence]
) -> str:
    if evidence.says(FORECAST):
        return "is a forecast, but was read as the load"
    left = [each for each in others if each.column is None and each not in rivals and not each.says(FORECAST)]
    left = [each for each in left if each.unit == evidence.unit]
    is_named = evidence in named or evidence.says(f"total\\w*|system|{ACTUAL}")
    like = [each for each in left if _is_zone(each) or (not is_named and each.typical >= evidence.typical)]
    if like and not _is_sum(evidence, [evidence, *left]):
        return f"was read as the whole load, and “{like[0].title}” was left out"
    if evidence.says(_OTHER_LOAD) and evidence not in named:
        return "was read as the load, which no other column gives"
    return ""


def _zone_names(draft: Draft) -> None:
    """Zones below each other: every time stamp comes once for each name of a column."""
    stamps = [each.cells for each in draft.columns if each.column and each.column.role == STAMP]
    times = list(zip(*stamps, strict=True))
    if draft.has("Zone", "Duration") or not stamps:
        return
    for evidence in draft.columns:
        is_free = not evidence.is_corrected and (evidence.column is None or evidence.name == "name")
        has_forecasts = any(has_word(FORECAST, text) for text in set(evidence.texts))
        if is_free and (has_forecasts or evidence.says(_MEANINGS["Zone"].words)) and not evidence.says("time"):
            names = set(draft.source.texts(evidence.index))
            is_distinct = len(set(zip(times, evidence.cells, strict=True))) >= 0.95 * len(times)
            if 1 < len(names) <= len(draft.source.body) / 2 and is_distinct:
                evidence.take("Zone")
                return
