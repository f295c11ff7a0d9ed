"""Evaluates designs of a catalog, remembering the subsystem fillings that it has met."""

from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.catalog_kernels import Behaviour, Scratch, fill_failures
from rapcore.evaluation.structure import combine
from rapcore.heuristics.chance import Words, random_words
from rapcore.heuristics.tally import Tally, judge
from rapcore.jit import kernel_in_place

_MOST_SLOTS = 2**14
_MOST_NUMBERS = 2**22  # 32 MB


class Scorer(NamedTuple):
    """A filling's key is Σ count × salt, modulo 2^64. Its top bits pick the slot, which holds the latest comer."""

    first: Ints
    uses: Floats
    behaviour: Behaviour
    scratch: Scratch  # its failures are those of the design evaluated last
    diagram: Ints
    weights: Floats
    case: int
    has_intervals: bool
    salts: Words  # one for each column of a row
    shift: np.uint64
    keys: Words  # [slots]
    known: Floats  # [slots, case, levels]


def scorer_of(space: CatalogSpace) -> Scorer:
    levels, chance = len(space.weights), space.behaviour.chance
    bits = min(_MOST_SLOTS, _MOST_NUMBERS // (2 * levels)).bit_length() - 1
    return Scorer(
        first=space.rules.first_version,
        uses=space.rules.uses,
        behaviour=space.behaviour,
        scratch=space.new_scratch(),
        diagram=space.diagram,
        weights=space.weights,
        case=space.case,
        has_intervals=bool((chance[:, 0] != chance[:, 1]).any()),
        salts=random_words(np.random.default_rng(0), space.width),
        shift=np.uint64(64 - bits),
        keys=np.zeros(2**bits, np.uint64),
        known=np.empty((2**bits, 2, levels)),
    )


@kernel_in_place
def evaluate(scorer: Scorer, tally: Tally, row: Ints, figures: Floats) -> None:
    first, failures, known, versions = scorer.first, scorer.scratch.failures, scorer.known, len(scorer.uses)
    for resource in range(len(tally.uses)):
        used = 0.0
        for version in range(versions):
            used += row[version] * scorer.uses[version, resource]
        tally.uses[resource] = used
    for part in range(len(first) - 1):
        cold = row[versions + part]
        key = np.uint64(cold) * scorer.salts[versions + part]
        for version in range(first[part], first[part + 1]):
            key += np.uint64(row[version]) * scorer.salts[version]
        slot = key >> scorer.shift
        if scorer.keys[slot] == key:
            for level in range(len(scorer.weights)):
                failures[part, 0, level], failures[part, 1, level] = known[slot, 0, level], known[slot, 1, level]
        else:
            fill_failures(scorer.behaviour, part, first[part], first[part + 1], row, cold != 0, scorer.scratch)
            scorer.keys[slot] = key
            for level in range(len(scorer.weights)):
                known[slot, 0, level], known[slot, 1, level] = failures[part, 0, level], failures[part, 1, level]
    failure, success = combine(scorer.diagram, scorer.weights, failures, scorer.case, scorer.scratch.nodes)
    other = failure
    if scorer.has_intervals:
        other, _ = combine(scorer.diagram, scorer.weights, failures, 1 - scorer.case, scorer.scratch.nodes)
    judge(tally, row, failure, other, success, figures)
