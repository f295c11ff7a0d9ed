"""The `exact` solver: searches until its answer is proved. docs/reference/exact-search.md gives the formulation."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import inf
from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.space import Space
from rapcore.evaluation.tunable import TunableSpace
from rapcore.exact import catalog, tactics, tunable
from rapcore.exact.effort import Effort
from rapcore.exact.shortfall import shortfall
from rapcore.model import InputError
from rapcore.solving.running import Outcome, Run


class Settings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    memory_mb: int = Field(
        1024, ge=32, title="Memory cap (MB)", description="The search stops rather than let its tables outgrow this."
    )
    most_designs: int = Field(
        20_000, ge=1, title="Most designs", description="The search stops when a front grows past this many designs."
    )


def new_effort(run: Run, settings: Settings, limit: float = inf, stage: str = "") -> Effort:
    return Effort(run, settings.memory_mb * 2**20, settings.most_designs, limit, stage=stage)


def search(run: Run, settings: Settings, steps: float = inf) -> Outcome:
    def searched(space: Space, limit: float, stage: str = "") -> Outcome:
        method = next(method for kind, method in _METHODS.items() if isinstance(space, kind))
        return guarded(partial(method, space), new_effort(run, settings, limit, stage))

    outcome = searched(run.space, steps, "Searching and proving")
    if outcome.proved and not len(outcome.rows):
        return replace(outcome, message=shortfall(run.space, partial(searched, limit=tactics.USUAL.explaining)))
    return outcome


def guarded(method: Callable[[Effort], Outcome], effort: Effort) -> Outcome:
    """A fault inside the search costs the proof, but not the designs found. Without any, it is raised."""
    try:
        return method(effort)
    except Exception as error:
        if isinstance(error, InputError) or error is effort.run.callers_error or effort.salvage is None:
            raise
        if not len((outcome := effort.salvage()).rows):
            raise
        fault = f"{type(error).__name__}: {error}".removesuffix(": ")
        message = f"The search ended in an internal fault ({fault}). This is the best that it found, without a proof."
        return replace(outcome, proved=False, bound=None, message=message)


_METHODS: dict[type, Callable[[Any, Effort], Outcome]] = {
    CatalogSpace: catalog.search,
    TunableSpace: tunable.search,
}
