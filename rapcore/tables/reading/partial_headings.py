"""Headings that hold a meaning among other words. They count only where the table needs it and lacks it."""

import re
from dataclasses import replace

from rapcore.model.limits import MAX_UNITS
from rapcore.tables.reading.draft import Draft, Evidence
from rapcore.tables.reading.headings import PERIOD, unit_for, with_unit
from rapcore.tables.reading.meanings import CHANCES, COST, FAILURE, MEAN_LIFE, MEANINGS, REPAIR, UP_OR_DOWN
from rapcore.tables.reading.name_columns import is_priced
from rapcore.text.quantities import COUNT, PROBABILITY, RATE, TIME
from rapcore.text.units import is_unit, measure, per_hour, price_basis

_MEANINGS = MEANINGS["catalog"]
# Words that make a heading another quantity than the one that it names.
_OTHER_QUANTITY = (
    r"min(imum)?(?!$)|total|sum|extended|ext|line|cumulative|(?<!availability )(?<!outage )factor|ratio|share"
    "|contribution|target|goal|required|planned|scheduled|maint\\w*|start\\w*|shutdown|fuel|variable|marginal"
    "|operating|running|energy|storage|reactive|ramp|penalty|lost|loss|co2|carbon|fixed|system|gesamt\\w*"
)
_SAME_QUANTITY = (
    "unit|units|per|each|in|of|net|gross|list|mean|average|avg|rated|nominal|max|maximum|equivalent|predicted|vendor"
    "|quoted|estimated|purchase|capital|overnight|build|acquisition|base|rate|time|duration|power|size|netto|nenn"
    "|factor|available|allowed|annual|yearly|monthly|percent|hours|days|years"
)
_IN_ONE_PRODUCT = r"(per|on|in) (board|pcb|assembly|module|system|product)|used|fitted|installed|bom"
_NO_UNITS = r"fail\w*|outages|pins?|cycles|spares?|stock|reserve|needed|sold|order\w*|rack|weight|volume|mass"
_UNADJUSTED = r"base|basic|generic|(lambda|λ) ?(b|g|0|ref)|gross"  # a rival without such a word is the one that holds


def take_partial_headings(draft: Draft) -> None:
    for role in ("Unavailability", "Availability", "MTBF", "Failure rate", "Reliability"):
        take_partial(draft, role, not draft.has(*FAILURE))
    names_repair = draft.has(*REPAIR) or any(evidence.says("mttr") for evidence in draft.open())
    hints_repair = any(each.says(_MEANINGS["MTTR"].words) and _can_be(each, "MTTR") for each in draft.open())
    take_partial(
        draft, "Capacity", draft.has(*UP_OR_DOWN) or (draft.has(*MEAN_LIFE) and (names_repair or hints_repair))
    )
    needs_repair = names_repair or (draft.has("Capacity") and not draft.has(*CHANCES))
    take_partial(draft, "MTTR", draft.has(*MEAN_LIFE) and needs_repair and not draft.has("Repair rate"))
    take_partial(draft, COST, not draft.has("Alpha"))
    take_partial(draft, "Location", draft.has("Shape") and not draft.has("MTTR"))
    take_partial(draft, "Max count", not draft.has("Max units"))


def take_partial(draft: Draft, role: str, is_needed: bool) -> None:
    if not is_needed or draft.has(role):
        return
    free = [each for each in draft.columns if each.column is None or (each.column.why and not each.is_corrected)]
    found = [each for each in free if each.is_numeric and not each.says(_OTHER_QUANTITY) and _can_be(each, role)]
    named = [each for each in found if each.says(_MEANINGS[role].words)]
    if role == "Capacity":
        named = _sizes(found, named, is_sure=draft.has(*UP_OR_DOWN))
    if role == "Quantity" and is_priced(draft):  # beside a price it may be a stock, or the size of an order
        named = [each for each in named if each.says(_IN_ONE_PRODUCT)]
    if not named:
        return
    evidence, *others = sorted(named, key=lambda each: each.says(_UNADJUSTED))
    column = with_unit(role, unit_for(role, evidence.title, "catalog"), "catalog")
    known = f"{_MEANINGS[role].words}|{_SAME_QUANTITY}|{re.escape(column.unit.casefold()) or 'unit'}"
    name = re.sub(r"[(\[].*?[)\]]", "", evidence.title).replace(column.unit, "") if column.unit else evidence.title
    rest = re.sub(rf"\b({known})\b|[\W\d]", "", name.replace("_", " ").casefold())
    if others:
        column = replace(column, doubt=f"was read as the {role}, but “{others[0].title}” could be that too")
    elif rest or evidence.says("amount"):  # which may be money
        column = replace(column, doubt=f"was read as the {role}, which no other column gives")
    evidence.column = column


def _can_be(evidence: Evidence, role: str) -> bool:
    dimension, unit = _MEANINGS[role].dimension, evidence.unit
    if role == COST and evidence.says("repair|install\\w*|down ?time|failure|outage|energy|shipping|labou?r"):
        return evidence.says("installed")
    if role == COST:
        return not price_basis(unit).other and (not is_unit(unit) or bool(price_basis(unit).currency))
    if dimension is None:
        return not price_basis(unit).currency and not evidence.says("costs?|price|credit|value")
    if dimension is TIME and evidence.says("rates?|frequency|id|code"):
        return False
    if role == "Reliability" and PERIOD.search(evidence.title):
        unit = unit_for(role, evidence.title, "catalog")
    if evidence.says("costs?|price") or (is_unit(unit) and not dimension.fits(unit)):
        return False
    if dimension is RATE and evidence.says("failures|trips|outages"):  # or it is a count of them
        return bool(unit and per_hour(unit))
    if dimension is COUNT:
        return evidence.is_whole and evidence.within(0, MAX_UNITS) and not evidence.says(_NO_UNITS)
    return dimension is not PROBABILITY or evidence.within(0, 100)


def _sizes(found: list[Evidence], named: list[Evidence], is_sure: bool) -> list[Evidence]:
    """`is_sure` says that an availability needs a capacity. Without one, a rating may be what a unit draws."""
    sized = [
        each
        for each in found
        if not each.says(r"\w? ?min|draw|consumption|inj\w*")
        and (_is_output(each) or each.says("size|power|flow|output|max"))
    ]
    if is_sure:
        return named or sorted(sized, key=lambda each: not each.says(r"\w? ?(max|nom)|rated|nominal"))
    plain = [each for each in named if each.says("p ?max|p ?nom") or (each.says("capacity") and _is_output(each))]
    return plain or [each for each in named or sized if _is_output(each, least=10**6)]


def _is_output(evidence: Evidence, least: int = 0) -> bool:
    size = measure(evidence.unit)
    return size is not None and (size[0] in ("w", "va") or size[0].endswith("/h")) and size[1] >= least
