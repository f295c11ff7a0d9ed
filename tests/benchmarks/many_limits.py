"""Random missions under several limits beside HiGHS, which gets the undominated options free of charge."""

import math
import random
from statistics import geometric_mean

from rapcore import Project, solve
from tests.benchmarks.highs import highs
from tests.benchmarks.measuring import Row, duration, timed

SIZES = {2: (14, 50, 140, 500), 3: (14, 50, 140), 4: (14, 50)}  # of subsystems, by the number of limits
SEEDS = (11, 12)
IN_THE_MEAN, AT_WORST = 50, 10


def mission(size, limits, seed):
    rng, names = random.Random(f"{size} {limits} {seed}"), ("cost", "weight", "volume", "power")[:limits]

    def version(name):
        life = {"kind": "fixed", "reliability": rng.randint(800, 990) / 1000}
        return {"name": name, "uses": {resource: rng.randint(10, 99) for resource in names}, "life": life}

    parts = [{"name": f"S{number}", "max_units": 6, "versions": [*map(version, "ABCD")]} for number in range(size)]
    goal = {"limits": {name: rng.randint(130 * size, 160 * size) for name in names}}
    return Project.model_validate({"system": {"kind": "mission", "mission_time": 1, "subsystems": parts}, "goal": goal})


def measure():
    solve(mission(50, 3, 0))
    ratios, longest = [], 0
    for project in (mission(size, limits, seed) for limits in SIZES for size in SIZES[limits] for seed in SEEDS):
        peer = highs(project.system, project.goal.limits, scale=1e5, seconds=30)
        theirs, best = timed(lambda peer=peer, project=project: peer(project.goal.limits.values()))
        ours, result = timed(lambda project=project: solve(project))
        assert result.status == "optimal" and result.designs[0].success.worst >= best - 1e-9
        ratios.append(theirs / ours)
        longest = max(longest, ours)
    work, mean = f"{len(ratios)} missions of 14 to 500 subsystems under 2 to 4 limits", geometric_mean(ratios)
    yield Row(f"{work}, beside HiGHS", f"{mean:.0f}× in the geometric mean", f"{IN_THE_MEAN}×", mean >= IN_THE_MEAN)
    figure = f"{math.floor(min(ratios))}×; our longest took {duration(longest)}"
    yield Row("the same, at worst", figure, f"{AT_WORST}×", min(ratios) >= AT_WORST)
