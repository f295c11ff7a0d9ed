"""The example projects and other data that ship with the product."""

from pathlib import Path

from rapcore.files.project_file import load
from rapcore.model import InputError, Project

EXAMPLES = {
    "lev4": "Four subsystems of up/down units: the cheapest plant for 99% availability",
    "lev5": "Five subsystems under a year's load curve",
    "lev4a": "lev4 with uncertain availabilities: worst case against best case",
    "lev5a": "lev5 with uncertain availabilities",
    "slz9": "Nine subsystems of three-state units with interval probabilities",
    "standby14": "Fourteen subsystems, each active or in cold standby",
    "fyffe14": "Fourteen subsystems under cost and weight limits, with mixed versions",
    "kofn14": "Fourteen subsystems that need several units working at once",
    "series": "Choose unit reliability and count: five subsystems in series",
    "series_parallel": "Choose unit reliability and count: a series-parallel network",
    "bridge": "Choose unit reliability and count: a bridge network",
    "overspeed": "Choose unit reliability and count: a gas turbine's overspeed protection",
}


def resource_folder() -> Path:
    """Inside the package when installed, beside it in a checkout."""
    installed = Path(__file__).parent / "resources"
    return installed if installed.is_dir() else Path(__file__).parent.parent / "resources"


def example(name: str) -> Project:
    """An example by name. Its notes give the source."""
    if name not in EXAMPLES:
        raise InputError(f"There is no example “{name}”. The examples are {', '.join(EXAMPLES)}.")
    return load(resource_folder() / "examples" / f"{name}.json")
