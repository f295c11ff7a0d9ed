"""The outages of a repairable system, from those of its subsystems."""

from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np

from rapcore.analysis.importance import birnbaum
from rapcore.analysis.results import Outages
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

    @cache  # the designs of a front share most of their configurations
    def failure_and_rate(index: int, values: tuple[int, ...]) -> tuple[Floats, float]:
        configuration = np.array(values)
        failure = space.models[index].chances(configuration[None])[0, ..., FAILURE]
        part = system.subsystems[index]
        return failure, HOURS_A_YEAR * outage_rate(part, filling_of(part, space.models[index], values))

    columns = [space.columns(index) for index in range(len(space.names))]
    for design in designs:
        row = space.encode(design)
        failures, own = zip(*(failure_and_rate(i, tuple(row[c].tolist())) for i, c in enumerate(columns)), strict=True)
        begun = birnbaum(space.diagram, np.array(failures))[:, 0, 0] * own
        yield Outages(HOURS_A_YEAR * design.failure.worst, float(begun.sum()), tuple(begun.tolist()), own)
