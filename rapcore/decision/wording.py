"""What lies around an answer in words and tables, so that the window, `rap` and the report say the same."""

import re
from dataclasses import dataclass, replace
from math import inf

from rapcore.analysis import Cell, TextTable
from rapcore.analysis.figures import AMOUNT, FAILURE, SUCCESS, Quantity
from rapcore.decision.findings import Alternative, Around, Neighbours, Scenario
from rapcore.decision.neighbours import RESOLUTION
from rapcore.decision.phrases import comparison, differences, failure_change, listed, percent, spent, takes
from rapcore.decision.question import objective
from rapcore.model import EvaluatedDesign, Project
from rapcore.text import (
    counted_title,
    describe_goal,
    design_label,
    format_rounded,
    kind_words,
    success_word,
    version_label,
)

_WORKING, _NOT_REACHED = "Working…", "This was not worked out."
_SAMPLED = "The project is large, so only a few were looked for, by making the goal stricter and looser."
_TELLING = 1.25  # the factor in failure that makes a step worth a sentence
_UNPROVED = "* The best design found; it is not proved."


@dataclass(frozen=True)
class Section:
    lead: str  # one plain sentence
    table: TextTable
    designs: tuple[EvaluatedDesign | None, ...]  # one for each row, with its figures under the project's own data
    note: str = ""  # what is not proved, or was not examined

    def naming(self, name: str) -> "Section":
        """For where another design is on show, and “this design” would be taken for that."""
        rows = [[Cell(name) if cell.text == "This design" else cell for cell in row] for row in self.table.rows]
        headers = [name if header == "This design" else header for header in self.table.headers]
        return replace(self, lead=named(self.lead, name), table=replace(self.table, headers=headers, rows=rows))


def named(words: str, name: str) -> str:
    return re.sub(r"[Tt]his (design|one)\b", lambda _: design_label(name), words)


def sections(around: Around, success: Quantity = SUCCESS) -> dict[str, Section]:
    """`neighbours` and `wrong_data`; `without` where the design buys from a catalog."""
    told = FAILURE if kind_words(around.project.system).failure_sign else success
    made = {"neighbours": _neighbours(around, told), "wrong_data": _wrong_data(around, told)}
    return made | {"without": _without(around)} if around.alternatives_planned else made


def _pending(around: Around) -> str:
    return _NOT_REACHED if around.done else _WORKING


def _starred(text: str, proved: bool) -> str:
    return text if proved else f"{text} *"


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def _judged_by(around: Around) -> str:
    return f"Designs are judged by this goal: {describe_goal(around.question)}."


def _neighbours(around: Around, told: Quantity) -> Section:
    project, base, near = around.project, around.design, around.neighbours
    shown = tuple(near.designs[index] for index in _rows_of(around, near)) if near else ()
    headers = [counted_title(project), "Change", _sentence(_figure_name(project)), "Fails"]
    rows = []
    for design in shown:
        extra = around.project.goal.spent_on(design) - around.project.goal.spent_on(base)
        row = [
            AMOUNT.cell(around.project.goal.spent_on(design)),
            Cell("" if design is base else f"{'−' if extra < 0 else '+'}{format_rounded(abs(extra))}", extra),
            told.cell(project.goal.failure_of(design)),
            Cell("", 1.0) if design is base else failure_change(project, design, base),
            *([Cell(format_rounded(design.costs.total), design.costs.total)] if design.costs else []),
            Cell("This design" if design is base else _sentence(differences(project, design, base))),
        ]
        rows.append(row)
    table = TextTable(
        f"A little more or less {_means(project)}",
        f"The best designs at other amounts, free of the goal's target and {project.goal.resource} limit. "
        + "Other limits still hold.\n"
        + "The test intervals stay those of this design. " * (project.system.kind == "safety")
        + (
            _SAMPLED
            if near and near.sampled
            else f"A step that lowers failure by less than {percent(RESOLUTION)} may be left out."
        ),
        [*headers, *(["Total cost"] if base.costs else []), "What differs"],
        rows,
    )
    if near is None:
        return Section(_pending(around), table, ())
    unproved = "" if near.proved else "These are the best designs found; they are not proved."
    return Section(_neighbours_lead(around, near, told), table, shown, near.note or unproved)


def _rows_of(around: Around, near: Neighbours) -> list[int]:
    """The design and, on each side, the nearest, the farthest and a telling one; also the lowest total cost."""
    here, last = near.position, len(near.designs) - 1
    chosen = {0, here - 1, here, here + 1, last, *_telling(around, near), near.lowest_total or 0}
    return sorted(index for index in chosen if 0 <= index <= last)


def _telling(around: Around, near: Neighbours) -> tuple[int, int]:
    """On the cheaper and the dearer side: the lowest total cost, or the nearest design that differs clearly."""
    if around.question.goal.minimises == "total_cost":
        totals, here = [objective(around.question, design) for design in near.designs], near.position
        return (
            min(range(here), key=totals.__getitem__, default=here),
            min(range(here + 1, len(totals)), key=totals.__getitem__, default=here),
        )
    failures = [around.project.goal.failure_of(design) for design in near.designs]
    own, last = failures[near.position], len(failures) - 1
    return (
        next((index for index in reversed(range(near.position)) if failures[index] >= own * _TELLING), 0),
        next((index for index in range(near.position + 1, last) if failures[index] <= own / _TELLING), last),
    )


def _means(project: Project) -> str:
    return "money" if project.goal.resource == "cost" else project.goal.resource


def _figure_name(project: Project) -> str:
    return kind_words(project.system).failure_sign or success_word(project)


def _neighbours_lead(around: Around, near: Neighbours, told: Quantity) -> str:
    project, base = around.project, around.design

    def step(design: EvaluatedDesign) -> str:
        extra = around.project.goal.spent_on(design) - around.project.goal.spent_on(base)
        spending = f"{spent(project, abs(extra))} {'less' if extra < 0 else 'more'}" if extra else "the same"
        words = f"spending {spending} gives {_figure_name(project)} {told.show(project.goal.failure_of(design))}"
        if design.costs and base.costs and around.question.goal.minimises == "total_cost":
            change = design.costs.total - base.costs.total
            words += f" and {'lowers' if change < 0 else 'raises'} the total by {spent(project, abs(change))}"
        return words

    cheaper, dearer = (None if index == near.position else near.designs[index] for index in _telling(around, near))
    complete = near.proved and not near.sampled
    if not complete and not dearer and not cheaper:
        return "No neighbouring design was found."
    within = " within the other limits" if project.goal.limits.keys() - {project.goal.resource} else ""
    none_dearer = (
        f"a little more {_means(project)} buys next to nothing{within}"
        if complete
        else "no better design was found nearby"
    )
    less = " ".join(takes(project, "", "less").split())
    none_cheaper = f"no design{within} {less}" if complete else f"no design was found that {less}"
    return _sentence(f"{step(dearer) if dearer else none_dearer}; {step(cheaper) if cheaper else none_cheaper}.")


def _wrong_data(around: Around, told: Quantity) -> Section:
    shown = [case for case in around.scenarios if case.change or case.verdict != "best"]
    table = TextTable(
        "If the data are wrong",
        f"The search is repeated with one thing changed at a time. {_judged_by(around)}\n"
        "Failures twice as frequent means that every mean life is halved; repairs, switches and starts stay the same.",
        ["If", f"Its {_figure_name(around.project)}", "This design", "The best design then"],
        [_scenario_row(around, case, told) for case in shown],
    )
    missing = around.scenarios_planned - len(around.scenarios) if around.done and around.scenarios else 0
    notes = [
        _UNPROVED if any(not case.proved and case.verdict != "open" for case in shown) else "",
        f"The search ended before {missing} of the cases." if missing else "",
    ]
    designs = tuple(around.design if case.verdict == "best" else case.winner_as_entered for case in shown)
    return Section(_wrong_data_lead(around), table, designs, " ".join(filter(None, notes)))


def _scenario_row(around: Around, case: Scenario, told: Quantity) -> list[Cell]:
    question, other = around.question, case.winner_as_entered
    if other is not None and case.verdict != "best":
        extra = around.project.goal.spent_on(other) - around.project.goal.spent_on(around.design)
        price = f" ({'−' if extra < 0 else '+'}{spent(question, abs(extra))})"
        noticeable = abs(extra) > 1e-6 * around.project.goal.spent_on(other)
        best = _starred(_sentence(differences(question, other, around.design)) + price * noticeable, case.proved)
    elif case.verdict == "misses":
        best = "No design meets the goal" if case.proved else _starred("None was found", False)
    else:
        best = case.reason
    return [
        Cell(_sentence(case.change or "the data are as entered")),
        told.cell(question.goal.failure_of(case.kept)) if case.kept else Cell(""),
        Cell(_verdict(around, case)),
        Cell(best),
    ]


def _verdict(around: Around, case: Scenario) -> str:
    if case.verdict == "beaten":
        return _sentence(_against_best(around, case))
    if case.verdict == "misses":
        return f"Misses the goal. {case.reason}"
    return _starred("Stays the best", case.proved) if case.verdict == "best" else "Not settled"


def _wrong_data_lead(around: Around) -> str:
    if not around.scenarios:
        return _pending(around)
    first, *others = around.scenarios
    if first.verdict == "misses":
        return f"This design misses the goal even with the data as entered. {first.reason}"
    if first.verdict == "beaten":
        return f"Even with the data as entered, this design {_against_best(around, first)}."
    if len(around.scenarios) < around.scenarios_planned and not around.done:
        return _WORKING
    settled = [case for case in others if case.verdict != "open"]
    if not settled:
        return _NOT_REACHED
    best = [case for case in settled if case.verdict == "best"]
    stays = "stays the best" if all(case.proved for case in best) else "stays the best found"
    cases = f"the {len(settled)} cases tried" if len(settled) > 1 else "the one case tried"
    if len(best) == len(settled):
        return f"This design {stays} in {'all of ' * (len(settled) > 1)}{cases}."
    start = f"This design {stays} in {len(best)} of {cases}"
    if misses := [case for case in settled if case.verdict == "misses"]:
        when = listed([case.change for case in misses], "or")
        return f"{start + ', but' if best else 'This design'} misses the goal if {when}{_remedy(around, misses)}."
    worst = max((case for case in settled if case.verdict == "beaten"), key=lambda case: _loss(around, case).value or 0)
    start = start if best else f"Another design wins in {'each of ' * (len(settled) > 1)}{cases}"
    subject = "it" if best else "this one"
    return f"{start}; at worst, if {worst.change}, {subject} {_against_best(around, worst)}."


def _remedy(around: Around, misses: list[Scenario]) -> str:
    """What the best designs for these cases cost above this one, if every case has one."""
    extras = [
        around.project.goal.spent_on(case.winner) - around.project.goal.spent_on(around.design)
        for case in misses
        if case.winner
    ]
    if len(extras) < len(misses) or max(extras) <= 0:
        return ""
    most = "up to " if min(extras) < max(extras) else ""
    return f"; the best design then {takes(around.project, most + spent(around.project, max(extras)), 'more')}"


def _loss(around: Around, case: Scenario) -> Cell:
    assert case.kept is not None and case.winner is not None
    return comparison(around.question, case.kept, case.winner)


def _against_best(around: Around, case: Scenario) -> str:
    words = _loss(around, case).text
    return f"{words} {'as' if words.endswith('as often') else 'than'} the best"


def _without(around: Around) -> Section:
    found = sorted(around.alternatives, key=lambda alternative: -_weight(around, alternative))
    table = TextTable(
        "Without this version",
        "For each version that the design buys, the best design that does without it in that subsystem. Units that "
        f"are installed stay. {_judged_by(around)}",
        ["Subsystem", "Without", "The next best design", "What differs"],
        [_alternative_row(around, alternative) for alternative in found],
    )
    missing = around.alternatives_planned - len(found) if around.done and found else 0
    notes = [
        "" if all(alternative.proved for alternative in found) else _UNPROVED,
        f"The search ended before {missing} of the versions, those on which least is spent." if missing else "",
    ]
    designs = tuple(alternative.design for alternative in found)
    return Section(_without_lead(around), table, designs, " ".join(filter(None, notes)))


def _weight(around: Around, alternative: Alternative) -> float:
    """How much the version matters. One without any substitute is no choice, and comes last."""
    if alternative.design is None:
        return inf if alternative.proved and not alternative.irreplaceable else -inf
    return comparison(around.question, alternative.design, around.design).value or 0.0


def _alternative_row(around: Around, alternative: Alternative) -> list[Cell]:
    question, design = around.question, alternative.design
    if design is not None:
        loss = comparison(question, design, around.design)
        at_worst = not alternative.proved and (loss.value or 0) > 0
        outcome = _sentence("at worst, " * at_worst + loss.text)
        change = _sentence(differences(question, design, around.design, alternative.subsystem))
    elif alternative.irreplaceable:
        outcome, change = "None: no other version can fill the subsystem", ""
    else:
        outcome, change = "None meets the goal" if alternative.proved else "None was found", ""
    version = f"more of {version_label(alternative.version)}" if alternative.installed else alternative.version
    return [
        Cell(alternative.subsystem),
        Cell(version_label(version)),
        Cell(_starred(outcome, alternative.proved)),
        Cell(change),
    ]


def _without_lead(around: Around) -> str:
    found = around.alternatives
    if not found or (len(found) < around.alternatives_planned and not around.done):
        return _pending(around)

    def name(alternative: Alternative) -> str:
        return f"{version_label(alternative.version)} in {alternative.subsystem}"

    if needed := [one for one in found if one.design is None and one.proved and not one.irreplaceable]:
        names = [name(one) for one in needed] if len(needed) <= 3 else [f"any one of {len(needed)} versions"]
        return f"The goal cannot be met without {listed(names, 'or')}."
    # What an unfinished search gives may be far worse than need be, so it leads only if there is nothing else.
    trusted = [one for one in found if one.design and one.proved] or found
    priced = [(comparison(around.question, one.design, around.design), one) for one in trusted if one.design]
    if not priced:
        only = all(one.irreplaceable for one in found)
        return "The catalog leaves no way to do without these versions." if only else "No other design was found."
    loss, hardest = max(priced, key=lambda pair: pair[0].value or 0)
    among = (
        "that can be done without" if sum(one.proved for one in found) == around.alternatives_planned else "examined"
    )
    if (loss.value or 0) <= 0:
        return f"For each of the versions {among}, a design without it does at least as well."
    best = "the next best design" if hardest.proved else "the best design found"
    return f"Of the versions {among}, {name(hardest)} matters most: without it, {best} {loss.text}."
