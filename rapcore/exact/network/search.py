"""Clears one region after another, from the far end of the front, with more work for each that resists."""

from collections.abc import Iterator, Sequence
from math import inf, sqrt

import numpy as np

from rapcore.arrays import Floats
from rapcore.evaluation.hazards import chances_of
from rapcore.exact.incumbents import Incumbents, Window
from rapcore.exact.labels import beam, full_pass
from rapcore.exact.network.annealing import annealed
from rapcore.exact.network.bounds import bounds_for
from rapcore.exact.network.layers import Diagram, layered
from rapcore.exact.network.modules import merged
from rapcore.exact.network.problem import Network
from rapcore.exact.network.regions import Focus, Region, next_top, region_in, slab_under
from rapcore.exact.network.stages import NeedsOptions, NetworkStages
from rapcore.exact.options import OptionPool
from rapcore.exact.sources import Prices, Wanted

_MOST_GROWTH = 1e12  # the allowance is then good for thousands of years


class NetworkSearch:
    def __init__(self, incumbents: Incumbents, pool: OptionPool) -> None:
        self.incumbents, self.pool, self.effort = incumbents, pool, incumbents.effort
        self.tactics = self.effort.tactics
        self.growth = 1.0  # how hard the network has shown itself to be
        self._bound = 0.0
        self._diagrams: dict[frozenset[tuple[int, bool]], Diagram] = {}
        self._stages: NetworkStages | None = None
        self._built_for: Region  # what the stages' bounds were tuned for
        self._built_within = incumbents.limits  # their options are all that fit these limits
        self._beamed = False  # whether wide beams have gone through them

    @property
    def bound(self) -> float | None:
        return None if self.incumbents.goal.is_front else min(self._bound, self.incumbents.objective)

    @property
    def _allowance(self) -> float:
        return self.tactics.pass_allowance * self.growth

    def run(self) -> None:
        """Returns when the incumbents are proved complete. A first sweep only finds designs."""
        self.pool.seed()
        for _ in range(self.tactics.first_rounds):
            self._generate(range(len(self.pool.sources)), self.tactics.first_listing)
        top = inf
        while top > -inf:
            if (stages := self._stages_for((-inf, top))) is not None:
                self._find_by_beams(stages)
            top = next_top(self.incumbents, (-inf, top))
        top = inf
        while top > -inf:
            window = slab_under(self.incumbents, top) if self.growth > 1 else (-inf, top)
            if self._clears(window):
                top = next_top(self.incumbents, window)

    def _clears(self, window: Window) -> bool:
        """One attempt at the window's last corner; says whether it is done with."""
        self.incumbents.look_for_plateau(lambda: self.bound)
        if (stages := self._stages_for(window)) is None:
            return True
        self._note_root_bound(stages)
        try:
            if self.tactics.beams and beam(stages, self.tactics.beam_width, self.effort):
                return not stages.widened
            if self.growth > 1 and not self._beamed:
                self._find_by_beams(stages)
            if full_pass(
                stages, self.tactics.pass_allowance if self._outdated(stages) else self._allowance, self.effort
            ):
                return not stages.widened
            if not self._outdated(stages):
                self._find_by_annealing(stages)
                self._raise_bound(stages)
                self._grow()
        except NeedsOptions as need:
            if not self._generate(np.unique(need.subsystems).tolist(), self._allowance, need):
                self._grow()
                self.pool.search_near_found_designs()
        self._stages = None
        return False

    def _grow(self) -> None:
        self.growth = min(self.growth * self.tactics.growth, _MOST_GROWTH)

    def _generate(self, subsystems: Sequence[int], allowance: float, need: NeedsOptions | None = None) -> bool:
        """Says whether the options changed.

        Where only configurations past the limit on units are left, asking gives up the proof. So that comes last.
        """
        listable = [part for part in subsystems if self.pool.sources[part].has_unlisted]
        wanted = dict.fromkeys(listable or (subsystems if need else ()), Wanted(inf))
        if need:
            costs, no_hazard = need.uses @ self.pool.multipliers, np.zeros(len(self.incumbents.scenarios))
            for part in wanted:
                dearest = costs[need.subsystems == part].max()
                wanted[part] = Wanted(inf, Prices(self.pool.multipliers, no_hazard, inf, dearest, inf, further=True))
        return self.pool.deepen(wanted, allowance)

    def _find_by_beams(self, stages: NetworkStages) -> None:
        self._beamed = True
        for _ in self._budgets(stages) if self.tactics.beams else ():
            beam(stages, int(min(self.tactics.beam_width * self.growth, self.tactics.widest_beam)), self.effort)

    def _find_by_annealing(self, stages: NetworkStages) -> None:
        steps = self._allowance / (16 if self._cost_counts else 2)
        for _ in self._budgets(stages) if self.tactics.annealing else ():
            stages.offer(annealed(stages.network, stages.network.slack(stages.region), steps, self.effort))

    @property
    def _cost_counts(self) -> bool:
        return bool(self.incumbents.goal.money)

    def _budgets(self, stages: NetworkStages) -> Iterator[None]:
        """Aims the stages, without relaxed options, at one budget after another, and then back.

        Beams and annealing spend all that they may. So where cost counts, they try budgets near the best design's
        cost, by a step that is halved whenever neither direction helps.
        """
        incumbents, focus, least = self.incumbents, stages.focus, float(stages.network.least[0, 0])
        stages.aim(focus._replace(with_relaxed=False))
        yield
        step = -0.5
        for _ in range(8 if self._cost_counts and incumbents.size else 0):
            revision, cost = incumbents.revision, float(incumbents.outlays[0])
            stages.aim(focus._replace(with_relaxed=False, budget=cost + step * (cost - least)))
            yield
            if incumbents.revision == revision:
                step = -step if step < 0 and not incumbents.by_cost else -abs(step) / 2
        stages.aim(focus)

    def _note_root_bound(self, stages: NetworkStages) -> None:
        """Designs that cost more than the region allows are cleared already.

        One between two of the costs looked at costs at least the first, and fails at least as at the second.
        """
        incumbents, network = self.incumbents, stages.network
        if incumbents.goal.is_front:
            return
        slacks = np.tile(network.slack(stages.region), (4096, 1))
        slacks[:, 0] = np.linspace(0, slacks[0, 0], len(slacks))
        hazards = np.max([bound.least_hazards(slacks[1:]) for bound in stages.bounds[0]], axis=0)
        costs, failures = network.least[0, 0] + slacks[:-1, 0], chances_of(hazards)[0]
        if incumbents.by_cost:
            objectives = costs / incumbents.cost_scale
        else:
            objectives = costs + incumbents.failure_price * failures if self._cost_counts else failures
        self._bound = max(self._bound, float(objectives[hazards <= incumbents.target_loss].min(initial=inf)))

    def _raise_bound(self, stages: NetworkStages) -> None:
        """A pass that looks only for designs much better than the best is shorter. If it ends, that is a bound."""
        if self.growth == 1 or not (self.tactics.raised_bound and self.bound and self.incumbents.size):
            return
        window, too_high = (-inf, stages.focus.window[1]), self.incumbents.objective
        for _ in range(3):
            aspiration = sqrt(self._bound) * sqrt(too_high)
            stages.aim(Focus(window, aspiration=aspiration))
            if full_pass(stages, self._allowance / 4, self.effort):
                self._bound = max(self._bound, aspiration)
            else:
                too_high = aspiration

    def _outdated(self, stages: NetworkStages) -> bool:
        """Whether the region has moved so far from the one that the bounds were tuned for that new ones would help."""
        now, then, slack = stages.region, self._built_for, stages.network.slack
        moved = slack(now)[0] < 0.98 * slack(then)[0] or (now.ceilings < then.ceilings / 2).any()
        return bool(self.growth > 1 and moved)

    def _stages_for(self, window: Window) -> NetworkStages | None:
        """None if nothing fits. They are built again when the budget has shrunk to a part of their grid."""
        limits = region_in(self.incumbents, Focus(window)).limits
        if (stages := self._stages) is not None and (limits <= self._built_within).all():
            stages.aim(Focus(window))
            if stages.network.slack(stages.region)[0] >= 0.6 * stages.network.slack(self._built_for)[0]:
                return stages
        self._stages = stages = None  # frees the tables
        self._built_within, self._beamed = limits, False
        while (network := self._network(limits)) is not None:
            self._built_for = region = region_in(self.incumbents, Focus(window), network.most)
            cases = range(len(self.incumbents.scenarios))
            bounds = [bounds_for(network, case, region, self.growth, self.effort) for case in cases]
            wanting = sorted({subsystem for own in bounds for bound in own for subsystem in bound.wanting})
            if not (wanting and self._generate(wanting, self._allowance)):
                self._stages = NetworkStages(self.incumbents, network, bounds, Focus(window))
                break
        return self._stages

    def _network(self, limits: Floats) -> Network | None:
        space, options = self.incumbents.space, self.pool.options
        if (merger := merged(space, options, limits, self.effort)) is None:
            return None
        if (key := frozenset(merger.pinned.items())) not in self._diagrams:
            self._diagrams[key] = layered(space, merger.pinned, self.effort)
        return Network(options, merger.modules, self._diagrams[key])
