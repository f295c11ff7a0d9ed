"""The nodes of the branch and bound, and the survey of one: its relaxation, and a quick pass over its designs."""

from dataclasses import dataclass, field
from math import expm1, inf
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.exact.incumbents import EVERYWHERE, Incumbents, UpperBounds, Window
from rapcore.exact.options import OptionTable
from rapcore.exact.series.chords import Hazards
from rapcore.exact.series.labelling import Pass, quick_pass, staged
from rapcore.exact.series.linearisation import Series
from rapcore.exact.series.relaxation import Relaxation, Request, relax


@dataclass(eq=False)
class Box:
    """The designs whose hazards lie within `hazards`, in a window of the front."""

    hazards: Hazards
    multipliers: Floats  # the last ones, as a start for the next
    window: Window = EVERYWHERE
    bound: float = 0.0  # on the objective of a single-answer goal
    options: OptionTable | None = None  # the snapshot that `alive` refers to
    alive: Ints = field(default_factory=lambda: np.empty(0, np.int64))
    passes: int = 0  # quick ones in a row that have improved on the incumbents


def new_box(incumbents: Incumbents, low: Floats, high: Floats) -> Box:
    return Box(Hazards(low, high), np.zeros(len(incumbents.scenarios) + len(incumbents.limits) + incumbents.by_total))


class Survey(NamedTuple):
    box: Box
    options: OptionTable
    series: Series
    request: Request
    relaxation: Relaxation
    found: Pass | None

    @property
    def closed(self) -> bool:
        return not len(self.relaxation.costs.alive)

    @property
    def steps(self) -> int:
        return self.relaxation.steps + (self.found.steps if self.found else 0)

    def shared_multipliers(self) -> tuple[Floats, Floats]:
        """Those of the first cut on (failure in each case, resources), with that of a total shared out."""
        cut, cases = self.relaxation.cuts[0].copy(), self.request.corners.loss.shape[1]
        if self.series.by_total:
            cut[:2] += cut[-1] * self.series.failure_price, cut[-1]
        return cut[:cases], cut[cases : cases + self.series.uses.shape[1]]


def request_for(incumbents: Incumbents, window: Window) -> Request:
    corners, objective, unpriced, skipped = incumbents.upper_bounds(window), 0, 0, -1
    # A thinned front lists the cheapest design of a band. Where failure is likely, chords are too loose to aim at it.
    is_band = (
        incumbents.goal.thinned_by and len(corners.edge) == 1 and corners.edge[0] < inf and corners.loss[0, 0] < 0.1
    )
    if incumbents.size and incumbents.by_total:  # the total takes care of the outlay, and of failure without a target
        objective, unpriced, skipped = 1 + len(incumbents.limits), int(incumbents.target_loss == inf), 1
    elif incumbents.size and (incumbents.by_cost or is_band):  # its column follows those of the scenarios
        objective = len(incumbents.scenarios)
    elif incumbents.size:  # column 1 is the best case of an interval front, whose last corner is open
        objective = int(incumbents.goal.against == "other_case" and window[1] == inf)
    return Request(corners, objective, unpriced, skipped, trust_relaxed=False, tangent=False)


def survey(box: Box, options: OptionTable, incumbents: Incumbents, request: Request, width: int) -> Survey:
    """Changes nothing but the box, so that boxes can be surveyed side by side. A `width` of 0 asks for no pass."""
    if box.options is not options:
        box.options, box.alive = options, np.arange(len(options.subsystem))
    series = Series(
        subsystem=options.subsystem,
        uses=options.uses,
        hazard=options.hazard,
        relaxed=options.relaxed,
        subsystems=len(options.configurations),
        weights=incumbents.weights,
        by_total=incumbents.by_total,
        failure_price=incumbents.failure_price,
    )
    relaxation = relax(series, box.hazards, box.alive, box.multipliers, request)
    box.alive, found = relaxation.costs.alive, None
    if width and len(box.alive):
        found = quick_pass(staged(series, relaxation, box.hazards, request.objective), width)
    result = Survey(box, options, series, request, relaxation, found)
    if len(box.alive) and not incumbents.goal.is_front:
        box.bound = max(box.bound, _bound(incumbents, request.corners, result))
    return result


def _bound(incumbents: Incumbents, corners: UpperBounds, result: Survey) -> float:
    """The corner could be lowered by the gap, over the objective's multiplier, before no design would be left."""
    gap, on_cost = result.relaxation.costs.gap, float(result.relaxation.cuts[0, len(incumbents.scenarios)])
    if incumbents.by_failure and len(corners.edge) == 1:
        return -expm1(-corners.loss[0, 0]) - gap
    if incumbents.by_total and result.request.objective:
        return float(corners.edge[0]) - gap
    if incumbents.by_cost and on_cost > 0:
        return float((corners.edge[0] - gap / on_cost) / incumbents.cost_scale)
    return 0.0
