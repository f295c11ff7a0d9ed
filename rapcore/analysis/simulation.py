"""The Monte Carlo check of a design."""

from collections.abc import Callable

import numpy as np

from rapcore.analysis.figures import Estimate, Simulation
from rapcore.analysis.sampling import count_failures
from rapcore.model import Design, InputError, Project
from rapcore.solving import evaluate

_TAIL = 0.025  # on each side of the 95% interval
_DRAWS_A_BATCH = 4_000_000  # some tens of milliseconds


def estimate(failures: int, trials: int) -> Estimate:
    """Clopper and Pearson's interval holds its 95% even for few failures. For none it ends near 3.7 / trials."""
    from scipy.special import betaincinv

    low = betaincinv(failures, trials - failures + 1, _TAIL) if failures else 0.0
    high = betaincinv(failures + 1, trials - failures, 1 - _TAIL) if failures < trials else 1.0
    return Estimate(failures, trials, float(low), float(high))


def simulate(
    project: Project,
    design: Design,
    trials: int = 1_000_000,
    seed: int = 1,
    on_progress: Callable[[Simulation], object] | None = None,
    cancelled: Callable[[], bool] = lambda: False,
) -> Simulation:
    """Estimates the failure chance by trial. Once `cancelled` says so, it returns the trials made so far."""
    if trials < 1 or seed < 0:
        raise InputError("A simulation needs at least one trial, and a seed that is not negative.")
    exact = evaluate(project, design)  # refuses a design that does not fit, and tells whether the cases differ
    cases = [False] if exact.failure.worst == exact.failure.best else [False, True]
    fillings = {filling.name: filling for filling in exact.subsystems}
    batch = min(max(_DRAWS_A_BATCH // (1 + sum(filling.units or 0 for filling in exact.subsystems)), 100), 100_000)
    rng, failures, done = np.random.default_rng(seed), [0] * len(cases), 0
    while True:
        size = min(batch, trials - done)
        for best in cases:
            failures[best] += count_failures(project.system, fillings, best, rng, size)
        done += size
        worst, *others = (estimate(count, done) for count in failures)
        simulation = Simulation(worst, others[0] if others else None, seed)
        if done == trials or cancelled():
            return simulation
        if on_progress is not None:
            on_progress(simulation)
