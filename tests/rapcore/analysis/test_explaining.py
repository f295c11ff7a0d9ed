import subprocess
import sys
from math import exp, log
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import rapcore
from rapcore.analysis import evaluate_each, explain, key_figures, supply_figures, tables
from rapcore.model import CapacityVersion, ExponentialLife, Goal, InputError, State
from tests.rapcore.analysis.plants import capacity, design, mission, part, pumps_and_valve, tuned, up_down


def worst(rows, figure):
    return [getattr(row, figure).worst for row in rows]


def test_importance_is_averaged_over_the_demand_curve():
    explanation = explain(*pumps_and_valve())
    parts = explanation.subsystems
    assert explanation.design.failure.worst == approx(1 - 0.945 * 0.95)
    assert [own.uses for own in parts] == [{"cost": 4}, {"cost": 5}]
    assert worst(parts, "failure") == approx([0.75 * 0.01 + 0.25 * 0.19, 0.05])
    assert worst(parts, "birnbaum") == approx([0.95, 0.945])
    assert worst(parts, "improvement") == approx([0.055 * 0.95, 0.05 * 0.945])
    # Alone, or half of the time that both are down.
    assert worst(parts, "share") == approx(np.array([0.055 * (0.95 + 0.025), 0.05 * (0.945 + 0.0275)]) / 0.10225)
    assert explanation.weakest == "Pumps"


def test_importance_in_a_bridge():
    bridge = rapcore.example("bridge")
    parts = explain(bridge, tuned(bridge, 1, 0.9)).subsystems
    middle = 0.99**2 - (1 - 0.19**2)
    outer = (1 - 0.1 * (1 - 0.9 * 0.99)) - 0.9 * (1 - 0.1 * (1 - 0.81))
    assert worst(parts, "birnbaum") == approx([outer] * 4 + [middle])
    assert worst(parts, "improvement") == approx([0.1 * outer] * 4 + [0.1 * middle])
    assert sum(worst(parts, "share")) == approx(1)
    assert parts[0].uses["cost"] == approx(2.33e-5 * (-1000 / log(0.9)) ** 1.5 * (1 + exp(0.25)))


def test_the_weakest_is_the_one_that_matters_and_not_the_least_reliable():
    project = mission(part("A", 0.5), part("B", 0.999), part("C", 0.9), paths=[["A", "C"], ["B", "C"]])
    assert explain(project, design(A=1, B=1, C=1)).weakest == "C"


def test_subsystems_that_always_fail_together_share_the_blame():
    project = mission(part("A", 0.9), part("B", 0.9), part("C", 1.0))
    assert worst(explain(project, design(A=0, B=0, C=1)).subsystems, "share") == approx([0.5, 0.5, 0])


def test_shares_of_a_long_series_that_is_sure_to_fail():
    names = [f"S{number}" for number in range(200)]
    project = mission(*(part(name, 0.5) for name in names))
    shares = worst(explain(project, design(**dict.fromkeys(names, 1) | {"S0": 0})).subsystems, "share")
    assert shares[0] == approx(1 / 100)  # the mean of 1 / (1 + others down), which is 1 / (200 × 0.5)


def test_a_tiny_potential_beside_a_large_failure_keeps_its_digits():
    explanation = explain(mission(part("A", 0.999999), part("B", 0.9)), design(A=5, B=1))
    assert explanation.subsystems[0].improvement.worst == approx(0.9e-30, rel=1e-9, abs=0)


def test_a_design_that_cannot_fail_has_no_weakest_and_nothing_to_buy():
    explanation = explain(mission(part("A", 1.0)), design(A=1))
    assert (explanation.weakest, explanation.additions, explanation.subsystems[0].share.worst) == (None, (), 0)


def test_supply_against_demand():
    supply = explain(*pumps_and_valve()).supply
    assert supply.capacities.tolist() == [0, 50, 100]
    assert supply.at_least[0] == approx([1, 0.99 * 0.95, 0.81 * 0.95])
    assert [(row.level, row.weight) for row in supply.levels] == [(50, 0.75), (100, 0.25)]
    assert worst(supply.levels, "failure") == approx([0.0595, 0.2305])
    assert worst(supply.levels, "share") == approx([0.044625 / 0.10225, 0.057625 / 0.10225])
    assert worst(supply.levels, "hours_short") == approx([0.044625 * 8760, 0.057625 * 8760])
    assert supply.loss_of_load_hours.worst == approx(0.10225 * 8760)
    assert supply.unserved_demand.worst == approx(0.75 * 50 * 0.0595 + 0.25 * (100 * 0.0595 + 50 * 0.171))


def test_supply_with_decimal_capacities_and_demand_out_of_reach():
    chances = {0.7: 0.5, 0.1: 0.3, 0: 0.2}
    version = CapacityVersion(name="v", states=[State(performance=g, probability=p) for g, p in chances.items()])
    supply = explain(capacity({0.8: 1, 2: 1}, A=[version]), design(A=2)).supply
    assert supply.capacities.tolist() == [0, 0.1, 0.2, 0.7, 0.8, 1.4]
    assert supply.at_least[0] == approx([1, 0.96, 0.84, 0.75, 0.55, 0.25])
    at_08 = 0.04 * 0.8 + 0.12 * 0.7 + 0.09 * 0.6 + 0.2 * 0.1
    assert supply.unserved_demand.worst == approx((at_08 + 2 - 2 * 0.38) / 2)


def test_tiny_unserved_demand_keeps_its_digits():
    supply = explain(capacity({10: 1}, A=[up_down("v", 10, 0.999999)]), design(A=5)).supply
    assert supply.unserved_demand.worst == approx(1e-29, rel=1e-9, abs=0)


@pytest.mark.parametrize(("level", "count", "unserved"), [(0, 1, 0), (10, 0, 10)])
def test_supply_without_demand_or_without_units(level, count, unserved):
    supply = explain(capacity({level: 1}, A=[up_down("v", 10, 0.9)]), design(A=count)).supply
    assert supply.unserved_demand.worst == unserved


def test_intervals_give_ranges_and_the_version_that_widens_them_most():
    explanation = explain(*pumps_and_valve(pump=(0.9, 1.0), valve=(0.95, 0.96)))
    supply = explanation.supply
    assert (supply.loss_of_load_hours.worst, supply.loss_of_load_hours.best) == approx((895.71, 0.04 * 8760))
    assert (supply.unserved_demand.worst, supply.unserved_demand.best) == approx((5.85625, 0.04 * 62.5))
    assert supply.at_least[1] == approx([1, 0.96, 0.96])
    assert [(row.version, row.swing) for row in explanation.uncertainties] == [
        ("small", approx(0.055 * 0.955)),
        ("gate", approx(0.01 * 0.9725)),
    ]


def test_only_versions_with_intervals_are_uncertain():
    project = mission(part("A", (0.8, 0.9)), part("B", 0.5))
    (only,) = explain(project, design(A=2, B=1)).uncertainties
    assert (only.subsystem, only.swing) == ("A", approx((0.04 - 0.01) * 0.5))


def test_the_next_unit_is_ranked_by_gain_per_cost():
    project, plant = pumps_and_valve(goal=Goal(limits={"cost": 12}))
    explanation = explain(project, plant)
    pump, valve = explanation.additions
    three_pumps = 1 - (0.75 * 0.001 + 0.25 * 0.028)
    assert (pump.version, pump.cost, pump.gain) == ("small", 2, approx((three_pumps - 0.945) * 0.95))
    assert (valve.version, valve.cost, valve.gain) == ("gate", 5, approx(0.945 * 0.0475))
    assert (pump.meets_goal, valve.meets_goal) == (True, False)
    (drop,) = explanation.removals  # the only valve has to stay
    assert (drop.version, drop.cost, drop.failure) == ("small", -2, approx(1 - 0.75 * 0.9 * 0.95))
    assert drop.applied(plant).subsystems[0].counts == {"small": 1}


def test_the_cheapest_drop_loses_least_per_cost_saved():
    project = mission(part("A", 0.9, cost=1.0), part("B", 0.8, cost=10.0), part("free", 0.9, cost=0.0))
    explanation = explain(project, design(A=2, B=2, free=2))
    assert [step.subsystem for step in explanation.removals] == ["B", "A"]
    assert explanation.additions[0].subsystem == "free"


def test_steps_keep_the_count_limits():
    versions = [up_down("a", 10, 0.9, min_count=2), up_down("b", 10, 0.9, max_count=1), up_down("c", 10, 0.9)]
    project = capacity({10: 1}, A=versions)
    explanation = explain(project, design(A={"a": 2, "b": 1}))
    assert {step.version for step in explanation.additions} == {"a", "c"}
    assert {step.version for step in explanation.removals} == {"b"}
    for change, allowed in (({"mixing": False}, {"a"}), ({"max_units": 2}, set())):
        system = project.system.replace(subsystems=[project.system.subsystems[0].replace(**change)])
        additions = explain(project.replace(system=system), design(A={"a": 2})).additions
        assert {step.version for step in additions} == allowed


def test_steps_of_standby_and_tunable_systems():
    standby = mission(part("A", ExponentialLife(rate=1), strategies=["cold"]))
    (spare,) = explain(standby, design("cold", A=2)).additions
    assert spare.gain == approx(exp(-1) / 2)
    series = rapcore.example("series")
    start = tuned(series, 1, 0.9)
    step = explain(series, start).additions[0]
    assert (step.subsystem, step.version, step.gain) == ("S3", None, approx(0.09 * 0.9**4))  # S3 has the least alpha
    assert [filling.units for filling in step.applied(start).subsystems] == [1, 1, 2, 1, 1]


def test_breaches_are_named():
    project, plant = pumps_and_valve(goal=Goal(limits={"cost": 9}, target=0.89775))
    assert explain(project, plant).breaches == ()
    assert explain(project, design(Pumps={"small": 5}, Valve={})).breaches == (
        "The cost of 10 is above the limit of 9.",
        "The availability is below the target of 0.89775.",
        "Subsystem “Valve” has no units, but needs 1.",
    )


def test_a_design_that_does_not_fit_is_refused_alone():
    project, plant = pumps_and_valve()
    fitting, unfit = evaluate_each(project, [plant, design(Pumps={"gone": 1}, Valve={})])
    assert fitting.uses == {"cost": 9}
    assert isinstance(unfit, InputError)
    assert "gone" in str(unfit)


def test_tables_put_the_figures_into_words():
    project, plant = pumps_and_valve(valve=(0.95, 0.96))
    explanation = explain(project, plant)
    figures = key_figures(project, explanation.design) | supply_figures(explanation.supply)
    assert [cell.text for cell in figures.values()][:4] == [
        "9",
        "0.89775 – 0.90720",
        "0.0928 – 0.1023",
        "812.9 – 895.7",
    ]
    rows = {key: [cell.text for cell in table.rows[0]] for key, table in tables(project, explanation).items()}
    assert rows["units"] == ["Pumps", "2 × small", "4", "0.055"]
    assert rows["importance"] == ["Pumps", "52.4%", "0.055", "0.95 – 0.96", "0.05225 – 0.0528"]
    assert rows["removals"] == ["Pumps", "small", "−2", "0.1283", "0.64125", "yes"]
    assert rows["levels"][:3] == ["100", "56.4%", "25.0%"]
    assert rows["uncertainty"] == ["Valve", "gate", "100.0%", "0.00945"]


def test_importing_loads_no_slow_library():
    script = "import sys, rapcore.analysis, rapcore.diagram; print({'numba', 'scipy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def test_supply_with_very_many_totals_is_followed_up_to_the_peak():
    versions = [up_down(f"v{power}", 2**power, 0.5) for power in range(17)]  # every total below 2^17 is as likely
    supply = explain(capacity({90_000: 1}, A=versions), design(A={v.name: 1 for v in versions})).supply
    assert supply.capacities[-1] == 90_000
    assert supply.unserved_demand.worst == approx(90_000 * 90_001 / 2 / 2**17)


def test_the_example_in_the_manual_runs():
    page = (Path(__file__).parents[3] / "docs" / "reference" / "analysis.md").read_text(encoding="utf-8")
    names = {}
    exec(page.split("```python")[1].split("```")[0], names)
    assert names["svg"].startswith("<svg")
