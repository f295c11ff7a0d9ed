"""Tables and the progress bar. User text goes in as `Text`, so that brackets in a name are never markup."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from rich import box
from rich.console import Console
from rich.progress import BarColumn, TextColumn, TimeElapsedColumn
from rich.progress import Progress as ProgressBar
from rich.table import Table
from rich.text import Text

from rapcore import analysis, decision
from rapcore.decision.recommendation import is_another
from rapcore.model import EvaluatedDesign, Project
from rapcore.model.tree import has_overhauls, way
from rapcore.storage.json_text import in_ascii
from rapcore.storage.project_file import project_json
from rapcore.tables import Selection
from rapcore.text import describe_design, design_lines, printable

_LONGEST_LIST, _EXCERPT = 40, 20  # designs


def console() -> Console:
    terminal = Console(markup=False, highlight=False, emoji=False)
    if not terminal.is_terminal:
        terminal.width = 200
    return terminal


def announce(files: Iterable[Path]) -> None:
    print(f"Wrote {' and '.join(map(str, files))}.", file=sys.stderr)


def warn(text: str) -> None:
    print(printable(f"Warning: {text}"), file=sys.stderr, flush=True)


def print_project(project: Project) -> None:
    """In ASCII, which no shell recodes, so that what is redirected to a file opens again."""
    print(in_ascii(project_json(project)), end="")


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for header in headers:
        table.add_column(Text(printable(header)), overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    console().print(table)


def _fits(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> bool:
    return sum(max(map(len, column)) + 3 for column in zip(headers, *rows, strict=True)) <= console().width


def say(text: str, style: str | None = None) -> None:
    if text:
        console().print(printable(text), style=style)


def print_design(project: Project, design: EvaluatedDesign) -> None:
    figures = analysis.key_figures(project, design)
    titles, values = list(figures), [cell.text for cell in figures.values()]
    if upgrade := analysis.today_and_after(project, design):
        print_table(upgrade.headers, [[cell.text for cell in row] for row in upgrade.rows])
    elif _fits(titles, [values]):
        print_table(titles, [values])
    else:
        print_table(["Figure", "Value"], zip(titles, values, strict=True))
    say(decision.describe_outcome(project, design))
    print_table(["Subsystem", "Units"], [(way(path), words) for path, words in design_lines(project, design).items()])
    if has_overhauls(project.system):
        say(analysis.describe_causes(project, analysis.explain(project, design)))
    say(analysis.independence_remark(project, design))


def print_designs(selection: Selection) -> None:
    """One design is shown subsystem by subsystem; several as one row each."""
    project, designs = selection.project, selection.designs
    if len(designs) == 1:
        print_design(project, designs[0])
    elif designs:
        figures = [analysis.key_figures(project, design) for design in designs]
        headers = ["Design", *figures[0]]
        rows = [
            [str(name), *(cell.text for cell in own.values())]
            for (name, _, _), own in zip(selection.labelled(), figures, strict=True)
        ]
        with_units = [
            [*row, "; ".join(describe_design(project, design))] for row, design in zip(rows, designs, strict=True)
        ]
        if _fits([*headers, "Units by subsystem"], with_units):
            print_table([*headers, "Units by subsystem"], with_units)
        else:
            print_table(headers, rows)
            say("The units of each design do not fit here; --csv and --json give them.")


def print_front(selection: Selection, chosen: int, whole: bool) -> None:
    """A long front is cut to an excerpt, unless it is wanted `whole`. The chosen design is then shown in full."""
    project, designs = selection.project, selection.designs
    if whole or len(designs) <= _LONGEST_LIST:
        print_designs(selection)
    else:
        shown = decision.excerpt(project, designs, _EXCERPT)
        print_designs(replace(selection, designs=[designs[index] for index in shown]))
        say(f"These are {len(shown)} of {len(designs):,} designs. --all, --csv and --json give every one.")
        if project.goal.against == "cost" and not project.goal.resolution:
            goal = decision.useful_front(project.replace(goal=project.goal.replace(resolution=None)))
            ceiling = f"--ceiling {goal.ceiling!r} " if goal.ceiling else ""
            say(f"For a shorter front that is found sooner, add {ceiling}--resolution {goal.resolution}.")
    why = decision.why_sensible(project, designs)
    lead = f"Design {chosen + 1} is the one to look at first ({why}):"
    say(lead if why else f"The trade-off has no knee. Design {chosen + 1} in full:", "bold")
    print_design(project, designs[chosen])


def print_around(around: decision.Around) -> None:
    for section in decision.sections(around).values():
        console().print()
        say(section.table.title, "bold")
        say(section.lead)
        headers, rows = section.table.headers, [[cell.text for cell in row] for row in section.table.rows]
        if rows and _fits(headers, rows):
            print_table(headers, rows)
        elif rows:  # the last column is prose, and goes below
            print_table(["", *headers[:-1]], ([str(number), *row[:-1]] for number, row in enumerate(rows, start=1)))
            print_table(["", headers[-1]], ([str(n), row[-1]] for n, row in enumerate(rows, start=1) if row[-1]))
        say(section.note)
    if around.safest is not None:
        console().print()
        say("The safest choice", "bold")
        say(decision.describe_safest(around))
        if around.safest.design is not None and is_another(around):
            print_design(around.project, around.safest.design)


@contextmanager
def progress_bar(enabled: bool = True) -> Iterator[Callable[[str, float | None], None]]:
    """Gives a function of (text, fraction done). The bar is drawn on standard error, if that is a terminal."""
    errors = Console(stderr=True)
    columns = BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with ProgressBar(*columns, console=errors, transient=True, disable=not (enabled and errors.is_terminal)) as bar:
        task = bar.add_task("", total=None)

        def update(text: str, fraction: float | None) -> None:
            bar.update(task, description=text, total=None if fraction is None else 1.0, completed=fraction)

        yield update
