"""Active redundancy: all units run, in any mix of versions, under the beta-factor model of common causes."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate
from math import exp, expm1, fsum, lgamma, log

import numpy as np

from rapcore.arrays import Flags, Floats, Ints
from rapcore.evaluation.convolution import Behaviour, TooManySums, chances_of_each
from rapcore.evaluation.hazards import HOPELESS, hazard, split
from rapcore.evaluation.subsystem import Arrangement, Shortcuts, Strategy
from rapcore.evaluation.tolerances import NEGLIGIBLE, SMALLEST
from rapcore.model import CommonCause, InputError
from rapcore.model.limits import MAX_CAPACITY_SUMS, MAX_UNITS

StateTable = list[tuple[int, float, float]]  # by rising performance: (performance, worst-case chance, best-case)
_INDEPENDENT = Shortcuts(independent_units=True, better_replaces_worse=True, more_never_hurts=True)


def too_many_sums() -> InputError:
    return InputError(
        f"A subsystem can deliver more than {MAX_CAPACITY_SUMS:,} different totals below the peak demand. "
        "Give its capacities with fewer decimals."
    )


@contextmanager
def refusing_too_many_sums() -> Iterator[None]:
    try:
        yield
    except TooManySums as error:
        raise too_many_sums() from error


def behaviour_of(tables: Sequence[StateTable], levels: Ints, cause: CommonCause) -> Behaviour:
    hazards = [[_hazard(table, 1), _hazard(table, 2)] for table in tables] if cause.same else [[0.0] * 2] * len(tables)
    if cause.same:
        tables = [_between_shocks(table, pair, cause.same) for table, pair in zip(tables, hazards, strict=True)]
    rows = [row for table in tables for row in table]
    return Behaviour(
        first_state=np.array([0, *accumulate(map(len, tables))], np.int64),
        performance=np.array([row[0] for row in rows], np.int64),
        chance=np.array([row[1:] for row in rows]),
        span=np.array([(_span(table, 1), _span(table, 2)) for table in tables], np.int64),
        hazard=np.array(hazards),
        levels=levels,
        beta_same=float(cause.same),
        beta_any=float(cause.any),
    )


def _span(table: StateTable, column: int) -> tuple[int, int]:
    possible = [row[0] for row in table if row[column]]
    return possible[0], possible[-1]


def _hazard(table: StateTable, column: int) -> float:
    down, up = (fsum(row[column] for row in table if bool(row[0]) == works) for works in (False, True))
    return min(hazard(down, up), HOPELESS)


def _between_shocks(table: StateTable, hazards: Sequence[float], beta: float) -> StateTable:
    """A unit that works with chance u does so with u^(1−β) while no shock strikes; its up states stay in proportion."""
    if not any(hazards):
        return table
    down = [-expm1(-split(whole, beta)[0]) if whole < HOPELESS else 1.0 for whole in hazards]
    worst, best = (exp(min(split(whole, beta)[1], 700.0)) for whole in hazards)
    return [(0, down[0], down[1]), *((size, low * worst, high * best) for size, low, high in table if size)]


class ActiveRedundancy(Arrangement):
    strategy = Strategy.active

    def __init__(self, behaviour: Behaviour, mixing: bool, most_units: int = MAX_UNITS) -> None:
        self.behaviour, self.mixing, self.most_units = behaviour, mixing, most_units
        self.shortcuts = Shortcuts(shocks_only_hurt=True) if behaviour.beta_same else _INDEPENDENT

    def chances(self, configurations: Ints, shocks: bool = True) -> Floats:
        behaviour = self.behaviour if shocks else self.behaviour._replace(beta_same=0.0, beta_any=0.0)
        try:
            return chances_of_each(behaviour, configurations)
        except TooManySums as error:
            raise too_many_sums() from error

    def distinct_levels(self) -> Flags:
        return np.append(True, np.diff(self.behaviour.levels) > 0)

    def steps(self, units: int) -> float:
        versions = len(self.behaviour.span)
        many = max((units + 1) ** min(versions, 3) // 4, 2 ** min(versions, units, 40) // 4) + units
        totals = min(int(self.behaviour.levels[-1]), many, MAX_CAPACITY_SUMS)
        return 100.0 + units * (20 + 4 * totals) + 8 * len(self.behaviour.levels)

    def least_failure(self, usable: Flags) -> Floats | float:
        """Shocks alone leave nothing if the one to all strikes, or else that of every version in use.

        Once the most reliable version in use is given, using every less reliable one too makes this least likely.
        """
        behaviour = self.behaviour
        if not behaviour.beta_same:
            surely, at_best = behaviour.span[usable].max(axis=0).T
            return np.where(at_best == 0, 1.0, SMALLEST * (surely == 0))[:, None] * (behaviour.levels > 0)
        least = np.empty((2, 1))
        for case, hazards in enumerate(np.sort(behaviour.hazard[usable].T)):
            to_all = behaviour.beta_any * hazards
            to_one = -np.expm1(np.minimum(to_all[:, None] - behaviour.beta_same * hazards, 0.0))  # [best, version]
            used = np.tri(len(hazards), dtype=bool).T if self.mixing else np.eye(len(hazards), dtype=bool)
            least[case] = (-np.expm1(-to_all) + np.exp(-to_all) * np.prod(to_one, axis=1, where=used)).min()
        return np.asarray(least * (behaviour.levels > 0))

    def saturating_counts(self) -> Ints | int:
        """More units of a version matter only where its own units, between shocks, fall short of the top level.

        If `needed` of them meet that level, c fall short with at most C(c, needed − 1) × down^(c − needed + 1).
        """
        behaviour = self.behaviour
        if not behaviour.beta_same:  # failure goes on falling
            return MAX_UNITS
        floor = np.broadcast_to(self.least_failure(np.ones(len(behaviour.span), np.bool_)), (2, len(behaviour.levels)))[
            :, -1
        ].min()
        tolerable = log(max(NEGLIGIBLE * floor, SMALLEST))
        counts = np.full(len(behaviour.span), MAX_UNITS)
        for version in range(len(counts)):
            states = slice(*behaviour.first_state[version : version + 2])
            sizes = behaviour.performance[states]
            down = float(behaviour.chance[states][sizes == 0].sum(axis=0).max())
            if not sizes.any():
                counts[version] = 1
            elif (needed := max(-(-int(behaviour.levels[-1]) // int(sizes[sizes > 0][0])), 1)) < MAX_UNITS and down < 1:
                count = needed
                while down and count < MAX_UNITS and _log_shortfall(count, needed, down) > tolerable:
                    count += 1 + count // 16
                counts[version] = min(count, MAX_UNITS)
        return counts


def _log_shortfall(count: int, needed: int, down: float) -> float:
    return lgamma(count + 1) - lgamma(needed) - lgamma(count - needed + 2) + (count - needed + 1) * log(down)
