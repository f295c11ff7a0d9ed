"""Changing what the availability of a capacity system measures, without changing what its price of failure means."""

from math import fsum

from rapcore.model import CapacitySystem, Project
from rapcore.model.places import with_values
from rapcore.text import format_number, loss_price_words


def with_measure(project: Project, measure: str) -> tuple[Project, str]:
    """(the project, what the user must be told). An hour down is taken as an hour of the mean demand unserved."""
    system, changed = project.system, with_values(project, {("system", "measure"): measure})
    assert isinstance(system, CapacitySystem)
    if measure == system.measure or not (project.economics and (price := project.economics.loss_cost)):
        return changed, ""
    rows = [(row.level, row.weight) for row in system.demand if row.level is not None and row.weight is not None]
    volume, hours = fsum(level * weight for level, weight in rows), fsum(weight for _, weight in rows)
    before = f"The price of {loss_price_words(project)} was {format_number(price)}."
    if not (volume > 0 and hours > 0):
        advice = f"There is no demand to convert it with, so enter the price of {loss_price_words(changed)}."
        return with_values(changed, {("economics", "loss_cost"): 0.0}), f"{before} {advice}"
    # Fewer digits on the way back restore the figure that was typed.
    price = float(f"{price * hours / volume:.9g}" if measure == "volume" else f"{price * volume / hours:.7g}")
    after = f"that makes {format_number(price)} for {loss_price_words(changed)}. Check it under Economics."
    words = f"{before} At the mean demand of {format_number(volume / hours, 6)}, {after}"
    return with_values(changed, {("economics", "loss_cost"): price}), words
