"""Checks of repairable systems."""

from rapcore.model.checks import Problems
from rapcore.model.kinds.catalog import catalog_problems, standby_only, voting_problems
from rapcore.model.tree import Site

_UNLIKE_REPAIRS = 10


def subsystem_problems(site: Site) -> Problems:
    spot, part = site.spot, site.item
    one_version = standby_only(part) if part.crews is None else "limited crews serve one version"
    yield from catalog_problems(site, one_version=one_version)
    yield from voting_problems(spot, part)
    if "mixed" in part.strategies:
        yield spot.problem("strategies", "mixed standby is for missions; with repair, allow active or cold")
    if part.start_reliability != 1 and "cold" not in part.strategies:
        cause = "the start reliability has no effect unless standby is allowed"
        yield spot.problem("start_reliability", cause, blocking=False)
    for version in site.children() if part.crews is not None else ():
        repairs = [each.item.mttr for each in version.below() if (getattr(each.item, "mttr", None) or 0) > 0]
        if repairs and max(repairs) >= _UNLIKE_REPAIRS * min(repairs):
            cause = (
                f"repairs inside take from {min(repairs):.6g} to {max(repairs):.6g} h, but the crews' queue takes them "
                "all as alike, so the unavailability can be many times higher than shown"
            )
            yield version.spot.problem("subsystems", cause, blocking=False)
