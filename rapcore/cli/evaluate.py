"""`rap evaluate`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from rapcore import solving
from rapcore.cli import arguments, display, runs
from rapcore.storage.decoding import naming
from rapcore.storage.project_file import load_designs
from rapcore.tables import Selection, design_files, export_designs
from rapcore.tables.designs import designs_as_json_data


def evaluate(
    file: arguments.ProjectArgument,
    designs: Annotated[
        Path | None,
        typer.Argument(help="JSON: one design, or a result of `rap solve --json`. Without it, the pinned designs."),
    ] = None,
    as_json: arguments.JsonOption = False,
    csv: arguments.CsvOption = None,
    decimal_comma: arguments.DecimalCommaOption = False,
    semicolons: runs.SemicolonsOption = False,
) -> None:
    """Give the exact figures of designs."""
    project = arguments.open_project(file)
    if csv is not None:
        arguments.check_outputs(design_files(csv), [file, designs or file])
    given = load_designs(designs) if designs else None
    with naming(file):
        selection = (
            Selection(project, [solving.evaluate(project, design) for design in given])
            if given
            else arguments.pinned_designs(project)
        )
    runs.warn(file, project)
    if as_json:
        for data in designs_as_json_data(project, selection.designs):
            print(json.dumps(data))
    else:
        display.print_designs(selection)
    if csv is not None:
        display.announce(export_designs(csv, selection, decimal_comma=decimal_comma, semicolons=semicolons))
