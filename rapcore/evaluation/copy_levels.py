"""The amounts that one copy of an assembly can deliver, whatever is chosen inside it."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from rapcore.arrays import Ints
from rapcore.evaluation.active import StateTable
from rapcore.evaluation.subsystem import count_rules
from rapcore.model import InputError
from rapcore.model.limits import MAX_COPY_LEVELS
from rapcore.model.tree import Site

States = Callable[[Any], StateTable]  # of a single unit, with the impossible states too, and none above the top


def unit_levels(version: Site, states: States, top: int) -> Ints:
    """Rising and above 0. It may hold some that no design has."""
    if not version.item.is_assembly:
        return np.array(sorted({row[0] for row in states(version.item)} - {0}), np.int64)
    if top == 1:
        return np.ones(1, np.int64)
    totals = [subsystem_totals(part, states, top) for part in version.children()]
    levels = reduce(np.union1d, totals)
    return np.asarray(levels[(levels > 0) & (levels <= min(own[-1] for own in totals))])


def subsystem_totals(site: Site, states: States, top: int) -> Ints:
    """Rising from 0."""
    sizes = reduce(np.union1d, [unit_levels(version, states, top) for version in site.children()])
    totals = fresh = np.zeros(1, np.int64)
    for _ in range(count_rules(site.item).max_units):
        if len(totals) > MAX_COPY_LEVELS or len(fresh) * len(sizes) > 1000 * MAX_COPY_LEVELS:
            cause = (
                f"it can deliver more than {MAX_COPY_LEVELS:,} different totals below the peak demand, which is too "
                "many inside an assembly; give its capacities with fewer decimals, or set its max units"
            )
            raise InputError(site.spot.problem(None, cause).message)
        if not len(fresh := np.setdiff1d(np.minimum(fresh[:, None] + sizes, top), totals)):
            break
        totals = np.union1d(totals, fresh)
    return totals
