"""Checks of safety functions, and doubts about the defaults that flatter them."""

from rapcore.model.checks import Problems, Spot
from rapcore.model.kinds.catalog import catalog_problems
from rapcore.model.safety import MOST_CHANNELS, SafetySystem, SafetyVersion, time_hidden
from rapcore.model.systems import fewest_units
from rapcore.model.tree import Site, top_level, versions_in

_MOST_EXPOSURE = 0.1  # λDU T′, up to which the formulas hold


def subsystem_problems(site: Site) -> Problems:
    spot, part = site.spot, site.item
    yield from catalog_problems(site, _version, "the channels of a subsystem are of one version")
    if (fewest := max([fewest_units(part), *(version.fewest for version in part.versions)])) > MOST_CHANNELS:
        yield spot.problem("min_units", f"it needs {fewest} channels, but may hold at most {MOST_CHANNELS}")
    if not part.test_intervals:
        yield spot.problem("test_intervals", "there is no test interval yet")
    for interval in part.test_intervals:
        yield from spot.number("test_intervals", interval, "test interval", positive=True)


def _version(spot: Spot, version: SafetyVersion) -> Problems:
    if not (version.undetected_rate or version.detected_rate):
        yield spot.problem("undetected_rate", "a rate of dangerous failures is missing, undetected or detected")


def system_problems(spot: Spot, system: SafetySystem) -> Problems:
    if system.mission_time is None:
        if partial := next((site for site in versions_in(system) if site.item.test_coverage < 1), None):
            cause = "with a test coverage below 100%, the time to the overhaul (the mission time) is needed"
            yield spot.at(words=partial.spot.words).problem("mission_time", cause)
        return
    for site in top_level(system):
        if 0 < system.mission_time < (longest := max(site.item.test_intervals, default=0)):
            cause = (
                f"the test interval of {longest:.6g} h is longer than the {system.mission_time:.6g} h to the overhaul"
            )
            yield site.spot.problem("test_intervals", cause)


def no_common_cause(system: SafetySystem) -> Problems:
    for site in top_level(system):
        part = site.item
        if not part.common_cause.same and (part.max_units or MOST_CHANNELS) > (part.required or 1):
            cause = "like channels with no common cause flatter every voting; β is usually 2% to 10%"
            yield site.spot.at("common_cause").problem("same", cause, blocking=False)


def perfect_tests(system: SafetySystem) -> Problems:
    for site in versions_in(system):
        if site.item.test_coverage == 1 and site.item.undetected_rate:
            cause = "its proof tests are taken to find every hidden fault, which flatters the PFD"
            yield site.spot.problem("test_coverage", cause, blocking=False)


def long_exposures(system: SafetySystem) -> Problems:
    for part in top_level(system):
        for site in part.children():
            hidden = time_hidden(site.item, max(part.item.test_intervals, default=0.0), system.mission_time)
            if (exposure := site.item.undetected_rate * hidden) > _MOST_EXPOSURE:
                cause = f"λDU × T′ reaches {exposure:.2g}, and the formulas hold only well below 1; test more often"
                yield site.spot.problem("undetected_rate", cause, blocking=False)
