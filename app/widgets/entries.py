"""How each sort of value is shown in a field or cell, and read back from what is typed."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from typing import Any

from app.widgets.clipboard import regional_mark
from rapcore import InputError
from rapcore.model.limits import MAX_NAME_LENGTH
from rapcore.text import describe_interval, parse_number, quantities
from rapcore.text.parsing import ambiguity, is_ambiguous
from rapcore.text.quantities import Dimension, parse_quantity, split_quantity
from rapcore.text.units import conversion

_RANGE_MARK = re.compile(r"\.{2,3}|…|–|—|;|\bto\b|,\s|(?<=[\d%.])\s*-", re.IGNORECASE)


@dataclass(frozen=True)
class Entry:
    """`read` raises InputError. Reading what `show` gives returns the same value."""

    show: Callable[[Any], str]
    read: Callable[[str], Any]
    numeric: bool = True
    choices: tuple[str, ...] = ()

    def blank_is(self, value: object) -> "Entry":
        return replace(self, read=lambda text: self.read(text) if text.strip() else value)

    def blank_for(self, default: object) -> "Entry":
        """The default is shown as nothing, so that what has been set stands out."""
        return replace(self.blank_is(default), show=lambda value: "" if value == default else self.show(value))


def _show_number(value: float | None) -> str:
    """In full, so that a probability just below 1 is never shown as 1."""
    return "" if value is None else repr(value).removesuffix(".0").replace("e-0", "e-")


def _show_percent(value: float | None) -> str:
    if value is None:
        return ""
    return f"{Decimal(repr(value)).scaleb(2).normalize():f}%" if 1e-6 <= abs(value) < 1e6 else _show_number(value)


def _read(dimension: Dimension | None, text: str) -> float:
    """Where a point groups thousands, 5.200 is refused: only what the window itself could show is safe to take."""
    number = split_quantity(text)[0]
    if regional_mark() == "," and is_ambiguous(number) and not re.fullmatch(r"-?\d+\.\d\d[1-9]", text.strip()):
        raise InputError(ambiguity(number))
    return parse_number(text) if dimension is None else parse_quantity(text, dimension)


def _read_count(text: str) -> int:
    value = _read(quantities.COUNT, text)
    if not value.is_integer() or abs(value) > 1e15:
        raise InputError(f"“{text.strip()}” is not a whole number that can be counted.")
    return int(value)


def _show_probability(value: float | tuple[float, float] | None) -> str:
    return " – ".join(map(_show_number, value)) if isinstance(value, tuple) else _show_number(value)


def _read_probability(text: str) -> float | tuple[float, float]:
    ends = _RANGE_MARK.split(text.strip().strip("[]()"))
    if len(ends) == 1:
        return _read(quantities.PROBABILITY, ends[0])
    if len(ends) > 2 or not all(end.strip() for end in ends):
        raise InputError(f"“{text.strip()}” is not an interval. Type it like 0.95 - 0.98.")
    low, high = (end.strip() for end in ends)
    if high.endswith("%") and not low.endswith("%"):  # 95-98%
        low += "%"
    return _read(quantities.PROBABILITY, low), _read(quantities.PROBABILITY, high)


def _read_name(text: str) -> str:
    if len(text) > MAX_NAME_LENGTH:
        raise InputError(f"A name may have {MAX_NAME_LENGTH} characters, and this one has {len(text):,}.")
    return text.strip()


def choice(words: Mapping[Any, str]) -> Entry:
    """One of a few values. The start of its words is enough, in any letter case."""

    def read(text: str) -> Any:
        typed = text.strip().casefold()
        fitting = [value for value, word in words.items() if typed in (word.casefold(), str(value).casefold())]
        fitting = fitting or [value for value, word in words.items() if word.casefold().startswith(typed)]
        if len(fitting) != 1:
            raise InputError(f"“{text.strip()}” is not one of: {', '.join(words.values())}.")
        return fitting[0]

    return Entry(lambda value: words.get(value, ""), read, False, tuple(words.values()))


def _measured(dimension: Dimension | None) -> Entry:
    return Entry(_show_number, partial(_read, dimension)).blank_is(None)


def amount(unit: str, advice: str = "Give the resource a unit of measure in the Project tab first.") -> Entry:
    """Another unit is converted to `unit`. With none there is nothing to convert to, and `advice` says what to do."""
    dimension = quantities.amount_in(unit)

    def read(text: str) -> float:
        if not unit and not dimension.fits(typed := split_quantity(text)[1]):
            raise InputError(
                f"“{text.strip()[:60]}” is not a number alone, and “{typed}” cannot be converted. {advice}"
            )
        return _read(dimension, text)

    return Entry(_show_number, read).blank_is(None)


def priced_per(money: Entry, unit: str) -> Entry:
    """Also reads a price that says what it is for, such as 2 €/m³, and converts it to one for the `unit`."""

    def read(text: str) -> Any:
        price, *per = re.split(r"(?i) ?(?:/|\bper\b) ?", text.strip(), maxsplit=1)
        if not per:
            return money.read(text)
        if not (unit and per[0] and price and (size := conversion(per[0], unit))):
            advice = f"This price is for one {unit}." if unit else "Leave out what it is for."
            raise InputError(f"A price per “{per[0][:60]}” cannot be converted. {advice}")
        return float(Decimal(repr(money.read(price))) / size)

    return replace(money, read=read)


NAME = Entry(str, _read_name, numeric=False)
NUMBER = _measured(None)
HOURS = _measured(quantities.TIME)
SEVERAL_HOURS = Entry(
    lambda hours: " | ".join(_show_number(each) if each % 730 else describe_interval(each) for each in hours),
    lambda text: tuple(_read(quantities.TIME, item) for item in quantities.split_list(text)),
)
PER_HOUR = _measured(quantities.RATE)
CHANCE = _measured(quantities.PROBABILITY)
PERCENT = replace(CHANCE, show=_show_percent)
YEARS = amount("years")
COUNT = Entry(_show_number, _read_count).blank_is(None)
PROBABILITY = Entry(_show_probability, _read_probability).blank_is(None)  # or an interval
