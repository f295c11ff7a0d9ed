"""Cells that say how many units a row stands for: votings, designators, levels of an outline, and a status."""

import re
from collections.abc import Sequence
from math import ceil
from typing import Literal

_OUT_OF = r"(\d{1,3}) ?(?:oo|-?out[- ]of-?|of|v|von) ?(\d{1,3})"
_SHARES = r"(\d{1,3}) ?[x×*] ?(\d{1,3}(?:[.,]\d+)?) ?%"
VOTING = f"{_OUT_OF}|{_SHARES}"  # these forms can mean nothing else
COUNT_TIMES_SIZE = r"\d{1,3} ?[x×*] ?(?!10\D*[⁻^*-]|10[⁰¹²³⁴-⁹])\d.*"
# In a name or a remark: “2 x Diesel”, “Boiler (x3)”, “Units 1-3”, “Pumps 2oo3”, “3 identical sets”, “P-101A/B”.
SEVERAL = (
    r"(?i)^\d{1,3} ?[x×] ?[a-z]{3}|\b\d{1,3} ?[x×] ?\d+ ?(%|[km]w)|(^|[ (])[x×] ?\d{1,3}\b|\b\d ?(oo|out of) ?\d\b"
    r"|\b(units|sets|nos)\.? ?\d+ ?(-|–|&|,|and|to) ?\d|\b([2-9]|\d\d) (identical |like )?(units|sets|off)\b|\dA/B"
)
RESERVE = r"N(?: ?\+ ?(\d{1,9}))?"
OUTLINE = r"\.*\d{1,3}(\.\d{1,3})*\.?"
_DESIGNATOR = re.compile(r"([A-Z]{1,4})(\d{1,5})[A-Z]?(?:(?:-|–|\.\.\.?|…)(?:\1)?(\d{1,5}))?")
_GONE = (
    "retired|decommissioned|mothballed|cancell?ed|dn[pif]|do not (fit|populate|place)|scrapped|discontinued|stillgelegt"
    "|not (fitted|populated|installed|used)|(out of|not in) (service|use|operation)"
)
Standing = Literal["used", "gone", "planned"]
# For each: the words that are plain in any column, and those that need a heading such as Status. The codes are EIA's.
_STANDINGS: dict[Standing, tuple[str, str]] = {
    "used": (
        "operat(ing|ional)|running|in (service|use|operation)|active|on-?line|existing|fitted|available|stand-?by",
        "op|sb|oa|1|y(es)?|true|on|x|ok|ja",
    ),
    "gone": (f"{_GONE}|shut ?down|off-?line|inactive|closed|removed", "re|ret|os|cn|ip|0|no?|false|off|nein"),
    "planned": ("planned|proposed|under construction|future", "p|l|t|u|v|ts"),
}


def standing(text: str, title: str, is_asked: bool = True) -> Standing | None:
    """Under a title such as “DNP” or “Retired”, yes and no change places."""
    is_negated = says_out_of_use(title)
    for name, (plain, codes) in _STANDINGS.items():
        if re.fullmatch(rf"(?i)(\(\w\w?\) )?({plain})( (in |since )?\(?\d{{4}}\)?)?", text):
            return name
        if (is_asked or is_negated) and re.fullmatch(codes, text, re.IGNORECASE):
            return ("used" if name == "gone" else "gone") if is_negated else name
    return None


def says_out_of_use(text: str) -> bool:
    return re.search(rf"(?i)\b({_GONE})\b", text) is not None


def voting(text: str) -> tuple[int, int] | None:
    """(units needed, units in all) of “2oo3”, “2/3”, “2+1” or “3 × 50%”."""
    if found := re.fullmatch(_OUT_OF, text, re.IGNORECASE) or re.fullmatch(r"(\d{1,3}) ?/ ?(\d{1,3})", text):
        return int(found[1]), int(found[2])
    if found := re.fullmatch(r"(\d{1,3}) ?\+ ?(\d{1,3})", text):
        return int(found[1]), int(found[1]) + int(found[2])
    if (found := re.fullmatch(_SHARES, text, re.IGNORECASE)) and (share := float(found[2].replace(",", "."))):
        return ceil(98.5 / share), int(found[1])  # 33% stands for a third
    return None


def designators(text: str) -> int:
    """How many places “C1, C2, C5-C7” names; 0 for any other text."""
    names = re.split(r" ?[,;] ?| ", re.sub(r" ?([-–]) ?", r"\1", text).strip(" ,;"))
    found = [each for name in names if (each := _DESIGNATOR.fullmatch(name))]
    counts = [int(each[3] or each[2]) - int(each[2]) + 1 for each in found]
    return sum(counts) if len(found) == len(names) and min(counts) > 0 else 0


def depths(levels: Sequence[str]) -> list[int]:
    """Of a column that runs 1, 2, 2, 1 (perhaps after dots), or 1, 1.1, 1.2, 2."""
    steps = [re.sub(r"\.0+$", "", level.strip(".")).split(".") for level in levels]
    return [len(each) if max(map(len, steps)) > 1 else int(each[0]) for each in steps]
