"""How subsystems would fail if their units failed only one at a time."""

from collections.abc import Sequence

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.active import ActiveRedundancy
from rapcore.evaluation.catalog import CatalogSpace, Placed
from rapcore.evaluation.convolution import FAILURE
from rapcore.evaluation.nested import NestedModel
from rapcore.evaluation.subsystem import Strategy, SubsystemModel


def own_failures(space: CatalogSpace, row: Ints) -> Floats:
    """failures[subsystem, case, level] given that no shock to two or more units strikes."""
    chances = [
        _own_chances_of_copies(top.model, [top, *inner], row)
        if isinstance(top.model, NestedModel)
        else _own_chances(top.model, row[top.columns])
        for top, *inner in space.placed(row)
    ]
    return np.array(chances)[..., FAILURE]


def _own_chances(model: SubsystemModel, configuration: Ints) -> Floats:
    """The shock to a version of which there is one unit takes nothing else with it, so it stays as that unit's own."""
    counts, arrangement = configuration[:-1], model.arrangements[Strategy(min(configuration[-1], Strategy.mixed))]
    if counts.sum() <= 1 or not (counts == 1).any() or not isinstance(arrangement, ActiveRedundancy):
        return np.asarray(model.chances(configuration[None], shocks=bool(counts.sum() <= 1))[0])
    behaviour = arrangement.behaviour
    to_all = behaviour.beta_any * behaviour.hazard[counts > 0].min(axis=0)
    kept = np.where(counts[:, None] == 1, behaviour.beta_same * behaviour.hazard - to_all, 0.0)
    alone = ActiveRedundancy(behaviour._replace(hazard=kept, beta_same=1.0, beta_any=0.0), mixing=True)
    return np.asarray(alone.chances(configuration[None])[0])


def _own_chances_of_copies(top: NestedModel, placed: Sequence[Placed], row: Ints) -> Floats:
    counts = {each.model: row[each.columns[: each.model.head - 1]] * each.copies for each in placed}

    def alter(model: NestedModel, labels: Floats) -> Floats:
        units = counts[model]
        for label in labels[0]:
            to_all, own = model.shocks(units[None] > 0, label[None])
            for version in range(len(units)):
                label[span := model.span(version)] += (own[0, version] + to_all[0] * (units.sum() == 1)) * (
                    units[version] == 1
                )
                label[span.start] = 0.0
        return labels

    return np.asarray(top.chances(row[None, placed[0].columns], shocks=False, alter=alter)[0])
