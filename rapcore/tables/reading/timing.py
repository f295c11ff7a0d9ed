"""Puts a series' columns of dates and times together, and tells the user what they show."""

import re
from collections import Counter
from itertools import accumulate, pairwise

from rapcore.tables.reading.cells import Cells
from rapcore.tables.reading.meanings import STAMP, has_word
from rapcore.tables.reading.stamps import (
    HOUR,
    Steps,
    as_clocks,
    end_of,
    has_clock,
    has_date,
    month_hours,
    month_in,
    months_of_dates,
    period_lengths,
    read_times,
    spelled_out,
    step_lengths,
)
from rapcore.text.parsing import is_number, parse_number

_END = r"end\w*|to|until|bis|fin|he"
_MOST_MONTHLY = 5000  # rows
_STEPS_A_DAY = (24, 48, 96, 288)


def row_lengths(cells: Cells, rows: list[int]) -> tuple[list[float], bool]:
    """(how long each row lasts, whether that is in hours). Rows that are only numbered last equally long."""
    columns = _stamps(cells, rows)
    equal = [1.0] * len(rows)
    if not columns or len(rows) < 2:
        return equal, False
    if months := _months(cells, columns):
        return months
    title, starts, ends = _starts_and_ends(columns)
    if not starts:
        if hours := _by_day(columns):
            return hours, True
        return _numbered(cells, rows, columns) or equal, False
    if (times := read_times(starts)) is None:
        cells.account.warn("Not all time stamps could be read, so every row was taken to last equally long.")
        return equal, False
    if all(ends) and (seconds := period_lengths(times, ends)):
        return [length / HOUR for length in seconds], True
    steps = step_lengths(times, is_end=has_word(_END, title))
    repeats = len(times) - len(set(times))
    if has_clock(starts[0]) and has_date(starts[0]) and repeats > min(len(times) / 3, max(12, len(times) / 100)):
        cells.account.warn(f"{repeats:,} rows repeat the time of another, and each was read as a step of its own.")
    elif steps.clock_changes:
        cells.account.note(
            "The hour that the clocks skip for daylight saving is no gap, and a repeated one counts twice."
        )
    _tell(cells, rows, steps)
    is_timed = len(set(times)) > 1 and (has_clock(starts[0]) or not repeats)
    return ([length / HOUR for length in steps.seconds], True) if is_timed else (equal, False)


def month_weights(cells: Cells, rows: list[int]) -> list[float] | None:
    """Where each row, or each typical day, stands for a month."""
    columns = _stamps(cells, rows)
    return found[0] if (found := _months(cells, columns)) else None


def _months(cells: Cells, columns: dict[str, list[str]]) -> tuple[list[float], bool] | None:
    """Like `row_lengths`. Months with equally many rows each share their hours among these."""
    years = next((texts for title, texts in columns.items() if has_word("year|jahr", title)), [])
    for title, texts in columns.items():
        if has_word("month|monat", title) and all(text.isdecimal() and 1 <= int(text) <= 12 for text in texts):
            found: list[tuple[int, int] | None] = [(2001, int(text)) for text in texts]
        else:
            found = [*(_by_dates(cells, texts) or map(month_in, texts))] if len(texts) < _MOST_MONTHLY else [None]
        if len(months := list(filter(None, found))) < len(texts):
            continue
        if years and all(re.fullmatch(r"(19|20)\d\d", year) for year in years):
            months = [(int(year), month) for year, (_, month) in zip(years, months, strict=True)]
        counts = Counter(months)
        is_dated = any(has_word("day|date|tag", other) for other in columns if other != title)
        if len(counts) > 1 and len(set(counts.values())) == 1 and not is_dated:
            cells.account.note("Each month weighs by its own length.")
            return [month_hours(*month) / counts[month] for month in months], len(counts) == len(months)
    return None


def _by_dates(cells: Cells, texts: list[str]) -> list[tuple[int, int]] | None:
    """01/01, 01/02, 01/03 are months or days. Twelve of them make a year."""
    months = months_of_dates(texts, True) or months_of_dates(texts, False)
    times = read_times(texts) if months else None
    if times and max(times) - min(times) < 12 * 24 * HOUR:
        read = "months" if len(texts) == 12 else "days"
        cells.account.warn(f"The dates could be months or days, and were read as {read}. Write them like 2030-01-31.")
        return months if read == "months" else None
    return months


def _stamps(cells: Cells, rows: list[int]) -> dict[str, list[str]]:
    return {cells.table.title(cells.index[role]): _texts(cells, rows, role) for role in cells.every(STAMP)}


def _texts(cells: Cells, rows: list[int], role: str) -> list[str]:
    """An empty cell repeats the one above, and a workbook's dates lose the midnight that it gives them."""
    texts, is_dated = list[str](), has_word("date|datum", cells.words(role))
    for row in rows:
        texts.append(as_clocks(spelled_out(cells.raw(row, role), is_dated)) or (texts[-1] if texts else ""))
    tails = {text[-6:] if re.search(r"\d:\d\d-\d\d:\d\d$", text) else "" for text in texts}
    if "" not in tails and len(tails) <= 2 and len({text[-11:-6] for text in texts}) > len(tails):
        texts = [re.sub(r"(?<![\d:])(\d\d?:\d\d)(?=-\d\d:\d\d$)", r"\1:00", text) for text in texts]  # an offset
    is_date = all(text.endswith((" 00:00:00", " 00:00", " 0:00")) for text in texts)
    return [text.rpartition(" ")[0] for text in texts] if is_date else texts


def _starts_and_ends(columns: dict[str, list[str]]) -> tuple[str, list[str], list[str]]:
    """(the heading of the time of day, a stamp for each row, its end or ""). No stamps if numbers count the steps."""
    dates = next((texts for texts in columns.values() if has_date(texts[0])), None)
    clocks = {title: texts for title, texts in columns.items() if has_clock(texts[0])}
    hours, minutes = (
        [texts for title, texts in columns.items() if has_word(word, title)] for word in ("hour", "minute")
    )
    if not clocks and hours and minutes:
        clocks = {"": [f"{hour}:{minute:0>2}" for hour, minute in zip(hours[0], minutes[0], strict=True)]}
    if not clocks:
        return ("", dates, [""]) if dates and len(columns) == 1 else ("", [], [])
    title = min(clocks, key=lambda title: (has_word(_END, title), not has_date(clocks[title][0])))
    starts = clocks.pop(title)
    ends = next((texts for name, texts in clocks.items() if has_word(_END, name) and not has_word(_END, title)), None)
    ends = ends or list(map(end_of, starts))
    if dates and not has_date(starts[0]):
        starts = [f"{day} {time}" for day, time in zip(dates, starts, strict=True)]
    return title, starts, ends


def _by_day(columns: dict[str, list[str]]) -> list[float] | None:
    """Where each day's steps are numbered, how many it has shows how long they are."""
    dated = [texts for title, texts in columns.items() if has_date(texts[0]) or has_word("year|month|day", title)]
    if not dated or len(dated) == len(columns):
        return None
    days = list(zip(*dated, strict=True))
    rhythms = {
        day: next((steps for steps in _STEPS_A_DAY if abs(count - steps) <= steps / 24), None)
        for day, count in Counter(days).items()
    }
    if 2 * sum(1 for steps in rhythms.values() if steps) <= len(rhythms):
        return None
    first = next(filter(None, rhythms.values()))  # a day that is incomplete keeps the rhythm of the one before
    filled = accumulate((rhythms[day] or 0 for day in days), lambda before, steps: steps or before, initial=first)
    return [24 / steps for steps in filled][1:]


def _numbered(cells: Cells, rows: list[int], columns: dict[str, list[str]]) -> list[float] | None:
    """A running time in one column, or hours of the day with fractions, may have uneven steps too."""
    title, texts = list(columns.items())[-1]
    if not all(map(is_number, texts)):
        return None
    numbers = [parse_number(text, "," if "," in text else ".") for text in texts]
    rises = Counter(after > before for before, after in pairwise(numbers))
    if rises[False] and has_word("hours?|time", title) and not all(number.is_integer() for number in numbers):
        days = accumulate((before - after > 1 for before, after in pairwise(numbers)), initial=0)
        numbers = [number + 24 * day for number, day in zip(numbers, days, strict=True)]
    elif rises[False] or (len(columns) > 1 and not has_word("hours?|time", title)):
        return None
    steps = step_lengths(numbers, is_end=has_word(_END, title))
    if all(number.is_integer() for number in numbers) and min(steps.seconds) == 1 and not steps.is_irregular:
        return steps.seconds if len(set(steps.seconds)) > 1 else None  # a skipped number is a change of the clocks
    _tell(cells, rows, steps)
    return steps.seconds


def _tell(cells: Cells, rows: list[int], steps: Steps) -> None:
    if steps.is_irregular:
        cells.account.warn("The time stamps keep no rhythm, so each load was taken to last until the next stamp.")
    if steps.gaps:
        places = f"{len(steps.gaps):,} gaps, the first" if len(steps.gaps) > 1 else "a gap"
        cells.account.warn(
            f"The time stamps have {places} next to row {rows[steps.gaps[0]] + 1}. That time was left out."
        )
