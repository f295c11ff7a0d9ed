"""What a design gives, in one sentence for someone who does not think in nines."""

from collections.abc import Callable
from math import fsum
from typing import Any

from rapcore.analysis import outages
from rapcore.model import EvaluatedDesign, Project, SystemKind
from rapcore.model.safety import MOST_CHANNELS, band_of
from rapcore.model.systems import HOURS_A_YEAR
from rapcore.text import format_duration, format_number, format_rounded, format_years

_ABOUT_A_YEAR = 0.02  # a demand curve whose weights add up to this near a year is taken to be in hours


def describe_outcome(project: Project, design: EvaluatedDesign) -> str:
    if not (failure := project.goal.failure_of(design)):
        return "By the data entered, the system cannot fail."
    words = _OUTCOMES[project.system.kind](project, design, failure)
    if design.failure.worst != design.failure.best:
        return f"In the {project.goal.basis} case, {words}."
    return f"{words[0].upper()}{words[1:]}."


def _capacity(project: Project, design: EvaluatedDesign, failure: float) -> str:
    system: Any = project.system
    yearly = format_duration(failure * HOURS_A_YEAR)
    if system.measure == "volume":
        return f"the output lost in a year equals {yearly} of the average demand"
    hours = fsum(row.weight for row in system.demand)
    words = f"the demand is not met for {yearly} a year"
    if 0 < abs(hours / HOURS_A_YEAR - 1) < _ABOUT_A_YEAR:
        return f"{words} ({format_number(failure * hours, 6)} hours in the demand curve's {hours:,.0f})"
    return words


def _repairable(project: Project, design: EvaluatedDesign, failure: float) -> str:
    words = f"the system is down for {format_duration(failure * HOURS_A_YEAR)} a year on average"
    if (found := outages(project, design)) is not None and found.planned is not None:
        words += f", {format_duration(found.planned)} of it by planned maintenance and the rest unplanned"
    if found is None or not found.mean_length:
        return words
    often = (
        f"{format_rounded(found.per_year, 2)} outages a year"
        if found.per_year > 1
        else f"one outage in {format_years(1 / found.per_year, 2)}"
    )
    return f"{words}: {often}, lasting about {format_duration(found.mean_length)}"


def _safety(project: Project, design: EvaluatedDesign, failure: float) -> str:
    band = f"in the band of SIL {design.sil}" if design.sil else "below SIL 1"
    if band_of(failure, MOST_CHANNELS) > (design.sil or 0):
        band += ", as its fault tolerance allows no higher one"
    words = f"the function fails on about one demand in {format_rounded(1 / failure, 2)}, which is {band}"
    trips = design.trips_a_year
    return f"{words}, and trips without need once in {format_years(1 / trips, 2)}" if trips else words


def _mission(project: Project, design: EvaluatedDesign, failure: float) -> str:
    if failure > 0.2:
        return f"{format_rounded(100 * failure, 3)} missions in 100 fail"
    return f"about one mission in {format_rounded(1 / failure, 2)} fails"


_OUTCOMES: dict[SystemKind, Callable[[Project, EvaluatedDesign, float], str]] = {
    "capacity": _capacity,
    "mission": _mission,
    "repairable": _repairable,
    "safety": _safety,
    "tunable": _mission,
}
