from pathlib import Path

import pytest

from rapcore import InputError, Project, example, load, problems, solve
from rapcore.examples import EXAMPLES

PART = ("system", "subsystems", 0)
VERSION = (*PART, "versions", 0)


def changed(project, place, value):
    data = (example(project) if isinstance(project, str) else project).model_dump(mode="json")
    holder = data
    for step in place[:-1]:
        holder = holder[step]
    holder[place[-1]] = value
    return Project.model_validate(data)


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_have_no_problems(name):
    assert problems(example(name)) == []


@pytest.mark.parametrize(
    ("name", "place", "value", "words"),
    [
        ("lev4", ("system", "subsystems"), [], "no subsystem yet"),
        ("lev4", ("system", "demand"), [], "no level yet"),
        ("lev4", ("system", "demand", 1, "weight"), -3, "Demand row 2: the weight is -3"),
        ("lev4", ("system", "subsystems", 1, "name"), "S1", "More than one subsystem is named “S1”"),
        ("lev4", (*PART, "versions"), [], "“S1”: there is no version"),
        ("lev4", (*PART, "min_units"), 99, "maximum counts allow 35"),
        ("lev4", (*VERSION, "name"), " ", "version 1 has no name"),
        ("lev4", (*VERSION, "uses", "cost"), -1, "version “1”: the cost is -1"),
        ("lev4", (*VERSION, "max_count"), -1, "maximum count -1"),
        ("lev4", (*VERSION, "states", 0, "performance"), None, "state 1: the capacity is missing"),
        ("lev4", (*VERSION, "states", 0, "probability"), [0.2, 0.1], "lower bound 0.2 is above"),
        ("lev4", (*VERSION, "states"), [{"performance": 1, "probability": 0.9999999}], "add up to 0.9999999"),
        ("lev4", ("goal", "target"), 99, "between 0 and 1"),
        ("lev4", ("goal", "limits", "wieght"), 5, "“wieght” is limited"),
        ("fyffe14", ("system", "mission_time"), 0, "must be above 0"),
        ("fyffe14", (*PART, "required"), 0, "at least 1"),
        ("standby14", (*VERSION, "life", "shape"), 500, "shape between"),
        ("standby14", (*PART, "switch", "reliability"), 2, "switch reliability is 2"),
        ("bridge", ("system", "paths", 0), ["S9"], "no subsystem “S9”"),
        ("bridge", (*PART, "reliability"), [0.5, 1], "below 1"),
    ],
)
def test_a_problem_names_its_place_and_blocks_solving(name, place, value, words):
    project = changed(name, place, value)
    assert any(problem.place == place and words in problem.message for problem in problems(project)), problems(project)
    with pytest.raises(InputError, match=words):
        solve(project)


@pytest.mark.parametrize(
    ("name", "place", "value", "words"),
    [
        ("fyffe14", (*PART, "strategies"), ["cold"], "“S1”.*fixed reliability"),
        ("standby14", (*PART, "required"), 2, "“S1”.*only for exponential"),
        ("lev4", VERSION, {"name": "Gift", "states": [{"performance": 5, "probability": 1}]}, "“Gift”: nothing limits"),
    ],
)
def test_combinations_without_an_answer_say_why(name, place, value, words):
    with pytest.raises(InputError, match=words):
        solve(changed(name, place, value))


def test_a_subsystem_on_no_path_is_only_pointed_out():
    (problem,) = problems(changed("bridge", ("system", "paths"), [["S1", "S2"], ["S3", "S4"]]))
    assert "“S5”" in problem.message
    assert not problem.blocking


@pytest.mark.parametrize(
    ("name", "place", "value", "words"),
    [
        ("capacity", (*PART, "common_cause", "same"), 1, "“Pumps”: the common cause of like units is 1"),
        ("capacity", (*PART, "common_cause", "any"), 0.2, "“Pumps”.*cannot be larger"),
        ("capacity", (*PART, "reserve_units"), -1, "“Pumps”.*reserve units is -1"),
        ("capacity", (*VERSION, "mttr"), None, "“Small”: the MTTR is missing"),
        ("capacity", (*VERSION, "mtbf"), 0, "“Small”: the MTBF must be above 0"),
        ("capacity", (*VERSION, "fixed_cost"), -1, "“Small”: the fixed cost is -1"),
        ("capacity", (*VERSION, "states"), [{"performance": 1, "probability": 1}], "“Small”.*not both"),
        (
            "capacity",
            (*PART, "versions", 1, "states"),
            [{"performance": size, "probability": [0.2, 0.5]} for size in range(3)],
            "“Large”.*intervals work only for units of two states",
        ),
        ("capacity", ("economics", "discount_rate"), 7, "discount rate is 7"),
        ("capacity", ("system", "demand"), [{"level": 0, "weight": 1}], "needs a demand above 0"),
        ("mission", (*PART, "required"), 2, "“Gyros”: mixed standby works for 1 required unit"),
        ("mission", (*PART, "dormancy"), 0.1, "“Gyros”: mixed standby.*no dormancy"),
        (
            "mission",
            ("system", "subsystems", 1, "versions", 0, "life"),
            {"kind": "weibull", "scale": 9, "shape": 2},
            "“Radios”.*warm standby.*exponential",
        ),
        (
            "mission",
            PART,
            {
                "name": "Gyros",
                "strategies": ["mixed"],
                "switch": {"kind": "continuous"},
                "versions": [{"name": "A", "uses": {"cost": 1}, "life": {"kind": "weibull", "scale": 9, "shape": 6}}],
            },
            "“Gyros”.*shape of at most 5",
        ),
        ("mission", ("goal", "resolution"), -0.1, "resolution is -0.1"),
        ("repairable", (*PART, "crews"), 0, "“Grid”: there are 0 repair crews"),
        ("repairable", (*PART, "strategies"), ["mixed"], "“Grid”: mixed standby is for missions"),
        ("repairable", ("system", "subsystems", 1, "start_reliability"), 97, "“Diesels”: the start reliability is 97"),
        ("repairable", ("system", "subsystems", 1, "dormancy"), 1.5, "“Diesels”: the dormancy is 1.5"),
    ],
)
def test_what_format_2_leaves_undefined_is_refused_by_name(name, place, value, words):
    with pytest.raises(InputError, match=words):
        solve(changed(load(Path(__file__).parents[2] / "data" / "format2" / f"{name}.json"), place, value))
