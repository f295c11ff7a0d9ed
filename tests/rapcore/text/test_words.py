from typing import get_args

import pytest

from rapcore import example
from rapcore.charts.scales import nines_label
from rapcore.model import (
    Bound,
    CapacitySystem,
    Design,
    Filling,
    Goal,
    GoalKind,
    MissionSubsystem,
    MissionSystem,
    Project,
    RepairableSystem,
    Result,
    TunableSystem,
)
from rapcore.model.goals import GOALS
from rapcore.text import describe_bound, describe_design, describe_goal, format_duration, success_word


def test_each_kind_and_measure_has_its_word_for_success():
    systems = CapacitySystem(), CapacitySystem(measure="volume"), MissionSystem(), RepairableSystem(), TunableSystem()
    words = [success_word(Project(system=system)) for system in systems]
    assert words == ["availability", "production availability", "reliability", "availability", "reliability"]


@pytest.mark.parametrize(
    ("goal", "words"),
    [
        (Goal(kind="lowest_total_cost"), "Lowest total cost of purchase, running and downtime"),
        (
            Goal(kind="cost_front", ceiling=0.9999, resolution=0.07, limits={"cost": 5}),
            "Best availability for each cost, up to 0.9999, at a resolution of 7%, with cost at most 5",
        ),
        (Goal(kind="cheapest", target=0.9, ceiling=0.99), "Lowest cost with availability at least 0.9"),
    ],
)
def test_a_goal_is_described_with_the_fields_that_it_uses(goal, words):
    assert describe_goal(Project(system=RepairableSystem(), goal=goal)) == words
    assert set(GOALS) == set(get_args(GoalKind))


def test_standby_is_cold_warm_or_mixed():
    parts = [MissionSubsystem(name="A"), MissionSubsystem(name="B", dormancy=0.2)]
    fillings = [Filling(name=name, counts={"v": 3}, strategy="cold") for name in "AB"]
    fillings.append(Filling(name="gone", counts={"v": 3}, strategy="mixed", running=2))
    assert describe_design(Project(system=MissionSystem(subsystems=parts)), Design(subsystems=fillings)) == [
        "3 × v (cold standby)",
        "3 × v (warm standby)",
        "3 × v (mixed standby, 2 running)",
    ]


def test_a_bound_on_the_total_cost_is_rounded_down():
    result = Result(status="feasible", solver="auto", seed=1, bound=Bound(total_cost=1234.5678999))
    assert describe_bound(example("lev4"), result).endswith("has a total cost below 1234.56789.")


@pytest.mark.parametrize(
    ("hours", "text"),
    [(0, "0 h"), (8760, "8760 h"), (8.76, "8.76 h"), (1, "1 h"), (0.876, "52.6 min"), (0.00876, "31.5 s")],
)
def test_a_duration_takes_a_unit_that_suits_it(hours, text):
    assert format_duration(hours) == text


def test_an_axis_writes_many_nines_as_a_short_difference():
    assert [nines_label(height) for height in (3, 13)] == ["0.999", "1 − 1e-13"]
