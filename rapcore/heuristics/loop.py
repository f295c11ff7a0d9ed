"""The one run loop.

An algorithm is a kernel that does the steps `start` to `stop` of its run and keeps all its state in arrays. A step
makes and evaluates one design or a few, so slices stay short on large systems, and their length changes nothing.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from rapcore.evaluation.active import refusing_too_many_sums
from rapcore.evaluation.space import Rows
from rapcore.heuristics.tally import HISTORY_ROWS, VIOLATION, Tally, new_tally
from rapcore.solving.running import Outcome, Run

_SLICE = 0.02  # seconds
_MOST_EVALUATIONS_IN_A_STEP = 8
_LONGEST_SLICE = HISTORY_ROWS // _MOST_EVALUATIONS_IN_A_STEP  # steps


class Algorithm(NamedTuple):
    advance: Callable[[Any, Tally, int, int], None]  # (state, tally, start, stop)
    state: tuple[Any, ...]
    population: int
    generations: int  # after the first population
    front: Callable[[], Rows] | None = None  # the designs that an algorithm with two objectives holds at present
    message: str = ""


def run_steps(run: Run, algorithm: Algorithm) -> Outcome:
    tally, front = new_tally(run.space), algorithm.front

    def candidates() -> Rows:
        best = tally.best_row[None][: int(tally.best[VIOLATION] == 0)]
        return np.concatenate([best, front()]) if front else best.copy()

    history: list[tuple[int, float]] = []
    done, length, steps = 0, 1, algorithm.population * (algorithm.generations + 1)
    while done < steps:
        began, stop = run.seconds, min(done + length, steps)
        with refusing_too_many_sums():
            algorithm.advance(algorithm.state, tally, done, stop)
        done, took = stop, run.seconds - began
        length = int(min(max(length * _SLICE / max(took, 1e-9), 1), 16 * length, _LONGEST_SLICE))
        history += [(int(count), value) for count, value in tally.history[: tally.counts[1]].tolist()]
        tally.counts[1] = 0
        if done < steps and run.should_stop():
            break
        if run.wants_report():
            stage = f"Generation {(done - 1) // algorithm.population:,} of {algorithm.generations:,}"
            run.report(stage, int(tally.counts[0]), run.space.score(candidates()), done / steps)
    return Outcome(candidates(), int(tally.counts[0]), message=algorithm.message, history=tuple(history))
