"""Plain enumeration in exact fractions: the oracle for evaluation and for the exact search."""

from collections import defaultdict
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise, product
from math import prod
from typing import NamedTuple

from tests import chains
from tests.chains import decimal, exact

YEARLY = "<yearly cost>"  # kept among the uses


class Figures(NamedTuple):
    uses: dict
    worst: Fraction  # success
    best: Fraction


@lru_cache(maxsize=4096)
def decay(mean):
    return Fraction(decimal(-mean).exp(chains.DIGITS))


def ends(probability):
    return tuple(map(exact, probability if isinstance(probability, tuple) else (probability, probability)))


def extreme_table(states, best):
    """From the bounds on the cumulative distribution, not by the greedy filling that the product uses."""
    rows = sorted(((exact(s.performance), *ends(s.probability)) for s in states), reverse=best)
    totals = [min(sum(r[2] for r in rows[:k]), 1 - sum(r[1] for r in rows[k:])) for k in range(1, len(rows) + 1)]
    return [(row[0], total - before) for row, total, before in zip(rows, totals, [0, *totals], strict=False)]


@lru_cache(maxsize=4096)
def power(base, exponent):
    return Fraction(chains.DIGITS.power(decimal(base), decimal(exponent))) if exponent else Fraction(1)


def unit_table(system, version, best):
    if getattr(version, "mtbf", None):
        works = exact(version.mtbf) / (exact(version.mtbf) + exact(version.mttr))
        return [(0, 1 - works), (exact(getattr(version, "capacity", 1)), works)]
    if system.kind == "capacity":
        return extreme_table(version.states, best)
    life = version.life
    works = (
        ends(life.reliability)[best] if life.kind == "fixed" else decay(exact(life.rate) * exact(system.mission_time))
    )
    return [(0, 1 - works), (1, works)]


def chance_to_work(table):
    return sum((p for performance, p in table if performance), Fraction(0))


def active_totals(groups, cause, calms=None):
    """The distribution of the total, summed over every combination of shocks. `groups` holds (table, count).

    `calms` holds for each the chance that no shock inside it strikes.
    """
    calms = calms or [1] * len(groups)
    same, works = exact(cause.same), [chance_to_work(table) for table, _ in groups]
    all_spared = power(max(works, default=Fraction(1)), exact(cause.any)) or Fraction(1)
    found = defaultdict(Fraction, {0: 1 - all_spared})
    for spared in product(*([True, False] if same or calm < 1 else [True] for calm in calms)):
        totals = {0: all_spared}
        for (table, count), chance, is_spared, calm in zip(groups, works, spared, calms, strict=True):
            shared = power(chance, same) or all_spared
            weight = min(calm * shared / all_spared, 1) if is_spared else max(1 - calm * shared / all_spared, 0)
            totals = {total: p * weight for total, p in totals.items()}
            alone = [(0, 1 - chance / shared), *((size, p / shared) for size, p in table if size)]
            for _ in range(count * is_spared):
                totals, before = defaultdict(Fraction), totals
                for (total, p), (performance, q) in product(before.items(), alone):
                    totals[total + performance] += p * q
        for total, p in totals.items():
            found[total] += p
    return found


def like_units(system, part, version, units, strategy, running, works=None):
    """`works` is given for a copy."""
    same = exact(part.common_cause.same)
    works = chance_to_work(unit_table(system, version, False)) if works is None else works
    if system.kind == "repairable":
        group = chains.long_run(part, 1 / power(works, 1 - same) - 1, units, strategy)
    elif version.is_assembly:
        group = chains.survives(part, -Fraction(decimal(works).ln(chains.DIGITS)) * (1 - same), units, running)
    else:
        rate = exact(version.life.rate) * exact(system.mission_time) * (1 - same)
        group = chains.survives(part, rate, units, running)
    return power(works, same) * group


def held_in(part, counts, insides):
    """(version, count, the configurations inside it)"""
    return [each for each in zip(part.versions, counts, insides or [()] * len(counts), strict=True) if each[1]]


def one_unit(system, version, inside, best):
    """(its table while no shock inside strikes, the chance that none does)"""
    if not version.is_assembly:
        return unit_table(system, version, best), 1
    stages, calm = [], Fraction(1)
    for part, (counts, strategy, running, insides) in zip(version.subsystems, inside, strict=True):
        totals, spared = totals_of(system, part, counts, strategy, running, insides, best), Fraction(1)
        for inner, _, within in held_in(part, counts, insides):
            table, own = one_unit(system, inner, within, best)
            spared *= own * (power(chance_to_work(table), exact(part.common_cause.same)) or 1)
        if system.kind != "capacity":
            totals = {1: sum(p for total, p in totals.items() if total >= part.required)}
        stages.append({total: p / spared for total, p in totals.items() if total})
        calm *= spared
    sizes = sorted({0, *(total for stage in stages for total in stage)})
    reached = [
        min(prod(sum(p for total, p in stage.items() if total >= size) for stage in stages), 1) for size in sizes
    ]
    steps = zip(sizes, [1, *reached[1:]], [*reached[1:], 0], strict=True)
    return [(size, rounded(here) - rounded(following)) for size, here, following in steps], rounded(calm)


def rounded(chance):
    """Keeps the fractions of a deep tree short."""
    return Fraction(round(chance * 10**70), 10**70)


def periods(held):
    """(share of the year, the units of each version that are left), from each unit's own outage."""
    outages, start = [], Fraction(0)
    for number, (version, count, _) in enumerate(held):
        for length in [exact(getattr(version, "planned_hours", 0))] * count:
            outages.append((number, start, length))
            start += length
    for low, high in pairwise(sorted({0, 8760, *((start + length) % 8760 for _, start, length in outages)})):
        out = [number for number, start, length in outages if (low - start) % 8760 < length]
        yield Fraction(high - low, 8760), [count - out.count(number) for number, (_, count, _) in enumerate(held)]


def totals_of(system, part, counts, strategy, running, insides, best):
    held, totals = held_in(part, counts, insides), defaultdict(Fraction)
    units = [one_unit(system, version, inside, best) for version, _, inside in held]
    for share, left in periods(held):
        there = [(unit, count) for unit, count in zip(units, left, strict=True) if count]
        if sum(left) >= getattr(part, "required", 1) and (strategy != "active" or getattr(part, "crews", None)):
            table, calm = units[0]
            works = calm * like_units(system, part, held[0][0], left[0], strategy, running, chance_to_work(table))
            now = {0: 1 - works, part.required: works}
        else:
            now = active_totals(
                [(table, n) for (table, _), n in there], part.common_cause, [calm for (_, calm), _ in there]
            )
        for total, chance in now.items():
            totals[total] += share * chance
    return totals


def single_versions(holder):
    for version in holder.versions:
        for part in version.subsystems or ():
            yield from single_versions(part)
        yield from [] if version.is_assembly else [version]


@lru_cache(maxsize=8)
def _volume_slices(demand, sizes):
    """Between two totals that units can deliver, or two demands, nothing changes."""
    edges, peak = {Fraction(0)}, max(level for level, _ in demand)
    for own in sizes:
        reached = {Fraction(0)}
        while reached := {total + size for total in reached for size in own if 0 < size < peak - total}:
            edges |= reached
    edges = sorted(edges | {level for level, _ in demand})
    return edges[1:], [(high - low) * sum(w for level, w in demand if level >= high) for low, high in pairwise(edges)]


def conditions(system):
    """(levels, weights)"""
    if system.kind != "capacity":
        return [None], [1]
    demand = tuple((exact(row.level), exact(row.weight)) for row in system.demand)
    if system.measure == "time":
        return list(zip(*demand, strict=True))
    sizes = (
        frozenset(row[0] for v in single_versions(part) for row in unit_table(system, v, 0))
        for part in system.subsystems
    )
    return _volume_slices(demand, tuple(sizes))


def uses_of(part, counts, insides, copies=1):
    for version, count, inside in held_in(part, counts, insides):
        owned = copies * min(count, version.installed)
        yield "cost", -owned * exact(version.uses.get("cost", 0)) if version.installed else exact(version.fixed_cost)
        for resource, amount in (*version.uses.items(), (YEARLY, version.yearly_cost)):
            yield resource, copies * count * exact(amount)
        for inner, (own, _, _, within) in zip(version.subsystems or (), inside, strict=True):
            yield from uses_of(inner, own, within, copies * count)


def filling_figures(system, part, counts, strategy="active", running=None, insides=None):
    """(uses, chance of working per level in the worst case, the same in the best case)."""
    uses = defaultdict(Fraction)
    for resource, amount in uses_of(part, counts, insides):
        uses[resource] += amount
    levels, cases = conditions(system)[0] if system.kind == "capacity" else [part.required], []
    for best in (False, True):
        totals = totals_of(system, part, counts, strategy, running, insides, best)
        cases.append([sum(p for total, p in totals.items() if total >= level) for level in levels])
    return uses, *cases


def sizes_in(system, part, counts, insides):
    """Of each unit with nothing failed, rising."""

    def size(version, inside):
        stages = zip(version.subsystems or (), inside, strict=True)
        return (
            min(sum(sizes_in(system, stage, own[0], own[3])) for stage, own in stages)
            if inside
            else max(unit_table(system, version, True))[0]
        )

    return sorted(
        size(version, inside) for version, count, inside in held_in(part, counts, insides) for _ in range(count)
    )


def keeps_reserve(system, part, counts, insides=None):
    if not getattr(part, "reserve_units", 0):
        return True
    return sum(sizes_in(system, part, counts, insides)[: -part.reserve_units]) >= max(
        exact(row.level) for row in system.demand
    )


def has_shock(part):
    return part.common_cause.same or any(has_shock(inner) for v in part.versions for inner in v.subsystems or ())


def configurations(system, part, nested=False):
    """(counts, strategy, running, for each version the configurations inside it) of everything that is allowed."""
    most, required = part.max_units or 99, getattr(part, "required", 1)
    strategies, mixing = getattr(part, "strategies", ("active",)), part.mixing and not getattr(part, "crews", None)
    mixing = mixing and not (nested and has_shock(part))
    inner = [[list(configurations(system, each, True)) for each in v.subsystems or ()] for v in part.versions]
    if part.optional:
        yield (0,) * len(inner), "active", None, ((),) * len(inner)
    for counts in product(
        *(range(v.min_count, min(most if v.max_count is None else v.max_count, most) + 1) for v in part.versions)
    ):
        if any(
            n < v.installed or (v.is_assembly and n > v.installed > 0)
            for v, n in zip(part.versions, counts, strict=True)
        ):
            continue
        single, units, ways = sum(map(bool, counts)) == 1, sum(counts), []
        if ("active" in strategies and (single or mixing)) or (strategies == ("mixed",) and units == 1):
            ways.append(("active", None))
        ways += [("cold", None)] * ("cold" in strategies and single)
        ways += [("mixed", running) for running in range(2, units) if "mixed" in strategies and single]
        if ways and max(part.min_units, required) <= units <= most:
            for insides in product(
                *(product(*own) if count else [()] for own, count in zip(inner, counts, strict=True))
            ):
                yield from ((counts, *way, insides) for way in ways if keeps_reserve(system, part, counts, insides))


def fillings(system, part):
    return (filling_figures(system, part, *configuration) for configuration in configurations(system, part))


def working_states(system):
    names = [part.name for part in system.subsystems]
    paths = [[names.index(name) for name in path] for path in getattr(system, "paths", None) or [names]]
    return [up for up in product((0, 1), repeat=len(names)) if any(all(up[i] for i in path) for path in paths)]


def system_figures(system, parts, working, weights=None):
    weights, uses = weights or conditions(system)[1], defaultdict(Fraction)
    for part in parts:
        for resource, amount in part[0].items():
            uses[resource] += amount

    def success(case, level):
        chances = [part[case][level] for part in parts]
        return sum(prod(p if on else 1 - p for p, on in zip(chances, up, strict=True)) for up in working)

    return Figures(uses, *(sum(w * success(case, k) for k, w in enumerate(weights)) / sum(weights) for case in (1, 2)))


def all_designs(system):
    working, weights = working_states(system), conditions(system)[1]
    options = [
        [(int(any(own[0])), filling_figures(system, part, *own)) for own in configurations(system, part)]
        for part in system.subsystems
    ]
    designs = (list(zip(*parts, strict=True)) for parts in product(*options))
    return [system_figures(system, parts, working, weights) for built, parts in designs if built in working]


def configuration_of(part, filling):
    inside = filling.inside or {}
    insides = [tuple(map(configuration_of, v.subsystems or (), inside.get(v.name, ()))) for v in part.versions]
    return (
        [filling.counts.get(v.name, 0) for v in part.versions],
        filling.strategy or "active",
        filling.running,
        insides,
    )


def design_figures(system, design):
    pairs = zip(system.subsystems, design.subsystems, strict=True)
    parts = [filling_figures(system, part, *configuration_of(part, filling)) for part, filling in pairs]
    return system_figures(system, parts, working_states(system))


def meets(goal, figures):
    within = all(figures.uses[resource] <= exact(limit) for resource, limit in goal.limits.items())
    target = exact(goal.target or 0)
    return within and getattr(figures, goal.basis) >= target - min(target, 1 - target) / 10**13  # the stated tie


def total_cost(project, figures):
    economics, system = project.economics, project.system
    annuity = sum((1 + exact(economics.discount_rate)) ** -year for year in range(1, int(economics.years) + 1))
    exposure = 1 if system.kind == "mission" else annuity * 8760
    if getattr(system, "measure", "") == "volume":
        exposure *= sum(conditions(system)[1]) / sum(exact(row.weight) for row in system.demand)
    losses = exposure * exact(economics.loss_cost) * (1 - getattr(figures, project.goal.basis))
    return figures.uses["cost"] + annuity * figures.uses[YEARLY] + losses


def best_points(goal, designs):
    """The goal's answer as points to minimise: (cost, failure), or (worst failure, best failure)."""
    points = sorted({point_of(goal, design) for design in designs if meets(goal, design)})
    if goal.kind == "most_reliable":
        return sorted(points, key=lambda point: point[::-1])[:1]
    front = []
    for point in points:
        if not front or point[1] < front[-1][1]:
            front.append(point)
    if goal.kind == "cost_front" and len(front) > 1:
        front = [point for point in front if point[1] < 1]  # a design that never works is not listed
    return front[:1] if goal.kind == "cheapest" else front


def point_of(goal, figures):
    if goal.kind == "interval_front":
        return 1 - figures.worst, 1 - figures.best
    return figures.uses["cost"], 1 - getattr(figures, goal.basis)
