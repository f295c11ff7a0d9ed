"""The first page: what to buy, what it costs and gives, how sure that is, and what would change the decision."""

from collections.abc import Iterator, Sequence

from rapcore import analysis, decision
from rapcore.brevity import Brevity, brief_sections
from rapcore.decision.phrases import describe_purchase, differences, installed_units, money, percent, spent, takes
from rapcore.decision.recommendation import is_another
from rapcore.model import EvaluatedDesign, Project, Result, Status, problems
from rapcore.model.tree import subsystems_in, versions_in, way
from rapcore.report.blocks import Block, Figures, Heading, bullets, callout, paragraphs, table, text_table
from rapcore.report.side_by_side import side_by_side
from rapcore.tables.designs import Selection
from rapcore.text import (
    STATUS_NAMES,
    describe_bound,
    describe_goal,
    format_amount,
    format_number,
    kind_words,
    printable,
    resource_title,
)

_MOST_ROWS, _MOST_FIGURES, _MOST_WARNINGS = 14, 5, 2  # so that it stays one page
MEANINGS: dict[Status, str] = {
    "optimal": "For the data entered, no design meets the goal better.",
    "feasible": "The figures are exact for the data entered, but it is not proved that no design is better.",
    "infeasible": "This is proved.",
    "unknown": "It is not proved that there is no design.",
}


def first_page(
    selection: Selection,
    name: str,
    design: EvaluatedDesign,
    explanation: analysis.Explanation,
    around: decision.Around | None,
    compared: Sequence[tuple[str, analysis.Explanation]],
) -> Iterator[Block]:
    """The `compared` designs, if any, take the place of the one design's figures and purchases."""
    project = selection.project
    result = selection.result if selection.result and design in selection.result.designs else None
    yield callout(f"{_choice(selection, name, design, result)} {decision.describe_outcome(project, design)}")
    if compared:
        yield from side_by_side(selection, compared)
    else:
        figures = Brevity(project, [design]).figures(analysis.key_figures(project, design, cost_parts=False))
        yield Figures([(printable(title), cell.text) for title, cell in figures.items()][:_MOST_FIGURES])
        yield Heading("What to buy", 2)
        yield from _shopping_list(project, explanation)
    if not compared and (upgrade := analysis.today_and_after(project, design)):
        yield from (Heading(upgrade.title, 2), text_table(upgrade))
    if design.costs is not None and not compared:
        yield Heading("What it costs", 2)
        yield from paragraphs(_costs(project, design))
    yield Heading(f"{name}: how sure it is" if compared else "How sure it is", 2)
    yield bullets(
        [
            *_standing(project, result),
            *explanation.breaches[:_MOST_WARNINGS],
            _weakness(explanation),
            analysis.describe_causes(project, explanation) if explanation.planned_share else "",
            "" if design.sil is None else "A band is no SIL claim: see the assumptions.",
        ]
    )
    if cautions := [*filter(None, [explanation.remark]), *warnings(project, _MOST_WARNINGS)]:
        yield bullets(cautions, caution=True)
    if around is not None:
        yield from _around(project, around)


def _around(project: Project, around: decision.Around) -> Iterator[Block]:
    if around.safest is not None:
        words, safest = decision.describe_safest(around), around.safest.design
        if safest is not None and is_another(around):
            words += f" It differs in {differences(project, safest, around.design)}."
        yield from (Heading("The safest choice", 2), *paragraphs(words))
    found = brief_sections(around)
    leads = {
        key: found[key].lead
        for key in ("wrong_data", "neighbours", "without")
        if key in found and found[key].table.rows
    }
    if lead := leads.get("wrong_data"):
        leads["wrong_data"] = f"If the data are wrong: {lead[0].lower()}{lead[1:]}"
    if leads:
        yield from (Heading("What would change the decision", 2), bullets(leads.values()))


def warnings(project: Project, most: int | None = None) -> list[str]:
    found = [problem.message for problem in problems(project) if not problem.blocking]
    if most is not None and len(found) > most + 1:
        return [*found[:most], f"There are {len(found) - most} more warnings; they are listed before the inputs."]
    return found


def _choice(selection: Selection, name: str, design: EvaluatedDesign, result: Result | None) -> str:
    project = selection.project
    told = project.replace(goal=project.goal.replace(resource=project.leading_resource))
    price = takes(told, spent(told, told.goal.spent_on(design), exactly=True))
    price += " to buy" * bool(design.costs and told.goal.resource == "cost")
    if result is None:
        return f"{name} {price}."
    if len(result.designs) == 1:
        return f"The best design{'' if result.status == 'optimal' else ' found'} {price}."
    sensible = design == result.designs[decision.sensible_design(project, result.designs)]
    why = f" ({words})" if sensible and (words := decision.why_sensible(project, result.designs)) else ""
    return f"{name}{why}, one of {len(result.designs):,} on the trade-off, {price}."


def _shopping_list(project: Project, explanation: analysis.Explanation) -> Iterator[Block]:
    parts, every = {site.path: site.item for site in subsystems_in(project.system)}, explanation.every_level
    lines = [
        (own, describe_purchase(parts[own.path], own.filling), installed_units(parts[own.path], own.filling))
        for own in (every if len(every) <= _MOST_ROWS else explanation.subsystems)
    ]
    shown, resource = lines, project.leading_resource
    if len(lines) > _MOST_ROWS:
        shown = sorted(lines, key=lambda line: -line[0].uses[resource])[: _MOST_ROWS - 1]
    rows = [
        [
            own.name,
            words + " in each" * bool(own.above),
            str(kept or ""),
            "" if own.above else format_amount(own.uses[resource]),
        ]
        for own, words, kept in shown
    ]
    if rest := len(lines) - len(shown):
        cost = explanation.design.uses[resource] - sum(line[0].uses[resource] for line in shown)
        rows.append([f"{rest} others", "see the bill of materials", "", format_amount(cost)])
    header = ["Subsystem", "Units to buy", "Already owned", resource_title(project, resource)]
    columns = [0, 1, 2, 3] if any(row[2] for row in rows) else [0, 1, 3]
    yield table([header[c] for c in columns], [[row[c] for c in columns] for row in rows], [c > 1 for c in columns])
    if len(every) > max(len(explanation.subsystems), _MOST_ROWS):
        yield from paragraphs("The bill of materials gives what is inside the assemblies.", True)
    if any(each.min_count > each.not_bought for each, *_ in versions_in(project.system)):
        yield from paragraphs("Units that a minimum count asks for are bought, unless they are entered as owned.", True)


def _costs(project: Project, design: EvaluatedDesign) -> str:
    costs, economics = design.costs, project.economics
    assert costs is not None and economics is not None
    period = f"Over {format_number(economics.years)} {'year' if economics.years == 1 else 'years'}"
    if economics.discount_rate:
        period += f", discounted at {format_number(100 * economics.discount_rate)}%"
    return (
        f"{period}, the expected total is {money(project, costs.total)}: {money(project, costs.purchase)} to buy, "
        f"{money(project, costs.running)} to run, and {money(project, costs.losses)} for "
        f"{kind_words(project.system).losses}."
    )


def _standing(project: Project, result: Result | None) -> list[str]:
    goal = f"Goal: {describe_goal(project)}."
    if result is None:
        return [goal, "This design is not the answer of a search, so nothing is proved of it."]
    meaning = MEANINGS[result.status]
    if result.status == "optimal" and project.goal.is_front:
        meaning = "The trade-off holds for the data entered; where to stop on it is a matter of judgement."
    return [goal, f"{STATUS_NAMES[result.status]}. {meaning} {describe_bound(project, result)}", result.message]


def _weakness(explanation: analysis.Explanation) -> str:
    weakest = next((part for part in explanation.subsystems if part.name == explanation.weakest), None)
    if weakest is None or len(explanation.subsystems) == 1:
        return ""
    share = percent(weakest.share.worst)
    inner = max((part for part in weakest.inside if not part.filling.inside), key=lambda p: p.share.worst, default=None)
    within = f", and within it {way(inner.path[1:])}" if inner else ""
    return f"The weakest subsystem is {weakest.name}, with {share} of the failure{within}; check its data first."
