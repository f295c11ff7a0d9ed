"""Fair designs for a search that ran out of room or effort before it had one. They need hardly any memory."""

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.hazards import HOPELESS, hazard_of
from rapcore.evaluation.space import Rows
from rapcore.evaluation.subsystem import SubsystemModel
from rapcore.evaluation.tolerances import AGREEMENT
from rapcore.solving.running import Run

_RUNGS = np.unique(np.append(0, np.geomspace(1, 1000, 120).round())).astype(np.int64)  # units on top of the least
_RATES = np.geomspace(1e-12, 1e4, 300)  # of hazard for the uses of a typical unit


def ladder_designs(space: CatalogSpace, run: Run) -> Rows:
    """Each subsystem takes more and more of one version, and the subsystems are balanced by a multiplier."""
    ladders = [_ladders(model, space, run) if model.width == model.head else [] for model in space.models]
    if not all(ladders):
        return np.empty((0, space.width), np.int16)
    counted = np.append((space.limits < np.inf) | (np.arange(len(space.limits)) == space.counted), False)
    prices = counted / (space.tariff.amounts.mean(axis=0) + AGREEMENT)
    chosen = []
    for model, rungs in zip(space.models, ladders, strict=True):
        configurations, hazards = (np.array(column) for column in zip(*rungs, strict=True))
        priced = hazards + _RATES[:, None] * (model.uses(configurations) @ prices)
        chosen.append(configurations[priced.argmin(axis=1)])
    return np.unique(space.rows_of(chosen), axis=0)


def _ladders(model: SubsystemModel, space: CatalogSpace, run: Run) -> list[tuple[Ints, float]]:
    found = []
    for arrangement in model.arrangements.values():
        for step in np.eye(model.head - 1, dtype=np.int64):
            rungs = arrangement.configurations(model.rules.min_count + _RUNGS[:, None] * step)
            before = HOPELESS
            for configuration in rungs[model.allows(rungs)]:
                chances: Floats = space.weights @ model.chances(configuration[None])[0, space.case]
                found.append((configuration, hazard := min(float(hazard_of(chances[:1], chances[1:])[0]), HOPELESS)))
                if hazard < AGREEMENT or 0.999 * before < hazard < 0.5 or run.should_stop():
                    break
                before = hazard
    return found
