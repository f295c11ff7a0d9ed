"""What units use of each resource. Amounts are scaled to whole numbers, so that sums are exact."""

from collections.abc import Sequence
from math import floor, inf
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.tolerances import TIE
from rapcore.jit import kernel_in_place
from rapcore.model import Version
from rapcore.model.decimals import decimal_places, scaled, typed
from rapcore.model.limits import MAX_UNITS

_EXACT_FLOATS = 2.0**53
_MOST_PLACES = 22  # higher powers of ten are not floats


class Tariff(NamedTuple):
    amounts: Floats  # [versions, resources + 1] for each unit: cost first, and the yearly cost last
    once: Floats  # [versions]: the cost that is paid once where the version is used
    owned: Ints  # [versions]: units whose cost is not paid

    def of_versions(self, versions: slice) -> "Tariff":
        return Tariff(self.amounts[versions], self.once[versions], self.owned[versions])

    @property
    def credits(self) -> Floats:
        """[versions]: what is not paid in a design that keeps the rules, and so all that is owned."""
        return np.asarray(self.owned * self.amounts[:, 0])


def each_copy_uses(tariff: Tariff, counts: Ints) -> Floats:
    """[row, resources + 1] for counts[row, version], without the fixed costs."""
    uses: Floats = counts.astype(np.float64) @ tariff.amounts
    if np.count_nonzero(tariff.owned):
        uses[:, 0] = np.maximum(counts - tariff.owned, 0) @ tariff.amounts[:, 0]
    return uses


def uses_of(tariff: Tariff, counts: Ints) -> Floats:
    uses = each_copy_uses(tariff, counts)
    if np.count_nonzero(tariff.once):
        uses[:, 0] += (counts > 0) @ tariff.once
    return uses


@kernel_in_place
def use_of(tariff: Tariff, counts: Ints, resource: int) -> float:
    """One entry of `uses_of`, for kernels, where nothing is owned."""
    used = 0.0
    for version in range(len(tariff.once)):
        used += counts[version] * tariff.amounts[version, resource]
    for version in range(0 if resource else len(tariff.once)):
        used += (counts[version] > 0) * tariff.once[version]
    return used


class Scaled(NamedTuple):
    amounts: list[float]
    limit: float
    scale: float
    exact: bool  # otherwise there are too many digits, and the amounts are as typed


def scaled_amounts(amounts: Sequence[float], limit: float, subsystems: int) -> Scaled:
    places, largest = decimal_places(amounts), max(amounts)
    largest_total = 2 * largest * MAX_UNITS * subsystems
    if places > _MOST_PLACES or min(largest_total, max(limit, largest)) * 10.0**places >= _EXACT_FLOATS:
        return Scaled(list(amounts), limit * (1 + TIE), 1.0, False)
    whole = [float(scaled(amount, places)) for amount in amounts] if places else list(amounts)
    return Scaled(whole, floor(typed(limit).scaleb(places)) if limit < inf else inf, 10.0**places, True)


def scaled_tariff(
    versions: Sequence[Version], resources: Sequence[str], limits: Floats, subsystems: int
) -> tuple[Tariff, list[Scaled]]:
    columns = [[version.uses.get(name, 0.0) for version in versions] for name in resources]
    columns[0] += [version.paid_once for version in versions]
    found = [scaled_amounts(*pair, subsystems) for pair in zip(columns, limits.tolist(), strict=True)]
    amounts = [*(resource.amounts[: len(versions)] for resource in found), [v.yearly_cost for v in versions]]
    owned = np.array([version.installed for version in versions], np.int64)
    return Tariff(np.array(amounts).T.copy(), np.array(found[0].amounts[len(versions) :]), owned), found
