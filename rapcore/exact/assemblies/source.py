"""The options of a subsystem at the top that holds assemblies. Each node that is left is a relaxed option."""

from math import inf
from typing import NamedTuple, cast

import numpy as np

from rapcore.arrays import Flags, Floats, Ints
from rapcore.evaluation.nested import NestedModel
from rapcore.evaluation.tolerances import AGREEMENT
from rapcore.exact.assemblies.insides import Insides
from rapcore.exact.assemblies.nodes import Bounds, Nodes, View
from rapcore.exact.configurations.nondominated import judge_each, uses_and_hazards
from rapcore.exact.configurations.store import OptionStore, any_interest
from rapcore.exact.effort import CALL
from rapcore.exact.sources import Block, Interest, OptionSource, Prices, Wanted

_FIRST_ROUNDS = 4  # of splitting every node, for a first design
_BATCHES = (64, 4096)  # the fewest and the most nodes that are split at once


class Frontier(NamedTuple):
    nodes: Ints
    uses: Floats
    hazard: Floats
    stuck: Flags  # it is no configuration, and only other fronts inside can tell more

    def take(self, chosen: Ints | Flags) -> "Frontier":
        return Frontier._make(column[chosen] for column in self)

    def joined(self, other: "Frontier") -> "Frontier":
        return Frontier._make(map(np.concatenate, zip(self, other, strict=True)))


def _priced(prices: Prices, uses: Floats, hazard: Floats) -> Floats:
    return np.where((hazard <= prices.highest).all(axis=1), uses @ prices.on_uses + hazard @ prices.on_hazard, inf)


class AssemblySource(OptionSource):
    _nodes: Nodes
    _frontier: Frontier

    def __init__(self, store: OptionStore) -> None:
        self.store, self.effort, scenarios = store, store.effort, store.conditions.scenarios
        models = [cast(NestedModel, space.models[store.part]) for space, _ in scenarios]
        self._view = View(models, [case for _, case in scenarios], store.projection)
        self.unit_uses, self.least_uses = (
            self._view.least_copies(),
            self._view.least_uses() * (not store.model.optional),
        )
        self._multipliers = np.zeros(0)
        self._fineness, self._every_real, self._cut_short, self._spent = 0, False, False, 0.0

    @property
    def changed(self) -> bool:
        return self.store.changed

    @property
    def cap(self) -> float:
        return -1.0

    @property
    def has_unlisted(self) -> bool:
        stuck = self._frontier.stuck
        return bool(not stuck.all() or (len(stuck) and self._cut_short) or self._hiding(self._frontier.nodes).any())

    def set_multipliers(self, multipliers: Floats) -> None:
        self._multipliers = multipliers

    def set_interest(self, interest: Interest) -> None:
        self.store.interest = interest

    def seed(self) -> None:
        if self.store.model.optional:
            self.store.ask_model(np.zeros((1, self.store.model.width), np.int64))
        insides = Insides(self.effort, self._fineness)
        self._nodes = insides.nodes(self._view, self.store.interest.room, self._every_real)
        self._cut_short, self._frontier = insides.cut_short, self._judged(self._nodes.roots())
        for _ in range(_FIRST_ROUNDS):
            loose = np.flatnonzero(~self._frontier.stuck)
            self._split(loose[np.argsort(self._frontier.uses[loose] @ self._multipliers)[: _BATCHES[0]]])

    def _hiding(self, nodes: Ints) -> Flags:
        """Where a shock to all acts on three versions, a configuration that the fronts left out may be better."""
        used = (nodes[:, : self._nodes.versions] > 0).sum(axis=1)
        shared = any(model.beta_any for model in self._view.models) and not self._every_real
        return np.asarray((used >= 3) & ~self._nodes.is_open(nodes) & shared)

    def _figures(self, bounds: Bounds, loose: Flags | bool) -> tuple[Floats, Floats]:
        """(uses[node, resource], chances[node, scenario, level, 2])"""
        chances = [
            model.whole_chances(bounds.heads, labels, bounds.endless, loose)[:, levels]
            for model, labels, levels in zip(
                self._view.models, bounds.labels, self.store.conditions.levels_in, strict=True
            )
        ]
        self.effort.evaluations += len(bounds.heads)
        self.effort.spend(
            2 * CALL + len(bounds.heads) * (1000 + 20 * chances[0].shape[1] + bounds.labels[0].shape[1] ** 2)
        )
        uses = bounds.uses[:, :-1] + bounds.uses[:, -1:] * self.store.projection[0]
        return uses, np.ascontiguousarray(np.stack(chances, axis=1))

    def _judge(self, uses: Floats, chances: Floats) -> tuple[Flags, Floats]:
        self.store.make_room()
        self.effort.spend(len(uses) * int(self.store.options.size[0]))
        return judge_each(self.store.options, uses, chances, self.store.interest)

    def _judged(self, nodes: Ints) -> Frontier:
        """Without those that are useless, or beaten by an option."""
        bounds, final = self._nodes.bounds(nodes), ~self._nodes.can_split(nodes)
        real = final & self._nodes.is_real(nodes)
        many = (nodes[:, : self._nodes.versions] > 0).sum(axis=1) >= 3
        uses, chances = self._figures(bounds, self._nodes.is_open(nodes) | (many & ~(real & self._every_real)))
        kept, hazard = self._judge(uses, chances)
        return Frontier(nodes, uses, hazard, final & ~real).take(kept & bounds.allowed)

    def _offer(self, nodes: Ints, prices: Prices | None) -> float:
        """One configuration of each node, if it is a leaf or the best yet. Returns the lowest price among them."""
        nodes = nodes[self._nodes.is_real(nodes)]
        bounds = self._nodes.bounds(nodes, of_entries=True)
        uses, chances = self._figures(bounds, loose=False)
        wanted, hazard = self._judge(uses, chances)
        wanted &= bounds.allowed
        own = np.full(len(nodes), inf) if prices is None else np.where(wanted, _priced(prices, uses, hazard), inf)
        if prices is not None and prices.ceiling < inf:
            wanted &= ~self._nodes.can_split(nodes) | (own == own.min(initial=inf))
        configurations = self._nodes.configurations(nodes[wanted]).astype(np.int64)
        self.effort.spend(self.store.offer(uses[wanted], chances[wanted], configurations))
        return float(own.min(initial=inf))

    def _split(self, chosen: Ints, prices: Prices | None = None) -> float:
        frontier, kept = self._frontier, np.ones(len(self._frontier.stuck), np.bool_)
        nodes = frontier.nodes[chosen]
        lowest, splitting = self._offer(nodes, prices), self._nodes.can_split(nodes)
        kept[chosen] = frontier.stuck[chosen] = ~splitting & self._hiding(nodes)
        self._frontier = frontier.take(kept).joined(self._judged(self._nodes.split(nodes[splitting])))
        size = sum(column.nbytes for column in self._frontier)
        self.effort.require_memory(size)
        self.effort.spend(2 * CALL + size / 2)
        return lowest

    def deepen(self, wanted: Wanted, allowance: float) -> bool:
        """Works about as long again as it has so far, since the search may have better prices by then."""
        if (prices := wanted.prices) is None:
            prices = Prices(self._multipliers, np.zeros(self._frontier.hazard.shape[1]), inf, -inf, inf, further=True)
        start, ceiling = self.effort.spent, prices.ceiling * (1 + AGREEMENT)
        end = start + min(allowance, max(self._spent, self.effort.tactics.first_deepening))
        while self.effort.spent < end or self.effort.spent == start:
            own, stuck = _priced(prices, *self._frontier[1:3]), self._frontier.stuck
            in_the_way = (own <= ceiling) & (own < inf)
            lowest = own.min(where=in_the_way & ~stuck, initial=inf)
            # Nothing that is still to be found can outdo these, so it is no use waiting for it.
            leading = in_the_way & stuck & (own < lowest if self._cut_short and not prices.further else lowest == inf)
            if leading.any() and self.effort.spent == start:
                self._get_past(leading)
                return True
            chosen = np.flatnonzero((in_the_way | prices.further) & ~stuck)
            if not len(chosen) or (leading.any() and not prices.further):
                break
            if (batch := int(np.clip(len(own) // 8, *_BATCHES))) < len(chosen):
                order = own[chosen] if ceiling < inf else self._frontier.uses[chosen] @ self._multipliers
                chosen = chosen[np.argsort(order, kind="stable")[:batch]]
            ceiling = min(ceiling, self._split(chosen, None if prices.further else prices) + prices.margin)
        self._spent += self.effort.spent - start
        return self.effort.spent > start

    def _get_past(self, stuck: Flags) -> None:
        """Newer options may beat these nodes. If not, the fronts inside must list more, or else the proof is lost."""
        frontier, self.store.changed = self._frontier, True
        left = self._judged(frontier.nodes[stuck])
        if len(left.nodes) < stuck.sum():
            self._frontier = frontier.take(~stuck).joined(left._replace(stuck=np.ones(len(left.nodes), np.bool_)))
        elif (self._hiding(left.nodes) & self._nodes.is_real(left.nodes)).any():
            self._every_real = True
            self.seed()
        elif self._cut_short and not self._nodes.is_open(left.nodes).all():
            self._fineness += 1
            self.seed()
        else:
            self._frontier, self.met_unit_limit = frontier.take(~stuck), True

    def block(self) -> Block:
        (uses, hazard), self.store.changed = uses_and_hazards(self.store.options), False
        return Block(
            np.concatenate([uses, self._frontier.uses]),
            np.concatenate([hazard, self._frontier.hazard]),
            self.store.options.configurations[self.store.slots],
        )

    def unlisted(self, levels: Ints) -> list[tuple[Floats, Floats]]:
        return [(self._frontier.uses @ self._multipliers, self._frontier.hazard[:, levels])]

    def find_any_option(self) -> None:
        if not self.store.options.size[0]:
            self.store.interest = any_interest(len(self.least_uses), self.store.conditions)
            self._fineness, self._every_real = 0, False
            self.seed()
