"""The one answer to “has the project changed?”, taken from the descriptions of its fields."""

from pydantic import BaseModel

from rapcore.model.fields import Aspect, own_fields
from rapcore.model.project import Project

FIGURES: frozenset[Aspect] = frozenset({"catalog", "economics"})  # what a design's figures rest on
QUESTION: frozenset[Aspect] = FIGURES | {"goal", "solver"}  # what an answer rests on
EXPLANATION: frozenset[Aspect] = FIGURES | {"goal", "units"}  # what all that is said of one design rests on
_ASKED = ("goal", "solver", "designs")


def differences(one: BaseModel, other: BaseModel) -> set[Aspect]:
    """The aspects in which two projects differ."""
    if type(one) is not type(other):
        return {"catalog"}
    found: set[Aspect] = set()
    for name, each in own_fields(type(one)).items():
        first, second = getattr(one, name), getattr(other, name)
        if first is not second and name == "system":
            found |= differences(first, second)
        elif first is not second and name != "format_version" and first != second:
            found.add(each.about.aspect)
    return found


def same_figures(one: Project, other: Project) -> bool:
    """Whether every design has the same figures in both."""
    return not differences(one, other) & FIGURES


def same_question(one: Project, other: Project) -> bool:
    """Whether solving the one answers the other."""
    return not differences(one, other) & QUESTION


def relabelled(solved: Project, present: Project) -> Project:
    """The project of a result, under the present names and units for as long as its figures hold."""
    changed = differences(solved, present)
    if changed & FIGURES or not changed & {"labels", "units"}:
        return solved
    # Its designs have figures for the resources of that time, and for no others.
    measures = {name: present.measures.get(name, "") for name in solved.resources}
    kept = {name: getattr(solved, name) for name, each in own_fields(Project).items() if each.about.aspect in _ASKED}
    return present.replace(measures=measures, **kept)
