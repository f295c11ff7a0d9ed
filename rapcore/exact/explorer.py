"""Finds the options of one subsystem, as far as they are asked for."""

from math import inf

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.catalog import CatalogSpace, refusing_too_many_sums
from rapcore.evaluation.lives import SMALLEST
from rapcore.exact.effort import CALL, SLICE, Effort
from rapcore.exact.shelf import HOPELESS, doubled, empty_shelf, shelve
from rapcore.exact.walk import DEPTH, EVALUATED, FULLEST, Menu, Reach, Trail, better_versions, new_trail, walk
from rapcore.model.limits import MAX_CAPACITY_SUMS, MAX_UNITS

_SMALL_WALK = 300_000  # steps: less than this is not worth a second call
_SEED_FAILURE = 1e-9  # the first, unmixed fillings stop here; deeper walks go further


class Explorer:
    """Knows every option up to the price `cap`. Those beyond are stood in for by `frontier`.

    Each unexplored filling uses at least as much as one row of `frontier`, and has at least the hazard `floor`.
    So a search that treats these stand-ins as options is a relaxation, and its bounds hold for all designs.
    """

    def __init__(self, space: CatalogSpace, part: int, resources: Ints, cases: Ints, effort: Effort) -> None:
        rules, behaviour = space.rules, space.behaviour
        self.space, self.part, self.effort = space, part, effort
        self.versions = slice(int(rules.first_version[part]), int(rules.first_version[part + 1]))
        self.uses = np.ascontiguousarray(rules.uses[self.versions][:, resources])
        self.min_count, self.max_count = rules.min_count[self.versions], rules.max_count[self.versions]
        self.min_units, self.max_units = int(rules.min_units[part]), int(rules.max_units[part])
        self.mixing, self.cases = bool(rules.mixing[part]), cases
        self.shelf = empty_shelf(128, len(resources), len(cases), len(space.weights), len(self.uses))
        self.margins = np.full((len(cases), len(space.weights)), -1.0)
        to_add = max(self.min_units - int(self.min_count.sum()), 0)
        self.least_uses: Floats = self.min_count @ self.uses + to_add * self.uses[self.max_count > 0].min(axis=0)
        self.room = np.full(len(resources), inf)
        self.frontier = self.least_uses[None] if rules.allows_active[part] else self.uses[:0]
        guaranteed = (self.max_count @ behaviour.span[self.versions, :, 0].astype(float))[cases]
        self.floor: Floats = np.where(guaranteed[:, None] * (1 + 1e-12) < behaviour.levels[part], SMALLEST, 0.0)
        self.cap, self.last_steps, self.met_unit_limit = -1.0, 0.0, False
        top = int(behaviour.levels[part, -1])
        # Many units fill even a fine grid of totals; a few leave it nearly empty.
        self._dense = top <= 1024 or 12 * np.median(behaviour.span[self.versions, 1, 1]) <= top <= 2**17
        self._distribution_size = top + 1 if self._dense else min(top + 1, 2048)
        self._floor_known = False
        self.changed = True
        self.set_prices(np.ones(len(resources)))

    def set_prices(self, resource_price: Floats) -> None:
        """How resources add up to the one price by which walks are cut. It stays fixed once `deepen` is used."""
        behaviour, price = self.space.behaviour, self.uses @ resource_price
        first = behaviour.first_state[self.versions.start : self.versions.stop + 1]
        performance, chance = behaviour.performance[first[0] : first[-1]], behaviour.chance[first[0] : first[-1]]
        order, first = np.argsort(price, kind="stable"), first - first[0]
        better = better_versions(order, self.uses, self.max_count, first, performance, chance)
        span, levels = behaviour.span[self.versions], behaviour.levels[self.part]
        self.resource_price = resource_price
        self.menu = Menu(
            order, price, self.uses, self.max_count, better, first, performance, chance, span, levels, self.cases
        )

    @property
    def slots(self) -> Ints:
        return self.shelf.order[: self.shelf.size[0]]

    def seed(self) -> None:
        """Shelves the fillings of a single version, which are few and make a fair first design."""
        if self.space.rules.allows_active[self.part]:
            installed = bool(self.min_count.any())
            if installed and self.mixing:  # each version on top of what is installed
                for version in range(len(self.uses)):
                    only = np.where(np.arange(len(self.uses)) == version, self.max_count, 0)
                    self._walk(self.menu._replace(max_count=only), self.min_count, inf, good_enough=_SEED_FAILURE)
            else:
                self._walk(self.menu, self.min_count, inf, good_enough=_SEED_FAILURE, mixing=False)
        if self.space.rules.allows_cold[self.part]:
            self._shelve_cold()

    def _shelve_cold(self) -> None:
        table = self.space.behaviour.cold_failure[self.versions]
        required = int(self.space.behaviour.levels[self.part, 0])
        # Without a spare, standby is the same as active redundancy.
        fewest = max(self.min_units, required + int(self.space.rules.allows_active[self.part]))
        for version, failures in enumerate(table):
            if self.min_count.sum() > self.min_count[version]:
                continue
            counts, first = np.zeros(len(table) + 1, np.int64), max(fewest, int(self.min_count[version]))
            for units in range(first, min(self.max_count[version], max(first, len(failures) - 1)) + 1):
                if (units * self.uses[version] > self.room).any():
                    break
                counts[version], counts[-1] = units, 1
                self._shelve(counts, np.full(self.margins.shape, failures[min(units, len(failures) - 1)]))
                self.met_unit_limit |= units == MAX_UNITS

    def _shelve(self, counts: Ints, failure: Floats) -> None:
        self._make_room()
        shelve(self.shelf, counts[:-1] @ self.uses, failure, counts, self.space.weights, self.margins)
        self.effort.evaluations += 1
        self.changed = True

    def _make_room(self) -> None:
        if self.shelf.size[0] == len(self.shelf.order):
            self.effort.require_memory(2 * sum(table.nbytes for table in self.shelf))
            self.shelf = doubled(self.shelf)

    def _walk(
        self, menu: Menu, base: Ints, cap: float,
        known: float = -1.0, good_enough: float = 0.0, mixing: bool = True, most: int = MAX_UNITS,
    ) -> tuple[Trail, float]:  # fmt: skip
        mixing, most = mixing and self.mixing, min(most, self.max_units)
        hereditary = mixing and bool(menu.levels[-1] == 1 and np.isin(menu.max_count, (0, self.max_units)).all())
        reach = Reach(
            self.room, self.resource_price, known, cap, good_enough,
            self.min_units, most, mixing, bool(self._dense), hereditary,
        )  # fmt: skip
        depth = min(most, int(menu.max_count.sum() + base.sum()))
        if menu.price.min() > 0:
            depth = int(min(depth, base.sum() + cap / menu.price.min() + 1))
        while True:
            trail, steps = new_trail(menu, base, depth, self._distribution_size), 0.0
            self.changed = True
            try:
                while trail.state[DEPTH] >= 0:
                    self._make_room()
                    taken = walk(menu, reach, trail, self.shelf, self.space.weights, self.margins, SLICE)
                    self.effort.evaluations += int(trail.state[EVALUATED])
                    trail.state[EVALUATED], steps = 0, steps + taken
                    self.effort.spend(taken + CALL / 2)
                return trail, steps
            except OverflowError:
                self._distribution_size *= 4
                self.effort.require_memory(40 * self._distribution_size * (trail.state[FULLEST] + 2))
                if self._distribution_size > 2 * MAX_CAPACITY_SUMS:
                    with refusing_too_many_sums():
                        raise

    def deepen(self, wanted: float, allowance: float) -> bool:
        """Raises `cap` towards `wanted` by walks of at most about `allowance` steps; says whether it could."""
        deepened, prices = False, self.menu.price
        while len(self.frontier) and not (deepened and self.cap >= wanted):
            nearest = float((self.frontier @ self.resource_price).min()) * (1 + 1e-12)
            if nearest <= self.cap * (
                1 + 1e-9
            ):  # with several resources, a stand-in can be cheaper than what it stands for
                nearest = 1.03 * self.cap + 1e-300
            # The number of fillings grows with the cap to about this power.
            power = min(len(prices) + 1, 1 + nearest / max(np.median(prices), 1e-300) * 1.5) if self.mixing else 1
            growth = max(4.0, _SMALL_WALK / max(self.last_steps, 1000))
            cap = max(nearest, min(wanted, nearest * min(growth ** (1 / power), 4.0)))
            if self.last_steps * (cap / max(self.cap, 1e-300) if self.cap > 0 else 1) ** power > allowance:
                return self._find_floor() or deepened
            trail, self.last_steps = self._walk(self.menu, self.min_count, cap, known=self.cap)
            self.cap, self.frontier, deepened = cap, trail.cut[trail.cut[:, 0] < inf], True
            self.met_unit_limit |= bool(trail.state[FULLEST] >= MAX_UNITS)
            if wanted == inf and self.last_steps > _SMALL_WALK / 10:
                break
        return deepened

    def _find_floor(self) -> bool:
        """No filling beats the one with every unit that the counts allow. That helps where limits hardly bind."""
        useful = self.menu.span[:, 1, 1] > 0
        everything = np.where(useful, self.max_count, self.min_count)
        if self._floor_known or everything.sum() >= MAX_UNITS or (everything @ self.uses > 4 * self.room).any():
            return False
        self._floor_known = self.changed = True
        row = np.zeros(self.space.width, np.int64)
        row[self.versions] = everything
        failure = self.space.subsystem_figures(row)[1][self.part, self.cases]
        self.floor = -np.log1p(-np.minimum(failure, 1 - 1e-16)) * (1 - 1e-15)
        self.floor[failure == 1] = HOPELESS
        if self.mixing and self.min_units <= everything.sum() <= self.max_units:
            self._shelve(np.append(everything, 0), failure)
        return True

    def search_near(self, counts: Ints, rng: np.random.Generator) -> None:
        """Shelves what comes of taking some units out of a filling and putting others in."""
        if not (self.mixing and len(self.frontier)):
            return
        spare = np.repeat(np.arange(len(counts)), counts - self.min_count)
        # Either a few units make way for any versions, or many make way for a few versions.
        out, versions = (rng.integers(1, 5), 12) if rng.random() < 0.5 else (rng.integers(5, 25), 3)
        base = counts - np.bincount(rng.permutation(spare)[:out], minlength=len(counts))
        tried = rng.permutation(len(counts)) < versions
        none = np.full(len(counts), -1, np.int64)
        menu = self.menu._replace(max_count=np.where(tried, self.max_count, base), better=none)
        self._walk(menu, base, float(counts @ menu.price + np.median(menu.price)), most=int(counts.sum()) + 2)
