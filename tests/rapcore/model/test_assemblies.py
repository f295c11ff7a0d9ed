"""What is refused in a tree, with the way down to it, and the edits that follow names into designs."""

import pytest

import rapcore
from rapcore.editing.assemblies import grouped, resized
from rapcore.editing.lists import SUBSYSTEMS, with_subsystems, with_versions
from rapcore.model import Design, PinnedDesign
from rapcore.model.places import value_at
from tests.trees import assembly, gas_plant, part, plant, unit

PUMP = part("Pump", unit("P", 1))
LIFE = {"name": "L", "uses": {"cost": 1}, "life": {"kind": "exponential", "rate": 0.1}}
CAPACITY = {"kind": "capacity", "demand": [{"level": 10, "weight": 1}]}
MISSION = {"kind": "mission", "mission_time": 1}
VAGUE = {"name": "V", "uses": {"cost": 1}, "states": [{"performance": g, "probability": [0.4, 0.6]} for g in (0, 10)]}


def trains(*parts, **more):
    return part("Trains", assembly("Train", 1, *parts), **more)


def nested(depth):
    return part(f"S{depth}", assembly(f"A{depth}", 1, nested(depth - 1))) if depth else PUMP


REFUSED = {
    "Subsystem “Trains”, version “Train”: the assembly has no subsystem yet": plant(trains()),
    "Subsystem “S5 › A5 › S4 › A4 › S3 › A3 › S2 › A2 › S1”, version “A1”: assemblies can be nested 4": plant(
        nested(5)
    ),
    "“Trains › Train › Pump”, version “P”: the MTTR is missing": plant(trains(part("Pump", unit("P", 1, mttr=None)))),
    "version “Train”: an assembly's figures are worked out": plant(part("Trains", assembly("Train", 1, PUMP, mtbf=5))),
    "version “Train”: more than one subsystem is named “Pump”": plant(trains(PUMP, PUMP)),
    "“Trains › Train › Pump”: a reserve is held against": plant(
        trains(part("Pump", unit("P", 1, capacity=10), reserve_units=1)), **CAPACITY
    ),
    "“Trains › Train › Pump”, version “V”: intervals cannot be used below the common cause of “Trains”": plant(
        trains(part("Pump", VAGUE), common_cause={"same": 0.1}), **CAPACITY
    ),
    "but “Radio” may hold a spare": plant(trains(part("Radio", LIFE), strategies=["cold"]), **MISSION),
    "but that of “L” in “Radio” is not": plant(
        trains(part("Radio", LIFE | {"life": {"kind": "fixed", "reliability": 0.9}}, max_units=1), strategies=["cold"]),
        **MISSION,
    ),
    "but “Radio” holds the assembly “A”": plant(
        trains(part("Radio", assembly("A", 0, part("B", LIFE, max_units=1)), max_units=1), strategies=["cold"]),
        **MISSION,
    ),
    "holds one version, but “P” and “Q” are installed": plant(
        trains(part("Pump", unit("P", 1, min_count=1), unit("Q", 1, min_count=1), common_cause={"same": 0.1}))
    ),
    "“Trains › Train › Pump”: it cannot be optional": plant(
        trains(PUMP | {"optional": True}), PUMP, paths=[["Trains"], ["Pump"]]
    ),
    "since a series needs all": plant(PUMP | {"optional": True}),
    "since version “P” has a minimum count": plant(
        part("A", unit("P", 1, min_count=1), optional=True), PUMP, paths=[["A"], ["Pump"]]
    ),
    "there are 1,002 subsystems, above the limit": plant(trains(*(PUMP | {"name": str(n)} for n in range(1000))), PUMP),
    "“Trains › Train › Pump”, version “P”: nothing limits": plant(trains(part("Pump", unit("P", 0)))),
}


@pytest.mark.parametrize("words", REFUSED)
def test_a_refusal_names_the_way_down_and_a_place_that_exists(words):
    (problem,) = (each for each in rapcore.problems(REFUSED[words]) if each.blocking)
    assert words in problem.message
    value_at(REFUSED[words], problem.place)
    with pytest.raises(rapcore.InputError):
        rapcore.solve(REFUSED[words])


def test_four_deep_and_a_free_frame_are_accepted():
    assert (
        rapcore.problems(plant(nested(4))) == rapcore.problems(plant(part("Trains", assembly("Train", 0, PUMP)))) == []
    )


@pytest.mark.parametrize(("slowest", "warned"), [(199, False), (200, True)])
def test_crews_on_trains_with_unlike_repairs_get_a_warning(slowest, warned):
    project = plant(trains(PUMP, part("Motor", unit("M", 1, mttr=slowest)), crews=1))
    assert [(each.blocking, "many times higher" in each.message) for each in rapcore.problems(project)] == [
        (False, True)
    ] * warned


def pinned(project):
    design = rapcore.solve(project).designs[0]
    return project.replace(pinned=[PinnedDesign(name="Kept", design=Design(subsystems=design.subsystems))]), design


def test_a_pinned_design_follows_renaming_at_every_level():
    project, design = pinned(gas_plant())
    holder = (*SUBSYSTEMS, 1)
    inside = (*holder, "versions", 1, "subsystems")
    for place in (holder, (*inside, 1)):
        rows = tuple(each.replace(name=each.name.upper()) for each in value_at(project, place).versions)
        project = with_versions(project, place, rows, (0, 1))
    rows = tuple(each.replace(name=each.name.upper()) for each in value_at(project, inside))
    project = with_subsystems(project, rows[::-1], (3, 2, 1, 0), inside)
    assert project.pinned[0].design.subsystems[1].inside["50% TRAIN"][2].counts == {"GAS TURBINE": 1}
    assert rapcore.evaluate(project, project.pinned[0].design).failure.worst == pytest.approx(design.failure.worst)


@pytest.mark.parametrize(
    ("inside", "words"),
    [
        (None, "lacks subsystem “Trains › Train › Pump”"),
        ({"Train": [{"name": "Pump", "counts": {"X": 1}}]}, "“Trains › Train › Pump”: there is no version “X”"),
        ({"Train": [{"name": "Pump", "counts": {"P": 1, "Q": 1}}]}, "with a common cause it holds one version"),
    ],
)
def test_a_design_that_does_not_fit_inside(inside, words):
    project = plant(trains(part("Pump", unit("P", 1), unit("Q", 1), common_cause={"same": 0.1})))
    with pytest.raises(rapcore.InputError, match=words):
        rapcore.evaluate(project, Design(subsystems=[{"name": "Trains", "counts": {"Train": 1}, "inside": inside}]))


def test_grouping_in_a_network_takes_only_a_series():
    project, design = pinned(rapcore.example("data_centre"))
    with pytest.raises(rapcore.InputError, match="do not all lie on the same paths"):
        grouped(project, SUBSYSTEMS, [0, 2])
    train = grouped(project, SUBSYSTEMS, [2, 4])
    assert train.system.paths == (
        ("Grid feeds", "Trains", "UPS modules"),
        ("Diesel generators", "Trains", "UPS modules"),
    )
    assert [filling.name for filling in train.pinned[0].design.subsystems] == [p.name for p in train.system.subsystems]
    assert train.format_version == 3 and design.subsystems[2] == train.pinned[0].design.subsystems[2].inside["Train"][0]


def test_a_second_size():
    full = gas_plant().system.subsystems[1].versions[0]
    third = resized(full, 0.333, 1)
    compressor = third.subsystems[0].versions[0]
    assert (third.name, third.uses["cost"]) == ("33.3% train", 499.5)
    assert (compressor.capacity, compressor.uses["cost"], compressor.mtbf) == (33.3, 1399, 12000)
