"""The two ways to simulate a design, each with its 95% intervals. Both yield their findings so far, batch by batch."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import islice
from math import ceil, exp
from typing import Any, cast

import numpy as np

from rapcore.analysis.histories import Stretch, stretches
from rapcore.analysis.results import Estimate, History, Interval, Simulation
from rapcore.analysis.sampling import Copy, Fillings, Trials
from rapcore.arrays import Flags, Floats
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.nested import NestedModel
from rapcore.evaluation.spaces import space_of
from rapcore.model import EvaluatedDesign, InputError, Project, RepairableSystem
from rapcore.model.base import given
from rapcore.model.systems import HOURS_A_YEAR
from rapcore.model.tree import Path, fillings_in, has_assemblies, has_overhauls, units_in

_TAIL = 0.025  # on each side of the 95% interval
_DRAWS_A_BATCH = 4_000_000  # some tens of milliseconds
_LARGEST_BATCH = 100_000  # trials
_MOST_PLAYED = 20_000  # subsystems
_BLOCKS = 20  # of a history: few enough to be long and so nearly independent, and enough to tell their variance


def estimate(failures: int, trials: int) -> Estimate:
    """Clopper and Pearson's interval holds its 95% even for few failures. For none it ends near 3.7 / trials."""
    from scipy.special import betaincinv

    low = betaincinv(failures, trials - failures + 1, _TAIL) if failures else 0.0
    high = betaincinv(failures + 1, trials - failures, 1 - _TAIL) if failures < trials else 1.0
    return Estimate(failures, trials, failures / trials, float(low), float(high))


def _units(system: Any, design: EvaluatedDesign) -> int:
    """Raises InputError where copies of copies are too many to play one by one."""
    held = list(fillings_in(system, design))
    if (parts := sum(each.copies for each in held)) > _MOST_PLAYED:
        raise InputError(f"With all copies, the design has {parts:,} subsystems; a simulation takes {_MOST_PLAYED:,}.")
    return sum((each.filling.units or 0) * each.copies for each in held)


def _copy_chances(system: Any, design: EvaluatedDesign) -> list[dict[Path, Copy]]:
    """For each case, by assembly."""
    if not has_assemblies(system):
        return [{}, {}]
    space, hazards = cast(CatalogSpace, space_of(Project(system=system))), defaultdict[Path, Any](float)
    row = space.encode(design)
    for each in (each for _, *inner in space.placed(row) for each in inner):
        hazards[each.site.path[:-1]] += cast(NestedModel, each.model).as_a_part(row[None, each.columns])[0, :, :2]
    return [{path: Copy(own[case, 0], exp(-own[case, 1])) for path, own in hazards.items()} for case in range(2)]


def independent_trials(
    works: Callable[[Any, Fillings, Trials], Flags], system: Any, design: EvaluatedDesign, trials: int, seed: int
) -> Iterator[Simulation]:
    cases = [False] if design.failure.worst == design.failure.best else [False, True]
    fillings = {filling.name: filling for filling in design.subsystems}
    units, copies = _units(system, design), _copy_chances(system, design)
    batch = min(max(_DRAWS_A_BATCH // (1 + units), 100), _LARGEST_BATCH)
    rng, failures = np.random.default_rng(seed), [0] * len(cases)
    for start in range(0, trials, batch):
        size = min(batch, trials - start)
        for best in cases:
            failures[best] += size - int(works(system, fillings, Trials(rng, size, best, copies[best])).sum())
        worst, *others = (estimate(count, start + size) for count in failures)
        yield Simulation(worst, others[0] if others else None, seed)


def total_of_blocks(amounts: Floats, one_more: float) -> Interval:
    """The expected total of what accrues in rare lumps, from equal and nearly independent blocks of time.

    The variance is that of the batch means, widened as Student's t asks. The total is skewed where lumps are few, so
    the ends come from a gamma distribution, and the upper one allows for `one_more` lump that was not seen. For a
    Poisson count, that is the exact interval but for the widening.
    """
    from scipy.special import gammaincinv, ndtri, stdtrit

    total, widening = float(amounts.sum()), stdtrit(len(amounts) - 1, _TAIL) / ndtri(_TAIL)
    variance = float(len(amounts) * amounts.var(ddof=1) * widening**2)

    def quantile(mean: float, spread: float, tail: float) -> float:
        return float(gammaincinv(mean**2 / spread, tail) * spread / mean) if spread else mean

    low, high = quantile(total, variance, _TAIL), quantile(total + one_more, variance + one_more**2, 1 - _TAIL)
    return Interval(total, min(low, total), high)


def _share_down(seen: Stretch, hours: float, longest_repair: float) -> Interval:
    """An outage that is met at a random moment lasts twice the mean, so that is the lump which may have been missed."""
    down, up = (total_of_blocks(time / hours, 2 * longest_repair / hours) for time in (seen.downtime, seen.uptime))
    if down.value <= up.value:
        return Interval(down.value, down.low, min(down.high, 1.0))
    return Interval(1 - up.value, max(1 - up.high, 0.0), 1 - up.low)  # it is the working spells that are rare


def _paced_copies(system: RepairableSystem, design: EvaluatedDesign, trial_hours: float) -> dict[Path, Copy]:
    """The copies of an assembly fail about once a trial at most.

    Only the share of the time that they are down counts. Overhauls cut into short repairs would be too many to play.
    """
    counts = {site.path: units * copies for site, units, copies in units_in(system, design)}
    return {
        path: copy._replace(shortest_outage=(1 - copy.up) * trial_hours * counts[path])
        for path, copy in _copy_chances(system, design)[0].items()
    }


def long_history(system: RepairableSystem, design: EvaluatedDesign, trials: int, seed: int) -> Iterator[Simulation]:
    """A trial is the time in which one unit of the plant fails on average, were all of them running."""
    fillings = {filling.name: filling for filling in design.subsystems}
    _units(system, design)
    single = (each for each in units_in(system, design) if not each.site.item.is_assembly)
    used = [(units * copies, given(site.item.mtbf), given(site.item.mttr)) for site, units, copies in single]
    failures_an_hour = sum(count / (mtbf + mttr) for count, mtbf, mttr in used if mttr) or 1.0
    longest_repair = max((mttr for _, _, mttr in used), default=0.0)
    batches = ceil(trials / _LARGEST_BATCH)
    length = trials / batches / failures_an_hour
    played = stretches(system, fillings, length, _BLOCKS, rng := np.random.default_rng(seed))
    if has_overhauls(system):  # the outages that are counted are those of the plant without them
        paced = _paced_copies(system, design, 1 / failures_an_hour)
        longest_repair = max([longest_repair, *(copy.shortest_outage for copy in paced.values())])
        serviced = stretches(system, fillings, length, _BLOCKS, rng, paced)
        played = (own._replace(outages=other.outages) for own, other in zip(serviced, played, strict=False))
    blocks = np.empty((len(Stretch._fields), 0))
    for done, stretch in enumerate(islice(played, 1, batches + 1), 1):  # the first lets the new plant settle
        blocks = np.hstack([blocks, np.array(stretch)])
        seen = Stretch(*blocks.reshape(len(blocks), _BLOCKS, done).sum(axis=2))  # joined into longer ones
        down, years = _share_down(seen, done * length, longest_repair), done * length / HOURS_A_YEAR
        found = Estimate(int(seen.outages.sum()), trials * done // batches, down.value, down.low, down.high)
        yield Simulation(found, None, seed, History(years, total_of_blocks(seen.outages / years, 1 / years)))
