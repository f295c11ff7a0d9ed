"""Units of time and of failure rate, as headings and cells name them. The import converts them to hours."""

import re
from decimal import Decimal

_HOURS = {
    "s|sec|secs|seconds?": Decimal(1) / 3600,
    "mins?|minutes?": Decimal(1) / 60,
    "|h|hrs?|hours?|std|stunden|heures|horas|cycles?|km": Decimal(1),  # cycles and km stand in for time as they are
    "d|days?|tage": Decimal(24),
    "wks?|weeks?": Decimal(168),
    "mo|months?": Decimal(730),
    "a|y|yrs?|years?|annum|jahre?": Decimal(8760),
}
_FACTORS = {"k": "1e3", "thousand": "1e3", "million": "1e6", "mio": "1e6", "m": "1e6", "billion": "1e9"}
_AMOUNT = re.compile(rf"(?:10\^(\d\d?)|1?e\+?(\d\d?)|(10{{1,9}})|({'|'.join(_FACTORS)}))(.*)")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")


def _plain(unit: str) -> str:
    unit = re.sub("(?=[⁰¹²³⁴-⁹⁻])(?<![⁰¹²³⁴-⁹⁻])", "^", unit).translate(_RAISED)
    return re.sub(r"[\s_]|\.$|(?<=\d),(?=000)", "", unit.casefold())


def hours_in(unit: str) -> Decimal | None:
    """How many hours the unit is, as for “years” or “1000 h”; None if it is no unit of time."""
    unit = _plain(unit)
    if (hours := _named(unit)) is not None:
        return hours
    match = _AMOUNT.fullmatch(unit)
    if match is None or unit in ("m", "ms") or (hours := _named(match[5])) is None:
        return None
    power = match[1] or match[2]
    return hours * Decimal(f"1e{power}" if power else match[3] or _FACTORS[match[4]])


def _named(unit: str) -> Decimal | None:
    return next((hours for names, hours in _HOURS.items() if re.fullmatch(names, unit)), None)


def per_hour(unit: str) -> Decimal | None:
    """The failure rate per hour that the unit is, as for “FIT” or “per million hours”; None if it is no rate."""
    unit = _plain(unit)
    if (named := {"": "1", "fit": "1e-9", "fits": "1e-9", "fpmh": "1e-6"}.get(unit)) is not None:
        return Decimal(named)
    match = re.fullmatch(r"(?:1|f|failures?|(%)|[x×]?(?:10\^|1?e)(-\d\d?))?(?:(?:/|per)(.+)|(\w+)\^?-1)", unit)
    if match is None or (hours := hours_in(match[3] or match[4])) is None:
        return None
    return Decimal(f"1e{-2 if match[1] else match[2] or 0}") / hours
