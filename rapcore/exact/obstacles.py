"""Reasons for which no money could meet a goal, in words."""

from typing import Any

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.subsystem import SubsystemModel
from rapcore.evaluation.tolerances import SUM_ROUNDING
from rapcore.model.systems import CatalogSubsystem
from rapcore.text import format_success, success_word


def broken_reserve(space: CatalogSpace) -> str:
    for name, model in zip(space.names, space.models, strict=True):
        if model.reserve.units and not model.keeps_reserve(_largest(model)).any():
            return (
                f"Subsystem “{name}” cannot meet the peak demand without its {model.reserve.units} largest "
                f"{'unit' if model.reserve.units == 1 else 'units'}, with as many as its counts allow. "
                "Allow more or larger units, or ask for less reserve."
            )
    return ""


def _largest(model: SubsystemModel) -> Ints:
    """Configurations of which one keeps the reserve if any does."""
    rules = model.rules
    if not any(arrangement.mixing for arrangement in model.arrangements.values()):
        alone = np.diag(rules.max_count)[rules.min_count == rules.min_count.sum()]
        return np.column_stack([alone, np.zeros(len(alone), np.int64)])
    counts = np.append(rules.min_count, 0)
    for version in model.reserve.largest_first:
        counts[version] = min(rules.max_count[version], counts[version] + rules.max_units - counts.sum())
    return counts[None]


def _least_failure(model: SubsystemModel) -> Floats:
    floors = [model.least_failure(way) for way in model.arrangements.values() if way.most_units]
    return np.asarray(np.min(floors, axis=0) * (1 - SUM_ROUNDING))


def beyond_any_count(space: CatalogSpace) -> str:
    """Common causes, and crews that cannot keep up, leave a failure that no number of units gets below."""
    floors = np.array([_least_failure(model) for model in space.models])
    least = float(space.combine(floors)[0][space.case])
    if least <= space.max_failure or space.goal.target == 1:
        return ""
    relieved = [
        space.combine(floors * (np.arange(len(floors)) != part)[:, None, None])[0][space.case]
        for part in range(len(floors))
    ]
    culprit = min(range(len(floors)), key=lambda part: (relieved[part], -floors[part, space.case, -1]))
    part = space.parts[culprit]
    causes = [
        word
        for word, present in (("common causes", part.common_cause.same), ("limited crews", _crews(part)))
        if present
    ]
    if not causes:
        return ""
    where = "in" if len(floors) == 1 or not relieved[culprit] else "above all in"
    return (
        f"No number of units reaches {space.goal.target!r}: {' and '.join(causes)}, {where} subsystem “{part.name}”, "
        f"keep the {success_word(space.project)} to about {format_success(least)} at best. "
        f"What would help there: {', '.join(_remedies(part))}, or a more reliable version."
    )


def _crews(part: CatalogSubsystem) -> bool:
    return getattr(part, "crews", None) is not None


def _remedies(part: Any) -> list[str]:
    remedies = ["another repair crew"] if _crews(part) else []
    cause = part.common_cause
    if cause.same > cause.any and not _crews(part):
        mixes = part.mixing and "active" in getattr(part, "strategies", ("active",))
        remedies.append("a further make beside the others" if mixes else "mixing makes in active redundancy")
    return remedies + ["better separation of the units (a lower common cause)"] * bool(cause.same)
