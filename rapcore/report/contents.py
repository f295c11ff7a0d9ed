"""What a report says, in order: the decision, the run, the alternatives, the designs, the assumptions, the inputs."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import cache

from rapcore import analysis, decision
from rapcore.charts.convergence import convergence_chart
from rapcore.charts.designs import designs_chart, points_of, series_of
from rapcore.decision.fronts import prices_failure
from rapcore.diagram import as_svg, block_diagram
from rapcore.model import EvaluatedDesign, Project
from rapcore.model.tree import has_installed
from rapcore.report.blocks import (
    WIDTH,
    Block,
    Heading,
    PageBreak,
    Paragraph,
    Picture,
    callout,
    chart_picture,
    explained,
    facts,
    paragraphs,
    sheet_table,
    table,
    text_table,
)
from rapcore.report.first_page import MEANINGS, first_page, warnings
from rapcore.report.inputs import assumptions, inputs
from rapcore.report.kinds import KINDS
from rapcore.report.side_by_side import is_a_choice
from rapcore.solving.solvers import SOLVERS
from rapcore.tables.designs import Selection, bill_of_materials
from rapcore.tables.sheets import Sheet
from rapcore.text import STATUS_NAMES, describe_bound, describe_goal, design_label, printable, shortened
from rapcore.version import __version__

_MOST_DESCRIBED, _MOST_LISTED = 5, 40  # designs
_MOST_ROWS = {"outages": 40, "levels": 12, "uncertainty": 5, "additions": 5, "removals": 5}  # by table
_PAGE_HEIGHT = 900
_ROOM_FOR_A_PLOT = 6  # lines of subsystems and warnings on the first page


def leading_design(selection: Selection) -> EvaluatedDesign:
    """The design that the first page is about."""
    project, designs = selection.project, selection.designs
    answers = () if project.goal.is_front or selection.result is None else selection.result.designs
    if answers and answers[0] in designs:
        return answers[0]
    choosable = project.goal.is_front or prices_failure(project)
    return designs[decision.sensible_design(project, designs) if choosable else 0]


def report_blocks(selection: Selection, around: decision.Around | None) -> Iterator[Block]:
    project, result = selection.project, selection.result
    if selection.designs:
        yield from _with_designs(selection, around)
    else:
        if result is not None:
            yield callout(f"{STATUS_NAMES[result.status]}. {result.message}")
        yield from _run(selection)
    yield from assumptions(project)
    yield from inputs(project)


def _with_designs(selection: Selection, around: decision.Around | None) -> Iterator[Block]:
    project, result, designs = selection.project, selection.result, selection.designs
    labels = [(printable(str(name)), status) for name, status, _ in selection.labelled()]
    titles = [f"Design {name}" if name.isdigit() else name for name, _ in labels]
    lead = designs.index(around.design if around else leading_design(selection))
    described = range(len(designs)) if len(designs) <= _MOST_DESCRIBED else [lead]
    sections = {key: part for key, part in decision.sections(around).items() if part.table.rows} if around else {}
    explain = cache(lambda index: analysis.explain(project, designs[index]))

    beside = sorted([lead, *(index for index in range(len(designs)) if index != lead)][:_MOST_DESCRIBED])
    compared = [(titles[index], explain(index)) for index in beside] if is_a_choice(selection) else []
    yield from first_page(selection, design_label(titles[lead]), designs[lead], explain(lead), around, compared)
    near = around.neighbours if around else None
    plot = [_neighbours_plot(project, near)] if near and len(near.designs) > 1 else []
    roomy = (
        not (compared or has_installed(project.system))
        and len(project.system.subsystems) + 3 * len(warnings(project)) <= _ROOM_FOR_A_PLOT
    )
    yield from (replace(picture, last=True) for picture in plot if roomy)
    yield PageBreak()
    yield from _run(selection)
    front = Selection(project, result.designs if result and len(result.designs) > 1 else designs)
    if len(front.designs) > 1:
        yield Heading("Designs")
        yield _front_plot(front, {labels[index][0]: designs[index] for index in described})
        yield from _overview(selection, labels, titles[lead] if len(described) < len(designs) else "")
    if sections:
        yield Heading("Around the answer" if len(front.designs) == 1 else f"Around {titles[lead]}")
        yield from _around(sections, [] if roomy else plot)
    for index in described:
        yield Heading(
            "The design in detail"
            if len(front.designs) == 1 and (not selection.names or labels[0][1] != "Evaluated")
            else titles[index]
        )
        yield from _design(project, explain(index), labels[index][1])


def _neighbours_plot(project: Project, near: decision.Neighbours) -> Picture:
    """Total against purchase cost where failure has a price, and otherwise success against cost."""
    points, against_cost = (
        points_of(near.designs, project.goal.resource),
        project.replace(goal=project.goal.replace(kind="cost_front")),
    )
    return chart_picture(
        designs_chart(
            against_cost if project.goal.is_front else project,
            points,
            by_total=prices_failure(project),
            curve=points,
            answer=points[[near.position]],
            answer_name="this design",
        )
    )


def _front_plot(front: Selection, marked: dict[str, EvaluatedDesign]) -> Picture:
    resource, labels = front.project.goal.resource, [shortened(name, 24) for name in marked]
    chart = designs_chart(front.project, points_of(front.designs, resource))
    rings = series_of(front.project, points_of(list(marked.values()), resource))
    rings = replace(rings, style="rings", name="Described below", colour=1, size=18, labels=labels, labels_at="below")
    return chart_picture(replace(chart, series=[*chart.series, rings]))


def _run(selection: Selection) -> Iterator[Block]:
    project, result = selection.project, selection.result
    rows = {"Goal": describe_goal(project), "Status": "The designs were evaluated as given, not searched for."}
    if result is not None:
        rows["Status"] = "None of these designs is the answer of the search."
    own = [printable(str(name)) for name, _, design in selection.labelled() if result and design in result.designs]
    if result is not None and (own or not selection.designs):
        whose = f" This is said of {', '.join(own[:_MOST_DESCRIBED])} alone." * (len(own) < len(selection.designs))
        changed = ", ".join(f"{name} = {value}" for name, value in (selection.settings or {}).items())
        summary = f": {SOLVERS[result.solver].summary}" if result.solver in SOLVERS else ""
        rows |= {
            "Status": f"{STATUS_NAMES[result.status]}. {MEANINGS[result.status]}{whose}",
            "Remark": result.message if selection.designs else "",
            "Proved bound": describe_bound(project, result),
            "Solver": result.solver + summary,
            "Settings": changed,
            "Seed": str(result.seed),
            "Effort": f"{result.seconds:.3g} s"
            + (f", {result.evaluations:,} evaluations" if result.evaluations else ""),
        }
    if project.notes.strip():
        yield Heading("About the project")
        yield from paragraphs(project.notes)
    yield Heading("Goal and result")
    yield facts(rows | {"Made with": f"RAP Studio {__version__} on {date.today().isoformat()}"})
    if result and own and result.status == "feasible" and len(result.history) > 1 and not project.goal.is_front:
        yield Heading("Progress of the search", 2)
        evaluations = max(result.evaluations, result.history[-1][0])
        yield chart_picture(convergence_chart(project, "Evaluations", evaluations, result.history))


def _overview(selection: Selection, labels: list[tuple[str, str]], only_described: str) -> Iterator[Block]:
    project, designs = selection.project, selection.designs
    listed = decision.excerpt(project, designs, _MOST_LISTED)
    if only_described:
        part = f" The table lists {len(listed)} of them; an export has all." * (len(listed) < len(designs))
        yield from paragraphs(
            f"There are {len(designs):,} designs.{part} {only_described} is described below. "
            f"To have others described, choose up to {_MOST_DESCRIBED} for the report."
        )
    figures = {index: analysis.key_figures(project, designs[index], cost_parts=False) for index in listed}
    rows = [[labels[i][0], *(cell.text for cell in own.values()), labels[i][1]] for i, own in figures.items()]
    yield table(["Design", *figures[0], "Status"], rows, [False, *[True] * len(figures[0]), False])


def _around(sections: dict[str, decision.Section], plot: list[Picture]) -> Iterator[Block]:
    for key, section in sections.items():
        heading, *small_print = explained(section.table.title, section.table.help)
        yield from (heading, Paragraph(printable(section.lead), leading=True), *small_print)
        yield from plot if key == "neighbours" else []
        yield text_table(section.table)
        yield from paragraphs(section.note)


def _design(project: Project, explanation: analysis.Explanation, status: str) -> Iterator[Block]:
    design, tables = explanation.design, analysis.tables(project, explanation)
    yield facts(
        {"Status": status}
        | {title: cell.text for title, cell in analysis.key_figures(project, design).items()}
        | {"Weakest subsystem": explanation.weakest or "", "Outside the goal": " ".join(explanation.breaches)}
        | {"Remark": explanation.remark}
    )
    drawing = block_diagram(project.system, explanation, WIDTH)
    yield from explained("Block diagram", drawing.note)
    yield from (Picture(as_svg(page)) for page in drawing.pages(_PAGE_HEIGHT))
    materials = bill_of_materials(Selection(project, [design]))
    yield Heading(materials.name, 2)
    yield sheet_table(Sheet(materials.name, materials.header[1:], [row[1:] for row in materials.rows]), 8)
    for name in ("trips", "importance", "causes"):
        yield from _table(tables.get(name), None)
    yield from KINDS[project.system.kind].behaviour(project, explanation)
    for name, most in _MOST_ROWS.items():
        yield from _table(tables.get(name), most)


def _table(source: analysis.TextTable | None, most: int | None) -> Iterator[Block]:
    if source is not None and source.rows:
        cut = f" (the first {most} of {len(source.rows):,})" if most and len(source.rows) > most else ""
        yield from explained(source.title + cut, source.help)
        yield text_table(source, most)
