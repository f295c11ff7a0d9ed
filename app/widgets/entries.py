"""How each sort of value is shown in a field or cell, and read back from what is typed."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from rapcore import InputError
from rapcore.model.limits import MAX_NAME_LENGTH
from rapcore.text import parse_number

_RANGE_MARK = re.compile(r"\.{2,3}|…|–|—|;|\bto\b|,\s|(?<=[\d%.])\s*-", re.IGNORECASE)


@dataclass(frozen=True)
class Entry:
    """`read` raises InputError. Reading what `show` gives returns the same value."""

    show: Callable[[Any], str]
    read: Callable[[str], Any]
    numeric: bool = True
    choices: tuple[str, ...] = ()

    def blank_is(self, value: object) -> "Entry":
        return Entry(self.show, lambda text: self.read(text) if text.strip() else value, self.numeric, self.choices)


def _show_number(value: float | None) -> str:
    """In full, so that a probability just below 1 is never shown as 1."""
    return "" if value is None else repr(value).removesuffix(".0").replace("e-0", "e-")


def _read_count(text: str) -> int:
    value = parse_number(text)
    if not value.is_integer() or abs(value) > 1e15:
        raise InputError(f"“{text.strip()}” is not a whole number that can be counted.")
    return int(value)


def _show_probability(value: float | tuple[float, float] | None) -> str:
    return " – ".join(map(_show_number, value)) if isinstance(value, tuple) else _show_number(value)


def _read_probability(text: str) -> float | tuple[float, float]:
    ends = _RANGE_MARK.split(text.strip().strip("[]()"))
    if len(ends) == 1:
        return parse_number(ends[0])
    if len(ends) > 2 or not all(end.strip() for end in ends):
        raise InputError(f"“{text.strip()}” is not an interval. Type it like 0.95 - 0.98.")
    low, high = (end.strip() for end in ends)
    if high.endswith("%") and not low.endswith("%"):  # 95-98%
        low += "%"
    return parse_number(low), parse_number(high)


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


NAME = Entry(str, _read_name, numeric=False)
NUMBER = Entry(_show_number, parse_number).blank_is(None)
COUNT = Entry(_show_number, _read_count).blank_is(None)
PROBABILITY = Entry(_show_probability, _read_probability).blank_is(None)
