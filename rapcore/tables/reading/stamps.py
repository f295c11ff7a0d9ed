"""How long each row of a load series lasts, from its time stamps."""

import re
from calendar import monthrange
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby, pairwise

HOUR, DAY = 3600, 86400
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = "|".join(_MONTHS)
_MONTH_NAMES = [
    "jan(uary?)?",
    "feb(ruary?)?",
    "mar(ch)?|mär(z)?",
    "apr(il)?",
    "ma[iy]",
    "jun[ei]?",
    "jul[iy]?",
    "aug(ust)?",
    "sep(t|tember)?",
    "o[ck]t(ober)?",
    "nov(ember)?",
    "de[cz](ember)?",
]
_DATE = re.compile(
    r"(?<![\d:.])(?:(?P<year>(?:19|20)\d\d)(?P<gap>[-/.]?)(?P<month>\d\d|(?<=\D)\d)(?P=gap)(?P<day>\d\d|(?<=\D)\d)"
    rf"|(?P<first>\d\d?|{_MONTH})[a-z]*(?P<mark>[-/. ]) ?(?P<second>\d\d?|{_MONTH})[a-z]*"
    r"(?:(?P=mark)|,) ?(?P<late_year>\d{4}|\d\d))"
    r"(?![\d:])",
    re.IGNORECASE,
)
_CLOCK = re.compile(r"(?<![\d:])(\d\d?):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?(?: ?([ap])\.?m\b)?", re.IGNORECASE)
_COMPACT = re.compile(r"(199\d|20[0-5]\d)(0[1-9]|1[0-2])([0-3]\d)[T_ ]?([01]\d|2[0-4])(?:([0-5]\d)(?:00)?)?")
_OFFSET = re.compile(r"(?:(?<=:\d\d:\d\d)|(?<=\.\d{3})|(?<=T\d\d:\d\d)|(?= ?\+)) ?([+-])(0\d|1[0-4]):?(00|30|45)$")
_JITTER, _MOST_RHYTHMS = 0.02, 8
_STEADY = 3  # equal steps in a row that make a rhythm


@dataclass(frozen=True)
class Steps:
    seconds: list[float]  # for each row
    gaps: list[int]  # the rows after which time is missing, other than by a change of the clocks
    clock_changes: int
    is_irregular: bool  # with no rhythm, so that each load was taken to last until the next


def is_stamp(text: str) -> bool:
    return len(text) < 80 and (has_date(text) or has_clock(text))


def has_date(text: str) -> bool:
    return _DATE.search(text) is not None


def has_clock(text: str) -> bool:
    return _CLOCK.search(text) is not None


def read_times(texts: Sequence[str]) -> list[float] | None:
    """Seconds since some start, from the first date and time of day in each text. None unless all can be read."""
    clocks = [_clock(text) for text in texts]
    if not all(map(has_date, texts)):
        known = [clock for clock in clocks if clock is not None]
        return _unwound(known) if len(known) == len(texts) else None
    if (days := _days([found for text in texts if (found := _DATE.search(text))])) is None:
        return None
    return [day * DAY + (clock or 0) - _offset(text) for day, clock, text in zip(days, clocks, texts, strict=True)]


def as_clocks(text: str) -> str:
    """“6-22” as “6:00-22:00”, and any other text as it is."""
    hours = re.fullmatch(r"([01]?\d|2[0-4]) ?[-–] ?([01]?\d|2[0-4]) ?h?", text)
    return f"{hours[1]}:00-{hours[2]}:00" if hours else text


def spelled_out(text: str, is_date: bool = False) -> str:
    """“202401311530” as “2024-01-31 15:30”, a spreadsheet's day 45322 as that date, and any other text as it is."""
    if is_date and re.fullmatch(r"[3-6]\d{4}", text):
        return str(date(1899, 12, 30) + timedelta(int(text)))
    parts = _COMPACT.fullmatch(text)
    return f"{parts[1]}-{parts[2]}-{parts[3]} {parts[4]}:{parts[5] or '00'}" if parts else text


def end_of(text: str) -> str:
    """The second half of a period such as “01:00 - 02:00”, or "" if the text is a point in time."""
    halves = re.split(r" [-–] | to |(?<=:\d\d)[-–](?=\d\d?:\d\d$)", _OFFSET.sub("", text))
    return halves[1] if len(halves) == 2 and all(map(has_clock, halves)) else ""


def _clock(text: str) -> int | None:
    if (found := _CLOCK.search(text)) is None:
        return None
    hour = int(found[1]) % 12 + 12 * (found[4].lower() == "p") if found[4] else int(found[1])
    return hour * HOUR + 60 * int(found[2]) + int(found[3] or 0)


def _offset(text: str) -> int:
    found = _OFFSET.search(text)
    return int(f"{found[1]}1") * (int(found[2]) * HOUR + 60 * int(found[3])) if found else 0


def _days(dates: Sequence[re.Match[str]]) -> list[int] | None:
    """01/02 is read in the order under which all dates exist and lie closest together. 01.02 has the day first."""
    readings = [days for is_day_first in (True, False) if (days := _read_days(dates, is_day_first))]
    is_dotted = all(found["mark"] == "." for found in dates)
    return min(readings[:1] if is_dotted else readings, key=lambda days: max(days) - min(days), default=None)


def _read_days(dates: Sequence[re.Match[str]], is_day_first: bool) -> list[int] | None:
    def day(found: re.Match[str]) -> int:
        if found["year"]:
            return date(int(found["year"]), int(found["month"]), int(found["day"])).toordinal()
        one, other = found["first"], found["second"]
        number, month = (one, other) if other.isalpha() or (is_day_first and one.isdigit()) else (other, one)
        year = int(found["late_year"]) + (2000 if len(found["late_year"]) == 2 else 0)
        return date(year, _MONTHS.index(month.lower()) + 1 if month.isalpha() else int(month), int(number)).toordinal()

    try:
        return [day(found) for found in dates]
    except ValueError:
        return None


def _unwound(clocks: Sequence[int]) -> list[float]:
    """Times of day with no date. A day has passed when the clock goes back by more than daylight saving sets it."""
    backwards = 2 * sum(after < before for before, after in pairwise(clocks)) >= len(clocks)
    times, days = [float(clocks[0])], 0
    for before, after in pairwise(clocks):
        days += (after - before if backwards else before - after) > HOUR
        times.append(after + DAY * (-days if backwards else days))
    return times


def period_lengths(starts: Sequence[float], ends: Sequence[str]) -> list[float] | None:
    """Where each row says when it ends. A period that spans a change of the clocks is as long as its neighbour."""
    if (times := read_times(ends)) is None:
        return None
    if all(map(has_date, ends)):
        lengths = [end - start for start, end in zip(starts, times, strict=True)]
    else:
        lengths = [(end - start) % DAY or DAY for start, end in zip(starts, times, strict=True)]
    for row in range(len(lengths)):
        usual = lengths[row - 1 if row else min(1, len(lengths) - 1)]
        if abs(lengths[row] - usual) % (DAY - 2 * HOUR) == HOUR and _is_change_night(starts[row]):
            lengths[row] = usual
    return lengths if min(lengths) > 0 else None


def _is_change_night(time: float) -> bool:
    """Clocks change early on a Sunday in spring or autumn."""
    if not 1 <= time // DAY <= date.max.toordinal() or time % DAY > 4 * HOUR:
        return False
    day = date.fromordinal(int(time // DAY))
    return day.weekday() == 6 and day.month in (3, 4, 9, 10, 11)


def _evened(steps: list[float]) -> list[float]:
    """Steps that differ only by a logger's delay or a spreadsheet's rounding become equal."""
    usual = [step for step, _ in Counter(steps).most_common(_MOST_RHYTHMS)]
    return [next((like for like in usual if abs(step - like) <= _JITTER * like), step) for step in steps]


def step_lengths(times: Sequence[float], is_end: bool = False) -> Steps:
    """A row lasts until the next time stamp, or since the one before if stamps mark ends. The rows may be in any order.

    Where the stamps keep a rhythm, a step that is longer than the rhythm is a gap in the data and no long step.
    """
    order = sorted(set(times), reverse=is_end)
    steps = _evened([abs(after - before) for before, after in pairwise(order)])
    changes = 0
    for place, step in enumerate(steps):
        if _is_change_night(order[place]) and step - HOUR in steps[max(place - 1, 0) : place + 2]:
            steps[place], changes = step - HOUR, changes + 1
    if not steps:
        return Steps([1.0] * len(times), [], 0, False)
    usual, count = Counter(steps).most_common(1)[0]
    runs = [(step, len(list(run))) for step, run in groupby(steps)]
    steady = [
        size >= min(_STEADY, max(2, len(steps) // 4)) or (step == usual and count > 1)
        for step, size in runs
        for _ in range(size)
    ]
    is_irregular = 3 * sum(steady) < 2 * len(steps) and len(runs) > 1
    rhythm, gaps = next((step for step, is_steady in zip(steps, steady, strict=True) if is_steady), usual), set()
    for place, step in enumerate(steps if not is_irregular else ()):
        if steady[place]:
            rhythm = step
        elif step > rhythm:
            steps[place] = rhythm
            gaps.add(order[place])
    is_one_day = is_irregular and not is_end and order[-1] < DAY and usual >= 60  # a daily profile comes round again
    lengths = dict(zip(order, [*steps, DAY - order[-1] + order[0] if is_one_day else steps[-1]], strict=True))
    rows = [row for row, time in enumerate(times) if time in gaps]
    return Steps([lengths[time] for time in times], rows, changes, is_irregular)


def counts_up(numbers: Sequence[float]) -> bool:
    """In equal steps, but for those at which a new day starts or the clocks change."""
    steps = [round(after - before, 3) for before, after in pairwise(numbers)]
    return any(
        3 * steps.count(step) >= 2 * len(steps) > 0 or 2 * steps.count(step) > len(steps) > 3
        for step in (1, 0.5, 0.25, -1)
    )


def month_in(text: str) -> tuple[int, int] | None:
    """(year, month) of “March”, “Mar-24”, “2024-03” or “03/2024”. Without a year, it is a common one."""
    if found := re.fullmatch(r"((?:19|20)\d\d)[-/.M](\d\d?)|(\d\d?)[-/.]((?:19|20)\d\d)", text):
        year, month = int(found[1] or found[4]), int(found[2] or found[3])
        return (year, month) if 1 <= month <= 12 else None
    found = re.fullmatch(r"([^\W\d]{3,9})\.?(?:[-/ ](\d{4}|\d\d))?", text.casefold())
    if found and (month := next((n for n, names in enumerate(_MONTH_NAMES, 1) if re.fullmatch(names, found[1])), 0)):
        return (int(found[2]) if found[2] and len(found[2]) == 4 else 2000 + int(found[2] or 1)), month
    return None


def months_of_dates(texts: Sequence[str], is_day_first: bool) -> list[tuple[int, int]] | None:
    """(year, month) of each date, if there is one date for each of some months in a row."""
    days = _read_days([found for text in texts if (found := _DATE.search(text))], is_day_first) or []
    months = [(day.year, day.month) for day in map(date.fromordinal, days)]
    numbers = sorted(12 * year + month for year, month in months)
    is_steady = all(27 < after - before < 32 for before, after in pairwise(sorted(days)))
    return months if days and is_steady and len(set(numbers)) == len(texts) == numbers[-1] - numbers[0] + 1 else None


def month_hours(year: int, month: int) -> float:
    return 24.0 * monthrange(year, month)[1]
