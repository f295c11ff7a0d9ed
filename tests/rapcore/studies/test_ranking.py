from itertools import combinations

import pytest

from rapcore.studies.planning import Case
from rapcore.studies.ranking import compare, holm, rank_test, verdict


def said(**losses):
    return verdict(compare({Case(name, (), None, {}): own for name, own in losses.items()}), "cost")


def test_the_test_agrees_with_an_example_worked_by_counting():
    """The ages at diagnosis in SciPy's manual: U = 17 of 20 pairs, and 7 of the 126 rankings are as far out."""
    older, younger = [19, 22, 16, 29, 24], [20, 11, 17, 12]
    everyone = older + younger
    wins = [sum(a < b for a in group for b in everyone if b not in group) for group in combinations(everyone, 4)]
    assert (sum(count >= 17 for count in wins), len(wins)) == (7, 126)
    assert rank_test(younger, older) == pytest.approx((17 / 20, 2 * 7 / 126))


def test_rounding_is_no_lead():
    assert rank_test([1.0] * 20, [1.0 + 1e-13] * 20) == (0.5, 1.0)


def test_holm_multiplies_the_smallest_most_and_keeps_the_order():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])


def test_the_verdict_is_one_sentence():
    low, mixed, high = list(range(8)), [n + 0.5 for n in range(8)], list(range(10, 18))
    assert said(a=high, b=low).startswith("b does better than a: it wins 100% of all pairs of runs (Mann–Whitney")
    assert said(a=low, b=mixed).startswith("These runs do not tell a and b apart")
    assert said(a=high, b=low, c=mixed).startswith("b does better than a, but is not shown to do better than c")
    assert said(a=[1], b=[2]) == said(a=low) == ""
