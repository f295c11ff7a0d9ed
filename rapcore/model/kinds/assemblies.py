"""Checks of an assembly that hold for every kind of system."""

from rapcore.model.checks import Problems
from rapcore.model.components import Version
from rapcore.model.fields import own_fields
from rapcore.model.limits import MAX_NESTING
from rapcore.model.tree import Site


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
        if name not in (*Version.model_fields, "subsystems") and each.is_set(version):
            cause = f"an assembly's figures are worked out from its subsystems, so it can have no “{name}” of its own"
            yield spot.problem(name, cause)
