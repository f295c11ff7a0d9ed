"""Numbers as people type them and spreadsheets show them."""

import re
from collections.abc import Iterable
from decimal import Decimal
from math import isinf
from typing import Literal

from rapcore.model import InputError

DecimalMark = Literal[".", ","]

CURRENCY = (
    r"(?:US|AU|CA|NZ|HK|[ACRS])?\$|[€£¥₹₩₽₺₪]|EUR|USD|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|CZK"
    r"|kr\.?|S?Fr\.?|zł|Kč"
)
_NUMBER = re.compile(
    rf"(?P<sign>[+-]?) ?(?P<before>{CURRENCY})? ?(?P<late_sign>[+-]?)"
    r"(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)(?P<exponent>[eE][+-]?[0-9]{1,4})?"
    rf" ?(?:(?P<percent>%)|(?P<after>{CURRENCY}))?"
)
_WHOLE = re.compile(r"[0-9]*|[1-9][0-9]{0,2}([.,' ])(?:[0-9]{3}\1)*[0-9]{3}|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_PLAIN_SIGNS = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans("−–’￥", "--'¥")
_NO_CENTS = re.compile(r"(?<=[0-9])([.,])--?(?= |$)")  # 5'200.– and 5.200,-
_POWER_OF_TEN = re.compile(r"(?:([-+]?[0-9.,]+) ?[×x*·] ?)?10(?:\^([-+]?[0-9]{1,3})|([⁻⁺]?[⁰¹²³⁴-⁹]{1,3}))")
_MAY_BE_FOOTNOTED = ("10¹", "10²", "10³")
_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_LONGEST = 400


def parse_number(text: str, decimal: DecimalMark | None = None) -> float:
    """Reads 0.97, 0,97, 97%, 1e-6, $1,234.50 or 1.234,50 €.

    Only a number like 1,234 can be read in two ways, and `decimal` settles it. Without it, a point is the
    decimal mark, as on the product's own screens, and a comma is refused.
    """
    return exact_float(parse_decimal(text, decimal), text.strip())


def parse_decimal(text: str, decimal: DecimalMark | None = None) -> Decimal:
    match = _match(text)
    readings = _readings(match) if match else {}
    if match is None or not readings:
        raise InputError(f"“{text.strip()[:60]}” is not a number. Write it like 0.97, 0,97, 97% or 1e-6.")
    if len(set(readings.values())) == 1:
        digits = next(iter(readings.values()))
    elif decimal is None and "," in match["digits"]:
        raise InputError(ambiguity(text))
    else:
        digits = readings[decimal or "."]
    exponent = int((match["exponent"] or "e0")[1:]) - (2 if match["percent"] else 0)
    return Decimal(f"{match['sign'] or match['late_sign']}{digits}e{exponent}")


def exact_float(number: Decimal, text: str) -> float:
    """The nearest float, unless that would turn the number into something else: certain, nothing or endless."""
    value = float(number)
    if isinf(value):
        raise InputError(f"“{text[:60]}” is too large.")
    if value == 0 and number != 0:
        raise InputError(f"“{text[:60]}” is so small that it would count as 0.")
    if value == 1 and number < 1:
        raise InputError(f"“{text[:60]}” is so close to 1 that it would count as 1. Use at most 15 nines.")
    return value + 0.0  # drops the sign of −0


def decimal_mark(texts: Iterable[str]) -> DecimalMark | None:
    """The mark that the numbers among these cells agree on, or None if they show none or both."""
    shown: set[DecimalMark] = set()
    is_swiss = False  # apostrophes between thousands go with a decimal point
    for text in texts:
        if ("." in text or "," in text) and (match := _match(text)) and len(readings := _readings(match)) == 1:
            shown.update(readings)
        elif ("'" in text or "’" in text) and is_number(text):
            is_swiss = True
    if is_swiss and not shown:
        return "."
    return shown.pop() if len(shown) == 1 else None


def is_number(text: str) -> bool:
    return bool((match := _match(text)) and _readings(match))


def is_ambiguous(text: str) -> bool:
    return bool((match := _match(text)) and len(set(_readings(match).values())) > 1)


def currency_of(text: str) -> str:
    return (match["before"] or match["after"] or "") if (match := _match(text)) else ""


def ambiguity(text: str) -> str:
    whole, rest = re.findall("[0-9]+", text.translate(_PLAIN_SIGNS))
    return (
        f"“{text.strip()}” could be a whole number or have decimals. "
        f"Write {whole}{rest} for the one, or {whole}.{rest}0 for the other."
    )


def _match(text: str) -> re.Match[str] | None:
    if len(text) > _LONGEST:
        return None
    text = " ".join(text.translate(_PLAIN_SIGNS).split())
    if (power := _POWER_OF_TEN.fullmatch(text)) and text not in _MAY_BE_FOOTNOTED:
        text = f"{power[1] or 1}e{(power[2] or power[3]).translate(_LOWERED)}"
    match = _NUMBER.fullmatch(_NO_CENTS.sub(r"\g<1>00", text) if "-" in text else text)
    return None if match is None or (match["sign"] and match["late_sign"]) else match


def _readings(match: re.Match[str]) -> dict[DecimalMark, str]:
    """The digits in plain form, under each decimal mark for which they are well formed."""
    digits = match["digits"]
    readings: dict[DecimalMark, str] = {}
    marks: tuple[DecimalMark, ...] = (".", ",")
    for mark in marks:
        whole, _, fraction = digits.partition(mark)
        if _WHOLE.fullmatch(whole) and (fraction.isdigit() or (whole and not fraction)):
            readings[mark] = f"{re.sub('[^0-9]', '', whole)}.{fraction}"
    if _EITHER_WAY.fullmatch(digits) and (match["percent"] or match["exponent"]):  # neither comes in thousands
        del readings["." if "," in digits else ","]
    return readings
