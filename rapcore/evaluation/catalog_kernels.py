"""Kernels for systems built from a catalog of versions.

Active k-out-of-n redundancy is the capacity model with performance 1 per working unit and a demand of k,
so one convolution serves capacity and mission systems. A `case` is 0 for the worst and 1 for the best.
"""

from typing import NamedTuple

import numpy as np

from rapcore.arrays import Flags, Floats, Ints
from rapcore.evaluation.lives import SMALLEST
from rapcore.evaluation.structure import combine
from rapcore.jit import kernel


class Rules(NamedTuple):
    """What may be put where. Versions are numbered through the whole system."""

    first_version: Ints  # [subsystems + 1]
    min_units: Ints  # [subsystems]
    max_units: Ints  # [subsystems], at most MAX_UNITS
    mixing: Flags  # [subsystems]
    allows_active: Flags  # [subsystems]
    allows_cold: Flags  # [subsystems]
    min_count: Ints  # [versions]
    max_count: Ints  # [versions], at most max_units
    uses: Floats  # [versions, resources], scaled to whole numbers so that sums are exact


class Behaviour(NamedTuple):
    """How units perform. Performances and levels are whole numbers on each subsystem's own scale."""

    first_state: Ints  # [versions + 1]
    performance: Ints  # [states], rising within a version
    chance: Floats  # [states, case]
    span: Ints  # [versions, case, 2]: the least and the most that a unit can deliver
    levels: Ints  # [subsystems, levels], rising
    cold_failure: Floats  # [versions, units]; the last column holds for any more units


class Scratch(NamedTuple):
    totals: Ints  # [2, size]: two distributions, written in turn
    mass: Floats  # [2, size, case]
    cursors: Ints  # [most states of a version]
    failures: Floats  # [subsystems, case, levels]
    nodes: Floats  # [diagram nodes, 2]


@kernel
def add_unit(
    performance: Ints, chance: Floats, first: int, states: int, top: int,
    totals: Ints, mass: Floats, source: int, size: int, target: int, cursors: Ints,
) -> int:  # fmt: skip
    """Convolves row `source` of a sorted sparse distribution with one unit into row `target`; returns its size.

    Only totals below `top` are kept. They are the failure mass, so no digit is lost to cancellation.
    """
    for state in range(states):
        cursors[state] = 0
    written = 0
    total = totals[source, 0] + performance[first] if size else top
    while total < top:
        worst, best, following = 0.0, 0.0, top
        for state in range(states):
            at = cursors[state]
            if at < size and totals[source, at] + performance[first + state] == total:
                worst += mass[source, at, 0] * chance[first + state, 0]
                best += mass[source, at, 1] * chance[first + state, 1]
                at += 1
                cursors[state] = at
            if at < size:
                following = min(following, totals[source, at] + performance[first + state])
        if written == totals.shape[1]:
            raise OverflowError("too many capacity sums")
        totals[target, written], mass[target, written, 0], mass[target, written, 1] = total, worst, best
        written += 1
        total = following
    return written


@kernel
def settle(below: float, level: int, least: int, most: int) -> float:
    """The failure chance at a level, from the summed mass below it: exactly 1 or 0 only where that is certain."""
    if most < level:
        return 1.0
    return min(max(below, SMALLEST), 1.0) if least < level else 0.0


@kernel
def fill_failures(behaviour: Behaviour, part: int, first: int, last: int, row: Ints, cold: bool, s: Scratch) -> None:
    """Writes s.failures[part] for the counts row[first:last]."""
    first_state, performance, chance, span, levels, cold_failure = behaviour
    totals, mass, cursors, failures, _ = s
    if cold:
        failures[part] = 1.0
        for version in range(first, last):
            if row[version]:
                failures[part] = cold_failure[version, min(row[version], cold_failure.shape[1] - 1)]
        return
    totals[0, 0], mass[0, 0, 0], mass[0, 0, 1] = 0, 1.0, 1.0
    side, size, top = 0, 1, levels[part, -1]
    for version in range(first, last):
        start, states = first_state[version], first_state[version + 1] - first_state[version]
        for _ in range(row[version]):
            size = add_unit(performance, chance, start, states, top, totals, mass, side, size, 1 - side, cursors)
            side = 1 - side
    for case in range(2):
        least, most = 0, 0
        for version in range(first, last):
            for _ in range(row[version]):
                least, most = min(least + span[version, case, 0], top), min(most + span[version, case, 1], top)
        below, at = 0.0, 0
        for level in range(levels.shape[1]):
            while at < size and totals[side, at] < levels[part, level]:
                below += mass[side, at, case]
                at += 1
            failures[part, case, level] = settle(below, levels[part, level], least, most)


@kernel
def score_rows(
    rules: Rules, behaviour: Behaviour, diagram: Ints, weights: Floats, rows: Ints, scratch: Scratch
) -> tuple[Floats, Floats, Floats]:
    """(uses, failure, success) of each row. A subsystem filled as in the row before is not evaluated again."""
    first_version, versions = rules.first_version, len(rules.uses)
    uses, failure = np.zeros((len(rows), rules.uses.shape[1])), np.empty((len(rows), 2))
    success = np.empty((len(rows), 2))
    for index in range(len(rows)):
        row = rows[index]
        for part in range(len(first_version) - 1):
            changed = index == 0 or row[versions + part] != rows[index - 1, versions + part]
            for version in range(first_version[part], first_version[part + 1]):
                changed = changed or row[version] != rows[index - 1, version]
                for resource in range(uses.shape[1]):
                    uses[index, resource] += row[version] * rules.uses[version, resource]
            if changed:
                cold = row[versions + part] != 0
                fill_failures(behaviour, part, first_version[part], first_version[part + 1], row, cold, scratch)
        for case in range(2):
            failure[index, case], success[index, case] = combine(
                diagram, weights, scratch.failures, case, scratch.nodes
            )
    return uses, failure, success
