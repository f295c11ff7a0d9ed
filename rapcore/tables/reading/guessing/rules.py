"""What a rule is, and how the readings of a phase are settled. Within a phase, the order of the rules is nothing."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from rapcore.tables.reading.guessing.evidence import Evidence, Known, evidence_of
from rapcore.tables.reading.headings import Column, unheeded
from rapcore.tables.reading.meanings import IGNORE, REPEATABLE, RESOURCE, UNITS, Use, dimension_of
from rapcore.tables.reading.stamps import counts_up
from rapcore.tables.reading.table import Question, Table
from rapcore.text.quantities import COUNT, RATE, TIME
from rapcore.text.units import is_unit

# A reading's score, by what it rests on. A rule's points move it up or down.
VALUES, HEADING, SHORT, WORDS, GUESS = 500, 400, 300, 200, 100
_UNIT_WORDS = r"units?|uom|\w*einheit|unité|unidad|currency|ccy|währung|devise|moneda"
_MOST_ANSWERS = 12


@dataclass(frozen=True, eq=False)
class Test:
    """Something that may hold of a column `c` in a table `t`."""

    holds: Callable[[Evidence, Known], Any]

    def __and__(self, other: "Test") -> "Test":
        return Test(lambda c, t: self.holds(c, t) and other.holds(c, t))

    def __or__(self, other: "Test") -> "Test":
        return Test(lambda c, t: self.holds(c, t) or other.holds(c, t))

    def __invert__(self) -> "Test":
        return Test(lambda c, t: not self.holds(c, t))


def has(*roles: str) -> Test:
    return Test(lambda _, t: t.has(*roles))


def beside(*roles: str) -> Test:
    return Test(lambda _, t: t.headed(*roles))


def headed(*roles: str) -> Test:
    return Test(lambda c, _: c.heading and c.heading.role in roles)


def short(*roles: str) -> Test:
    return Test(lambda c, _: c.short and c.short.role in roles and c.short != c.heading)


def named(names: str) -> Test:
    return Test(lambda c, _: re.fullmatch(names, c.name))


def says(words: str) -> Test:
    return Test(lambda c, _: c.says(words))


def holding(pattern: str) -> Test:
    return Test(lambda c, _: c.texts and all(re.fullmatch(pattern, text, re.IGNORECASE) for text in c.texts))


def within(low: float, high: float) -> Test:
    return Test(lambda c, _: c.within(low, high))


def found_by(find: Callable[[Known], Evidence | None]) -> Test:
    return Test(lambda c, t: c is t.once(find))


def among(find: Callable[[Known], Sequence[Evidence]]) -> Test:
    return Test(lambda c, t: c in t.once(find))


ALWAYS = Test(lambda _c, _t: True)
EMPTY = Test(lambda c, _: not c.texts)
NUMERIC = Test(lambda c, _: c.is_numeric)
WHOLE = Test(lambda c, _: c.is_whole)
DISTINCT = Test(lambda c, _: c.is_distinct)
FREE = Test(lambda c, t: c in t.free)
TEXT = ~EMPTY & ~NUMERIC
UNHEADED = Test(lambda c, _: c.heading is None)
LEFTMOST = {Test(lambda c, _: c.index): -0.01}  # points, where the choice is not worth a question


@dataclass(frozen=True)
class Rule:
    """Reads a column as `role` `when` a test holds, `unless` another does.

    In the texts, {c} is the column and {found} what the test returned. The first that applies is taken.
    """

    role: str
    score: float
    when: Test
    unless: Mapping[Test, str] = field(default_factory=dict)  # why the column is not that
    doubts: Mapping[Test, str] = field(default_factory=dict)  # a warning that goes with the reading
    points: Mapping[Test, float] = field(default_factory=dict)  # times what the test returns
    why: str = ""  # for IGNORE
    column: Callable[[Evidence, Known], Column] | None = None  # where the title does not give its unit
    slot: str = ""  # readings of one slot exclude each other; by default it is the role


Phases = Mapping[str, Sequence[Rule]]


class _Reading(NamedTuple):
    score: float
    evidence: Evidence
    column: Column
    slot: object


def guessed(table: Table, use: Use, phases: Phases) -> Table:
    columns = evidence_of(table, use)
    settled = {each: table.corrections[each.index] for each in columns if each.index in table.corrections}
    objections: dict[Evidence, str] = {}
    questions: list[Question] = []
    for rules in phases.values():
        known = Known(table, columns, dict(settled), dict(objections))
        readings = [r for rule in rules for each in known.open if (r := _read(rule, each, known, objections))]
        readings.sort(key=lambda reading: (-reading.score, reading.evidence.index, reading.column.role))
        held = {_slot(each, column) for each, column in settled.items()}
        for best in readings:
            if best.evidence in settled:
                continue
            if best.slot in held:
                if best.score >= SHORT:  # with such a heading, it is no resource either
                    objections.setdefault(best.evidence, f"another column gives the {best.column.role}")
                continue
            rivals = [each for each in readings if each.evidence not in settled and each.slot not in held]
            questions += _close_call(table, best, [each for each in rivals if each.score == best.score])
            settled[best.evidence] = best.column
            held |= {best.slot, _slot(best.evidence, best.column)}
    return replace(table, columns=tuple(settled[each] for each in columns), questions=tuple(questions))


def _slot(evidence: Evidence, column: Column) -> object:
    return evidence if column.role in (IGNORE, *REPEATABLE) else column.resource or column.role


def _first(texts: Mapping[Test, str], c: Evidence, t: Known) -> str:
    return next((text.format(c=c, found=found) for test, text in texts.items() if (found := test.holds(c, t))), "")


def _read(rule: Rule, c: Evidence, t: Known, objections: dict[Evidence, str]) -> _Reading | None:
    if not rule.when.holds(c, t):
        return None
    if cause := _first(rule.unless, c, t):
        noun = rule.role.removesuffix(" low").removesuffix(" high").lower()
        objections.setdefault(c, f"it is no {noun}, as {cause}")
        return None
    column = rule.column(c, t) if rule.column else c.read_as(rule.role)
    doubt = _first(rule.doubts, c, t) or column.doubt or unheeded(c.title, column, c.use)
    column = replace(column, why=rule.why or column.why, doubt=doubt)
    points = sum(each * float(test.holds(c, t) or 0) for test, each in rule.points.items())
    return _Reading(rule.score + points, c, column, rule.slot or _slot(c, column))


def _close_call(table: Table, best: _Reading, equals: list[_Reading]) -> list[Question]:
    """Equal scores for two meanings of one column, or for two different columns as one meaning."""
    index, role = best.evidence.index, best.column.role
    if len(meanings := {each.column.role: each.column for each in equals if each.evidence is best.evidence}) > 1:
        answers = {name: {index: column} for name, column in meanings.items()}
        return [Question(f"What is {table.column_words(index)}: {' or '.join(meanings)}?", answers)]
    rivals = {each.evidence.index: each for each in equals if each.slot == best.slot}
    if all(each.evidence.cells == best.evidence.cells for each in rivals.values()):
        return []
    answers = {table.column_words(at): {at: each.column} for at, each in list(rivals.items())[:_MOST_ANSWERS]}
    text = f"Which is the {'load' if role == 'Level' else role}: {', '.join(answers)}?"
    if role == "Level":
        answers["their sum"] = {at: each.column for at, each in rivals.items()}
    elif len({each.evidence.title for each in rivals.values()}) == 1:
        text += " If each unit has columns of its own, rearrange the table to have a row for each."
    return [Question(text, answers)]


@Test
def _holds_units(c: Evidence, t: Known) -> bool:
    """“Unit” may just as well head the names of generating units, so the values decide."""
    known = [text for text in c.texts if is_unit(text) or (len(text) > 1 and COUNT.fits(text))]
    if c.says(_UNIT_WORDS):
        return 2 * len(known) >= len(c.texts) > 0
    before = t.settled.get(left := t.columns[c.index - 1], left.heading) if c.index else None
    lacks_unit = before is not None and not before.unit and dimension_of(before.role) in (TIME, RATE)
    return len(known) == len(c.texts) > 0 and (lacks_unit or not c.title)


UNIT_RULES = (
    Rule(UNITS, HEADING, UNHEADED & _holds_units),
    Rule(
        IGNORE,
        VALUES,
        UNHEADED & says(_UNIT_WORDS) & ~EMPTY & Test(lambda c, _: all(map(COUNT.fits, c.texts))),
        why="it only says that the rows count pieces",
    ),
)


@Test
def _was_understood(c: Evidence, t: Known) -> bool:
    was = t.table.columns[c.index] if c.index < len(t.table.columns) else Column(IGNORE)
    return was.role not in (IGNORE, RESOURCE) and not t.has(was.role)


# A correction has the other columns guessed again, and none may lose by that.
KEEP_EARLIER = Rule(RESOURCE, GUESS, _was_understood, column=lambda c, t: t.table.columns[c.index])


def _idle(c: Evidence, t: Known) -> Column:
    why = "it holds text" if not c.is_numeric else "" if c.title else "it has no heading"
    return Column(IGNORE, why=t.objections.get(c) or why, is_idle=True)


_IS_INDEX = Test(lambda c, _: not c.title and c.numbers in ([*range(len(c.cells))], [*range(1, len(c.cells) + 1)]))
_COUNTS_ROWS = within(0, 12) | Test(lambda c, _: counts_up(c.numbers))
_MAY_BE_FIGURES = NUMERIC & named("weekday|season|case|state|index|number") & ~_COUNTS_ROWS
# The last phase settles every column. What is idle is named in a warning.
THE_REST = (
    Rule(IGNORE, VALUES, EMPTY, why="it is empty"),
    Rule(IGNORE, HEADING, _IS_INDEX, why="it numbers the rows"),
    Rule(IGNORE, HEADING, headed(IGNORE) & Test(lambda c, t: c not in t.objections) & ~_MAY_BE_FIGURES),
    Rule(IGNORE, 0, ALWAYS, column=_idle),
)
