"""What arrangements of a single version share: the common cause stands in series with the group."""

from abc import abstractmethod
from collections.abc import Sequence

import numpy as np

from rapcore.arrays import Flags, Floats, Ints
from rapcore.evaluation.convolution import FAILURE
from rapcore.evaluation.subsystem import Arrangement


class LikeUnits(Arrangement):
    one_version = True

    def __init__(self, required: int, shocks: Sequence[float]) -> None:
        """`shocks` holds, for each version, the hazard of the event that takes out all its units."""
        self.required, self.shocks = required, np.array(shocks)

    @abstractmethod
    def group_chances(self, version: int, units: Ints, codes: Ints) -> Floats:
        """[group, FAILURE or SUCCESS] between shocks, for groups of at least `required` units."""

    @abstractmethod
    def for_copies(self, own_hazard: float) -> "LikeUnits":
        """The arrangement whose version 0 has an exponential life, of this hazard between shocks."""

    def least_group_failure(self, version: int) -> float:
        return 0.0

    def chances(self, configurations: Ints, shocks: bool = True) -> Floats:
        counts = configurations[:, :-1]
        units, versions = counts.sum(axis=1), counts.argmax(axis=1)
        chances, enough = np.tile([1.0, 0.0], (len(counts), 1)), units >= self.required
        for version in set(versions[enough].tolist()):
            chosen, shock = enough & (versions == version), self.shocks[version] * shocks
            found = np.exp(-shock) * self.group_chances(version, units[chosen], configurations[chosen, -1])
            found[:, FAILURE] -= np.expm1(-shock)
            chances[chosen] = np.minimum(found, 1.0)
        return np.repeat(chances[:, None, None], 2, axis=1)

    def least_failure(self, usable: Flags) -> float:
        groups = np.array([self.least_group_failure(version) for version in np.flatnonzero(usable).tolist()])
        return float((np.exp(-self.shocks[usable]) * groups - np.expm1(-self.shocks[usable])).min())
