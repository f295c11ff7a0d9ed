"""Where the window keeps its own files."""

import os
from pathlib import Path

import platformdirs
from PySide6.QtCore import QSettings


def state_folder() -> Path:
    """Holds the preferences, the log and the recovery copies."""
    return Path(os.environ.get("RAPSTUDIO_STATE") or platformdirs.user_state_dir("rapstudio", appauthor=False))


def preferences() -> QSettings:
    return QSettings(str(state_folder() / "window.ini"), QSettings.Format.IniFormat)
