"""The price of failure, and of a design that is not the best."""

from collections.abc import Callable
from typing import Any

from rapcore.evaluation.tolerances import INDISTINCT
from rapcore.model import CapacitySystem, Economics, Goal, Project, SystemKind
from rapcore.model.systems import HOURS_A_YEAR


def _hours(system: object, economics: Economics) -> float:
    return economics.annuity * HOURS_A_YEAR


def _hours_or_volume(system: CapacitySystem, economics: Economics) -> float:
    return _hours(system, economics) * (system.mean_demand if system.measure == "volume" else 1)


def _one_mission(system: object, economics: Economics) -> float:
    return 1.0


# How much of what `loss_cost` prices is lost, in today's money, by a system that always fails.
_EXPOSURE: dict[SystemKind, Callable[[Any, Economics], float]] = {
    "capacity": _hours_or_volume,
    "mission": _one_mission,
    "repairable": _hours,
    "safety": lambda _system, economics: economics.annuity,
    "tunable": _one_mission,
}


def failure_price(project: Project) -> float:
    """The losses of a design are this times its failure."""
    economics = project.economics
    return 0.0 if economics is None else economics.loss_cost * _EXPOSURE[project.system.kind](project.system, economics)


def regret(goal: Goal, own: float, best: float) -> float:
    """Of two values of the goal's objective: the money above the best, or the share by which it fails more often."""
    return own - best if goal.money else max(own, INDISTINCT) / max(best, INDISTINCT) - 1
