"""Redundancy allocation: how many of which components to put where.

The names below and the types in `rapcore.model` are kept in every later release.
"""

from rapcore.examples import example
from rapcore.files.project_file import load, save
from rapcore.model import Design, InputError, Project, Result, problems
from rapcore.running import Progress
from rapcore.solving import evaluate, solve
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
