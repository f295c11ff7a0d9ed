"""Walks the multisets of one subsystem's versions depth first, up to a price, and shelves what it finds."""

from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.catalog_kernels import add_unit, settle
from rapcore.evaluation.lives import SMALLEST
from rapcore.exact.shelf import Shelf, clearly_beaten, shelve
from rapcore.jit import kernel
from rapcore.model.limits import MAX_UNITS

DEPTH, CONVOLVED, MANDATORY, FULLEST, EVALUATED = range(5)  # entries of Trail.state
SHARES = 24  # a cut filling is filed by the shares of two resources in its price, in this many steps each


class Menu(NamedTuple):
    """One subsystem's versions. The walk adds them in `order`, by rising price."""

    order: Ints
    price: Floats  # of one unit: a weighted sum of its uses
    uses: Floats  # [versions, resources]
    max_count: Ints
    better: Ints  # an earlier version that is no worse in any respect, or −1
    first_state: Ints
    performance: Ints
    chance: Floats
    span: Ints
    levels: Ints
    cases: Ints  # those that the goal needs


class Reach(NamedTuple):
    """How far one walk goes."""

    room: Floats  # the most of each resource
    resource_price: Floats
    known: float  # fillings up to this price have been shelved before
    cap: float  # fillings above this price are cut
    good_enough: float  # a filling that fails no more often than this is not extended
    min_units: int
    max_units: int
    mixing: bool
    dense: bool  # whether distributions have an entry for every total up to the top level
    # Any one working unit suffices and no version runs out. Then the same extension of a filling that beats
    # another still beats the other's, so a beaten filling need not be extended.
    hereditary: bool


class Trail(NamedTuple):
    """Where a walk stands, with one row per unit added, so that it can pause."""

    state: Ints
    counts: Ints
    added: Ints  # [depth]: the version
    cursor: Ints  # [depth]: the place in `order` of the next version to try
    uses: Floats  # [depth, resources]
    price: Floats
    span: Ints  # [depth, case, 2]
    sizes: Ints
    totals: Ints  # [depth, size]
    mass: Floats  # [depth, size, case]
    below: Floats  # [depth, case, size + 1]: running sums of the mass or, in a dense walk, Pr(total < index)
    cut: Floats  # [cells, resources]: the least uses of the fillings that were cut


def new_trail(menu: Menu, mandatory: Ints, depth: int, size: int) -> Trail:
    rows, resources = depth + 2, menu.uses.shape[1]
    trail = Trail(
        np.zeros(5, np.int64),
        np.zeros(len(mandatory) + 1, np.int64),
        np.zeros(rows, np.int64),
        np.zeros(rows, np.int64),
        np.zeros((rows, resources)),
        np.zeros(rows),
        np.zeros((rows, 2, 2), np.int64),
        np.ones(rows, np.int64),
        np.empty((rows, size), np.int64),
        np.empty((rows, size, 2)),
        np.empty((rows, 2, size + 1)),
        np.full((SHARES ** min(resources - 1, 2), resources), np.inf),
    )
    trail.state[MANDATORY] = units = mandatory.sum()
    trail.added[1 : units + 1] = np.repeat(np.arange(len(mandatory)), mandatory)
    trail.totals[0, 0], trail.mass[0, 0], trail.below[0, :, 0], trail.below[0, :, 1:] = 0, 1.0, 0.0, 1.0
    return trail


@kernel
def _note_cut(cut: Floats, uses: Floats, row: int, resource_price: Floats, price: float) -> None:
    cell, resources = 0, uses.shape[1]
    for resource in range(max(resources - 2, 1), resources):
        cell = cell * SHARES + min(int(SHARES * resource_price[resource] * uses[row, resource] / price), SHARES - 1)
    for resource in range(resources):
        cut[cell, resource] = min(cut[cell, resource], uses[row, resource])


@kernel
def _convolve_dense(
    below: Floats, row: int, performance: Ints, chance: Floats, first: int, last: int, cases: Ints
) -> int:
    for case in cases:
        below[row, case] = 0.0
        for state in range(first, last):
            source, target, weight = below[row - 1, case], below[row, case, performance[state] :], chance[state, case]
            for total in range(len(target)):
                target[total] += weight * source[total]
    return 40 + len(cases) * (last - first) * len(below[row, 0]) // 6


@kernel
def walk(menu: Menu, reach: Reach, trail: Trail, shelf: Shelf, weights: Floats, margins: Floats, budget: int) -> int:
    """Goes on until the budget of steps or the shelf is used up; returns the steps. At the end DEPTH is −1.

    Most fillings are never extended. Their failure needs no convolution: it is the mean, over the last unit's
    states, of the parent's chance of falling short by that much. So distributions are computed only on demand.
    """
    order, unit_price, unit_uses, max_count, better, first_state, performance, chance, unit_span, levels, cases = menu
    state, counts, added, cursor, uses, price, span, sizes, totals, mass, below, cut = trail
    room, resource_price, known, cap, good_enough, min_units, max_units, mixing, dense, hereditary = reach
    depth, convolved, mandatory, top, steps = state[DEPTH], state[CONVOLVED], state[MANDATORY], levels[-1], 0
    failure, cursors = np.empty((len(cases), len(levels))), np.empty(len(performance), np.int64)
    while depth >= 0 and steps < budget and shelf.size[0] < len(shelf.order):
        steps += 8
        forced, place = depth < mandatory, cursor[depth]
        if place >= len(order):
            if depth > 0:
                counts[added[depth]] -= 1
            depth -= 1
            convolved = min(convolved, depth)
            continue
        version, child = added[depth + 1] if forced else order[place], depth + 1
        cursor[depth] = len(order) if forced else place + 1
        if not forced and (
            counts[version] >= max_count[version]
            or (not mixing and depth > 0 and counts[version] == 0)
            or (mixing and better[version] >= 0 and counts[better[version]] < max_count[better[version]])
        ):
            continue
        fits = True
        for resource in range(len(room)):
            uses[child, resource] = uses[depth, resource] + unit_uses[version, resource]
            fits &= uses[child, resource] <= room[resource]
        price[child] = price[depth] + unit_price[version]
        if not fits:
            continue
        if price[child] > cap and not forced:
            _note_cut(cut, uses, child, resource_price, price[child])
            if len(room) == 1:  # the later versions cost more still
                cursor[depth] = len(order)
            continue
        counts[version] += 1
        for case in range(2):
            for end in range(2):
                span[child, case, end] = min(span[depth, case, end] + unit_span[version, case, end], top)
        finished = span[child, cases[0], 0] >= top
        if child >= max(min_units, mandatory) and (price[child] > known or child > 30 or hereditary):
            while convolved < depth:
                convolved += 1
                first, last = first_state[added[convolved]], first_state[added[convolved] + 1]
                if dense:
                    steps += _convolve_dense(below, convolved, performance, chance, first, last, cases)
                    continue
                size = sizes[convolved - 1]
                sizes[convolved] = size = add_unit(
                    performance, chance, first, last - first, top, totals, mass, convolved - 1, size, convolved, cursors
                )
                for case in cases:
                    below[convolved, case, 0] = 0.0
                    for at in range(size):
                        below[convolved, case, at + 1] = below[convolved, case, at] + mass[convolved, at, case]
                steps += 30 + 4 * (last - first) * size
            size = 0 if dense else sizes[depth]
            for index in range(len(cases)):
                for level in range(len(levels)):
                    failure[index, level] = 0.0
            for unit_state in range(first_state[version], first_state[version + 1]):
                at = 0
                for level in range(len(levels)):
                    short = levels[level] - performance[unit_state]
                    if dense:
                        at = max(short, 0)
                    while at + 8 <= size and totals[depth, at + 7] < short:
                        at += 8
                    while at < size and totals[depth, at] < short:
                        at += 1
                    for index in range(len(cases)):
                        failure[index, level] += chance[unit_state, cases[index]] * below[depth, cases[index], at]
                steps += 4 * len(levels) + size // 8
            for index in range(len(cases)):
                least, most = span[child, cases[index], 0], span[child, cases[index], 1]
                for level in range(len(levels)):
                    failure[index, level] = settle(failure[index, level], levels[level], least, most)
            shelving, winner = shelve(shelf, uses[child], failure, counts, weights, margins)
            steps += 60 + 3 * failure.size + shelving
            state[EVALUATED] += 1
            finished = failure[0, -1] <= max(good_enough, SMALLEST)
            if hereditary and winner >= 0:
                finished |= clearly_beaten(shelf, winner, child if max_units < MAX_UNITS else MAX_UNITS)
        finished &= child >= max(min_units, mandatory)
        if not finished:
            state[FULLEST] = max(state[FULLEST], child)
        if finished or child >= max_units:
            counts[version] -= 1
        else:
            depth, added[child], cursor[child] = child, version, 0 if forced else place
    state[DEPTH], state[CONVOLVED] = depth, convolved
    return steps


@kernel
def better_versions(order: Ints, uses: Floats, max_count: Ints, first: Ints, performance: Ints, chance: Floats) -> Ints:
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
            for case in range(2):
                rival_below, worse_below, at = 0.0, 0.0, first[worse]
                for state in range(first[rival], first[rival + 1]):
                    while at < first[worse + 1] and performance[at] <= performance[state]:
                        worse_below += chance[at, case]
                        at += 1
                    rival_below += chance[state, case]
                    wins &= rival_below <= worse_below or at == first[worse + 1]
            if wins:
                better[worse] = rival
    return better
