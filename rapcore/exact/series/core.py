"""Searches outwards from the Lagrangian's own design, where a single hazard and a few limits decide all.

Every other option is a step away from that design, at its reduced cost. Subsystems are taken up by their cheapest step,
and a label is a whole design with the later ones left as they were. What it has `left` of the gap must pay for all its
further steps, and for the slack that remains under each limit at that limit's multiplier y.

Suppose that each later step has a reduced cost of at least π · (the room that it frees), with y + π ≥ 0. Further steps
and slack then cost a label at least −π · (its room), which ends most labels that are far from filling the limits.
"""

from itertools import product
from math import floor
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.selection import COST_TIE
from rapcore.evaluation.tolerances import ROUNDING, SMALLEST
from rapcore.exact.effort import SLICE
from rapcore.jit import kernel, kernel_in_place

STAGE, CURSOR, END, SIZE, NODES, SLOTS, FOUND, STEPS = range(8)  # entries of Frontier.state
AIM, BEST, PURGED_AT = range(3)  # of Frontier.marks
PAUSED, DONE, FULL = range(3)
_ALIVE = 2**30
_MOST_DIAGONALS = 4  # limits, up to which π is tried in every direction of −1, 0 and 1
_PURGE = 1.12  # old labels are tested again once the cheapest step has grown by this factor
_LONGEST = 1e3  # π over y; more would magnify rounding past what the gap allows for
_MOST_PROBES = 16
_MOST_FOUND = 4096


class Core(NamedTuple):
    """The columns are the hazard, and then the resources."""

    first: Ints  # [stages + 1], in the steps
    reduced: Floats  # [steps], rising within a stage, and from the first of one stage to that of the next
    freed: Floats  # [steps, columns]: room
    room: Floats  # [columns]: under the corner, of the Lagrangian's design. Where there is no limit, it starts at 0.
    least: Floats  # [columns]: the room that a design must keep
    gap: float
    objective: int
    tie: float  # of the objective
    directions: Floats  # [directions, columns]
    lengths: Floats  # [stages + 1, directions]: π for that stage and the later ones is a direction times this
    mixers: Floats  # [columns], for a label's hash
    grain: Floats  # [columns]: rooms this close differ by the order of summing alone


class Frontier(NamedTuple):
    state: Ints
    marks: Floats  # the objective's room that is asked for and the best so far; the cheapest step at the last purge
    room: Floats  # [labels, columns]
    left: Floats
    node: NDArray[np.int32]
    until: NDArray[np.int32]  # the last stage of a label that another has replaced
    slots: NDArray[np.int32]  # labels by their resources
    parent: NDArray[np.int32]  # [nodes]
    step: NDArray[np.int32]
    found: Ints  # the nodes of the best designs


def core_of(
    values: Floats, first: Ints, corner: Floats, multipliers: Floats, objective: int
) -> tuple[Core, Ints, Ints]:
    """Also returns each subsystem's option in the Lagrangian's design, and the option that each step leads to."""
    totals, parts = values @ multipliers, np.repeat(np.arange(len(first) - 1), np.diff(first))
    order = np.lexsort((totals, parts))
    base, steps = order[first[:-1]], np.delete(order, first[:-1])
    reduced, limited = totals[steps] - totals[base[parts[steps]]], corner < np.inf
    cheapest = np.full(len(base), np.inf)
    np.minimum.at(cheapest, parts[steps], reduced)
    by_stage = np.argsort(cheapest[parts[steps]], kind="stable")
    steps, reduced = steps[by_stage], reduced[by_stage]
    starts = np.append(np.flatnonzero(np.diff(parts[steps], prepend=-1)), len(steps))
    freed, sizes = values[base[parts[steps]]] - values[steps], np.where(limited, corner, 0.0)
    room = np.where(limited, corner - values[base].sum(axis=0), 0.0)
    directions = _directions(limited & (np.arange(len(corner)) != objective), freed)
    with np.errstate(divide="ignore", invalid="ignore"):
        lengths = np.where((along := freed @ directions.T) > 0, reduced[:, None] / along, np.inf)
        longest = np.where(directions < 0, multipliers / -directions, np.inf).min(axis=1)
        longest = np.fmin(longest, _LONGEST * (sizes @ multipliers) / np.maximum(np.abs(directions) @ sizes, 1.0))
    lengths = np.minimum.accumulate(np.vstack([lengths, longest])[::-1])[::-1][starts] * (1 - 1e-6)
    uses = np.maximum(sizes, values[base].sum(axis=0)) + SMALLEST**0.5
    mixers, grain = 1009.1 * np.sqrt(np.arange(len(corner)) + 0.5) / uses, COST_TIE * uses
    least, slack = np.where(limited, -ROUNDING * sizes, -np.inf), 4 * ROUNDING * float(sizes @ multipliers)
    gap, tie = float(room @ multipliers) + slack, 4 * ROUNDING * float(sizes[objective])
    return (
        Core(starts, reduced, freed, room, least, gap, objective, tie, directions, lengths, mixers, grain),
        base,
        steps,
    )


def _directions(limited: NDArray[np.bool_], freed: Floats) -> Floats:
    count = int(limited.sum())
    if count <= _MOST_DIAGONALS:
        signs = np.array([each for each in product((1.0, -1.0, 0.0), repeat=count) if any(each)]).reshape(-1, count)
    else:
        signs = np.vstack([np.ones(count), -np.ones(count), np.eye(count), -np.eye(count)])
    directions = np.zeros((len(signs), len(limited)))
    spread = np.abs(freed[:, limited]).sum(axis=0)
    directions[:, limited] = signs / np.where(spread > 0, spread, 1.0)
    return directions


def new_frontier(labels: int, columns: int) -> Frontier:
    """`labels` is a power of two."""
    node, until, slots, parent, step = (np.empty(labels * times, np.int32) for times in (1, 1, 2, 2, 2))
    room, found = np.empty((labels, columns)), np.empty(_MOST_FOUND, np.int64)
    return Frontier(np.zeros(8, np.int64), np.zeros(3), room, np.empty(labels), node, until, slots, parent, step, found)


def label_bytes(columns: int) -> int:
    return 8 * columns + 40


@kernel_in_place
def _may_go_on(core: Core, room: Floats, label: int, stage: int, left: float) -> bool:
    if stage + 1 >= len(core.first) or left < core.reduced[core.first[stage]]:
        return False
    for direction in range(len(core.directions)):
        along = 0.0
        for column in range(room.shape[1]):
            along += core.directions[direction, column] * room[label, column]
        if left + along * core.lengths[stage, direction] < 0:
            return False
    return True


@kernel_in_place
def _slot(core: Core, frontier: Frontier, label: int) -> tuple[int, int]:
    """(a slot for the label, the label there if it has the same resources, or else −1). Missing one does no harm."""
    room, mixed, mask = frontier.room, 0.0, frontier.state[SLOTS] - 1
    for column in range(1, room.shape[1]):
        mixed += core.mixers[column] * room[label, column]
    slot = int((mixed - floor(mixed)) * mask)
    for _ in range(_MOST_PROBES):
        rival, same = frontier.slots[slot], True
        for column in range(1, room.shape[1] if rival >= 0 else 1):
            same &= abs(room[rival, column] - room[label, column]) <= core.grain[column]
        if same:
            return slot, int(rival)
        slot = (slot + 1) & mask
    return slot, -1


@kernel_in_place
def _index(core: Core, frontier: Frontier, more: int) -> None:
    state, size = frontier.state, 64
    while size < 3 * (state[SIZE] + more) and size < len(frontier.slots):
        size *= 2
    state[SLOTS] = size
    for slot in range(size):
        frontier.slots[slot] = -1
    for label in range(state[SIZE]):
        if frontier.until[label] == _ALIVE:
            frontier.slots[_slot(core, frontier, label)[0]] = label
    state[STEPS] += 20 * state[SIZE]


@kernel_in_place
def _purge(core: Core, frontier: Frontier) -> None:
    state, room, kept = frontier.state, frontier.room, 0
    asked = max(frontier.marks[AIM], frontier.marks[BEST] - core.tie)
    for label in range(state[SIZE]):
        if frontier.until[label] == _ALIVE and _may_go_on(
            core, room, label, state[STAGE], frontier.left[label] - asked
        ):
            for column in range(room.shape[1]):
                room[kept, column] = room[label, column]
            frontier.left[kept], frontier.node[kept] = frontier.left[label], frontier.node[label]
            frontier.until[kept] = _ALIVE
            kept += 1
    state[STEPS] += state[SIZE] * (10 + len(core.directions))
    state[SIZE], frontier.marks[PURGED_AT] = kept, core.reduced[core.first[state[STAGE]]]
    _index(core, frontier, 1)


@kernel_in_place
def _admit(core: Core, frontier: Frontier, parent: int, step: int, stage: int) -> None:
    """Looks at the label after the last: as a design, and as the start of others from `stage` on."""
    state, marks, room, label = frontier.state, frontier.marks, frontier.room, frontier.state[SIZE]
    is_kept, gain = True, room[label, core.objective]
    for column in range(room.shape[1]):
        is_kept &= room[label, column] >= core.least[column]
    is_kept &= gain >= marks[BEST] - core.tie
    if is_kept:
        state[FOUND] *= gain <= marks[BEST] + core.tie
        marks[BEST], frontier.found[state[FOUND]] = max(marks[BEST], gain), state[NODES]
        state[FOUND] += 1
    if _may_go_on(core, room, label, stage, frontier.left[label] - max(marks[AIM], marks[BEST] - core.tie)):
        slot, rival = _slot(core, frontier, label)
        state[STEPS] += 30 + len(core.directions)
        if rival < 0 or room[label, 0] > room[rival, 0]:
            if rival >= 0:
                frontier.until[rival] = stage - 1
            frontier.slots[slot], frontier.node[label], frontier.until[label] = label, state[NODES], _ALIVE
            state[SIZE], is_kept = label + 1, True
    frontier.parent[state[NODES]], frontier.step[state[NODES]] = parent, step
    state[NODES] += is_kept


@kernel
def restart(core: Core, frontier: Frontier, aim: float) -> None:
    """For all designs that leave at least `aim` under the corner's objective."""
    for entry in range(len(frontier.state)):
        frontier.state[entry] = 0
    frontier.marks[AIM], frontier.marks[BEST], frontier.marks[PURGED_AT] = aim, 0.0, 0.0
    for column in range(len(core.room)):
        frontier.room[0, column] = core.room[column]
    frontier.left[0] = core.gap
    _index(core, frontier, 1)
    _admit(core, frontier, -1, -1, 0)
    frontier.state[END] = frontier.state[SIZE]


@kernel
def advance(core: Core, frontier: Frontier) -> int:
    """Goes on for a slice of work."""
    state, marks, room, left = frontier.state, frontier.marks, frontier.room, frontier.left
    while state[STAGE] + 1 < len(core.first) and state[SIZE]:
        stage = state[STAGE]
        first, end = core.first[stage], core.first[stage + 1]
        for label in range(state[CURSOR], state[END]):
            spare = left[label] - max(marks[AIM], marks[BEST] - core.tie)
            if spare < core.reduced[first] or frontier.until[label] < stage:
                continue
            state[CURSOR], most = label, end - first + 1
            if state[SIZE] + most > len(left) or state[NODES] + most > len(frontier.parent):
                return FULL
            if state[FOUND] + most > len(frontier.found):
                return FULL
            if state[STEPS] > SLICE:
                return PAUSED
            if 2 * (state[SIZE] + most) > state[SLOTS]:
                _index(core, frontier, most)
            for step in range(first, end):
                if core.reduced[step] > spare:
                    break
                for column in range(room.shape[1]):
                    room[state[SIZE], column] = room[label, column] + core.freed[step, column]
                left[state[SIZE]] = left[label] - core.reduced[step]
                _admit(core, frontier, frontier.node[label], step, stage + 1)
                state[STEPS] += 25
        state[STEPS] += state[END]
        state[STAGE], state[CURSOR] = stage + 1, 0
        crowded = state[SIZE] > 2 * state[END] or 2 * state[SIZE] > len(left)
        if stage + 2 < len(core.first) and (crowded or core.reduced[end] > _PURGE * marks[PURGED_AT]):
            _purge(core, frontier)
        state[END] = state[SIZE]
    return DONE
