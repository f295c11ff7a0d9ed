"""Arguments that several commands share."""

import re
import signal
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, get_args

import typer

from rapcore.editing.bands import with_band
from rapcore.examples import EXAMPLES, example
from rapcore.model import Goal, GoalKind, InputError, Project
from rapcore.model.reading import validated
from rapcore.solving import evaluate
from rapcore.storage.atomic import check_writable
from rapcore.storage.project_file import load
from rapcore.tables import Selection
from rapcore.text import parse_number, printable

ProjectArgument = Annotated[str, typer.Argument(metavar="FILE", help="A project file, or the name of an example.")]
GoalOption = Annotated[str | None, typer.Option("--goal", metavar="KIND", help=", ".join(get_args(GoalKind)))]
LimitOption = Annotated[
    list[str] | None, typer.Option("--limit", metavar="RESOURCE=MAX", help="Sets a limit; MAX `none` removes it.")
]
TargetOption = Annotated[
    str | None,
    typer.Option(
        "--target", metavar="P", help="The least success, such as 0.99, or a band such as SIL2; `none` removes it."
    ),
]
ResourceOption = Annotated[
    str | None, typer.Option("--resource", metavar="NAME", help="What counts in place of cost, such as mass.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON, for programs.")]
CsvOption = Annotated[
    Path | None,
    typer.Option(
        "--csv", metavar="OUT", help="Also write a summary and a bill of materials: CSV, or a .xlsx workbook."
    ),
]
DecimalCommaOption = Annotated[
    bool, typer.Option("--decimal-comma", help="Write CSV with semicolons and decimal commas, as in most of Europe.")
]


def check_outputs(outputs: Iterable[Path], inputs: Iterable[str | Path]) -> None:
    """Refuses at the start what would otherwise destroy an input or fail after a long run."""
    sources = {Path(name).resolve() for name in inputs if Path(name).is_file()}
    for output in outputs:
        if output.resolve() in sources:
            raise InputError(f"{output}: this file is an input, and would be overwritten.")
        if output.is_dir():
            raise InputError(f"{output}: this is a folder. Give a file name.")
        if not output.parent.is_dir():
            raise InputError(f"{output}: there is no folder {output.parent}.")
        check_writable(output)


def pairs(flag: str, texts: list[str] | None) -> dict[str, str]:
    found = {}
    for text in texts or []:
        key, equals, value = text.rpartition("=")
        if not equals or not key.strip():
            raise InputError(f"{flag} {text}: write it as NAME=VALUE.")
        found[key.strip()] = value.strip()
    return found


def optional_number(flag: str, text: str) -> float | None:
    try:
        return None if text.lower() == "none" else parse_number(text)
    except InputError as error:
        raise InputError(f"{flag}: {error}") from error


def open_project(
    source: str,
    goal: str | None = None,
    limits: list[str] | None = None,
    target: str | None = None,
    resource: str | None = None,
) -> Project:
    """The project in a file or an example, with its goal changed as the flags say."""
    project = example(source) if source in EXAMPLES and not Path(source).is_file() else load(source)
    if resource is not None:
        project = project.replace(goal=project.goal.replace(resource=resource))
    return with_goal(project, goal, limits, target)


def with_goal(project: Project, goal: str | None, limits: list[str] | None, target: str | None) -> Project:
    if band := re.fullmatch(r"(?i)SIL ?(\d)", target or ""):
        project, target = with_band(project, int(band[1])), None
    data = project.goal.model_dump()
    if goal is not None:
        data["kind"] = goal.replace("-", "_")
    if target is not None:
        data["target"] = optional_number("--target", target)
    changed = {name: optional_number(f"--limit {name}", text) for name, text in pairs("--limit", limits).items()}
    data["limits"] = {name: limit for name, limit in (data["limits"] | changed).items() if limit is not None}
    try:
        return project.replace(goal=validated(Goal, data))
    except InputError as error:
        raise InputError(f"Goal, {error}") from error


def named(project: Project, file: str) -> Project:
    """An export or a report calls a project without a name after its file."""
    return project.replace(name=project.name or printable(Path(file).stem))


def pinned_designs(project: Project) -> Selection:
    if not project.pinned:
        raise InputError("The project has no pinned design.")
    designs = [evaluate(project, pin.design) for pin in project.pinned]
    return Selection(project, designs, names=[pin.name for pin in project.pinned])


@contextmanager
def interruption() -> Iterator[threading.Event]:
    """An event that the first Ctrl+C sets, so that the best so far is still printed. The second one exits."""
    event = threading.Event()

    def interrupt(*_: object) -> None:
        event.set()
        signal.signal(signal.SIGINT, previous)

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield event
    finally:
        signal.signal(signal.SIGINT, previous)
