"""A design's failure chance before and after the end of the mission."""

from collections.abc import Callable

import numpy as np

from rapcore.analysis.results import FailureCurve
from rapcore.analysis.spaces import evaluated, recent_space
from rapcore.model import Design, Project

# In missions. The points crowd towards 0, where the curve is steep on a scale of nines.
_TIMES = np.concatenate([np.linspace(0, 1, 25) ** 2, np.linspace(1, 2, 13)[1:]])


def failure_over_time(
    project: Project, design: Design, cancelled: Callable[[], bool] = lambda: False
) -> FailureCurve | None:
    """None without a mission, where a unit on a path has a fixed reliability, or once `cancelled` says so."""
    from rapcore.analysis.kinds import KINDS

    if (ageing_of := KINDS[project.system.kind].ageing) is None:
        return None
    space = recent_space(project)
    relevant = sorted(set(space.diagram[2:, 0].tolist()))
    if (ageing := ageing_of(project.system, space, evaluated(space, design), relevant)) is None:
        return None
    failures, curve = np.ones((len(space.names), 2, 1)), []
    for missions in _TIMES.tolist():
        if cancelled():
            return None
        failures[relevant] = ageing.failures(missions)[:, None, None]
        curve.append(space.combine(failures)[0][0])
    return FailureCurve(_TIMES * ageing.mission_time, np.array(curve))
