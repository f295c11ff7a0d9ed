"""The tangent bound, for diagrams of any width.

Failure is a sum, over the diagram's paths to FAILED, of products of q_i and 1 − q_i. For any weights w on these
paths that add up to 1, Jensen's inequality gives
    log failure ≥ Σ w · log(chance of the path / w) = entropy(w) + Σ_i a_i · log q_i + b_i · log(1 − q_i),
where a_i and b_i are the weights of the paths on which block i fails and works. This is a tangent plane of a convex
function, as in geometric programming (Boyd, Kim, Vandenberghe and Hassibi, Optimization and Engineering 8, 2007). It
is a sum over the blocks, so multipliers on the resources bound it. The weights are held as a flow through the diagram.
"""

from math import exp, expm1, inf, log, log1p
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.hazards import chances_of
from rapcore.evaluation.tolerances import INDISTINCT, ROUNDING, SMALLEST
from rapcore.exact.effort import CALL, Effort
from rapcore.exact.network.layers import BEST, FAILED
from rapcore.exact.network.problem import Bound, Choices, Network, Parents
from rapcore.exact.network.regions import Region, Requirement
from rapcore.jit import kernel, kernel_in_place

# Logarithms need chances above 0. A failure above this is lowered to it, which can only help. Those below a floor are
# raised to it, which adds at most the floor to the system's failure for each block; the bound takes that off again.
_HIGHEST_FAILURE = 0.9
_FLOORS_SHARE = 0.003  # of the failure of interest, for all blocks together
_CLOSE = 0.05  # a relaxed option whose score is this near the best real one will get in the way
_STEP, _MULTIPLIER_STEP, _PENALTY = 0.1, 0.2, 10.0  # of the descent


class _Cut(NamedTuple):
    """From one layer on:  failure ≥ belief[FAILED] + exp((constant + flow · log belief − λ·left) / Σ flow) − floors."""

    flow: Floats  # [nodes]; none at FAILED
    constant: float
    multipliers: Floats
    floors: float


class _Options(NamedTuple):
    """Those of all blocks, in one list."""

    block: Ints
    first: Ints  # [blocks]
    logs: Floats  # [options, (log q, log(1 − q))]
    shares: Floats  # [options, resources]: of the slack; 0 for a resource that cannot run out


class TangentBound(Bound):
    def __init__(self, network: Network, case: int, region: Region, effort: Effort) -> None:
        self.network, self.case = network, case
        choices, slack = network.choices[case], network.slack(region)
        floors = max(_FLOORS_SHARE * float(chances_of(region.ceilings)[0][case]), INDISTINCT)
        # Tuned for where the answer is likely to be; it holds for any budget.
        slack[0] = np.clip(region.likely_cost - network.least[0, 0], slack[0] / 1e3, slack[0])
        per_slack = np.divide(1.0, slack, out=np.zeros(len(slack)), where=network.binding(region))
        effort.require_memory(6 * 16 * len(choices) * max(network.widths))
        options = _listed(choices, floors / len(choices), per_slack)
        flows, multipliers = _descend(options, network.sides, effort)
        scores = _scores(options, _exponents(flows, network.sides), multipliers)
        self.wanting = [
            subsystem
            for module, own in zip(network.modules, np.split(scores, options.first[1:]), strict=True)
            if own[module.relaxed].min(initial=inf) < own[~module.relaxed].min(initial=inf) + _CLOSE
            for subsystem in module.subsystems
        ]
        least = np.minimum.reduceat(scores, options.first)
        constants = _constants(flows, least) - ROUNDING * (np.abs(least).sum() + multipliers.sum() + 1e3)
        through = [*flows.sum(axis=2), np.zeros(2)]
        self._cuts = [
            _Cut(flow[:width], constant, multipliers * per_slack, floors)
            for flow, width, constant in zip(through, network.widths, constants.tolist(), strict=True)
        ]

    def aim(self, region: Region) -> None:
        self.region = region

    def screen(self, stage: int, parents: Parents, scores: Floats, cutoff: float) -> int:
        choices = self.network.choices[self.case][stage]
        # Scores of a total cost are measured from the ceiling, so a beam's cutoff must not move it.
        need = self.region.requirement(self.case, inf if self.region.failure_price else cutoff)
        return _screen(parents, choices, self._cuts[stage + 1], need, scores)

    def least_hazards(self, slacks: Floats) -> Floats:
        cut = self._cuts[0]
        failure = np.exp(np.minimum(cut.constant - slacks @ cut.multipliers, 0.0)) - cut.floors
        return np.asarray(-np.log1p(-np.clip(failure, 0.0, _HIGHEST_FAILURE)))


def _listed(choices: list[Choices], floor: float, per_slack: Floats) -> _Options:
    sizes = [len(options.extra) for options in choices]
    failure = np.clip(np.concatenate([options.failure for options in choices]), floor, _HIGHEST_FAILURE)
    return _Options(
        np.repeat(np.arange(len(sizes)), sizes),
        np.cumsum([0, *sizes[:-1]]),
        np.column_stack([np.log(failure), np.log1p(-failure)]),
        np.concatenate([options.extra for options in choices]) * per_slack,
    )


def _descend(options: _Options, sides: Ints, effort: Effort) -> tuple[Floats, Floats]:
    """(flows, multipliers) for a high bound; any would be valid.

    Each block mixes its options. Mirror descent moves the mixtures down the tangent at their mean logarithms, while
    the multipliers rise with the overuse. The iterates circle around the saddle point, so the later ones are averaged.
    """
    block, first = options.block, options.first
    logits, multipliers = -len(first) * options.shares.sum(axis=1), np.where(options.shares.any(axis=0), 3.0, 0.0)
    mean_flows, mean_multipliers = np.zeros(sides.shape), np.zeros(len(multipliers))
    for turn in range(rounds := effort.tactics.tangent_rounds):
        mixture = np.exp(logits - np.maximum.reduceat(logits, first)[block])
        mixture /= np.add.reduceat(mixture, first)[block]
        flows = _flows(sides, np.exp(np.add.reduceat(mixture[:, None] * options.logs, first)))
        overuse = np.einsum("o,or->r", mixture, options.shares) - 1
        charged = np.maximum(multipliers + _PENALTY * overuse, 0.0)
        logits -= _STEP * _scores(options, _exponents(flows, sides), charged)
        multipliers = np.maximum(multipliers + _MULTIPLIER_STEP * overuse, 0.0)
        if turn >= rounds // 2:
            mean_flows += flows / (rounds - rounds // 2)
            mean_multipliers += charged / (rounds - rounds // 2)
        effort.spend(CALL + 50 * len(block) + 10 * flows.size)
    return mean_flows, mean_multipliers


def _exponents(flows: Floats, sides: Ints) -> Floats:
    """[blocks, (a, b)]. A node whose two edges lead to the same place does not ask about its block."""
    return np.asarray((flows * (sides[:, :, :1] != sides[:, :, 1:])).sum(axis=1))


def _scores(options: _Options, exponents: Floats, multipliers: Floats) -> Floats:
    tangent = np.einsum("os,os->o", exponents[options.block], options.logs)
    return np.asarray(tangent + np.einsum("or,r->o", options.shares, multipliers))


def _constants(flows: Floats, least: Floats) -> Floats:
    """For each layer, from each block's least score.

    The paths that pass a layer carry the flow m. Weighted by flow / m, they have the entropy of the layer's nodes
    plus that of each later choice of an edge. So m × the bound on log failure is as `_Cut` says.
    """
    through = flows.sum(axis=2)
    of_edges = _entropies(flows.reshape(len(flows), -1)) - _entropies(through)
    of_nodes = _entropies(through) - _entropies(through.sum(axis=1, keepdims=True))
    return np.append(np.cumsum((of_edges + least)[::-1])[::-1] + of_nodes, 0.0)


def _entropies(weights: Floats) -> Floats:
    return np.asarray(-(weights * np.log(np.maximum(weights, SMALLEST))).sum(axis=1))


@kernel
def _flows(sides: Ints, chances: Floats) -> Floats:
    """flow[block, node, side] of the paths to FAILED, each weighted by its product of chances[block, side]."""
    blocks, width = len(sides), sides.shape[1]
    failure, flows = np.zeros((blocks + 1, width)), np.zeros(sides.shape)
    failure[blocks, FAILED] = 1.0
    for block in range(blocks - 1, -1, -1):
        for node in range(width):
            down, up = sides[block, node, 0], sides[block, node, 1]
            flows[block, node, 0] = failure[block + 1, down] * (1.0 if down == up else chances[block, 0])
            flows[block, node, 1] = failure[block + 1, up] * (0.0 if down == up else chances[block, 1])
            failure[block, node] = flows[block, node, 0] + flows[block, node, 1]
    arriving = np.zeros((blocks + 1, width))
    arriving[0, BEST] = 1.0
    for block in range(blocks):
        arriving[block, FAILED] = 0.0
        for node in range(width):
            for side in range(2):  # where the chances underflow, the flow must still go on
                share = flows[block, node, side] / failure[block, node] if failure[block, node] > 0 else 1.0 - side
                flows[block, node, side] = share * arriving[block, node]
                arriving[block + 1, sides[block, node, side]] += flows[block, node, side]
    return flows


@kernel
def _screen(parents: Parents, choices: Choices, cut: _Cut, need: Requirement, scores: Floats) -> int:
    """Options are taken from the most reliable down. Each one's belief bounds the next, so most need no logarithms."""
    left, down, up = parents
    steps, flow, highest = 0, cut.flow.sum(), -expm1(-need.hazard) * (1 + ROUNDING)
    for label in range(len(scores) if flow > 0 else 0):
        most_charge = inf
        for option in choices.strongest_first:
            score, scores[label, option], charge = scores[label, option], inf, cut.constant
            for resource in range(len(cut.multipliers)):
                charge += cut.multipliers[resource] * (choices.extra[option, resource] - left[label, resource])
            if score == inf or charge > most_charge:
                continue
            failure, success = choices.failure[option], choices.success[option]
            sure, logs = failure * down[label, FAILED] + success * up[label, FAILED] - cut.floors, 0.0
            for node in range(BEST, len(cut.flow)):
                if cut.flow[node] > 0:
                    logs += cut.flow[node] * _log(failure * down[label, node] + success * up[label, node])
            most_charge, steps = flow * _log(highest - sure) - logs, steps + 30 + 8 * len(cut.flow)
            if not charge <= most_charge:
                continue
            exponent, money = (charge + logs) / flow, left[label, 0] - choices.extra[option, 0]
            bound = sure + exp(exponent)
            if need.failure_price > 0:  # ranks by the total cost, shifted so that the line is at the ceiling
                spare = _most_spare(exponent, cut.multipliers[0] / flow, money, need) - need.failure_price * sure
                bound = highest - spare / need.failure_price
            if bound <= highest:
                scores[label, option] = max(score, -log1p(-min(bound, _HIGHEST_FAILURE)))
    return steps + 5 * scores.size


@kernel_in_place
def _log(chance: float) -> float:
    return log(chance) if chance > 0 else -inf


@kernel_in_place
def _most_spare(exponent: float, rate: float, money: float, need: Requirement) -> float:
    """The most of  headroom + saved − failure_price · exp(exponent + rate · saved)  for `saved` up to `money`."""
    saved = max(money, 0.0)
    if rate > 0:
        saved = min(max(-(exponent + log(need.failure_price) + log(rate)) / rate, 0.0), saved)
    return need.headroom + saved - need.failure_price * exp(exponent + rate * saved)
