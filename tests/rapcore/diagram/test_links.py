from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rapcore
from rapcore.diagram import TEMPLATES, linked, structure_of
from rapcore.diagram.links import minimal, paths_from_links
from rapcore.model import InputError, MissionSubsystem, MissionSystem

NAMES = "ABCDEF"
ENDS = st.sampled_from([None, *NAMES])


def system(names=NAMES, **fields):
    return MissionSystem(subsystems=tuple(MissionSubsystem(name=name) for name in names), **fields)


def conducts(links, working):
    reached = {None}
    for _ in working:
        reached |= {end for start, end in links if start in reached and end in working}
    return any(start in reached and end is None for start, end in links)


def sets(paths):
    return set(map(frozenset, paths))


@given(st.lists(st.tuples(ENDS, ENDS).filter(lambda link: link[0] != link[1]), min_size=6, max_size=16))
def test_paths_are_the_smallest_sets_that_conduct(links):
    conducting = [set(some) for size in range(7) for some in combinations(NAMES, size) if conducts(links, some)]
    smallest = [some for some in conducting if not any(other < some for other in conducting)]
    paths = paths_from_links(links)
    assert sets(paths) == sets(smallest)
    assert len(paths) == len(smallest)


def test_minimal_drops_repeats_and_supersets():
    assert minimal([("A", "B", "C"), ("B", "A"), ("A", "B"), ("C", "C")]) == [("B", "A"), ("C",)]


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_template_gives_the_classic_structure(name):
    classic = rapcore.example(name).system
    links = TEMPLATES[name].links([part.name for part in classic.subsystems])
    assert sets(linked(classic, links).paths) == sets(classic.paths)


def test_subsystems_beyond_a_template_follow_in_series():
    assert sets(paths_from_links(TEMPLATES["bridge"].links(NAMES))) == sets(["ABF", "CDF", "AEDF", "CEBF"])
    with pytest.raises(InputError, match="needs 5 subsystems, and there are 2"):
        TEMPLATES["bridge"].links("AB")


def test_links_that_agree_are_kept_with_their_dead_ends():
    links = ((None, "B"), ("B", "A"), ("A", None), ("B", "C"))
    structure = structure_of(system("ABC", paths=(("A", "B"),), links=links))
    assert structure.links == links
    assert structure.group.members == ("B", "A")
    assert structure.unused == ("C",)


def test_links_that_disagree_with_the_paths_are_ignored():
    stale = ((None, "A"), ("A", "B"), ("B", None))
    structure = structure_of(system("AB", paths=(("A",), ("B",)), links=stale))
    assert sets(paths_from_links(structure.links)) == sets("AB")


def test_links_are_recovered_from_paths_in_any_order():
    bridge = (("A", "B"), ("C", "D"), ("A", "D", "E"), ("B", "C", "E"))
    assert sets(paths_from_links(structure_of(system("ABCDE", paths=bridge)).links)) == sets(bridge)


def test_two_out_of_three_has_no_links():
    assert structure_of(system("ABC", paths=(("A", "B"), ("A", "C"), ("B", "C")))).links is None


@pytest.mark.parametrize(("link", "cause"), [((None, None), "could never fail"), (("A", "A"), "to itself")])
def test_senseless_links_are_refused(link, cause):
    with pytest.raises(InputError, match=cause):
        linked(system(), [link])


def test_too_many_paths_are_refused():
    stages = [[None], *([f"{stage}a", f"{stage}b"] for stage in range(40)), [None]]
    links = [(a, b) for left, right in pairwise(stages) for a in left for b in right]
    with pytest.raises(InputError, match="more than 20,000 paths"):
        paths_from_links(links)
