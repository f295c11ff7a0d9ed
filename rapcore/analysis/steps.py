"""The best next unit to buy, and the cheapest one to drop."""

from collections.abc import Iterator

import numpy as np

from rapcore.analysis.figures import Step
from rapcore.evaluation.space import Rows, Space
from rapcore.model import CapacitySubsystem, MissionSubsystem, TunableSubsystem
from rapcore.model.limits import MAX_UNITS
from rapcore.model.systems import fewest_units

_BATCH = 500  # rows scored at once; all of them would take gigabytes in the largest catalog


def _allowed(
    part: CapacitySubsystem | MissionSubsystem | TunableSubsystem, values: Rows, units: int
) -> Iterator[tuple[int, str | None]]:
    """(position among the values, version) of each count that the count limits let change by `units`."""
    counts = values[:-1]  # the last value is the strategy, or the unit reliability
    total = counts.sum() + units
    if total > min(part.max_units or MAX_UNITS, MAX_UNITS) if units > 0 else total < fewest_units(part):
        return
    if isinstance(part, TunableSubsystem):
        yield 0, None
        return
    one_version = (not part.mixing or values[-1]) and counts.any()
    for position, version in enumerate(part.versions):
        count = counts[position]
        if units < 0:
            fits = count > version.min_count
        else:
            fits = (version.max_count is None or count < version.max_count) and (count or not one_version)
        if fits:
            yield position, version.name


def steps(space: Space, row: Rows, units: int) -> tuple[Step, ...]:
    """Every way to add a unit that helps (+1) or to drop one that costs something (−1), the best first."""
    options = []
    for index in range(len(space.names)):
        columns = space.columns(index)
        allowed = _allowed(space.project.system.subsystems[index], row[columns], units)
        options += [(space.names[index], version, columns[position]) for position, version in allowed]
    found = []
    for start in range(0, len(options), _BATCH):
        batch = options[start : start + _BATCH]
        rows = np.repeat(row[None], len(batch) + 1, axis=0)  # the last stays as it is
        rows[np.arange(len(batch)), [column for _, _, column in batch]] += units
        scores = space.score(rows)
        failure, success = scores.failure[:, space.case], scores.success[:, space.case]
        gain = failure[-1] - failure if failure[-1] < 0.5 else success - success[-1]
        cost = (scores.uses[:, 0] - scores.uses[-1, 0]) / space.scale[0]
        meets_goal = space.meets_goal(scores)
        found += [
            Step(name, version, units, float(cost[i]), float(gain[i]), float(failure[i]), bool(meets_goal[i]))
            for i, (name, version, _) in enumerate(batch)
        ]
    if units > 0:
        useful = (step for step in found if step.gain > 0)
        return tuple(sorted(useful, key=lambda step: (-step.gain_per_cost, -step.gain)))
    saving = (step for step in found if step.cost < 0)
    return tuple(sorted(saving, key=lambda step: (step.gain_per_cost, step.cost)))
