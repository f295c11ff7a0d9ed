"""Tables and the progress bar. User text goes in as `Text`, so that brackets in a name are never markup."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from rich import box
from rich.console import Console
from rich.progress import BarColumn, TextColumn, TimeElapsedColumn
from rich.progress import Progress as ProgressBar
from rich.table import Table
from rich.text import Text

from rapcore.files import Selection
from rapcore.files.project_file import project_json
from rapcore.model import EvaluatedDesign, Project
from rapcore.text import (
    describe_filling,
    failure_word,
    format_failure,
    format_number,
    format_success,
    printable,
    resource_title,
    success_word,
)


def console() -> Console:
    terminal = Console(markup=False, highlight=False, emoji=False)
    if not terminal.is_terminal:
        terminal.width = 200
    return terminal


def announce(files: Iterable[Path]) -> None:
    print(f"Wrote {' and '.join(map(str, files))}.", file=sys.stderr)


def print_project(project: Project) -> None:
    """In UTF-8 whatever the console uses, so that what is redirected to a file opens again."""
    sys.stdout.buffer.write(project_json(project).encode())


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for header in headers:
        table.add_column(Text(printable(header)), overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    console().print(table)


def print_designs(selection: Selection) -> None:
    """One design is shown subsystem by subsystem; a front as one row per design."""
    project, designs, cases = selection.project, selection.designs, selection.cases
    headers = [
        *(resource_title(project, name) for name in project.resources),
        *(success_word(project).capitalize() + suffix for suffix in cases.values()),
        failure_word(project).capitalize() + cases["worst"],
    ]

    def figures(design: EvaluatedDesign) -> list[str]:
        return [
            *(format_number(amount, 9) for amount in design.uses.values()),
            *(format_success(getattr(design.failure, case)) for case in cases),
            format_failure(design.failure.worst),
        ]

    if len(designs) == 1:
        print_table(headers, [figures(designs[0])])
        print_table(["Subsystem", "Units"], ((part.name, describe_filling(part)) for part in designs[0].subsystems))
    elif designs:
        headers = ["Design", *headers]
        rows = [[str(name), *figures(design)] for name, _, design in selection.labelled()]
        units = ["; ".join(map(describe_filling, design.subsystems)) for design in designs]
        if sum(len(header) + 3 for header in headers) + max(map(len, units)) < console().width:
            print_table([*headers, "Units by subsystem"], ([*row, text] for row, text in zip(rows, units, strict=True)))
        else:
            print_table(headers, rows)
            console().print("The units of each design do not fit here; --csv and --json give them.")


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
