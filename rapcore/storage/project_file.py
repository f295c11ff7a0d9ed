"""The project file, and files of designs."""

import os
from functools import cache
from typing import Any

from pydantic import BaseModel

from rapcore.model import Design, InputError, Project, Version
from rapcore.model.limits import MAX_FILE_BYTES
from rapcore.model.project import FORMAT_VERSION
from rapcore.model.reading import validated
from rapcore.storage.atomic import write_atomically
from rapcore.storage.decoding import naming, read_bytes
from rapcore.storage.json_text import MAX_VALUES, read_json, readable_json

_LEADING = ("format_version", "kind", "name", "mission_time")  # these come first
_ALWAYS = {"format_version", "kind", "name", "goal", "reliability", "subsystems", "versions", "states", "demand"}


def load(path: str | os.PathLike[str]) -> Project:
    """Opens a project, finished or not. Raises InputError for anything that is not one."""
    with naming(path):
        return project_from_bytes(read_bytes(path))


def project_from_bytes(content: bytes) -> Project:
    data = read_json(content, "a RAP Studio project")
    if not isinstance(data, dict) or not data.keys() & {"format_version", "system"}:
        raise InputError("This is JSON, but not a RAP Studio project: it has no “system”.")
    version = data.get("format_version", FORMAT_VERSION)
    if type(version) in (int, float) and version > FORMAT_VERSION:
        raise InputError(
            f"This project has format version {version}, from a newer RAP Studio. "
            f"This one reads versions up to {FORMAT_VERSION}, so update it to open the file."
        )
    return validated(Project, data)


def load_designs(path: str | os.PathLike[str]) -> list[Design]:
    """The designs in a file that holds one design, a list of them, or a result of `rap solve --json`."""
    with naming(path):
        data = read_json(read_bytes(path), "a design")
        entries = data.get("designs", [data]) if isinstance(data, dict) else data
        if not isinstance(entries, list) or not entries:
            raise InputError("The file holds no design.")
        designs = []
        for number, entry in enumerate(entries, start=1):
            with naming(f"Design {number}"):
                if not isinstance(entry, dict) or "subsystems" not in entry:
                    raise InputError("It has no “subsystems”.")
                designs.append(validated(Design, {"subsystems": entry["subsystems"]}))
        return designs


def project_json(project: Project) -> str:
    return readable_json(_plain(project))


def save(project: Project, path: str | os.PathLike[str]) -> None:
    """Raises OSError if the file cannot be written, and then leaves the earlier file whole."""
    try:
        content = project_json(project).encode()
    except UnicodeEncodeError as error:
        raise InputError(f"{path}: A name or the notes hold half of a character (a lone surrogate).") from error
    if len(content) > MAX_FILE_BYTES or sum(map(content.count, b",[{")) > MAX_VALUES:
        raise InputError(f"{path}: The project is past the size limit of a file, so it could not be opened again.")
    write_atomically(path, content)


@cache
def _fields(model: type[BaseModel]) -> list[tuple[str, Any]]:
    """(name, the value at which it is left out) in the order of the file."""
    never = object()
    names = sorted(model.model_fields, key=lambda name: (*_LEADING, name).index(name))
    return [
        (name, never if name in _ALWAYS else model.model_fields[name].get_default(call_default_factory=True))
        for name in names
    ]


def _plain(value: Any) -> Any:
    """JSON data without the fields that have their default, and with 50 in place of 50.0."""
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, BaseModel):
        held = value.__dict__
        fields = _fields(type(value))
        if isinstance(value, Version):
            stateless = not held.get("states") and (value.is_assembly or getattr(value, "by_repair", False))
            left_out = {"states": stateless, "subsystems": not value.is_assembly}
            fields = [field for field in fields if not left_out.get(field[0])]
        return {name: _plain(held[name]) for name, default in fields if held[name] != default}
    return value
