"""Runs the search from the core with an ever wider gap, since its work grows steeply with that."""

import numpy as np

from rapcore.arrays import Ints
from rapcore.evaluation.tolerances import AGREEMENT
from rapcore.exact.effort import CALL, SLICE
from rapcore.exact.incumbents import Incumbents
from rapcore.exact.series.boxes import Survey
from rapcore.exact.series.core import (
    BEST,
    DONE,
    FOUND,
    PAUSED,
    STEPS,
    Frontier,
    advance,
    core_of,
    label_bytes,
    new_frontier,
    restart,
)

_FIRST_LABELS = 2**13
_LEAST_SHARE = 1e-3  # of the whole gap, to begin with
_LITTLE = 1e5  # steps, after which the gap is doubled
_WIDER = 1.25  # after more


def has_core(incumbents: Incumbents) -> bool:
    """Under one limit, few labels are undominated anyway."""
    corners = incumbents.upper_bounds()
    is_one = corners.loss.size == len(incumbents.weights) == incumbents.size == 1 and corners.loss[0, 0] < np.inf
    is_plain = incumbents.effort.tactics.core and not (incumbents.goal.is_front or incumbents.by_total)
    return bool(is_plain and is_one and len(incumbents.limits) > 1)


def core_pass(found: Survey, incumbents: Incumbents) -> bool:
    """Offers the best designs of the box's real options; says whether it has seen all that matter."""
    options, effort, objective = found.options, incumbents.effort, int(incumbents.by_cost)
    alive = found.relaxation.costs.alive[~options.relaxed[found.relaxation.costs.alive]]
    first = options.subsystem[alive].searchsorted(np.arange(len(options.first)))
    multipliers = found.relaxation.cuts[0] * np.append(found.relaxation.chord.slopes, np.ones(len(incumbents.limits)))
    if not (np.diff(first).all() and multipliers[objective] > 0):
        return False

    def corner() -> np.ndarray:
        return np.append(*incumbents.upper_bounds()[1:])

    start, values = corner(), np.column_stack([options.hazard[alive], options.uses[alive]])
    multipliers /= multipliers[objective]
    totals = values @ multipliers
    reduced = totals - np.repeat(np.minimum.reduceat(totals, first[:-1]), np.diff(first))
    frontier, first_steps = new_frontier(_FIRST_LABELS, len(start)), min(len(first) + 6 * len(start), len(reduced) - 1)
    gap = max(float(np.partition(reduced, first_steps)[first_steps]), found.relaxation.costs.gap * _LEAST_SHARE)
    gained, reach = 0.0, -1.0
    while True:
        if gap > reach:  # dearer steps are left out until they are needed
            near = np.flatnonzero(reduced <= (reach := 4 * gap) * (1 + AGREEMENT))
            core, base, steps = core_of(values[near], near.searchsorted(first), start, multipliers, objective)
        aim, before = max(core.gap - gap, gained), effort.spent
        restart(core, frontier, aim)
        while (status := advance(core, frontier)) == PAUSED:
            _account(frontier, incumbents)
        _account(frontier, incumbents)
        gained = max(gained, float(frontier.marks[BEST]) - core.tie)
        is_last = status == DONE and aim <= gained
        if frontier.state[FOUND] and (is_last or effort.spent - before > SLICE / 10):  # an offer takes a while
            choices = alive[near][_choices(frontier, base, steps, options.subsystem[alive[near]])]
            figures = options.figures(choices, incumbents.space.diagram, incumbents.weights)
            incumbents.offer(*figures, lambda chosen, choices=choices: options.rows(choices[chosen]))  # type: ignore[misc]
        if is_last:  # unless rounding let a design pass that the goal does not
            return bool(has_core(incumbents) and corner()[objective] <= start[objective] - gained)
        if status != DONE:
            if 8 * len(frontier.left) * label_bytes(len(start)) > effort.memory / 2:
                return False
            frontier = new_frontier(8 * len(frontier.left), len(start))
        else:
            gap = (gap or core.gap) * (2 if effort.spent - before < _LITTLE + CALL else _WIDER)


def _account(frontier: Frontier, incumbents: Incumbents) -> None:
    steps, frontier.state[STEPS] = int(frontier.state[STEPS]), 0
    incumbents.effort.spend(steps + CALL / 2)


def _choices(frontier: Frontier, base: Ints, steps: Ints, subsystem: Ints) -> Ints:
    """[design, subsystem]"""
    nodes = frontier.found[: frontier.state[FOUND]]
    choices, designs = np.tile(base, (len(nodes), 1)), np.arange(len(nodes))
    while (going := nodes > 0).any():
        nodes, designs = nodes[going], designs[going]
        taken = steps[frontier.step[nodes]]
        choices[designs, subsystem[taken]], nodes = taken, frontier.parent[nodes].astype(np.int64)
    return choices
