"""Changing what the availability of a capacity system measures, without changing what its price of failure means."""

from rapcore.model import CapacitySystem, Project
from rapcore.model.places import with_values
from rapcore.text import format_number, loss_price_words


def with_measure(project: Project, measure: str) -> tuple[Project, str]:
    """(the project, what the user must be told). An hour down is taken as an hour of the mean demand unserved."""
    system, changed = project.system, with_values(project, {("system", "measure"): measure})
    assert isinstance(system, CapacitySystem)
    if measure == system.measure or not (project.economics and (price := project.economics.loss_cost)):
        return changed, ""
    mean = system.mean_demand
    before = f"The price of {loss_price_words(project)} was {format_number(price)}."
    if mean <= 0:
        advice = f"There is no demand to convert it with, so enter the price of {loss_price_words(changed)}."
        return with_values(changed, {("economics", "loss_cost"): 0.0}), f"{before} {advice}"
    # Fewer digits on the way back restore the figure that was typed.
    price = float(f"{price / mean:.9g}" if measure == "volume" else f"{price * mean:.7g}")
    after = f"that makes {format_number(price)} for {loss_price_words(changed)}. Check it under Economics."
    words = f"{before} At the mean demand of {format_number(mean, 6)}, {after}"
    return with_values(changed, {("economics", "loss_cost"): price}), words
