"""The price of failure."""

from collections.abc import Callable
from math import fsum
from typing import Any

from rapcore.model import CapacitySystem, Economics, Project, SystemKind
from rapcore.model.base import given
from rapcore.model.systems import HOURS_A_YEAR


def _hours(system: object, economics: Economics) -> float:
    return economics.annuity * HOURS_A_YEAR


def _hours_or_volume(system: CapacitySystem, economics: Economics) -> float:
    if system.measure == "time":
        return _hours(system, economics)
    volume = fsum(given(row.level) * given(row.weight) for row in system.demand)
    return _hours(system, economics) * volume / fsum(given(row.weight) for row in system.demand)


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
