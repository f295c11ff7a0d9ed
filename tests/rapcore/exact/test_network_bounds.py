"""Each bound for networks alone, with no search that could find the optimum in spite of it."""

import os
import random
from math import inf

import numpy as np
import pytest

from rapcore.evaluation.hazards import hazard_of
from rapcore.evaluation.spaces import space_of
from rapcore.exact.effort import Effort
from rapcore.exact.incumbents import Incumbents
from rapcore.exact.labels import full_pass
from rapcore.exact.network import bounds
from rapcore.exact.network.adaptive import AdaptiveBound
from rapcore.exact.network.beliefs import BeliefBound, belief_grid
from rapcore.exact.network.layers import BEST, FAILED, layered
from rapcore.exact.network.modules import merged
from rapcore.exact.network.problem import Network
from rapcore.exact.network.regions import Focus, next_top, region_in, slab_under
from rapcore.exact.network.stages import NetworkStages
from rapcore.exact.network.tangents import TangentBound
from rapcore.exact.options import OptionPool
from rapcore.exact.sources import Wanted
from rapcore.solving.running import Run
from tests.rapcore.exact.networks import (
    CLOSE,
    all_designs,
    allowed,
    network,
    objectives,
    ordinary_network,
    random_network,
    trains,
    unmatched,
    with_random_goal,
)
from tests.rapcore.exact.tactics import use

BOUNDS = {
    "adaptive": lambda model, region, cells, effort: [AdaptiveBound(model, 0, region, cells, effort)],
    "beliefs": lambda model, region, cells, effort: bounds._belief_bounds(model, 0, region, cells, effort),
    "tangent": lambda model, region, cells, effort: [TangentBound(model, 0, region, effort)],
}


class Survivors(NetworkStages):
    """Collects (cost, weight if limited, hazard) of the designs that pass, and leaves the incumbents as they are."""

    found = ()

    def finish(self, labels, trace):
        beliefs = self._beliefs(labels)[:, 0]
        cost = labels[:, 0] / (1 if self.incumbents.by_total else self.incumbents.space.scale[0])
        within = (labels[:, : self.resources] <= self.incumbents.limits).all(axis=1)
        self.found += (np.column_stack([cost, hazard_of(beliefs[:, FAILED], beliefs[:, BEST])])[within],)


def prepared(project):
    """(incumbents, the network with all its options)"""
    space = space_of(project)
    effort = Effort(Run(space), 2**30, 1000)
    incumbents = Incumbents(space, effort)
    pool = OptionPool(space, incumbents, effort)
    while pool.options.relaxed.any():
        pool.deepen(dict.fromkeys(range(len(space.names)), Wanted(inf)), inf)
    modules, pinned = merged(space, pool.options, incumbents.limits * (1 + 1e-14), effort)
    return incumbents, Network(pool.options, modules, layered(space, pinned, effort))


def hold(incumbents, designs, index):
    """Makes one design the incumbent."""
    space = incumbents.space
    uses = np.round([designs.cost[index], designs.weight[index]] * space.scale, 6)[incumbents.resources]
    uses[0] = designs.cost[index] if incumbents.by_total else uses[0]
    chances = (table[index, [space.case]][None] for table in (designs.failure, designs.success))
    incumbents.offer(uses[None], *chances, lambda _: np.zeros((1, space.width), np.int16))


@pytest.mark.parametrize("name", BOUNDS)
@pytest.mark.parametrize("seed", range(int(os.environ.get("ENUMERATION_SEEDS", "15"))))
def test_a_bound_lets_every_design_pass_that_matches_the_incumbent(seed, name, monkeypatch):
    plant, rng = random_network(seed), random.Random(seed)
    use(monkeypatch, tangent_rounds=rng.choice([2, 60, 200]))
    designs = all_designs(plant.system)
    for kind in ("most_reliable", "cheapest", "lowest_total_cost"):
        project = with_random_goal(plant, rng, kind, designs)
        hazard, values = designs.hazard[:, int(project.goal.basis == "best")], objectives(project, designs)[:, 0]
        feasible = np.flatnonzero(allowed(project.goal, designs))
        if not len(feasible):
            continue
        incumbents, model = prepared(project)
        held = feasible[np.argsort(values[feasible])][: rng.choice([1, 1, 10, 200])][-1]
        hold(incumbents, designs, held)
        region = region_in(incumbents, Focus((-inf, inf)), model.most)
        if region.ceilings[0] == inf and name != "adaptive":
            region = region._replace(hazard=np.minimum(region.hazard, 5.0))  # only the tuning sees this
        made = BOUNDS[name](model, region, rng.choice([1, 30, 500]), incumbents.effort)
        stages, top = Survivors(incumbents, model, [made], Focus((-inf, inf))), inf

        better = feasible[values[feasible] <= values[held]]
        slacks = np.tile(model.slack(region), (len(better), 1))
        slacks[:, 0] = designs.cost[better] * (1 if incumbents.by_total else incumbents.space.scale[0])
        slacks[:, 0] = slacks[:, 0] * (1 + 1e-14) - model.least[0, 0]
        assert all((bound.least_hazards(slacks) <= hazard[better] * CLOSE).all() for bound in made), kind

        while top > -inf:
            stages.aim(Focus(slab_under(incumbents, top)))
            assert full_pass(stages, 1e12, incumbents.effort)
            top = next_top(incumbents, stages.focus.window)
        wanted = np.column_stack([designs.cost, np.minimum(hazard, 690)])[better]
        assert not len(unmatched(np.unique(wanted, axis=0), np.minimum(np.vstack(stages.found), [inf, 690]))), kind


@pytest.mark.parametrize("cells", [4, 100, 5000])
def test_a_belief_too_small_to_show_beside_the_others_still_counts(cells):
    # B0 works and leads nowhere, so all success lies in the 1e-18 that A0 works too, or the mirror image of that.
    for weak in ("A0", "A1", "B0", "B1"):
        sure = {"A0": "A1 B0", "A1": "A0 B1", "B0": "B1 A0", "B1": "B0 A1"}[weak]
        chances = {weak: 1e-18} | dict.fromkeys(sure.split(), 1)
        versions = lambda name, chances=chances: [(1, 1, chances.get(name, 1e-60))]  # noqa: E731
        incumbents, bridge = prepared(network(trains(2, 2), versions, max_units=1))
        for failure in np.linspace(0.1, 1, 10):
            bound = BeliefBound(bridge, 0, belief_grid(bridge, 0, cells, failure), np.zeros(1), incumbents.effort)
            assert bound.least_hazards(np.zeros((1, 1))) <= -np.log(1e-18) * CLOSE


def test_sifting_finds_the_narrow_order_of_two_trains_however_their_paths_are_listed():
    paths = trains(2, 6)
    for seed in range(5):
        random.Random(seed).shuffle(paths)
        space = space_of(ordinary_network(paths, {"limits": {"cost": 100}}))
        # Both trains are fed, or the one, or the other, or neither.
        assert max(layered(space, {}, Effort(Run(space), 2**30, 1)).widths) == 4
