"""What designs are made of, with what the subsystem model says that each item uses."""

from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np

from rapcore.analysis.results import Material
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.space import Space
from rapcore.model import EvaluatedDesign, Version


def catalog_materials(space: CatalogSpace, designs: Iterable[EvaluatedDesign]) -> Iterator[list[Material]]:
    @cache  # the designs of a front share most of their items
    def item(index: int, name: str, count: int) -> tuple[Version, int, dict[str, float], float]:
        versions = space.parts[index].versions
        position = [version.name for version in versions].index(name)
        alone = np.zeros((1, len(versions) + 1), np.int64)
        alone[0, position] = count
        used = space.models[index].uses(alone)[0]
        amounts = dict(zip(space.resources, (used[:-1] / space.scale).tolist(), strict=True))
        return versions[position], count, amounts, float(used[-1])

    for design in designs:
        yield [
            Material(space.parts[index], filling, *item(index, name, count))
            for index, filling in enumerate(design.subsystems)
            for name, count in (filling.counts or {}).items()
        ]


def tuned_materials(space: Space, designs: Iterable[EvaluatedDesign]) -> Iterator[list[Material]]:
    for design in designs:
        uses = (space.subsystem_figures(space.encode(design))[0] / space.scale).tolist()
        yield [
            Material(part, filling, None, filling.units or 0, dict(zip(space.resources, own, strict=True)))
            for part, filling, own in zip(space.project.system.subsystems, design.subsystems, uses, strict=True)
        ]
