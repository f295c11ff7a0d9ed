"""The frozen types of a project and a result. No numerics."""

from rapcore.model.base import InputError, bounds
from rapcore.model.checks import Problem
from rapcore.model.components import CommonCause, Strategy, Subsystem, Version
from rapcore.model.design import Bound, Costs, Design, EvaluatedDesign, Filling, Range, Result, Status
from rapcore.model.goals import Goal, GoalKind
from rapcore.model.lives import ExponentialLife, FixedLife, GammaLife, Life, WeibullLife
from rapcore.model.problems import problems
from rapcore.model.project import Economics, PinnedDesign, Project, SolverChoice
from rapcore.model.safety import SafetyCause, SafetySubsystem, SafetySystem, SafetyVersion
from rapcore.model.systems import (
    CapacitySubsystem,
    CapacitySystem,
    CapacityVersion,
    DemandLevel,
    MissionSubsystem,
    MissionSystem,
    MissionVersion,
    RepairableSubsystem,
    RepairableSystem,
    RepairableVersion,
    State,
    Switch,
    System,
    SystemKind,
    TunableSubsystem,
    TunableSystem,
)

__all__ = [
    "Bound",
    "CapacitySubsystem",
    "CapacitySystem",
    "CapacityVersion",
    "CommonCause",
    "Costs",
    "DemandLevel",
    "Design",
    "Economics",
    "EvaluatedDesign",
    "ExponentialLife",
    "Filling",
    "FixedLife",
    "GammaLife",
    "Goal",
    "GoalKind",
    "InputError",
    "Life",
    "MissionSubsystem",
    "MissionSystem",
    "MissionVersion",
    "PinnedDesign",
    "Problem",
    "Project",
    "Range",
    "RepairableSubsystem",
    "RepairableSystem",
    "RepairableVersion",
    "Result",
    "SafetyCause",
    "SafetySubsystem",
    "SafetySystem",
    "SafetyVersion",
    "SolverChoice",
    "State",
    "Status",
    "Strategy",
    "Subsystem",
    "Switch",
    "System",
    "SystemKind",
    "TunableSubsystem",
    "TunableSystem",
    "Version",
    "WeibullLife",
    "bounds",
    "problems",
]
