"""Systems whose subsystems are filled from a catalog of versions, as rows of counts."""

from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from math import gcd
from typing import Any, NamedTuple

import numpy as np

from rapcore.arrays import Flags, Floats, Ints
from rapcore.evaluation.convolution import FAILURE, SUCCESS
from rapcore.evaluation.reserve import NO_RESERVE, Reserve
from rapcore.evaluation.resources import scaled_tariff
from rapcore.evaluation.space import Rows, Scores, Space
from rapcore.evaluation.stacked import StackedBehaviour, stacked
from rapcore.evaluation.structure import chances_of_choices
from rapcore.evaluation.subsystem import Arrangement, CountRules, Strategy, SubsystemModel
from rapcore.model import Filling, InputError, Project
from rapcore.model.limits import MAX_UNITS
from rapcore.model.systems import CatalogSubsystem, VotingSubsystem, catalog_of, fewest_units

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


class CatalogSpace(Space):
    """A row holds the count of every version, then the code of each subsystem's arrangement.

    A kind of system says under which conditions its subsystems work, and how their units can be arranged.
    """

    row_type = np.int64

    def __init__(self, project: Project) -> None:
        super().__init__(project)
        self.parts: Sequence[CatalogSubsystem] = catalog_of(project.system)
        self.versions = [version for part in self.parts for version in part.versions]
        self.width = len(self.versions) + len(self.parts)
        self.first_version = [0, *accumulate(len(part.versions) for part in self.parts)]
        self._columns = [
            [*range(*ends), len(self.versions) + part] for part, ends in enumerate(pairwise(self.first_version))
        ]
        self.tariff, scaled = scaled_tariff(self.versions, self.resources, self.limits, len(self.parts))
        for resource, (name, found) in enumerate(zip(self.resources, scaled, strict=True)):
            self.scale[resource], self.limits[resource] = found.scale, found.limit
            if not found.exact and (name == "cost" or name in self.goal.limits):
                self.notes.append(f"The {name} figures have so many digits that totals are compared to 13.")
        self.whole_costs = scaled[0].exact
        self._read_conditions()
        self.models = [self._model(index, slice(*ends)) for index, ends in enumerate(pairwise(self.first_version))]

    def _read_conditions(self) -> None:
        """Sets `levels` and `weights`, if there is more than one condition."""

    @abstractmethod
    def _arrangements(self, index: int, rules: CountRules) -> list[Arrangement]: ...

    def _reserve(self, index: int) -> Reserve:
        return NO_RESERVE

    def _model(self, index: int, versions: slice) -> SubsystemModel:
        part = self.parts[index]
        most = MAX_UNITS if part.max_units is None else min(part.max_units, MAX_UNITS)
        counts = [(v.min_count, most if v.max_count is None else min(v.max_count, most)) for v in part.versions]
        rules = CountRules(fewest_units(part), most, *np.array(counts, np.int64).T.copy())
        tariff, arrangements = self.tariff.of_versions(versions), self._arrangements(index, rules)
        return SubsystemModel(rules, tariff, arrangements, len(self.weights), self._reserve(index))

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

    def rows_of(self, configurations: Sequence[Rows]) -> Rows:
        """Designs from configurations[subsystem][design]."""
        rows = np.empty((len(configurations[0]), self.width), configurations[0].dtype)
        for part, own in enumerate(configurations):
            rows[:, self.columns(part)] = own
        return rows

    def doubtful_rows(self, row: Rows) -> Rows:
        """With each subsystem left empty in turn."""
        rows = np.repeat(row[None], len(self.parts), axis=0)
        for part in range(len(self.parts)):
            rows[part, self.columns(part)] = 0
        return rows

    @property
    def cost_step(self) -> float:
        """What every design's cost is a multiple of, on the space's scale; 0 if there is no such step."""
        steps = [model.cost_step for model in self.models] if self.whole_costs else [None]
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
        versions = len(self.versions)
        changed = np.logical_or.reduceat(differs[:, :versions], self.first_version[:-1], axis=1) | differs[:, versions:]
        uses, chances = [], []
        for part, model in enumerate(self.models):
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
        spec, (*counts, code) = self.parts[part], values
        strategy = Strategy(min(code, Strategy.mixed))
        return Filling(
            name=spec.name,
            units=sum(counts),
            counts={version.name: count for version, count in zip(spec.versions, counts, strict=True) if count},
            strategy=strategy.name if isinstance(spec, VotingSubsystem) else None,  # type: ignore[arg-type]
            running=code if strategy == Strategy.mixed else None,
        )

    def _values(self, part: int, filling: Filling) -> Sequence[float]:
        spec, counts, where = self.parts[part], filling.counts, f"Design, subsystem “{filling.name}”"
        if counts is None:
            raise InputError(f"{where}: the counts are missing.")
        names = [version.name for version in spec.versions]
        for name, count in counts.items():
            if name not in names:
                raise InputError(f"{where}: there is no version “{name}”.")
            if count < 0:
                raise InputError(f"{where}: the count of version “{name}” cannot be negative.")
        units = sum(counts.values())
        if units > MAX_UNITS:
            raise InputError(f"{where}: {units} units are above the limit of {MAX_UNITS}.")
        if filling.units not in (None, units):
            raise InputError(f"{where}: the counts add up to {units} units, not to {filling.units}.")
        return [*(counts.get(name, 0) for name in names), _code(self.models[part], filling, units, where)]


def _code(model: SubsystemModel, filling: Filling, units: int, where: str) -> int:
    strategy = Strategy[filling.strategy or "active"]
    words = "limited crews serve" if strategy == Strategy.active else f"{strategy.name} standby uses"
    if strategy not in model.arrangements:
        raise InputError(f"{where}: the project does not allow {strategy.name} standby here.")
    if model.arrangements[strategy].one_version and sum(map(bool, (filling.counts or {}).values())) > 1:
        raise InputError(f"{where}: {words} one version only.")
    if strategy != Strategy.mixed:
        if filling.running is not None:
            raise InputError(f"{where}: only mixed standby has a number of running units.")
        return strategy.value
    if filling.running is None or not 2 <= filling.running < units:
        raise InputError(f"{where}: in mixed standby, at least 2 units are running and at least 1 more waits.")
    return filling.running
