"""Numbers as people read them."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal, localcontext
from math import floor, log10

_MOST_DECIMALS = 15  # beyond this, nobody can count the nines


def format_number(value: float, digits: int = 12) -> str:
    """A value below 1 may be a chance of success, so it gets all its digits rather than be rounded up to 1."""
    text = f"{value:.{digits}g}"
    return repr(float(value)) if text == "1" and value < 1 else text


def format_amount(value: float) -> str:
    """A cost or another resource: as typed if that is short, and else to six digits, or to nine where it is large."""
    return format_number(value, 9 if value >= 1e5 or round(value, 4) == value else 6)


def format_rounded(value: float, digits: int = 4) -> str:
    """A computed figure. A large one keeps its whole digits, which read better than an exponent."""
    return f"{value:.0f}" if 10 ** (digits - 1) <= value < 1e12 else format_number(value, digits)


def format_duration(hours: float, digits: int = 3) -> str:
    """In hours, or in the largest smaller unit of which it is at least one."""
    if not hours or hours >= 1:
        return f"{format_rounded(hours, digits)} h"
    return f"{hours * 60:.{digits}g} min" if hours * 60 >= 1 else f"{hours * 3600:.{digits}g} s"


def format_failure(failure: float) -> str:
    return f"{failure:.4g}" if failure >= 1e-3 or failure == 0 else f"{failure:.3e}"


def format_difference(failure: float, digits: int = 4) -> str:
    """A success as “1 − 2.500e-20”. The failure is rounded up, so it never flatters a design."""
    with localcontext(rounding=ROUND_CEILING):
        return f"1 − {_without_noise(failure):.{digits - 1}e}"


def _without_noise(failure: float) -> Decimal:
    return Decimal(f"{failure:.12e}")


def format_success(failure: float, digits: int = 4) -> str:
    """1 − failure, with `digits` digits after the last nine. It is rounded down, so it never flatters a design."""
    if failure <= 0:
        return "1"
    decimals = max(digits - 1 - floor(log10(failure)), 5)
    if decimals > _MOST_DECIMALS:
        return format_difference(failure, digits)
    with localcontext(prec=_MOST_DECIMALS + 20):
        return f"{(1 - _without_noise(failure)).quantize(Decimal(1).scaleb(-decimals), ROUND_FLOOR):f}"


def format_percent(failure: float, digits: int = 2) -> str:
    """As `format_success`, in percent."""
    if failure <= 0:
        return "100%"
    decimals = max(digits - 3 - floor(log10(failure)), 1)
    if decimals > _MOST_DECIMALS - 4:
        return format_difference(failure, digits)
    with localcontext(prec=_MOST_DECIMALS + 20):
        return f"{(100 - 100 * _without_noise(failure)).quantize(Decimal(1).scaleb(-decimals), ROUND_FLOOR):f}%"


def format_years(years: float, digits: int = 3) -> str:
    text = format_rounded(years, digits)
    return "1 year" if text == "1" else f"{text} years"
