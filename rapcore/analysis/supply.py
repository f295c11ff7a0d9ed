"""What a capacity system can deliver, against what is asked of it."""

from contextlib import suppress
from math import floor, inf, log10
from typing import NamedTuple

import numpy as np

from rapcore.analysis.importance import shares
from rapcore.analysis.results import LevelFigures, Supply, case_range
from rapcore.analysis.spaces import built
from rapcore.arrays import Floats
from rapcore.evaluation.capacity import state_table
from rapcore.evaluation.convolution import TooManySums
from rapcore.evaluation.deliveries import deliveries, deliveries_of_copies
from rapcore.evaluation.nested import is_nested
from rapcore.model import CapacitySystem, EvaluatedDesign
from rapcore.model.decimals import decimal_places, scaled
from rapcore.model.systems import HOURS_A_YEAR
from rapcore.model.tree import units_in

_HEADROOM = 1.5  # the distribution is followed up to this multiple of the peak demand
_MOST_TOTALS = 100_000  # in one subsystem; with more, it is followed up to the peak only
_DIGITS = 17  # of the largest total; the sum of two still fits 64 bits


class _Distribution(NamedTuple):
    """Of G, the least of the subsystems' totals."""

    capacities: Floats  # rising
    hazards: Floats  # [case, capacities + 1]: −log Pr(G ≥ capacity), and last that of more than any
    short: Floats  # [level, case]: Pr(G < level)


def _distribution(
    system: CapacitySystem, design: EvaluatedDesign, levels: Floats, headroom: float, most_totals: float
) -> _Distribution:
    """The hazard is a sum over the subsystems, so their jumps are simply merged."""
    reach = headroom * (float(levels[-1]) or 1.0)
    places = decimal_places(row[0] for each in units_in(system, design) for row in state_table(each.site.item))
    places = min(places, _DIGITS - floor(log10(reach)), 300)
    every_total, jumps = [], []
    for part, filling in zip(system.subsystems, design.subsystems, strict=True):
        if filling.units and is_nested(part):
            own, at_most = deliveries_of_copies(built(part, filling), filling, places, scaled(reach, places))
        else:
            own, at_most = deliveries(part, filling.counts or {}, places, scaled(reach, places), most_totals)
        with np.errstate(divide="ignore", invalid="ignore"):
            jumps.append(np.nan_to_num(np.diff(-np.log1p(-at_most), prepend=0.0), posinf=np.inf))
        every_total.append(own)
    totals, position = np.unique(np.concatenate(every_total), return_inverse=True)
    totals = totals[totals <= min(own[-1] for own in every_total)]
    merged = np.array([np.bincount(position, case)[: len(totals)] for case in np.concatenate(jumps, axis=1)])
    hazards = np.pad(merged.cumsum(axis=1), ((0, 0), (1, 0)))
    below = totals.searchsorted([scaled(level, places) for level in levels.tolist()])
    return _Distribution(totals / 10.0**places, hazards, 0.0 - np.expm1(-hazards[:, below].T))


def _unserved(found: _Distribution, levels: Floats) -> Floats:
    """E max(level − G, 0) by [level, case]. It is the area under the staircase Pr(G ≤ x), and so piecewise linear."""
    edges = np.append(found.capacities, max(found.capacities[-1], levels[-1]) * 2 + 1)
    areas = np.cumsum(-np.expm1(-found.hazards[:, 1:]) * np.diff(edges), axis=1)
    return np.array([np.interp(levels, edges, np.append(0.0, case)) for case in areas]).T


def supply(system: CapacitySystem, design: EvaluatedDesign) -> Supply | None:
    """None where copies of assemblies can deliver too many different totals."""
    demands, times = np.array([(row.level, row.weight) for row in system.demand if row.weight]).T
    levels, position = np.unique(demands, return_inverse=True)
    weights = np.bincount(position, times) / times.sum()
    for extent in ((_HEADROOM, _MOST_TOTALS), (1.0, inf)):
        with suppress(TooManySums):
            found = _distribution(system, design, levels, *extent)
            break
    else:
        return None
    lost = {"time": found.short * weights[:, None], "volume": _unserved(found, levels) * weights[:, None]}
    columns = found.short, shares(lost[system.measure]), lost["time"] * HOURS_A_YEAR
    return Supply(
        levels=tuple(
            LevelFigures(float(levels[k]), float(weights[k]), *(case_range(column[k]) for column in columns))
            for k in range(len(levels))
        ),
        loss_of_load_hours=case_range(HOURS_A_YEAR * lost["time"].sum(axis=0)),
        unserved_demand=case_range(lost["volume"].sum(axis=0)),
        capacities=found.capacities,
        at_least=np.exp(-found.hazards[:, :-1]),
    )
