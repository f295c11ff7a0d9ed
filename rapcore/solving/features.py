"""What a project can ask of a solver beyond the papers' models. A heuristic declines whatever it does not list."""

from collections.abc import Callable
from enum import Enum
from typing import Any

from rapcore.model import Project


class Feature(Enum):
    COMMON_CAUSE = "common causes"
    WARM_STANDBY = "warm standby"
    MIXED_STANDBY = "mixed standby"
    RESERVE = "reserve units (N+m)"
    PRODUCTION = "production availability"
    REPAIR_TIMES = "versions given by MTBF and MTTR"
    FIXED_COST = "fixed costs"
    CEILING = "a ceiling"
    RESOLUTION = "a resolution"


def _in_a_subsystem(field: str, is_used: Callable[[Any], object] = bool) -> Callable[[Project], bool]:
    return lambda project: any(is_used(getattr(p, field)) for p in project.system.subsystems if hasattr(p, field))


def _in_a_version(field: str) -> Callable[[Project], bool]:
    return _in_a_subsystem("versions", lambda versions: any(getattr(version, field, None) for version in versions))


_IS_USED: dict[Feature, Callable[[Project], bool]] = {
    Feature.COMMON_CAUSE: _in_a_subsystem("common_cause", lambda cause: cause.same or cause.any),
    Feature.WARM_STANDBY: _in_a_subsystem("dormancy"),
    Feature.MIXED_STANDBY: _in_a_subsystem("strategies", lambda strategies: "mixed" in strategies),
    Feature.RESERVE: _in_a_subsystem("reserve_units"),
    Feature.PRODUCTION: lambda project: getattr(project.system, "measure", None) == "volume",
    Feature.REPAIR_TIMES: _in_a_version("by_repair"),
    Feature.FIXED_COST: _in_a_version("fixed_cost"),
    Feature.CEILING: lambda project: project.goal.kind == "cost_front" and project.goal.ceiling is not None,
    Feature.RESOLUTION: lambda project: project.goal.kind == "cost_front" and project.goal.resolution is not None,
}


def features_beyond(project: Project, honoured: frozenset[Feature]) -> list[Feature]:
    return [feature for feature in Feature if feature not in honoured and _IS_USED[feature](project)]
