"""The way down to a subsystem in one cell, such as “Compression > 50% train > Cooler”."""

import re

from rapcore.model.tree import Path

_STEP = re.compile(r"\s[>›]\s")
_LONE_MARKS = re.compile(r"(?<!\S)([>›])\1*(?!\S)")  # within a name, they are written once more


def path_text(path: Path) -> str:
    if len(path) == 1 and path_in(path[0]) == path:
        return path[0]
    return " > ".join(_LONE_MARKS.sub(r"\1\g<0>", name) for name in path)


def path_in(text: str) -> Path:
    """A path has a subsystem, an assembly and a subsystem at least. Anything else is one name."""
    steps = [step.strip() for step in _STEP.split(text)]
    names = tuple(_LONE_MARKS.sub(lambda marks: marks[0][1:] or marks[0], step) for step in steps)
    if len(names) > 1:
        return names if len(names) % 2 and all(names) else (text,)
    return names if names[0] != text.strip() and path_in(names[0]) != names else (text,)
