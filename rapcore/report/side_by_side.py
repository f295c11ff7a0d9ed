"""Several chosen designs on the first page, each with where it comes from and whether it meets the goal."""

from collections.abc import Iterator, Sequence

from rapcore import analysis
from rapcore.brevity import Brevity
from rapcore.decision.phrases import describe_purchase
from rapcore.model import EvaluatedDesign
from rapcore.model.tree import fillings_in, subsystems_in, way
from rapcore.report.blocks import Block, Heading, paragraphs, table
from rapcore.tables.designs import Selection
from rapcore.text import shortened

_MOST_SUBSYSTEMS = 10


def is_a_choice(selection: Selection) -> bool:
    """Whether there are several designs that someone picked, and not a whole trade-off."""
    whole = selection.result is not None and list(selection.designs) == list(selection.result.designs)
    return len(selection.designs) > 1 and not whole


def side_by_side(selection: Selection, shown: Sequence[tuple[str, analysis.Explanation]]) -> Iterator[Block]:
    project, designs = selection.project, [explanation.design for _, explanation in shown]
    brevity = Brevity(project, designs)
    figures = [brevity.figures(analysis.key_figures(project, design, cost_parts=False)) for design in designs]
    rows = [
        ["Origin", *(_origin(selection, design) for design in designs)],
        ["Goal", *("Misses the goal" if each.breaches else "Meets the goal" for _, each in shown)],
        *([title, *(own[title].text for own in figures)] for title in figures[0]),
    ]
    held = [
        {site.path: describe_purchase(site.item, own) for site, own, _ in fillings_in(project.system, design)}
        for design in designs
    ]
    paths = [site.path for site in subsystems_in(project.system) if any(site.path in own for own in held)]
    units = [[way(path), *(own.get(path, "") for own in held)] for path in paths]
    listed = units if len(units) <= _MOST_SUBSYSTEMS else [row for row in units if len(set(row[1:])) > 1]
    yield Heading("The designs side by side", 2)
    headers = ["", *(shortened(name, 30) for name, _ in shown)]
    yield table(headers, [*rows, *listed[:_MOST_SUBSYSTEMS]], [False] * len(headers))
    rest = (len(units) - len(listed[:_MOST_SUBSYSTEMS]), "subsystems"), (len(selection.designs) - len(shown), "designs")
    yield from paragraphs(" ".join(f"Further {noun} ({count:,}) follow." for count, noun in rest if count), True)


def _origin(selection: Selection, design: EvaluatedDesign) -> str:
    def among(others: Sequence[EvaluatedDesign]) -> bool:
        return any(other.subsystems == design.subsystems for other in others)

    if (result := selection.result) is not None and among(result.designs):
        return "Proved optimal" if result.status == "optimal" else "Found, not proved"
    return "Found around the answer" if among(selection.found_nearby) else "Made by hand"
