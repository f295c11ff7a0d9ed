"""Figures that can be solved as they are, but look like slips: a wrong unit, a swapped column, an empty cell.

None of them blocks. What is missing or out of range is left to `problems`.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import log, sqrt
from typing import Any, NamedTuple

from rapcore.model.base import bounds
from rapcore.model.checks import Problem, Problems, Spot
from rapcore.model.components import Version
from rapcore.model.fields import Sort, fields_of
from rapcore.model.kinds import safety
from rapcore.model.limits import MAX_UNITS
from rapcore.model.lives import FixedLife, GammaLife, Life, WeibullLife
from rapcore.model.places import Place
from rapcore.model.project import Project
from rapcore.model.systems import CapacitySubsystem, CapacityVersion, MissionVersion, RepairableVersion, SystemKind
from rapcore.model.tree import Site, top_level, versions_in

_MOST_OF_A_SORT = 8
_SLIM_CHANCE = 0.1  # of surviving the mission
_FAR_APART = 300  # a slip by a factor of 1,000 still shows among figures that differ by a factor of 3
_MANY_UNITS = 300  # to meet the peak demand
_OVERSIZED = 20  # the smallest unit over the peak demand
_HIGH_DISCOUNT_RATE = 0.5

Figure = tuple[str, Place, float | None]  # its noun, its place within the version, its value
Rule = Callable[[Project], Problems]


class _Sighting(NamedTuple):
    """One figure of one version."""

    value: float
    site: Site
    place: Place


def doubts(project: Project) -> Iterator[Problem]:
    """A slip in a whole column would fill the screen, so each sort of doubt is named a few times and then counted."""
    doubted: set[Place] = set()  # one slip may break several rules
    for rule in (*_KINDS[project.system.kind].rules, _far_from_neighbours, _empty_costs, _discount_rate):
        found = [doubt for doubt in rule(project) if doubt.place not in doubted]
        doubted.update(doubt.place for doubt in found)
        named = found[:_MOST_OF_A_SORT]
        if more := len(found) - len(named):
            named[-1] = replace(named[-1], message=f"{named[-1].message} There are {more:,} more like this.")
        yield from named


def _about(site: Site, place: Place, cause: str) -> Problem:
    return _doubt(site.spot.at(*place), cause)


def _doubt(spot: Spot, cause: str) -> Problem:
    problem = spot.problem(None, cause, blocking=False)
    return replace(problem, message=problem.message.removesuffix(".")) if cause.endswith("?") else problem


def _short_lives(project: Project) -> Problems:
    system: Any = project.system
    for site in versions_in(system):
        life = site.item.life
        if isinstance(life, FixedLife):
            if life.reliability is not None and 0 <= (best := max(bounds(life.reliability))) <= _SLIM_CHANCE:
                yield _about(site, ("life", "reliability"), _slim_chance(best))
        elif (time := system.mission_time or 0) > 0 and _wears_out_by(life, time):
            cause = f"a unit is almost sure to fail within the mission of {time:.6g} h; check the units of time"
            yield _about(site, ("life", "scale" if isinstance(life, WeibullLife) else "rate"), cause)


def _slim_chance(reliability: float) -> str:
    return f"with a reliability of {reliability:.6g} a unit is almost sure to fail; is that its chance of failing?"


def _wears_out_by(life: Life, time: float) -> bool:
    scale, rate, shape = (getattr(life, name, 1.0) or 0.0 for name in ("scale", "rate", "shape"))
    if min(scale, rate, shape) <= 0:
        return False
    if isinstance(life, GammaLife) and shape != 1:  # by Cantelli's inequality, for want of the gamma function
        return rate * time >= shape + sqrt(shape * (1 / _SLIM_CHANCE - 1))
    return shape * (log(rate) + log(time) - log(scale)) >= log(-log(_SLIM_CHANCE))


def _low_ranges(project: Project) -> Problems:
    for site in top_level(project.system):
        if 0 < (best := site.item.reliability[1] or 0) <= _SLIM_CHANCE:
            yield _about(site, ("reliability", 1), _slim_chance(best))


def _long_repairs(project: Project) -> Problems:
    for site in versions_in(project.system):
        version = site.item
        if 0 < (version.mtbf or 0) < (version.mttr or 0):
            cause = (
                f"a repair (MTTR {version.mttr:.6g} h) takes longer than a life (MTBF {version.mtbf:.6g} h), so the "
                "availability is below a half; are the two swapped, or in different units?"
            )
            yield _about(site, ("mttr",), cause)


def _low_availabilities(project: Project) -> Problems:
    for site in versions_in(project.system):
        version = site.item
        chances = [state.probability for state in version.states if state.performance != 0]
        if chances and None not in chances and 0 <= (up := sum(max(bounds(chance)) for chance in chances)) < 0.5:
            cause = f"the availability is {up:.6g}, below a half; is that its share of time down?"
            yield _about(site, ("states", _top_state(version), "probability"), cause)


def _top_state(version: CapacityVersion) -> int:
    return max([(state.performance or 0, number) for number, state in enumerate(version.states)])[1]


def _capacity(version: CapacityVersion) -> Figure:
    if not version.states:
        return "capacity", ("capacity",), version.capacity
    top = _top_state(version)
    return "capacity", ("states", top, "performance"), version.states[top].performance


def _demand_out_of_scale(project: Project) -> Problems:
    system: Any = project.system
    rows = [(row.level, number) for number, row in enumerate(system.demand) if (row.level or 0) > 0 and row.weight != 0]
    if not rows:
        return
    rows.sort()
    peak, peak_row = rows[-1]
    at_peak = Spot(("system", "demand", peak_row, "level"), f"demand row {peak_row + 1}")
    cut = _widest_gap([level for level, _ in rows])
    if cut and 2 * cut > len(rows):  # a few low levels are no slip
        yield _doubt(at_peak, _apart("level", peak, rows[cut - 1][0], "the other rows"))
        return
    causes = [_out_of_scale(part, peak) for part in system.subsystems]
    odd = [index for index, cause in enumerate(causes) if cause]
    for index in odd[:1] if len(odd) == len(causes) else odd:  # where no subsystem fits it, the demand is the odd one
        spot, size = top_level(system)[index].spot, _capacity(system.subsystems[index].versions[0])[1]
        place = at_peak.place if len(odd) == len(causes) else (*spot.place, "versions", 0, *size)
        yield _doubt(Spot(place, spot.words), causes[index])


def _out_of_scale(part: CapacitySubsystem, peak: float) -> str:
    sizes = [_capacity(version)[2] or 0.0 for version in part.versions]
    if not sizes or min(sizes) <= 0:
        return ""
    counts = [MAX_UNITS if version.max_count is None else version.max_count for version in part.versions]
    reach = sum(size * count for size, count in zip(sizes, counts, strict=True))
    reach = min(reach, max(sizes) * (part.max_units or MAX_UNITS))
    question = "are capacity and demand in the same unit?"
    if peak > _MANY_UNITS * max(sizes) or peak > 10 * reach > 0:
        return f"the peak demand of {peak:.6g} dwarfs even the largest unit, of {max(sizes):.6g}; {question}"
    if min(sizes) >= _OVERSIZED * peak:
        return f"even the smallest unit, of {min(sizes):.6g}, dwarfs the peak demand of {peak:.6g}; {question}"
    return ""


def _far_from_neighbours(project: Project) -> Problems:
    """A figure's neighbours are those of its subsystem, or of the whole catalog if it is alone there."""
    system, figures = project.system, _KINDS[project.system.kind].figures
    columns: defaultdict[str, list[_Sighting]] = defaultdict(list)
    for site in versions_in(system):
        for noun, place, value in () if site.item.is_assembly else (*figures(site.item), *_amounts(site.item)):
            if value is not None and value > 0:
                columns[noun].append(_Sighting(value, site, place))
    for noun, column in columns.items():
        values = [seen.value for seen in column]
        if max(values) < _FAR_APART * min(values):
            continue
        column.sort(key=lambda seen: seen.value)
        groups: defaultdict[Place, list[_Sighting]] = defaultdict(list)
        for seen in column:
            groups[seen.site.place[:-1]].append(seen)
        odd = [(*pair, "the other versions") for group in groups.values() for pair in _outliers(group)]
        if len(groups) > 2 and len(lone := _outliers(column)) == 1 and len(groups[lone[0][0].site.place[:-1]]) == 1:
            odd.append((*lone[0], "the other subsystems"))
        for seen, nearest, others in odd:
            yield _about(seen.site, seen.place, _apart(noun, seen.value, nearest, others))


def _amounts(version: Version) -> Iterator[Figure]:
    yield from ((name, ("uses", name), amount) for name, amount in version.uses.items())
    for each in fields_of(type(version)):
        if each.about.sort is Sort.MONEY:
            yield each.about.label.lower(), each.place, each.value(version)


def _outliers(rising: Sequence[_Sighting]) -> list[tuple[_Sighting, float]]:
    """The fewer figures on one side of a wide gap, each with the nearest value on the other side."""
    cut = _widest_gap([seen.value for seen in rising])
    if not cut:
        return []
    odd, nearest = (rising[cut:], rising[cut - 1]) if 2 * cut >= len(rising) else (rising[:cut], rising[cut])
    return [(seen, nearest.value) for seen in odd]


def _widest_gap(rising: Sequence[float]) -> int:
    """How many values lie below it, or 0 if no gap is wide."""
    ratio, cut = max(((rising[n] / rising[n - 1], n) for n in range(1, len(rising))), default=(1.0, 0))
    return cut if ratio >= _FAR_APART else 0


def _apart(noun: str, value: float, nearest: float, others: str) -> str:
    side, end = ("above", "at most") if value > nearest else ("below", "at least")
    return f"the {noun} of {value:.6g} is far {side} that of {others} ({end} {nearest:.6g}); is it in another unit?"


def _empty_costs(project: Project) -> Problems:
    """Not for a version whose count is fixed, nor in a project in which money plays no part."""
    system, goal = project.system, project.goal
    versions = [site for site in versions_in(system) if not site.item.is_assembly]
    name = goal.resource
    if goal.money or goal.against == "cost" or name in goal.limits or any(name in v.item.uses for v in versions):
        for site in versions:
            if name not in site.item.uses and site.item.fewest != site.item.most:
                cause = f"the {name} is empty, so it counts as 0; enter 0 if the unit is free"
                yield _about(site, ("uses", name), cause if name == "cost" else cause.replace("is free", "has none"))


def _discount_rate(project: Project) -> Problems:
    if project.economics and _HIGH_DISCOUNT_RATE <= (rate := project.economics.discount_rate) <= 1:
        cause = f"the discount rate is {100 * rate:.6g}% a year; was {rate:.6g}% meant?"
        yield _doubt(Spot(("economics", "discount_rate"), "economics"), cause)


def _repair_figures(version: CapacityVersion | RepairableVersion) -> tuple[Figure, ...]:
    return ("MTBF", ("mtbf",), version.mtbf), ("MTTR", ("mttr",), version.mttr)


def _capacity_figures(version: CapacityVersion) -> tuple[Figure, ...]:
    return _capacity(version), *_repair_figures(version)


def _life_figures(version: MissionVersion) -> tuple[Figure, ...]:
    nouns = {"rate": "failure rate", "scale": "Weibull scale"}
    return tuple((noun, ("life", field), getattr(version.life, field, None)) for field, noun in nouns.items())


def _of_system(rule: Callable[[Any], Problems]) -> Rule:
    return lambda project: rule(project.system)


class _Kind(NamedTuple):
    rules: tuple[Rule, ...]
    figures: Callable[[Any], tuple[Figure, ...]] = lambda _version: ()  # those to hold against their neighbours


_KINDS: dict[SystemKind, _Kind] = {
    "capacity": _Kind((_low_availabilities, _long_repairs, _demand_out_of_scale), _capacity_figures),
    "mission": _Kind((_short_lives,), _life_figures),
    "repairable": _Kind((_long_repairs,), _repair_figures),
    "safety": _Kind(
        tuple(map(_of_system, (safety.no_common_cause, safety.perfect_tests, safety.long_exposures))),
        lambda version: (("undetected rate", ("undetected_rate",), version.undetected_rate),),
    ),
    "tunable": _Kind((_low_ranges,)),
}
