import pytest

from rapcore import InputError, Project, example, problems, solve
from rapcore.examples import EXAMPLES

PART = ("system", "subsystems", 0)
VERSION = (*PART, "versions", 0)


def changed(name, place, value):
    data = example(name).model_dump(mode="json")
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
        ("lev4", (*VERSION, "states", 0, "performance"), None, "state 1: the performance is missing"),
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
