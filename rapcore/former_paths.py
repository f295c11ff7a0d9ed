"""Keeps the import paths of earlier releases working: each gives the very module that took its place."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_MOVED = {
    "files": "tables",
    "files.report": "report",
    "files.tables": "tables.reading",
    "files.tables.exporting": "tables.exporting",
    **{f"files.{name}": f"storage.{name}" for name in ("atomic", "decoding", "json_text", "project_file")},
    **{name: f"solving.{name}" for name in ("compiling", "running", "solvers", "verdicts")},
}


def _present_name(name: str) -> str | None:
    for former in sorted(_MOVED, key=len, reverse=True):
        if f"{name}.".startswith(f"rapcore.{former}."):
            return name.replace(f"rapcore.{former}", f"rapcore.{_MOVED[former]}", 1)
    return None


class FormerPaths:
    """A finder for `sys.meta_path`, and its own loader."""

    def find_spec(self, name: str, *_search: object) -> ModuleSpec | None:
        present = _present_name(name) if name.startswith("rapcore.") else None
        return None if present is None else ModuleSpec(name, self, loader_state=present)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, placeholder: ModuleType) -> None:
        assert placeholder.__spec__ is not None
        sys.modules[placeholder.__name__] = import_module(placeholder.__spec__.loader_state)


sys.meta_path.insert(0, FormerPaths())
