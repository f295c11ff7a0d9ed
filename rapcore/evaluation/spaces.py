"""Picks the space for a system kind."""

from collections.abc import Callable
from typing import Any

from rapcore.evaluation.capacity import CapacitySpace
from rapcore.evaluation.safety import SafetySpace
from rapcore.evaluation.space import Space
from rapcore.evaluation.tunable import TunableSpace
from rapcore.evaluation.voting import MissionSpace, RepairableSpace
from rapcore.model import Project, SystemKind
from rapcore.model.problems import economics_problems, refuse
from rapcore.model.system_problems import system_problems

SPACES: dict[SystemKind, Callable[[Project, Any], Space]] = {
    "capacity": CapacitySpace,
    "mission": MissionSpace,
    "repairable": RepairableSpace,
    "safety": SafetySpace,
    "tunable": TunableSpace,
}


def space_of(project: Project) -> Space:
    """Raises InputError for an unfinished system or economics. The goal may still be unfinished."""
    refuse([*system_problems(project.system), *economics_problems(project)])
    return space_of_checked(project)


def space_of_checked(project: Project) -> Space:
    return SPACES[project.system.kind](project, project.system)
