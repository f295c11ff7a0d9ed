"""Plants with assemblies and optional subsystems."""

from math import isclose

from rapcore import load
from tests.benchmarks.measuring import DATA, MEMORY_GOAL, Row, alone, verdict

SECONDS = 1
OPTIMA = {  # (the lowest total cost, the lowest cost for the target)
    "gas-plant": (1663.323354829642, 1051.7),
    "twenty-skids": (10253.815697552922, 6397.1),
    "regions-and-zones": (1729.9926096479203, 482.1),
    "three-levels-of-modules": (1033.9115317221083, 926.3),
    "which-ties-to-build": (396.10107026397714, 264.3),
}


def measure():
    for name, optima in OPTIMA.items():
        for suffix, optimum in zip(("", "-for-a-target"), optima, strict=True):
            project = load(DATA / "large-trains" / f"{name}{suffix}.json")
            result, megabytes, *_ = alone(project, 20 * SECONDS)
            if proved := result.status == "optimal":
                assert isclose(project.goal.objective_of(result.designs[0]), optimum, rel_tol=1e-8), name
            met = proved and result.seconds <= SECONDS and megabytes < MEMORY_GOAL
            yield Row(project.name, f"{verdict(result)}, {megabytes:.0f} MB", f"{SECONDS} s, 1 GB", met)
