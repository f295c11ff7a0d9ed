"""How much of a reference front another front covers. Points have two objectives, both to be small."""

from collections.abc import Iterable

import numpy as np

from rapcore.arrays import Floats
from rapcore.model import Goal

_CORNER = 1.1  # of the box, on the scale where the reference front spans 0 to 1


def objectives(goal: Goal, points: Floats) -> Floats:
    """The two that the goal trades off, from rows of cost, worst-case failure and best-case failure."""
    return points[:, [1, 2] if goal.against == "other_case" else [0, 1 + (goal.basis == "best")]]


def scaled(front: Floats, reference: Floats) -> Floats:
    """Each objective by the span of the reference, or by its value where it has no span."""
    least, span = reference.min(axis=0), np.ptp(reference, axis=0)
    return np.asarray((front - least) / np.where(span > 0, span, np.where(least > 0, least, 1.0)))


def hypervolumes(fronts: Iterable[Floats], reference: Floats) -> list[float]:
    """Each as a share of the reference's."""
    import moocore

    whole, *own = (moocore.hypervolume(scaled(each, reference), ref=[_CORNER] * 2) for each in (reference, *fronts))
    return [float(each / whole) for each in own]
