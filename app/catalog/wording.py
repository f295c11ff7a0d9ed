"""Problems in the terms of the forms, where these differ from the terms of the project file."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from rapcore.model import Problem, Project
from rapcore.model.checks import Spot
from rapcore.model.places import Place, value_at
from rapcore.model.tree import site_at
from rapcore.model.up_down import up_index

_SHOW_MTBF = ("system", "show_mtbf")
_UP_DOWN_WORDS = {"performance": "capacity", "probability": "availability"}


def as_shown(project: Project, problems: Iterable[Problem]) -> Iterator[Problem]:
    """A plain version has no states on screen, a rate may be shown as an MTBF, and a demand's weight is a duration.

    The value is checked again under the name that it has there.
    """
    for problem in problems:
        site = site_at(project.system, problem.place)
        match problem.place:
            case (*_, "states", int(state), str(field)) if site and (shown := up_down_place(project, problem.place)):
                if state == up_index(site.item) and problem.blocking:
                    check = site.spot.number if field == "performance" else site.spot.probability
                    yield from check(_UP_DOWN_WORDS[field], value_at(project, problem.place))
                elif state == up_index(site.item):
                    yield replace(problem, place=shown)
            case (*_, "life", "rate") if site and site.item.life.rate is None and value_at(project, _SHOW_MTBF):
                yield from site.spot.at("life").number("rate", None, "MTBF")
            case ("system", "demand", int(number), "weight"):
                spot = Spot(problem.place[:-1], f"demand row {number + 1}")
                yield from spot.number("weight", value_at(project, problem.place), "duration")
            case _:
                yield problem


def up_down_place(project: Project, place: Place) -> Place | None:
    """The column that stands for a place among the two states of a plain version."""
    match place:
        case (*version, "states", int(), str(field)) if up_index(value_at(project, tuple(version))) is not None:
            return (*version, _UP_DOWN_WORDS[field])
    return None
