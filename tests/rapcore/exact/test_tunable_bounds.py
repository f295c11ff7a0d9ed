"""Each bound against designs scattered over random systems, with no search around it."""

from math import inf
from random import Random

import numpy as np
import pytest

from rapcore.evaluation.spaces import space_of
from rapcore.exact.effort import Effort
from rapcore.exact.tunable.bounding import tighten
from rapcore.exact.tunable.formulation import FAILS
from rapcore.exact.tunable.minorants import secant, tangent
from rapcore.exact.tunable.problem import Problem
from rapcore.exact.tunable.region import Region
from rapcore.solving.running import Run
from tests.tunable_systems import random_project, scattered


def log_chances(designs):
    log_failure = designs.units * np.log1p(-designs.reliability)
    return np.stack([log_failure, np.log(-np.expm1(log_failure))], axis=-1)


def hazards(designs):
    return np.where(designs.failure < 0.5, -np.log1p(-np.minimum(designs.failure, 0.5)), -np.log(designs.success))


@pytest.mark.parametrize("seed", range(25))
def test_the_separable_bounds_lie_below_every_design(seed):
    project = random_project(seed, "most_reliable", sizes=(3, 4, 5))
    diagram, designs = space_of(project).diagram, scattered(project.system, seed, 2000)
    chances, weights = log_chances(designs), np.empty((len(project.system.subsystems), 2))
    bounds = tangent(diagram, chances[0], FAILS, weights) + (chances * weights).sum(axis=(1, 2))
    assert (bounds <= np.log(designs.failure) + 1e-9).all() and bounds[0] == pytest.approx(np.log(designs.failure[0]))
    parts = np.arange(len(weights))
    best, worst = chances[chances[..., 0].argmin(axis=0), parts], chances[chances[..., 0].argmax(axis=0), parts]
    bounds = secant(diagram, best, worst, weights) + (chances * weights).sum(axis=(1, 2))
    assert (bounds <= hazards(designs) + 1e-9).all()
    assert secant(diagram, chances[0], chances[0], weights) + (chances[0] * weights).sum() == pytest.approx(
        hazards(designs)[0], abs=1e-9
    )


@pytest.mark.parametrize("priced", [False, True])
def test_tightening_keeps_every_design_of_the_region(priced):
    checked = shrunk = 0
    for seed in range(120):
        project, rng = random_project(seed, "most_reliable", sizes=(1, 2, 3, 4, 5)), Random(seed)
        designs = scattered(project.system, seed, 4000).meeting(project.goal.replace(target=None))
        if len(designs.cost) < 10:
            continue
        space, hazard = space_of(project), hazards(designs)
        budget, price = float(np.quantile(designs.cost, rng.uniform(0.1, 1))), project.economics.loss_cost * priced
        totals, affordable = designs.cost + price * designs.failure, designs.cost <= budget
        # The region is drawn just around the few best designs, where a bound that is too high would show.
        values = totals if priced else hazard
        cutoff = np.sort(values[affordable])[: rng.choice([1, 5, 50])][-1] * (1 + 1e-8)
        region = Region(budget, price, cutoff, 0.0, inf) if priced else Region(budget, 0.0, inf, 0.0, cutoff)
        problem = Problem(space, Effort(Run(space), 2**30, 1))
        box, total, *_ = tighten(problem.root(None), region, space.diagram, problem.in_series, 30)
        wanted, options = affordable & (values < cutoff), box.options
        for part in set(space.diagram[2:, 0]):
            own, log_rates = options[options["part"] == part], np.log(-np.log(designs.reliability[wanted, part, None]))
            inside = (own["low"] - 1e-8 <= log_rates) & (log_rates <= own["high"] + 1e-8)
            assert (inside & (own["units"] == designs.units[wanted, part, None])).any(axis=1).all(), seed
        assert box.least <= hazard[wanted].min() * (1 + 1e-8) and hazard[wanted].max() <= box.most * (1 + 1e-8), seed
        assert total <= totals[wanted].min() * (1 + 1e-8), seed
        checked += 1
        shrunk += (options["high"] - options["low"]).sum() < (
            problem.options["high"] - problem.options["low"]
        ).sum() / 4
    assert checked > 80 and shrunk > checked / 4
