"""Skips the descendants of a node where the adaptive bound shows that each is useless or beaten by an option."""

from typing import NamedTuple

from rapcore.arrays import Floats
from rapcore.evaluation.convolution import FAILURE, SUCCESS
from rapcore.evaluation.tolerances import AGREEMENT, ROUNDING
from rapcore.exact.configurations.adaptive_bound import Shortfalls, short
from rapcore.exact.configurations.convolving import Tails, add_fatal_shocks, convolve_down_to, place_of, row_of
from rapcore.exact.configurations.nondominated import NondominatedSet, is_beyond_budget, propose, serves_as_well
from rapcore.exact.configurations.tree import DEPTH, STEPS, Cutoffs, Stack, VersionTable, note_cut
from rapcore.exact.sources import Interest
from rapcore.jit import kernel_in_place

_MOST_TERMS = 160  # in the sum for one level


class Pruning(NamedTuple):
    tables: Shortfalls  # one for each place in the order of versions: that version and the later ones
    least_rate: Floats  # [places, resources]: the least that those use of a resource for each unit of surrogate cost


@kernel_in_place
def _fill_least_chances(tails: Tails, stack: Stack, tables: Shortfalls, table: int, row: int) -> None:
    """With X the child's units and Y those bought later, Pr(X + Y < L) = Σ_y Pr(Y = y) Pr(X < L − y).

    The table's row bounds the distribution function of Y from below, and Pr(X < L − y) falls as y rises. So it may
    stand in for Y, and neighbouring values of y may be lumped at the highest.
    """
    child, levels, size, steps = (
        row_of(stack, stack.state[DEPTH] + 1),
        tails.behaviour.levels,
        tables.cell[table, 0],
        tables.cell[table, 1],
    )
    lowest, width = tables.lowest[row], tables.first_entry[row + 1] - tables.first_entry[row]
    stride = width // _MOST_TERMS + 1
    for level in range(len(levels)):
        need, failure, at = min(lowest + width, -(-levels[level] * steps // size)), 0.0, 0
        while need >= lowest:
            at = place_of(tails, child, levels[level] - (need - 1) * size // steps, at)
            failure += (short(tables, row, need) - short(tables, row, need - stride)) * tails.below[child, 0, at]
            need -= stride
            stack.state[STEPS] += 6
        failure = min(max(failure * (1 - AGREEMENT), 0.0), 1.0)
        tails.chances[0, level, FAILURE], tails.chances[0, level, SUCCESS] = failure, 1.0 - failure
    if tails.behaviour.beta_same > 0:  # the row ends at the most that can be bought, or else at the top level
        add_fatal_shocks(tails, stack.counts, (lowest + width - 1) * float(size) / steps)


@kernel_in_place
def _best_within(options: NondominatedSet, uses: Floats, rates: Floats, money: float) -> int:
    """The most reliable option that uses no more than anything bought on top of `uses` for `money`; −1 if none."""
    keys, resources, best = options.keys, len(uses), -1
    for position in range(options.size[0]):
        slot, fits = options.order[position], True
        for resource in range(resources):
            fits &= keys[slot, resource] <= uses[resource] + rates[resource] * money
        if fits and (best < 0 or keys[slot, resources] < keys[best, resources]):
            best = slot
    return best


class Node(NamedTuple):
    """Everything that an enumeration of independent units reads and writes."""

    versions: VersionTable
    cutoffs: Cutoffs
    stack: Stack
    tails: Tails
    options: NondominatedSet
    interest: Interest


@kernel_in_place
def descendants_are_useless(node: Node, pruning: Pruning) -> bool:
    """Whether that holds for all the child's new descendants up to the cap. Those beyond are then noted as cut.

    Their extra surrogate cost is covered in stretches. One from `low` to `high` is done with if what `high` could
    buy at best is useless, or no better than an option that is as cheap as `low`.
    """
    stack, options, tables, cap = node.stack, node.options, pruning.tables, node.cutoffs.cap
    child, table = stack.state[DEPTH] + 1, stack.cursor[stack.state[DEPTH]] - 1
    step, rows = tables.money_step[table], tables.first_row[table + 1] - tables.first_row[table]
    money = (cap - stack.surrogate[child]) * (1 + ROUNDING)
    if not money / step < rows or money <= step:
        return False
    convolve_down_to(node.tails, stack, child)
    rates, last = pruning.least_rate[table], int(money / step)
    low = int(max(node.cutoffs.known - stack.surrogate[child], 0.0) * (1 - ROUNDING) / step)
    stride = last + 1 - low
    while low <= last:
        high = min(low + stride - 1, last)
        _fill_least_chances(node.tails, stack, tables, table, tables.first_row[table] + high)
        covered = not propose(options, node.tails.chances, node.interest)
        least = (stack.uses[child, 0] + rates[0] * low * step) * (1 - AGREEMENT)
        covered = covered or is_beyond_budget(options, least, node.interest)
        rival = -1 if covered else _best_within(options, stack.uses[child], rates, low * step)
        if rival >= 0:
            covered = serves_as_well(options, rival, options.order[options.size[0]], node.interest.margins)
        stack.state[STEPS] += 50 + 3 * options.size[0]
        if covered:
            low, stride = high + 1, 2 * stride
        elif high > low:
            stride = max((high + 1 - low) // 3, 1)
        else:
            return False
    fits = True
    for resource in range(len(rates)):
        stack.uses[child, resource] += rates[resource] * (cap - stack.surrogate[child])
        fits &= stack.uses[child, resource] <= node.interest.room[resource]
    stack.surrogate[child] = cap
    if fits:
        note_cut(stack, child, node.versions.multipliers)
    return True
