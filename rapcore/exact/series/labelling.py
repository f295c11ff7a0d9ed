"""Builds the designs of a box subsystem by subsystem, from its real options.

A label is a partial design: its values in the knapsack, then its hazards.
"""

from math import exp
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.dominance import no_worse, rising
from rapcore.exact.effort import SLICE
from rapcore.exact.labels import Labels
from rapcore.exact.lagrangian import ceilings, weighted
from rapcore.exact.series.chords import CERTAIN, Hazards
from rapcore.exact.series.linearisation import Series
from rapcore.exact.series.relaxation import Relaxation
from rapcore.jit import kernel, kernel_in_place

_RIVALS = 200  # a label is compared with this many of its neighbours; missing a dominated one does no harm


class Staged(NamedTuple):
    """Each subsystem with a choice is a stage. There is no `root` if some subsystem has no real option."""

    options: Ints  # by subsystem, and by rising reduced cost within each
    first: Ints  # [subsystems + 1]
    rows: Floats  # [options, label width]
    totals: Floats  # [options, cuts]
    parts: Ints  # [stages]: the subsystem
    root: Floats  # [1, label width]: the sum of the subsystems without a choice
    later: Floats  # [stages, cuts]: the least that the later stages add
    cuts: Floats  # [cuts, columns]
    ceiling: Floats  # [cuts]
    graded: int  # the first cuts, whose totals are comparable
    steepest: Floats  # [cases, levels]: the most and
    flattest: Floats  # the least that failure rises with a hazard inside the box


class Pass(NamedTuple):
    labels: Floats  # of complete designs
    choices: Ints  # [designs, subsystem]: options
    covered: bool  # whether no label was dropped that might matter
    steps: int


@kernel
def _real_options(series: Series, found: Relaxation) -> tuple[Ints, Ints]:
    """(places in `alive` by subsystem and reduced cost, where each subsystem starts among them)"""
    costs, first = found.costs, np.zeros(series.subsystems + 1, np.int64)
    places = np.empty(len(costs.alive), np.int64)
    for part in range(series.subsystems):
        size, start = first[part], costs.first[part]
        for place in rising(costs.reduced[start : costs.first[part + 1]]):
            places[size] = start + place
            size += not series.relaxed[costs.alive[start + place]]
        first[part + 1] = size
    return places[: first[-1]], first


@kernel
def staged(series: Series, found: Relaxation, box: Hazards, objective: int) -> Staged:
    cuts, values, levels, conditions = found.cuts, found.knapsack.values, len(series.weights), len(box.low)
    (places, first), columns = _real_options(series, found), cuts.shape[1]
    options, rows = np.empty(len(places), np.int64), np.empty((len(places), columns + conditions))
    totals, sizes = np.empty((len(places), len(cuts))), np.empty(series.subsystems)
    for index, place in enumerate(places):
        options[index] = found.costs.alive[place]
        for column in range(columns):
            rows[index, column] = values[place, column]
        for k in range(conditions):
            rows[index, columns + k] = series.hazard[options[index], k]
        for cut in range(len(cuts)):
            totals[index, cut] = weighted(values, place, cuts[cut])
    root, single, possible = np.zeros((1, rows.shape[1])), 0, 1
    for part in range(series.subsystems):
        sizes[part] = first[part + 1] - first[part]
        single, possible = single + (sizes[part] == 1), possible * (sizes[part] > 0)
        for column in range(rows.shape[1] if sizes[part] == 1 else 0):
            root[0, column] += rows[first[part], column]
    # Subsystems with few options go first: their labels have used up much of the gap, and so stay few.
    parts = rising(sizes)[single if possible else series.subsystems :]
    later, graded = np.zeros((len(parts), len(cuts))), 0
    for cut in range(len(cuts)):
        graded += cuts[cut, objective] > 0
        for stage in range(len(parts) - 1, 0, -1):
            least = np.inf
            for index in range(first[parts[stage]], first[parts[stage] + 1]):
                least = min(least, totals[index, cut])
            later[stage - 1, cut] = later[stage, cut] + least
    steepest, flattest = np.zeros((conditions // levels, levels)), np.zeros((conditions // levels, levels))
    for k in range(conditions):
        if box.low[k] < CERTAIN:
            steepest[k // levels, k % levels] = series.weights[k % levels] * exp(-box.low[k])
            flattest[k // levels, k % levels] = series.weights[k % levels] * exp(-box.high[k])
    ceiling = ceilings(cuts, found.knapsack.corners)
    return Staged(
        options, first, rows, totals, parts, root[:possible], later, cuts, ceiling, graded, steepest, flattest
    )


class Cursor(NamedTuple):
    stage: int
    start: int  # the next label to expand
    size: int  # of the output so far
    cutoff: float  # children must score below this


@kernel
def expand(stages: Staged, labels: Floats, at: Cursor, out: Labels) -> tuple[int, int, int]:
    """As `Stages.expand`. A child's score is the most by which it uses up a graded cut."""
    rows, totals, cuts, left = stages.rows, stages.totals, stages.cuts, np.empty(len(stages.cuts))
    first, end = stages.first[stages.parts[at.stage]], stages.first[stages.parts[at.stage] + 1]
    size, start, steps = at.size, at.start, 0
    while start < len(labels) and size + end - first <= len(out.score) and steps < SLICE:
        for cut in range(len(cuts)):
            left[cut] = stages.ceiling[cut] - stages.later[at.stage, cut]
            for column in range(cuts.shape[1]):
                left[cut] -= cuts[cut, column] * labels[start, column]
        steps += cuts.size
        for index in range(first, end):
            highest, cut = totals[index, 0] - left[0], 1
            if highest > 0 or highest >= at.cutoff:
                break
            while cut < len(cuts) and totals[index, cut] <= left[cut]:
                if cut < stages.graded:
                    highest = max(highest, totals[index, cut] - left[cut])
                cut += 1
            steps += 4 + cut
            if cut == len(cuts) and highest < at.cutoff:
                for column in range(labels.shape[1]):
                    out.values[size, column] = labels[start, column] + rows[index, column]
                out.parent[size], out.option[size], out.score[size] = start, index, highest
                size, steps = size + 1, steps + 3 * labels.shape[1]
        start += 1
    return size, start, steps


@kernel_in_place
def _beats(stages: Staged, labels: Floats, a: int, b: int) -> bool:
    """Whether label a is as good as label b.

    Complete b to a design in the box, and a in the same way. As failure is concave, a's exceeds b's by at most
    Σ w_k exp(−t_k) (a_k − b_k), where t is b's design, and each factor w_k exp(−t_k) lies between `flattest` and
    `steepest`. a also passes every cut that b passes, since none of its values is higher.
    """
    (cases, levels), columns = stages.steepest.shape, stages.cuts.shape[1]
    beats = no_worse(labels, a, b, columns)
    for case in range(cases if beats else 0):
        most = 0.0
        for k in range(levels):
            difference = labels[a, columns + case * levels + k] - labels[b, columns + case * levels + k]
            most += difference * (stages.steepest[case, k] if difference > 0 else stages.flattest[case, k])
        beats &= most <= 0
    return beats


@kernel
def nondominated_labels(stages: Staged, labels: Floats) -> Ints:
    """By rising cost. Of those that cost the same, a later one may beat an earlier."""
    cost, costs = len(stages.steepest), np.empty(len(labels))
    for label in range(len(labels)):
        costs[label] = labels[label, cost]
    kept, lowest, size = np.empty(len(labels), np.int64), np.empty(len(labels)), 0
    for label in rising(costs):
        place, end = size - 1, max(size - _RIVALS, 0)
        while place >= end and lowest[place] <= labels[label, 0] and not _beats(stages, labels, kept[place], label):
            place -= 1
        if place < end or lowest[place] > labels[label, 0]:
            while size and costs[kept[size - 1]] == costs[label] and _beats(stages, labels, label, kept[size - 1]):
                size -= 1
            kept[size], lowest[size] = label, min(labels[label, 0], lowest[size - 1]) if size else labels[label, 0]
            size += 1
    return kept[:size]


@kernel
def _new_labels(size: int, width: int) -> Labels:
    return Labels(np.empty((size, width)), np.empty(size, np.int64), np.empty(size, np.int64), np.empty(size))


@kernel_in_place
def _copy(source: Labels, chosen: Ints, target: Labels) -> None:
    for place, label in enumerate(chosen):
        target.parent[place], target.option[place] = source.parent[label], source.option[label]
        target.score[place] = source.score[label]
        for column in range(source.values.shape[1]):
            target.values[place, column] = source.values[label, column]


@kernel
def _best_scoring(labels: Labels, chosen: Ints, width: int) -> Ints:
    scores = np.empty(len(chosen))
    for place, label in enumerate(chosen):
        scores[place] = labels.score[label]
    best = rising(scores)[:width]
    for place in range(width):
        best[place] = chosen[best[place]]
    return best


@kernel
def quick_pass(stages: Staged, width: int) -> Pass:
    """A beam search in one call. The beam narrows to one label once a slice of work is used up."""
    count, label_width, most_options = len(stages.parts), stages.rows.shape[1], 0
    for part in stages.parts:
        most_options = max(most_options, stages.first[part + 1] - stages.first[part])
    out, kept = _new_labels(4 * width + most_options, label_width), _new_labels(width, label_width)
    parents, options = np.empty((count, width), np.int64), np.empty((count, width), np.int64)
    labels, covered, steps = stages.root, True, 0
    for stage in range(count):
        size, start, cutoff, width = 0, 0, np.inf, width if steps < SLICE else 1
        while start < len(labels):
            size, start, taken = expand(stages, labels, Cursor(stage, start, size, cutoff), out)
            chosen, steps = nondominated_labels(stages, out.values[:size]), steps + taken + 150 * size
            if len(chosen) > width:
                chosen, covered = _best_scoring(out, chosen, width), False
                cutoff = out.score[chosen[-1]]
            size = len(chosen)
            _copy(out, chosen, kept)
            _copy(kept, np.arange(size), out)
        labels = kept.values[:size].copy()
        for label in range(size):
            parents[stage, label], options[stage, label] = kept.parent[label], kept.option[label]
    choices = np.empty((len(labels), len(stages.first) - 1), np.int64)
    for design in range(len(labels)):
        label = design
        for part in range(choices.shape[1]):
            choices[design, part] = stages.options[stages.first[part]]
        for stage in range(count - 1, -1, -1):
            choices[design, stages.parts[stage]], label = stages.options[options[stage, label]], parents[stage, label]
    return Pass(labels, choices, covered, steps)
