"""The options of all subsystems, as one table. Above the subsystem, the search sees nothing else."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from math import inf, log

import numpy as np

from rapcore.arrays import Flags, Floats, Ints
from rapcore.evaluation.catalog import CatalogSpace
from rapcore.evaluation.hazards import chances_of
from rapcore.evaluation.nested import NestedModel
from rapcore.evaluation.space import Rows, Scores
from rapcore.evaluation.structure import chances_of_choices
from rapcore.evaluation.tolerances import AGREEMENT, INDISTINCT, SMALLEST, SUM_ROUNDING
from rapcore.exact.assemblies.source import AssemblySource
from rapcore.exact.budgets import budgets
from rapcore.exact.configurations.few import few_source
from rapcore.exact.configurations.source import CountedSource
from rapcore.exact.configurations.store import OptionStore
from rapcore.exact.effort import CALL, Effort
from rapcore.exact.incumbents import Incumbents
from rapcore.exact.lagrangian import cheapest_choices
from rapcore.exact.sources import Block, Configurations, Interest, OptionSource, Wanted


@dataclass(frozen=True)
class OptionTable:
    """A snapshot, grouped by subsystem. Within each group the real options come before the relaxed ones.

    A relaxed option stands for configurations that are not listed yet. It uses no more and fails no more than they.
    """

    subsystem: Ints
    uses: Floats  # [options, resources]
    hazard: Floats  # [options, scenarios × levels]
    relaxed: Flags
    first: Ints  # [subsystems + 1]
    configurations: list[Configurations]  # per subsystem, of its real options
    space: CatalogSpace

    @cached_property
    def real(self) -> "OptionTable":
        if not self.relaxed.any():
            return self
        kept, first = ~self.relaxed, np.cumsum([0, *map(len, self.configurations)])
        return OptionTable(
            self.subsystem[kept],
            self.uses[kept],
            self.hazard[kept],
            self.relaxed[kept],
            first,
            self.configurations,
            self.space,
        )

    def figures(self, choices: Ints, diagram: Ints, weights: Floats) -> tuple[Floats, Floats, Floats]:
        """(uses, failure[design, case], success[design, case]) of choices[design, subsystem]."""
        used, places = np.unique(choices, return_inverse=True)
        hazard = self.hazard[used].reshape(len(used), self.hazard.shape[1] // len(weights), len(weights))
        found = chances_of_choices(
            diagram, weights, np.stack(chances_of(hazard), axis=-1), places.reshape(choices.shape)
        )
        return self.uses[choices].sum(axis=1), found[:, :, 0], found[:, :, 1]

    def rows(self, choices: Ints) -> Rows:
        """Design rows from choices[design, subsystem] of real options."""
        places = (choices - self.first[:-1]).T
        return self.space.rows_of([own[place] for own, place in zip(self.configurations, places, strict=True)])


class OptionPool:
    def __init__(self, space: CatalogSpace, incumbents: Incumbents, effort: Effort) -> None:
        self.space, self.incumbents, self.effort = space, incumbents, effort
        self.sources = [self._source(part) for part in range(len(space.models))]
        self.least_uses = np.array([source.least_uses for source in self.sources])
        self._typical = np.concatenate([source.unit_uses for source in self.sources]).mean(axis=0) + SMALLEST**0.5
        self._tails = np.append(np.cumsum(incumbents.weights[:0:-1])[::-1], 0.0)
        self._blocks: dict[int, Block] = {}
        self._options: OptionTable | None = None
        self.set_multipliers(np.zeros(len(incumbents.resources)))
        self.narrow()

    def _source(self, part: int) -> OptionSource:
        model, given = self.space.models[part], (self.incumbents.projection, self.incumbents.conditions, self.effort)
        if isinstance(model, NestedModel):
            return AssemblySource(OptionStore(part, *given))
        return few_source(model, *given) or CountedSource(OptionStore(part, *given))

    def seed(self) -> None:
        for source in self.sources:
            source.seed()
        self.guess()

    def set_multipliers(self, marginal: Floats) -> None:
        """Surrogate costs follow the resources' marginal values, but each that ends the search counts a little."""
        if self._blocks and (len(marginal) == 1 or not self.options.relaxed.any()):
            return
        typical, counted = self._typical, self.incumbents.limits < inf
        counted[0] |= self.space.goal.restrains_cost or not counted.any()
        shares = marginal * typical
        shares = np.maximum(shares / shares.max(), 0.05) if shares.max() > 0 else np.ones(len(shares))
        multipliers = np.where(counted, shares / typical, 0.0)
        if not any(source.has_begun for source in self.sources):
            self.multipliers: Floats = multipliers
            for source in self.sources:
                source.set_multipliers(multipliers)

    def narrow(self) -> None:
        """Tells the sources what the designs found so far have ruled out."""
        corners = self.incumbents.upper_bounds()
        loss = corners.loss
        if not self.incumbents.conditions.further and all(source.best_case_is_better for source in self.sources):
            loss = np.minimum.accumulate(loss, axis=1)  # the best case is then no worse than the worst
        loss = loss.max(axis=0, initial=0.0) * (1 + AGREEMENT)
        if found := self._budgets():
            loss = np.minimum(loss, found[0][0][-1])
        margins = self._tails + np.expm1(-loss)[:, None]
        hazard = loss if self.space.in_series else np.full(len(loss), inf)
        slack = corners.uses.max(axis=0, initial=0.0) * (1 + SUM_ROUNDING) - self.least_uses.sum(axis=0)
        for part, (source, room) in enumerate(zip(self.sources, slack + self.least_uses, strict=True)):
            source.set_interest(Interest(room, hazard, margins, *(found[part] if found else ())))

    def _budgets(self) -> list[tuple[Floats, Floats]]:
        incumbents = self.incumbents
        applies = self.effort.tactics.budgets and self.space.in_series and len(incumbents.scenarios) == 1
        if not (applies and self._options and any(s.takes_budget and s.has_unlisted for s in self.sources)):
            return []
        options = self.options
        self.effort.spend(CALL + 8 * options.hazard.size)
        return budgets(
            incumbents, options.uses[:, 0], -np.expm1(-options.hazard) @ incumbents.weights, options.first.tolist()
        )

    @property
    def options(self) -> OptionTable:
        if self._options is None or any(source.changed for source in self.sources):
            for part, source in enumerate(self.sources):
                if source.changed:
                    self._blocks[part] = source.block()
            uses, hazard, real = zip(*self._blocks.values(), strict=True)
            sizes = [len(block) for block in uses]
            self.effort.require_memory(2 * sum(block.nbytes for block in hazard))
            subsystem, first = np.repeat(np.arange(len(sizes)), sizes), np.array([0, *accumulate(sizes)], np.int64)
            relaxed = np.arange(first[-1]) >= (first[:-1] + [len(block) for block in real])[subsystem]
            self._options = OptionTable(
                subsystem, np.concatenate(uses), np.concatenate(hazard), relaxed, first, list(real), self.space
            )
        return self._options

    def deepen(self, wanted: dict[int, Wanted], allowance: float) -> bool:
        """Lists subsystems' configurations as far as is wanted, and as the allowance for each goes."""
        self.narrow()
        return any([self.sources[part].deepen(own, allowance) for part, own in wanted.items()])  # noqa: C419

    def guess(self) -> None:
        """First designs: those that minimise weighted hazard plus a multiple of surrogate cost, for many multiples."""
        options, incumbents = self.options.real, self.incumbents
        if not (self.effort.tactics.first_guess and np.diff(options.first).all()):
            return
        hazard = np.minimum(options.hazard, 3.0) @ np.tile(incumbents.weights, len(incumbents.scenarios))
        values = np.column_stack([hazard, options.uses @ self.multipliers])
        lowest = max(hazard.min(where=hazard > 0, initial=1.0), INDISTINCT) / max(values[:, 1].max(), 1e-9)
        ratio = 1.2 if incumbents.goal.against == "cost" else 2.0
        rates = np.exp(np.linspace(log(1e5), log(lowest), int(min(max(log(1e5 / lowest) / log(ratio), 2), 400))))
        if incumbents.by_total and incumbents.failure_price:
            rates = np.append(rates, 1 / (incumbents.failure_price * self.multipliers[0]))
        choices = cheapest_choices(values, options.first, np.column_stack([np.ones(len(rates)), rates]))
        choices = choices[np.append(True, (choices[1:] != choices[:-1]).any(axis=1))]
        choices = choices[(options.uses[choices].sum(axis=1) <= incumbents.upper_bounds().uses.max(axis=0)).all(axis=1)]
        if incumbents.by_failure and self.space.in_series and options.hazard.shape[1] == 1:
            choices = choices[-1:]  # hazard falls with the rate
        figures = options.figures(choices, self.space.diagram, incumbents.weights)
        incumbents.offer(*figures, lambda chosen: options.rows(choices[chosen]))
        self.effort.spend(CALL + 3 * len(rates) * len(values))

    def search_near_found_designs(self) -> None:
        self.narrow()
        if self.incumbents.size and self.effort.tactics.local_search:
            rng = self.effort.run.rng
            row = self.incumbents.rows[rng.integers(self.incumbents.size)]
            for part, source in enumerate(self.sources):
                source.search_near(row[self.space.columns(part)].astype(np.int64), rng)

    def probes(self, count: int) -> tuple[Rows, Scores]:
        """Designs that go from each subsystem's cheapest option to its dearest, with the search's figures."""
        for source in self.sources:
            source.find_any_option()
        options = self.options.real
        sizes = np.diff(options.first)
        choices = options.first[:-1] + (np.linspace(0, 1, count)[:, None] * (sizes - 1)).astype(np.int64)
        choices = choices[: count * bool(sizes.all())]
        figures = options.figures(choices, self.space.diagram, self.incumbents.weights)
        return options.rows(choices), self.incumbents.as_scores(*figures)
