"""Designs of a tunable system, with the penalised objectives that the MOSSO paper gives all its algorithms."""

from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.lives import SMALLEST
from rapcore.evaluation.structure import combine
from rapcore.evaluation.tunable import TunableSpace, Tuning, fill_figures, tuned_figures
from rapcore.heuristics.chance import Words, between, random_words, uniform
from rapcore.heuristics.tally import COST, FAILURE, SUCCESS, VIOLATION, Tally, judge
from rapcore.jit import kernel_in_place


class Tuner(NamedTuple):
    tuning: Tuning
    low: Floats  # of each column of a row
    high: Floats
    dice: Words
    diagram: Ints
    weights: Floats
    uses: Floats  # scratch, as are the two below
    failures: Floats
    nodes: Floats


def tuner_of(space: TunableSpace, rng: np.random.Generator) -> Tuner:
    tuning, parts = space.tuning, len(space.names)
    most = [
        tuning.max_units[index] if part.max_units is not None else _most_within_limits(space, index)
        for index, part in enumerate(space.project.system.subsystems)
    ]
    low, high = np.array([[*tuning.min_units, *tuning.low], [*most, *tuning.high]], np.float64)
    scratch = np.empty((parts, 3)), np.empty((parts, 2, 1)), np.empty((len(space.diagram), 2))
    return Tuner(tuning, low, high, random_words(rng, 1), space.diagram, space.weights, *scratch)


def _most_within_limits(space: TunableSpace, part: int) -> int:
    alpha, beta, volume, weight, fewest, most, low, _, time = space.tuning
    for units in range(fewest[part], most[part]):
        *uses, _ = tuned_figures(alpha[part], beta[part], volume[part], weight[part], time, units + 1.0, low[part])
        if (uses > space.limits).any():
            return units
    return int(most[part])


@kernel_in_place
def draw_gene(tuner: Tuner, row: Floats, column: int) -> None:
    low, high = tuner.low[column], tuner.high[column]
    if column < len(tuner.uses):
        row[column] = between(tuner.dice, int(low), int(high))
    else:
        row[column] = min(low + uniform(tuner.dice) * (high - low), high)


@kernel_in_place
def draw_design(tuner: Tuner, row: Floats) -> None:
    for column in range(len(row)):
        draw_gene(tuner, row, column)


@kernel_in_place
def evaluate_penalised(tuner: Tuner, tally: Tally, row: Floats, figures: Floats) -> None:
    """Leaves F_C in the COST column and 1 − F_R in FAILURE (equations 14 and 15).

    The factor is the cube of the worst ratio of a limit to its use or of the reliability to the target, up to 1.
    """
    fill_figures(tuner.tuning, row, tuner.uses, tuner.failures)
    for resource in range(3):
        used = 0.0
        for part in range(len(tuner.uses)):
            used += tuner.uses[part, resource]
        tally.uses[resource] = used
    failure, success = combine(tuner.diagram, tuner.weights, tuner.failures, 0, tuner.nodes)
    judge(tally, row, failure, failure, success, figures)
    if figures[VIOLATION] == 0:
        return
    ratio = success / tally.min_success if success < tally.min_success else 1.0
    for resource in range(3):
        if tally.uses[resource] > tally.limits[resource]:
            ratio = min(ratio, tally.limits[resource] / tally.uses[resource])
    factor = max(ratio * ratio * ratio, SMALLEST)
    figures[COST] /= factor
    figures[FAILURE], figures[SUCCESS] = failure + success * (1 - factor), success * factor


@kernel_in_place
def dominates(first: Floats, second: Floats) -> bool:
    no_worse = first[COST] <= second[COST] and first[FAILURE] <= second[FAILURE]
    return bool(no_worse and (first[COST] < second[COST] or first[FAILURE] < second[FAILURE]))
