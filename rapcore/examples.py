"""The example projects and other data that ship with the product."""

import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

from rapcore.model import InputError, Project
from rapcore.storage.project_file import load


class Example(NamedTuple):
    """What a list shows of an example, so that it need not read the file."""

    name: str
    title: str
    summary: str
    source: str


_INVENTED = "Invented figures"
_INTERVALS, _FYFFE, _CLASSIC = "Sun, Li and Zio", "Fyffe, Hines and Lee (1968)", "A classic benchmark"
EXAMPLE_GROUPS: dict[str, tuple[Example, ...]] = {
    "Decisions": (
        Example(
            "pump_station", "Pump station", "The lowest total cost under an N+1 rule, with lost water priced", _INVENTED
        ),
        Example("gas_plant", "Gas plant", "Two compressor trains of 100%, or three of 50%", _INVENTED),
        Example(
            "data_centre", "Data-centre power", "Five nines from two feeds and diesels that may not start", _INVENTED
        ),
        Example("power_paths", "One bus or two power paths", "The same hall, with N+1 set against 2N", _INVENTED),
        Example(
            "generation",
            "Generation expansion",
            "Which plants to add to a grid whose load grows",
            "IEEE RTS-79; new plants invented",
        ),
        Example(
            "pressure_trip", "High-pressure trip", "Voting and proof tests for SIL 2, with few false trips", _INVENTED
        ),
        Example("satellite", "Satellite platform", "Spares for seven years, within a mass limit", _INVENTED),
    ),
    "From the papers: capacity against a demand": (
        Example("lev4", "Four stages in series", "The cheapest plant for 99% availability", "Levitin et al. (1998)"),
        Example("lev5", "Five stages in series", "The same goal under a year's load curve", "Levitin et al. (1997)"),
        Example("lev4a", "Four stages, uncertain data", "Worst case against best case", _INTERVALS),
        Example("lev5a", "Five stages, uncertain data", "Worst case against best case", _INTERVALS),
        Example("slz9", "Nine stages of three-state units", "Intervals on every state", _INTERVALS),
    ),
    "From the papers: missions": (
        Example(
            "standby14",
            "Active or cold standby",
            "A strategy for each of 14 subsystems",
            "Safari and Tavakkoli-Moghaddam",
        ),
        Example("fyffe14", "Mixed versions", "14 subsystems under cost and weight limits", _FYFFE),
        Example("kofn14", "k out of n", "Several units must work at once", _FYFFE),
    ),
    "From the papers: choosing unit reliability and count": (
        Example("series", "Series", "Five subsystems in a row", _CLASSIC),
        Example("series_parallel", "Series-parallel", "Five subsystems on two branches", _CLASSIC),
        Example("bridge", "Bridge", "Five subsystems with a cross-tie", _CLASSIC),
        Example("overspeed", "Overspeed protection", "The four fuel valves of a gas turbine", _CLASSIC),
    ),
}
EXAMPLES = {entry.name: entry.summary for group in EXAMPLE_GROUPS.values() for entry in group}


def resource_folder() -> Path:
    """Inside the package when installed, beside it in a checkout."""
    installed = Path(__file__).parent / "resources"
    return installed if installed.is_dir() else Path(__file__).parent.parent / "resources"


def example(name: str) -> Project:
    """An example by name. Its notes give the source."""
    if name not in EXAMPLES:
        raise InputError(f"There is no example “{name}”. The examples are {', '.join(EXAMPLES)}.")
    return load(resource_folder() / "examples" / f"{name}.json")


def is_from_a_paper(project: Project) -> bool:
    """Known by its notes, which name the source and outlast edits of the catalog."""
    return bool(project.notes) and project.notes in _notes_of_papers()


@cache
def _notes_of_papers() -> set[str]:
    names = (entry.name for title, group in EXAMPLE_GROUPS.items() if "papers" in title for entry in group)
    return {json.loads((resource_folder() / "examples" / f"{name}.json").read_bytes())["notes"] for name in names}
