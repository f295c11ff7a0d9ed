"""Enumerates the configurations of active units, and evaluates each from its parent."""

from collections.abc import Callable
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np

from rapcore.arrays import Floats, Ints
from rapcore.evaluation.active import too_many_sums
from rapcore.evaluation.convolution import FAILURE, SUCCESS, Behaviour, TooManySums
from rapcore.evaluation.reserve import Reserve, keeps_reserve
from rapcore.evaluation.subsystem import Arrangement
from rapcore.evaluation.tolerances import AGREEMENT, DOUBTFUL, ROUNDING, SMALLEST
from rapcore.exact.configurations.adaptive_bound import (
    LARGEST_LEVEL,
    NO_SHORTFALLS,
    efficiency,
    least_failures_by_money,
    shortfalls,
)
from rapcore.exact.configurations.convolving import (
    TooDeep,
    add_fatal_shocks,
    better_versions,
    fill_child_chances,
    new_tails,
    note_span,
)
from rapcore.exact.configurations.enumeration import Enumeration
from rapcore.exact.configurations.nondominated import (
    KEPT,
    clearly_beaten,
    insert,
    insertion_steps,
    is_full,
    judge,
    propose,
)
from rapcore.exact.configurations.pruning import Node, Pruning, descendants_are_useless
from rapcore.exact.configurations.store import OptionStore
from rapcore.exact.configurations.supply import ALREADY, NEVER, NO_NEEDS, Needs, Supply, most_added, prospect
from rapcore.exact.configurations.traversal import SIDE_BY_SIDE, Tree
from rapcore.exact.configurations.tree import (
    DEPTH,
    EMITTED,
    EVALUATED,
    MANDATORY,
    STEPS,
    Cutoffs,
    Stack,
    VersionTable,
    emit,
    extend,
    is_complete,
    leave,
    next_child,
)
from rapcore.exact.sources import Interest
from rapcore.jit import kernel_in_place
from rapcore.model.limits import MAX_CAPACITY_SUMS, MAX_UNITS

_LONG_BRANCH = 30  # units
_NO_PRUNING = Pruning(NO_SHORTFALLS, np.zeros((0, 0)))


class Rules(NamedTuple):
    reserve: Reserve
    # Any one working unit suffices and no version runs out. Then the same extension of a configuration that beats
    # another still beats the other's, so a beaten one need not be extended.
    hereditary: bool
    needs: Needs
    by_shocks: bool  # whether branches are tested for those


@kernel_in_place
def _is_doubtful(node: Node) -> bool:
    """Whether the child may matter although its success is small, and not certainly 0."""
    tails, weights, doubtful = node.tails, node.options.level_weights, False
    for index in range(len(tails.cases)):
        failure = 0.0
        for level in range(len(weights)):
            failure += weights[level] * tails.chances[index, level, FAILURE]
        if failure > DOUBTFUL and node.interest.hazard[index] < 2:
            return False
        most = tails.span[node.stack.state[DEPTH] + 1, tails.cases[index], 1]
        doubtful |= failure > DOUBTFUL and most >= tails.behaviour.levels[0]
    return doubtful


@kernel_in_place
def _evaluate_child(node: Node, hereditary: bool) -> bool:
    """Offers it as an option, and says whether its descendants can be skipped."""
    stack, options, child = node.stack, node.options, node.stack.state[DEPTH] + 1
    fill_child_chances(node.tails, stack)
    if _is_doubtful(node):
        emit(stack)
        return False
    winner = insert(options, stack.uses[child], node.tails.chances, stack.counts, node.interest)
    stack.state[STEPS] += insertion_steps(options, winner)
    stack.state[EVALUATED] += 1
    if node.tails.chances[0, -1, FAILURE] <= max(node.cutoffs.good_enough, SMALLEST):
        return True
    most = child if node.cutoffs.max_units < MAX_UNITS else MAX_UNITS
    return hereditary and winner >= 0 and clearly_beaten(options, winner, most)


@kernel_in_place
def _screen_child(node: Node) -> None:
    """Leaves it to the subsystem model, unless even a lower bound on its failure is useless or beaten."""
    stack = node.stack
    fill_child_chances(node.tails, stack)
    add_fatal_shocks(node.tails, stack.counts, 0.0)
    outcome = judge(node.options, stack.uses[stack.state[DEPTH] + 1], node.tails.chances, node.interest)
    stack.state[STEPS] += insertion_steps(node.options, outcome)
    if outcome == KEPT:
        emit(stack)


@kernel_in_place
def _is_doomed(node: Node, needs: Needs) -> bool:
    """Whether fatal shocks alone make the child's whole branch fail too often."""
    chances = node.tails.chances
    for level in range(chances.shape[1]):
        chances[0, level, FAILURE], chances[0, level, SUCCESS] = 0.0, 1.0
    add_fatal_shocks(node.tails, node.stack.counts, most_added(needs, node.stack, node.interest.room))
    node.stack.state[STEPS] += 12 * chances.shape[1]
    return not propose(node.options, chances, node.interest)


@kernel_in_place
def enumerate_configurations(node: Node, rules: Rules, pruning: Pruning, budget: int) -> None:
    """Goes on until the budget of steps, the set of options or the batch of doubtful ones is used up."""
    stack, cutoffs, tails, state = node.stack, node.cutoffs, node.tails, node.stack.state
    while state[STEPS] < budget and state[EMITTED] < len(stack.emitted) and not is_full(node.options):
        if not next_child(node.versions, cutoffs, stack, node.interest.room):
            return
        child, finished, outlook = state[DEPTH] + 1, False, prospect(rules.needs, stack, node.interest.room)
        if outlook == NEVER or (rules.by_shocks and child > state[MANDATORY] and _is_doomed(node, rules.needs)):
            leave(stack)
            continue
        note_span(tails, stack)
        if outlook == ALREADY and is_complete(cutoffs, stack) and keeps_reserve(rules.reserve, stack.counts):
            finished = tails.span[child, tails.cases[0], 0] >= tails.behaviour.levels[-1]
            new = stack.surrogate[child] > cutoffs.known
            if tails.behaviour.beta_same > 0:
                if new:
                    _screen_child(node)
            elif new or rules.hereditary or (child > _LONG_BRANCH and not len(rules.needs.outlays)):  # may end it
                finished |= _evaluate_child(node, rules.hereditary)
        if not finished and len(pruning.least_rate) and child > state[MANDATORY] and not is_full(node.options):
            finished = descendants_are_useless(node, pruning)
        if finished:
            leave(stack)
        else:
            extend(cutoffs, stack)


class IncrementalEnumeration(Enumeration):
    """Needs `independent_units`, `more_never_hurts`, `use_follows_tariff` and `rules_decide`."""

    def __init__(self, store: OptionStore, arrangement: Arrangement, behaviour: Behaviour) -> None:
        levels, top = behaviour.levels, int(behaviour.levels[-1])
        self.behaviour = behaviour._replace(levels=levels[store.conditions.levels]) if len(levels) > 1 else behaviour
        self.case, sizes = int(store.conditions.cases[0]), sorted(behaviour.span[:, 1, 1].tolist())
        typical = sizes[len(sizes) // 2]
        # Many units fill even a fine grid of totals; a few leave it nearly empty.
        self._dense = top <= 1024 or 12 * typical <= top <= 2**17
        self._size = top + 1 if self._dense else min(top + 1, 2048)
        self._units_for_demand = top // max(typical, 1) + 8
        self._many_units = arrangement.mixing and store.effort.tactics.many_units * typical <= top <= LARGEST_LEVEL
        self._pruning, self._pruning_reach = _NO_PRUNING, (0.0, 0)
        self._fits = True  # or else the model is asked, as on the plain path
        super().__init__(store, arrangement)

    @property
    def takes_budget(self) -> bool:
        return self._many_units

    @cached_property
    def _supply(self) -> Supply:
        bought = self.store.model.rules.max_count > self.min_count
        return Supply(self.behaviour, self.case, self.store.conditions.level_weights, self.uses, bought)

    def _ordered(self, surrogate: Floats) -> tuple[Ints, Ints]:
        """With many units, the most efficient version comes first, so that the bound can rule out the rest."""
        order = np.argsort(surrogate, kind="stable")
        if self._many_units:
            order = order[np.argsort(-efficiency(self.behaviour, self.case, surrogate)[order], kind="stable")]
        if not self.shortcuts.better_replaces_worse:
            return order, np.full(len(order), -1, np.int64)
        return order, better_versions(self.behaviour, order, self.uses, self.max_count)

    def _seed(self, versions: VersionTable, mixing: bool) -> None:
        good_enough = self.tactics.seed_failure_of_many if self._many_units else self.tactics.seed_failure
        self._convolve(
            versions, self.min_count, self.cutoffs(inf)._replace(mixing=mixing, good_enough=good_enough), inf
        )
        if not self._fits:
            super()._seed(versions, mixing)

    def growth_power(self, surrogate: float) -> float:
        return 2.0 if self._can_prune() else super().growth_power(surrogate)

    def _bought(self) -> Ints:
        """The versions of which a unit may be added to some use, in their order."""
        order, better = self.versions.order, self.versions.better
        open_ended = self.max_count >= self.max_units
        useful = (self.max_count > self.min_count) & (self.behaviour.span[:, self.case, 1] > 0)
        return order[(useful & ~((better >= 0) & open_ended[better]))[order]]

    def _can_prune(self) -> bool:
        most = (
            self.tactics.most_pruned_levels_with_shocks if self.behaviour.beta_same else self.tactics.most_pruned_levels
        )
        few_conditions = len(self.store.conditions.scenarios) == 1 and len(self.behaviour.levels) <= most
        if not (self.tactics.pruning and self._many_units and few_conditions):
            return False
        return len(bought := self._bought()) > 1 and bool(self.versions.surrogate[bought].all())

    def prepare(self, cap: float, allowance: float) -> None:
        """Builds the adaptive bound's tables, finer where the allowance shows the subsystem to be hard."""
        if not self._can_prune() or cap == inf:
            return
        versions, bought = self.versions, self._bought()
        entries = int(min(max(allowance / 100, 1e5), self.store.effort.memory / 64 / len(bought), 8e6))
        if cap <= self._pruning_reach[0] and entries <= self._pruning_reach[1]:
            return
        places = np.argsort(versions.order)
        later = [bought[places[bought] >= place] for place in range(len(places))]
        # Nothing can be ruled out while the most efficient version is still to be had.
        wanted = [
            some if len(some) < len(bought) and versions.order[p] in some else some[:0] for p, some in enumerate(later)
        ]
        tables = shortfalls(self.behaviour, self.case, wanted, versions.surrogate, 1.2 * cap, entries)
        self._pruning, self._pruning_reach = Pruning(tables, _least_rates(versions)), (1.2 * cap, entries)
        self.store.effort.spend(4 * len(bought) * len(tables.entries))

    def release(self) -> None:
        self._pruning, self._pruning_reach = _NO_PRUNING, (0.0, 0)

    def enumerate(self, versions: VersionTable, base: Ints, cutoffs: Cutoffs, allowance: float = inf) -> Floats | None:
        cut = self._convolve(versions, base, cutoffs, allowance)
        return cut if self._fits else super().enumerate(versions, base, cutoffs, allowance)

    def _convolve(self, versions: VersionTable, base: Ints, cutoffs: Cutoffs, allowance: float) -> Floats | None:
        """Starts again with longer rows for as long as they are too short, unless too few of those would fit."""
        while self._fits:
            try:
                return super().enumerate(versions, base, cutoffs, allowance)
            except TooManySums as error:
                if self._size >= MAX_CAPACITY_SUMS:
                    raise too_many_sums() from error
                self._size = min(4 * self._size, MAX_CAPACITY_SUMS)
                if (top := int(self.behaviour.levels[-1])) < min(4 * self._size, MAX_CAPACITY_SUMS):
                    self._dense, self._size = True, top + 1
            except TooDeep:
                self._fits = False
        return None

    def _rows_that_fit(self, stacks: int) -> int:
        entry = 8 * len(self.store.conditions.cases) + (0 if self._dense else 24)  # bytes
        return int(self.store.effort.memory / 4 / stacks / entry / self._size)

    def _is_hereditary(self, tree: Tree) -> bool:
        one_suffices = self.shortcuts.better_replaces_worse and self.behaviour.levels[-1] == 1 and tree.cutoffs.mixing
        return bool(one_suffices and set(tree.versions.max_count.tolist()) <= {0, self.max_units})

    def _steps_to_share(self, tree: Tree) -> float:
        """Hereditary branches are ended by what earlier ones have found, and each stack needs its own tables."""
        too_large = self._rows_that_fit(SIDE_BY_SIDE) < 2 * self._units_for_demand
        return 0.0 if too_large or self._is_hereditary(tree) else super()._steps_to_share(tree)

    def advancer(self, tree: Tree, stack: Stack, store: OptionStore) -> Callable[[int], None]:
        if not self._fits:
            return super().advancer(tree, stack, store)
        versions, cutoffs, interest = tree.versions, tree.cutoffs, store.interest
        is_hereditary = self._is_hereditary(tree)
        needs = self._supply.needs(interest, versions.order) if len(interest.outlays) else NO_NEEDS
        few_levels = len(self.behaviour.levels) <= self.tactics.most_pruned_levels
        by_shocks = self.behaviour.beta_same > 0 and few_levels and needs is not NO_NEEDS
        rules = Rules(store.model.reserve, is_hereditary, needs, by_shocks)
        if rules.hereditary:  # options that fail too often to matter still end the branches that they beat
            interest = Interest(interest.room, np.full(len(interest.hazard), inf), interest.margins)
        pruning = self._pruning if versions is self.versions else _NO_PRUNING
        rows = min(max(self._rows_that_fit(1 if store is self.store else SIDE_BY_SIDE), 2), len(stack.added))
        tails = new_tails(self.behaviour, store.conditions.cases, len(stack.added), rows, self._size, self._dense)
        return lambda steps: enumerate_configurations(
            Node(versions, cutoffs, stack, tails, store.options, interest), rules, pruning, steps
        )

    def least_failures(self, levels: Ints) -> tuple[Floats, Floats]:
        behaviour, order, prices = self.behaviour, self.versions.order, self.versions.surrogate
        sizes, pooled = behaviour.span[:, self.case, 1], len(self.store.conditions.weights) < len(behaviour.levels)
        useful = order[((self.max_count > 0) & (sizes > 0))[order]]
        if pooled or not len(useful) or not prices[useful].all() or behaviour.levels[-1] > LARGEST_LEVEL:
            return super().least_failures(levels)
        ample = prices[useful[0]] * (3 * behaviour.levels[-1] / sizes[useful[0]] + 60)
        table = shortfalls(behaviour, self.case, [useful], prices, ample, self.tactics.gap_entries)
        self.store.effort.spend(4 * len(useful) * len(table.entries))
        money, failures = least_failures_by_money(table, behaviour.levels[levels])
        money = money + np.minimum(self.fixed, 0.0).sum(axis=0) @ self.versions.multipliers  # what is owned is free
        beyond = np.append(money[1:] > self.cap, True)
        return np.maximum(money[beyond], max(self.cap, 0.0)), failures[beyond] * (1 - AGREEMENT)


class ScreenedEnumeration(IncrementalEnumeration):
    """For common causes. Needs `shocks_only_hurt` in place of the first two, and asks the model for all figures."""

    def _seed(self, versions: VersionTable, mixing: bool) -> None:
        Enumeration._seed(self, versions, mixing)


def _least_rates(versions: VersionTable) -> Floats:
    """As `Pruning.least_rate`."""
    amounts = np.stack([versions.uses, versions.fixed], axis=1)[versions.order]
    surrogate = (amounts @ versions.multipliers)[:, :, None]
    rates = np.divide(amounts, surrogate, out=np.full(amounts.shape, inf), where=surrogate > 0).min(axis=1)
    return np.asarray(np.nan_to_num(np.minimum.accumulate(rates[::-1])[::-1], posinf=0.0) * (1 - ROUNDING))
