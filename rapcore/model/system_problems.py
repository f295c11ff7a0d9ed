"""What keeps a system from being evaluated."""

from math import fsum

from rapcore.model.base import bounds, given
from rapcore.model.checks import Problems, Spot, label
from rapcore.model.limits import MAX_UNITS
from rapcore.model.systems import (
    CapacitySystem,
    CapacityVersion,
    CatalogSubsystem,
    FixedLife,
    GammaLife,
    MissionSubsystem,
    MissionSystem,
    MissionVersion,
    Subsystem,
    System,
    TunableSubsystem,
    TunableSystem,
    Version,
    WeibullLife,
    fewest_units,
)

# Room for a table that a program wrote as p and 1 - p in binary arithmetic, and no more.
_SUM_ROUNDING = 4e-15
_STANDBY_SHAPES = (0.1, 50.0)  # the range in which the standby integrals are tested
_MAX_BETA = 10.0  # keeps a tunable unit's cost within floating point


def system_problems(system: System) -> Problems:
    spot = Spot(("system",))
    if not system.subsystems:
        yield spot.problem("subsystems", "there is no subsystem yet")
    yield from spot.names("subsystems", "subsystem", [part.name for part in system.subsystems])
    for index in range(len(system.subsystems)):
        part = system.subsystems[index]
        here = spot.at("subsystems", index, words=label("subsystem", part.name, index))
        yield from _unit_limits(here, part)
        yield from _tunable(here, part) if isinstance(part, TunableSubsystem) else _catalog(here, part)
    if isinstance(system, CapacitySystem):
        yield from _demand(spot, system)
    else:
        yield from spot.number("mission_time", system.mission_time, "mission time", positive=True)
        yield from _paths(spot, system)


def _unit_limits(spot: Spot, part: Subsystem) -> Problems:
    yield from spot.number("min_units", part.min_units, "least number of units")
    fewest = fewest_units(part)
    if fewest > MAX_UNITS:
        yield spot.problem("min_units", f"it needs {fewest} units, above the limit of {MAX_UNITS}")
    if part.max_units is not None and part.max_units < fewest:
        yield spot.problem("max_units", f"it needs at least {fewest} units but may hold at most {part.max_units}")


def _catalog(spot: Spot, part: CatalogSubsystem) -> Problems:
    if not part.versions:
        yield spot.problem("versions", "there is no version yet")
        return
    yield from spot.names("versions", "version", [version.name for version in part.versions])
    for index in range(len(part.versions)):
        version = part.versions[index]
        here = spot.at("versions", index, words=label("version", version.name, index))
        yield from _counts_and_uses(here, version)
        yield from _states(here, version) if isinstance(version, CapacityVersion) else _life(here, version)
    yield from _room(spot, part)
    if isinstance(part, MissionSubsystem):
        yield from _redundancy(spot, part)


def _counts_and_uses(spot: Spot, version: Version) -> Problems:
    for resource, amount in version.uses.items():
        yield from spot.at("uses").number(resource, amount)
    yield from spot.number("min_count", version.min_count, "minimum count")
    if version.max_count is not None and version.max_count < max(version.min_count, 0):
        yield spot.problem(
            "max_count", f"the maximum count {version.max_count} is below the minimum {max(version.min_count, 0)}"
        )


def _room(spot: Spot, part: CatalogSubsystem) -> Problems:
    """Whether any filling meets all the count limits at once."""
    cold_only = isinstance(part, MissionSubsystem) and set(part.strategies) == {"cold"}
    single = cold_only or not part.mixing
    installed = [version for version in part.versions if version.min_count > 0]
    if single and len(installed) > 1:
        reason = "cold standby uses one version" if cold_only else "mixing is off"
        yield spot.problem("mixing", f"{reason}, but “{installed[0].name}” and “{installed[1].name}” are installed")
        return
    total, most = sum(v.min_count for v in installed), MAX_UNITS if part.max_units is None else part.max_units
    if installed and total > min(most, MAX_UNITS):
        yield spot.problem("max_units", f"{total} units are installed, but it may hold {min(most, MAX_UNITS)}")
    usable = installed if single and installed else part.versions
    counts = [MAX_UNITS if version.max_count is None else max(version.max_count, 0) for version in usable]
    available = max(counts) if single else sum(counts)
    if available < fewest_units(part) <= MAX_UNITS:
        yield spot.problem(
            "min_units", f"it needs at least {fewest_units(part)} units, but the maximum counts allow {available}"
        )


def _states(spot: Spot, version: CapacityVersion) -> Problems:
    if not version.states:
        yield spot.problem("states", "its capacity and availability are missing")
        return
    found = []
    for index, state in enumerate(version.states):
        here = spot.at("states", index, words=f"state {index + 1}")
        found += [*here.number("performance", state.performance), *here.probability("probability", state.probability)]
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


def _life(spot: Spot, version: MissionVersion) -> Problems:
    life, here = version.life, spot.at("life")
    if isinstance(life, FixedLife):
        yield from here.probability("reliability", life.reliability)
    elif isinstance(life, WeibullLife):
        yield from here.number("scale", life.scale, "Weibull scale", positive=True)
    else:
        yield from here.number("rate", life.rate, "failure rate")
    if isinstance(life, GammaLife | WeibullLife):
        yield from here.number("shape", life.shape, positive=True)


def _redundancy(spot: Spot, part: MissionSubsystem) -> Problems:
    if part.required < 1:
        yield spot.problem("required", f"{part.required} working units are required, but it must be at least 1")
    if not part.strategies:
        yield spot.problem("strategies", "allow active redundancy, cold standby or both")
    yield from spot.at("switch").probability("reliability", part.switch.reliability, "switch reliability")
    if "cold" not in part.strategies:
        return
    least, most = _STANDBY_SHAPES
    for index, version in enumerate(part.versions):
        life, here = version.life, spot.at("versions", index, "life", words=label("version", version.name, index))
        if isinstance(life, FixedLife):
            yield here.problem("kind", "cold standby needs a life over time, and a fixed reliability gives none")
        elif isinstance(life, GammaLife | WeibullLife):
            if part.required > 1:
                yield here.problem(
                    "kind", f"cold standby with {part.required} required units works only for exponential lives"
                )
            elif life.shape and not least <= life.shape <= most:
                yield here.problem("shape", f"cold standby needs a shape between {least:g} and {most:g}")


def _tunable(spot: Spot, part: TunableSubsystem) -> Problems:
    yield from spot.number("alpha", part.alpha, "cost factor alpha", positive=True)
    yield from spot.number("beta", part.beta, "cost exponent beta", positive=True)
    if part.beta is not None and part.beta > _MAX_BETA:
        yield spot.problem("beta", f"the cost exponent beta is {part.beta:.15g}, above the limit of {_MAX_BETA:g}")
    yield from spot.number("volume", part.volume)
    yield from spot.number("weight", part.weight)
    low, high = part.reliability
    if low is None or high is None:
        yield spot.problem("reliability", "the range of the unit reliability is missing")
    elif not (0 < low < 1 and 0 < high < 1):
        yield spot.problem("reliability", "the unit reliability must lie above 0 and below 1, where cost is finite")
    else:
        yield from spot.probability("reliability", (low, high), "unit reliability")


def _demand(spot: Spot, system: CapacitySystem) -> Problems:
    found = []
    for index, row in enumerate(system.demand):
        here = spot.at("demand", index, words=f"demand row {index + 1}")
        found += [*here.number("level", row.level), *here.number("weight", row.weight)]
    yield from found
    if not system.demand:
        yield spot.problem("demand", "the demand curve has no level yet")
    elif not found and not any(given(row.weight) for row in system.demand):
        yield spot.problem("demand", "every demand level has weight 0")


def _paths(spot: Spot, system: MissionSystem | TunableSystem) -> Problems:
    if system.paths is None:
        return
    if not system.paths:
        yield spot.problem("paths", "no path leads from the input to the output")
        return
    names = {part.name for part in system.subsystems}
    for index, path in enumerate(system.paths):
        here = spot.at("paths", index, words=f"path {index + 1}")
        if not path:
            yield here.problem(None, "it leads from the input to the output through no subsystem")
        for name in path:
            if name not in names:
                yield here.problem(None, f"there is no subsystem “{name}”")
    on_a_path = {name for path in system.paths for name in path}
    for index in range(len(system.subsystems)):
        name = system.subsystems[index].name
        if name not in on_a_path:
            yield spot.at(words=label("subsystem", name, index)).problem(
                "paths", "it is on no path from the input to the output, so it costs without helping", blocking=False
            )
