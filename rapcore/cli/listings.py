"""`rap examples`, `rap solvers` and `rap --version`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from rapcore.cli import arguments, display
from rapcore.examples import EXAMPLE_GROUPS, example
from rapcore.solving.solvers import SOLVERS, solver_named
from rapcore.storage.project_file import save
from rapcore.version import __version__


def _print_version(asked: bool) -> None:
    if asked:
        print(f"RAP Studio {__version__}")
        raise typer.Exit


def version_option(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Redundancy allocation: how many of which components to put where."""


def examples(
    name: Annotated[str | None, typer.Argument(help="Print this example's project file.")] = None,
    output: Annotated[Path | None, typer.Option("-o", "--output", help="Save it here instead.")] = None,
    as_json: arguments.JsonOption = False,
) -> None:
    """List the example projects, or give one to start from."""
    if name is not None and output is not None:
        save(example(name), output)
    elif name is not None:
        display.print_project(example(name))
    else:
        rows = [
            {"name": entry.name, "kind": project.system.kind, "title": entry.title, "summary": entry.summary}
            | {"source": project.notes}
            for group in EXAMPLE_GROUPS.values()
            for entry in group
            for project in [example(entry.name)]
        ]
        if as_json:
            print(json.dumps(rows))
        else:
            display.print_table(["Name", "Kind", "Title", "What it shows"], (list(row.values())[:4] for row in rows))


def solvers(
    name: Annotated[str | None, typer.Argument(help="List this solver's settings.")] = None,
    as_json: arguments.JsonOption = False,
) -> None:
    """List the solvers, or one solver's settings."""
    chosen = list(SOLVERS.values()) if name is None else [solver_named(name)]
    if as_json:
        rows = [
            {"name": s.name, "summary": s.summary, "kinds": s.kinds, "goals": s.goals}
            | {"settings": s.settings.model_json_schema()["properties"]}
            for s in chosen
        ]
        print(json.dumps(rows))
    elif name is None:
        display.print_table(
            ["Name", "Systems", "Goals", "Method"],
            ((s.name, ", ".join(s.kinds), ", ".join(s.goals), s.summary) for s in chosen),
        )
    else:
        display.print_table(
            ["Setting", "Default", "Meaning"],
            ((key, str(f.default), f.description or "") for key, f in chosen[0].settings.model_fields.items()),
        )
