"""Whether one solver does better than another, by a rank test of their runs."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from rapcore.studies.planning import Case

LEVEL = 0.05


class Comparison(NamedTuple):
    ahead: Case
    behind: Case
    wins: float  # the share of all pairs of their runs in which the first does better; a tie counts half
    p: float
    corrected: float  # by Holm's rule, for the number of comparisons in the study

    @property
    def is_clear(self) -> bool:
        return self.corrected < LEVEL


def rank_test(first: Sequence[float], second: Sequence[float]) -> tuple[float, float]:
    """(the share of pairs in which the first is less, the two-sided p of Mann and Whitney's test)"""
    from scipy.stats import mannwhitneyu

    first, second = ([float(f"{value:.9g}") for value in values] for values in (first, second))  # rounding is no lead
    if len({*first, *second}) == 1:
        return 0.5, 1.0
    test = mannwhitneyu(second, first)
    return float(test.statistic) / (len(first) * len(second)), float(test.pvalue)


def holm(chances: Sequence[float]) -> list[float]:
    order, corrected = np.argsort(chances), np.empty(len(chances))
    corrected[order] = np.maximum.accumulate(np.sort(chances) * np.arange(len(chances), 0, -1))
    return [min(value, 1.0) for value in corrected.tolist()]


def compare(losses: Mapping[Case, Sequence[float]]) -> list[Comparison]:
    """Each two solvers at the same swept values, if both have run more than once."""
    rivals = defaultdict[Any, list[Case]](list)
    for case, own in losses.items():
        rivals[case.values] += [case] * (len(own) > 1)
    tests = []
    for first, second in (pair for group in rivals.values() for pair in combinations(group, 2)):
        wins, p = rank_test(losses[first], losses[second])
        tests.append((first, second, wins, p) if wins >= 0.5 else (second, first, 1 - wins, p))
    return [Comparison(*test, p) for test, p in zip(tests, holm([test[-1] for test in tests]), strict=True)]


def verdict(comparisons: Sequence[Comparison], measure: str) -> str:
    """One sentence on the solver that wins most. A study with sweeps has one for each value, so only a count."""
    if not comparisons:
        return ""
    test = f"Mann–Whitney test of {measure}"
    if len(comparisons) == 1:
        (only,) = comparisons
        ahead, behind, p = only.ahead.solver, only.behind.solver, f"p = {only.p:.2g}"
        if only.is_clear:
            return f"{ahead} does better than {behind}: it wins {only.wins:.0%} of all pairs of runs ({test}, {p})."
        return f"These runs do not tell {ahead} and {behind} apart ({test}, {p})."
    test += f", {LEVEL:.0%} level with Holm's correction"
    if comparisons[0].ahead.values:
        clear = sum(each.is_clear for each in comparisons)
        return f"The solvers differ in {clear:,} of {len(comparisons):,} comparisons, which the export lists ({test})."
    points = defaultdict[Case, float](float)
    for each in comparisons:
        points[each.ahead] += each.wins
        points[each.behind] += 1 - each.wins
    leader = max(points, key=points.__getitem__)
    beaten = [each.behind.solver for each in comparisons if each.ahead is leader and each.is_clear]
    others = [case.solver for case in points if case is not leader and case.solver not in beaten]
    claims = [f"does better than {' and '.join(beaten)}"] * bool(beaten)
    claims += [f"is not shown to do better than {' or '.join(others)}"] * bool(others)
    return f"{leader.solver} {', but '.join(claims)} ({test})."
