"""Sets of labels that no other beats, their sums, and their division into ever smaller boxes."""

from typing import NamedTuple

import numpy as np

from rapcore.arrays import Flags, Floats, Ints
from rapcore.evaluation.dominance import covered, nondominated
from rapcore.evaluation.hazards import HOPELESS
from rapcore.exact.sources import Configurations

RIVALS = 300  # a label is compared with this many cheaper ones; missing a dominated one does no harm
_SAMPLE, _SAMPLE_RIVALS = 5, 100
_BRANCHES = 4
_USE_AGAINST_HAZARD = 150.0  # a copy's price weighs far more than any one of its hazards, as other copies back it up


class Front(NamedTuple):
    """A relaxed entry bounds configurations that are not listed, and has none of its own."""

    labels: Floats  # [entries, column]; the first column is the cost
    relaxed: Flags
    configurations: Configurations  # [entries, column]

    def take(self, chosen: Ints | Flags) -> "Front":
        return Front(self.labels[chosen], self.relaxed[chosen], self.configurations[chosen])

    def joined(self, other: "Front") -> "Front":
        return Front(
            np.concatenate([self.labels, other.labels]),
            np.concatenate([self.relaxed, other.relaxed]),
            np.concatenate([self.configurations, other.configurations]),
        )

    def covers(self, labels: Floats) -> Flags:
        """Whether a real entry is as good as each label. The entries must be by rising cost."""
        return covered(labels, self.labels[~self.relaxed], RIVALS)


def _unbeaten(labels: Floats, relaxed: Flags, every_real: bool) -> Ints:
    """By rising cost. A relaxed entry never beats a real one."""
    order = np.argsort(np.minimum(labels[:, 1:], HOPELESS).sum(axis=1))
    order = order[np.argsort(labels[order, 0], kind="stable")]
    if not every_real:
        return nondominated(np.column_stack([relaxed, labels]), order, RIVALS)
    kept = np.concatenate([order[~relaxed[order]], nondominated(labels, order[relaxed[order]], RIVALS)])
    return kept[np.argsort(labels[kept, 0], kind="stable")]


def pruned(front: Front, every_real: bool = False) -> Front:
    """With `every_real`, for a holder that a better label can make worse, only bounds replace each other."""
    return front.take(_unbeaten(front.labels, front.relaxed, every_real))


def summed(a: Front, b: Front, room: Floats) -> Front:
    """The front of two subsystems in series, as far as the leading columns fit the `room`.

    A coarse sample of the pairs comes first, since it rules out most of the others without their being sorted.
    """
    labels, relaxed, pairs = np.empty((0, a.labels.shape[1])), np.empty(0, np.bool_), np.empty(0, np.int64)
    for stride in (_SAMPLE, 1):
        left, right = np.arange(0, len(a.labels), stride), np.arange(0, len(b.labels), 1 + stride // 4)
        sums = (a.labels[left, None] + b.labels[None, right]).reshape(-1, labels.shape[1])
        new = np.flatnonzero(~covered(sums, labels[~relaxed], _SAMPLE_RIVALS))
        new = new[(sums[new, : len(room)] <= room).all(axis=1)]
        left, right = left[new // len(right)], right[new % len(right)]
        labels, relaxed = np.concatenate([labels, sums[new]]), np.append(relaxed, a.relaxed[left] | b.relaxed[right])
        kept = _unbeaten(labels, relaxed, every_real=False)
        labels, relaxed, pairs = labels[kept], relaxed[kept], np.append(pairs, left * len(b.labels) + right)[kept]
    left, right = np.divmod(pairs, len(b.labels))
    return Front(labels, relaxed, np.hstack([a.configurations[left], b.configurations[right]]))


class Boxes(NamedTuple):
    """A tree over the entries of a front. Box 0 holds all of them, and a box without children one."""

    least: Floats  # [boxes, column]
    size: Floats  # how unlike its entries are
    children: Ints  # how many
    first_child: Ints
    entry: Ints  # one of its own


def boxes_of(labels: Floats, uses: int, floor: float) -> Boxes:
    """Each box is cut along its widest side. The first `uses` columns are no hazards, which count down to `floor`."""
    amounts = labels[:, :uses] + labels[:, :uses].mean(axis=0) + 1e-300
    sides = np.hstack([_USE_AGAINST_HAZARD * np.log(amounts), np.log(np.minimum(labels[:, uses:], HOPELESS) + floor)])
    order, counts, layers = np.arange(len(labels)), np.array([len(labels)]), []
    while len(counts):
        starts, owner = np.cumsum(counts) - counts, np.repeat(np.arange(len(counts)), counts)
        spread = np.maximum.reduceat(sides[order], starts) - np.minimum.reduceat(sides[order], starts)
        order = order[np.lexsort((sides[order, spread.argmax(axis=1)[owner]], owner))]
        children = np.where(counts > 1, np.minimum(counts, _BRANCHES), 0)
        least, middle = np.minimum.reduceat(labels[order], starts), order[starts + counts // 2]
        layers.append((least, np.where(counts > 1, spread.max(axis=1), -1.0), children, middle))
        order, (parent, rank) = order[counts[owner] > 1], ranks(children)
        counts = counts[parent] * (rank + 1) // children[parent] - counts[parent] * rank // children[parent]
    least, size, children, entry = map(np.concatenate, zip(*layers, strict=True))
    return Boxes(least, size, children, 1 + np.cumsum(children) - children, entry)


def ranks(children: Ints) -> tuple[Ints, Ints]:
    """(the parent, the place among its siblings) of each child."""
    parent = np.repeat(np.arange(len(children)), children)
    return parent, np.arange(len(parent)) - (np.cumsum(children) - children)[parent]
