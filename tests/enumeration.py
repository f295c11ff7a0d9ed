"""Plain enumeration in exact fractions: the oracle for evaluation and for the exact search."""

from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from itertools import product
from math import factorial, prod
from typing import NamedTuple


class Figures(NamedTuple):
    uses: dict
    worst: Fraction  # success
    best: Fraction


def exact(number):
    return Fraction(repr(number))


def decay(mean):
    return Fraction((-Decimal(mean.numerator) / mean.denominator).exp())


def ends(probability):
    return tuple(map(exact, probability if isinstance(probability, tuple) else (probability, probability)))


def extreme_table(states, best):
    """From the bounds on the cumulative distribution, not by the greedy filling that the product uses."""
    rows = sorted(((exact(s.performance), *ends(s.probability)) for s in states), reverse=best)
    totals = [min(sum(r[2] for r in rows[:k]), 1 - sum(r[1] for r in rows[k:])) for k in range(1, len(rows) + 1)]
    return [(row[0], total - before) for row, total, before in zip(rows, totals, [0, *totals], strict=False)]


def unit_table(system, version, best):
    if system.kind == "capacity":
        return extreme_table(version.states, best)
    life = version.life
    works = (
        ends(life.reliability)[best] if life.kind == "fixed" else decay(exact(life.rate) * exact(system.mission_time))
    )
    return [(0, 1 - works), (1, works)]


def standby(system, part, version, units):
    """Exponential lives, and a switch that acts on demand."""
    mean, switch = exact(version.life.rate) * part.required * exact(system.mission_time), exact(part.switch.reliability)
    return decay(mean) * sum((mean * switch) ** j / factorial(j) for j in range(units - part.required + 1))


def filling_figures(system, part, counts, cold=False):
    """(uses, chance of working per level in the worst case, the same in the best case)."""
    units = [version for version, count in zip(part.versions, counts, strict=True) for _ in range(count)]
    uses = defaultdict(Fraction)
    for version in units:
        for resource, amount in version.uses.items():
            uses[resource] += exact(amount)
    if cold:
        return uses, *[[standby(system, part, units[0], len(units))]] * 2
    levels = [exact(row.level) for row in system.demand] if system.kind == "capacity" else [part.required]
    cases = []
    for best in (False, True):
        totals = {0: Fraction(1)}
        for version in units:
            totals, before = defaultdict(Fraction), totals
            for (total, p), (performance, q) in product(before.items(), unit_table(system, version, best)):
                totals[total + performance] += p * q
        cases.append([sum(p for total, p in totals.items() if total >= level) for level in levels])
    return uses, *cases


def fillings(system, part):
    most, required = part.max_units or 99, getattr(part, "required", 1)
    strategies = getattr(part, "strategies", ("active",))
    for counts in product(
        *(range(v.min_count, min(most if v.max_count is None else v.max_count, most) + 1) for v in part.versions)
    ):
        single = sum(map(bool, counts)) == 1
        if max(part.min_units, required) <= sum(counts) <= most:
            if "active" in strategies and (single or part.mixing):
                yield filling_figures(system, part, counts)
            if "cold" in strategies and single:
                yield filling_figures(system, part, counts, cold=True)


def working_states(system):
    names = [part.name for part in system.subsystems]
    paths = [[names.index(name) for name in path] for path in getattr(system, "paths", None) or [names]]
    return [up for up in product((0, 1), repeat=len(names)) if any(all(up[i] for i in path) for path in paths)]


def system_figures(system, parts, working):
    weights = [exact(row.weight) for row in system.demand] if system.kind == "capacity" else [1]
    uses = defaultdict(Fraction)
    for part in parts:
        for resource, amount in part[0].items():
            uses[resource] += amount

    def success(case, level):
        chances = [part[case][level] for part in parts]
        return sum(prod(p if on else 1 - p for p, on in zip(chances, up, strict=True)) for up in working)

    return Figures(uses, *(sum(w * success(case, k) for k, w in enumerate(weights)) / sum(weights) for case in (1, 2)))


def all_designs(system):
    working = working_states(system)
    options = [list(fillings(system, part)) for part in system.subsystems]
    return [system_figures(system, parts, working) for parts in product(*options)]


def design_figures(system, design):
    parts = [
        filling_figures(system, part, [f.counts.get(v.name, 0) for v in part.versions], f.strategy == "cold")
        for part, f in zip(system.subsystems, design.subsystems, strict=True)
    ]
    return system_figures(system, parts, working_states(system))


def meets(goal, figures):
    within = all(figures.uses[resource] <= exact(limit) for resource, limit in goal.limits.items())
    target = exact(goal.target or 0)
    return within and getattr(figures, goal.basis) >= target - min(target, 1 - target) / 10**13  # the stated tie


def best_points(goal, designs):
    """The goal's answer as points to minimise: (cost, failure), or (worst failure, best failure)."""
    points = sorted({point_of(goal, design) for design in designs if meets(goal, design)})
    if goal.kind == "most_reliable":
        return sorted(points, key=lambda point: point[::-1])[:1]
    front = []
    for point in points:
        if not front or point[1] < front[-1][1]:
            front.append(point)
    return front[:1] if goal.kind == "cheapest" else front


def point_of(goal, figures):
    if goal.kind == "interval_front":
        return 1 - figures.worst, 1 - figures.best
    return figures.uses["cost"], 1 - getattr(figures, goal.basis)
