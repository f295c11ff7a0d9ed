"""A number with its unit, such as “5 years”, “800 FIT”, “0.8%” or “2 GW”, as forms and tables both read it."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Context, Decimal

from rapcore.model import InputError
from rapcore.model.systems import HOURS_A_YEAR
from rapcore.text.parsing import CURRENCY, DecimalMark, currency_of, exact_float, is_number, parse_decimal
from rapcore.text.units import conversion, hours_in, measure, per_hour, share_in

_WITH_UNIT = re.compile(r"(.*?\d)(?![eE][+-]?\d|[.,' ]?\d) ?((?:[^\W\d_]|[/%‰])[^;]{0,30})")
_RECIPROCAL = re.compile(r"(.*\d) (1/[^;]{1,20})")
_CLOCK = re.compile(r"([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9]))?")
_INTERVAL = re.compile(r"\.\.\.?|…|(?<=[\d%]) ?[–-] ?(?=\d)| to ")
_MULTIPLIERS = re.compile(r"k|m|mm|mio\.?|mn|bn|tsd\.?|thousand|million|e[+-]?\d*|x[^/]*", re.IGNORECASE)
_SIGNIFICANT = Context(prec=24)  # 90 min is 1.5 h, although a minute has no exact decimal form


@dataclass(frozen=True)
class Dimension:
    """What a number measures. `size` gives a unit in the base unit, or None for one that does not fit."""

    noun: str
    usual: str  # the units to suggest
    size: Callable[[str], Decimal | None]

    def fits(self, unit: str) -> bool:
        return self.size(unit) is not None


def _one_of(names: str) -> Callable[[str], Decimal | None]:
    return lambda unit: Decimal(1) if re.fullmatch(names, unit.strip(), re.IGNORECASE) else None


def _hours_a_year(unit: str) -> Decimal | None:
    return hours_in(unit) or ((share := share_in(unit)) and _SIGNIFICANT.multiply(share, HOURS_A_YEAR))


TIME_A_YEAR = Dimension("a time in each year", "h, days, days/year or %", _hours_a_year)
TIME = Dimension("a time", "h, days or years", hours_in)  # in hours
RATE = Dimension("a failure rate", "1/h, 1/year, FIT or per million hours", per_hour)  # per hour
PROBABILITY = Dimension("a probability", "none, or %", share_in)
COUNT = Dimension("a number of units", "none", _one_of(r"|-|#|no?\.?|pcs?\.?|pieces|units?|ea\.?|each|st(k|ück)\.?"))
NUMBER = Dimension("a plain number", "none", _one_of("|-|1"))


def amount_in(unit: str) -> Dimension:
    """A capacity, a price or a resource that is kept in `unit`. Here 80% is 80.

    With no `unit` there is nothing to convert to, so only a currency sign or a percent sign may stand by the number.
    """
    if not unit:
        return Dimension("an amount that has no unit here", "none", _one_of(f"|%|{CURRENCY}"))
    return Dimension(f"an amount in {unit}", unit, lambda given: conversion(given, unit) if given else Decimal(1))


@dataclass(frozen=True)
class Quantity:
    number: Decimal  # as written: 80 for “80%”
    unit: str

    def converted(self, dimension: Dimension, bare: str = "") -> Decimal:
        """In the dimension's base unit. `bare` is the unit of a number that has none."""
        unit = self.unit or bare
        if (size := dimension.size(unit)) is None:
            raise InputError(f"“{unit[:40]}” is not a known unit for {dimension.noun}. Use {dimension.usual}.")
        exact = len(size.as_tuple().digits) < _SIGNIFICANT.prec
        return self.number * size if exact else _SIGNIFICANT.multiply(self.number, size)


def parse_quantity(text: str, dimension: Dimension, decimal: DecimalMark | None = None, bare: str = "") -> float:
    """The value in hours, per hour, as a fraction of 1, or in the unit of `amount_in`.

    `decimal` settles 1,234 as in `parse_number`. The range of the value is the caller's to check.
    """
    return exact_float(read_quantity(text, decimal).converted(dimension, bare), text.strip())


def read_quantity(text: str, decimal: DecimalMark | None = None) -> Quantity:
    if clock := _CLOCK.fullmatch(text.strip()):  # a duration, as a spreadsheet shows it
        seconds = 3600 * int(clock[1]) + 60 * int(clock[2]) + int(clock[3] or 0)
        return Quantity(Decimal(seconds) / 3600, "h")
    number, unit = split_quantity(text)
    value = parse_decimal(number, decimal)
    if number.endswith(("%", "％")):
        return Quantity(value.scaleb(2), "%" if unit == "%" or not unit else f"%{unit}")
    return Quantity(value, unit)


def split_quantity(text: str) -> tuple[str, str]:
    """(the number, its unit). What is no quantity comes back whole, and `is_number` tells."""
    text = " ".join(text.split())
    if is_number(text):
        return text, "%" if text.endswith(("%", "％")) else currency_of(text)
    match = _RECIPROCAL.fullmatch(text) or _WITH_UNIT.fullmatch(text)
    if match is None or not is_number(match[1]) or currency_of(match[1]) or not _may_be_unit(match[2]):
        return text, ""
    return (f"{match[1]}%", match[2][1:].strip()) if match[2].startswith("%") else (match[1], match[2])


def split_list(text: str) -> list[str]:
    """A comma parts the items only where a space follows it, as it may be a decimal mark."""
    return [item.strip() for item in re.split(r"[|;]|,\s|\sor\s", text) if item.strip()]


def split_interval(text: str) -> list[str]:
    """The two ends of “0.9 – 0.95” or “90..95%”, or else the text itself."""
    ends = [text] if is_number(split_quantity(text)[0]) else _INTERVAL.split(text, maxsplit=1)
    return [f"{ends[0]}%", ends[1]] if "%" in ends[-1] and "%" not in ends[0] else ends


def _may_be_unit(text: str) -> bool:
    """One short word, or several that are known. “5 k” is left to the user, since it could be a unit or a factor."""
    if _MULTIPLIERS.fullmatch(text) or re.match(r"/ ?\d+(/|$)|[^/]*\d[-–.]", text):  # or a date, or an interval
        return False
    known = hours_in(text) or per_hour(text) or measure(text)
    return bool(known or (len(text) <= 12 and not re.search(r"[\s,%:]", text)))
