"""Cold, warm and mixed standby in a mission."""

from copy import copy
from typing import Self

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.hazards import split
from rapcore.evaluation.like_units import LikeUnits
from rapcore.evaluation.lives import life_hazard
from rapcore.evaluation.standby_chances import Wear, cold_table, mixed_chances, warm_table
from rapcore.evaluation.subsystem import Strategy
from rapcore.evaluation.tolerances import NEGLIGIBLE, SMALLEST
from rapcore.model import FixedLife, GammaLife, Life, MissionSubsystem, WeibullLife
from rapcore.model.base import given
from rapcore.model.limits import MAX_UNITS


def _wear(life: Life, exposure: float, time: float) -> Wear:
    """`exposure` multiplies the hazard: the running units, less the share that belongs to the common cause."""
    assert not isinstance(life, FixedLife)
    if isinstance(life, WeibullLife):
        shape = given(life.shape)
        return Wear(max(time / given(life.scale) * exposure ** (1 / shape), SMALLEST), shape, weibull=True)
    return Wear(given(life.rate) * exposure * time, given(life.shape) if isinstance(life, GammaLife) else 1.0)


class _MissionStandby(LikeUnits):
    def __init__(self, part: MissionSubsystem, time: float) -> None:
        beta = part.common_cause.same
        super().__init__(
            part.required, [beta and split(life_hazard(version.life, time), beta)[1] for version in part.versions]
        )
        self.switch, self.dormancy = part.switch, part.dormancy
        self.wears = [_wear(version.life, split(part.required, beta)[0], time) for version in part.versions]

    def for_copies(self, own_hazard: float) -> Self:
        other = copy(self)
        other.wears = [Wear(self.required * own_hazard)]
        return other


class Standby(_MissionStandby):
    """The required units run. The spares wait cold, or warm if they have a dormancy."""

    strategy = Strategy.cold

    def __init__(self, part: MissionSubsystem, time: float, max_count: Ints) -> None:
        super().__init__(part, time)
        self.most_spares = np.maximum(max_count - part.required, 0).tolist()

    def table(self, version: int, spares: int = 0) -> Floats:
        """[spares, 2]; the last row holds for any more that the project allows or that were asked for."""
        wear, spares = self.wears[version], max(spares, self.most_spares[version])
        if (waiting := wear.rate * self.dormancy / self.required) > SMALLEST and self.dormancy > NEGLIGIBLE:
            return warm_table(wear.rate, waiting, self.switch, spares)
        return cold_table(wear, self.switch, spares)

    def group_chances(self, version: int, units: Ints, codes: Ints) -> Floats:
        table = self.table(version, int(units.max()) - self.required)
        return table[np.minimum(units - self.required, len(table) - 1)]

    def saturating_counts(self) -> Ints:
        return np.array([min(self.required + len(self.table(v)) - 1, MAX_UNITS) for v in range(len(self.wears))])


class MixedStandby(_MissionStandby):
    """Two or more units run, and the rest wait cold until the last of those has failed."""

    strategy = Strategy.mixed
    fewest_units = 3

    def configurations(self, counts: Ints) -> Ints:
        ways = np.maximum(counts.sum(axis=1) - 2, 0)
        running = np.arange(ways.sum()) - np.repeat(np.cumsum(ways) - ways, ways) + 2
        return np.column_stack([np.repeat(counts, ways, axis=0), running])

    def group_chances(self, version: int, units: Ints, codes: Ints) -> Floats:
        return mixed_chances(self.wears[version], self.switch, codes, units - codes)
