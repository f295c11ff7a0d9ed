"""The tests on a catalog's values that take more than a line."""

import re
from dataclasses import replace
from itertools import pairwise
from math import isclose

from rapcore.model.limits import MAX_RESOURCES, MAX_UNITS
from rapcore.tables.reading.cells import CellError, Cells, resource_role
from rapcore.tables.reading.counts import standing
from rapcore.tables.reading.guessing.evidence import Evidence, Known
from rapcore.tables.reading.guessing.rules import Test
from rapcore.tables.reading.headings import PERIOD, Column, clash, resource_column
from rapcore.tables.reading.meanings import (
    COST,
    FAILURE,
    IGNORE,
    MEAN_LIFE,
    MEANINGS,
    RESOURCE,
    UP_OR_DOWN,
    USUAL_RESOURCES,
    dimension_of,
)
from rapcore.text.quantities import COUNT, PROBABILITY, RATE, TIME
from rapcore.text.units import is_unit, measure, per_hour, price_basis

_MEANINGS = MEANINGS["catalog"]
_GREATEST_SHAPE = 20
_GREATEST_USUAL_COUNT = 12
_FEW_UNITS = 4  # nobody takes a number up to this for a plant's least output
_NO_UNITS = r"fail\w*|outages|pins?|cycles|spares?|stock|reserve|needed|sold|order\w*|rack|weight|volume|mass"
_SAME_QUANTITY = (
    "unit|units|per|each|in|of|net|gross|list|mean|average|avg|rated|nominal|max|maximum|equivalent|predicted|vendor"
    "|quoted|estimated|purchase|capital|overnight|build|acquisition|base|rate|time|duration|power|size|netto|nenn"
    "|factor|available|allowed|annual|yearly|monthly|percent|hours|days|years"
)
WEIBULL_DOUBT = "was read as the scale of a Weibull life, with “{found.title}” as its shape"


def can_be(c: Evidence, role: str) -> bool:
    """Whether the unit, the values and the heading's other words allow the meaning."""
    dimension, unit = dimension_of(role), c.unit
    if role == "Yearly cost":
        return True
    if role == COST and c.says("repair|install\\w*|down ?time|failure|outage|energy|shipping|labou?r"):
        return c.says("installed")
    if role == COST:
        return not price_basis(unit).other and (not is_unit(unit) or bool(price_basis(unit).currency))
    if dimension is None:
        return not price_basis(unit).currency and not c.says("costs?|price|credit|value")
    if dimension is TIME and c.says("rates?|frequency|id|code"):
        return False
    if role == "Reliability" and PERIOD.search(c.title):
        unit = c.read_as(role).unit
    if c.says("costs?|price") or (is_unit(unit) and not dimension.fits(unit)):
        return False
    if dimension is RATE and c.says("failures|trips|outages?"):  # or it is a count of them
        return bool(unit and per_hour(unit))
    if dimension is COUNT:
        return c.is_whole and c.within(0, MAX_UNITS) and not c.says(_NO_UNITS)
    return dimension is not PROBABILITY or c.within(0, 100)


def says_more_than(c: Evidence, role: str) -> bool:
    """Whether the heading has words that are not known to leave the meaning as it is."""
    unit = c.read_as(role).unit
    known = f"{_MEANINGS[role].words}|{re.escape(unit.casefold()) or 'unit'}|{_SAME_QUANTITY}"
    name = re.sub(r"[(\[].*?[)\]]", "", c.title).replace(unit, "") if unit else c.title
    return bool(re.sub(rf"\b({known})\b|[\W\d]", "", re.sub("[_&]", " ", name).casefold())) or c.says("amount")


def has_other_unit(c: Evidence, role: str) -> bool:
    """Beside a single letter, even an unknown unit such as Ω speaks against it. “R(t)” and “R (1000 h)” do not."""
    dimension = dimension_of(role)
    if len(c.name) == 1 and dimension and not re.match(r"[\dt]|min|max|low|high|up", c.unit, re.IGNORECASE):
        return not dimension.fits(c.unit)
    return bool(clash(Column(role, c.unit), "catalog"))


def _weibull(t: Known) -> tuple[Evidence, Evidence] | None:
    """(scale, shape). Books write α and β, η and β, or λ and k, and do not agree on which letter is the shape."""
    alpha, beta, rate = t.named("alpha|α"), t.named("beta|β"), t.named("lambda|λ")
    if alpha and beta and t.named("volume") and t.named("weight") and not t.headed("Version", COST):
        return None
    scale = t.headed("Scale") or t.named("eta|η|theta|θ") or alpha
    shape = t.headed("Shape") or beta or t.named("k|m")
    if not scale and rate and TIME.fits(rate.unit) and rate.numbers and min(rate.numbers) > _GREATEST_SHAPE:
        scale = rate
    if not scale or not shape or not all(each.numbers or not each.texts for each in (scale, shape)):
        return None
    if scale is not t.headed("Scale") and scale.typical <= 1 and not shape.typical > _GREATEST_SHAPE:
        return None
    if any(each in t.settled or each.says("scale|shape|slope|life") for each in (scale, shape)):
        return scale, shape
    is_timed = [bool(each.unit) and TIME.fits(each.unit) for each in (scale, shape)]
    are_swapped = is_timed == [False, True] or (not is_timed[0] and scale.typical <= _GREATEST_SHAPE < shape.typical)
    return (shape, scale) if are_swapped else (scale, shape)


def weibull_scale(t: Known) -> Evidence | None:
    return pair[0] if (pair := t.once(_weibull)) else None


def weibull_shape(t: Known) -> Evidence | None:
    return pair[1] if (pair := t.once(_weibull)) else None


def _output(c: Evidence) -> float:
    size = measure(c.unit)
    return float(size[1]) if size and (size[0] in ("w", "va") or size[0].endswith("/h")) else 0


is_unusual_scale = Test(lambda c, t: c.name not in ("eta", "η") and c is not t.headed("Scale") and weibull_shape(t))
is_output = Test(lambda c, _: _output(c) > 0)
is_megawatts = Test(lambda c, _: _output(c) >= 10**6)
is_size = Test(
    lambda c, _: (
        not c.says(r"\w? ?min|draw|consumption|inj\w*") and (_output(c) > 0 or c.says("size|power|flow|output|max"))
    )
)
is_above_one = Test(
    lambda c, _: not c.within(0, 100 if c.unit == "%" or (c.name[0] != "p" and c.within(50, 100)) else 1)
)
has_both_bounds = Test(
    lambda _, t: sum(1 for each in t.columns if each.short and each.short.role.endswith((" low", " high"))) > 1
)
repeats_a_source = Test(
    lambda _, t: any(column.role in FAILURE and each.heading and all(each.cells) for each, column in t.settled.items())
)
is_tunable = Test(lambda _, t: t.named("alpha|α") or t.has("Alpha")) & Test(
    lambda _, t: (t.named("beta|β") or t.has("Beta")) and not t.has("Version", *MEAN_LIFE, "Capacity")
)
hints_at_repair = Test(lambda _, t: any(each.says(_MEANINGS["MTTR"].words) and can_be(each, "MTTR") for each in t.open))
has_downtime = Test(
    lambda _, t: (
        ((mttr := t.find("MTTR")) and mttr.says("mdt|down ?time")) or (t.has("Capacity") and t.has(*UP_OR_DOWN))
    )
)
beside_lambda = Test(lambda _, t: (rate := t.find("Failure rate")) and rate.name in ("λ", "lambda"))
beside_another_cost = Test(
    lambda c, t: any(each is not c and each.heading and each.heading.role == COST for each in t.columns)
)
beside_quantity = Test(
    lambda _, t: any((each.short and each.short.role == "Quantity") or each.says("qty|units") for each in t.columns)
)
is_a_fleet_s_count = Test(lambda _, t: t.headed("Capacity") and not t.headed("Subsystem", "Quantity"))


@Test
def is_upkeep(c: Evidence, _: Known) -> bool:
    """Money or a share of the price for a year, and not for an hour or for what is delivered."""
    basis = price_basis(c.unit)
    is_yearly = basis.is_yearly or c.says("annual|yearly|year|yr|p a") or c.unit.startswith("%")
    is_money = bool(basis.currency) or c.unit.startswith("%") or (not c.unit and c.says("costs?|o m|opex|upkeep"))
    return is_money and (basis.other.casefold() in ("month", "mo") or (is_yearly and not basis.other))


@Test
def is_size_times_count(c: Evidence, t: Known) -> bool:
    full = [each for each in t.columns if each is not c and len(each.numbers) == len(c.numbers) > 0]
    counts = [each for each in full if each.is_whole and each.within(0, MAX_UNITS) and not each.within(0, 1)]
    sizes = [each for each in full if each.unit == c.unit and each.says(r"size|unit|each|capacity|rating")]
    return any(
        all(
            isclose(whole, n * one, rel_tol=0.01)
            for whole, n, one in zip(c.numbers, count.numbers, size.numbers, strict=True)
        )
        for count in counts
        for size in sizes
        if count is not size and ((count.short and count.short.role == "Quantity") or count.says("qty|units|sets"))
    )


@Test
def is_range_of_output(c: Evidence, t: Known) -> bool:
    """Beside a capacity, Min and Max may be the range of a unit's output."""

    def follows(end: Evidence) -> bool:
        if not capacity or len(capacity.numbers) != len(end.numbers) or end.within(0, _FEW_UNITS):
            return False
        least, most = (0.1, 1.0) if end.name.startswith("min") else (0.9, 1.1)
        is_telling = len(set(capacity.numbers)) > 1 or capacity.typical > _GREATEST_USUAL_COUNT
        pairs = zip(end.numbers, capacity.numbers, strict=True)
        return is_telling and all(least * size <= n <= most * size for n, size in pairs if n)

    capacity = t.find("Capacity")
    return c.name.startswith("m") and any(follows(e) for e in t.columns if e is c or e.name in ("max", "maximum"))


@Test
def numbers_the_rows(c: Evidence, _: Known) -> bool:
    steps = [after - before for before, after in pairwise(c.numbers)]
    is_telling = c.index == 0 or len(steps) > 2  # a few quantities may count up by chance
    is_running = (is_telling and all(step == 1 for step in steps)) or (len(steps) >= _FEW_UNITS and min(steps) > 0)
    return is_running and (c.heading is not None or c.name == "n")


@Test
def numbers_an_outline(c: Evidence, _: Known) -> bool:
    """As 1, 1.1, 1.2, 2 does under “Item”."""
    holders = {text.rpartition(".")[0] for text in c.texts} - {""}
    return bool(re.fullmatch("(item|pos|position)?(no|nr|number|id)?", c.name) and holders and holders <= set(c.texts))


@Test
def is_one_count_each(c: Evidence, t: Known) -> bool:
    """k is the k of k-out-of-n only if it is one whole number in each subsystem."""
    names, name, values = t.find("Subsystem"), "", dict[str, set[str]]()
    for row, text in enumerate(c.cells):
        name = (names and names.cells[row]) or name
        values.setdefault(name, set()).update(filter(None, [text]))
    return c.is_whole and all(len(own) < 2 for own in values.values())


@Test
def marks_rows_as_unused(c: Evidence, t: Known) -> bool:
    """Codes such as RE, and a plain “no”, count only under a heading that asks for them."""
    is_asked, texts = c.heading == Column("Status"), set() if c.is_numeric and not c.within(0, 1) else set(c.texts)
    return any(standing(text, c.title, is_asked) in ("gone", "planned") for text in texts)


@Test
def is_unfit_resource(c: Evidence, t: Known) -> str:
    return t.once(_unfit_resources).get(c, "")


def _unfit_resources(t: Known) -> dict[Evidence, str]:
    """Reads the columns as the import will, so that none of them can stop it."""
    found = {each: resource_column(each.title) for each in t.free if each.is_numeric and each.title}
    columns = tuple(t.settled.get(each) or found.get(each) or Column(IGNORE) for each in t.columns)
    cells, causes = Cells(replace(t.table, columns=columns)), {}
    room = MAX_RESOURCES - 1 - sum(column.role == RESOURCE for column in t.settled.values())
    for each, column in sorted(found.items(), key=lambda item: item[1].resource not in USUAL_RESOURCES):
        if room <= 0:
            causes[each] = f"there is room for {MAX_RESOURCES}"
        elif not t.has("Alpha") and (cause := _fault(cells, resource_role(column.resource))):
            causes[each] = cause
        else:
            room -= 1
    return causes


def _fault(cells: Cells, role: str) -> str:
    amounts: dict[tuple[str, str], float] = {}
    subsystem, version, has_states = "", "", cells.has("Probability", "Probability low", "Failure mode")
    for row in cells.rows:
        try:
            amount = cells.amount(row, role)
            subsystem, version = cells.text(row, "Subsystem") or subsystem, cells.text(row, "Version") or version
        except CellError as error:
            if error.fault.column == cells.index[role]:
                return f"in row {row + 1} {error.cause}"
            continue
        if has_states and amount is not None and amounts.setdefault((subsystem, version), amount) != amount:
            return "it differs between the rows of a version"
    return ""
