"""What designs are made of, with what the subsystem model says that each item uses."""

from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np

from rapcore.analysis.results import Material
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.nested import is_nested
from rapcore.evaluation.resources import uses_of
from rapcore.evaluation.space import Space
from rapcore.model import EvaluatedDesign, Filling, Version
from rapcore.model.tree import Path, subsystems_in


def catalog_materials(space: CatalogSpace, designs: Iterable[EvaluatedDesign]) -> Iterator[list[Material]]:
    """An assembly's line holds what it uses besides its subsystems, which follow with their counts multiplied down."""
    sites = {site.path: site for site in subsystems_in(space.project.system)}

    @cache  # the designs of a front share most of their items
    def item(path: Path, name: str, units: int, copies: int) -> tuple[Version, int, dict[str, float], float]:
        site, count = sites[path], units * copies
        tariff = space.tariff_of(site)._replace(owned=space.tariff_of(site).owned * copies)
        position = [version.name for version in site.item.versions].index(name)
        alone = np.zeros((1, len(site.item.versions) + 1), np.int64)
        alone[0, position] = count
        nested = site.holder or is_nested(site.item)
        used = (uses_of(tariff, alone[:, :-1]) if nested else space.models[site.number].uses(alone))[0]
        amounts = dict(zip(space.resources, (used[:-1] / space.scale).tolist(), strict=True))
        return site.item.versions[position], count, amounts, float(used[-1])

    def lines(fillings: Iterable[Filling], above: Path, copies: int) -> Iterator[Material]:
        for filling in fillings:
            path = (*above, filling.name)
            for name, count in (filling.counts or {}).items():
                yield Material(sites[path].item, filling, *item(path, name, count, copies), above, copies)
                if filling.inside and name in filling.inside:
                    yield from lines(filling.inside[name], (*path, name), count * copies)

    return (list(lines(design.subsystems, (), 1)) for design in designs)


def tuned_materials(space: Space, designs: Iterable[EvaluatedDesign]) -> Iterator[list[Material]]:
    for design in designs:
        uses = (space.subsystem_figures(space.encode(design))[0] / space.scale).tolist()
        yield [
            Material(part, filling, None, filling.units or 0, dict(zip(space.resources, own, strict=True)))
            for part, filling, own in zip(space.project.system.subsystems, design.subsystems, uses, strict=True)
        ]
