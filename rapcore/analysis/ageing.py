"""How the subsystems of a design fail after more or less than one mission, for the kinds that have a mission."""

from collections.abc import Callable, Sequence
from functools import partial
from math import log
from typing import NamedTuple

import numpy as np

from rapcore.analysis.spaces import as_built, evaluated, space_with
from rapcore.arrays import Floats
from rapcore.evaluation.space import Space
from rapcore.evaluation.spaces import space_of
from rapcore.model import (
    Design,
    EvaluatedDesign,
    ExponentialLife,
    Filling,
    FixedLife,
    MissionSubsystem,
    MissionSystem,
    MissionVersion,
    Project,
    TunableSystem,
)
from rapcore.model.base import given
from rapcore.model.tree import rebuilt, units_in


class Ageing(NamedTuple):
    mission_time: float
    failures: Callable[[float], Floats]  # after so many missions, of each of the chosen subsystems


def ageing_of_lives(
    system: MissionSystem, space: Space, design: EvaluatedDesign, chosen: Sequence[int]
) -> Ageing | None:
    """None where a unit has a fixed reliability, which says nothing of other times."""
    built, time = as_built(space.project, design), given(system.mission_time)
    parts: list[MissionSubsystem] = [built[index] for index in chosen]
    held = Design(subsystems=tuple(design.subsystems[index] for index in chosen))
    filled = list(zip(parts, held.subsystems, strict=True))
    in_use = (each.site.item for each in units_in(system, held))
    if any(isinstance(version.life, FixedLife) and not version.is_assembly for version in in_use):
        return None

    def failures(missions: float) -> Floats:
        if not missions:
            return np.array([not _works_when_new(*pair) for pair in filled], float)
        aged = (_with_aged_switch(missions, rebuilt(part, partial(_with_aged_switch, missions))) for part in parts)
        then = space_with(space.project, aged, mission_time=time * missions, paths=None)
        return then.subsystem_figures(then.encode(held))[1][:, 0, 0]

    return Ageing(time, failures)


def _works_when_new(part: MissionSubsystem, filling: Filling) -> bool:
    counts, inside = filling.counts or {}, filling.inside or {}
    whole = (v for v in part.versions if all(map(_works_when_new, v.subsystems or (), inside.get(v.name, ()))))
    return sum(counts.get(version.name, 0) for version in whole) >= part.required


def _with_aged_switch(missions: float, part: MissionSubsystem) -> MissionSubsystem:
    """A switch that is watched all the time fails at a constant rate."""
    if part.switch.kind == "on_demand":
        return part
    return part.replace(switch=part.switch.replace(reliability=given(part.switch.reliability) ** missions))


def ageing_of_tuned_units(
    system: TunableSystem, _space: Space, design: EvaluatedDesign, chosen: Sequence[int]
) -> Ageing | None:
    """A tunable unit has the exponential life that its cost formula assumes, so it ages as in a mission system."""
    time, parts, fillings = given(system.mission_time), [], []
    for filling in design.subsystems:
        life = ExponentialLife(rate=-log(given(filling.unit_reliability)) / time)
        parts.append(MissionSubsystem(name=filling.name, versions=(MissionVersion(name="unit", life=life),)))
        fillings.append(Filling(name=filling.name, counts={"unit": filling.units or 0}))
    mission = MissionSystem(mission_time=time, subsystems=tuple(parts))
    space = space_of(Project(system=mission))
    return ageing_of_lives(mission, space, evaluated(space, Design(subsystems=tuple(fillings))), chosen)
