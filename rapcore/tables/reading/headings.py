"""What a column's heading says by itself: a meaning, and a unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from string import digits

from rapcore.tables.reading.meanings import (
    COST,
    FAILURE,
    IGNORE,
    MEANINGS,
    NOT_NUMBERS,
    RESOURCE,
    ROLES,
    Use,
    dimension_of,
    has_word,
    key,
)
from rapcore.tables.reading.stamps import month_in
from rapcore.text.parsing import CURRENCY, is_number
from rapcore.text.quantities import COUNT, NUMBER, PROBABILITY, RATE, TIME
from rapcore.text.units import hours_in, is_unit, measure, per_hour

_USUAL_UNITS = {
    "Availability": ("%",),
    "Unavailability": ("%",),
    "MTBF": ("years",),
    "MTTR": ("days",),
    "Failure rate": ("FIT", "per million hours", "per year"),
}
_BARE_UNIT = re.compile(
    rf"%|pct|percent|{CURRENCY}|k(?:€|\$|eur|usd)|[kmg]?wh?|[km]?va|kg|g|t|lbs?|m[23²³]?|l|t/h|m[3³]/h", re.IGNORECASE
)
_PER = re.compile(rf"(?:(?:{CURRENCY}) ?)?(?:/|\bper )[^/]+(?:/\w+)?$", re.IGNORECASE)
_SCALED = re.compile(r"10(?![\d,]* ?[hyd])|e-\d|/|per (?!cent)")  # such a unit changes the number, so it is no remark
_ONLY_IN_CATALOGS = {"Availability", "Unavailability", "Reliability", "MTBF", "Failure rate", "Failure probability"}
PERIOD = re.compile(r"(?i)\d[\d,.]*[ -]?(h|hrs?|hours?|days?|months?|y|yrs?|years?)\b")  # for which a chance holds
_TIME_SHARE = re.compile(r"\w+(?: per | ?/ ?)\w+")  # such as “hours per year”
_PERIODS = {"year": "annual|yearly|jährlich\\w*", "month": "monthly", "week": "weekly", "day": "daily", "h": "hourly"}
_NOT_OF_ONE = "all|sum|pair|lot|set|annual|yearly|monthly"
_SOURCES = "vendor|supplier|datasheet|estimated?|est|predicted|measured|assumed|mean|average|avg|optional"
_YEARLY_RATE = "afr|annual(i[sz]ed)?failurerate(afr)?"


@dataclass(frozen=True)
class Column:
    role: str  # a key of MEANINGS, or RESOURCE
    unit: str = ""
    resource: str = ""  # its name, where the role is RESOURCE
    why: str = field(default="", compare=False)  # why it is left out
    doubt: str = field(default="", compare=False)  # a warning that goes with the guess
    is_idle: bool = field(default=False, compare=False)  # it was not understood

    @property
    def heading(self) -> str:
        """The heading that reads back as this column."""
        name = f"{RESOURCE}: {self.resource}" if self.role == RESOURCE else self.role
        return f"{name} ({self.unit})" if self.unit or name.endswith(")") else name


@lru_cache(maxsize=4096)
def read_heading(text: str, use: Use, short: bool = False) -> Column | None:
    """None for a heading that means nothing here. With `short`, the headings that need the table's consent count."""
    text = " ".join(text.split())
    if named := re.fullmatch(r"(?i:resource): (.+?)(?: \(([^()]*)\))?", text):
        return Column(RESOURCE, named[2] or "", named[1]) if use == "catalog" else None
    if len(text) > 80:
        return None
    if use == "demand" and text == "%":
        return Column("Duration", "%")
    if use == "catalog" and text == "#" and short:
        return Column("Quantity")
    name, unit = split_unit(text)
    if use == "catalog" and re.fullmatch("fits?(rate)?|fpmh", key(text)):
        return Column("Failure rate", "FPMH" if key(text) == "fpmh" else "FIT")
    if use == "catalog" and re.fullmatch(_YEARLY_RATE, key(name)):
        return Column("Failure rate", "%/year" if re.search("(?i)%|pct|per ?cent", unit) else "1/year")
    # A unit goes first, or “MTTR (min)” and “Cost (%)” would lose theirs. But “Probability (min)” is a bound.
    whole, part = _role(text, use, short), _role(name, use, short)
    if whole and whole != part:
        return Column(whole, "%" if "%" in text else "")
    if part:
        return with_unit(part, "" if whole and key(unit) else unit, use)
    return None


def _role(text: str, use: Use, short: bool) -> str | None:
    word = key(text)
    for role, meaning in MEANINGS[use].items():
        is_short = bool(meaning.short and re.fullmatch(meaning.short, word))
        if (short and is_short) or (not is_short and word == key(role)):
            return role
        if meaning.names and re.fullmatch(meaning.names, word):
            return role
    return None


def with_unit(role: str, unit: str, use: Use) -> Column:
    """Where a number needs no unit, what stands in brackets and is none is a remark: “Availability (vendor)”."""
    dimension = dimension_of(role, use)
    if role in NOT_NUMBERS or (dimension in (COUNT, NUMBER) and not is_unit(unit)):
        unit = ""
    elif role == "Yearly cost" and unit.startswith("%"):  # of the price
        unit = "%"
    elif dimension is PROBABILITY and not dimension.fits(unit):
        is_remark = not _SCALED.search(unit) and (unit[0].isdigit() or not is_unit(unit))
        unit = "%" if "%" in unit and "/" not in unit else "" if is_remark else unit
    return Column(role, unit)


def unheeded(title: str, column: Column, use: Use) -> str:
    """A doubt, if words in the title's brackets are neither the unit nor a part of the meaning."""
    words, unit = split_unit(title)[1], column.unit
    if column.role == "Duration":  # only their proportions count
        is_heeded = is_unit(unit) or bool(_TIME_SHARE.fullmatch(unit))
    elif column.role in (COST, "Capacity"):  # any word may be their unit
        is_heeded = not has_word(_NOT_OF_ONE + "|total" * (column.role == COST), words)
    else:
        is_heeded = dimension_of(column.role, use) not in (COUNT, NUMBER, PROBABILITY) or bool(unit)
    if is_heeded or len(words) < 2 or _role(title, use, short=True) or COUNT.fits(words) or has_word(_SOURCES, words):
        return ""
    return f"was read as the {column.role}, with no regard to “{words}”"


def clash(column: Column, use: Use) -> str:
    """Why the unit rules the meaning out, if it does."""
    dimension = dimension_of(column.role, use)
    if dimension and is_unit(column.unit) and not dimension.fits(column.unit):
        return f"{dimension.noun} is not given in {column.unit}"
    return ""


def split_unit(text: str) -> tuple[str, str]:
    """“Weight (kg)”, “Weight [kg]”, “Weight, kg”, “Weight in kg” and “weight_kg” all give the name and “kg”."""
    text = " ".join(text.split()).rstrip(":* ")
    if bracketed := re.fullmatch(r"(.+?) ?[(\[](?:in )?([^()\[\]]*)[)\]]", text):
        return bracketed[1], bracketed[2].strip()
    for gap in re.finditer(r",? in |, ?| ?/ ?|[ _-]|(?=[%€$£])|(?<=[a-z])(?=[A-Z])", text[:200]):
        name, unit = text[: gap.start()], text[gap.end() :]
        if "/" in gap[0] and re.search("rate|s$", name.casefold()) and hours_in(unit):
            unit = f"/{unit}" if has_word("rate|failures|trips|outages|faults", name) else unit
        if name and unit.strip(digits) and (_BARE_UNIT.fullmatch(unit) or hours_in(unit) or per_hour(unit)):
            return name, "%" if unit.casefold() in ("pct", "percent") else unit
    return text, ""


def unit_in(title: str) -> str:
    """The unit wherever it stands, as in “Actual load [MW] - North”, “MW installed” and “Cost per kW”."""
    title = title[:200]
    bracketed = [found.strip() for found in re.findall(r"[(\[](?:in )?([^()\[\]]*)[)\]]", title)]
    if known := next(filter(is_unit, bracketed), ""):
        return known
    if share := re.search(r"(?i)% of (the )?(\w+ )?(cost|price|capex|investment)", title):
        return share[0][0]
    if not bracketed and (per := _PER.search(title)) and has_word("costs?|price|capex|o m|opex", title):
        return per[0]
    name, unit = split_unit(title)
    if unit and (bracketed or is_unit(unit)):
        return unit
    words = re.findall(r"[^\W_]+|%", re.sub(r"(?i)(?<![a-z])(pct|per ?cent(age)?)(?![a-z])", "%", name))
    return next((w for w in words if w == "%" or (len(w) > 1 and measure(w)) or w in ("FIT", "FPMH")), "")


def resource_column(text: str) -> Column:
    name, unit = split_unit(text)
    return Column(RESOURCE, unit, name.replace("_", " ").lower())


def read_meaning(text: str, title: str, use: Use) -> Column | None:
    """What the user says that the column under `title` is. It keeps the title's unit, unless `text` names one."""
    column = read_heading(text, use, short=True) if key(text) else None
    if column is None or column.unit:
        return column
    if column.role == RESOURCE:
        return Column(RESOURCE, unit_in(title), column.resource)
    if dimension_of(column.role, use) is RATE and (rate := read_heading(title, use)) and rate.role == column.role:
        return rate  # “AFR” holds its unit in its name
    return with_unit(column.role, unit_for(column.role, title, use), use)


def unit_for(role: str, title: str, use: Use) -> str:
    """A meaning that needs a unit makes it plain that “d” in “Fix_d”, or “year” in “Stops a year”, is one."""
    unit, dimension = unit_in(title), dimension_of(role, use)
    if dimension is PROBABILITY and (share := _TIME_SHARE.search(title)) and dimension.fits(share[0]):
        return share[0]
    if dimension is PROBABILITY and TIME.fits(unit) and PERIOD.search(title):
        return ""
    if dimension is RATE and not unit and (period := next((p for p in _PERIODS if has_word(_PERIODS[p], title)), "")):
        return f"1/{period}"
    if dimension not in (TIME, RATE) or (unit and not TIME.fits(unit)):
        return unit
    times = (word for word in re.findall(r"[^\W\d_]{3,}", title) if hours_in(word) and word.casefold() != "min")
    unit = unit or split_unit(title)[1] or next(times, "")
    return (
        f"/{unit}" if dimension is RATE and re.search(rf"(/ ?|\b(a|per) ){re.escape(unit)}", title) and unit else unit
    )


def meanings(title: str, use: Use, current: Column) -> list[Column]:
    """What a user may say that a column is, given the unit in its title."""
    choices = [Column(IGNORE)]
    for role in ROLES[use]:
        if column := read_meaning(role, title, use):
            choices += [] if clash(column, use) else [column]
        choices += [Column(role, unit) for unit in _USUAL_UNITS.get(role, ())]
        choices += [resource_column(title)] if role == COST else []
    return list(dict.fromkeys([*choices, current]))


def heading_count(row: Sequence[str], use: Use) -> int:
    """How many meanings the row names. In a row of several words, those named in part count as one or two."""
    cells = [cell for cell in row if cell]
    if use == "demand" and len(cells) > 2 and all(map(month_in, cells[1:])):
        return 2
    roles = {column.role for cell in cells if (column := read_heading(cell, use, short=True))} - {IGNORE}
    if len(cells) < 2 or not all(any(map(str.isalpha, cell[:3])) for cell in cells):
        return len(roles)
    if roles & _ONLY_IN_CATALOGS:
        roles |= {"Subsystem", "Version"}  # whatever their columns are called
    in_part = {
        role
        for role, meaning in MEANINGS[use].items()
        if role != "Zone" and any(has_word(meaning.words, cell) for cell in cells if len(cell) <= 80)
    }
    is_catalog = in_part & set(FAILURE) and len(in_part) > 1 and not any(map(is_number, cells))
    count = len(roles) + min(len(in_part - roles), 2 if is_catalog else 1)
    return min(count, 1) if use == "demand" and "Level" not in roles | in_part else count


def known_headings(row: Sequence[str]) -> int:
    return max(heading_count(row, use) for use in ROLES)
