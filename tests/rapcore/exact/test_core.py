"""The search from the core, against a table of the least hazard for every use of the resources."""

import math
import os
import random
from itertools import combinations_with_replacement

import numpy as np
import pytest

from rapcore import Project, solve
from rapcore.exact.series import core_pass, search

SEEDS = range(*map(int, os.environ.get("ENUMERATION_SEEDS", "12").split(":")))
NAMES = ("cost", "weight", "volume")


def system(rng, size, resources, unit):
    def version(name):
        uses = {resource: rng.randint(1, 4) * unit for resource in NAMES[:resources]}
        return {"name": name, "uses": uses, "life": {"kind": "fixed", "reliability": rng.randint(70, 97) / 100}}

    catalogs = [[*map(version, "ABC")] for _ in range(rng.choice([2, size]))]  # twins give many ties
    parts = [{"name": f"S{n}", "max_units": 3, "versions": catalogs[n % len(catalogs)]} for n in range(size)]
    return {"kind": "mission", "mission_time": 1, "subsystems": parts}


def least_hazards(system, limits, unit):
    """For each exact use of every resource."""
    table = np.full([limit + 1 for limit in limits], np.inf)
    table.flat[0] = 0
    for part in system["subsystems"]:
        before, table = table, np.full_like(table, np.inf)
        for units in (mix for n in (1, 2, 3) for mix in combinations_with_replacement(part["versions"], n)):
            uses = [round(sum(each["uses"][name] for each in units) / unit) for name in NAMES[: len(limits)]]
            hazard = -math.log1p(-math.prod(1 - each["life"]["reliability"] for each in units))
            target = table[tuple(slice(use, None) for use in uses)]
            np.minimum(target, before[tuple(map(slice, target.shape))] + hazard, out=target)
    return table.reshape(len(table), -1).min(axis=1)


@pytest.mark.parametrize(("size", "resources"), [(30, 2), (10, 3)])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_core_gives_the_optimum_and_the_best_of_its_ties(monkeypatch, seed, size, resources):
    rng, verdicts = random.Random(seed), []
    monkeypatch.setattr(
        search, "core_pass", lambda *given: verdicts.append(core_pass.core_pass(*given)) or verdicts[-1]
    )
    monkeypatch.setattr(core_pass, "_FIRST_LABELS", rng.choice([32, 2**13]))
    unit = rng.choice([1, 0.25, 1 / 3])  # the last has too many digits to be made whole, or for costs to tie
    data, limits = system(rng, size, resources, unit), [round(size * rng.uniform(4.2, 6)) for _ in range(resources)]
    hazards, goal = (
        least_hazards(data, limits, unit),
        {n: (limit + 1e-9) * unit for n, limit in zip(NAMES, limits, strict=False)},
    )
    target = math.exp(-hazards.min() * rng.uniform(1.01, 1.5))
    cheapest = np.flatnonzero(hazards <= -math.log(target))[0]
    best = np.flatnonzero(hazards <= hazards.min() * (1 + 1e-13))[0]
    for more, cost in (({}, best), ({"kind": "cheapest", "target": target}, cheapest)):
        result = solve(Project.model_validate({"system": data, "goal": {"limits": goal, **more}}))
        assert (result.status, result.designs[0].uses["cost"]) == ("optimal", pytest.approx(cost * unit))
        if unit != 1 / 3 or not more:
            assert result.designs[0].failure.worst == pytest.approx(-math.expm1(-hazards[cost]), rel=1e-10)
    assert any(verdicts), "the core took no part"
