"""Guesses what the columns of a catalog mean.

A full heading settles a column, unless its unit or its values rule that out. A short one, such as R or Min, does so
only where the rest of the table agrees. A heading that holds a meaning among other words does so only where the table
needs that meaning and lacks it. What is left and holds numbers is a resource, if it can be one.
"""

import re

from rapcore.model.limits import MAX_RESOURCES
from rapcore.tables.reading.cells import CellError, Cells, resource_role
from rapcore.tables.reading.draft import Draft, Evidence
from rapcore.tables.reading.grid import is_broken
from rapcore.tables.reading.headings import (
    PERIOD,
    Column,
    clash,
    read_heading,
    resource_column,
    split_unit,
)
from rapcore.tables.reading.meanings import (
    COST,
    MEAN_LIFE,
    MEANINGS,
    PRICES,
    REPAIR,
    RESOURCE,
    USUAL_RESOURCES,
    dimension_of,
    has_word,
    key,
)
from rapcore.tables.reading.name_columns import STAND_INS, guess_names
from rapcore.tables.reading.partial_headings import take_partial, take_partial_headings
from rapcore.tables.reading.short_headings import check_k, judge_short_headings, take_beta_factor, take_weibull_letters
from rapcore.text.quantities import RATE, TIME
from rapcore.text.units import price_basis

_MEANINGS = MEANINGS["catalog"]
_ALSO_IN_WORDS = ("Shape", "Scale", "Required", "Availability", "Reliability", "Capacity")  # “round”, “in stock”
_PART_LOAD = r"derat\w*|partial outages?"
_FEWER_THAN_LISTED = r"retired|decommissioned|mothballed|shut ?down|cancell?ed|planned|proposed|dn[pif]|not fitted"
_FEWER_THAN_LISTED += "|(out of|not in) (service|use|operation)|off-?line|inactive|closed|under construction"
_IN_USE = "status|in(service|use|operation)|active|enabled|online|operational|included?|fitted"


def guess_catalog(draft: Draft) -> None:
    for evidence, column in draft.guessed():
        _check_full_heading(draft, evidence, column)
    take_weibull_letters(draft)
    take_beta_factor(draft)
    judge_short_headings(draft, counts=False)
    take_partial_headings(draft)
    judge_short_headings(draft, counts=True)  # whether “k” or “Min” is a count depends on the kind of the table
    may_exist = not draft.has("Version") or (draft.has("Capacity") and not draft.has("Subsystem", COST))
    take_partial(draft, "Quantity", may_exist and not draft.has("Min count", "Max count"))
    guess_names(draft)
    check_k(draft)
    for evidence, column in draft.guessed("Capacity"):
        if draft.has("Quantity") and evidence.says("installed|plant|station"):
            evidence.take("Capacity", column.unit, "was read as the capacity of one unit, and not of all in its row")
    for evidence, column in draft.guessed("Reliability", "Failure probability"):
        if time := PERIOD.search(evidence.title):
            evidence.take(column.role, column.unit, f"holds for {time[0]}, and is not rescaled to another mission time")
    _resources(draft)


def _check_full_heading(draft: Draft, evidence: Evidence, column: Column) -> None:
    role, dimension = column.role, dimension_of(column.role)
    if role in PRICES:
        _check_price(draft, evidence, column)
    elif role == "Repair rate" and (draft.has("MTTR") or price_basis(evidence.unit).currency):
        evidence.column = None  # it may be what an hour of work costs
    elif dimension not in (TIME, RATE) and (cause := clash(column, "catalog")):
        evidence.leave_out(cause, is_doubtful=True)
    elif role == "Failure rate" and column.unit == "1/year" and not evidence.unit and evidence.typical > 0.2:
        evidence.take(role, "%/year", "has no percent sign, and was read as percent a year")
    elif role == "Redundancy" and evidence.texts and all(re.fullmatch(r"(?i)N( ?\+ ?\d+)?", t) for t in evidence.texts):
        evidence.take("Reserve units")
    elif role == "Switch" and evidence.is_numeric and not draft.has("Switch reliability"):
        evidence.take("Switch reliability")
    elif role in ("Life", "Redundancy") and evidence.is_numeric:
        evidence.leave_out(f"it holds numbers, and the {role} is given in words", is_doubtful=True)
    elif role in _ALSO_IN_WORDS and evidence.texts and not evidence.numbers and not evidence.is_numeric:
        evidence.leave_out("it holds no numbers", is_doubtful=True)
    elif role == "Availability" and evidence.typical > 100 and draft.has(*MEAN_LIFE):
        evidence.leave_out("its values are no probabilities, and may be a stock", is_doubtful=True)
    elif role == "Crews" and not draft.has(*REPAIR):
        evidence.column = None  # with nothing to repair, they are a resource


def _check_price(draft: Draft, evidence: Evidence, column: Column) -> None:
    basis = price_basis(column.unit)
    if basis.other or (column.role == "Fixed cost" and (basis.power or basis.is_yearly)):
        if column.role == COST and not re.search("wh|btu|gj|^h(r|our)?$", basis.other.casefold()):
            evidence.take(COST, column.unit, f"is a price per {basis.other}, but was read as the cost of one unit")
        else:
            evidence.leave_out(f"the {column.role} of a version is not given in {column.unit}", is_doubtful=True)
    elif column.role == COST and basis.is_yearly and len(list(draft.guessed(COST))) > 1:
        evidence.take("Yearly cost", column.unit)


def _resources(draft: Draft) -> None:
    found: dict[str, Evidence] = {}
    given = [each.column.resource for each in draft.columns if each.column and each.column.role == RESOURCE]
    for evidence in draft.open():
        column = resource_column(evidence.title)
        if _marks_rows_as_unused(evidence):
            evidence.leave_out("it marks rows as out of use, but every row was read", is_doubtful=True)
        elif not evidence.is_numeric:
            evidence.leave_out("it holds text" if evidence.texts else "it is empty")
        elif evidence.says(_PART_LOAD) and draft.has("Capacity") and any(evidence.numbers):
            evidence.leave_out("a unit that may run at a part of its capacity needs a row for each state", True)
        elif not evidence.title:
            evidence.leave_out("it has no heading")
        elif column.resource in (*found, *given, "cost"):
            evidence.leave_out(f"there is a resource “{column.resource}” already")
        else:
            evidence.column, found[column.resource] = column, evidence
    cells, room = Cells(draft.table()), MAX_RESOURCES - 1 - len(given)
    for name in sorted(found, key=lambda name: name not in USUAL_RESOURCES):
        if room <= 0:
            found[name].leave_out(f"there is room for {MAX_RESOURCES} resources")
        elif (cause := _unfit_resource(cells, resource_role(name))) and not draft.has("Alpha"):
            is_meant = name in USUAL_RESOURCES or any(map(is_broken, found[name].texts))
            found[name].leave_out(f"it cannot be a resource, as {cause}", is_doubtful=is_meant)
        else:
            room -= 1


def _marks_rows_as_unused(evidence: Evidence) -> bool:
    marks = _FEWER_THAN_LISTED + ("|0|no?|false|off" if re.fullmatch(_IN_USE, evidence.name) else "")
    return any(re.fullmatch(marks, text, re.IGNORECASE) for text in evidence.texts)


def _unfit_resource(cells: Cells, role: str) -> str:
    """Reads the column as the import will, so that it cannot stop the import."""
    amounts: dict[tuple[str, str], float] = {}
    subsystem, version, has_states = "", "", cells.has("Probability", "Probability low")
    for row in cells.rows:
        try:
            amount = cells.amount(row, role)
            subsystem, version = cells.text(row, "Subsystem") or subsystem, cells.text(row, "Version") or version
        except CellError as error:
            if error.fault.column == cells.index[role]:
                return f"in row {row + 1} {error.cause}"
            continue
        if has_states and amount is not None and amounts.setdefault((subsystem, version), amount) != amount:
            return "it differs between the states of a version"
    return ""


def is_plain_resource(title: str) -> bool:
    """Whether a column of numbers under this title is taken as a resource in any exported catalog."""
    words = "|".join(meaning.words for meaning in _MEANINGS.values() if meaning.words)
    is_known = read_heading(title, "catalog", short=True) or has_word(f"{words}|{_PART_LOAD}", title)
    is_known = is_known or re.fullmatch(_IN_USE, key(split_unit(title)[0])) is not None
    return not is_known and key(title) not in STAND_INS and len(key(split_unit(title)[0])) > 1 and key(title) != "theta"
