"""The best next unit to buy, and the cheapest one to drop."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from rapcore.analysis.results import Step
from rapcore.analysis.rules import Move, Rules
from rapcore.evaluation.space import Rows, Space
from rapcore.evaluation.subsystem import Strategy
from rapcore.model.tree import Path, way

_BATCH = 500  # rows scored at once; all of them would take gigabytes in the largest catalog


def steps(space: Space, row: Rows, rules: Sequence[Rules], units: int) -> tuple[Step, ...]:
    """Every way to add a unit that helps (+1) or to drop one that costs something (−1), the best first.

    Where a unit could run or wait, the better of the two stands for it.
    """
    moves = [(own, move) for own in rules for move in own.moves(row[own.columns], units)]
    best: dict[tuple[Path, str | None], Step] = {}
    for start in range(0, len(moves), _BATCH):
        batch = moves[start : start + _BATCH]
        for (own, move), step in zip(batch, _scored(space, row, batch, units), strict=True):
            if move.code is not None:
                strategy = Strategy(min(move.code, Strategy.mixed))
                running = move.code if strategy == Strategy.mixed else None
                step = replace(step, strategy=strategy.name, running=running)  # type: ignore[arg-type]
            if (rival := best.get((own.path, step.version))) is None or step.gain > rival.gain:
                best[own.path, step.version] = step
    if units > 0:
        useful = (step for step in best.values() if step.gain > 0)
        return tuple(sorted(useful, key=lambda step: (-step.gain_per_cost, -step.gain)))
    saving = (step for step in best.values() if step.cost < 0)
    return tuple(sorted(saving, key=lambda step: (step.gain_per_cost, step.cost)))


def _scored(space: Space, row: Rows, moves: Sequence[tuple[Rules, Move]], units: int) -> Iterator[Step]:
    rows = np.repeat(row[None], len(moves) + 1, axis=0)  # the last stays as it is
    for changed, (own, move) in zip(rows, moves, strict=False):
        changed[own.columns] = move.configuration
    scores = space.score(rows)
    failure, success = scores.failure[:, space.case], scores.success[:, space.case]
    gain = failure[-1] - failure if failure[-1] < 0.5 else success - success[-1]
    cost, costs = (scores.uses - scores.uses[-1])[:, space.counted] / space.scale[space.counted], space.costs(scores)
    totals, feasible = (costs - costs[-1]).sum(axis=1), space.meets_goal(scores) & space.allows(rows)
    for i, (own, move) in enumerate(moves):
        yield Step(
            way(own.path),
            move.version,
            units,
            cost=float(cost[i]),
            gain=float(gain[i]),
            failure=float(failure[i]),
            meets_goal=bool(feasible[i]),
            total_cost=None if space.project.economics is None else float(totals[i]),
            above=own.path[:-1],
        )
