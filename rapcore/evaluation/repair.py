"""Like units that wait for repair crews, or in standby: a Markov chain over the number that have failed."""

from collections.abc import Sequence
from copy import copy
from math import expm1, log1p
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.convolution import FAILURE, SUCCESS
from rapcore.evaluation.hazards import split
from rapcore.evaluation.like_units import LikeUnits
from rapcore.evaluation.subsystem import Strategy
from rapcore.evaluation.tolerances import NEGLIGIBLE, SMALLEST
from rapcore.jit import kernel
from rapcore.model import CapacityVersion, RepairableSubsystem, RepairableVersion
from rapcore.model.base import given
from rapcore.model.decimals import complement
from rapcore.model.limits import MAX_UNITS

_LONGEST_LIMIT_CHAIN = 20 * MAX_UNITS
_HIGHEST_HAZARD = 400.0  # of a copy, so that the weights of its queue stay finite


class RepairChain(NamedTuple):
    load: float  # a running unit's failure rate between shocks, times the MTTR
    required: int
    crews: int
    dormancy: float  # 1 where all units run
    failed_start: float  # the chance that a spare does not start


def up_and_down(version: CapacityVersion | RepairableVersion) -> tuple[float, float]:
    """The long-run chances of one unit."""
    mtbf, mttr = given(version.mtbf), given(version.mttr)
    return mtbf / (mtbf + mttr), mttr / (mtbf + mttr)


def unit_hazard(version: RepairableVersion) -> float:
    """−log of the availability of one unit."""
    return log1p(given(version.mttr) / given(version.mtbf))


def repair_chain(part: RepairableSubsystem, version: RepairableVersion, strategy: Strategy) -> RepairChain:
    load = expm1(split(unit_hazard(version), part.common_cause.same)[0])
    waiting = (part.dormancy, complement(part.start_reliability)) if strategy == Strategy.cold else (1.0, 0.0)
    return RepairChain(load, part.required, part.crews or _LONGEST_LIMIT_CHAIN, *map(float, waiting))


@kernel
def queue_weights(chain: RepairChain, units: int) -> Floats:
    """The long-run chances of 0 to `units` failed units.

    Repairs go one at a time, so the flow down from `failed` equals all the flow up past failed − 1. That is one more
    failure there, or a running unit's failure further down and then a row of spares that do not start.
    """
    weights, spares, bad_starts = np.zeros(units + 1), units - chain.required, 0.0
    weights[0] = 1.0
    for failed in range(1, units + 1):
        before = failed - 1
        running, waiting = min(units - before, chain.required), max(spares - before, 0)
        rising = weights[before] * (running + chain.dormancy * waiting) + bad_starts
        bad_starts = (bad_starts + weights[before] * running) * chain.failed_start if waiting else 0.0
        weights[failed] = chain.load * rising / min(failed, chain.crews)
        scale = weights[failed]
        if scale > 1e100:
            bad_starts /= scale
            for state in range(failed + 1):
                weights[state] /= scale
    total = weights.sum()
    for state in range(units + 1):
        weights[state] /= total
    return weights


@kernel
def _queue_chances(chain: RepairChain, units: Ints) -> Floats:
    chances = np.zeros((len(units), 2))
    for group in range(len(units)):
        weights = queue_weights(chain, units[group])
        for failed in range(len(weights)):
            chances[group, SUCCESS if failed <= units[group] - chain.required else FAILURE] += weights[failed]
        if chain.load > 0:
            chances[group, FAILURE] = max(chances[group, FAILURE], SMALLEST)
    return chances


class RepairQueue(LikeUnits):
    def __init__(self, part: RepairableSubsystem, strategy: Strategy) -> None:
        super().__init__(
            part.required, [split(unit_hazard(version), part.common_cause.same)[1] for version in part.versions]
        )
        self.strategy = strategy
        self.chains: Sequence[RepairChain] = [repair_chain(part, version, strategy) for version in part.versions]

    def group_chances(self, version: int, units: Ints, codes: Ints) -> Floats:
        return _queue_chances(self.chains[version], units)

    def for_copies(self, own_hazard: float) -> "RepairQueue":
        other = copy(self)
        other.chains = [self.chains[0]._replace(load=expm1(min(own_hazard, _HIGHEST_HAZARD)))]
        return other

    def least_group_failure(self, version: int) -> float:
        """With endless units no crew is ever idle, and with sure starts the working units form a birth-death chain.

        Both can only raise the number that work. Its weights fall by `ratio` from one state to the next, and the
        ratios never rise, so a geometric series bounds the tail from above.
        """
        chain, down, up, weight = self.chains[version], 0.0, 0.0, 1.0
        if not chain.load or chain.crews >= _LONGEST_LIMIT_CHAIN:
            return 0.0
        for working in range(_LONGEST_LIMIT_CHAIN):
            down, up = (down + weight, up) if working < chain.required else (down, up + weight)
            rate = min(working + 1, chain.required) + chain.dormancy * max(working + 1 - chain.required, 0)
            ratio = chain.crews / (chain.load * rate)
            steady = working + 1 >= chain.required and not chain.dormancy
            if ratio < 1 and working + 1 >= chain.required and (steady or weight < NEGLIGIBLE * up):
                return down / (down + up + weight * ratio / (1 - ratio))
            weight *= ratio
            if steady or weight > 1e250:
                break
        return 0.0
