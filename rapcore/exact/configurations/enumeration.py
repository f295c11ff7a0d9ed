"""The plain path: lists the configurations of one arrangement by rising surrogate cost, and asks the model."""

from collections.abc import Callable
from functools import cached_property
from math import comb, inf, prod

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.hazards import HOPELESS, hazard_of
from rapcore.evaluation.reserve import counts_that_keep
from rapcore.evaluation.subsystem import Arrangement, Strategy
from rapcore.evaluation.tolerances import AGREEMENT, ROUNDING, SMALLEST, SUM_ROUNDING
from rapcore.exact.configurations.nondominated import uses_and_hazards
from rapcore.exact.configurations.store import OptionStore
from rapcore.exact.configurations.traversal import Tree, traverse
from rapcore.exact.configurations.tree import Cutoffs, Stack, VersionTable, list_counts
from rapcore.model.limits import MAX_UNITS

_MOST_SEEDED_IN_MIXED = 64  # units; there are as many ways to run them
_QUICK = 1e6  # steps for the largest configuration
_FLOOR_ROUNDING = SUM_ROUNDING / 10


class Enumeration:
    """Has offered every configuration up to the surrogate cost `cap`.

    Each of the others uses at least as much as one row of `frontier` or as `crowded`, and has at least the hazard
    `floor`. A search that takes those rows for options is therefore a relaxation, and its bounds hold for all designs.
    Where the model does not vouch for its tariff, all uses count as 0 here, so that nothing is cut.
    """

    def __init__(self, store: OptionStore, arrangement: Arrangement) -> None:
        model, rules = store.model, store.model.rules
        self.store, self.arrangement, self.shortcuts = store, arrangement, store.shortcuts(arrangement)
        self.tactics = store.effort.tactics
        projection = store.projection if self.shortcuts.use_follows_tariff else 0 * store.projection
        once = model.tariff.once - model.tariff.credits  # a version that is owned is in every configuration
        self.uses, self.fixed = model.tariff.amounts @ projection, once[:, None] * projection[0]
        self.mixing, self.min_count, self.max_count = arrangement.mixing, rules.min_count, rules.max_count
        self.min_units = max(rules.min_units, arrangement.fewest_units, 1)
        self.max_units = min(rules.max_units, arrangement.most_units)
        self._chooses_running = arrangement.strategy == Strategy.mixed
        counts = self.min_count.tolist()
        installed = sum(counts)
        self.least_uses: Floats = max(self.min_units - installed, 0) * self.uses.min(axis=0)
        if installed:
            self.least_uses += np.maximum(self.min_count @ self.uses + (self.min_count > 0) @ self.fixed, 0.0)
        elif any(model.tariff.once.tolist()):
            self.least_uses += self.fixed.min(axis=0)
        possible = max(self.min_units, installed) <= self.max_units and (self.mixing or max(counts) == installed)
        self.frontier: Floats = self.least_uses[None][: int(possible)]
        self.crowded: Floats = self.frontier[:0]  # what lies beyond MAX_UNITS, and can never be listed
        self.floor = np.zeros((len(store.conditions.scenarios), len(store.conditions.weights)))
        self.cap, self._last_steps, self._tried_everything = -1.0, 0.0, False
        self._too_little = 0.0  # the largest allowance that has run out
        self._least_step = 0.004  # by which the cap rises, as a share of it

    @property
    def takes_budget(self) -> bool:
        return False

    def set_multipliers(self, multipliers: Floats) -> None:
        """How resources add up to the surrogate cost. They must stay as they are once `cap` has been raised."""
        surrogate = self.uses @ multipliers
        order, better = self._ordered(surrogate)
        self.versions = VersionTable(order, self.uses, self.fixed, surrogate, multipliers, self.max_count, better)

    def _ordered(self, surrogate: Floats) -> tuple[Ints, Ints]:
        return np.argsort(surrogate, kind="stable"), np.full(len(surrogate), -1, np.int64)

    def cutoffs(self, cap: float, known: float = -1.0) -> Cutoffs:
        return Cutoffs(known, cap, self.min_units, self.max_units, self.mixing)

    def seed(self) -> None:
        """Offers all configurations if they are few, and otherwise those of one version, for a fair first design."""
        few = self._is_few()
        if self.shortcuts.bounds_hold and (self.max_units == MAX_UNITS or not few):
            self._apply_bounds()
            few = self._is_few()
        if few:
            self._raise_cap(inf, inf)
        elif self.mixing and self.min_count.any():  # each version on top of what is installed
            for version in np.flatnonzero(self.max_count > self.min_count):
                only = np.where(np.arange(len(self.uses)) == version, self.max_count, 0)
                self._seed(self.versions._replace(max_count=only, better=np.full(len(only), -1, np.int64)), True)
        else:
            self._seed(self.versions, False)

    def _is_few(self) -> bool:
        ranges = np.minimum(self.max_count - self.min_count, self.max_units).tolist()
        if self.mixing:
            nodes = min(prod(width + 1 for width in ranges), comb(len(ranges) + self.max_units, len(ranges)))
        else:
            nodes = sum(ranges) * (max(ranges) if self._chooses_running else 1)
        slowness = self.arrangement.steps(min(self.max_units, sum(self.max_count.tolist()))) / _QUICK
        return nodes <= self.tactics.few / max(len(self.store.conditions.levels) / 8, slowness, 1)

    def _apply_bounds(self) -> None:
        needed = np.maximum(np.maximum(self.min_count, self.min_units), counts_that_keep(self.store.model.reserve))
        self.max_count = np.minimum(self.max_count, np.maximum(self.arrangement.saturating_counts(), needed))
        self.versions = self.versions._replace(max_count=self.max_count)
        self.floor, self.store.changed = self._least_hazard(1), True

    def _least_hazard(self, units: int) -> Floats:
        conditions, failure = self.store.conditions, self.store.model.least_failure(self.arrangement, units)
        failure = failure[conditions.cases[:, None], conditions.levels] * (1 - _FLOOR_ROUNDING)
        return self._hazard(np.stack([failure, 1 - failure], axis=-1))

    def _hazard(self, chances: Floats) -> Floats:
        if len(self.store.conditions.weights) == 1:
            chances = (self.store.conditions.level_weights @ chances)[:, None]
        return np.minimum(hazard_of(chances[..., 0], chances[..., 1]), HOPELESS)

    @cached_property
    def crowded_floor(self) -> Floats:
        """Higher than `floor` where the version that sets that one has a maximum count."""
        return np.maximum(self.floor, self._least_hazard(MAX_UNITS)) if self.shortcuts.bounds_hold else self.floor

    def _seed(self, versions: VersionTable, mixing: bool) -> None:
        """Doubles the number of units for as long as that makes the best option much better."""
        extra, before = 4, inf
        while True:
            most = min(max(self.min_units, int(self.min_count.sum())) + extra, self.max_units)
            self.enumerate(versions, self.min_count, self.cutoffs(inf)._replace(mixing=mixing, max_units=most))
            best = float(self.store.options.keys[self.store.slots, -1].min(initial=HOPELESS))
            levelled_off = best < AGREEMENT or 0.9 * before < best < 0.5
            if levelled_off or most == self.max_units or (self._chooses_running and most > _MOST_SEEDED_IN_MIXED):
                return
            extra, before = 2 * extra + 4, best

    def enumerate(self, versions: VersionTable, base: Ints, cutoffs: Cutoffs, allowance: float = inf) -> Floats | None:
        """Offers the configurations that contain `base`. Returns the stack's `cut`, or None if it takes too long."""
        tree = Tree(versions, base, cutoffs)
        return traverse(tree, self.store, self, self._steps_to_share(tree), allowance)

    def _steps_to_share(self, tree: Tree) -> float:
        """How much work the tree is expected to hold for several cores."""
        return self._last_steps if tree.versions is self.versions else 0.0

    def advancer(self, tree: Tree, stack: Stack, store: OptionStore) -> Callable[[int], None]:
        """A function that goes on with a traversal until it has taken so many steps, on any thread."""
        return lambda steps: list_counts(tree.versions, tree.cutoffs, stack, store.interest.room, steps)

    def prepare(self, cap: float, allowance: float) -> None:
        """Gets ready for an enumeration up to `cap`."""

    def release(self) -> None:
        """Frees what `prepare` built."""

    def growth_power(self, surrogate: float) -> float:
        """The work grows with the cap to about this power."""
        if not self.mixing:
            return 2.0
        prices = sorted(self.versions.surrogate.tolist())
        return float(min(len(prices) + 1, 1 + 1.5 * surrogate / max(prices[len(prices) // 2], SMALLEST)))

    def _raise_cap(self, cap: float, allowance: float) -> bool:
        self.prepare(cap, allowance)
        before = self.store.effort.spent
        cut = self.enumerate(self.versions, self.min_count, self.cutoffs(cap, self.cap), allowance)
        if cut is None:
            return False
        reached = cut[:, 0] < inf
        self.cap, self.frontier, self.crowded = cap, cut[:-1][reached[:-1]], cut[-1:][reached[-1:]]
        self._last_steps, self.store.changed = self.store.effort.spent - before, True
        return True

    def deepen(self, wanted: float, allowance: float) -> bool:
        """Raises `cap` towards `wanted` by enumerations of at most `allowance` steps; says whether anything changed."""
        changed = self._drop_dominated_rows()
        if self.cap > 0 and len(self.frontier):  # each call starts from the root, so many small steps must be avoided
            self._least_step = min(2 * self._least_step, 1.5 ** (1 / self.growth_power(self.cap)) - 1)
            wanted = max(wanted, self.cap * (1 + self._least_step))
        while len(self.frontier) and not (changed and self.cap >= wanted) and allowance > self._too_little:
            nearest = float((self.frontier @ self.versions.multipliers).min()) * (1 + ROUNDING)
            if nearest <= self.cap * (1 + AGREEMENT):  # a row of the frontier can be cheaper than what it stands for
                nearest = min(1.03 * self.cap, max(wanted, 1.003 * self.cap)) + SMALLEST
            growth = max(4.0, self.tactics.small_enumeration / max(self._last_steps, 1000)) ** (
                1 / self.growth_power(nearest)
            )
            if not self._raise_cap(max(nearest, min(wanted, nearest * min(growth, 4.0))), allowance):
                self._too_little = allowance
                break
            changed = True
            self._drop_dominated_rows()
            if wanted == inf and self._last_steps > self.tactics.small_enumeration / 2:
                break
        self.release()
        return (allowance <= self._too_little and self._try_every_unit()) or changed

    def _drop_dominated_rows(self) -> bool:
        """Nothing beyond the cap matters where an option that uses no more has reached the floor."""
        (uses, hazard), rows = uses_and_hazards(self.store.options), len(self.frontier) + len(self.crowded)

        def undominated(relaxed: Floats, floor: Floats) -> Floats:
            rivals = uses[(hazard <= floor.ravel() * (1 + SUM_ROUNDING)).all(axis=1), None]
            return np.asarray(relaxed[~(rivals <= relaxed).all(axis=2).any(axis=0)]) if len(rivals) else relaxed

        self.frontier = undominated(self.frontier, self.floor)
        if len(self.crowded):
            self.crowded = undominated(self.crowded, self.crowded_floor)
        dropped = len(self.frontier) + len(self.crowded) < rows
        self.store.changed |= dropped
        return dropped

    def _try_every_unit(self) -> bool:
        """No configuration beats the one with every unit that the counts allow. That helps where limits hardly bind."""
        everything, room = np.append(self.max_count, 0)[None], self.store.interest.room
        hopeless = everything.sum() >= MAX_UNITS or (self.max_count @ self.uses > 4 * room).any()
        if self._tried_everything or hopeless or not self.shortcuts.more_never_hurts:
            return False
        self._tried_everything = True
        chances = self.store.model_chances(everything)[0] * [1 - _FLOOR_ROUNDING, 1 + _FLOOR_ROUNDING]
        self.floor, self.store.changed = np.maximum(self.floor, self._hazard(chances)), True
        self.store.ask_model(everything)
        return True

    def search_near(self, counts: Ints, rng: np.random.Generator, allowance: float) -> None:
        """Offers what comes of taking some units out of a configuration and putting others in."""
        if not (self.mixing and len(self.frontier) and counts.any()):
            return
        spare = np.repeat(np.arange(len(counts)), counts - self.min_count)
        # Either a few units make way for any versions, or many make way for a few versions.
        out, versions = (rng.integers(1, 5), 12) if rng.random() < 0.5 else (rng.integers(5, 25), 3)
        base = counts - np.bincount(rng.permutation(spare)[:out], minlength=len(counts))
        tried = rng.permutation(len(counts)) < versions
        none = np.full(len(counts), -1, np.int64)
        table = self.versions._replace(max_count=np.where(tried, self.max_count, base), better=none)
        cap = float(counts @ table.surrogate + np.median(table.surrogate) + (self.fixed @ table.multipliers).sum())
        most = min(int(counts.sum()) + 2, self.max_units)
        self.enumerate(table, base, self.cutoffs(cap)._replace(max_units=most), allowance)

    def least_failures(self, levels: Ints) -> tuple[Floats, Floats]:
        """(surrogate costs, failures[cost, level]): what is not listed yet is no cheaper and no better than one row."""
        return np.array([max(self.cap, 0.0)]), -np.expm1(-self.floor[:1, levels])
