"""Shares a budget among tunable subsystems whose unit counts are fixed."""

from math import exp, expm1, log, log1p

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.lives import SMALLEST
from rapcore.evaluation.structure import combine
from rapcore.evaluation.tunable import Tuning, tuned_figures
from rapcore.jit import kernel


@kernel
def _fit(aims: Floats, rates: Floats, least: Floats, most: Floats, budget: float, logs: Floats) -> None:
    """Sets logs = clip(aims − rates × shift), with the shift at which the costs exp(logs) add up to the budget."""
    low, high, shift = -2000.0, 2000.0, 0.0
    for _ in range(100):
        total, slope = 0.0, 0.0
        for i in range(len(aims)):
            logs[i] = min(max(aims[i] - rates[i] * shift, least[i]), most[i])
            cost = exp(logs[i])
            total += cost
            slope += rates[i] * cost if least[i] < logs[i] < most[i] else 0.0
        if abs(total - budget) <= 1e-14 * budget or high - low < 1e-13:
            return
        low, high = (shift, high) if total > budget else (low, shift)
        shift += log(total / budget) * total / slope if slope > 0 else np.inf
        if not low < shift < high:
            shift = (low + high) / 2


@kernel
def tune(
    tuning: Tuning, diagram: Ints, units: Floats, logs: Floats, budget: float, rounds: int, reliability: Floats
) -> float:
    """Improves the logarithms of the subsystems' costs; writes the unit reliabilities and returns −log success.

    At an optimum, a little more money lowers failure equally wherever it is spent. Failure goes roughly with a
    power of cost, so each round solves that condition for the local powers, and takes as much of the step as helps.
    """
    alpha, beta, _, _, _, _, low, high, time = tuning
    parts, weights, nodes, reach = len(units), np.ones(1), np.empty((len(diagram), 2)), np.empty(len(diagram))
    factor, least, most, power = np.empty(parts), np.empty(parts), np.empty(parts), np.empty(parts)
    aims, rates, gain, trial = np.empty(parts), np.ones(parts), np.zeros(parts), np.empty(parts)
    failures, floor, ceiling = np.empty((parts, 1, 1)), 0.0, 0.0
    for i in range(parts):
        factor[i] = log(alpha[i] * (units[i] + exp(units[i] / 4))) + beta[i] * log(time)
        least[i], most[i] = factor[i] - beta[i] * log(-log(low[i])), factor[i] - beta[i] * log(-log(high[i]))
        floor, ceiling, aims[i] = floor + exp(least[i]), ceiling + exp(most[i]), logs[i]
    if floor > budget * (1 + 1e-12):
        return np.inf
    loss, stride = np.inf, 1.0
    for _ in range(rounds):
        _fit(aims, rates, least, most, min(budget, ceiling), trial)
        for i in range(parts):
            hazard = exp((factor[i] - trial[i]) / beta[i])
            unit_failure = -expm1(-hazard)
            failures[i, 0, 0] = max(unit_failure ** units[i], SMALLEST)
            power[i] = units[i] * hazard * (1 - unit_failure) / (beta[i] * unit_failure)
        failure, success = combine(diagram, weights, failures, 0, nodes)
        tried = -log1p(-failure) if failure < 0.5 else -log(max(success, SMALLEST))
        settled = abs(tried - loss) < 1e-14 * tried
        if tried < loss:
            loss, stride, side = tried, min(stride * 1.3, 2.0), int(failure >= 0.5)
            for node in range(len(diagram)):
                reach[node] = node == len(diagram) - 1
            for i in range(parts):
                logs[i], gain[i], rates[i] = trial[i], 0.0, 1 / (1 + power[i])
            for node in range(len(diagram) - 1, 1, -1):  # Birnbaum importances, from the root down
                i, failed, working = diagram[node, 0], diagram[node, 1], diagram[node, 2]
                gain[i] += reach[node] * abs(nodes[failed, side] - nodes[working, side])
                reach[failed] += reach[node] * failures[i, 0, 0]
                reach[working] += reach[node] * (1 - failures[i, 0, 0])
            for i in range(parts):
                share = gain[i] * failures[i, 0, 0] * power[i] / max(min(failure, success), SMALLEST)
                gain[i] = rates[i] * (log(max(share, SMALLEST)) + log(min(budget, ceiling)) - logs[i])
        else:
            stride /= 3
        if settled or stride < 1e-4:
            break
        for i in range(parts):
            aims[i] = logs[i] + stride * gain[i]
    for i in range(parts):
        reliability[i] = min(max(exp(-exp((factor[i] - logs[i]) / beta[i])), low[i]), high[i])
        reliability[i] = high[i] if logs[i] >= most[i] - 1e-13 else reliability[i]
    nudge = 1e-16
    while nudge < 10:  # rounding must not leave the design a hair over the budget
        cost = 0.0
        for i in range(parts):
            cost += tuned_figures(alpha[i], beta[i], 0.0, 0.0, time, units[i], reliability[i])[0]
        if cost <= budget:
            return loss
        for i in range(parts):
            reliability[i] = max(reliability[i] - nudge, low[i])
        nudge *= 2
    return np.inf


@kernel
def tune_all(tuning: Tuning, diagram: Ints, rows: Floats, logs: Floats, budget: float, rounds: int) -> Floats:
    """Tunes each design row in place, from its own `logs`; returns the losses."""
    parts, losses = logs.shape[1], np.empty(len(rows))
    for index in range(len(rows)):
        row = rows[index]
        losses[index] = tune(tuning, diagram, row[:parts], logs[index], budget, rounds, row[parts:])
    return losses
