"""Checks that the kinds with a catalog of versions share."""

from collections.abc import Callable
from typing import Any

from rapcore.model.checks import Endless, Problems, Restraints, Spot
from rapcore.model.components import CommonCause, Version
from rapcore.model.fields import field_problems
from rapcore.model.limits import MAX_UNITS
from rapcore.model.systems import CatalogSubsystem, VotingSubsystem, fewest_units
from rapcore.model.tree import Site, shares_a_shock


def catalog_problems(
    site: Site, version_problems: Callable[[Spot, Any], Problems] | None = None, one_version: str = ""
) -> Problems:
    """`one_version` says why the subsystem cannot mix versions, if something besides `mixing` forbids it."""
    spot, part, versions = site.spot, site.item, site.children()
    if isinstance(part.common_cause, CommonCause):
        yield from _common_cause(spot, part.common_cause)
    if not versions:
        yield spot.problem("versions", "there is no version yet")
        return
    yield from spot.names("versions", "version", [version.item.name for version in versions])
    for version in versions:
        here = version.spot_within(spot)
        yield from _counts_and_uses(here, version.item)
        if version.item.installed > 0 and site.holder and not site.holder.item.installed:
            yield here.problem("installed", "it cannot be owned already, since the assembly around it is not")
        if version_problems and not version.item.is_assembly:
            yield from version_problems(here, version.item)
    if not one_version and shares_a_shock(site):
        one_version = "inside an assembly, a subsystem with a common cause on or below it holds one version"
    yield from _room(spot, part, one_version or ("" if part.mixing else "mixing is off"))


def endless_units(site: Site, restraints: Restraints) -> Endless:
    for each in site.children():
        if each.item.most is None and not _restrained(each, restraints):
            yield each.spot, "max_count", f"a {' or '.join(sorted(restraints.resources))} above 0, or a maximum count"


def _restrained(site: Site, restraints: Restraints) -> bool:
    """Whether each further unit uses something that counts, whatever is inside it."""
    version = site.item
    if (restraints.yearly_cost and version.yearly_cost) or any(map(version.uses.get, restraints.resources)):
        return True
    return any(all(_restrained(each, restraints) for each in part.children()) for part in site.children())


def voting_problems(spot: Spot, part: VotingSubsystem) -> Problems:
    if not part.strategies:
        yield spot.problem("strategies", "allow active redundancy, cold standby or both")
    if part.dormancy and "cold" not in part.strategies:
        yield spot.problem("dormancy", "the dormancy has no effect unless standby is allowed", blocking=False)


def standby_only(part: VotingSubsystem) -> str:
    return "cold standby uses one version" if part.strategies and "active" not in part.strategies else ""


def _common_cause(spot: Spot, cause: CommonCause) -> Problems:
    if 0 <= cause.same < cause.any < 1:
        yield spot.at("common_cause").problem(
            "any",
            f"the common cause of all units ({cause.any:.15g}) is a part of that of like units ({cause.same:.15g}), "
            "so it cannot be larger",
        )


def _counts_and_uses(spot: Spot, version: Version) -> Problems:
    uses = spot.at("uses")
    for resource, amount in version.uses.items():
        yield from uses.number(resource, amount)
    yield from field_problems(spot, version)
    if version.max_count is not None and version.max_count < (fewest := max(version.fewest, 0)):
        least = "minimum" if fewest > version.installed or not fewest else "number already owned,"
        yield spot.problem("max_count", f"the maximum count {version.max_count} is below the {least} {fewest}")


def _room(spot: Spot, part: CatalogSubsystem, single: str) -> Problems:
    """Whether any filling meets all the count limits at once. `single` is the reason for one version only."""
    installed = [version for version in part.versions if version.fewest > 0]
    if single and len(installed) > 1:
        yield spot.problem(
            "mixing" if hasattr(part, "mixing") else "versions",
            f"{single}, but “{installed[0].name}” and “{installed[1].name}” are installed",
        )
        return
    total, most = sum(v.fewest for v in installed), MAX_UNITS if part.max_units is None else part.max_units
    if installed and total > min(most, MAX_UNITS):
        yield spot.problem("max_units", f"{total} units are installed, but it may hold {min(most, MAX_UNITS)}")
    usable = installed if single and installed else part.versions
    counts = [MAX_UNITS if version.most is None else max(version.most, 0) for version in usable]
    available = max(counts) if single else sum(counts)
    if available < fewest_units(part) <= MAX_UNITS:
        cause = f"it needs at least {fewest_units(part)} units, but the maximum counts allow {available}"
        yield spot.problem("min_units", cause + ", so it is never built" * part.optional, blocking=not part.optional)
