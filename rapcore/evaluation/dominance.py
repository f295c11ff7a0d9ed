"""Pareto dominance. Every column of a point is to be small."""

import numpy as np

from rapcore.arrays import Flags, Floats, Ints
from rapcore.jit import kernel, kernel_in_place


@kernel_in_place
def no_worse(points: Floats, a: int, b: int, columns: int) -> bool:
    """Whether point a is at most point b in each of the first `columns`. The last of them is looked at first."""
    column = columns - 1
    while column >= 0 and points[a, column] <= points[b, column]:
        column -= 1
    return column < 0


@kernel
def rising(keys: Floats) -> Ints:
    """Equal keys keep their order."""
    return np.argsort(keys, kind="mergesort")


@kernel
def nondominated(points: Floats, order: Ints, rivals: int) -> Ints:
    """The points, taken in `order`, that none of the last `rivals` kept before them is at least as good as.

    With a lexicographic order and as many rivals as points, this is the Pareto set. Fewer may let dominated ones pass.
    """
    kept, size = np.empty(len(order), np.int64), 0
    for point in order:
        place, end = size - 1, max(size - rivals, 0)
        while place >= end and not no_worse(points, kept[place], point, points.shape[1]):
            place -= 1
        if place < end:
            kept[size] = point
            size += 1
    return kept[:size]


@kernel
def _beaten(points: Floats, rivals: Floats, nearest: Ints, most: int) -> Flags:
    found = np.zeros(len(points), np.bool_)
    for point in range(len(points)):
        rival, end = nearest[point] - 1, max(nearest[point] - most, 0)
        while rival >= end and not found[point]:
            column = points.shape[1] - 1
            while column >= 0 and rivals[rival, column] <= points[point, column]:
                column -= 1
            found[point], rival = column < 0, rival - 1
    return found


def covered(points: Floats, rivals: Floats, most: int) -> Flags:
    """Whether each point has a rival as good, among the `most` next below it. Rivals rise in the first column."""
    return _beaten(np.ascontiguousarray(points), rivals, rivals[:, 0].searchsorted(points[:, 0], "right"), most)


def records(values: Floats | Ints) -> Flags:
    """Where a value is below all before it: the Pareto set of two objectives, once sorted by the other one."""
    lowest = np.minimum.accumulate(values)
    return np.append(True, lowest[1:] < lowest[:-1])[: len(values)]
