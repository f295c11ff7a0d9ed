"""The report's account of what went in: the assumptions of the model, and the project's data."""

from collections.abc import Iterator
from itertools import pairwise

from rapcore.files.report.blocks import Block, Bullets, Heading, facts, paragraphs, sheet_table
from rapcore.files.sheets import Sheet
from rapcore.files.tables.exporting import catalog_sheets
from rapcore.model import Project, SystemKind, TunableSystem
from rapcore.text import format_number

_MOST_LISTED = 60  # demand levels or paths
_PER_SUBSYSTEM = ("Min units", "Max units", "Mixing", "Required", "Redundancy", "Switch", "Switch reliability")
_ALWAYS = (
    "Units fail independently of each other. Common causes, such as a shared power supply or a fire, are not "
    "counted, and they can outweigh very small failure chances.",
    "The figures follow from the inputs below, and are no better than those.",
)
_BY_KIND: dict[SystemKind, tuple[str, ...]] = {
    "capacity": (
        "A subsystem delivers the sum of its units' capacities, and the system the least of its subsystems.",
        "Availability is the share of the time in which the system meets the demand. State probabilities are "
        "long-run averages and do not depend on the demand. Nothing is stored for later.",
        "Cost and the other resources add up unit by unit, with no discounts or fixed costs.",
    ),
    "mission": (
        "Every unit works at the start, and none is repaired. Reliability is the chance that the system works "
        "throughout the mission.",
        "Cost and the other resources add up unit by unit, with no discounts or fixed costs.",
    ),
    "tunable": (
        "A subsystem holds n equal units of reliability r in parallel, and works with chance 1 − (1 − r)^n. "
        "Nothing is repaired.",
        "With mission time T, a subsystem costs alpha × (−T / ln r)^beta × (n + e^(n/4)). Its volume is "
        "volume × n², and its weight is weight × n × e^(n/4).",
    ),
}
# An assumption that only matters where the catalog has this column, or this value.
_BY_CONTENT = {
    ("Availability low", "Probability low", "Reliability low"): "Some probabilities are intervals. The worst and the "
    "best case are the exact extremes that they allow, not confidence limits.",
    ("Redundancy",): "In cold standby one version is used, and a waiting unit does not age or fail. A switch “on "
    "demand” may fail at each use, and a “continuous” one at any time. “Continuous bound” is a lower bound for the "
    "latter, which asks the switch to last the whole mission.",
}


def assumptions(project: Project) -> Iterator[Block]:
    columns = () if isinstance(project.system, TunableSystem) else catalog_sheets(project)[0].header
    particular = [text for headings, text in _BY_CONTENT.items() if set(headings) & set(columns)]
    yield Heading("Assumptions")
    yield Bullets([_ALWAYS[0], *_BY_KIND[project.system.kind], *particular, _ALWAYS[1]])


def inputs(project: Project) -> Iterator[Block]:
    catalog, *demand = catalog_sheets(project)
    time, paths = getattr(project.system, "mission_time", None), getattr(project.system, "paths", None)
    yield Heading("Inputs")
    yield facts(
        {
            "Kind of system": project.system.kind.capitalize(),
            "Mission time": "" if time is None else format_number(time),
            "Structure": _structure(paths),
        }
    )
    for curve in demand:
        yield Heading("Demand curve", 2)
        if len(curve.rows) > _MOST_LISTED:
            yield from paragraphs(f"The first {_MOST_LISTED} of {len(curve.rows):,} levels. The plots show them all.")
        yield sheet_table(Sheet(curve.name, curve.header, curve.rows[:_MOST_LISTED]), 15)
    if shared := [heading for heading in catalog.header if heading in _PER_SUBSYSTEM]:
        rules = _columns(catalog, ["Subsystem", *shared])
        yield Heading("Subsystems", 2)
        if any(None in row for row in rules.rows):
            yield from paragraphs(
                "Where a cell is empty: one unit or more, mixing allowed, one unit required, active redundancy and "
                "a perfect switch.",
                small=True,
            )
        yield sheet_table(Sheet(rules.name, rules.header, list(dict.fromkeys(map(tuple, rules.rows)))), 15)
    yield Heading("Catalog", 2)
    versions = _columns(catalog, [name for name in catalog.header if name not in (*shared, "Mission time")])
    yield sheet_table(_without_repeats(versions), 12)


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


def _structure(paths: tuple[tuple[str, ...], ...] | None) -> str:
    if paths is None:
        return "All subsystems in series"
    listed = "; ".join(" + ".join(path) for path in paths[:_MOST_LISTED])
    rest = f"; and {len(paths) - _MOST_LISTED:,} more" if len(paths) > _MOST_LISTED else ""
    return f"It works while all subsystems on one of these paths work: {listed}{rest}"
