"""How much each subsystem matters to the system."""

from collections.abc import Callable
from typing import Any

import numpy as np

from rapcore.analysis.inner_importance import inner_weak_spots
from rapcore.analysis.results import SubsystemFigures, case_range
from rapcore.analysis.spaces import without_overhauls
from rapcore.arrays import Flags, Floats, Ints
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.space import Rows, Space
from rapcore.jit import kernel
from rapcore.model import EvaluatedDesign

_MOST_POINTS = 64


@kernel
def birnbaum(diagram: Ints, failures: Floats) -> Floats:
    """∂(system failure)/∂(subsystem failure), shaped like failures[subsystem, case, level].

    It is the sum, over the subsystem's nodes, of the chance of reaching the node times the difference that the
    subsystem makes there. Differences of whole-system figures would lose a small importance to rounding.
    """
    slopes, root = np.zeros(failures.shape), len(diagram) - 1
    fails, works, reach = np.zeros(root + 1), np.zeros(root + 1), np.zeros(root + 1)
    fails[0], works[1] = 1.0, 1.0
    for case in range(failures.shape[1]):
        for level in range(failures.shape[2]):
            for node in range(2, root + 1):
                down, failed, working = failures[diagram[node, 0], case, level], diagram[node, 1], diagram[node, 2]
                fails[node] = down * fails[failed] + (1.0 - down) * fails[working]
                works[node] = down * works[failed] + (1.0 - down) * works[working]
                reach[node] = 0.0
            reach[root] = 1.0
            for node in range(root, 1, -1):
                part, failed, working = diagram[node, 0], diagram[node, 1], diagram[node, 2]
                change = fails[failed] - fails[working] if fails[failed] < 0.5 else works[working] - works[failed]
                slopes[part, case, level] += reach[node] * max(change, 0.0)
                reach[failed] += reach[node] * failures[part, case, level]
                reach[working] += reach[node] * (1.0 - failures[part, case, level])
    return slopes


def contributions(diagram: Ints, failures: Floats, built: Flags) -> Floats:
    """The system's failure chance split among the subsystems: the Shapley value q_i ∫ B_i(t q) dt over (0, 1).

    In a series, it shares each outage equally among the subsystems that are down. Unlike q_i B_i it still finds
    the culprits when two always fail together. The integrand is a polynomial, so Gauss's rule is exact for up
    to 128 subsystems; beyond, it is so smooth that the error stays near rounding. What is not `built` takes no blame.
    """
    points, weights = np.polynomial.legendre.leggauss(min(len(failures) // 2 + 1, _MOST_POINTS))
    integral = np.zeros_like(failures)
    for point, weight in zip(points, weights, strict=True):
        integral += weight / 2 * birnbaum(diagram, failures * np.where(built, (point + 1) / 2, 1.0)[:, None, None])
    return np.asarray(failures * integral * built[:, None, None])


def shares(amounts: Floats) -> Floats:
    """amounts[item, case] as fractions of each case's total, or 0 where there is nothing to share."""
    totals = amounts.sum(axis=0)
    return np.asarray(amounts / np.where(totals > 0, totals, 1.0))


def weak_spots(
    space: Space, row: Rows, design: EvaluatedDesign, own_failures: Callable[[Any, Rows], Floats] | None
) -> tuple[SubsystemFigures, ...]:
    """Of the failure that is not planned, common causes bring all but the `own_failures`."""
    uses, failures = space.subsystem_figures(row)
    pairs = zip(space.project.system.subsystems, design.subsystems, strict=True)
    built = np.array([bool(filling.units) or not part.optional for part, filling in pairs])
    slopes, blame = birnbaum(space.diagram, failures), contributions(space.diagram, failures, built)
    calm = without_overhauls(space)
    unplanned = failures if calm is space else np.minimum(calm.subsystem_figures(row)[1], failures)
    independent = unplanned if own_failures is None else np.minimum(own_failures(calm, row), unplanned)

    def share_of(some: Floats) -> Floats:
        blamed = blame * np.divide(some, failures, out=np.zeros_like(failures), where=failures > 0)
        return np.asarray((blamed @ space.weights)[:, 0] / ((blame @ space.weights)[:, 0].sum() or 1.0))

    common_shares, planned_shares = share_of(unplanned - independent), share_of(failures - unplanned)
    failure, birnbaums, improvement = (figure @ space.weights for figure in (failures, slopes, slopes * failures))
    share, inside = shares(blame @ space.weights), dict[int, tuple[SubsystemFigures, ...]]()
    if isinstance(space, CatalogSpace):
        for part, placed in enumerate(space.placed(row)):
            inside[part] = tuple(inner_weak_spots(space, row, placed, slopes[part], share[part])) if placed[1:] else ()
    return tuple(
        SubsystemFigures(
            filling.name,
            filling,
            dict(zip(space.resources, (uses[part] / space.scale).tolist(), strict=True)),
            failure=case_range(failure[part].clip(0, 1)),
            share=case_range(share[part]),
            birnbaum=case_range(birnbaums[part].clip(0, 1)),
            improvement=case_range(improvement[part].clip(0, 1)),
            common_share=float(common_shares[part]),
            planned_share=float(planned_shares[part]),
            inside=inside.get(part, ()),
        )
        for part, filling in enumerate(design.subsystems)
    )
