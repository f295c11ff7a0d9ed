"""Which version's intervals widen the system's range most."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import count
from typing import Any, cast

import numpy as np

from rapcore.analysis.results import Uncertainty
from rapcore.analysis.spaces import as_built, space_with
from rapcore.arrays import Floats
from rapcore.evaluation.capacity import state_table
from rapcore.evaluation.nested import NestedModel, is_nested
from rapcore.evaluation.subsystem import SubsystemModel
from rapcore.model import CapacityVersion, EvaluatedDesign, FixedLife, MissionVersion, Project, State, bounds
from rapcore.model.systems import CatalogSubsystem
from rapcore.model.tree import way

Extremes = Callable[[Any], list[Any]]  # a version without intervals at its worst and at its best; [] if it has none


def extreme_tables(version: CapacityVersion) -> list[CapacityVersion]:
    rows = state_table(version)
    if all(worst == best for _, worst, best in rows):
        return []
    tables = ([State(performance=row[0], probability=row[column]) for row in rows] for column in (1, 2))
    return [version.replace(states=states) for states in tables]


def extreme_lives(version: MissionVersion) -> list[MissionVersion]:
    ends = bounds(version.life.reliability or 0.0) if isinstance(version.life, FixedLife) else ()
    return [version.replace(life=FixedLife(reliability=end)) for end in ends] if len(set(ends)) > 1 else []


def uncertainties(project: Project, design: EvaluatedDesign, extremes: Extremes) -> tuple[Uncertainty, ...]:
    """Each version's swing from its worst to its best, averaged over the others at their worst and at their best.

    The catalog gains two stand-ins for every uncertain version, and its units are moved to each of them in turn.
    Among assemblies, the version's two cases change places instead.
    """
    if design.failure.worst == design.failure.best:
        return ()
    built = as_built(project, design)
    stand_ins = [{v.name: [] if is_nested(part) else extremes(v) for v in part.versions} for part in built]
    space = space_with(project, map(_with_stand_ins, built, stand_ins))
    row, found = space.encode(design), []
    chances = space.subsystem_chances(row)
    worst, best = space.combine(chances)[0]

    def swing_with(index: int, own: Floats) -> float:
        swapped = chances.copy()
        swapped[index] = own
        alone_at_best, alone_at_worst = space.combine(swapped)[0]
        return max(float((worst - alone_at_best) + (alone_at_worst - best)) / 2, 0.0)

    for index, own in enumerate(stand_ins):
        configuration = row[space.columns(index)]
        uncertain = [(position, name) for position, (name, pair) in enumerate(own.items()) if pair]
        for number, (position, name) in enumerate(uncertain if configuration[:-1].any() else []):
            moved, at_worst = np.tile(configuration, (2, 1)), len(own) + 2 * number
            moved[0, at_worst + 1] = moved[1, at_worst] = configuration[position]
            moved[:, position] = 0
            swing = swing_with(index, space.models[index].chances(moved)[[0, 1], [0, 1]])
            found.append(Uncertainty(space.names[index], name, swing))
    for index, placed in enumerate(space.placed(row)):
        for each in placed if isinstance(top := placed[0].model, NestedModel) else ():
            for version in each.site.children():
                if row[each.columns[version.number]] and not version.item.is_assembly and extremes(version.item):
                    alter = partial(_cases_swapped, each.model, version.number)
                    swing = swing_with(
                        index, cast(NestedModel, top).chances(row[None, placed[0].columns], alter=alter)[0]
                    )
                    found.append(Uncertainty(way(each.site.path), version.item.name, swing))
    return tuple(sorted(found, key=lambda uncertainty: -uncertainty.swing))


def _cases_swapped(chosen: SubsystemModel, version: int, model: NestedModel, labels: Floats) -> Floats:
    if model is chosen:
        labels[..., model.span(version)] = labels[:, ::-1, model.span(version)].copy()
    return labels


def _with_stand_ins(part: CatalogSubsystem, stand_ins: Mapping[str, list[Any]]) -> CatalogSubsystem:
    unused_names = (name for name in map(str, count()) if name not in stand_ins)
    added = [version.replace(name=next(unused_names)) for pair in stand_ins.values() for version in pair]
    return part.model_copy(update={"versions": (*part.versions, *added)})  # may pass the limit on a user's versions
