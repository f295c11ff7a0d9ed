"""How much a subsystem of a series may cost, by how often it fails.

A series fails at least as often as each of its subsystems. So in a design that fails with F, every other subsystem
costs at least its cheapest option that fails with F or less. What the corners leave beside those is the budget.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from rapcore.arrays import Floats
from rapcore.evaluation.tolerances import AGREEMENT, SMALLEST
from rapcore.exact.incumbents import Incumbents

_RANGES = np.append(0.0, np.geomspace(3e-4, 1, 270))  # of the system's failure, as shares of the highest


def budgets(
    incumbents: Incumbents, outlay: Floats, failure: Floats, first: Sequence[int]
) -> list[tuple[Floats, Floats]]:
    """For each subsystem, the `hazards` and `outlays` of its `Interest`, from all options, real or relaxed."""
    corners = incumbents.upper_bounds()
    allowed = np.maximum(-np.expm1(-corners.loss[:, 0]) * (1 + AGREEMENT), SMALLEST)
    edges = _RANGES * allowed.max()
    most = np.where(allowed >= edges[:-1, None], corners.uses[:, 0], -np.inf).max(axis=1) * (1 + AGREEMENT)
    most -= edges[:-1] * (incumbents.failure_price if incumbents.by_total else 0.0)
    least = np.array([_cheapest(outlay[a:b], failure[a:b], edges[1:]) for a, b in pairwise(first)])
    possible = (least < np.inf).all(axis=0) & (least.sum(axis=0) <= most)
    if not possible.any():
        return [(np.zeros(1), np.full(1, -np.inf))] * len(least)
    with np.errstate(divide="ignore"):
        hazards = -np.log1p(-np.minimum(edges[1:][possible] * (1 + AGREEMENT), 1.0))
    found = []
    for own in (most[possible] - least[:, possible].sum(axis=0)) + least[:, possible]:
        matters = own > np.append(np.maximum.accumulate(own[::-1])[-2::-1], -np.inf)
        found.append((hazards[matters], own[matters]))
    return found


def _cheapest(outlay: Floats, failure: Floats, highest: Floats) -> Floats:
    order = np.argsort(failure)
    least = np.append(np.inf, np.minimum.accumulate(outlay[order]))
    return np.asarray(least[failure[order].searchsorted(highest * (1 + AGREEMENT), "right")])
