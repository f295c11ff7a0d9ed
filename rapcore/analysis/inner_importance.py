"""How much each subsystem inside an assembly matters. It works at its full size, or fails, in all copies at once."""

from collections.abc import Iterator, Sequence
from math import inf
from typing import cast

import numpy as np

from rapcore.analysis.results import SubsystemFigures, case_range
from rapcore.arrays import Floats
from rapcore.evaluation.catalog import CatalogSpace, Placed
from rapcore.evaluation.convolution import FAILURE
from rapcore.evaluation.fillings import filling_of
from rapcore.evaluation.nested import NestedModel
from rapcore.evaluation.space import Rows
from rapcore.model.tree import Path, way


def inner_weak_spots(
    space: CatalogSpace, row: Rows, placed: Sequence[Placed], slopes: Floats, share: Floats
) -> Iterator[SubsystemFigures]:
    """`placed` begins with their holder at the top, whose Birnbaum importance is slopes[case, level].

    A holder's share[case] goes to the subsystems directly inside it, in proportion to their improvement potential.
    """
    top, *inner = placed
    holder, configuration = cast(NestedModel, top.model), row[None, top.columns]

    def failure_with(pinned: Placed | None, hazard: float) -> Floats:
        def alter(model: NestedModel, labels: Floats) -> Floats:
            if pinned and model is pinned.model:
                labels[:] = np.where(labels < inf, np.where(model.layout.sizes > 0, hazard, 0.0), inf)
            return labels

        return holder.chances(configuration, alter=alter)[0, ..., FAILURE]

    def effect(worse: Floats, better: Floats) -> Floats:
        return np.asarray(((slopes * (worse - better)) @ space.weights).clip(0, 1))

    now, perfect = failure_with(None, 0.0), [failure_with(each, 0.0) for each in inner]
    gains = {each.site.path: effect(now, best) for each, best in zip(inner, perfect, strict=True)}
    shares, own = {top.site.path: share}, _own_failures(row, inner)
    for each, best in zip(inner, perfect, strict=True):
        path, values = each.site.path, row[each.columns]
        siblings = np.sum([gain for other, gain in gains.items() if other[:-2] == path[:-2]], axis=0)
        shares[path] = shares[path[:-2]] * gains[path] / np.where(siblings > 0, siblings, 1.0)
        uses, once = cast(NestedModel, each.model).each_and_once(values[None])
        uses = each.copies * uses[0, :-1] + once * (np.arange(len(space.scale)) == 0)
        yield SubsystemFigures(
            way(path),
            filling_of(each.site.item, each.model, values.tolist()),
            dict(zip(space.resources, (uses / space.scale).tolist(), strict=True)),
            failure=case_range(own[path]),
            share=case_range(shares[path]),
            birnbaum=case_range(effect(failure_with(each, inf), best)),
            improvement=case_range(gains[path]),
            common_share=0.0,
            above=path[:-1],
        )


def _own_failures(row: Rows, inner: Sequence[Placed]) -> dict[Path, Floats]:
    """In one copy: the chance[case] that the subsystem cannot carry all that the copy delivers with nothing failed."""
    labels = {each.site.path: cast(NestedModel, each.model).as_a_part(row[None, each.columns])[0] for each in inner}
    failures = {}
    for path, label in labels.items():
        copy = sum(other for beside, other in labels.items() if beside[:-1] == path[:-1])
        full = max(int(np.isfinite(copy)[0, 1:].sum()), 1)
        failures[path] = -np.expm1(-label[:, 0] - label[:, full])
    return failures
