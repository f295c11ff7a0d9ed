"""The whole distribution of what a capacity subsystem delivers, also above the demand."""

from collections.abc import Mapping

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.active import ActiveRedundancy, behaviour_of
from rapcore.evaluation.capacity import capacity_kit, state_table
from rapcore.evaluation.convolution import FAILURE, SUCCESS, TooManySums
from rapcore.evaluation.copy_levels import subsystem_totals
from rapcore.evaluation.fillings import configuration_of
from rapcore.evaluation.nested import NestedModel
from rapcore.evaluation.resources import Tariff
from rapcore.evaluation.subsystem import Strategy
from rapcore.model import CapacitySubsystem, Filling, InputError
from rapcore.model.decimals import scaled
from rapcore.model.tree import Site


def deliveries(
    part: CapacitySubsystem, counts: Mapping[str, int], places: int, top: int, most_totals: float
) -> tuple[Ints, Floats]:
    """(the totals that it can deliver, the chances[case, total] of at most each). Raises TooManySums.

    Totals are in units of 10^−places and rising, and any above `top` count as `top`.
    """
    used = [version for version in part.versions if version.name in counts]
    tables = [[(min(scaled(row[0], places), top), *row[1:]) for row in state_table(version)] for version in used]
    units, totals = [counts[version.name] for version in used], np.zeros(1, np.int64)
    for table, count in zip(tables, units, strict=True):
        for _ in range(count):
            totals = np.unique(np.minimum(totals[:, None] + [row[0] for row in table], top))
            if len(totals) > most_totals:
                raise TooManySums
    at_most = np.ones((2, len(totals)))
    if len(totals) > 1:
        active = ActiveRedundancy(behaviour_of(tables, totals[1:], part.common_cause), mixing=True)
        at_most[:, :-1] = active.chances(np.array([[*units, Strategy.active]], np.int64))[0, ..., FAILURE]
    return totals, at_most


def deliveries_of_copies(part: CapacitySubsystem, filling: Filling, places: int, top: int) -> tuple[Ints, Floats]:
    """The same for a subsystem with a nested model. Its versions and max units should be those in use."""

    def free(site: Site) -> Tariff:
        versions = len(site.item.versions)
        return Tariff(np.zeros((versions, 2)), np.zeros(versions), np.zeros(versions, np.int64))

    site, kit = Site(part, "subsystems", 0), capacity_kit(places, top, free)
    try:
        totals = np.union1d(subsystem_totals(site, kit.states, top), [top])
        model = NestedModel(site, kit, totals[1:])
    except InputError as error:
        raise TooManySums from error
    chances = model.chances(np.array([configuration_of(part, model, filling)]))[0]
    possible = 1 + int((chances[1, :, SUCCESS] > 0).sum())
    return totals[:possible], np.column_stack([chances[:, : possible - 1, FAILURE], np.ones(2)])
