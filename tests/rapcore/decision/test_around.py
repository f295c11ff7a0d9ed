import json
from dataclasses import replace
from itertools import pairwise

import pytest

import rapcore
from rapcore.decision import around_the_answer, look_around, searches, sections, sensible_design
from rapcore.model import Project


def pump(name, cost, capacity=100, mtbf=900, **fields):
    return {"name": name, "uses": {"cost": cost}, "capacity": capacity, "mtbf": mtbf, "mttr": 100, **fields}


def station(*versions, goal=None, economics=None, **fields):
    system = {"kind": "capacity", "demand": [{"level": 100, "weight": 1}]}
    system["subsystems"] = [{"name": "Pumps", "versions": versions, **fields}]
    goal = goal or {"kind": "cheapest", "target": 0.99}
    return Project.model_validate({"system": system, "goal": goal, "economics": economics})


def around(project):
    result = rapcore.solve(project)
    return around_the_answer(project, result.designs[sensible_design(project, result.designs)], result, seconds=None)


def texts(section):
    return [[cell.text for cell in row] for row in section.table.rows]


def test_a_design_that_misses_its_target_is_told_so_with_the_design_that_would_meet_it():
    wrong = sections(around(station(pump("A", 10))))["wrong_data"]
    assert wrong.lead == (
        "This design stays the best in 2 of the 4 cases tried, but misses the goal if failures are twice as frequent "
        "or demand is 10% higher; the best design then costs up to 20 more."
    )
    assert texts(wrong)[0] == [
        "Failures are twice as frequent",
        "0.96694",
        "Misses the goal. The availability is below the target of 0.99.",
        "Pumps: 3 × A (+10)",
    ]
    assert wrong.designs[0].failure.worst == pytest.approx(1e-3)  # under the data as entered


def test_more_demand_can_break_the_reserve_rule():
    found = around(station(pump("A", 10), reserve_units=1, max_units=2, goal={"kind": "most_reliable"}))
    [case] = [case for case in found.scenarios if "higher" in case.change]
    assert (case.verdict, case.winner, case.proved) == ("misses", None, True)
    assert "N+1" in case.reason


def test_what_is_lost_by_keeping_a_design_is_counted_in_total_cost():
    # A year down costs 876: two pumps make 20 + 8.76, three 30 + 0.876. At twice the price, 37.52 against 31.752.
    found = around(station(pump("A", 10), goal={"kind": "lowest_total_cost"}, economics={"loss_cost": 0.1}))
    rows = {row[0]: row[2] for row in texts(sections(found)["wrong_data"])}
    assert rows["Losses cost twice as much"] == "Costs 5.77 (18%) more in total than the best"
    assert rows["Losses cost half as much"] == "Stays the best"
    assert found.neighbours.lowest_total == found.neighbours.position == 1


def test_an_only_version_has_no_substitute():
    without = sections(around(station(pump("A", 10))))["without"]
    assert without.lead == "The catalog leaves no way to do without these versions."
    assert without.designs == (None,)


def test_installed_units_stay_and_only_further_ones_are_avoided():
    found = around(station(pump("Old", 1, 50, min_count=1, max_count=1), pump("A", 10, min_count=1), pump("B", 13)))
    [alternative] = found.alternatives
    assert alternative.design.subsystems[0].counts == {"Old": 1, "A": 1, "B": 1}
    assert texts(sections(found)["without"])[0][1:3] == ["more of A", "Costs 3 (14%) more"]


def test_a_version_that_the_goal_needs_is_named():
    found = around(station(pump("A", 10), pump("B", 1, mtbf=100), max_units=2))
    assert sections(found)["without"].lead == "The goal cannot be met without A in Pumps."


def test_a_design_by_hand_is_first_held_against_the_best():
    project = station(pump("A", 10))
    for count, lead in (
        (3, "Even with the data as entered, this design costs 10 (50%) more than the best."),
        (1, "This design misses the goal even with the data as entered. The availability is below the target of 0.99."),
    ):
        design = rapcore.evaluate(project, {"subsystems": [{"name": "Pumps", "counts": {"A": count}}]})
        found = around_the_answer(project, design, seconds=None)
        assert (sections(found)["wrong_data"].lead, found.fraction) == (lead, 1)


def test_a_design_of_a_front_is_judged_at_its_own_cost():
    found = around(station(pump("A", 10), pump("B", 12), goal={"kind": "cost_front", "limits": {"cost": 40}}))
    assert (found.question.goal.kind, found.question.goal.limits) == ("most_reliable", found.design.uses)
    assert found.scenarios[0].verdict == "best"


def test_a_design_that_cannot_fail_has_nothing_above_it():
    found = around(station(pump("A", 10), pump("Sure", 15, mttr=0)))
    assert [design.uses["cost"] for design in found.neighbours.designs] == [10, 15]
    assert sections(found)["neighbours"].lead.startswith("A little more money buys next to nothing; spending 5 less")


@pytest.mark.parametrize("name", ["lev4", "satellite", "pump_station"])
def test_a_large_system_gets_a_few_proved_designs_on_either_side(monkeypatch, name):
    monkeypatch.setattr("rapcore.decision.neighbours._MOST_FOR_A_FRONT", 3)
    project = rapcore.example(name)
    result = rapcore.solve(project)
    near = next(
        step.neighbours for step in look_around(project, result.designs[0], result, None, None) if step.neighbours
    )
    assert (near.sampled, near.proved) == (True, True)
    assert 0 < near.position < len(near.designs) - 1
    for cheaper, dearer in pairwise(near.designs):
        assert cheaper.uses["cost"] < dearer.uses["cost"]
        assert cheaper.failure.worst > dearer.failure.worst
    assert near.lowest_total == (near.position if project.economics else None)  # priced as the project says


def test_pieces_arrive_one_by_one_and_each_can_be_shown():
    project = rapcore.example("lev4")
    result = rapcore.solve(project)
    steps = list(look_around(project, result.designs[0], result, seconds=None))
    assert [step.done for step in steps] == [False] * (len(steps) - 1) + [True]
    assert all(before.searches_left - 1 == after.searches_left for before, after in pairwise(steps))
    assert {section.lead for section in sections(steps[0]).values()} == {"Working…"}
    for step in steps:
        assert all(len(section.designs) == len(section.table.rows) for section in sections(step).values())
    assert json.loads(json.dumps(steps[-1].as_json_data()))["complete"]


def test_stopping_keeps_what_is_known_and_says_what_is_missing():
    project, seen = rapcore.example("lev4"), []
    result = rapcore.solve(project)
    for step in look_around(project, result.designs[0], result, lambda: len(seen) > 3, None):
        seen.append(step)
    shown = sections(seen[-1])
    assert (seen[-1].done, len(seen[-1].scenarios), seen[-1].alternatives) == (True, 2, ())
    assert shown["wrong_data"].note == "The search ended before 3 of the cases."
    assert shown["without"].lead == "This was not worked out."


def test_slow_searches_use_up_the_allowance_and_are_not_called_proved(monkeypatch):
    limits = []

    def slow(project, time_limit, cancel):
        limits.append(time_limit)
        return rapcore.solve(project).replace(status="feasible", seconds=time_limit)

    monkeypatch.setattr(searches, "solve", slow)
    project = rapcore.example("lev4")
    result = rapcore.solve(project)
    found = around_the_answer(project, result.designs[0], result, seconds=7)
    shown = sections(found)
    assert 7 <= sum(limits) <= 8
    assert 0 < len(found.alternatives) < found.alternatives_planned
    assert all("not proved" in section.note for section in shown.values())
    assert all(row[2].endswith("*") for row in texts(shown["without"]))
    hopeful = replace(found, scenarios=tuple(replace(case, verdict="best") for case in found.scenarios))
    assert "stays the best found" in sections(hopeful)["wrong_data"].lead


def test_a_tunable_system_has_no_versions_to_avoid():
    project = rapcore.example("series")
    small = project.replace(system=project.system.replace(subsystems=project.system.subsystems[:2]))
    found = around(small.replace(goal={"limits": {"cost": 60, "volume": 30}}))
    assert list(sections(found)) == ["neighbours", "wrong_data"]
    assert {case.verdict for case in found.scenarios} <= {"best", "beaten"}
