"""Checks of repairable systems."""

from rapcore.model.checks import Problems
from rapcore.model.kinds.catalog import catalog_problems, standby_only, voting_problems
from rapcore.model.tree import Site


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
