"""Headings such as R, k, Min and α, which capture a column only where the rest of the table agrees."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from rapcore.model.limits import MAX_UNITS
from rapcore.tables.reading.draft import Draft, Evidence
from rapcore.tables.reading.headings import Column, clash, read_heading, unit_in
from rapcore.tables.reading.meanings import COST, FAILURE, IGNORE, MEAN_LIFE, REPAIR, dimension_of, has_word
from rapcore.tables.reading.name_columns import is_priced
from rapcore.text.quantities import COUNT, TIME
from rapcore.text.units import is_unit

_GREATEST_SHAPE = 20
_GREATEST_USUAL_COUNT = 12
_FEW_UNITS = 4  # nobody takes a number up to this for a plant's least output


def judge_short_headings(draft: Draft, counts: bool) -> None:
    """Those that suggest a count, or all others."""
    for evidence in draft.columns:
        column = read_heading(evidence.title, "catalog", short=True) if evidence.title else None
        is_open = evidence.column in (None, Column(IGNORE)) and not evidence.is_corrected
        if is_open and column and column.role in _SHORT and (dimension_of(column.role) is COUNT) == counts:
            _judge_short_heading(draft, evidence, column)


def take_beta_factor(draft: Draft) -> None:
    """In a list of a safety function's devices, a lone β is the common cause."""
    is_safety = draft.has("Undetected rate", "Detected rate", "Test intervals") and not draft.has("Scale")
    if is_safety and not draft.has("Common cause") and (beta := draft.named("beta|β")):
        beta.take("Common cause", unit_in(beta.title))


def take_weibull_letters(draft: Draft) -> None:
    """Books write a Weibull life as α and β, η and β, or λ and k, and do not agree on which letter is the shape."""
    alpha, beta = draft.named("alpha|α"), draft.named("beta|β")
    if alpha and beta and draft.named("volume") and draft.named("weight") and not draft.has("Version", COST):
        return
    scale = draft.find("Scale") or draft.named("eta|η|theta|θ") or alpha
    shape = draft.find("Shape") or beta or draft.named("k|m")
    rate = draft.named("lambda|λ")
    if not scale and rate and TIME.fits(rate.unit) and rate.numbers and min(rate.numbers) > _GREATEST_SHAPE:
        scale = rate
    if not scale or not shape or (scale.column is None and scale.typical <= 1 and not shape.typical > _GREATEST_SHAPE):
        return
    if _are_swapped(scale, shape):
        scale, shape = shape, scale
        scale.column = shape.column = None
    if scale.column is None:
        is_plain = scale.name in ("eta", "η")
        doubt = "" if is_plain else f"was read as the scale of a Weibull life, with “{shape.title}” as its shape"
        scale.take("Scale", unit_in(scale.title), doubt)
    if shape.column is None:
        shape.take("Shape")


def _are_swapped(scale: Evidence, shape: Evidence) -> bool:
    """Only a letter can be mistaken. The scale is the one with a unit of time, or else by far the greater."""
    if any(each.is_corrected or each.says("scale|shape|slope|life") for each in (scale, shape)):
        return False
    is_timed = [bool(each.unit) and TIME.fits(each.unit) for each in (scale, shape)]
    return is_timed == [False, True] or (not is_timed[0] and scale.typical <= _GREATEST_SHAPE < shape.typical)


def _judge_short_heading(draft: Draft, evidence: Evidence, column: Column) -> None:
    """A short heading that the table does not bear out is no resource either, since its name says too little."""
    was_plain = evidence.column is not None or column.role in ("Quantity", "Location", "Measure")
    cause = f"it is in {evidence.unit}" if _has_other_unit(evidence, column) else ""
    if not cause and draft.has(column.role):
        cause = f"another column gives the {column.role}"
    if (
        not cause
        and dimension_of(column.role)
        and evidence.texts
        and not evidence.is_numeric
        and "Max" not in column.role
    ):
        cause = "it holds no numbers"
    if cause := cause or _SHORT[column.role](draft, evidence):
        if not was_plain:
            # With a unit of its own, or beside a column that has the meaning, it plainly is something else.
            is_plain = is_unit(evidence.unit) or draft.has(column.role) or not evidence.numbers
            noun = column.role.removesuffix(" low").removesuffix(" high").lower()
            evidence.leave_out(f"it is no {noun}, as {cause}", not is_plain)
        return
    evidence.column = replace(column, doubt=_doubt(evidence, column.role))


def _has_other_unit(evidence: Evidence, column: Column) -> bool:
    """Beside a single letter, even an unknown unit such as Ω speaks against it. “R(t)” and “R (1000 h)” do not."""
    unit, dimension = evidence.unit, dimension_of(column.role)
    if len(evidence.name) == 1 and dimension and not re.match(r"[\dt]|min|max|low|high|up", unit, re.IGNORECASE):
        return not dimension.fits(unit)
    return bool(clash(replace(column, unit=unit), "catalog"))


def _doubt(evidence: Evidence, role: str) -> str:
    if role in ("Reliability", "Availability") and evidence.numbers and evidence.typical < 0.5:
        return f"was read as the {role}, although its values are low for one"
    if role == "Min count" and evidence.name.startswith("min") and not evidence.within(0, _FEW_UNITS):
        return "was read as the number of units that must be used"
    if role == "Quantity" and evidence.name in ("", "no", "nr", "n", "number", "num"):
        return "was read as the number of units in each row. If it only numbers them, set it to Ignore"
    return ""


def _as_chance(draft: Draft, evidence: Evidence) -> str:
    is_percent = evidence.unit == "%" or (evidence.name[0] != "p" and evidence.within(50, 100))
    if not evidence.within(0, 100 if is_percent else 1):
        return "its values are above 1"
    if evidence.name == "r" and any(other.name in ("x", "z", "l") for other in draft.columns):
        return "beside an X, Z or L it looks like a resistance"
    return _as_source(draft, evidence)


def _as_bound(draft: Draft, evidence: Evidence) -> str:
    bounds = (read_heading(other.title, "catalog", short=True) for other in draft.columns if other.title)
    if sum(1 for column in bounds if column and column.role.endswith((" low", " high"))) < 2:
        return "the other bound is missing"
    return _as_chance(draft, evidence)


def _as_count(_: Draft, evidence: Evidence) -> str:
    return "" if evidence.is_whole and evidence.within(0, MAX_UNITS) else "its values are no numbers of units"


def _follows_capacity(draft: Draft, evidence: Evidence) -> bool:
    capacity = draft.find("Capacity")
    if not capacity or len(capacity.numbers) != len(evidence.numbers) or evidence.within(0, _FEW_UNITS):
        return False
    pairs = zip(evidence.numbers, capacity.numbers, strict=True)
    least, most = (0.1, 1.0) if evidence.name.startswith("min") else (0.9, 1.1)
    is_telling = len(set(capacity.numbers)) > 1 or capacity.typical > _GREATEST_USUAL_COUNT
    return is_telling and all(least * size <= n <= most * size for n, size in pairs if n)


def _as_count_limit(draft: Draft, evidence: Evidence) -> str:
    """Beside a capacity, Min and Max may be the range of a unit's output."""
    ends = (each for each in draft.columns if each is evidence or each.name in ("max", "maximum"))
    if evidence.name.startswith("m") and any(_follows_capacity(draft, each) for each in ends):
        return "it follows the capacities, like a limit of the output"
    is_wide_maximum = evidence.name.startswith("max") and evidence.is_whole
    return "" if is_wide_maximum else _as_count(draft, evidence)


def _as_quantity(draft: Draft, evidence: Evidence) -> str:
    is_catalog = (draft.has("Subsystem") and is_priced(draft)) or draft.has("Min count", "Max count")
    if not evidence.is_numeric or (is_catalog and evidence.name not in ("count", "pcs", "stück")):
        return "a catalog has no use for it"
    steps = [after - before for before, after in pairwise(evidence.numbers)]
    is_telling = evidence.index == 0 or len(steps) > 2  # a few quantities may count up by chance
    is_running = (is_telling and all(step == 1 for step in steps)) or (len(steps) >= _FEW_UNITS and min(steps) > 0)
    if is_running and (evidence.column is not None or evidence.name == "n"):
        return "it numbers the rows"
    return _as_count(draft, evidence)


def _needs(*roles: str, cause: str) -> Callable[[Draft, Evidence], str]:
    return lambda draft, _: "" if draft.has(*roles) else cause


def _as_source(draft: Draft, evidence: Evidence) -> str:
    """Of how the units fail. Only λ may repeat another, against which it is then checked."""
    others = [each for each in draft.columns if each.column and each.column.role in FAILURE]
    is_told = any(all(each.cells) and read_heading(each.title, "catalog") for each in others)
    return "another column says how the units fail" if is_told and evidence.name not in ("λ", "lambda") else ""


def _as_repair_rate(draft: Draft, _: Evidence) -> str:
    if draft.has("MTTR"):
        return "another column gives the MTTR"
    return "" if draft.has("Failure rate") or draft.named("lambda|λ") else "there is no failure rate"


def _as_cost_factor(draft: Draft, _: Evidence) -> str:
    is_tunable = all(any(re.fullmatch(names, each.name) for each in draft.columns) for names in ("alpha|α", "beta|β"))
    if is_tunable and not draft.has("Version", *MEAN_LIFE, "Capacity"):
        return ""
    return "this is no tunable system. If it is a Shape or a Common cause, say so"


def _worded(words: str) -> Callable[[Draft, Evidence], str]:
    def objection(_: Draft, evidence: Evidence) -> str:
        return "" if all(has_word(words, text) for text in evidence.texts) else "its values are not known"

    return objection


# For each meaning that has short headings: the table's objection to a column, or "" if it has none.
_SHORT: dict[str, Callable[[Draft, Evidence], str]] = {
    **dict.fromkeys(("Availability", "Probability", "Reliability"), _as_chance),
    **{
        f"{role} {end}": _as_bound for role in ("Availability", "Probability", "Reliability") for end in ("low", "high")
    },
    "Failure rate": _as_source,
    "Repair rate": _as_repair_rate,
    "Scale": _needs("Shape", cause="there is no shape"),
    "Location": _needs("Shape", cause="there is no shape"),
    "Switch reliability": _needs("Redundancy", "Switch", cause="no column gives the redundancy"),
    "Quantity": _as_quantity,
    "Min count": _as_count_limit,
    "Max count": _as_count_limit,
    "Required": lambda _, evidence: "" if evidence.within(0, MAX_UNITS) else "its values are too large",
    "Mixing": _worded("yes|no|true|false|y|n|0|1|on|off|x|ja|nein|wahr|falsch"),
    "Measure": _worded("time|volume"),
    "Alpha": _as_cost_factor,
    "Beta": _as_cost_factor,
}


def check_k(draft: Draft) -> None:
    """k is the k of k-out-of-n only if it is one whole number in each subsystem. Beside a rate it may be a shape."""
    for evidence, _ in draft.guessed("Required"):
        if evidence.name != "k":
            continue
        names, name, values = draft.find("Subsystem"), "", dict[str, set[str]]()
        for row, text in enumerate(evidence.cells):
            name = (names and names.cells[row]) or name
            values.setdefault(name, set()).update(filter(None, [text]))
        is_count = evidence.is_whole and all(len(own) < 2 for own in values.values())
        has_rate = any(other.name in ("λ", "lambda") for other, _ in draft.guessed("Failure rate"))
        if not is_count and draft.has(*MEAN_LIFE) and not draft.has("Shape", *REPAIR):
            evidence.take("Shape", doubt="is not one whole number in each subsystem, so it was read as a shape")
        elif not is_count:
            evidence.leave_out("it is not one whole number of required units in each subsystem", True)
        elif has_rate and not draft.has("Shape"):
            evidence.take("Required", doubt="was read as the number of required units. Beside λ, it could be a Shape")
