import random

import pytest

from rapcore import Project
from rapcore.evaluation.spaces import space_of
from rapcore.exact.effort import Effort
from rapcore.exact.incumbents import Incumbents
from rapcore.exact.options import OptionPool
from rapcore.exact.series.gap_bound import gap_bound
from rapcore.solving.running import Run
from tests import enumeration
from tests.random_systems import random_goal, random_project
from tests.rapcore.exact.tactics import use


@pytest.mark.parametrize("kind", ["most_reliable", "cheapest"])
@pytest.mark.parametrize("shape", ["capacity", "mission"])
def test_the_bound_never_passes_the_optimum(shape, kind, monkeypatch):
    use(monkeypatch, few=0)
    useful = 0
    for seed in range(25):
        project = random_project(seed, shape, 200)
        designs = enumeration.all_designs(project.system)
        goal = random_goal(random.Random(seed), kind, designs)
        goal = goal.replace(limits={"cost": 12.0} | goal.limits)
        for cost, failure in enumeration.best_points(goal, designs):
            space = space_of(project.replace(goal=goal))
            effort = Effort(Run(space), 2**30, 100)
            pool = OptionPool(space, Incumbents(space, effort), effort)
            pool.seed()
            bound = gap_bound(pool)
            assert bound <= float(cost if kind == "cheapest" else failure) * (1 + 1e-9)
            useful += bound > 0
    assert useful >= 3


def test_prices_far_apart_do_not_swell_the_bound(monkeypatch):
    use(monkeypatch, few=0)
    versions = [
        {"name": name, "uses": {"cost": cost}, "life": {"kind": "fixed", "reliability": reliability}}
        for name, cost, reliability in (("A", 1, 1e-9), ("B", 1e6, 0.9))
    ]
    parts = [{"name": "S", "required": 8, "max_units": 12, "versions": versions}]
    system = {"kind": "mission", "mission_time": 1, "subsystems": parts}
    space = space_of(Project.model_validate({"system": system, "goal": {"limits": {"cost": 9e6}}}))
    effort = Effort(Run(space), 2**30, 100)
    pool = OptionPool(space, Incumbents(space, effort), effort)
    pool.seed()
    gap_bound(pool)
    assert effort.spent < 1e8
