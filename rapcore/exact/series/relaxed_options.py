"""How much further subsystems' configurations must be listed before a box is rid of their relaxed options."""

from math import inf

import numpy as np

from rapcore.arrays import Flags, Floats, Ints
from rapcore.evaluation.dominance import covered
from rapcore.evaluation.tolerances import TIE
from rapcore.exact.options import OptionPool
from rapcore.exact.series.boxes import Survey
from rapcore.exact.sources import Prices, Wanted

_COMPARISONS = 200_000  # for one subsystem; a tie that is missed only means more listing


def caps_to_overtake(found: Survey, pool: OptionPool) -> dict[int, Wanted]:
    """For relaxed options that look better than every real one: the surrogate cost at which they no longer would."""
    places, lead, gap = _standings(found, pool)
    margin = gap / 10 / len(pool.sources)
    return _caps(found, pool, places[lead > 0], lead[lead > 0] + margin, margin)


def caps_to_rule_out(found: Survey, pool: OptionPool) -> dict[int, Wanted]:
    """For all relaxed options still in play: the surrogate cost at which they would fall outside the gap."""
    places, lead, gap = _standings(found, pool)
    return _caps(found, pool, places, lead + gap, inf)


def _standings(found: Survey, pool: OptionPool) -> tuple[Ints, Floats, float]:
    """(places of relaxed options in `alive`, their lead over the best real option, the gap without them)."""
    costs = found.relaxation.costs
    relaxed = found.options.relaxed[costs.alive]
    places = np.flatnonzero(relaxed)
    if not len(places):
        return places, np.empty(0), costs.gap
    places = places[~_tied_by_a_real_option(found, pool, costs.alive[places])]
    best_real = np.minimum.reduceat(np.where(relaxed, inf, costs.reduced), costs.first[:-1])
    lead = best_real[found.options.subsystem[costs.alive[places]]] - costs.reduced[places]
    return places, lead, max(costs.gap - best_real.sum(), 0.0)


def _tied_by_a_real_option(found: Survey, pool: OptionPool, relaxed: Ints) -> Flags:
    """Which of the relaxed options have a real rival that uses no more, and whose hazards are higher by ε at most.

    Failure rises by no more than the hazards do, and by a share ε of success at most. So putting such rivals in place
    of all that these options stand for, in up to n subsystems, adds at most n ε to a design's failure. With
    n ε = TIE / 10 times the least failure in the box, or the target's if the cheapest design is asked for, that is
    a tie. The design with the rivals is then as good, and the search meets it in whichever box it lies.
    """
    options, incumbents, tied = found.options, pool.incumbents, np.zeros(len(relaxed), np.bool_)
    least_failure = (
        -np.expm1(-found.relaxation.chord.low).reshape(len(incumbents.scenarios), -1) @ incumbents.weights
    ).min()
    if incumbents.by_cost:
        least_failure = max(least_failure, incumbents.max_failure)
    allowed = options.hazard[relaxed] + TIE / 10 / len(pool.sources) * least_failure
    near = np.flatnonzero((options.hazard[:, -1] <= allowed[:, -1].max()) & ~options.relaxed)
    parts = options.subsystem[relaxed]
    for part in np.intersect1d(options.subsystem[near], parts):
        rivals, own = near[options.subsystem[near] == part], np.flatnonzero(parts == part)
        points = np.hstack([options.uses[relaxed[own]], allowed[own]])
        tied[own] = covered(
            points, np.hstack([options.uses[rivals], options.hazard[rivals]]), _COMPARISONS // len(own) + 4
        )
    return tied


def _caps(found: Survey, pool: OptionPool, places: Ints, lift: Floats, margin: float) -> dict[int, Wanted]:
    """A relaxed option's reduced cost rises by `lift` if its uses grow by the share lift / (what they add to it).

    That is only a guess at how far to list. Whatever is listed, the next relaxed options are valid again.
    """
    if not len(places):
        return {}
    options, costs, on_uses = found.options, found.relaxation.costs, found.shared_multipliers()[1]
    chosen, lift, wanted = costs.alive[places], np.maximum(lift, 0.0), {}
    parts, uses = options.subsystem[chosen], options.uses[chosen]
    surrogate = np.maximum(uses @ pool.multipliers, np.array([source.cap for source in pool.sources])[parts])
    with np.errstate(all="ignore"):
        caps = np.nan_to_num(surrogate * (1 + lift / (uses @ on_uses)), nan=inf, posinf=inf)
        ceilings = np.nan_to_num(uses @ on_uses + options.hazard[chosen] @ costs.charge + lift, nan=inf, posinf=inf)
    for part in np.unique(parts).tolist():
        own = parts == part
        highest = np.maximum(found.box.hazards.high, options.hazard[chosen[own]].max(axis=0))
        wanted[part] = Wanted(caps[own].max(), Prices(on_uses, costs.charge, highest, ceilings[own].max(), margin))
    return wanted
