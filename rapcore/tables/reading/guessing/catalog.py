"""The rules for a catalog's columns.

A full heading settles a column, unless its unit or its values rule that out. A short one, such as R or Min, does so
only where the rest of the table agrees. A heading that holds a meaning among other words does so only where the table
needs that meaning and lacks it. What is left and holds numbers is a resource, if it can be one.
"""

import re
from dataclasses import replace

from rapcore.model.limits import MAX_UNITS
from rapcore.tables.reading.counts import COUNT_TIMES_SIZE, OUTLINE, RESERVE, VOTING, standing
from rapcore.tables.reading.guessing import clues, names
from rapcore.tables.reading.guessing.evidence import Evidence, Known
from rapcore.tables.reading.guessing.rules import (
    ALWAYS,
    FREE,
    GUESS,
    HEADING,
    KEEP_EARLIER,
    LEFTMOST,
    NUMERIC,
    SHORT,
    TEXT,
    THE_REST,
    UNIT_RULES,
    VALUES,
    WHOLE,
    WORDS,
    Phases,
    Rule,
    Test,
    beside,
    found_by,
    has,
    headed,
    holding,
    named,
    says,
    short,
    within,
)
from rapcore.tables.reading.headings import PERIOD, Column, clash, resource_column
from rapcore.tables.reading.meanings import (
    CHANCES,
    COST,
    FAILURE,
    IGNORE,
    MEAN_LIFE,
    MEANINGS,
    PRICES,
    REPAIR,
    RESOURCE,
    UP_OR_DOWN,
    USUAL_RESOURCES,
    dimension_of,
)
from rapcore.text.quantities import RATE, TIME
from rapcore.text.units import price_basis

_MEANINGS = MEANINGS["catalog"]
_SUCCESSES = ("Availability", "Probability", "Reliability")
# Words that make a heading another quantity than the one that it names.
_OTHER_QUANTITY = says(
    r"min(imum)?(?!$)|total|sum|extended|ext|line|cumulative|(?<!availability )(?<!outage )factor|ratio|share"
    "|contribution|target|goal|required|planned|scheduled|maint\\w*|start\\w*|shutdown|fuel|variable|marginal"
    "|operating|running|energy|storage|reactive|ramp|penalty|lost|loss|co2|carbon|fixed|system|gesamt\\w*"
    f"|{_MEANINGS['Delay'].words}|{_MEANINGS['Dormant rate'].words}|{_MEANINGS['Yearly cost'].words}"
)
_UNADJUSTED = says(r"base|basic|generic|(lambda|λ) ?(b|g|0|ref)|gross")  # a rival without such a word holds
_IN_ONE_PRODUCT = says(r"(per|on|in) (board|pcb|assembly|module|system|product)|used|fitted|installed|bom")
_PERIOD = Test(lambda c, _: (time := PERIOD.search(c.title)) and time[0])
_FOR_A_PERIOD = {_PERIOD: "holds for {found}, and is not rescaled to another mission time"}
_HOLDS_WORDS = TEXT & Test(lambda c, _: not c.numbers)  # “round”, “in stock”
_NO_NUMBERS = {_HOLDS_WORDS: "it holds no numbers"}
_IN_WORDS = {NUMERIC: "it holds numbers, where words are needed"}
_PER_OTHER = Test(lambda c, _: price_basis(c.unit).other)
_PER_USE = Test(lambda c, _: re.search("wh|btu|gj|^h(r|our)?$", price_basis(c.unit).other.casefold()))
_YEARLY = Test(lambda c, _: price_basis(c.unit).is_yearly)
_MONEY = Test(lambda c, _: price_basis(c.unit).currency)
_IN_ITS_UNIT = "it is in {c.unit}"
_IS_SAFETY = has("Undetected rate", "Detected rate", "Test intervals")
_REPAIR_NAMED = has(*REPAIR) | Test(lambda _, t: any(each.says("mttr") for each in t.open))
_IS_FLEET = has("Capacity") & ~has("Subsystem", "Quantity") & ~names.OFFERS_CHOICE

# What speaks against a meaning's full heading, beside its unit.
_AGAINST: dict[str, dict[Test, str]] = {
    **{role: {_PER_OTHER: _IN_ITS_UNIT} for role in PRICES},
    **dict.fromkeys(("Shape", "Scale", "Required", "Reliability"), _NO_NUMBERS),
    **dict.fromkeys(("Life", "Redundancy"), _IN_WORDS),
    COST: {_PER_USE: _IN_ITS_UNIT},
    "Yearly cost": {_PER_USE: _IN_ITS_UNIT},
    "Fixed cost": {_PER_OTHER | _YEARLY | Test(lambda c, _: price_basis(c.unit).power): _IN_ITS_UNIT},
    "Capacity": {_HOLDS_WORDS & ~Test(lambda c, _: re.match(COUNT_TIMES_SIZE, c.texts[0])): "it holds no numbers"}
    | {clues.is_size_times_count: "it is that of all units in its row"},
    "Availability": _NO_NUMBERS | {Test(lambda c, _: c.typical > 100) & beside(*MEAN_LIFE): "it may be a stock"},
}
_DOUBTS: dict[str, dict[Test, str]] = {
    COST: {_PER_OTHER: "is a price per {found}, but was read as the cost of one unit"},
    "Capacity": {
        says("installed|plant|station") & clues.beside_quantity: (
            "was read as the capacity of one unit, and not of all in its row"
        )
    },
    "Reliability": _FOR_A_PERIOD,
    "Failure probability": _FOR_A_PERIOD,
}


def _full(role: str, when: Test = ALWAYS, points: Test = ~ALWAYS) -> Rule:
    """A time or a rate in an unknown unit is refused later, by that unit's name."""
    clashes = Test(lambda c, _: dimension_of(role) not in (TIME, RATE) and clash(c.read_as(role), "catalog"))
    unless = {clashes: "{found}"} | _AGAINST.get(role, {})
    return Rule(role, HEADING, headed(role) & when, unless, _DOUBTS.get(role, {}), {points: 1})


def _short(role: str, unless: dict[Test, str], doubts: dict[Test, str] | None = None, when: Test = ALWAYS) -> Rule:
    unfit = {Test(lambda c, _: clues.has_other_unit(c, role)): _IN_ITS_UNIT}
    unfit |= {TEXT: "it holds no numbers"} if dimension_of(role) and "Max" not in role else {}
    return Rule(role, SHORT, short(role) & when, unfit | unless, (doubts or {}) | _DOUBTS.get(role, {}))


def _words(role: str, when: Test, score: float = WORDS, slot: str = "", words: Test | None = None) -> Rule:
    """`words` stands in for the meaning's own."""
    fits = NUMERIC & ~headed(IGNORE) & Test(lambda c, _: clues.can_be(c, role))
    says_more = Test(lambda c, _: clues.says_more_than(c, role))
    doubts = _DOUBTS.get(role, {}) | {says_more: f"was read as the {role}, going by a part of its heading"}
    when = (words or says(_MEANINGS[role].words) & ~_OTHER_QUANTITY) & when & fits
    return Rule(role, score, when, doubts=doubts, points={_UNADJUSTED: -2, says_more: -1}, slot=slot)


def _in(unit: str, role: str) -> Rule:
    return Rule(role, VALUES, ALWAYS, column=lambda _c, _t: Column(role, unit))


def _resource(c: Evidence, _: Known) -> Column:
    column = resource_column(c.title)
    return replace(column, is_idle=column.resource not in USUAL_RESOURCES)


_AS_CHANCE = {
    clues.is_above_one: "its values are above 1",
    named("r") & Test(lambda _, t: t.named("x|z|l")): "beside an X, Z or L it looks like a resistance",
    clues.repeats_a_source: "another column says how the units fail",
}
_LOW = {NUMERIC & Test(lambda c, _: c.typical < 0.5): "was read as a chance to work, although its values are low"}
_AS_COUNT = {~(WHOLE & within(0, MAX_UNITS)): "its values are no numbers of units"}
_AS_LIMIT = {clues.is_range_of_output: "it follows the capacities, like a limit of the output"}
_NO_SHAPE = {~has("Shape"): "there is no shape"}
_NOT_TUNABLE = {~clues.is_tunable: "this is no tunable system. If it is a Shape or a Common cause, say so"}
_IS_BETA = named("beta|β") & NUMERIC & ~has("Scale") & ~clues.is_tunable
_SIZED = clues.is_size & ~_OTHER_QUANTITY
_SAYS_CAPACITY = says(_MEANINGS["Capacity"].words) & ~_OTHER_QUANTITY
_PLAINLY_CAPACITY = (
    says("p ?max|p ?nom|max(imum)? output") | says("capacity|size") & clues.is_output
) & ~_OTHER_QUANTITY
_IN_TOTAL = says("total") & clues.is_output
_HAS_REPAIR = has(*MEAN_LIFE) & (_REPAIR_NAMED | clues.hints_at_repair)
_IS_LIMIT = (
    headed("Min count") | short("Min count") & NUMERIC & WHOLE & within(0, MAX_UNITS) & ~clues.is_range_of_output
)
_LIMITED = has("Max count") | Test(lambda _, t: any(_IS_LIMIT.holds(each, t) for each in t.open))
_MAY_EXIST = ~has("Version") | has("Capacity") & ~has("Subsystem", COST)
_IS_K = short("Required") & NUMERIC & ~Test(lambda c, _: clues.has_other_unit(c, "Required"))
_MAY_BE_SHAPE = has(*MEAN_LIFE) & ~has("Shape", *REPAIR) & within(0, MAX_UNITS)
_LATER = ("Repair rate", "MTTR", "Crews", "Min count", "Delay", "Status", "Failure mode", IGNORE)

PHASES: Phases = {
    "full headings": (
        *(_full(role) for role in (*_MEANINGS, RESOURCE) if role not in _LATER),
        *UNIT_RULES,
        _full("MTTR", points=says("mdt|down ?time")),  # that holds the delays too
        _full("Repair rate", ~beside("MTTR") & ~_MONEY),  # or it is what an hour of work costs
        replace(
            _in("%/year", "Failure rate"),
            when=Test(lambda c, _: c.heading == Column("Failure rate", "1/year") and not c.unit and c.typical > 0.2),
            doubts={ALWAYS: "has no percent sign, and was read as percent a year"},
        ),
        Rule("Yearly cost", VALUES, headed(COST) & _YEARLY & clues.beside_another_cost),
        Rule("Switch reliability", VALUES, headed("Switch") & NUMERIC & ~beside("Switch reliability")),
        Rule("Reserve units", VALUES, headed("Redundancy", "Voting") & holding(RESERVE)),
        Rule("Voting", VALUES, holding(VOTING) & ~headed("Subsystem", "Version", IGNORE) & ~clues.is_a_fleet_s_count),
        Rule("Quantity", VALUES, holding(VOTING) & clues.is_a_fleet_s_count),
        Rule("Scale", VALUES, found_by(clues.weibull_scale), doubts={clues.is_unusual_scale: clues.WEIBULL_DOUBT}),
        Rule("Shape", VALUES, found_by(clues.weibull_shape)),
    ),
    "short headings": (
        *(_short(role, _AS_CHANCE, None if role == "Probability" else _LOW) for role in _SUCCESSES),
        *(
            _short(f"{role} {end}", {~clues.has_both_bounds: "the other bound is missing"} | _AS_CHANCE)
            for role in _SUCCESSES
            for end in ("low", "high")
        ),
        _short("Failure rate", {clues.repeats_a_source & ~named("λ|lambda"): "another column says how the units fail"}),
        _short(
            "Repair rate",
            {
                has("MTTR"): "another column gives the MTTR",
                ~has("Failure rate") & ~Test(lambda _, t: t.named("lambda|λ")): "there is no failure rate",
            },
        ),
        _short("Scale", _NO_SHAPE),
        _short("Location", _NO_SHAPE, when=has("Shape") | NUMERIC & ~named("location")),
        _short("Switch reliability", {~has("Redundancy", "Switch"): "no column gives the redundancy"}),
        _short(
            "Mixing", {~holding("yes|no|true|false|y|n|0|1|on|off|x|ja|nein|wahr|falsch"): "its values are unknown"}
        ),
        _short("Measure", {}, when=holding("time|volume")),
        _short("Test intervals", {}, when=_IS_SAFETY),
        _short("Alpha", _NOT_TUNABLE),
        _short("Beta", _NOT_TUNABLE),
        Rule("Common cause", SHORT, _IS_BETA & (_IS_SAFETY | Test(lambda c, _: c.unit == "%"))),
        Rule(
            "Common cause",
            WORDS,
            _IS_BETA & within(0, 0.3),
            doubts={ALWAYS: "is too small for a Weibull shape, and was read as the share of a common cause"},
        ),
        _words("Dormant rate", ALWAYS, words=says(_MEANINGS["Dormant rate"].words) & says(r"rates?|λ\w*|lambda|fit")),
    ),
    "how units fail": (
        *(
            _words(role, ~has(*FAILURE), WORDS - 10 * rank, "failure")
            for rank, role in enumerate(("Unavailability", "Availability", "MTBF", "Failure rate", "Reliability"))
        ),
        Rule(
            "Failure rate",
            SHORT,
            named("outagerate") & has("Repair rate") & ~has(*FAILURE) & Test(lambda c, _: RATE.fits(c.unit)),
            doubts={ALWAYS: "stands beside a repair rate, and so was read as failures per time, not as a chance"},
            slot="failure",
        ),
    ),
    "capacity": (
        # An availability needs a capacity. Beside repair times, a rating may be what a unit draws.
        _words("Capacity", has(*UP_OR_DOWN), words=_SAYS_CAPACITY & ~clues.is_size_times_count),
        _words("Capacity", has(*UP_OR_DOWN), GUESS + 10, words=_SIZED & says(r"\w? ?(max|nom)|rated|nominal|size")),
        _words("Capacity", has(*UP_OR_DOWN), GUESS, words=_SIZED),
        _words("Capacity", clues.beside_quantity & (has(*UP_OR_DOWN) | _HAS_REPAIR), GUESS - 10, words=_IN_TOTAL),
        _words("Capacity", _HAS_REPAIR, words=_PLAINLY_CAPACITY & ~clues.is_size_times_count),
        _words("Capacity", _HAS_REPAIR, GUESS + 10, words=_SAYS_CAPACITY & clues.is_megawatts),
        _words("Capacity", _HAS_REPAIR, GUESS, words=_SIZED & clues.is_megawatts),
        _words(
            "Capacity lost", has("Probability", "Probability low"), SHORT, words=says(_MEANINGS["Capacity lost"].words)
        ),
    ),
    "repair and money": (
        _words("MTTR", has(*MEAN_LIFE) & ~has("Repair rate") & (_REPAIR_NAMED | has("Capacity") & ~has(*CHANCES))),
        _words(COST, ~has("Alpha")),
        _words("Yearly cost", clues.is_upkeep, SHORT, words=says(_MEANINGS["Yearly cost"].words)),
        _words("Location", has("Shape") & ~has("MTTR")),
        _words("Max count", ~has("Max units")),
        _short("Max count", _AS_LIMIT | {~WHOLE: "its values are no numbers of units"}),
    ),
    "what rows count": (
        _full("Crews", has(*REPAIR)),  # with nothing to repair, they are a resource
        _words("Delay", has(*REPAIR) & ~clues.has_downtime, words=headed("Delay") | says(_MEANINGS["Delay"].words)),
        Rule(IGNORE, WORDS, clues.has_downtime & says(_MEANINGS["Delay"].words), why="the downtime holds it"),
        _short(
            "Quantity",
            {names.IS_PRICED & has("Subsystem") & ~named("count|pcs|stück") | _LIMITED: "a catalog has no use for it"}
            | _AS_COUNT,
            {named("|no|nr|n|number|num"): "was read as the number of units in each row. If not, set it to Ignore"},
            when=NUMERIC & ~clues.numbers_the_rows,
        ),
        # Beside a price it may be a stock, or the size of an order.
        _words("Quantity", _MAY_EXIST & ~_LIMITED & (~names.IS_PRICED | _IN_ONE_PRODUCT)),
        Rule("Status", HEADING, headed("Status") & Test(lambda c, _: all(standing(text, c.title) for text in c.texts))),
        Rule("Status", SHORT, ~headed("Subsystem", "Version") & clues.marks_rows_as_unused),
        Rule("Failure mode", HEADING, headed("Failure mode") & TEXT & has(*MEAN_LIFE) & ~has(*CHANCES, "Shape")),
        Rule(
            "Outline level", SHORT, short("Outline level") & (NUMERIC | holding(OUTLINE)) & ~has("Capacity", "Version")
        ),
        Rule("Outline level", WORDS, clues.numbers_an_outline & ~has("Capacity", "Version", "Subsystem")),
    ),
    **names.PHASES,
    "counts": (
        _full("Min count"),
        _short("Min count", _AS_LIMIT | _AS_COUNT, {named("min.*") & ~within(0, 4): "was read as the least count"}),
        Rule("Quantity", VALUES, _IS_FLEET & _IS_LIMIT & ~Test(lambda c, _: clues.has_other_unit(c, "Min count"))),
        _short(
            "Required",
            {
                ~within(0, MAX_UNITS): "its values are too large",
                ~clues.is_one_count_each: "it is not one whole number in each subsystem",
            },
        ),
        Rule("Shape", SHORT, _IS_K & _MAY_BE_SHAPE & clues.is_one_count_each & clues.beside_lambda),
        Rule(
            "Shape",
            SHORT,
            _IS_K & _MAY_BE_SHAPE & ~clues.is_one_count_each,
            doubts={ALWAYS: "is not one whole number in each subsystem, so it was read as a shape"},
        ),
        _words("Mode share", has("Failure mode"), words=says(_MEANINGS["Mode share"].words)),
    ),
    "earlier readings": (KEEP_EARLIER,),
    "resources": (
        Rule(
            RESOURCE,
            GUESS,
            FREE & NUMERIC & Test(lambda c, _: c.title),
            unless={
                has("Capacity") & says(r"derat\w*|partial outages?|capacity factor|cf") & ~within(0, 0): (
                    "a unit that may run at a part of its capacity needs a row for each state"
                ),
                Test(lambda c, _: resource_column(c.title).resource == "cost"): "that name is taken",
                clues.is_unfit_resource: "{found}",
            },
            points=LEFTMOST,  # of two with one name, the first
            column=_resource,
        ),
    ),
    "the rest": THE_REST,
}
