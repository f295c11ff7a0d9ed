"""The fast path for independent units: the distribution of a node is its parent's, convolved with one unit."""

from math import expm1
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.convolution import (
    FAILURE,
    SUCCESS,
    Behaviour,
    Distributions,
    add_unit,
    certain_or,
    new_distributions,
    start_empty,
)
from rapcore.evaluation.hazards import HOPELESS
from rapcore.evaluation.tolerances import AGREEMENT, ROUNDING
from rapcore.exact.configurations.tree import DEPTH, MANDATORY, STEPS, UNCHANGED, Stack
from rapcore.jit import kernel, kernel_in_place


class TooDeep(OverflowError):
    """The stack has outgrown the rows that fit into memory."""


class Tails(NamedTuple):
    """What the nodes on the stack deliver, each in its `row_of`. Those down to the stack's UNCHANGED are up to date."""

    behaviour: Behaviour
    cases: Ints
    dense: bool  # whether `below` has an entry for every total up to the top level, and `sparse` is unused
    sparse: Distributions
    below: Floats  # [rows, cases, size + 1]: Pr(total < index) if dense, or else the mass before that entry
    span: Ints  # [depth, case, 2]: the least and the most
    chances: Floats  # [cases, levels, 2] of the child


def new_tails(behaviour: Behaviour, cases: Ints, depth: int, rows: int, size: int, dense: bool) -> Tails:
    sparse = new_distributions(rows, 1 if dense else size, len(behaviour.performance))
    if not dense:
        start_empty(sparse, 0)
    below = np.empty((rows, len(cases), size + 1))
    below[0, :, 0], below[0, :, 1:] = 0.0, 1.0
    chances = np.empty((len(cases), len(behaviour.levels), 2))
    return Tails(behaviour, cases, dense, sparse, below, np.zeros((depth, 2, 2), np.int64), chances)


@kernel_in_place
def row_of(stack: Stack, depth: int) -> int:
    """Units that every node has are convolved once, and so take turns in the first two rows."""
    skipped = max(stack.state[MANDATORY] - 2, 0) // 2 * 2
    return int(depth - skipped if depth >= skipped else depth % 2)


@kernel_in_place
def _convolve_dense(tails: Tails, parent: int, row: int, version: int) -> None:
    behaviour = tails.behaviour
    for index in range(len(tails.cases)):
        source, whole = tails.below[parent, index], tails.below[row, index]
        whole[:] = 0.0
        for state in range(behaviour.first_state[version], behaviour.first_state[version + 1]):
            target, weight = whole[behaviour.performance[state] :], behaviour.chance[state, tails.cases[index]]
            for total in range(len(target)):
                target[total] += weight * source[total]


@kernel_in_place
def convolve_down_to(tails: Tails, stack: Stack, depth: int) -> None:
    """Most nodes are never extended, so distributions are computed only on demand."""
    first_state, sparse, below = tails.behaviour.first_state, tails.sparse, tails.below
    for unit in range(stack.state[UNCHANGED] + 1, depth + 1):
        version, parent, row = stack.added[unit], row_of(stack, unit - 1), row_of(stack, unit)
        if row >= len(below):
            raise TooDeep
        states = first_state[version + 1] - first_state[version]
        if tails.dense:
            _convolve_dense(tails, parent, row, version)
            stack.state[STEPS] += 40 + len(tails.cases) * states * below.shape[2] // 4
        else:
            add_unit(tails.behaviour, version, sparse, parent, row)
            for index in range(len(tails.cases)):
                below[row, index, 0] = 0.0
                for at in range(sparse.sizes[row]):
                    below[row, index, at + 1] = below[row, index, at] + sparse.mass[row, at, tails.cases[index]]
            stack.state[STEPS] += 30 + 4 * states * sparse.sizes[row]
        stack.state[UNCHANGED] = unit


@kernel_in_place
def place_of(tails: Tails, row: int, total: int, start: int) -> int:
    """Where `below` holds Pr(what the row delivers < total). It is known to be at `start` or later."""
    if tails.dense:
        return max(total, 0)
    totals, end, stride = tails.sparse.totals, tails.sparse.sizes[row], 1
    while start + stride <= end and totals[row, start + stride - 1] < total:
        start, stride = start + stride, 2 * stride
    while stride > 1:
        stride //= 2
        if start + stride <= end and totals[row, start + stride - 1] < total:
            start += stride
    return start


@kernel_in_place
def note_span(tails: Tails, stack: Stack) -> None:
    depth, top = stack.state[DEPTH], tails.behaviour.levels[-1]
    for case in range(2):
        for end in range(2):
            unit = tails.behaviour.span[stack.added[depth + 1], case, end]
            tails.span[depth + 1, case, end] = min(tails.span[depth, case, end] + unit, top)


@kernel_in_place
def fill_child_chances(tails: Tails, stack: Stack) -> None:
    """Failure is the mean, over the last unit's states, of the parent's chance of falling short by that much.

    Success is only 1 − failure here, so the caller must not rely on a small one.
    """
    behaviour, chances, cases, depth = tails.behaviour, tails.chances, tails.cases, stack.state[DEPTH]
    levels, version, row = behaviour.levels, stack.added[depth + 1], row_of(stack, depth)
    convolve_down_to(tails, stack, depth)
    for index in range(len(cases)):
        below, failures = tails.below[row, index], chances[index, :, FAILURE]
        for level in range(len(levels)):
            failures[level] = 0.0
        for state in range(behaviour.first_state[version], behaviour.first_state[version + 1]):
            at, weight, size = 0, behaviour.chance[state, cases[index]], behaviour.performance[state]
            for level in range(len(levels) if tails.dense else 0):
                failures[level] += weight * below[max(levels[level] - size, 0)]
            for level in range(0 if tails.dense else len(levels)):
                at = place_of(tails, row, levels[level] - size, at)
                failures[level] += weight * below[at]
            stack.state[STEPS] += (4 if tails.dense else 12) * len(levels)
        least, most = tails.span[depth + 1, cases[index], 0], tails.span[depth + 1, cases[index], 1]
        for level in range(len(levels)):
            failure = certain_or(chances[index, level, FAILURE], levels[level], least, most)
            chances[index, level, FAILURE], chances[index, level, SUCCESS] = failure, 1.0 - failure


@kernel_in_place
def add_fatal_shocks(tails: Tails, counts: Ints, more: float) -> None:
    """Turns the chances between shocks into a lower bound on failure, where further units may deliver `more`.

    Where all other units together fall short of a level, a version's units are indispensable, and the shocks that
    reach them are fatal. Those have the hazard β h for one version. Several share the shock to all, which is at most
    β′ times the lowest of their hazards. Any other shocks can only add to failure.
    """
    behaviour, chances = tails.behaviour, tails.chances
    for index in range(len(tails.cases)):
        case, total = tails.cases[index], more
        for version in range(len(behaviour.span)):
            total += counts[version] * float(behaviour.span[version, case, 1])
        known, strikes = 0.0, 0.0
        for level in range(len(behaviour.levels)):
            surplus, fatal, shared, needed = total * (1 + ROUNDING) - behaviour.levels[level], 0.0, HOPELESS, 0
            for version in range(len(behaviour.span)):
                if counts[version] and counts[version] * float(behaviour.span[version, case, 1]) > surplus:
                    fatal += behaviour.beta_same * behaviour.hazard[version, case]
                    shared, needed = min(shared, behaviour.hazard[version, case]), needed + 1
            fatal -= max(needed - 1, 0) * behaviour.beta_any * shared
            if fatal != known:
                known, strikes = fatal, -expm1(-fatal)
            failure = chances[index, level, FAILURE] + chances[index, level, SUCCESS] * strikes
            failure = 1.0 if surplus < 0 else failure * (1 - AGREEMENT)
            chances[index, level, FAILURE], chances[index, level, SUCCESS] = failure, 1.0 - failure


@kernel_in_place
def _can_replace(behaviour: Behaviour, rival: int, worse: int) -> bool:
    """Stochastic order, checked on both tails of the distributions, since either may be lost in rounding."""
    first, performance, chance = behaviour.first_state, behaviour.performance, behaviour.chance
    for case in range(2):
        for threshold in range(first[rival], first[rival + 1]):
            lower, upper = 0.0, 0.0
            for version, sign in ((rival, 1.0), (worse, -1.0)):
                at_most, more = 0.0, 0.0
                for state in range(first[version], first[version + 1]):
                    if performance[state] <= performance[threshold]:
                        at_most += chance[state, case]
                    else:
                        more += chance[state, case]
                lower, upper = lower + sign * at_most, upper + sign * more
            if upper < 0 or (lower > 0 and more > 0):
                return False
    return True


@kernel
def better_versions(behaviour: Behaviour, order: Ints, uses: Floats, max_count: Ints) -> Ints:
    """For each version, an earlier one that uses no more and is stochastically no smaller, or −1.

    Swapping a unit for one of the better version never hurts, so the worse is needed only when that has run out.
    """
    better = np.full(len(order), -1, np.int64)
    for place in range(len(order)):
        worse = order[place]
        for rival in order[:place]:
            wins = better[worse] < 0 or max_count[rival] > max_count[better[worse]]
            for resource in range(uses.shape[1]):
                wins &= uses[rival, resource] <= uses[worse, resource]
            if wins and _can_replace(behaviour, rival, worse):
                better[worse] = rival
    return better
