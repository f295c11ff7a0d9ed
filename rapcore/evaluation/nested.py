"""The model of a subsystem that holds an assembly, stands inside one, or has planned maintenance.

Every version is a unit with a label, as in `copies`. That of an assembly is the sum of its subsystems' labels.
"""

from collections.abc import Callable, Sequence
from itertools import accumulate
from math import gcd, inf
from typing import Any, NamedTuple

import numpy as np

from rapcore.arrays import Flags, Floats, Ints
from rapcore.evaluation.active import ActiveRedundancy
from rapcore.evaluation.convolution import FAILURE, SUCCESS
from rapcore.evaluation.copies import Layout, active_chances, blank_behaviour, label_of, reach_of, sizes_of
from rapcore.evaluation.copy_levels import States, unit_levels
from rapcore.evaluation.hazards import HOPELESS, hazard_of
from rapcore.evaluation.like_units import LikeUnits
from rapcore.evaluation.overhauls import Schedule
from rapcore.evaluation.reserve import NO_RESERVE, Reserve, keep_reserve
from rapcore.evaluation.resources import Tariff, each_copy_uses
from rapcore.evaluation.subsystem import Arrangement, CountRules, Strategy, SubsystemModel, count_rules
from rapcore.model.systems import CatalogSubsystem, hours_out
from rapcore.model.tree import Site, shares_a_shock

Alter = Callable[["NestedModel", Floats], Floats]  # changes the labels[row, case, column] of one subsystem's versions


class Kit(NamedTuple):
    """What a kind of system says of its units."""

    states: States
    tariff: Callable[[Site], Tariff]
    top: int = 1  # above this, amounts are not told apart
    voting: Callable[[Any, CountRules], list[Arrangement]] | None = None  # where enough units must work


class Unit(NamedTuple):
    levels: Ints  # the last is the top
    graded: bool  # whether it can deliver more than one amount
    inside: list[tuple["NestedModel", slice]]  # the subsystems of an assembly, each with its columns
    label: Floats  # [case, 1 + levels], without what is inside


def is_nested(part: CatalogSubsystem) -> bool:
    """Whether a subsystem at the top needs this model."""
    return any(version.is_assembly or hours_out(version) for version in part.versions)


class NestedModel(SubsystemModel):
    def __init__(self, site: Site, kit: Kit, levels: Ints, reserve: Reserve = NO_RESERVE) -> None:
        """Capacity is judged at the `levels`. Of the `reserve`, only the rule counts, as sizes depend on the inside."""
        self.site, part, rules = site, site.item, count_rules(site.item)
        self.demand = np.array([part.required], np.int64) if kit.voting else levels
        self.beta = float(part.common_cause.same)
        self.beta_any = 0.0 if site.holder else float(part.common_cause.any)
        self.outer_reserve, self.units, width = reserve, list[Unit](), len(part.versions) + 1
        for version in site.children():
            self.units.append(unit := _unit(version, kit, width))
            width += sum(inner.width for inner, _ in unit.inside)
        first = np.array([0, *accumulate(1 + len(unit.levels) for unit in self.units)], np.int64)
        self.layout = Layout(first, np.concatenate([np.append(0, unit.levels) for unit in self.units]))
        if kit.voting:
            arrangements = kit.voting(part, rules)
        else:
            arrangements = [ActiveRedundancy(blank_behaviour(self.layout, levels), part.mixing)]
        self.shares_a_shock = shares_a_shock(site)
        arrangements[0].mixing &= not self.shares_a_shock
        super().__init__(rules, kit.tariff(site), arrangements, len(self.demand), optional=part.optional)
        self.width = width
        self._schedule = Schedule(hours) if any(hours := list(map(hours_out, part.versions))) else None
        self.own_labels = np.concatenate([self.between_shocks(unit.label) for unit in self.units], axis=-1)

    def inside(self, version: int) -> Sequence[tuple["NestedModel", slice]]:
        return self.units[version].inside

    def span(self, version: int) -> slice:
        """The columns of its label."""
        return slice(*self.layout.first[version : version + 2])

    def between_shocks(self, labels: Floats) -> Floats:
        """Moves the share β of a unit's hazard of delivering nothing to its shock, less β′ for the shock to all.

        The subsystem gets no worse as any entry of the result falls, unless β′ acts on three versions or more.
        """
        if not self.beta:
            return labels
        nothing = np.minimum(labels[..., 1:2], HOPELESS)
        shock = labels[..., :1] + (self.beta - self.beta_any) * nothing
        return np.concatenate([shock, labels[..., 1:] - nothing + (1 - self.beta) * nothing], axis=-1)

    def labels(self, configurations: Ints, alter: Alter | None = None) -> Floats:
        """[row, case, column] of all versions, between shocks."""
        labels = np.repeat(self.own_labels[None], len(configurations), axis=0)
        for version, unit in enumerate(self.units):
            if unit.inside and (used := configurations[:, version] > 0).any():
                parts = (inner.as_a_part(configurations[used, columns], alter) for inner, columns in unit.inside)
                labels[used, :, self.span(version)] = self.between_shocks(sum(parts, unit.label))
        return alter(self, labels) if alter else labels

    def _by_case(self, method: Callable[[Ints, Floats], Floats], configurations: Ints, alter: Alter | None) -> Floats:
        labels, heads = self.labels(configurations, alter), configurations[:, : self.head]
        worst = method(heads, labels[:, 0])
        best = worst if np.array_equal(labels[:, 0], labels[:, 1]) else method(heads, labels[:, 1])
        return np.stack([worst, best], axis=1)

    def as_a_part(self, configurations: Ints, alter: Alter | None = None) -> Floats:
        """[row, case, column]: what it adds to the label of its assembly."""
        return self._by_case(self.part_label, configurations, alter)

    def chances(self, configurations: Ints, shocks: bool = True, alter: Alter | None = None) -> Floats:
        return self._by_case(self.whole_chances if shocks else self._calm_chances, configurations, alter)

    def shocks(self, used: Flags, labels: Floats, loose: Flags | bool = False) -> tuple[Floats, Floats]:
        """The hazards (to all[row], to one version[row, version]).

        In `loose` rows they are lower bounds, which hold for any larger labels and for any fewer versions.
        """
        starts = self.layout.first[:-1]
        own = np.where(used, labels[:, starts], 0.0)
        if not self.beta_any:
            return np.zeros(len(used)), own
        shares = self.beta_any * np.minimum(labels[:, starts + 1] / (1 - self.beta), HOPELESS)
        to_all = shares.min(axis=1, where=used, initial=self.beta_any * HOPELESS)
        return to_all, own + (shares - to_all[:, None]) * (used & ~np.reshape(loose, (-1, 1)))

    def whole_chances(
        self, heads: Ints, labels: Floats, endless: Flags | None = None, loose: Flags | bool = False
    ) -> Floats:
        """[row, level, 2]. Where endless[row, version], a bound for any number of further units of that version."""
        return self._over_the_year(self._struck_chances, heads, labels, endless, np.broadcast_to(loose, len(heads)))

    def _over_the_year(
        self, chances: Callable[..., Floats], heads: Ints, labels: Floats, endless: Flags | None, *more: Flags
    ) -> Floats:
        """The mean of those of the units that are left. A bound for further units sends none of them out."""
        if self._schedule is None or not len(heads):
            return chances(heads, labels, endless, *more)
        counts = heads[:, :-1].astype(np.int64)
        rows, shares, left = self._schedule.periods(
            counts, counts if endless is None else counts * ~endless.any(axis=1, keepdims=True)
        )
        found = chances(
            np.column_stack([left, heads[rows, -1]]),
            labels[rows],
            None if endless is None else endless[rows],
            *(each[rows] for each in more),
        )
        return np.minimum(np.add.reduceat(shares[:, None, None] * found, rows.searchsorted(np.arange(len(heads)))), 1.0)

    def _struck_chances(self, heads: Ints, labels: Floats, endless: Flags | None, loose: Flags) -> Floats:
        to_all, own = self.shocks((heads[:, :-1] > 0) | (False if endless is None else endless), labels, loose)
        chances = self._between(heads, labels, own, endless)
        return _struck(chances, to_all[:, None] * (self.demand > 0)) if self.beta_any else chances

    def _calm_chances(self, heads: Ints, labels: Floats, endless: Flags | None = None) -> Floats:
        def calm(heads: Ints, labels: Floats, endless: Flags | None) -> Floats:
            return self._between(heads, labels, np.zeros((len(heads), len(self.units))), endless)

        return self._over_the_year(calm, heads, labels, endless)

    def part_label(self, heads: Ints, labels: Floats, endless: Flags | None = None) -> Floats:
        """[row, column]. With a shock it holds one version, so the shock takes out all of it."""
        counts = heads[:, :-1]
        shock = self.shocks((counts > 0) | (False if endless is None else endless), labels)[1].sum(axis=1)
        chances = self._calm_chances(heads, labels, endless)
        hazards = np.minimum(hazard_of(chances[..., FAILURE], chances[..., SUCCESS]), HOPELESS)
        if self.layout.sizes[-1] > 1 or not (labels < inf).all():
            reach = reach_of(sizes_of(self.layout, labels), np.array(counts, np.int64), int(self.demand[-1]))
            bounded: Flags = np.ones(len(heads), np.bool_) if endless is None else np.asarray(~endless.any(axis=1))
            hazards[bounded[:, None] & (reach[:, None] < self.demand)] = inf
        return np.column_stack([shock, hazards])

    def _between(self, heads: Ints, labels: Floats, shocks: Floats, endless: Flags | None) -> Floats:
        """Given that the shock to all stays away."""
        counts, perfect = heads[:, :-1], labels
        if endless is not None:
            counts = np.where(endless, max(self.demand[-1], 1) if self.layout.sizes[-1] == 1 else 1, counts)
            perfect = np.where(np.repeat(endless, np.diff(self.layout.first), axis=1), 0.0, labels)
        chances = active_chances(self.layout, self.demand, counts, perfect, shocks)
        for strategy, way in self.arrangements.items():
            if isinstance(way, LikeUnits):
                versions, rows = counts.argmax(axis=1), np.arange(len(counts))
                own, units = labels[rows, self.layout.first[versions] + 1], counts[rows, versions]
                more = np.zeros(len(rows), np.bool_) if endless is None else endless[rows, versions]
                grouped = (units >= max(way.required, 2)) | more
                chosen = (np.minimum(heads[:, -1], Strategy.mixed) == strategy) & grouped & (own > 0) & (own < HOPELESS)
                found = self._like_units(way, versions[chosen], own[chosen], (units * ~more)[chosen], heads[chosen, -1])
                chances[chosen] = _struck(found[:, None], shocks[chosen].sum(axis=1, keepdims=True))
        return chances

    def _like_units(self, way: LikeUnits, versions: Ints, hazards: Floats, units: Ints, codes: Ints) -> Floats:
        """[row, 2]. No units stand for any number."""
        chances, groups = np.empty((len(units), 2)), dict[tuple[int, float], list[int]]()
        for row, key in enumerate(zip(versions.tolist(), hazards.tolist(), strict=True)):
            groups.setdefault(key, []).append(row)
        for (version, own), rows in groups.items():
            like, number = (way.for_copies(own), 0) if self.units[version].inside else (way, version)
            if counted := [row for row in rows if units[row]]:
                chances[counted] = like.group_chances(number, units[counted].astype(np.int64), codes[counted])
            if len(counted) < len(rows):
                least = like.least_group_failure(number)
                chances[[row for row in rows if not units[row]]] = least, 1 - least
        return np.minimum(chances, 1.0)

    def each_and_once(self, configurations: Ints) -> tuple[Floats, Floats]:
        """(what each copy of the subsystem uses[row, resource], the fixed costs[row])"""
        counts = configurations[:, : self.head - 1]
        each, once = each_copy_uses(self.tariff, counts), (counts > 0) @ self.tariff.once
        for version, unit in enumerate(self.units):
            for inner, columns in unit.inside:
                more, fixed = inner.each_and_once(configurations[:, columns])
                each, once = each + counts[:, version, None] * more, once + (counts[:, version] > 0) * fixed
        return each, once

    def uses(self, configurations: Ints) -> Floats:
        each, once = self.each_and_once(configurations)
        each[:, 0] += once
        return each

    @property
    def cost_step(self) -> int:
        inner = (model.cost_step for unit in self.units for model, _ in unit.inside)
        return gcd(*map(int, [*self.tariff.amounts[:, 0].tolist(), *self.tariff.once.tolist()]), *inner)

    def allows_heads(self, heads: Ints) -> Flags:
        """By the rules on its own counts alone."""
        return super().allows(heads)

    def allows(self, configurations: Ints) -> Flags:
        allowed = self.allows_heads(configurations[:, : self.head]) & self.keeps_reserve(configurations)
        for version, unit in enumerate(self.units):
            for inner, columns in unit.inside:
                allowed &= (configurations[:, version] == 0) | inner.allows(configurations[:, columns])
        return allowed

    def keeps_reserve(self, configurations: Ints) -> Flags:
        if not self.outer_reserve.units:
            return np.ones(len(configurations), np.bool_)
        return self.reserve_kept(configurations[:, : self.head], self.labels(configurations)[:, 0])

    def reserve_kept(self, heads: Ints, labels: Floats) -> Flags:
        sizes = sizes_of(self.layout, labels)
        return keep_reserve(self.outer_reserve, sizes, np.argsort(-sizes, axis=1), np.array(heads[:, :-1], np.int64))


def _unit(version: Site, kit: Kit, column: int) -> Unit:
    """`column` is where the configurations of its subsystems begin."""
    possible = unit_levels(version, kit.states, kit.top)
    levels, inside = np.union1d(possible, [kit.top]), []
    for part in version.children():
        model = NestedModel(part, kit, levels)
        inside.append((model, slice(column, column := column + model.width)))
    label = np.zeros((2, 1 + len(levels))) if inside else label_of(kit.states(version.item), levels)
    return Unit(levels, len(possible) > 1, inside, label)


def _struck(chances: Floats, hazards: Floats) -> Floats:
    """chances[row, level, 2] behind a shock."""
    struck = chances * np.exp(-hazards)[..., None]
    struck[..., FAILURE] -= np.expm1(-hazards)
    return np.minimum(struck, 1.0)
