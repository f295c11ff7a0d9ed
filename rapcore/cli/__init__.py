"""The `rap` command."""

import atexit
import gc
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

from rapcore.cli import compile, evaluate, listings, report, shell, solve, study, tables
from rapcore.model import InputError

BAD_INPUT, INTERNAL_FAULT = 2, 3  # exit statuses; 1 means that a project has no design, and nothing else
_OBJECTS_BETWEEN_COLLECTIONS = 10_000
_COMMANDS: dict[str, Any] = {
    "solve": solve.solve,
    "evaluate": evaluate.evaluate,
    "study": study.study,
    "report": report.report,
    "import": tables.import_,
    "export": tables.export,
    "generate": study.generate,
    "examples": listings.examples,
    "solvers": listings.solvers,
    "compile": compile.compile_,
}


@contextmanager
def _exit_statuses() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(BAD_INPUT)
    except OSError as error:
        print(f"{error.filename}: {error.strerror}." if error.filename else error, file=sys.stderr)
        sys.exit(BAD_INPUT)
    except Exception:
        traceback.print_exc()
        print("\nThis is a fault in RAP Studio, not in your input. Please report the lines above.", file=sys.stderr)
        sys.exit(INTERNAL_FAULT)


def _without_types(parameters: list[Any]) -> list[Any]:
    """Newer versions of typer print Python's types, such as <bool>, in the help."""
    for parameter in parameters:
        takes_value = parameter.param_type_name == "option" and not parameter.is_flag
        placeholder = (parameter.metavar or "VALUE") if takes_value else None
        parameter.display_type_rich = lambda ctx, placeholder=placeholder: placeholder
    return parameters


class _Command(TyperCommand):
    def get_params(self, ctx: Any) -> list[Any]:
        return _without_types(super().get_params(ctx))

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except EOFError as error:  # typer would take it for a keyboard's, and exit with 1
            raise RuntimeError("Some data ended too early.") from error


class _Group(TyperGroup):
    def get_params(self, ctx: Any) -> list[Any]:
        return _without_types(super().get_params(ctx))


commands = typer.Typer(cls=_Group, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
commands.callback()(listings.version_option)
for _name, _function in _COMMANDS.items():
    commands.command(_name, cls=_Command)(_function)


def main() -> None:
    # Importing numba makes many objects and no garbage. Searching them, and again at the exit, slows a short run.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    with shell.safe_streams(), _exit_statuses():
        commands(shell.expanded(sys.argv[1:]) if sys.platform == "win32" else sys.argv[1:], prog_name="rap")
