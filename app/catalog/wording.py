"""Problems in the terms of the forms, where these differ from the terms of the project file."""

from collections.abc import Iterable, Iterator

from rapcore.model import Problem, Project
from rapcore.model.places import Place, value_at
from rapcore.model.up_down import up_index

_UP_DOWN_WORDS = {"performance": "capacity", "probability": "availability"}


def as_shown(project: Project, problems: Iterable[Problem]) -> Iterator[Problem]:
    """A plain version has no states on screen, a rate may be shown as an MTBF, and a demand's weight is a duration."""
    for problem in problems:
        place, message = problem.place, problem.message
        match place:
            case (*version, "states", int(state), str(field)) if shown := up_down_place(project, place):
                if state != up_index(value_at(project, tuple(version))):
                    continue
                place = shown
                message = _last_replaced(message, f", state {state + 1}: the {field}", f": the {place[-1]}")
            case (*_, "life", "rate") if value_at(project, ("system", "show_mtbf")):
                message = _last_replaced(message, "the failure rate is missing", "the MTBF is missing")
            case ("system", "demand", *_):
                message = message.replace("weight", "duration")
        yield Problem(place, message, problem.blocking)


def up_down_place(project: Project, place: Place) -> Place | None:
    """The column that stands for a place among the two states of a plain version."""
    match place:
        case (*version, "states", int(), str(field)) if up_index(value_at(project, tuple(version))) is not None:
            return (*version, _UP_DOWN_WORDS[field])
    return None


def _last_replaced(text: str, old: str, new: str) -> str:
    return new.join(text.rsplit(old, 1))
