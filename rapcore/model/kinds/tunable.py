"""Checks of tunable systems."""

from rapcore.model.checks import Endless, Problems, Restraints
from rapcore.model.tree import Site

_MAX_BETA = 10.0  # keeps a tunable unit's cost within floating point


def subsystem_problems(site: Site) -> Problems:
    spot, part = site.spot, site.item
    if part.beta is not None and part.beta > _MAX_BETA:
        yield spot.problem("beta", f"the cost exponent beta is {part.beta:.15g}, above the limit of {_MAX_BETA:g}")
    low, high = part.reliability
    if low is None or high is None:
        yield spot.problem("reliability", "the range of the unit reliability is missing")
    elif not (0 < low < 1 and 0 < high < 1):
        yield spot.problem("reliability", "the unit reliability must lie above 0 and below 1, where cost is finite")
    else:
        yield from spot.probability("reliability", (low, high), "unit reliability")


def endless_units(site: Site, restraints: Restraints) -> Endless:
    part = site.item
    uses = {"cost": part.alpha, "volume": part.volume, "weight": part.weight}
    if all(uses.get(resource, 0) == 0 for resource in restraints.resources):
        yield site.spot, "max_units", "a maximum number of units"
