"""Checks of an assembly that hold for every kind of system."""

from rapcore.model.checks import Problems
from rapcore.model.components import Version
from rapcore.model.fields import own_fields
from rapcore.model.limits import MAX_NESTING
from rapcore.model.tree import Site

_SHARED = (*Version.model_fields, "subsystems")


def nesting(version: Site) -> int:
    """1 for a version of a subsystem at the top."""
    return len(version.path) // 2


def assembly_problems(site: Site) -> Problems:
    spot, version = site.spot, site.item
    kind: type[Version] = type(version)
    if nesting(site) > MAX_NESTING:
        yield spot.problem("subsystems", f"assemblies can be nested {MAX_NESTING} deep, and this one is one deeper")
    if not version.subsystems:
        yield spot.problem("subsystems", "the assembly has no subsystem yet")
    yield from spot.names("subsystems", "subsystem", [part.name for part in version.subsystems])
    for name, each in own_fields(kind).items():
        if (each.about.behaviour or not each.about.label) and name not in _SHARED and each.is_set(version):
            cause = f"an assembly's figures are worked out from its subsystems, so it can have no “{name}” of its own"
            yield spot.problem(name, cause)
    if 0 < version.installed < version.min_count:
        yield spot.problem("min_count", "an assembly that is owned has just those copies; new ones are another version")
    for inner in site.children() if version.installed > 0 else ():
        if not any(each.installed for each in inner.item.versions):
            cause = "its assembly is already owned but nothing in it is, so all of it will be bought"
            yield inner.spot.problem("versions", cause, blocking=False)
