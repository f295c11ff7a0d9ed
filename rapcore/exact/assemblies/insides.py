"""Builds the fronts inside a subsystem's assemblies, from the bottom up."""

from collections.abc import Sequence

import numpy as np

from rapcore.arrays import Flags, Floats, Ints
from rapcore.evaluation.nested import NestedModel
from rapcore.evaluation.tolerances import SMALLEST, SUM_ROUNDING
from rapcore.exact.assemblies.fronts import RIVALS, Front, boxes_of, pruned, summed
from rapcore.exact.assemblies.nodes import Factor, Nodes, View
from rapcore.exact.effort import CALL, Effort

_FIRST_BATCH = 256  # nodes


class Insides:
    """Each `fineness` lowers the hazard that is not worth listing for, and allows more work.

    With `every_real`, no configuration is left out for a better one, as that might make the holder worse.
    """

    def __init__(self, effort: Effort, fineness: int) -> None:
        self.effort, tactics = effort, effort.tactics
        self.tolerance = tactics.first_tolerance ** (1.5**fineness)
        self.allowance = tactics.front_allowance * 4**fineness
        self.cut_short = False  # whether a higher fineness would list more

    def nodes(self, view: View, room: Floats, every_real: bool) -> Nodes:
        """`room` is the most that the subsystem may use."""
        factors, unfit = list[Factor](), []
        for version, least in enumerate(view.least_copies()):
            slack = (room + view.credit) * (1 + SUM_ROUNDING) - least
            if (own := self._factors(view, version, slack, every_real)) is None:
                unfit.append(version)
            factors += own or []
        return Nodes(view, factors, unfit)

    def _factors(self, view: View, version: int, slack: Floats, every_real: bool) -> list[Factor] | None:
        """None if nothing fits."""
        found: list[tuple[slice, Front, Floats]] = []  # with the least that it uses
        for inner, (_, columns) in zip(view.inside(version), view.models[0].inside(version), strict=True):
            least = inner.least_uses()
            front = self._front(inner, view, version, slack + least, every_real)
            if not len(front.labels):
                return None
            if found and not every_real and self._worth_adding(found[-1][1], front):
                before, other, other_least = found.pop()
                self.effort.spend(CALL + (200 + front.labels.shape[1] * 20) * len(other.labels) * len(front.labels))
                columns, least = slice(before.start, columns.stop), least + other_least
                front = summed(other, front, slack + least)
            if not len(front.labels):
                return None
            found.append((columns, front, least))
        floor = max(self.tolerance, SMALLEST)
        return [
            Factor(version, columns, front, boxes_of(front.labels, view.uses, floor)) for columns, front, _ in found
        ]

    def _worth_adding(self, a: Front, b: Front) -> bool:
        """The more columns vary, the more of the pairs stay in the sum."""
        varying = ((a.labels != a.labels[0]).any(axis=0) | (b.labels != b.labels[0]).any(axis=0)).sum()
        return bool(len(a.labels) * len(b.labels) * max(varying - 1, 1) ** 1.3 <= self.effort.tactics.largest_sum)

    def _front(self, view: View, holder: View, version: int, room: Floats, every_real: bool) -> Front:
        """Of a subsystem inside a version of `holder`, with the labels as that takes them."""
        hurts = any(model.beta and model.units[version].graded for model in holder.models)
        nodes = self.nodes(view, room, every_real or hurts)
        waiting, labels = np.empty((0, nodes.roots().shape[1]), np.int64), np.empty((0, holder.spans(version)[-1].stop))
        front = Front(labels, np.empty(0, np.bool_), np.empty((0, nodes.model.width), np.int16))
        fresh, end, batch = nodes.roots(), self.effort.spent + self.allowance, _FIRST_BATCH
        tolerance = np.where(np.arange(labels.shape[1]) < view.uses, 0.0, self.tolerance)
        own_hazards = [column for span in holder.spans(version) for column in range(span.start + 1, span.stop)]
        while len(fresh) or len(waiting):
            splitting = nodes.can_split(fresh)
            real = ~splitting & nodes.is_real(fresh)
            own = _labels(nodes, fresh, real, holder.models)
            fits = (own[:, : len(room)] <= room).all(axis=1)
            if (ends := fits & ~splitting).any():
                front = pruned(
                    front.joined(Front(own[ends], ~real[ends], nodes.configurations(fresh[ends]))), every_real
                )
            waiting = np.concatenate([waiting, fresh[fits & splitting]])
            labels = np.concatenate([labels, own[fits & splitting]])
            self.effort.spend(4 * CALL + (1000 + 100 * labels.shape[1]) * len(fresh) + RIVALS * len(front.labels) // 10)
            self.effort.require_memory(waiting.nbytes + labels.nbytes + front.labels.nbytes)
            order = np.argsort(labels[:, 0], kind="stable")
            now, later = np.split(order, [batch if self.effort.spent < end else len(order)])
            now = now if every_real else now[~front.covers(labels[now])]
            left = nodes.is_open(waiting[now]) | (labels[now][:, own_hazards] <= self.tolerance).all(axis=1)
            left &= self.tolerance > 0  # or what ties with an entry would stay a bound at every fineness
            left = (left & front.covers(labels[now] + tolerance)) | (self.effort.spent >= end)
            if left.any():
                self.cut_short, bounds = True, labels[now[left]]
                blank = np.zeros((len(bounds), nodes.model.width), np.int16)
                front = pruned(front.joined(Front(bounds, np.ones(len(bounds), np.bool_), blank)), every_real)
            fresh, waiting, labels = nodes.split(waiting[now[~left]]), waiting[later], labels[later]
            batch = max(batch, len(front.labels), len(waiting) // 4)
        return front


def _labels(nodes: Nodes, chosen: Ints, real: Flags, holders: Sequence[NestedModel]) -> Floats:
    bounds, columns = nodes.bounds(chosen), []
    for model, holder, own in zip(nodes.view.models, holders, bounds.labels, strict=True):
        label = model.part_label(bounds.heads, own, bounds.endless)
        turned = holder.between_shocks(label)
        if holder.beta:  # of a bound, the share taken from each hazard could be that of the hazard itself
            turned[~real, 1:] = (1 - holder.beta) * label[~real, 1:]
        columns.append(turned)
    return np.hstack([bounds.uses, *columns])
