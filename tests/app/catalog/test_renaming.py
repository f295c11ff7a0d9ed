import pytest

import rapcore
from rapcore import InputError
from rapcore.diagram import linked
from rapcore.diagram.links import chain, paths_from_links, same_structure
from rapcore.editing.lists import with_subsystems, with_versions
from rapcore.model import Design, PinnedDesign, Project


def network(*paths):
    names = sorted(set("".join(paths)))
    project = Project.model_validate({"system": {"kind": "mission", "subsystems": [{"name": name} for name in names]}})
    return project.replace(system=linked(project.system, [link for path in paths for link in chain(path)]))


def renamed(project, *names):
    rows = tuple(part.replace(name=name) for part, name in zip(project.system.subsystems, names, strict=True))
    return with_subsystems(project, rows, tuple(range(len(rows))))


def without(project, name):
    kept = {number: part for number, part in enumerate(project.system.subsystems) if part.name != name}
    return with_subsystems(project, tuple(kept.values()), tuple(kept))


def pinned_lev4():
    design = Design(subsystems=[{"name": f"S{n}", "counts": {"1": 2, "2": 1}} for n in (1, 2, 3, 4)])
    return rapcore.example("lev4").replace(pinned=[PinnedDesign(name="today", design=design)], hand_made=design)


def figures(project):
    design = rapcore.evaluate(project, project.pinned[0].design)
    return design.uses, design.failure


def test_names_can_be_swapped_in_paths_and_links():
    system = renamed(network("AB", "C"), "C", "B", "A").system
    assert system.paths == (("C", "B"), ("A",))
    assert same_structure(paths_from_links(system.links), system.paths)


@pytest.mark.parametrize(
    ("before", "deleted", "after"),
    [
        (["ABC"], "B", ["AC"]),
        (["A", "B"], "B", ["A"]),
        (["AB", "AC"], "B", ["AC"]),
        (["AB", "AC"], "A", ["B", "C"]),
        (["AB", "CD"], "B", ["A", "CD"]),
        (["AB", "CD", "AED", "CEB"], "A", ["CD", "CEB"]),
    ],
)
def test_deleting_a_subsystem_never_makes_a_shortcut(before, deleted, after):
    system = without(network(*before), deleted).system
    assert same_structure(system.paths, map(tuple, after))
    assert same_structure(paths_from_links(system.links), system.paths)


@pytest.mark.parametrize(("names", "reason"), [("AA", "already a subsystem named “A”"), (["A", ""], "needs a name")])
def test_a_name_that_would_merge_paths_is_refused(names, reason):
    with pytest.raises(InputError, match=reason):
        renamed(network("A", "B"), *names)


def test_a_pinned_design_follows_renamed_subsystems_and_versions():
    project = pinned_lev4()
    changed = renamed(project, "S2", "S1", "x", "y")
    rows = tuple(v.replace(name=name) for v, name in zip(project.system.subsystems[0].versions, "21abc", strict=True))
    changed = with_versions(changed, ("system", "subsystems", 0), rows, tuple(range(5)))
    assert figures(changed) == figures(project)
    assert changed.hand_made == changed.pinned[0].design
    assert len(without(project, "S2").pinned[0].design.subsystems) == 3


def test_a_pinned_design_with_a_deleted_version_is_reported_and_not_changed():
    project = pinned_lev4()
    changed = with_versions(
        project, ("system", "subsystems", 0), project.system.subsystems[0].versions[1:], (1, 2, 3, 4)
    )
    with pytest.raises(InputError, match="“1”"):
        figures(changed)
