"""What a report says, in order: the answer, the designs, then the assumptions and the inputs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import TypeVar

from rapcore import analysis
from rapcore.diagram import as_svg, block_diagram
from rapcore.files.designs import Selection, bill_of_materials
from rapcore.files.report import plots
from rapcore.files.report.blocks import WIDTH, Block, Heading, Picture, facts, paragraphs, sheet_table, table
from rapcore.files.report.inputs import assumptions, inputs
from rapcore.files.sheets import Sheet
from rapcore.model import EvaluatedDesign, Project, Status
from rapcore.solvers import SOLVERS
from rapcore.text import STATUS_NAMES, describe_bound, describe_goal, printable
from rapcore.version import __version__

Item = TypeVar("Item")
_MOST_DESCRIBED, _SAMPLED, _MOST_LISTED = 5, 3, 60  # designs
_MOST_STEPS, _MOST_ROWS = 5, 40
_PAGE_HEIGHT = 900
_MEANINGS: dict[Status, str] = {
    "optimal": "No design within the limits is better, under the assumptions below.",
    "feasible": "The figures are exact, but it is not proved that no design is better.",
    "infeasible": "This is proved.",
    "unknown": "It is not proved that there is no design.",
}


def report_blocks(selection: Selection) -> Iterator[Block]:
    project, result = selection.project, selection.result
    labelled = [(printable(str(name)), status, design) for name, status, design in selection.labelled()]
    described = labelled if len(labelled) <= _MOST_DESCRIBED else _spread(labelled, _SAMPLED)
    yield from paragraphs(project.notes)
    yield Heading("Goal and result")
    yield facts(_run_facts(selection))
    front = Selection(project, result.designs if result and len(result.designs) > 1 else selection.designs)
    if labelled and len(front.designs) > 1:
        yield Heading("Designs")
        yield plots.front_plot(front, {name: design for name, _, design in described})
        yield from _overview(project, labelled, len(described))
    if result and result.status == "feasible" and len(result.history) > 1 and not project.goal.is_front:
        yield Heading("Progress of the search", 2)
        yield plots.convergence_plot(project, result)
    for name, status, design in described:
        yield Heading(f"Design {name}" if name.isdigit() else name)
        yield from _design(project, design, status)
    yield from assumptions(project)
    yield from inputs(project)


def _spread(items: Sequence[Item], count: int) -> list[Item]:
    """The first, the last, and others at even steps between."""
    return [items[round(step * (len(items) - 1) / (count - 1))] for step in range(count)]


def _run_facts(selection: Selection) -> dict[str, str]:
    result = selection.result
    rows = {
        "Goal": describe_goal(selection.project),
        "Status": "The designs were evaluated as given, not searched for.",
    }
    if result is not None:
        changed = ", ".join(f"{name} = {value}" for name, value in (selection.settings or {}).items())
        summary = f": {SOLVERS[result.solver].summary}" if result.solver in SOLVERS else ""
        rows |= {
            "Status": f"{STATUS_NAMES[result.status]}. {_MEANINGS[result.status]}",
            "Remark": result.message,
            "Proved bound": describe_bound(selection.project, result),
            "Solver": result.solver + summary,
            "Settings": changed,
            "Seed": str(result.seed),
            "Effort": f"{result.seconds:.3g} s"
            + (f", {result.evaluations:,} evaluations" if result.evaluations else ""),
        }
    return rows | {"Made with": f"RAP Studio {__version__} on {date.today().isoformat()}"}


def _overview(project: Project, labelled: list[tuple[str, str, EvaluatedDesign]], described: int) -> Iterator[Block]:
    listed = labelled if len(labelled) <= _MOST_LISTED else _spread(labelled, _MOST_LISTED)
    if described < len(labelled):
        part = f" The table lists {len(listed)} of them at even steps; an export has all." * (listed is not labelled)
        yield from paragraphs(
            f"There are {len(labelled):,} designs.{part} The first, the middle and the last are described below. "
            f"To have others described, choose up to {_MOST_DESCRIBED} for the report."
        )
    figures = [analysis.key_figures(project, design) for _, _, design in listed]
    rows = [
        [name, *(c.text for c in own.values()), status] for (name, status, _), own in zip(listed, figures, strict=True)
    ]
    yield table(["Design", *figures[0], "Status"], rows, [False, *[True] * len(figures[0]), False])


def _design(project: Project, design: EvaluatedDesign, status: str) -> Iterator[Block]:
    explanation = analysis.explain(project, design)
    tables, supply = analysis.tables(project, explanation), explanation.supply
    figures = analysis.key_figures(project, design) | (analysis.supply_figures(supply) if supply else {})
    rows = {"Status": status} | {title: cell.text for title, cell in figures.items()}
    yield facts(
        rows | {"Weakest subsystem": explanation.weakest or "", "Outside the goal": " ".join(explanation.breaches)}
    )
    drawing = block_diagram(project.system, explanation, WIDTH)
    yield Heading("Block diagram", 2)
    yield from paragraphs(drawing.note, small=True)
    yield from (Picture(as_svg(page)) for page in drawing.pages(_PAGE_HEIGHT))
    materials = bill_of_materials(Selection(project, [design]))
    yield Heading(materials.name, 2)
    yield sheet_table(Sheet(materials.name, materials.header[1:], [row[1:] for row in materials.rows]), 8)
    yield from _text_table(tables["importance"], len(design.subsystems))
    if supply is not None:
        yield Heading("Capacity against demand", 2)
        yield from paragraphs(" ".join(analysis.SUPPLY_HELP.splitlines()), small=True)
        yield plots.supply_plot(supply)
    if (curve := analysis.failure_over_time(project, design)) is not None:
        yield Heading("Reliability over time", 2)
        yield plots.time_plot(curve, curve.times[-1] / 2)
    for name, most in (
        ("levels", _MOST_ROWS),
        ("uncertainty", _MOST_STEPS),
        ("additions", _MOST_STEPS),
        ("removals", _MOST_STEPS),
    ):
        if name in tables and tables[name].rows:
            yield from _text_table(tables[name], most)


def _text_table(source: analysis.TextTable, most: int) -> Iterator[Block]:
    rows, bar = source.rows[:most], source.share_column
    numeric = [cell.value is not None for cell in rows[0]]
    made = table(source.headers, [[cell.text for cell in row] for row in rows], numeric)
    yield Heading(source.title + (f" (the first {most} of {len(source.rows):,})" if len(source.rows) > most else ""), 2)
    yield from paragraphs(" ".join(source.help.splitlines()), small=True)
    yield made if bar is None else replace(made, bar_column=bar, bars=[row[bar].value or 0.0 for row in rows])
