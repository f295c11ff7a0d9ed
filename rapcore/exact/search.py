"""The `exact` solver: searches until its answer is proved."""

from dataclasses import replace
from math import inf

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.space import Space
from rapcore.exact.archive import Archive
from rapcore.exact.effort import Effort, Halt
from rapcore.exact.pool import Pool
from rapcore.exact.series import SeriesSearch
from rapcore.model.limits import MAX_UNITS
from rapcore.running import Outcome, Run


class Settings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    memory_mb: int = Field(
        1024, ge=32, title="Memory cap (MB)", description="The search stops rather than let its tables outgrow this."
    )
    most_designs: int = Field(
        20_000, ge=1, title="Most designs", description="The search stops when a front grows past this many designs."
    )


def search(run: Run, settings: Settings, steps: float = inf) -> Outcome:
    effort = Effort(run, settings.memory_mb * 2**20, settings.most_designs, steps)
    return _prove(run.space, effort)


def _prove(space: Space, effort: Effort) -> Outcome:
    assert isinstance(space, CatalogSpace)
    archive = Archive(space, effort)
    pool = Pool(space, archive, effort)
    method = SeriesSearch(archive, pool)
    effort.report = lambda: effort.run.report("Proving", effort.evaluations, archive.scores, bound=method.bound)
    proved, message = True, ""
    try:
        method.run()
    except Halt as halt:
        proved, message = False, str(halt)
    return Outcome(archive.all_rows(), effort.evaluations, proved, method.bound, message, tuple(archive.history))
