"""The Monte Carlo check of a design."""

from collections.abc import Callable

from rapcore.analysis.results import Simulation
from rapcore.analysis.spaces import evaluated, recent_space
from rapcore.model import Design, InputError, Project


def simulate(
    project: Project,
    design: Design,
    trials: int = 1_000_000,
    seed: int = 1,
    on_progress: Callable[[Simulation], object] | None = None,
    cancelled: Callable[[], bool] = lambda: False,
) -> Simulation:
    """Estimates the failure chance by trial. Once `cancelled` says so, it returns the trials made so far."""
    from rapcore.analysis.kinds import KINDS

    if trials < 1 or seed < 0:
        raise InputError("A simulation needs at least one trial, and a seed that is not negative.")
    exact = evaluated(recent_space(project), design)  # refuses a design that does not fit
    for simulation in KINDS[project.system.kind].experiment(project.system, exact, trials, seed):
        if simulation.worst.trials == trials or cancelled():
            break
        if on_progress is not None:
            on_progress(simulation)
    return simulation
