"""Checks of a network's paths."""

from rapcore.model.checks import Problems, Spot
from rapcore.model.systems import MissionSystem, RepairableSystem, TunableSystem
from rapcore.model.tree import top_level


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
