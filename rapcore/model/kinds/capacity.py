"""Checks of capacity systems."""

from math import fsum

from rapcore.model.base import bounds, given
from rapcore.model.checks import Problem, Problems, Spot
from rapcore.model.fields import field_problems
from rapcore.model.kinds.catalog import catalog_problems
from rapcore.model.limits import MAX_UNITS
from rapcore.model.systems import CapacitySubsystem, CapacitySystem, CapacityVersion
from rapcore.model.tree import Site, any_common_cause, way

# Room for a table that a program wrote as p and 1 - p in binary arithmetic, and no more.
_SUM_ROUNDING = 4e-15


def subsystem_problems(site: Site) -> Problems:
    yield from catalog_problems(site, _version)
    part: CapacitySubsystem = site.item
    most = MAX_UNITS if part.max_units is None else min(part.max_units, MAX_UNITS)
    if part.reserve_units and site.holder:
        cause = "a reserve is held against the plant's demand, so it belongs on a subsystem outside any assembly"
        yield site.spot.problem("reserve_units", cause)
    elif part.reserve_units >= most > 0:
        yield site.spot.problem("reserve_units", f"a reserve of {part.reserve_units} leaves none of its {most} units")
    for version in site.children() if part.common_cause.same else ():
        states = version.item.states
        ranges = [bounds(state.probability or 0.0) for state in states]
        if len({state.performance for state in states}) > 2 and any(low < high for low, high in ranges):
            yield version.spot.problem("states", "with a common cause, intervals work only for units of two states")
    if holder := next((above for above in site.holders() if any_common_cause([above])), None):
        for version in site.children():
            if any(low < high for low, high in (bounds(state.probability or 0.0) for state in version.item.states)):
                cause = (
                    f"intervals cannot be used below the common cause of “{way(holder.path)}”, since a better copy can "
                    "make that subsystem worse"
                )
                yield version.spot.problem("states", cause)


def _version(spot: Spot, version: CapacityVersion) -> Problems:
    if not version.by_repair:
        yield from _states(spot, version)
    elif version.states:
        yield spot.problem("states", "give either its states, or its capacity with MTBF and MTTR, but not both")


def _states(spot: Spot, version: CapacityVersion) -> Problems:
    if not version.states:
        yield spot.problem("states", "its capacity and availability are missing")
        return
    found: list[Problem] = []
    for index, state in enumerate(version.states):
        found += field_problems(spot.at("states", index, words=f"state {index + 1}"), state)
    yield from found
    if found:
        return
    ranges = [bounds(state.probability) for state in version.states if state.probability is not None]
    low, high = fsum(pair[0] for pair in ranges), fsum(pair[1] for pair in ranges)
    if low == high and abs(low - 1) > _SUM_ROUNDING:
        yield spot.problem("states", f"the state probabilities add up to {low:.15g}, not to 1")
    elif low > 1 + _SUM_ROUNDING:
        yield spot.problem("states", f"the lower bounds of the states add up to {low:.15g}, which is more than 1")
    elif high < 1 - _SUM_ROUNDING:
        yield spot.problem("states", f"the upper bounds of the states add up to {high:.15g}, which is less than 1")


def system_problems(spot: Spot, system: CapacitySystem) -> Problems:
    found: list[Problem] = []
    for index, row in enumerate(system.demand):
        found += field_problems(spot.at("demand", index, words=f"demand row {index + 1}"), row)
    yield from found
    if not system.demand:
        yield spot.problem("demand", "the demand curve has no level yet")
    elif not found and not any(given(row.weight) for row in system.demand):
        yield spot.problem("demand", "no demand level lasts for any time")
    elif not found and system.measure == "volume" and not any(row.level and row.weight for row in system.demand):
        yield spot.problem("demand", "production availability needs a demand above 0")
