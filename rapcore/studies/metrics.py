"""How close a front comes to a reference front. Points have two objectives, both to be small."""

from typing import NamedTuple

import numpy as np

from rapcore.analysis.hypervolume import hypervolumes, scaled
from rapcore.arrays import Floats, Ints


class FrontQuality(NamedTuple):
    gd: float
    spacing: float
    igd: float
    hypervolume: float  # as a share of the reference front's


def undominated(points: Floats) -> Ints:
    """The rows that no other dominates, by rising first objective and each point once."""
    from rapcore.evaluation.dominance import records  # the window opens without numba

    order = np.lexsort(points.T[::-1])
    return order.compress(records(points[order, 1]))


def front_quality(front: Floats, reference: Floats) -> FrontQuality:
    """Measured with each objective scaled to the reference.

    GD is √(Σ d²) / n over the front's distances d to the reference, and IGD the mean distance the other way.
    Spacing is Schott's: the standard deviation of each point's city-block distance to its nearest neighbour.
    """
    from scipy.spatial import KDTree

    (covered,) = hypervolumes([front], reference)
    front, reference = scaled(front, reference), scaled(reference, reference)
    own = KDTree(front)
    return FrontQuality(
        gd=float(np.linalg.norm(KDTree(reference).query(front)[0])) / len(front),
        spacing=float(own.query(front, k=2, p=1)[0][:, 1].std(ddof=1)) if len(front) > 1 else 0.0,
        igd=float(own.query(reference)[0].mean()),
        hypervolume=covered,
    )
