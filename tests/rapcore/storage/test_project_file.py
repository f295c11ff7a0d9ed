import json
import os
import typing

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import BaseModel

import rapcore
from rapcore import InputError, model
from rapcore.examples import EXAMPLES
from rapcore.storage.project_file import project_from_bytes, project_json
from tests.rapcore.samples import DATA, KINDS, saved

LATER_FORMATS = sorted(DATA.glob("format[23]/*.json"))
TEXT = (DATA / "format1" / "capacity.json").read_text("utf-8")


@pytest.mark.parametrize("kind", KINDS)
def test_format_1_opens_and_is_written_as_it_was(kind):
    assert project_json(saved(kind)) == (DATA / "format1" / f"{kind}.json").read_text("utf-8")
    assert rapcore.problems(saved(kind)) == []


@pytest.mark.parametrize("path", LATER_FORMATS, ids=lambda path: f"{path.parent.name} {path.stem}")
def test_a_later_format_opens_and_is_written_as_it_was(path):
    project = rapcore.load(path)
    assert project.format_version == int(path.parent.name[-1])
    assert project_json(project) == path.read_text("utf-8")
    assert rapcore.problems(project) == []


def test_a_project_is_saved_in_the_oldest_format_that_holds_it():
    old = saved("mission")
    part, *others = old.system.subsystems
    filling = model.Filling(name="Power", counts={"A": 3}, running=2)
    changes = [
        {"economics": model.Economics()},
        {"solver": model.SolverChoice(seed=2)},
        {"goal": old.goal.replace(kind="lowest_total_cost")},
        {"goal": old.goal.replace(ceiling=0.9)},
        {"pinned": [model.PinnedDesign(name="A", design=model.Design(subsystems=(filling,)))]},
        *(
            {"system": old.system.replace(subsystems=(part.replace(**change), *others))}
            for change in (
                {"strategies": ("mixed",)},
                {"common_cause": {"same": 0.1}},
                {"versions": (part.versions[0].replace(fixed_cost=1),)},
            )
        ),
    ]
    for change in changes:
        new = old.replace(**change)
        assert json.loads(project_json(new))["format_version"] == 2, change
        assert project_json(new.replace(**{name: getattr(old, name) for name in change})) == project_json(old)


def test_the_samples_use_every_field():
    def used(value):
        if isinstance(value, BaseModel):
            yield from value.model_fields_set
        for part in value.__dict__.values() if isinstance(value, BaseModel) else value if type(value) is tuple else ():
            yield from used(part)

    types = [getattr(model, name) for name in model.__all__]
    stored = {t for t in types if isinstance(t, type) and issubclass(t, BaseModel)}
    stored -= {model.Result, model.Bound, model.Range, model.EvaluatedDesign, model.Costs}
    fields = {name for kind in stored for name in kind.model_fields}
    samples = [*map(saved, KINDS), *map(rapcore.load, LATER_FORMATS)]
    assert fields - {name for sample in samples for name in used(sample)} == set()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_encodings_open(encoding):
    assert project_from_bytes(TEXT.replace("\n ", "\r\n ").encode(encoding)) == saved("capacity")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"PK\x03\x04\xff", "a spreadsheet"),
        (b"%PDF-1.7", "a PDF"),
        (b"\x7fELF\x02\x00\xff\xfe\x01\x02\x03\x04\x05", "binary"),
        (b"Subsystem,Version\n", "not a RAP Studio project"),
        (b'{"cells": []}', "JSON, but not a RAP Studio project"),
        (b"[1]", "JSON, but not a RAP Studio project"),
        (TEXT.encode("cp1252", "replace"), "Line 4, column 64: this is not UTF-8"),
        (TEXT[:399], "cut off|closing quote"),
        (TEXT.replace('"Pumps",\n', '"Pumps"\n'), "Line 14, column 9: a comma"),
        (TEXT.replace("7008}", "7008},"), "comma before the closing bracket"),
        (TEXT.replace('"min_count": 1', '"max_count": 1'), "Line 22, column 13, “max_count”: .* twice"),
        (TEXT.replace("0.426", "NaN"), "Line 20, column 30, “cost”: NaN"),
        (TEXT.replace("0.426", "-Infinity"), "“cost”: -Infinity"),
        (TEXT.replace("0.426", "1e999"), "“cost”: .* too large"),
        (TEXT.replace("0.426", "1e" + "9" * 30), "too large"),
        (TEXT.replace("0.426", "9" * 5000), "too many digits"),
        (TEXT.replace("0.426", '"0.426"'), "version “Large”, “uses”, “cost”"),
        (TEXT.replace("0.99]", "0." + "9" * 20 + "]"), "Line 25, .*“probability”: .* close to 1"),
        (TEXT.replace("Large", "\\ud800", 1), "Line 19, .*half of a character"),
        (TEXT.replace('"format_version": 1', '"format_version": 4, "new": 1'), "version 4, from a newer RAP Studio"),
        (TEXT.replace('"mixing"', '"mixed"'), "“mixed”: there is no such field"),
    ],
    ids=lambda value: value if len(value) < 70 and isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_place_and_cause(write, content, message):
    with pytest.raises(InputError, match=f"bad.json: .*({message})"):
        rapcore.load(write(content, "bad.json"))


def test_a_missing_file_and_a_folder_are_input_errors(tmp_path):
    for path in (tmp_path, tmp_path / "missing.json"):
        with pytest.raises(InputError, match=path.name):
            rapcore.load(path)


def test_negative_numbers_and_duplicate_names_open_but_do_not_solve():
    data = json.loads(TEXT.replace("0.426", "-1"))
    data["system"]["subsystems"] *= 2
    with pytest.raises(InputError, match=r"(?s)named “Pumps”.*version “Large”: the cost is -1"):
        rapcore.solve(project_from_bytes(json.dumps(data).encode()))


def test_a_failed_save_leaves_the_earlier_file_and_nothing_else(write, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path = write(TEXT, "plant.json")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"No space.*plant\.json"):
        rapcore.save(saved("mission"), path)
    with pytest.raises(InputError, match="half of a character"):
        rapcore.save(saved("mission").model_copy(update={"notes": "\ud800"}), path)
    assert [file.read_text("utf-8") for file in path.parent.iterdir()] == [TEXT]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        rapcore.save(saved("capacity"), pipe)
        assert reader.read() == TEXT.encode()
    assert pipe.is_fifo()


def some(elements):
    return st.lists(elements, max_size=3).map(tuple)


names, counts = st.text(max_size=6), st.integers(-3, 10**15)
numbers = st.floats(allow_nan=False, allow_infinity=False)
blanks = st.none() | numbers
chances = blanks | st.tuples(numbers, numbers)
amounts = st.dictionaries(names, numbers, max_size=3)
version = {"name": names, "uses": amounts, "min_count": counts, "max_count": st.none() | counts}
part = {"name": names, "min_units": counts, "max_units": st.none() | counts}
ends = st.none() | names
network = {
    "mission_time": blanks,
    "paths": st.none() | some(some(names)),
    "links": st.none() | some(st.tuples(ends, ends)),
}
lives = st.one_of(
    st.builds(model.FixedLife, reliability=chances),
    st.builds(model.ExponentialLife, rate=blanks),
    st.builds(model.GammaLife, rate=blanks, shape=blanks),
    st.builds(model.WeibullLife, scale=blanks, shape=blanks),
)
states = some(st.builds(model.State, performance=blanks, probability=chances))
capacity_parts = st.builds(
    model.CapacitySubsystem,
    **part,
    mixing=st.booleans(),
    versions=some(st.builds(model.CapacityVersion, **version, states=states)),
)
mission_parts = st.builds(
    model.MissionSubsystem,
    **part,
    required=counts,
    strategies=st.sampled_from([(), ("cold",), ("cold", "active")]),
    switch=st.builds(model.Switch, reliability=blanks),
    versions=some(st.builds(model.MissionVersion, **version, life=lives)),
)
tunable_parts = st.builds(model.TunableSubsystem, **part, alpha=blanks, reliability=st.tuples(blanks, blanks))
demands = some(st.builds(model.DemandLevel, level=blanks, weight=blanks))
fillings = st.builds(model.Filling, name=names, counts=st.none() | st.dictionaries(names, counts, max_size=2))
drafts = st.builds(
    model.Project,
    name=names,
    notes=st.text(),
    system=st.builds(model.CapacitySystem, subsystems=some(capacity_parts), demand=demands)
    | st.builds(model.MissionSystem, **network, subsystems=some(mission_parts))
    | st.builds(model.TunableSystem, **network, subsystems=some(tunable_parts)),
    goal=st.builds(model.Goal, kind=st.sampled_from(typing.get_args(model.GoalKind)), limits=amounts, target=blanks),
    measures=st.dictionaries(names, names, max_size=2),
    pinned=some(st.builds(model.PinnedDesign, name=names, design=st.builds(model.Design, subsystems=some(fillings)))),
)


@given(drafts)
def test_save_then_load_is_the_identity(project):
    assert project_from_bytes(project_json(project).encode()) == project


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_survive_a_save(name, tmp_path):
    rapcore.save(rapcore.example(name), tmp_path / "copy.json")
    assert rapcore.load(tmp_path / "copy.json") == rapcore.example(name)


SPLINTERS = st.sampled_from([b"NaN", b"null", b"[]", b"{}", b'"', b"\\", b"1e999", b"true", b",", b"]", b'"kind":0,'])


@given(
    st.sampled_from(KINDS),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 9), SPLINTERS | st.binary(max_size=3)), min_size=8),
)
def test_damage_gives_a_project_or_the_input_error(kind, changes):
    content = (DATA / "format1" / f"{kind}.json").read_bytes()
    for share, length, splinter in changes:
        start = int(share * len(content))
        try:
            project = project_from_bytes(content[:start] + splinter + content[start + length :])
        except InputError:
            continue
        rapcore.problems(project)
        assert project_from_bytes(project_json(project).encode()) == project
