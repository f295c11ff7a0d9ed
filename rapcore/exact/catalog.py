"""The exact search for systems built from a catalog."""

from dataclasses import replace

from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.tolerances import PLATEAU
from rapcore.exact.conditions import Demands
from rapcore.exact.effort import Effort, Halt
from rapcore.exact.incumbents import Incumbents
from rapcore.exact.ladders import ladder_designs
from rapcore.exact.network.search import NetworkSearch
from rapcore.exact.options import OptionPool
from rapcore.exact.series.search import SeriesSearch
from rapcore.model.limits import MAX_UNITS
from rapcore.solving.running import Outcome

_PROBES = 6
_ON_A_PLATEAU = (
    f"More money makes almost no difference here: no dearer design fails less by more than {PLATEAU:g} of the figure. "
    "A much cheaper design may be nearly as good."
)


def search(space: CatalogSpace, effort: Effort, demands: Demands | None = None) -> Outcome:
    incumbents = Incumbents(space, effort, demands)

    def so_far() -> Outcome:
        history = tuple(incumbents.history)
        return Outcome(incumbents.all_rows(), effort.evaluations, history=history, scores=incumbents.scores)

    effort.salvage = so_far
    pool = OptionPool(space, incumbents, effort)
    method = SeriesSearch(incumbents, pool) if space.in_series else NetworkSearch(incumbents, pool)
    effort.standing = lambda: (incumbents.scores, method.bound)
    try:
        method.run()
        message = _ON_A_PLATEAU if incumbents.on_plateau else ""
        outcome = replace(so_far(), proved=True, message=message, probes=pool.probes(_PROBES))
    except Halt as halt:
        outcome = replace(so_far(), bound=method.bound, message=str(halt))
        if not (incumbents.size or effort.run.stop_reason) and effort.stage:  # a user waits for this answer
            rows = ladder_designs(space, effort.run)
            rows = rows[space.meets_goal(space.score(rows))]
            outcome = replace(outcome, rows=rows, scores=space.score(rows))
    for name, source in zip(space.names, pool.sources, strict=True):
        if source.met_unit_limit:
            return replace(
                so_far(), message=f"Designs with more than {MAX_UNITS:,} units in subsystem “{name}” were not tried."
            )
    return outcome
