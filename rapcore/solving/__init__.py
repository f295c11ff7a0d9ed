"""`solve` and `evaluate`. They import the numerics when first called, so that the window opens without numba."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from time import perf_counter
from typing import Any, Protocol

from pydantic import BaseModel, ValidationError

from rapcore.model import Design, EvaluatedDesign, InputError, Project, Result
from rapcore.model.problems import faults, refuse
from rapcore.model.reading import validated
from rapcore.solving.running import Progress, Run
from rapcore.solving.solvers import Solver, solver_named


class Event(Protocol):
    def is_set(self) -> bool: ...


def evaluate(project: Project, design: Design | Mapping[str, Any]) -> EvaluatedDesign:
    """The exact figures of a design, given as a `Design` or as the data of a result's JSON."""
    from rapcore.evaluation.spaces import space_of

    if not isinstance(design, Design):
        design = validated(Design, {"subsystems": design.get("subsystems")})
    space = space_of(project)
    return space.describe(space.encode(design)[None])[0]


def solve(
    project: Project,
    solver: str = "auto",
    seed: int = 1,
    time_limit: float | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    cancel: Event | Callable[[], bool] | None = None,
    settings: Mapping[str, Any] | None = None,
) -> Result:
    """Answers the project's goal. Raises InputError for an unfinished project, an unfit solver or a bad setting.

    `cancel` is a `threading.Event` or a function that returns True. After it or after `time_limit` seconds,
    the result holds the best designs so far. `on_progress` is called on the solving thread.
    """
    from rapcore.evaluation.spaces import space_of_checked
    from rapcore.solving.compiling import watching
    from rapcore.solving.verdicts import result_of

    chosen = solver_named(solver)
    refuse(faults(project))
    if reason := chosen.refusal(project):
        raise InputError(reason)
    if seed < 0:
        raise InputError(f"The seed is {seed}, but cannot be negative.")
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"The time limit is {time_limit}, but must be 0 seconds or more.")
    values = checked_settings(chosen, settings or {})
    cancelled = cancel if cancel is None or callable(cancel) else cancel.is_set
    started = perf_counter()
    run = Run(space_of_checked(project), seed, time_limit, on_progress, cancelled)
    run.started = started
    with watching(run, cancelled):
        return result_of(run, chosen.module.search(run, values), solver, seed)
    return Result(status="unknown", message=run.stop_reason, solver=solver, seed=seed, seconds=run.seconds)


def checked_settings(solver: Solver, settings: Mapping[str, Any]) -> BaseModel:
    known = solver.settings.model_fields
    for key in settings:
        if key not in known:
            raise InputError(f"{solver.name} has no setting “{key}”. Its settings are {', '.join(known)}.")
    try:
        return solver.settings.model_validate(dict(settings))
    except ValidationError as error:
        fault = error.errors()[0]
        where = f"Setting “{fault['loc'][0]}”" if fault["loc"] else "The settings"
        raise InputError(f"{where} of {solver.name}: {fault['msg'].removeprefix('Value error, ')}.") from error
