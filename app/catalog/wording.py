"""Problems in the terms of the forms, where these differ from the terms of the project file."""

from collections.abc import Iterable, Iterator

from app.catalog import up_down
from app.places import value_at
from rapcore.model import MissionSystem, Problem, Project

UP_DOWN_WORDS = {"performance": "capacity", "probability": "availability"}


def as_shown(project: Project, problems: Iterable[Problem]) -> Iterator[Problem]:
    """A plain version has no states on screen, a rate may be shown as an MTBF, and a demand's weight is a duration."""
    mtbf = isinstance(project.system, MissionSystem) and project.system.show_mtbf
    for problem in problems:
        place, message = problem.place, problem.message
        match place:
            case (*version, "states", int(state), str(field)) if (
                up := up_down.up_index(value_at(project, tuple(version)))
            ) is not None:
                if state != up:
                    continue
                place = (*version, "states", UP_DOWN_WORDS[field])
                message = _last_replaced(message, f", state {state + 1}: the {field}", f": the {place[-1]}")
            case (*_, "life", "rate") if mtbf:
                message = _last_replaced(message, "the failure rate is missing", "the MTBF is missing")
            case ("system", "demand", *_):
                message = message.replace("weight", "duration")
        yield Problem(place, message, problem.blocking)


def _last_replaced(text: str, old: str, new: str) -> str:
    return new.join(text.rsplit(old, 1))
