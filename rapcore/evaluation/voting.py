"""Mission and repairable systems, whose subsystems work while enough of their units do."""

from abc import abstractmethod
from typing import Any

import numpy as np

from rapcore.evaluation.active import ActiveRedundancy, StateTable, behaviour_of
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.lives import life_hazard, unit_chances
from rapcore.evaluation.nested import Kit, NestedModel
from rapcore.evaluation.repair import RepairQueue, up_and_down
from rapcore.evaluation.standby import MixedStandby, Standby
from rapcore.evaluation.subsystem import Arrangement, CountRules, Strategy
from rapcore.model import (
    ExponentialLife,
    MissionSubsystem,
    MissionSystem,
    MissionVersion,
    Project,
    RepairableSubsystem,
    RepairableSystem,
    RepairableVersion,
    Version,
    WeibullLife,
)
from rapcore.model.base import given
from rapcore.model.limits import MAX_UNITS
from rapcore.model.systems import VotingSubsystem
from rapcore.model.tree import Site, versions_in

_WEIBULL_NOTE = "Cold standby with Weibull lives is integrated numerically, to about eight digits."
_WEIBULL_LEAST_SUCCESS = 1e-4  # those integrals give failure, so a smaller success has too few digits left
_ALMOST_DEAD = 30.0  # a unit's hazard
_NEVER_WORKING = (
    "Some units are all but sure to fail. A design that never works is taken for one without a whole path and left "
    "out, so nothing is proved."
)


def _allowed(part: VotingSubsystem, active: Arrangement, standby: list[Arrangement]) -> list[Arrangement]:
    """Without a spare, standby is the same as active redundancy, and mixed standby leaves nothing else."""
    if "active" not in part.strategies:
        active.most_units = 0 if "cold" in part.strategies else part.required
    for arrangement in standby:
        arrangement.fewest_units = max(arrangement.fewest_units, part.required + (active.most_units == MAX_UNITS))
    return [active, *standby]


class _VotingSpace(CatalogSpace):
    def _arrangements(self, index: int, rules: CountRules) -> list[Arrangement]:
        return self._ways(self.parts[index], rules)

    def _nested_model(self, site: Site) -> NestedModel:
        return NestedModel(site, Kit(self._states, self.tariff_of, voting=self._ways_of_copies), np.ones(1, np.int64))

    def _ways_of_copies(self, part: Any, rules: CountRules) -> list[Arrangement]:
        """An arrangement is made for single units, and is told the figures of a copy when they are known."""
        versions = [self._stand_in if version.is_assembly else version for version in part.versions]
        return self._ways(part.model_copy(update={"versions": versions}), rules)

    def _active(self, part: VotingSubsystem) -> ActiveRedundancy:
        tables = [[row for row in self._states(version) if any(row[1:])] for version in part.versions]
        levels = np.array([part.required], np.int64)
        return ActiveRedundancy(behaviour_of(tables, levels, part.common_cause), part.mixing)

    _stand_in: Version

    @abstractmethod
    def _states(self, version: Any) -> StateTable: ...

    @abstractmethod
    def _ways(self, part: Any, rules: CountRules) -> list[Arrangement]: ...


class MissionSpace(_VotingSpace):
    _stand_in = MissionVersion(life=ExponentialLife(rate=0.0))

    def __init__(self, project: Project, system: MissionSystem) -> None:
        self.system, self._time = system, given(system.mission_time)
        super().__init__(project)
        single = (site.item for site in versions_in(system) if not site.item.is_assembly) if self.must_work else ()
        if any(life_hazard(version.life, self._time) > _ALMOST_DEAD for version in single):
            self.approximation = _NEVER_WORKING

    def _states(self, version: MissionVersion) -> StateTable:
        return [(works, *pair) for works, pair in enumerate(unit_chances(version.life, self._time))]

    def _ways(self, part: MissionSubsystem, rules: CountRules) -> list[Arrangement]:
        standby: list[Arrangement] = [Standby(part, self._time, rules.max_count)] if "cold" in part.strategies else []
        standby += [MixedStandby(part, self._time)] if "mixed" in part.strategies else []
        if standby and any(isinstance(version.life, WeibullLife) for version in part.versions):
            self.least_provable_success = _WEIBULL_LEAST_SUCCESS
            self.notes += [] if _WEIBULL_NOTE in self.notes else [_WEIBULL_NOTE]
        return _allowed(part, self._active(part), standby)


class RepairableSpace(_VotingSpace):
    _stand_in = RepairableVersion(mtbf=1.0, mttr=0.0)

    def __init__(self, project: Project, system: RepairableSystem) -> None:
        self.system = system
        super().__init__(project)

    def _states(self, version: RepairableVersion) -> StateTable:
        return [(works, chance, chance) for works, chance in enumerate(up_and_down(version)[::-1])]

    def _ways(self, part: RepairableSubsystem, rules: CountRules) -> list[Arrangement]:
        active = self._active(part) if part.crews is None else RepairQueue(part, Strategy.active)
        return _allowed(part, active, [RepairQueue(part, Strategy.cold)] if "cold" in part.strategies else [])
