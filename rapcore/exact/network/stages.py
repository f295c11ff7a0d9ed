"""Builds a network's designs block by block.

A label is its uses, then for each case its belief: the chance of standing at each node of the decision diagram.
"""

from collections.abc import Sequence
from functools import partial
from math import inf

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.dominance import nondominated
from rapcore.evaluation.hazards import hazard_of
from rapcore.exact.effort import CALL, SLICE
from rapcore.exact.incumbents import Incumbents
from rapcore.exact.labels import Labels, Stages, Trace
from rapcore.exact.network.adaptive import SMALL_SUCCESS
from rapcore.exact.network.layers import BEST, FAILED, Layer
from rapcore.exact.network.problem import Bound, Network, Parents
from rapcore.exact.network.regions import Focus, region_in
from rapcore.exact.threads import in_parallel
from rapcore.jit import kernel

_RIVALS = 100  # a label is compared with this many cheaper ones


class NeedsOptions(Exception):
    """A design with these relaxed options would be an improvement."""

    def __init__(self, subsystems: Ints, uses: Floats) -> None:
        self.subsystems, self.uses = subsystems, uses


class NetworkStages(Stages):
    """Serves any region within the limits that the network and its bounds were built for."""

    def __init__(self, incumbents: Incumbents, network: Network, bounds: Sequence[list[Bound]], focus: Focus) -> None:
        """`bounds` has a list for each case, the strongest first. Labels are ranked by those of the last case."""
        self.incumbents, self.options, self.network, self.bounds = incumbents, network.options, network, bounds
        self.count, self.most_options = len(network.modules), max(len(module.uses) for module in network.modules)
        self.resources, self.width = len(network.most), max(network.widths)
        self.label_width = self.resources + len(bounds) * self.width
        self.root = np.zeros((1, self.label_width))
        self._beliefs(self.root)[:, :, BEST] = 1.0
        self.aim(focus)

    def _beliefs(self, labels: Floats) -> Floats:
        """A view: [labels, cases, nodes]."""
        return labels[:, self.resources :].reshape(len(labels), len(self.bounds), self.width)

    def aim(self, focus: Focus) -> None:
        self.focus, self.region = focus, region_in(self.incumbents, focus, self.network.most)
        self.widened = False  # whether the region has since come to hold designs that it left out
        for bounds in self.bounds:
            for bound in bounds:
                bound.aim(self.region)

    def expand(self, stage: int, labels: Floats, start: int, cutoff: float, out: Labels) -> tuple[int, int, int]:
        """Takes ever more labels at a time, since it is not known beforehand how many of their children will fit."""
        options, nodes = len(self.network.modules[stage].uses), self.network.widths[stage + 1]
        label_steps = options * (8 + nodes) * len(self.bounds)
        size, steps, count = 0, 0, len(out.score) // options
        while start < len(labels) and steps < 2 * SLICE:
            batch = labels[start : start + min(count, 2 * SLICE // label_steps + 1)]
            pieces = in_parallel(
                partial(self._survivors, stage, batch, cutoff), len(batch), len(batch) * label_steps / 4
            )
            parent, option, score, work = (np.hstack(column) for column in zip(*pieces, strict=True))
            room, steps = len(out.score) - size, steps + int(work.sum()) + CALL // 2
            taken = len(batch) if len(parent) <= room else int(parent[room])
            born = int(parent.searchsorted(taken))
            new = out.take(slice(size, size + born))
            new.parent[:], new.option[:], new.score[:] = start + parent[:born], option[:born], score[:born]
            module, layer = self.network.modules[stage], self.network.layers[stage]
            _extend(labels, layer, module.uses, module.failure, module.success, new)
            size, start, count = size + born, start + taken, 8 * count
            if taken < len(batch):
                break
        return size, start, steps

    def _survivors(self, stage: int, labels: Floats, cutoff: float, piece: slice) -> tuple[Ints, Ints, Floats, int]:
        """(parent, option, score, steps) of the children of labels[piece] that pass every bound."""
        labels, module, steps = labels[piece], self.network.modules[stage], 0
        left = self.region.limits - self.network.least[stage] - labels[:, : self.resources]
        scores = np.empty((len(labels), len(module.uses)))
        scores[:] = np.where(module.relaxed & (not self.focus.with_relaxed), inf, -inf)
        for case, bounds in enumerate(self.bounds):
            if case:
                scores[scores < inf] = -inf
            column, nodes = self.resources + case * self.width, self.network.widths[stage + 1]
            parents = Parents(left, *_branches(labels, column, self.network.layers[stage], nodes))
            for bound in bounds:
                steps += bound.screen(stage, parents, scores, cutoff if case == len(self.bounds) - 1 else inf)
        places = np.flatnonzero(scores < cutoff)
        parent, option = np.divmod(places, len(module.uses))
        return piece.start + parent, option, scores.ravel()[places], steps + 2 * scores.size

    def thin(self, children: Labels) -> Labels:
        """The most promising first, so that a pass in batches meets good designs early.

        Failure = failure from BEST + Σ belief × (failure from the node − that from BEST), and no difference is
        negative. So a label with no more uses, and no more belief in any node but BEST, is at least as good. Where
        success is small, the belief in FAILED lacks the digits for this. On a wide diagram it hardly ever happens.
        """
        kept = np.arange(len(children.score))
        if len(kept) > 1 and self.network.is_narrow and self.region.ceilings.max() <= SMALL_SUCCESS:
            points = children.values.copy()
            self._beliefs(points)[:, :, BEST] = 0.0
            kept = nondominated(points, np.lexsort((children.score, points[:, 0])), _RIVALS)
            self.incumbents.effort.spend(8 * _RIVALS * len(points))
        return children.take(kept[np.argsort(children.score[kept], kind="stable")])

    def offer(self, picks: Ints) -> None:
        """Takes designs as picks[design, stage] of real options."""
        labels, designs = np.repeat(self.root, len(picks), axis=0), np.arange(len(picks))
        steps = [(designs, option.copy()) for option in picks.T]
        for module, layer, step in zip(self.network.modules, self.network.layers, steps, strict=True):
            children = Labels(np.empty_like(labels), *step, np.empty(len(picks)))
            _extend(labels, layer, module.uses, module.failure, module.success, children)
            labels = children.values
        self.finish(labels, Trace(steps))

    def finish(self, labels: Floats, trace: Trace) -> None:
        choices = np.empty((len(labels), len(self.options.first) - 1), np.int64)
        for module, picks in zip(self.network.modules, trace.choices(np.arange(len(labels))).T, strict=True):
            choices[:, module.subsystems] = module.choices[picks]
        relaxed, uses = self.options.relaxed[choices], labels[:, : self.resources]
        failure, success = (self._beliefs(labels)[:, :, node] for node in (FAILED, BEST))
        real = np.flatnonzero(~relaxed.any(axis=1))
        self.incumbents.offer(
            uses[real], failure[real], success[real], lambda chosen: self.options.rows(choices[real[chosen]])
        )
        before, widened = self.region, self.widened
        self.aim(self.focus)
        region = self.region
        # That happens when a front's end moves to a cheaper design.
        self.widened = widened or any(region.ceilings > before.ceilings) or any(region.limits > before.limits)
        open_still = (hazard_of(failure, success) <= region.ceilings).all(axis=1) & (uses <= region.limits).all(axis=1)
        open_still &= uses[:, 0] + region.failure_price * failure[:, 0] <= region.most_total
        if relaxed[open_still].any():
            needed = np.unique(choices[open_still][relaxed[open_still]])
            raise NeedsOptions(self.options.subsystem[needed], self.options.uses[needed])


@kernel
def _branches(labels: Floats, column: int, layer: Layer, nodes: int) -> tuple[Floats, Floats]:
    """The beliefs that start at `column`, in the next layer: (if the block fails, if it works)."""
    down, up = np.zeros((len(labels), nodes)), np.zeros((len(labels), nodes))
    for label in range(len(labels)):
        for node in range(len(layer.failed)):
            down[label, layer.failed[node]] += labels[label, column + node]
            up[label, layer.working[node]] += labels[label, column + node]
    return down, up


@kernel
def _extend(labels: Floats, layer: Layer, uses: Floats, failure: Floats, success: Floats, children: Labels) -> None:
    """Writes the values of children whose parents and options are known."""
    resources, cases = uses.shape[1], failure.shape[1]
    for child in range(len(children.score)):
        old, new, option = labels[children.parent[child]], children.values[child], children.option[child]
        for column in range(len(new)):
            new[column] = old[column] + uses[option, column] if column < resources else 0.0
        for case in range(cases):
            first = resources + case * ((len(new) - resources) // cases)
            for node in range(len(layer.failed)):
                new[first + layer.failed[node]] += failure[option, case] * old[first + node]
                new[first + layer.working[node]] += success[option, case] * old[first + node]
