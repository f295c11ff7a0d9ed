"""Between the chances of being down and up, and the hazard −log(up).

The hazard orders designs like failure, adds up along a series, and keeps its digits near both 0 and 1. That needs
both chances: 1 − failure is useless where success is small.
"""

from math import log, log1p

import numpy as np

from rapcore.arrays import Floats
from rapcore.jit import kernel, kernel_in_place

HOPELESS = 800.0  # the hazard of certain failure: exp(−800) is 0 in floating point


@kernel_in_place
def hazard(failure: float, success: float) -> float:
    return -log1p(-failure) if failure < 0.5 else -log(success) if success > 0 else np.inf


def split(whole: float, beta: float) -> tuple[float, float]:
    """(a unit's own share of its hazard or failure rate, the share that a common cause brings to all its twins)"""
    return (1 - beta) * whole, beta * whole


@kernel
def _hazards(failure: Floats, success: Floats) -> Floats:
    found = np.empty(len(failure))
    for index in range(len(found)):
        found[index] = hazard(failure[index], success[index])
    return found


def hazard_of(failure: Floats, success: Floats) -> Floats:
    """Infinite for certain failure."""
    return _hazards(failure.flatten(), success.flatten()).reshape(failure.shape)


def chances_of(hazards: Floats) -> tuple[Floats, Floats]:
    """(failure, success)"""
    return -np.expm1(-hazards), np.exp(-hazards)
