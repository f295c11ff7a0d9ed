"""The few figures that sum a design up, each under its title."""

from collections.abc import Iterable, Mapping
from functools import partial

from rapcore.analysis.figures import (
    AMOUNT,
    BAND,
    COMPUTED,
    DURATION,
    FAILURE,
    FREQUENCY,
    MONEY,
    SUCCESS,
    YEARS,
    Figure,
    Quantity,
    in_percent,
)
from rapcore.analysis.results import Outages, Supply
from rapcore.model import EvaluatedDesign, Project, Range, System
from rapcore.model.systems import HOURS_A_YEAR
from rapcore.text import format_duration, kind_words, resource_name

SUPPLY_HELP = (
    "G is the capacity that the system delivers, and D the demand.\n"
    f"Loss of load = {HOURS_A_YEAR} h × Pr(G < D).\n"
    "Expected unserved demand = the mean of max(D − G, 0), in the unit of the demand.\n"
    f"Times {HOURS_A_YEAR} h, it is the amount that is not supplied in a year: MWh if the demand is in MW."
)
OUTAGE_HELP = (
    "These are long-run means: most years of a reliable system have no outage, and some have a long one.\n"
    f"Downtime = {HOURS_A_YEAR} h × unavailability = outages a year × their mean length.\n"
    "A common cause lasts as long as a repair, and a switch-over that succeeds is no outage.\n"
    "With planned maintenance, the outages are those of the plant without it, and the rest of the downtime is planned."
)
_DOWNTIME = "Downtime a year"
_COSTS = {"purchase": "Purchase cost", "running": "Running cost", "losses": "Losses", "total": "Total cost"}


def _by_title(figures: Iterable[Figure]) -> dict[str, Figure]:
    titled: dict[str, Figure] = {}
    for figure in figures:
        title = figure.title
        while title in titled:  # a resource may be called anything
            title += " used"
        titled[title] = figure
    return titled


def cost_figures(project: Project, design: EvaluatedDesign) -> dict[str, Figure]:
    """By the field of `Costs`: the three parts of the total cost, and the total. Empty without economics."""
    measure = project.measures.get("cost", "")
    return {
        part: Figure(_COSTS[part], AMOUNT if part == "purchase" else MONEY, amount, measure)
        for part, amount in design.costs or ()
    }


def brief_failure(system: System, failure: Range, digits: int = 2) -> Figure:
    """As engineers say it: in hours a year, in percent, or as a PFD."""
    words = kind_words(system)
    if words.yearly:
        hours = Range(worst=failure.worst * HOURS_A_YEAR, best=failure.best * HOURS_A_YEAR)
        return Figure(words.yearly, Quantity(partial(format_duration, digits=digits)), hours)
    if words.failure_sign:
        return Figure(words.failure_sign, Quantity(lambda chance: f"{chance:.{digits - 1}e}"), failure)
    return Figure(words.failure.capitalize(), in_percent(digits), failure)


def key_figures(project: Project, design: EvaluatedDesign, cost_parts: bool = True) -> dict[str, Figure]:
    """By title: what counts, success, failure or downtime, the total cost with its parts, and the other resources."""
    words, costs = kind_words(project.system), cost_figures(project, design)
    cost, *others = (
        Figure(resource_name(name), AMOUNT, amount, project.measures.get(name, ""))
        for name, amount in design.uses.items()
    )
    success = Figure(words.success.capitalize(), SUCCESS, design.failure)
    failure = Figure(words.failure.capitalize(), FAILURE, design.failure)
    if words.leads_with_downtime:
        failure = Figure(_DOWNTIME, DURATION, design.failure.worst * HOURS_A_YEAR)
    later = [costs[part] for part in (("total", "running", "losses") if cost_parts else ("total",)) if costs]
    reliability = list(trip_figures(design).values()) or [success, failure]
    uses = dict(zip(design.uses, [costs.get("purchase", cost), *others], strict=True))
    first = uses.pop(project.goal.resource, None) or uses.pop("cost")
    return _by_title([first, *reliability, *later, *uses.values()])


def trip_figures(design: EvaluatedDesign) -> dict[str, Figure]:
    """Empty unless it is a safety function."""
    if design.sil is None:
        return {}
    pfd, trips = design.failure.worst, design.trips_a_year
    return _by_title(
        [
            Figure("PFD", FAILURE, pfd),
            Figure("Band", BAND, design.sil),
            Figure("Risk reduction factor", FREQUENCY, 1 / pfd if pfd else None),
            Figure("One spurious trip in", YEARS, 1 / trips if trips else None),
        ]
    )


def leading_figures(project: Project, design: EvaluatedDesign) -> dict[str, Figure]:
    """Those by which a design is introduced: any total cost comes first, and its parts are left out."""
    total = cost_figures(project, design).get("total") if project.goal.resource == "cost" else None
    return _by_title([total] if total else []) | key_figures(project, design, cost_parts=False)


def figure_changes(now: Mapping[str, Figure], before: Mapping[str, Figure]) -> dict[str, str]:
    """By title, how each figure has moved."""
    return {title: figure.change_from(before[title]) for title, figure in now.items() if title in before}


def supply_figures(supply: Supply, project: Project | None = None) -> dict[str, Figure]:
    unserved = supply.unserved_demand
    a_year = Range(worst=unserved.worst * HOURS_A_YEAR, best=unserved.best * HOURS_A_YEAR)
    rate, amount = (project.capacity_unit, project.output_unit) if project else ("", "")
    return _by_title(
        [
            Figure("Loss of load, hours a year", COMPUTED, supply.loss_of_load_hours),
            Figure("Expected unserved demand", COMPUTED, unserved, rate),
            Figure("Unserved a year", COMPUTED, a_year, amount or "demand × hours"),
        ]
    )


def outage_figures(outages: Outages | None) -> dict[str, Figure]:
    """Empty for a system that is not repairable."""
    if outages is None:
        return {}
    figures = [
        Figure(_DOWNTIME, DURATION, outages.downtime),
        Figure("Outages a year", FREQUENCY, outages.per_year),
        Figure("Mean length of an outage", DURATION, outages.mean_length),
    ]
    if outages.unplanned is not None:
        figures[1:1] = (
            Figure("Of it planned", DURATION, outages.planned),
            Figure("Unplanned", DURATION, outages.unplanned),
        )
    if 0 < outages.per_year < 1:
        figures.append(Figure("One outage in", YEARS, 1 / outages.per_year))
    return _by_title(figures)
