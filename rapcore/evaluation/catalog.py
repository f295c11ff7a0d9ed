"""Systems whose subsystems are filled from a catalog of versions, as rows of counts."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, chain, pairwise
from math import gcd
from typing import Any, NamedTuple

import numpy as np

from rapcore.arrays import Flags, Floats, Ints
from rapcore.evaluation.convolution import FAILURE, SUCCESS
from rapcore.evaluation.fillings import configuration_of, filling_of
from rapcore.evaluation.nested import NestedModel, is_nested
from rapcore.evaluation.reserve import NO_RESERVE, Reserve
from rapcore.evaluation.resources import Tariff, scaled_tariff
from rapcore.evaluation.space import Rows, Scores, Space
from rapcore.evaluation.stacked import StackedBehaviour, stacked
from rapcore.evaluation.structure import chances_of_choices
from rapcore.evaluation.subsystem import Arrangement, CountRules, Strategy, SubsystemModel, count_rules
from rapcore.model import Filling, Project
from rapcore.model.limits import MAX_UNITS
from rapcore.model.systems import CatalogSubsystem, catalog_of
from rapcore.model.tree import Site, subsystems_in, top_level

_NUMBERS_AT_ONCE = 2**22  # chances held while rows are scored


class Rules(NamedTuple):
    """What may be put where, for kernels that see a whole design. Versions are numbered through the system."""

    first_version: Ints  # [subsystems + 1]
    min_units: Ints  # [subsystems]
    max_units: Ints  # [subsystems], at most MAX_UNITS
    mixing: Flags  # [subsystems]
    allows_active: Flags  # [subsystems]
    allows_cold: Flags  # [subsystems]
    min_count: Ints  # [versions]
    max_count: Ints  # [versions], at most max_units
    uses: Floats  # [versions, resources] for each unit, on the space's scale


class Placed(NamedTuple):
    """A subsystem at any level of a design."""

    site: Site
    model: SubsystemModel
    columns: list[int]  # in the design's row
    copies: int  # of the assemblies around it, multiplied down


def _placed(here: Placed, row: Rows) -> Iterator[Placed]:
    yield here
    for version in here.site.children() if here.model.width > here.model.head else ():
        if count := int(row[here.columns[version.number]]):
            for site, (model, columns) in zip(version.children(), here.model.inside(version.number), strict=True):
                yield from _placed(Placed(site, model, here.columns[columns], here.copies * count), row)


class CatalogSpace(Space):
    """A row holds the count of every version, the code of each subsystem's arrangement, and then what is inside.

    A kind of system says under which conditions its subsystems work, and how their units can be arranged.
    """

    row_type = np.int64

    def __init__(self, project: Project) -> None:
        super().__init__(project)
        self.parts: Sequence[CatalogSubsystem] = catalog_of(project.system)
        self.versions = [version for part in self.parts for version in part.versions]
        self.first_version = [0, *accumulate(len(part.versions) for part in self.parts)]
        self._read_prices()
        self._read_conditions()
        self.models = [self._model(site) for site in top_level(project.system)]
        self.width, self._columns = len(self.versions) + len(self.parts), []
        for part, (ends, model) in enumerate(zip(pairwise(self.first_version), self.models, strict=True)):
            inside = range(self.width, self.width + model.width - model.head)
            self._columns.append([*range(*ends), len(self.versions) + part, *inside])
            self.width += len(inside)

    def _read_prices(self) -> None:
        sites = sorted(subsystems_in(self.project.system), key=lambda site: site.holder is not None)
        versions = [version for site in sites for version in site.item.versions]
        whole, scaled = scaled_tariff(versions, self.resources, self.limits, len(sites))
        ends = pairwise([0, *accumulate(len(site.item.versions) for site in sites)])
        self._tariffs = {site.place: whole.of_versions(slice(*own)) for site, own in zip(sites, ends, strict=True)}
        self.tariff = whole.of_versions(slice(len(self.versions)))
        for resource, (name, found) in enumerate(zip(self.resources, scaled, strict=True)):
            self.scale[resource], self.limits[resource] = found.scale, found.limit
            if not found.exact and (resource == self.counted or name in self.goal.limits):
                self.notes.append(f"The {name} figures have so many digits that totals are compared to 13.")
        self.whole_costs = scaled[self.counted].exact

    def _read_conditions(self) -> None:
        """Sets `levels` and `weights`, if there is more than one condition."""

    def tariff_of(self, site: Site) -> Tariff:
        return self._tariffs[site.place]

    def _model(self, site: Site) -> SubsystemModel:
        if is_nested(site.item):
            return self._nested_model(site)
        rules, levels, reserve = count_rules(site.item), len(self.weights), self._reserve(site.number)
        arrangements = self._arrangements(site.number, rules)
        return SubsystemModel(rules, self.tariff_of(site), arrangements, levels, reserve, site.item.optional)

    @abstractmethod
    def _arrangements(self, index: int, rules: CountRules) -> list[Arrangement]: ...

    def _nested_model(self, site: Site) -> NestedModel:
        raise NotImplementedError("only for the kinds with assemblies")

    def _reserve(self, index: int) -> Reserve:
        return NO_RESERVE

    @cached_property
    def rules(self) -> Rules:
        active = [model.arrangements[Strategy.active] for model in self.models]
        return Rules(
            first_version=np.array(self.first_version, np.int64),
            min_units=np.array([model.rules.min_units for model in self.models], np.int64),
            max_units=np.array([model.rules.max_units for model in self.models], np.int64),
            mixing=np.array([arrangement.mixing for arrangement in active]),
            allows_active=np.array([arrangement.most_units == MAX_UNITS for arrangement in active]),
            allows_cold=np.array([Strategy.cold in model.arrangements for model in self.models]),
            min_count=np.concatenate([model.rules.min_count for model in self.models]),
            max_count=np.concatenate([model.rules.max_count for model in self.models]),
            uses=self.tariff.amounts[:, :-1].copy(),
        )

    def columns(self, part: int) -> list[int]:
        return self._columns[part]

    def placed(self, row: Rows) -> list[list[Placed]]:
        """For each subsystem at the top: itself, and those inside its assemblies in use."""
        tops = zip(top_level(self.project.system), self.models, self._columns, strict=True)
        return [list(_placed(Placed(*top, copies=1), row)) for top in tops]

    def rows_of(self, configurations: Sequence[Rows]) -> Rows:
        """Designs from configurations[subsystem][design]."""
        return np.concatenate(configurations, axis=1).take(self._from_subsystems, axis=1)

    @cached_property
    def _from_subsystems(self) -> Ints:
        """Where each column of a row stands, once the subsystems' configurations are put side by side."""
        return np.argsort(list(chain.from_iterable(self._columns)))

    def doubtful_rows(self, row: Rows) -> Rows:
        """With each subsystem that its model allows to be empty left so in turn."""
        parts = [n for n, model in enumerate(self.models) if model.allows(np.zeros((1, model.width), np.int64))[0]]
        rows = np.repeat(row[None], len(parts), axis=0)
        for variant, part in zip(rows, parts, strict=True):
            variant[self.columns(part)] = 0
        return rows

    @property
    def cost_step(self) -> float:
        """What every design's cost is a multiple of, on the space's scale; 0 if there is no such step."""
        steps = [model.cost_step for model in self.models] if self.whole_costs and not self.counted else [None]
        return 0.0 if None in steps else float(max(gcd(*(step or 0 for step in steps)), 1))

    def allows(self, rows: Rows) -> Flags:
        return np.asarray(np.all([model.allows(rows[:, self.columns(i)]) for i, model in enumerate(self.models)], 0))

    @cached_property
    def behaviour(self) -> StackedBehaviour:
        return stacked(self.models)

    def score(self, rows: Rows) -> Scores:
        batch = max(_NUMBERS_AT_ONCE // (4 * len(self.parts) * len(self.weights)), 1)
        found = [self._score(rows[start : start + batch]) for start in range(0, max(len(rows), 1), batch)]
        return found[0] if len(found) == 1 else Scores(*map(np.concatenate, zip(*found, strict=True)))

    def _score(self, rows: Rows) -> Scores:
        """A subsystem that is configured as in the row before is not evaluated again."""
        differs = np.ones(rows.shape, np.bool_)
        np.not_equal(rows[1:], rows[:-1], out=differs[1:])
        versions, codes = len(self.versions), len(self.versions) + len(self.parts)
        changed = (
            np.logical_or.reduceat(differs[:, :versions], self.first_version[:-1], axis=1) | differs[:, versions:codes]
        )
        uses, chances = [], []
        for part, model in enumerate(self.models):
            if model.width > model.head:
                changed[:, part] = differs[:, self.columns(part)].any(axis=1)
            configurations = rows[changed[:, part].nonzero()[0][:, None], self.columns(part)]
            uses.append(model.uses(configurations))
            chances.append(model.chances(configurations))
        choices = np.ascontiguousarray(changed.T.ravel().cumsum().reshape(changed.T.shape).T - 1)
        used = np.concatenate(uses)[choices].sum(axis=1)
        found = chances_of_choices(self.diagram, self.weights, np.concatenate(chances), choices)
        return Scores(used[:, :-1], found[:, :, FAILURE], found[:, :, SUCCESS], used[:, -1])

    def subsystem_chances(self, row: Rows) -> Floats:
        return np.concatenate([m.chances(row[None, self.columns(i)]) for i, m in enumerate(self.models)])

    def subsystem_figures(self, row: Rows) -> tuple[Floats, Floats]:
        uses = np.concatenate([model.uses(row[None, self.columns(i)]) for i, model in enumerate(self.models)])
        return uses[:, :-1], self.subsystem_chances(row)[..., FAILURE].copy()

    def _filling(self, part: int, values: Sequence[Any]) -> Filling:
        return filling_of(self.parts[part], self.models[part], values)

    def _values(self, part: int, filling: Filling) -> Sequence[float]:
        return configuration_of(self.parts[part], self.models[part], filling)
