"""What keeps a system from being evaluated: each field by its description, and then each kind's own checks."""

from collections.abc import Callable
from typing import Any, NamedTuple

from rapcore.model.checks import Endless, Problem, Problems, Restraints, Spot
from rapcore.model.components import Subsystem
from rapcore.model.fields import field_problems
from rapcore.model.kinds import capacity, catalog, mission, repairable, safety, structure, tunable
from rapcore.model.kinds.assemblies import assembly_problems, nesting
from rapcore.model.limits import MAX_NESTING, MAX_SUBSYSTEMS, MAX_UNITS
from rapcore.model.systems import System, SystemKind, fewest_units
from rapcore.model.tree import SYSTEM, Site, subsystems_in, top_level


class Checks(NamedTuple):
    subsystem: Callable[[Site], Problems]
    system: Callable[[Spot, Any], Problems]
    endless: Callable[[Site, Restraints], Endless] = catalog.endless_units


_CHECKS: dict[SystemKind, Checks] = {
    "capacity": Checks(capacity.subsystem_problems, capacity.system_problems),
    "mission": Checks(mission.subsystem_problems, structure.path_problems),
    "repairable": Checks(repairable.subsystem_problems, structure.path_problems),
    "safety": Checks(safety.subsystem_problems, safety.system_problems, lambda _site, _restraints: iter(())),
    "tunable": Checks(tunable.subsystem_problems, structure.path_problems, tunable.endless_units),
}


Memo = dict[int, tuple[Subsystem, list[Problem]]]  # by a top subsystem's number: it, and what was found in it


def system_problems(system: System, memo: Memo | None = None) -> Problems:
    """With the `memo` of an earlier call, only the subsystems that were replaced since are checked again."""
    spot, checks, memo = Spot(SYSTEM), _CHECKS[system.kind], {} if memo is None else memo
    if not system.subsystems:
        yield spot.problem("subsystems", "there is no subsystem yet")
    yield from spot.names("subsystems", "subsystem", [part.name for part in system.subsystems])
    for site in top_level(system):
        if site.number not in memo or memo[site.number][0] is not site.item:
            memo[site.number] = site.item, list(_subsystem_problems(site, checks))
        yield from memo[site.number][1]
    if (count := len(subsystems_in(system))) > MAX_SUBSYSTEMS:
        cause = f"with those inside assemblies there are {count:,} subsystems, above the limit of {MAX_SUBSYSTEMS:,}"
        yield spot.problem("subsystems", cause)
    yield from structure.optional_problems(system)
    yield from field_problems(spot, system)
    yield from checks.system(spot, system)


def _subsystem_problems(site: Site, checks: Checks) -> Problems:
    spot = site.spot
    yield from field_problems(spot, site.item)
    yield from _unit_limits(spot, site.item)
    yield from checks.subsystem(site)
    for version in site.children():
        if version.item.is_assembly:
            yield from assembly_problems(version)
            for inner in version.children() if nesting(version) <= MAX_NESTING else ():
                yield from _subsystem_problems(inner, checks)


def endless_units(system: System, restraints: Restraints) -> Endless:
    for site in subsystems_in(system):
        if site.item.max_units is None:
            yield from _CHECKS[system.kind].endless(site, restraints)


def _unit_limits(spot: Spot, part: Subsystem) -> Problems:
    fewest = fewest_units(part)
    if fewest > MAX_UNITS:
        yield spot.problem("min_units", f"it needs {fewest} units, above the limit of {MAX_UNITS}")
    if part.max_units is not None and part.max_units < fewest:
        yield spot.problem("max_units", f"it needs at least {fewest} units but may hold at most {part.max_units}")
