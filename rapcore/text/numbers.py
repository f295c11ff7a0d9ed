"""Numbers as people read them."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal, localcontext
from math import floor, log10

_MOST_DECIMALS = 15  # beyond this, nobody can count the nines


def format_number(value: float, digits: int = 12) -> str:
    """A value below 1 may be a chance of success, so it gets all its digits rather than be rounded up to 1."""
    text = f"{value:.{digits}g}"
    return repr(float(value)) if text == "1" and value < 1 else text


def format_failure(failure: float) -> str:
    return f"{failure:.4g}" if failure >= 1e-3 or failure == 0 else f"{failure:.3e}"


def format_success(failure: float, digits: int = 4) -> str:
    """1 − failure, with `digits` digits after the last nine. It is rounded down, so it never flatters a design."""
    if failure <= 0:
        return "1"
    decimals = max(digits - 1 - floor(log10(failure)), 5)
    plain = Decimal(f"{failure:.12e}")
    if decimals > _MOST_DECIMALS:
        with localcontext(rounding=ROUND_CEILING):
            return f"1 − {plain:.{digits - 1}e}"
    with localcontext(prec=_MOST_DECIMALS + 20):
        return f"{(1 - plain).quantize(Decimal(1).scaleb(-decimals), ROUND_FLOOR):f}"
