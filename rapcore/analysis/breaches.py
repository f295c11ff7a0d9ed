"""Where a design that was entered by hand leaves the project's limits."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from rapcore.model import CapacitySubsystem, EvaluatedDesign, Filling, MissionSubsystem, TunableSubsystem
from rapcore.model.base import given
from rapcore.model.systems import fewest_units
from rapcore.text import format_number, success_word

if TYPE_CHECKING:
    from rapcore.evaluation.space import Scores, Space


def breaches(space: Space, scores: Scores, design: EvaluatedDesign) -> Iterator[str]:
    project, goal = space.project, space.goal
    for resource, used, limit in zip(space.resources, scores.uses[0], space.limits, strict=True):
        if used > limit:
            amount, allowed = format_number(design.uses[resource], 9), format_number(goal.limits[resource])
            yield f"The {resource} of {amount} is above the limit of {allowed}."
    if not space.meets_goal(scores._replace(uses=scores.uses * 0))[0] and goal.target is not None:
        yield f"The {success_word(project)} is below the target of {goal.target!r}."
    for index, filling in enumerate(design.subsystems):
        for cause in _causes(project.system.subsystems[index], filling):
            yield f"Subsystem “{filling.name}” {cause}."


def _causes(part: CapacitySubsystem | MissionSubsystem | TunableSubsystem, filling: Filling) -> Iterator[str]:
    units, counts = filling.units or 0, filling.counts or {}
    if units < fewest_units(part):
        yield f"has {units or 'no'} {'unit' if units == 1 else 'units'}, but needs {fewest_units(part)}"
    if part.max_units is not None and units > part.max_units:
        yield f"has {units} units, but may hold {part.max_units}"
    if isinstance(part, TunableSubsystem):
        low, high = map(given, part.reliability)
        if not low <= given(filling.unit_reliability) <= high:
            yield f"has a unit reliability outside {low!r} to {high!r}"
        return
    if len(counts) > 1 and not part.mixing:
        yield "mixes versions, but mixing is off"
    if isinstance(part, MissionSubsystem) and filling.strategy not in part.strategies:
        yield "is active, but only cold standby is allowed"
    for version in part.versions:
        count = counts.get(version.name, 0)
        if count < version.min_count:
            yield f"has {count} of “{version.name}”, but the minimum is {version.min_count}"
        if version.max_count is not None and count > version.max_count:
            yield f"has {count} of “{version.name}”, but the maximum is {version.max_count}"
