"""A bound for a series whose subsystems have too many configurations to list. It serves only to show the gap.

All resources become one surrogate cost, and what is not listed counts with the best bound that its source has.
Each demand level then gets the whole budget to itself, through a Lagrangian bound on its summed hazard.
"""

from math import inf

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.hazards import HOPELESS
from rapcore.evaluation.tolerances import AGREEMENT
from rapcore.exact.effort import CALL
from rapcore.exact.options import OptionPool

_MOST_LEVELS = 12
_MOST_ROWS = 3000  # of one subsystem
_RATES = np.geomspace(1e4, 1e-44, 500)  # Lagrange multipliers of the surrogate cost


def _least_priced_hazards(pool: OptionPool, part: int, levels: Ints) -> Floats:
    """[rate, level]: no configuration has a lower hazard + rate × surrogate cost."""
    options = pool.options.real
    listed = slice(options.first[part], options.first[part + 1])
    rows = [(options.uses[listed] @ pool.multipliers, options.hazard[listed][:, levels])]
    rows += pool.sources[part].unlisted(levels)
    costs, hazards = map(np.concatenate, zip(*rows, strict=True))
    # Neighbours in cost are lumped into one that is as cheap and as reliable as any of them.
    order, starts = np.argsort(costs), np.arange(0, len(costs), len(costs) // _MOST_ROWS + 1)
    costs, hazards = costs[order][starts], np.minimum.reduceat(hazards[order], starts)
    pool.effort.spend(CALL + 2 * len(_RATES) * hazards.size)
    return np.column_stack([(one + _RATES[:, None] * costs).min(axis=1, initial=HOPELESS) for one in hazards.T])


def gap_bound(pool: OptionPool) -> float:
    """On the goal's objective: the least failure within the limits, or the least cost or total cost of the target."""
    incumbents, space = pool.incumbents, pool.space
    levels = np.unique(np.linspace(0, len(incumbents.weights) - 1, _MOST_LEVELS).astype(np.int64))
    weights = np.add.reduceat(incumbents.weights, levels)  # a level that is left out counts as the one below it
    least = sum(_least_priced_hazards(pool, part, levels) for part in range(len(pool.sources))) * (1 - AGREEMENT)
    limits, priced = incumbents.upper_bounds().uses[-1].copy(), pool.multipliers > 0

    def failure(cost: float) -> float:
        budget = np.append(cost, limits[1:])[priced] @ pool.multipliers[priced]
        return float(-np.expm1(-(least - _RATES[:, None] * budget).max(axis=0, initial=0.0)) @ weights)

    if incumbents.by_failure:
        return failure(limits[0])
    if limits[0] == inf:
        return 0.0
    low, high = 0.0, float(limits[0])
    for _ in range(40):
        low, high = (
            ((low + high) / 2, high) if failure((low + high) / 2) > space.max_failure else (low, (low + high) / 2)
        )
    if not incumbents.by_total:
        return float(low / incumbents.cost_scale)
    outlays = np.linspace(low, limits[0], 1000)
    return float((outlays[:-1] + incumbents.failure_price * np.array([*map(failure, outlays[1:])])).min())
