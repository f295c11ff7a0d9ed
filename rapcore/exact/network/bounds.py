"""Which bounds a network gets for how much work."""

import numpy as np

from rapcore.arrays import Floats
from rapcore.evaluation.tolerances import INDISTINCT
from rapcore.exact.effort import Effort
from rapcore.exact.network.adaptive import AdaptiveBound
from rapcore.exact.network.beliefs import BeliefBound, belief_grid
from rapcore.exact.network.problem import Bound, Network
from rapcore.exact.network.regions import Region
from rapcore.exact.network.tangents import TangentBound

_TUNING_SHARE = 8  # multipliers are tuned on a grid with this many times fewer cells
_NEARBY = 0.4  # in the logarithm of a multiplier


def bounds_for(network: Network, case: int, region: Region, growth: float, effort: Effort) -> list[Bound]:
    """The strongest first. At a growth of 1 there is only the cheapest; above, the grids grow in proportion."""
    bounds: list[Bound] = []
    if growth > 1 and region.ceilings[case] < np.inf:
        tables = (1 + 2 * network.binding(region).sum()) * len(network.layers) * len(network.choices)
        cells = int(min(effort.tactics.first_beliefs * growth, effort.memory / 8 / 16 / tables))
        if (
            effort.tactics.belief_bound
            and np.mean(effort.tactics.fewest_points ** np.minimum(np.array(network.widths) - 2, 99)) <= cells
        ):
            bounds += _belief_bounds(network, case, region, cells, effort)
        if effort.tactics.tangent_bound and not (bounds and network.is_narrow):
            bounds.append(TangentBound(network, case, region, effort))
    return [
        *bounds,
        AdaptiveBound(
            network, case, region, int(min(effort.tactics.first_cells * growth, effort.tactics.most_cells)), effort
        ),
    ]


def _belief_bounds(network: Network, case: int, region: Region, cells: int, effort: Effort) -> list[BeliefBound]:
    """With the best multipliers first, then with nearby ones, which cut off labels that spend unevenly."""
    from scipy.optimize import minimize  # slow to import, and most searches end without it

    slack, binding = network.slack(region), np.flatnonzero(network.binding(region))
    hazard = max(float(region.ceilings[case]), INDISTINCT)
    coarse, fine = (belief_grid(network, case, size, min(hazard, 1.0)) for size in (cells // _TUNING_SHARE, cells))

    def multipliers(logs: Floats) -> Floats:
        chosen = np.zeros(len(slack))
        chosen[binding] = np.exp(np.minimum(logs, 50)) * hazard / slack[binding]
        return chosen

    def shortfall(logs: Floats) -> float:
        return -BeliefBound(network, case, coarse, multipliers(logs), effort).root_score(region) / hazard

    best, directions = np.zeros(len(binding)), []
    if len(binding):
        simplex = np.vstack([best, np.eye(len(best))])
        options = {"initial_simplex": simplex, "xatol": 0.03, "fatol": 1e-3, "maxfev": 20 + 20 * len(best)}
        best = minimize(shortfall, best, method="Nelder-Mead", options=options).x
        directions = [np.ones(len(best)), *(2 * np.eye(len(best)) - 1)[1:]]  # all together, and one against the others
    rows = [best, *(best + step * direction for direction in directions for step in (-_NEARBY, _NEARBY))]
    return [BeliefBound(network, case, fine, multipliers(row), effort) for row in rows]
