"""The folder in which the file dialogs for tables and reports start: the one last used."""

from pathlib import Path

from app.folders import preferences

_KEY = "exchange/folder"


def last_folder() -> Path:
    folder = Path(str(preferences().value(_KEY, "")))
    return folder if folder.is_absolute() and folder.is_dir() else Path.home()


def remember_folder(file: Path) -> None:
    preferences().setValue(_KEY, str(file.absolute().parent))
