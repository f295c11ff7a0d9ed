"""A workbook's cell as text, with the unit, the currency or the percent sign that its number format shows."""

import re
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Any

from rapcore.tables.reading.grid import Stored, tidy
from rapcore.text.quantities import split_quantity
from rapcore.text.units import price_basis

# “_x” leaves the width of x empty and “*x” fills the cell with it, so neither shows a sign.
_PIECE = re.compile(
    r'[_*].|"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<currency>[^\]-]*)[^\]]*\]|\[[^\]]*\]|(?P<code>.)'
)
_LONGEST_DURATION = 25_000  # days. A greater number in a format such as h:mm is the time of some date.


def cell_text(cell: Any) -> str:
    from openpyxl.styles.numbers import is_date_format, is_timedelta_format
    from openpyxl.utils.datetime import from_excel

    if (value := cell.value) is None:
        return ""
    number_format = cell.number_format or ""
    if type(value) in (int, float) and is_date_format(number_format):
        names_a_date = re.search("y|mmm", re.sub(r'"[^"]*"|\\.|\[[^\]]*\]', "", number_format), re.IGNORECASE)
        if is_timedelta_format(number_format) or (1 <= value < _LONGEST_DURATION and not names_a_date):
            value = timedelta(days=value)
        else:
            value = from_excel(value, cell.parent.parent.epoch) if 0 <= value < 2_900_000 else "#VALUE!"
    return value_text(value, number_format)


def value_text(value: object, number_format: str = "") -> str:
    if isinstance(value, datetime):  # a time that a formula has added up may be a hair short of the hour
        value = (value + timedelta(seconds=0.5)).replace(microsecond=0)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(abs(value).total_seconds()), 60)
        return f"{'-' * (value < timedelta(0))}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, bool) or not isinstance(value, int | float):
        return tidy(re.sub("_x(00[01][0-9A-F]|005F)_", lambda code: chr(int(code[1], 16)), str(value)))
    # Excel shows 15 digits. Where those are a short decimal, the digits after them are noise from a formula.
    short = f"{value:.15g}"
    digits = short if len(short) < 13 and float(short) != 1 else repr(value).removesuffix(".0")
    power, unit = _shown(number_format)
    return Stored((f"{Decimal(digits).scaleb(power):f}" if power else digits) + unit)


@lru_cache(maxsize=1024)
def _shown(number_format: str) -> tuple[int, str]:
    """(the power of ten by which the format scales a positive number, what to write after it)."""
    codes, words = "", ""
    for piece in _PIECE.finditer(number_format.replace("General", "0")):
        if (code := piece["code"] or "") == ";":
            break
        is_code = code in "0123456789#?.,%/Ee+-()@"
        codes += code if is_code else ""
        words += piece["quoted"] or piece["escaped"] or piece["currency"] or ("" if is_code else code)
    words = tidy(words).strip("() ")
    if "%" in codes:
        return 2, f"%{words}" if split_quantity(f"1%{words}")[1] else "%"
    power = -3 * len(scaled[1]) if (scaled := re.search(r"[0#](,+)(?![0#,])", codes)) else 0
    if power and (money := re.sub(r"(?i)^(k|m|mio\.?|t) ?| ?(k|m|mio\.?)$", "", words)) and price_basis(money).currency:
        return 0, f" {money}"  # shown in thousands, but it is the same money
    if not split_quantity(f"1 {words}")[1] or re.search(r"\[[<>=]", number_format):  # no unit, or one for some values
        return 0, ""
    return power, words if words == "%" else f" {words}"
