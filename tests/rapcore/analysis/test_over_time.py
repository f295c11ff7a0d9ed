import numpy as np
import pytest
from pytest import approx

import rapcore
from rapcore.analysis import failure_over_time
from rapcore.model import ExponentialLife, Switch, WeibullLife
from tests.rapcore.analysis.plants import design, mission, part, pumps_and_valve, tuned


def test_active_units_in_series():
    project = mission(part("A", ExponentialLife(rate=0.01)), part("B", WeibullLife(scale=200, shape=2)), time=100)
    curve = failure_over_time(project, design(A=2, B=1))
    t = curve.times
    assert (t[0], t[-1]) == (0, 200)
    assert curve.failure == approx(1 - (1 - (1 - np.exp(-t / 100)) ** 2) * np.exp(-((t / 200) ** 2)))
    assert curve.failure[t == 100] == approx(rapcore.evaluate(project, design(A=2, B=1)).failure.worst)


@pytest.mark.parametrize(
    ("kind", "spare_helps"),
    [
        ("on_demand", lambda m: 0.8 * m),
        ("continuous_bound", lambda m: 0.8**m * m),
        ("continuous", lambda m: (0.8**m - 1) / np.log(0.8)),
    ],
)
def test_a_watched_switch_ages_with_the_mission(kind, spare_helps):
    standby = part("A", ExponentialLife(rate=0.01), strategies=["cold"], switch=Switch(kind=kind, reliability=0.8))
    curve = failure_over_time(mission(standby, time=100), design("cold", A=2))
    missions = curve.times / 100
    assert 1 - curve.failure == approx(np.exp(-missions) * (1 + spare_helps(missions)))


def test_tunable_units_fail_at_a_constant_rate():
    series = rapcore.example("series")
    curve = failure_over_time(series, tuned(series, 2, 0.9))
    assert 1 - curve.failure == approx((1 - (1 - 0.9 ** (curve.times / 1000)) ** 2) ** 5)


def test_there_is_no_curve_without_lives():
    parts = part("A", ExponentialLife(rate=1)), part("B", 0.9)
    assert failure_over_time(*pumps_and_valve()) is None
    assert failure_over_time(mission(*parts), design(A=1, B=1)) is None
    beside = failure_over_time(mission(*parts, paths=[["A"]]), design(A=1, B=1))
    assert beside.failure == approx(1 - np.exp(-beside.times))


def test_too_few_units_have_failed_from_the_start():
    project = mission(part("A", ExponentialLife(rate=1), required=2))
    assert set(failure_over_time(project, design(A=1)).failure) == {1}
