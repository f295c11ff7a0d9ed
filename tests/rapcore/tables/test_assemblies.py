"""Paths in the column of subsystems."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rapcore
from rapcore.model import Goal
from rapcore.tables import Selection, catalog_sheets, export_designs, import_tables, read_tables, write_sheets
from rapcore.tables.paths import path_in, path_text
from tests import enumeration
from tests.random_systems import random_tree, with_upkeep
from tests.rapcore.samples import csv_rows, imported
from tests.trees import gas_plant

HEAD = "Subsystem,Version,Cost,MTBF (h),MTTR (h)\n"
NAMES = st.text(">› ab-", min_size=1, max_size=9).map(str.strip).filter(bool)


@given(st.sampled_from([1, 3, 5]).flatmap(lambda size: st.tuples(*[NAMES] * size)))
def test_any_names_come_back(path):
    assert path_in(path_text(path)) == path


@pytest.mark.parametrize("name", ["Pumps > 50 kW", "A -> B -> C", "a>b>c"])
def test_what_is_no_path_stays_a_name(name):
    assert path_in(name) == (name,) and path_text((name,)) == name


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("shape", ["capacity", "mission", "network"])
@pytest.mark.parametrize("seed", range(4))
def test_an_exported_tree_means_the_same(seed, shape, suffix, tmp_path):
    project = random_tree(seed, shape).replace(goal=Goal(kind="cost_front"))
    project = with_upkeep(project, seed) if seed % 2 else project
    files = write_sheets(tmp_path / f"catalog{suffix}", catalog_sheets(project))
    system = import_tables([table for file in files for table in read_tables(file)]).project.system
    system = system.replace(paths=project.system.paths) if shape == "network" else system
    assert enumeration.all_designs(system) == enumeration.all_designs(project.system)


def test_an_assembly_needs_no_row_of_its_own(write):
    project = imported(
        write(HEAD + "Trains > Skid > Pump,P,5,900,8\n,Q,6,900,8\ntrains › skid › Motor,M,2,900,8\n")
    ).project
    ((skid,),) = (part.versions for part in project.system.subsystems)
    assert [(part.name, len(part.versions)) for part in skid.subsystems] == [("Pump", 2), ("Motor", 1)]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("Trains,Skid,1,900,8\nTrains > Skid > Pump,P,5,900,8\n", "ow 2.*worked out from its subsystems"),
        ("Trains,Skid,1,,\nTrains > Skid > Pump,P,5,900,-1\n", "ow 3.*MTTR"),
        ("Trains,Skid,1,,\nTrains > Skids > Pump,P,5,900,8\n", "ow 2"),
        (" > ".join("abcdefghijk") + ",P,5,900,8\n", "nested 4 deep"),
    ],
)
def test_a_fault_names_its_row(rows, words, write):
    with pytest.raises(rapcore.InputError, match=words):
        imported(write(HEAD + rows))


def test_an_update_reaches_inside_and_keeps_the_rest(write):
    old = rapcore.example("power_paths")
    table = write(HEAD + "Power paths > Path > Output bus,Switchboard,50,400000,10\n")
    new = imported(table, into=old, keep_others=True).project
    assert new.model_dump_json() == old.model_dump_json().replace('"cost":35.0', '"cost":50.0')


def test_the_bill_of_materials_multiplies_down(tmp_path):
    project = gas_plant()
    _, file = export_designs(tmp_path / "plant.csv", Selection(project, rapcore.solve(project).designs))
    lines = {row["Subsystem"]: row for row in csv_rows(file)}
    pumps = lines["Compression > 50% train > Lube-oil pumps"]
    assert (pumps["Count"], pumps["In each copy"], pumps["Cost total (k€)"]) == ("6", "2", "180")
    assert sum(float(line["Cost total (k€)"]) for line in lines.values()) == 22_520
