"""The outages of a repairable system, from those of its subsystems."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import cast

import numpy as np

from rapcore.analysis.importance import birnbaum
from rapcore.analysis.results import Outages
from rapcore.analysis.spaces import without_overhauls
from rapcore.arrays import Floats
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.convolution import FAILURE
from rapcore.evaluation.fillings import filling_of
from rapcore.evaluation.outage_rate import outage_rate
from rapcore.model import EvaluatedDesign, RepairableSystem
from rapcore.model.systems import HOURS_A_YEAR


def interruptions(
    system: RepairableSystem, space: CatalogSpace, designs: Iterable[EvaluatedDesign]
) -> Iterator[Outages]:
    """Subsystems are independent, so they fail one at a time. That brings the system down if it alone decides."""

    unplanned = cast(CatalogSpace, without_overhauls(space))

    @cache  # the designs of a front share most of their configurations
    def figures(index: int, values: tuple[int, ...]) -> tuple[Floats, float]:
        part, model = system.subsystems[index], unplanned.models[index]
        return model.chances(np.array([values]))[0], HOURS_A_YEAR * outage_rate(part, filling_of(part, model, values))

    columns = [space.columns(index) for index in range(len(space.names))]
    for design in designs:
        row = space.encode(design)
        found, own = zip(*(figures(index, tuple(row[c].tolist())) for index, c in enumerate(columns)), strict=True)
        failures = (chances := np.array(found))[..., FAILURE].copy()
        begun = birnbaum(space.diagram, failures)[:, 0, 0] * own
        yield Outages(
            HOURS_A_YEAR * design.failure.worst,
            float(begun.sum()),
            tuple(begun.tolist()),
            own,
            tuple((HOURS_A_YEAR * failures[:, 0, 0]).tolist()),
            None if unplanned is space else HOURS_A_YEAR * float(space.combine(chances)[0][0]),
        )
