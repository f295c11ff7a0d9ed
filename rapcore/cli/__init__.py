"""The `rap` command."""

import os
import sys

import typer

from rapcore.cli import evaluate, listings, report, solve, study, tables
from rapcore.model import InputError

commands = typer.Typer(
    help="Redundancy allocation: how many of which components to put where.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
commands.callback()(listings.version_option)
commands.command("solve")(solve.solve)
commands.command("evaluate")(evaluate.evaluate)
commands.command("study")(study.study)
commands.command("report")(report.report)
commands.command("import")(tables.import_)
commands.command("export")(tables.export)
commands.command("generate")(study.generate)
commands.command("examples")(listings.examples)
commands.command("solvers")(listings.solvers)


def main() -> None:
    """Exits with 0 on success, 1 where a file has no design, and 2 for bad input."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")  # a legacy console must not turn a name into a crash
    try:
        commands(prog_name="rap")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        print(f"{error.filename}: {error.strerror}." if error.filename else error, file=sys.stderr)
        sys.exit(2)
