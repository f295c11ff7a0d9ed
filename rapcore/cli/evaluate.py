"""`rap evaluate`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from rapcore import solving
from rapcore.cli import arguments, display
from rapcore.model import InputError


def evaluate(
    file: arguments.ProjectArgument,
    designs: Annotated[Path, typer.Argument(help="JSON: one design, or a result of `rap solve --json`.")],
    as_json: arguments.JsonOption = False,
) -> None:
    """Give the exact figures of designs."""
    project = arguments.open_project(file)
    try:
        data = json.loads(designs.read_bytes())
    except ValueError as error:
        raise InputError(f"{designs}: {error}") from error
    evaluated = [solving.evaluate(project, design) for design in data.get("designs", [data])]
    if as_json:
        for design in evaluated:
            print(json.dumps(design.model_dump(mode="json", exclude_none=True)))
    else:
        display.print_designs(project, evaluated)
