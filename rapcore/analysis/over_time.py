"""A design's failure chance before and after the end of the mission."""

from collections.abc import Callable, Sequence

import numpy as np

from rapcore.analysis.explaining import recent_space
from rapcore.analysis.figures import FailureCurve
from rapcore.arrays import Floats
from rapcore.model import CapacitySystem, Design, Filling, FixedLife, MissionSubsystem, MissionSystem, Project
from rapcore.model.base import given

# In missions. The points crowd towards 0, where the curve is steep on a scale of nines.
_TIMES = np.concatenate([np.linspace(0, 1, 25) ** 2, np.linspace(1, 2, 13)[1:]])


def failure_over_time(
    project: Project, design: Design, cancelled: Callable[[], bool] = lambda: False
) -> FailureCurve | None:
    """None for a capacity system, where a unit on a path has a fixed reliability, or once `cancelled` says so.

    A tunable unit has the constant failure rate that its cost formula assumes.
    """
    system = project.system
    if isinstance(system, CapacitySystem):
        return None
    space = recent_space(project)
    fillings = space.describe(space.encode(design)[None])[0].subsystems
    relevant = sorted(set(space.diagram[2:, 0].tolist()))
    held = [fillings[index] for index in relevant]
    parts = None
    if isinstance(system, MissionSystem):
        parts = [_as_built(system.subsystems[index], fillings[index]) for index in relevant]
        used = (v for part, filling in zip(parts, held, strict=True) for v in part.versions if filling.units)
        if any(isinstance(version.life, FixedLife) for version in used):
            return None
    mission, failures, curve = given(system.mission_time), np.ones((len(fillings), 2, 1)), []
    for missions in _TIMES.tolist():
        if cancelled():
            return None
        failures[relevant] = _tuned(held, missions) if parts is None else _aged(parts, held, mission, missions)
        curve.append(space.combine(failures)[0][0])
    return FailureCurve(_TIMES * mission, np.array(curve))


def _tuned(fillings: Sequence[Filling], missions: float) -> Floats:
    units, reliability = np.array([(filling.units, filling.unit_reliability) for filling in fillings]).T
    return np.asarray((0.0 - np.expm1(missions * np.log(reliability))) ** units)[:, None, None]


def _as_built(part: MissionSubsystem, filling: Filling) -> MissionSubsystem:
    """Only what the design uses, so that no time goes into the rest of the catalog."""
    used = [version for version in part.versions if version.name in (filling.counts or {})] or part.versions[:1]
    return MissionSubsystem(
        name=part.name,
        max_units=max(filling.units or 0, part.required),
        required=part.required,
        strategies=(filling.strategy or "active",),
        switch=part.switch,
        versions=tuple(version.replace(uses={}, min_count=0, max_count=None) for version in used),
    )


def _aged(parts: Sequence[MissionSubsystem], fillings: Sequence[Filling], mission: float, missions: float) -> Floats:
    """failures[subsystem, case, 0] after some missions. A switch that is watched all the time ages too."""
    from rapcore.evaluation.spaces import space_of

    if not missions:
        return np.array([[[(f.units or 0) < part.required]] for part, f in zip(parts, fillings, strict=True)], float)
    aged = tuple(
        part
        if part.switch.kind == "on_demand"
        else part.replace(switch=part.switch.replace(reliability=given(part.switch.reliability) ** missions))
        for part in parts
    )
    space = space_of(Project(system=MissionSystem(mission_time=mission * missions, subsystems=aged)))
    return space.subsystem_figures(space.encode(Design(subsystems=tuple(fillings))))[1]
