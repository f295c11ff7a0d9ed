from math import sqrt

import numpy as np
import pytest

from rapcore.studies.metrics import front_quality, undominated

REFERENCE = np.array([[10.0, 0.4], [15, 0.2], [20, 0.0]])  # scaled: (0, 1), (0.5, 0.5), (1, 0)


def test_the_reference_itself_is_perfect():
    assert front_quality(REFERENCE, REFERENCE) == pytest.approx((0, 0, 0, 1))


def test_figures_worked_by_hand():
    quality = front_quality(np.array([[10.0, 0.44], [15, 0.28], [16, 0.2]]), REFERENCE)  # (0, 1.1), (.5, .7), (.6, .5)
    assert quality.gd == pytest.approx(sqrt(0.1**2 + 0.2**2 + 0.1**2) / 3)
    assert quality.igd == pytest.approx((0.1 + 0.1 + sqrt(0.4**2 + 0.5**2)) / 3)
    assert quality.spacing == pytest.approx(sqrt((0.4**2 + 0.2**2 + 0.2**2) / 2))  # neighbours at 0.9, 0.3 and 0.3
    assert quality.hypervolume == pytest.approx((0.1 * 0.4 + 0.5 * 0.6) / (0.5 * 0.1 + 0.5 * 0.6 + 0.1 * 1.1))


def test_a_front_of_one_point_is_measured_in_relative_terms():
    assert front_quality(np.array([[2.0, 0.0105]]), np.array([[2.0, 0.01]])) == pytest.approx(
        (0.05, 0, 0.05, 1.05 / 1.1)
    )


def test_undominated_drops_copies_and_worse_points():
    assert undominated(np.array([[3.0, 1], [1, 5], [1, 5], [1, 6], [2, 5], [4, 1]])).tolist() == [1, 0]
