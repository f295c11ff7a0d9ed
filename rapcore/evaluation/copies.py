"""Active units whose figures differ from row to row, as those of an assembly's copies do.

A unit is given by its *label*: the hazard of the shocks that take out all its twins, and then, while none strikes,
the hazard −log Pr(it delivers at least x) for each of its levels x. Labels add up along a series. A level that the
unit cannot reach even with nothing failed has an infinite hazard, and every other level a finite one.
"""

from math import exp, expm1, fsum, inf
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.active import StateTable, refusing_too_many_sums
from rapcore.evaluation.convolution import Behaviour, Distributions, fill_chances, new_distributions
from rapcore.evaluation.hazards import HOPELESS, hazard
from rapcore.jit import kernel, kernel_in_place


class Layout(NamedTuple):
    """The labels of a subsystem's versions, side by side."""

    first: Ints  # [versions + 1]: where each begins
    sizes: Ints  # [columns]: 0 for the shock, then the levels


def label_of(table: StateTable, levels: Ints) -> Floats:
    """[case, 1 + levels] of a single unit, before any common cause."""
    label = np.zeros((2, 1 + len(levels)))
    for column, level in enumerate(levels.tolist(), 1):
        for case in range(2):
            below, above = (fsum(row[1 + case] for row in table if (row[0] >= level) == side) for side in (False, True))
            label[case, column] = min(hazard(below, above), HOPELESS) if level <= table[-1][0] else inf
    return label


def blank_behaviour(layout: Layout, levels: Ints) -> Behaviour:
    """Its `hazard` will be that of each version's own shock."""
    versions, states = len(layout.first) - 1, len(layout.sizes)
    return Behaviour(
        first_state=layout.first.copy(),
        performance=layout.sizes.copy(),
        chance=np.zeros((states, 2)),
        span=np.zeros((versions, 2, 2), np.int64),
        hazard=np.zeros((versions, 2)),
        levels=levels,
        beta_same=1.0,
        beta_any=0.0,
    )


@kernel_in_place
def _write_states(layout: Layout, label: Floats, version: int, shock: float, behaviour: Behaviour) -> None:
    """Leaves out the states that cannot occur, but for that of delivering nothing, which a shock needs."""
    start, end, state = layout.first[version], layout.first[version + 1], behaviour.first_state[version]
    here, least, most = 0.0, 0 if shock > 0 else -1, 0
    for column in range(start, end):
        following = max(label[column + 1], here) if column + 1 < end else inf
        chance = -exp(-here) * expm1(here - following) if here < inf else 0.0
        if chance > 0:
            least, most = layout.sizes[column] if least < 0 else least, layout.sizes[column]
        if chance > 0 or column == start:
            behaviour.performance[state] = layout.sizes[column]
            behaviour.chance[state, 0], behaviour.chance[state, 1] = chance, chance
            state += 1
        here = following
    behaviour.first_state[version + 1] = state
    for case in range(2):
        behaviour.hazard[version, case] = shock
        behaviour.span[version, case, 0], behaviour.span[version, case, 1] = least, most


@kernel
def _chances(
    layout: Layout, counts: Ints, labels: Floats, shocks: Floats, behaviour: Behaviour, table: Distributions
) -> Floats:
    chances = np.empty((len(counts), 2, len(behaviour.levels), 2))
    for row in range(len(counts)):
        for version in range(counts.shape[1]):
            if counts[row, version]:
                _write_states(layout, labels[row], version, shocks[row, version], behaviour)
            else:
                behaviour.first_state[version + 1] = behaviour.first_state[version]
        fill_chances(behaviour, counts[row], table, chances[row])
    return chances


def active_chances(layout: Layout, levels: Ints, counts: Ints, labels: Floats, shocks: Floats) -> Floats:
    """[row, level, FAILURE or SUCCESS], where shocks[row, version] strike independently."""
    table = new_distributions(3, int(levels[-1]) + 1, len(layout.sizes))
    counts, labels, shocks = np.array(counts, np.int64, order="C"), *map(np.ascontiguousarray, (labels, shocks))
    with refusing_too_many_sums():
        return _chances(layout, counts, labels, shocks, blank_behaviour(layout, levels), table)[:, 0]


def sizes_of(layout: Layout, labels: Floats) -> Ints:
    """[row, version]: what one unit delivers with nothing failed."""
    return np.maximum.reduceat(np.where(labels < inf, layout.sizes, 0), layout.first[:-1], axis=1)


@kernel
def reach_of(sizes: Ints, counts: Ints, top: int) -> Ints:
    """What all units of a row deliver with nothing failed, up to `top`."""
    reach = np.zeros(len(counts), np.int64)
    for row in range(len(counts)):
        for version in range(counts.shape[1]):
            for _ in range(counts[row, version]):
                reach[row] = min(reach[row] + sizes[row, version], top)
    return reach
