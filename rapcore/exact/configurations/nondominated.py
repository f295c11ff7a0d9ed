"""The options of one subsystem: configurations that no other beats in every design of interest."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rapcore.arrays import Flags, Floats, Ints
from rapcore.evaluation.convolution import FAILURE, SUCCESS
from rapcore.evaluation.dominance import no_worse
from rapcore.evaluation.hazards import HOPELESS, hazard
from rapcore.evaluation.tolerances import AGREEMENT
from rapcore.exact.conditions import Conditions
from rapcore.exact.sources import Interest
from rapcore.jit import kernel, kernel_in_place

KEPT, USELESS = -1, -2  # what `judge` returns in place of the slot of a better option


class NondominatedSet(NamedTuple):
    """Options lie in slots. The first size[0] entries of `order` are those in use, by rising cost.

    The slot after them holds the candidate that is being looked at.
    """

    size: Ints
    order: Ints
    keys: Floats  # [slots, resources + cases]: uses, then the hazard of the weighted chances of each case
    chances: Floats  # [slots, cases, levels, 2]
    configurations: NDArray[np.int16]  # [slots, versions + 1]
    weights: Floats  # [levels]
    level_weights: Floats  # of the levels at which candidates come, which may be pooled into one


def empty_set(slots: int, resources: int, versions: int, conditions: Conditions) -> NondominatedSet:
    cases = len(conditions.scenarios)
    return NondominatedSet(
        np.zeros(1, np.int64),
        np.arange(slots, dtype=np.int64),
        np.empty((slots, resources + cases)),
        np.empty((slots, cases, len(conditions.weights), 2)),
        np.empty((slots, versions + 1), np.int16),
        conditions.weights,
        conditions.level_weights,
    )


def doubled(options: NondominatedSet) -> NondominatedSet:
    def longer(table: NDArray[Any]) -> NDArray[Any]:
        return np.concatenate([table, np.empty_like(table)])

    return options._replace(
        order=np.append(options.order, len(options.order) + np.arange(len(options.order))),
        keys=longer(options.keys),
        chances=longer(options.chances),
        configurations=longer(options.configurations),
    )


@kernel_in_place
def is_full(options: NondominatedSet) -> bool:
    return bool(options.size[0] == len(options.order))


@kernel_in_place
def propose(options: NondominatedSet, chances: Floats, interest: Interest) -> bool:
    """Makes chances[case, level, 2] those of the candidate, and says whether it is reliable enough to matter."""
    slot, resources, useful = options.order[options.size[0]], len(interest.room), True
    for case in range(len(chances)):
        failure, success = 0.0, 0.0
        for level in range(len(options.level_weights)):
            failure += options.level_weights[level] * chances[case, level, FAILURE]
            success += options.level_weights[level] * chances[case, level, SUCCESS]
        for level in range(len(options.weights)):
            pooled = len(options.weights) == 1
            options.chances[slot, case, level, FAILURE] = failure if pooled else chances[case, level, FAILURE]
            options.chances[slot, case, level, SUCCESS] = success if pooled else chances[case, level, SUCCESS]
        options.keys[slot, resources + case] = min(hazard(failure, success), HOPELESS)
        useful &= options.keys[slot, resources + case] <= interest.hazard[case]
    return useful


@kernel_in_place
def serves_as_well(options: NondominatedSet, a: int, b: int, margins: Floats) -> bool:
    """Whether option a fails no more than option b in every design that is reliable enough to matter.

    The rest of a series works at level k with a chance q_k that falls as k rises, so it behaves like one
    random capacity that covers the levels up to some k. The designs then differ in failure by the mean of
    D_k = Σ_{j ≤ k} w_j (a_j − b_j). The rest fails with the mean of tail_k, the weight above k, and that is at
    most F, the highest failure of interest. So it suffices that D_k ≤ η (tail_k − F) for all k and one η ≥ 0.
    """
    chances = options.chances
    for case in range(margins.shape[0]):
        excess, least, most = 0.0, 0.0, np.inf
        for level in range(margins.shape[1]):
            if chances[b, case, level, FAILURE] < 0.5:
                excess += options.weights[level] * (chances[a, case, level, FAILURE] - chances[b, case, level, FAILURE])
            else:
                excess += options.weights[level] * (chances[b, case, level, SUCCESS] - chances[a, case, level, SUCCESS])
            margin = margins[case, level]
            if margin > 0:
                least = max(least, excess / margin)
            elif excess > 0:
                return False
            elif margin < 0:
                most = min(most, excess / margin)
            if least > most:
                return False
    return True


@kernel_in_place
def _place(options: NondominatedSet, cost: float) -> int:
    """In the order, after every option that costs no more."""
    place, end = 0, options.size[0]
    while place < end:
        middle = (place + end) // 2
        if options.keys[options.order[middle], 0] <= cost:
            place = middle + 1
        else:
            end = middle
    return place


@kernel_in_place
def is_beyond_budget(options: NondominatedSet, outlay: float, interest: Interest) -> bool:
    """Whether what was last proposed fails too often for this outlay."""
    hazard, row = options.keys[options.order[options.size[0]], options.keys.shape[1] - 1], 0
    while row < len(interest.outlays) and interest.hazards[row] < hazard:
        row += 1
    return len(interest.outlays) > 0 and (row == len(interest.outlays) or outlay > interest.outlays[row])


@kernel_in_place
def judge(options: NondominatedSet, uses: Floats, chances: Floats, interest: Interest) -> int:
    """USELESS, the slot of an option that beats the candidate, or else KEPT. Needs a free slot."""
    order, keys, live, width = options.order, options.keys, options.size[0], options.keys.shape[1]
    new, useful = order[live], propose(options, chances, interest)
    for resource in range(len(uses)):
        keys[new, resource] = uses[resource]
        useful &= uses[resource] <= interest.room[resource]
    if not useful or is_beyond_budget(options, uses[0], interest):
        return USELESS
    for position in range(
        _place(options, uses[0]) - 1, -1, -1
    ):  # the dearest of the cheaper ones is the likeliest to win
        other = order[position]
        if no_worse(keys, other, new, width) and serves_as_well(options, other, new, interest.margins):
            return int(other)
    return KEPT


@kernel_in_place
def insert(options: NondominatedSet, uses: Floats, chances: Floats, configuration: Ints, interest: Interest) -> int:
    """As `judge`, but adds a candidate that is KEPT, and drops the options that it beats."""
    outcome = judge(options, uses, chances, interest)
    if outcome != KEPT:
        return outcome
    order, keys, live, width = options.order, options.keys, options.size[0], options.keys.shape[1]
    new, place = order[live], _place(options, uses[0])
    for position in range(live, place, -1):
        order[position] = order[position - 1]
    order[place], kept = new, place
    while kept and keys[order[kept - 1], 0] == uses[0]:  # cheaper ones cannot be beaten
        kept -= 1
    for position in range(kept, live + 1):
        other = order[position]
        if other == new or not (
            no_worse(keys, new, other, width) and serves_as_well(options, new, other, interest.margins)
        ):
            order[position], order[kept] = order[kept], other
            kept += 1
    options.size[0] = kept
    for column in range(len(configuration)):
        options.configurations[new, column] = configuration[column]
    return KEPT


@kernel_in_place
def insertion_steps(options: NondominatedSet, outcome: int) -> int:
    """What an insertion is charged, by its outcome."""
    per_option = 0 if outcome == USELESS else 8 if outcome == KEPT else 1
    return int(40 + 3 * options.chances.shape[1] * len(options.level_weights) + per_option * options.size[0])


@kernel_in_place
def insert_each(
    options: NondominatedSet, uses: Floats, chances: Floats, configurations: Ints, interest: Interest
) -> tuple[int, int]:
    """Goes on until the set is full. Returns (candidates looked at, steps)."""
    done, steps = 0, 0
    while done < len(uses) and not is_full(options):
        steps += insertion_steps(options, insert(options, uses[done], chances[done], configurations[done], interest))
        done += 1
    return done, steps


@kernel
def judge_each(options: NondominatedSet, uses: Floats, chances: Floats, interest: Interest) -> tuple[Flags, Floats]:
    """(whether each candidate would be KEPT, its hazards[candidate, cases × levels]). Needs a free slot."""
    slot, cases, levels = options.order[options.size[0]], options.chances.shape[1], options.chances.shape[2]
    kept, hazards = np.empty(len(uses), np.bool_), np.empty((len(uses), cases * levels))
    for index in range(len(uses)):
        kept[index] = judge(options, uses[index], chances[index], interest) == KEPT
        _fill_hazards(options, slot, hazards[index])
    return kept, hazards


@kernel_in_place
def _fill_hazards(options: NondominatedSet, slot: int, hazards: Floats) -> None:
    levels = options.chances.shape[2]
    for k in range(len(hazards)):
        pair = options.chances[slot, k // levels, k % levels]
        hazards[k] = min(hazard(pair[FAILURE], pair[SUCCESS]), HOPELESS)


@kernel
def uses_and_hazards(options: NondominatedSet) -> tuple[Floats, Floats]:
    """([option, resource], [option, cases × levels]) in the order of cost."""
    chances, size = options.chances, options.size[0]
    cases, levels = chances.shape[1], chances.shape[2]
    uses, hazards = np.empty((size, options.keys.shape[1] - cases)), np.empty((size, cases * levels))
    for option in range(size):
        slot = options.order[option]
        for resource in range(uses.shape[1]):
            uses[option, resource] = options.keys[slot, resource]
        _fill_hazards(options, slot, hazards[option])
    return uses, hazards


@kernel_in_place
def clearly_beaten(options: NondominatedSet, winner: int, units: int) -> bool:
    """Whether the candidate lost by more than a tie, to an active option of at most `units` units."""
    keys, candidate, clear = options.keys, options.order[options.size[0]], False
    for column in range(keys.shape[1]):
        clear |= keys[winner, column] < keys[candidate, column] * (1 - AGREEMENT)
    for version in range(options.configurations.shape[1] - 1):
        units -= options.configurations[winner, version]
    return clear and options.configurations[winner, -1] == 0 and units >= 0
