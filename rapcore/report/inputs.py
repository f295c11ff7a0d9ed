"""The report's account of what went in: the assumptions of the model, and the project's data."""

from collections.abc import Iterator
from itertools import pairwise

from rapcore.decision.phrases import listed, money
from rapcore.model import Project
from rapcore.model.fields import fields_of, set_fields
from rapcore.model.systems import catalog_of, holds_assembly
from rapcore.model.tree import has_common_cause, has_intervals, subsystems_in, walk
from rapcore.report.blocks import Block, Heading, bullets, facts, paragraphs, sheet_table
from rapcore.report.first_page import warnings
from rapcore.report.kinds import KINDS
from rapcore.tables.exporting import SUBSYSTEM_HEADINGS, SYSTEM_HEADINGS, catalog_sheets
from rapcore.tables.sheets import Sheet
from rapcore.text import format_number, kind_words

_MOST_LISTED = 40  # demand levels


def assumptions(project: Project) -> Iterator[Block]:
    system = project.system
    last = "The figures follow from the inputs below, and are no better than those."
    yield Heading("Assumptions")
    yield bullets([_independence(project), *KINDS[system.kind].assumptions(system), *_particular(project), last])


def _independence(project: Project) -> str:
    if has_common_cause(project.system):
        return (
            "Common causes follow the beta-factor model: the share β of a unit's failure rate also takes out the like "
            "units of its subsystem, and a part of that the other versions too. Otherwise units fail independently. "
            "A cause that strikes several subsystems at once, such as a fire, is not counted."
        )
    return (
        "Units fail independently of each other. Common causes, such as a shared power supply or a fire, are not "
        "counted, and they can outweigh very small failure chances."
    )


def _particular(project: Project) -> Iterator[str]:
    """Assumptions that only matter where the project has the thing."""
    system = project.system
    yield from dict.fromkeys(each.about.assumption for site in walk(system) for each in set_fields(site.item))
    if any(getattr(site.item, "crews", None) and holds_assembly(site.item) for site in subsystems_in(system)):
        yield (
            "Crews that serve assemblies take a copy's repairs as exponential, with their mean length. That is "
            "optimistic where short and long repairs share a copy, and can be so by a factor of ten."
        )
    if catalog_of(system):
        yield "Cost and the other resources add up unit by unit, with no discounts."
    if has_intervals(system):
        yield (
            "Some probabilities are intervals. The worst and the best case are the exact extremes that they allow, "
            "not confidence limits."
        )
    if project.economics is not None:
        yield (
            "The total cost is the purchase, the running cost and the expected losses. What is paid year by year "
            "falls due at the end of each year, and is discounted to today. Nothing is left at the end."
        )


def inputs(project: Project) -> Iterator[Block]:
    kind = KINDS[project.system.kind]
    catalog, *demand = catalog_sheets(project)
    if doubted := warnings(project):
        yield Heading("Warnings")
        yield bullets(doubted, caution=True)
    yield Heading("Inputs")
    name = kind_words(project.system).name.capitalize()
    yield facts({"Kind of system": name} | kind.facts(project.system) | _economics(project))
    if shared := [heading for heading in catalog.header if heading.removesuffix(" (h)") in SUBSYSTEM_HEADINGS]:
        rules = _columns(catalog, ["Subsystem", *shared])
        yield Heading("Subsystems", 2)
        if any(None in row for row in rules.rows):
            fields = fields_of(type(project.system.subsystems[0]))
            usual = dict.fromkeys(each.about.usual for each in fields if each.heading in shared)
            yield from paragraphs(f"Where a cell is empty: {listed(list(usual))}.", small=True)
        yield sheet_table(Sheet(rules.name, rules.header, list(dict.fromkeys(map(tuple, rules.rows)))), 15)
    yield Heading("Catalog", 2)
    versions = _columns(catalog, [name for name in catalog.header if name not in (*shared, *SYSTEM_HEADINGS)])
    yield sheet_table(_without_repeats(versions), 12)
    for curve in demand:
        yield Heading("Demand curve", 2)
        if len(curve.rows) > _MOST_LISTED:
            yield from paragraphs(f"It has {len(curve.rows):,} levels, which the plot of capacity and demand shows.")
            levels = [row[0] for row in curve.rows if isinstance(row[0], float)]
            yield facts({"Lowest": format_number(min(levels)), "Highest": format_number(max(levels))})
        else:
            yield sheet_table(curve, 15)


def _economics(project: Project) -> dict[str, str]:
    if (economics := project.economics) is None:
        return {}
    price = f"{format_number(economics.loss_cost)} {project.measures.get('cost', '')}".strip()
    return {
        "Years counted": format_number(economics.years),
        "Discount rate": f"{format_number(100 * economics.discount_rate)}% a year",
        "Price of losses": f"{price} for {kind_words(project.system).loss_price}",
        "Price of a spurious trip": money(project, economics.trip_cost, exactly=True) if economics.trip_cost else "",
    }


def _without_repeats(sheet: Sheet) -> Sheet:
    """A subsystem's name, and a version's, stands on its first row only."""
    rows = []
    for above, row in pairwise([(), *sheet.rows]):
        repeated = 2 if above[:2] == row[:2] else 1 if above[:1] == row[:1] else 0
        rows.append([*[""] * repeated, *row[repeated:]])
    return Sheet(sheet.name, sheet.header, rows)


def _columns(sheet: Sheet, header: list[str]) -> Sheet:
    chosen = [sheet.header.index(heading) for heading in header]
    return Sheet(sheet.name, header, [[row[column] for column in chosen] for row in sheet.rows])
