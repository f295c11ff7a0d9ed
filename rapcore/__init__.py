"""Redundancy allocation: how many of which components to put where.

The names below and the types in `rapcore.model` are kept in every later release.
"""

from rapcore import former_paths  # noqa: F401
from rapcore.examples import example
from rapcore.model import Design, InputError, Project, Result, problems
from rapcore.solving import evaluate, solve
from rapcore.solving.running import Progress
from rapcore.storage.project_file import load, save
from rapcore.version import __version__

__all__ = [
    "Design",
    "InputError",
    "Progress",
    "Project",
    "Result",
    "__version__",
    "evaluate",
    "example",
    "load",
    "problems",
    "save",
    "solve",
]
