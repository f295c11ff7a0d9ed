"""Numbers as people type and read them."""

import re
from decimal import ROUND_FLOOR, Decimal, InvalidOperation, localcontext
from math import floor, isfinite, log10

from rapcore.model import InputError

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,4})?", re.IGNORECASE | re.ASCII)
_MOST_DECIMALS = 40


def parse_number(text: str) -> float:
    """Reads 0.97, 0,97, 97% or 1e-6."""
    body = "".join(text.split()).replace("−", "-")
    percent = body.endswith("%")
    body = body.removesuffix("%").replace(",", ".")
    try:
        if not _PLAIN.fullmatch(body):
            raise InvalidOperation
        value = float(Decimal(body).scaleb(-2 if percent else 0))
    except InvalidOperation:
        raise InputError(f"“{text.strip()}” is not a number. Type it like 0.97, 0,97, 97% or 1e-6.") from None
    if not isfinite(value):
        raise InputError(f"“{text.strip()}” is too large.")
    return value


def format_number(value: float, digits: int = 12) -> str:
    return f"{value:.{digits}g}"


def format_failure(failure: float) -> str:
    return f"{failure:.4g}" if failure >= 1e-3 or failure == 0 else f"{failure:.3e}"


def format_success(failure: float, digits: int = 4) -> str:
    """1 − failure, with `digits` digits after the last nine. It is rounded down, so it never flatters a design."""
    if failure <= 0:
        return "1"
    decimals = max(digits - 1 - floor(log10(failure)), 5)
    if decimals > _MOST_DECIMALS:
        return f"1 − {format_failure(failure)}"
    with localcontext(prec=_MOST_DECIMALS + 20):
        success = 1 - Decimal(f"{failure:.12e}")
        return f"{success.quantize(Decimal(1).scaleb(-decimals), ROUND_FLOOR):f}"
