"""Checks of a network's paths, and of the subsystems that it may do without."""

from rapcore.model.checks import Problems, Spot
from rapcore.model.systems import MissionSystem, RepairableSystem, System, TunableSystem
from rapcore.model.tree import Site, subsystems_in, top_level


def path_problems(spot: Spot, system: MissionSystem | RepairableSystem | TunableSystem) -> Problems:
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
    for site in top_level(system):
        if site.item.name not in on_a_path:
            yield spot.at(words=site.spot.words).problem(
                "paths", "it is on no path from the input to the output, so it costs without helping", blocking=False
            )


def optional_problems(system: System) -> Problems:
    for site in subsystems_in(system):
        if site.item.optional and (cause := _why_it_is_needed(system, site)):
            yield site.spot.problem("optional", f"it cannot be optional, since {cause}")


def _why_it_is_needed(system: System, site: Site) -> str:
    if isinstance(system, TunableSystem):
        return "every subsystem of a tunable system is built"
    if site.holder:
        return "the subsystems of an assembly are in series, and it needs them all"
    names = {part.name for part in system.subsystems}
    if all(names <= set(path) for path in getattr(system, "paths", None) or [names]):
        return "a series needs all its subsystems"
    held = next((version for version in site.item.versions if version.fewest > 0), None)
    return f"version “{held.name}” {'is already owned' if held.installed else 'has a minimum count'}" if held else ""
