"""Which version's intervals widen the system's range most."""

from copy import copy

import numpy as np

from rapcore.analysis.figures import Uncertainty
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.space import Rows, Space


def uncertainties(space: Space, row: Rows) -> tuple[Uncertainty, ...]:
    """Each version's swing from its worst to its best, averaged over the others at their worst and at their best.

    Swapping the version's two cases gives both of the mixed figures in one evaluation.
    """
    if not isinstance(space, CatalogSpace):
        return ()
    behaviour, swapped, found = space.behaviour, copy(space), []
    worst, best = space.score(row[None]).failure[0]
    for index, part in enumerate(space.parts):
        for version, column in zip(part.versions, space.columns(index), strict=False):
            states = slice(*behaviour.first_state[column : column + 2])
            if not row[column] or np.array_equal(*behaviour.chance[states].T):
                continue
            chance, span = behaviour.chance.copy(), behaviour.span.copy()
            chance[states], span[column] = behaviour.chance[states, ::-1], behaviour.span[column, ::-1]
            swapped.behaviour = behaviour._replace(chance=chance, span=span)
            alone_at_best, alone_at_worst = swapped.score(row[None]).failure[0]
            swing = ((worst - alone_at_best) + (alone_at_worst - best)) / 2
            found.append(Uncertainty(part.name, version.name, max(float(swing), 0.0)))
    return tuple(sorted(found, key=lambda uncertainty: -uncertainty.swing))
