"""Bounds a box of designs, and cuts off the parts of it that hold no design of the region.

The two feed each other: a smaller box has closer chords, so a higher bound, which cuts off more.
"""

from math import expm1, inf, log
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.tolerances import ROUNDING, SMALLEST
from rapcore.exact.tunable.formulation import FAILS, WORKS, Options, cost_at, log_chances, log_complement
from rapcore.exact.tunable.lagrangian import (
    COST,
    VOLUME,
    WEIGHT,
    Dual,
    Mix,
    Relaxation,
    lowest_point,
    priced,
    solve_dual,
)
from rapcore.exact.tunable.lines import in_pieces, lines_under, slack_of
from rapcore.exact.tunable.minorants import secant, system_hazard, tangent
from rapcore.exact.tunable.region import Region, hazard_at, hollowness, least_total, most_cost
from rapcore.jit import kernel

UNRELIABLE = 0.7  # above this hazard, ln failure no longer tells small successes apart
_PROGRESS = 0.9  # a round that leaves more than this share of the gap is idle
_IDLE_ROUNDS = 2
_CHORD_SHARE = 0.3  # of the gap, that the chords' errors may add up to
_NEWTON_STEPS = 6
_WORTHWHILE = 0.01  # a step is not taken for an excess below this share of the gap


class Box(NamedTuple):
    """All designs made of these options, with a hazard from `least` to `most`. The rest are hints."""

    options: Options
    least: float
    most: float
    anchor: Floats  # each subsystem's ln q, where the tangent is taken
    multipliers: Floats
    gap: float  # by how much the last bound fell short of ruling the box out, on the level's scale


class Bounded(NamedTuple):
    """What is left of a box, and where its bound is loose. It is empty if it has no options."""

    box: Box
    total: float  # no design that is left has a lower cost + price × failure
    mix: Mix
    looseness: Floats  # on the level's scale: by subsystem, and last that of the range of hazards
    rounds: int


@kernel
def _within_limits(options: Options, parts: int, budget: float) -> tuple[Options, float]:
    """(the options that fit beside the least of all other subsystems, the least cost). Works in place."""
    least, spare = np.full((parts, 3), inf), np.full(3, 1 + ROUNDING)
    spare[COST] *= budget
    for option in options:
        if option["low"] <= option["high"]:
            for resource, use in enumerate((cost_at(option, option["high"]), option["volume"], option["weight"])):
                least[option["part"], resource] = min(least[option["part"], resource], use)
    cheapest, kept = 0.0, 0
    for part in range(parts):
        cheapest += least[part, COST] * (1 - ROUNDING)
        for resource in range(3):
            spare[resource] -= least[part, resource]
    if min(spare[COST], spare[VOLUME], spare[WEIGHT]) < 0:
        return options[:0], cheapest
    for index in range(len(options)):
        option = options[index]
        own = least[option["part"]]
        if (
            option["low"] > option["high"]
            or option["volume"] > own[VOLUME] + spare[VOLUME]
            or option["weight"] > own[WEIGHT] + spare[WEIGHT]
        ):
            continue
        if cost_at(option, option["high"]) <= own[COST] + spare[COST]:
            dearest = (option["log_cost"] - log(own[COST] + spare[COST])) / option["beta"]
            option["low"] = min(max(option["low"], dearest), option["high"])
            options[kept] = options[index]
            kept += 1
    return options[: kept if _each_part_is_held(options[:kept], parts) else 0], cheapest


@kernel
def _each_part_is_held(options: Options, parts: int) -> bool:
    held = 0
    for option in options:
        held += option["part"] == held
    return held == parts


@kernel
def _extremes(options: Options, parts: int) -> tuple[Floats, Floats]:
    """(ln q, ln p) of each subsystem at its best, and at its worst."""
    best, worst = np.full((parts, 2), inf), np.full((parts, 2), -inf)
    for option in options:
        part = option["part"]
        log_failure, log_success = log_chances(option["units"], option["low"])
        if log_failure < best[part, FAILS]:
            best[part, FAILS], best[part, WORKS] = log_failure, log_success
        log_failure, log_success = log_chances(option["units"], option["high"])
        if log_failure > worst[part, FAILS]:
            worst[part, FAILS], worst[part, WORKS] = log_failure, log_success
    return best, worst


@kernel
def _reduce_ranges(options: Options, lines: Options, dual: Dual) -> None:
    """Reduced-cost fixing. No design of the region has a priced term above its subsystem's least by more than the gap.

    The term is convex in t, so a Newton step from an end that is too high never passes a point that is low enough.
    """
    multiplier = dual.multipliers[COST]
    for index in range(len(options)):
        option, line = options[index], lines[index]
        allowed = dual.minima[option["part"]] - dual.surplus + ROUNDING * abs(line["intercept"])
        lowest, cost = lowest_point(option, line, multiplier, log(multiplier))
        if priced(option, line, dual.multipliers, lowest, cost) > allowed:
            option["low"] = inf
            continue
        for is_low in (True, False):
            end = option["low"] if is_low else option["high"]
            for _ in range(_NEWTON_STEPS):
                cost = cost_at(option, end)
                excess = priced(option, line, dual.multipliers, end, cost) - allowed
                step = -excess / (line["slope"] - multiplier * option["beta"] * cost)
                if not (excess > -_WORTHWHILE * dual.surplus and 0 < step / (lowest - end) < 1):
                    break
                end += step
            option["low"], option["high"] = (end, option["high"]) if is_low else (option["low"], end)


@kernel
def _rejoined(pieces: Options) -> Options:
    """Each option again as one range, which spans what is left of its pieces. Works in place."""
    kept = 0
    for index in range(len(pieces)):
        piece, last = pieces[index], pieces[max(kept - 1, 0)]
        if piece["low"] > piece["high"]:
            continue
        if kept and last["part"] == piece["part"] and last["units"] == piece["units"]:
            last["high"] = piece["high"]
        else:
            pieces[kept] = pieces[index]
            kept += 1
    return pieces[:kept]


@kernel
def _move_anchor(anchor: Floats, mix: Mix, stride: float) -> None:
    """A Frank–Wolfe step towards the mix. The weights grow as e^anchor, so a long step is cut short."""
    for part in range(len(anchor)):
        move = 0.0
        for design in range(4):
            if mix.shares[design] > 0:
                log_failure = log_chances(mix.units[design, part], mix.points[design, part])[FAILS]
                move += mix.shares[design] * (log_failure - anchor[part])
        anchor[part] += stride * min(max(move, -2.0), 2.0)


@kernel
def _narrowed(region: Region, least: float, most: float) -> Region:
    return Region(region.budget, region.price, region.total, max(region.least, least), min(region.most, most))


@kernel
def _within_extremes(region: Region, least: float, most: float, cheapest: float) -> Region:
    """Between the hazards of the box's best and worst design, and with losses that leave room for its least cost."""
    most = max(most, SMALLEST) * (1 + ROUNDING)
    if region.price > 0:
        most = min(most, hazard_at((region.total - cheapest) / region.price))
    return _narrowed(region, least * (1 - ROUNDING), most)


@kernel
def _above_floor(region: Region, dual: Dual, by_hazard: bool) -> Region:
    """Even a design that spends all it may has a level of at least the floor less λ × that cost."""
    level = dual.floor - dual.multipliers[COST] * most_cost(region, region.least)
    return _narrowed(region, min(level if by_hazard else -log_complement(level), region.most), inf)


@kernel
def _anchor_within(anchor: Floats, best: Floats, worst: Floats) -> Floats:
    """Moves the anchor into the box, and returns (ln q, ln p) there."""
    chances = np.empty((len(anchor), 2))
    for part in range(len(anchor)):
        anchor[part] = min(max(anchor[part], best[part, FAILS]), worst[part, FAILS])
        chances[part, FAILS], chances[part, WORKS] = anchor[part], log_complement(anchor[part])
    return chances


@kernel
def tighten(box: Box, wanted: Region, diagram: Ints, in_series: bool, most_rounds: int) -> Bounded:
    """Works on the box's arrays in place."""
    options, anchor, multipliers, parts = box.options, box.anchor, box.multipliers, len(box.anchor)
    region, total, gap, idle, rounds = _narrowed(wanted, box.least, box.most), 0.0, inf, 0, 0
    weights, looseness = np.empty((parts, 2)), np.zeros(parts + 1)
    mix, is_empty = Mix(np.zeros(4), np.zeros((4, parts)), np.zeros((4, parts))), True
    while True:
        options, cheapest = _within_limits(options, parts, most_cost(region, region.least))
        if not len(options):
            break
        best, worst = _extremes(options, parts)
        region = _within_extremes(region, system_hazard(diagram, best), system_hazard(diagram, worst), cheapest)
        if region.least >= region.most:
            break

        by_hazard = in_series or region.most > UNRELIABLE
        if by_hazard:
            constant, pieces = secant(diagram, best, worst, weights), options
        else:
            constant = tangent(diagram, _anchor_within(anchor, best, worst), FAILS, weights)
            pieces = in_pieces(options, weights, _CHORD_SHARE * min(gap, box.gap) / parts)
        # Tangents for a multiplier of 0 are flat and would keep it at 0. This one costs a tenth of the gap at most.
        smallest = 0.1 * min(gap, region.most - region.least) / most_cost(region, region.least)
        lines = lines_under(pieces, weights, by_hazard, max(multipliers[COST], smallest))
        dual, mix = solve_dual(Relaxation(pieces, lines, constant, region, by_hazard), multipliers, parts)
        rounds, multipliers = rounds + 1, dual.multipliers
        if dual.surplus > 0:
            break

        region = _above_floor(region, dual, by_hazard)
        total = max(total, cheapest - region.price * expm1(-region.least))
        if multipliers[COST] > 0:
            total = max(total, least_total(region, by_hazard, multipliers[COST], dual.floor))
        idle, gap = 0 if -dual.surplus < _PROGRESS * gap else idle + 1, min(gap, -dual.surplus)
        if idle == _IDLE_ROUNDS or rounds == most_rounds:
            for option in options[: 0 if in_series else len(options)]:
                error = slack_of(option, weights[option["part"]], by_hazard)
                looseness[option["part"]] = max(looseness[option["part"]], error)
            looseness[parts], is_empty = multipliers[COST] * hollowness(region) if by_hazard else 0.0, False
            break

        if not by_hazard:
            _move_anchor(anchor, mix, 0.5 / (1 + idle + rounds / 4))
        _reduce_ranges(pieces, lines, dual)
        options = _rejoined(pieces)
    left = Box(options[: 0 if is_empty else len(options)], region.least, region.most, anchor, multipliers, gap)
    return Bounded(left, total, mix, looseness, rounds)
