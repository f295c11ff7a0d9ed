"""The best next unit to buy, and the cheapest one to drop."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from rapcore.analysis.results import Step
from rapcore.analysis.rules import Move, Rules
from rapcore.evaluation.space import Rows, Space
from rapcore.evaluation.subsystem import Strategy

_BATCH = 500  # rows scored at once; all of them would take gigabytes in the largest catalog


def steps(space: Space, row: Rows, rules: Sequence[Rules], units: int) -> tuple[Step, ...]:
    """Every way to add a unit that helps (+1) or to drop one that costs something (−1), the best first.

    Where a unit could run or wait, the better of the two stands for it.
    """
    configurations = [row[space.columns(index)] for index in range(len(rules))]
    faulty = {index for index, own in enumerate(rules) if own.faults(configurations[index])}
    moves = [(index, move) for index, own in enumerate(rules) for move in own.moves(configurations[index], units)]
    best: dict[tuple[str, str | None], Step] = {}
    for start in range(0, len(moves), _BATCH):
        batch = moves[start : start + _BATCH]
        for (index, move), step in zip(batch, _scored(space, row, batch, units), strict=True):
            if not move.allowed or faulty - {index}:
                step = replace(step, meets_goal=False)
            if (code := move.configuration[-1]) != configurations[index][-1]:
                strategy = Strategy(min(code, Strategy.mixed))
                running = int(code) if strategy == Strategy.mixed else None
                step = replace(step, strategy=strategy.name, running=running)  # type: ignore[arg-type]
            if (rival := best.get((step.subsystem, step.version))) is None or step.gain > rival.gain:
                best[step.subsystem, step.version] = step
    if units > 0:
        useful = (step for step in best.values() if step.gain > 0)
        return tuple(sorted(useful, key=lambda step: (-step.gain_per_cost, -step.gain)))
    saving = (step for step in best.values() if step.cost < 0)
    return tuple(sorted(saving, key=lambda step: (step.gain_per_cost, step.cost)))


def _scored(space: Space, row: Rows, moves: Sequence[tuple[int, Move]], units: int) -> Iterator[Step]:
    rows = np.repeat(row[None], len(moves) + 1, axis=0)  # the last stays as it is
    for changed, (index, move) in zip(rows, moves, strict=False):
        changed[space.columns(index)] = move.configuration
    scores = space.score(rows)
    failure, success = scores.failure[:, space.case], scores.success[:, space.case]
    gain = failure[-1] - failure if failure[-1] < 0.5 else success - success[-1]
    cost, costs = (scores.uses[:, 0] - scores.uses[-1, 0]) / space.scale[0], space.costs(scores)
    totals, feasible = (costs - costs[-1]).sum(axis=1), space.meets_goal(scores)
    for i, (index, move) in enumerate(moves):
        yield Step(
            space.names[index],
            move.version,
            units,
            cost=float(cost[i]),
            gain=float(gain[i]),
            failure=float(failure[i]),
            meets_goal=bool(feasible[i]),
            total_cost=None if space.project.economics is None else float(totals[i]),
        )
