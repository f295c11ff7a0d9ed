"""The project file."""

import json
import os
from pathlib import Path

from rapcore.files.atomic import write_atomically
from rapcore.model import InputError, Project
from rapcore.model.reading import validated


def load(path: str | os.PathLike[str]) -> Project:
    """Opens a project, finished or not. Raises InputError for anything that is not one."""
    try:
        return validated(Project, json.loads(Path(path).read_bytes()))
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {error}") from error


def project_json(project: Project) -> str:
    return project.model_dump_json(indent=1, exclude_none=True) + "\n"


def save(project: Project, path: str | os.PathLike[str]) -> None:
    """Raises OSError if the file cannot be written, and then leaves the earlier file whole."""
    write_atomically(path, project_json(project).encode())
