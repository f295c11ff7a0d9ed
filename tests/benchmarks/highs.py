"""The 33 problems of Fyffe beside HiGHS, which gets only the undominated options, listed free of charge."""

import math
from itertools import combinations_with_replacement

import moocore
import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csc_array

from rapcore import example, solve
from rapcore.model import Goal
from tests.benchmarks.measuring import Row, duration, timed

COST, WEIGHTS = 130, range(159, 192)
TIMES_HIGHS, ROUNDS = 20, 3
SCALE = 1000  # HiGHS stops at an absolute gap of 1e-6, which scipy cannot set; scaled, that is 1e-9 of a reliability


def undominated_options(subsystem, resources):
    """Rows of the uses and −log(reliability)."""
    options = np.array(
        [
            [
                *(sum(unit.uses[name] for unit in units) for name in resources),
                -math.log1p(-math.prod(1 - unit.life.reliability for unit in units)),
            ]
            for count in range(1, subsystem.max_units + 1)
            for units in combinations_with_replacement(subsystem.versions, count)
        ]
    )
    return options[moocore.is_nondominated(options)]


def highs(system, resources, scale=SCALE, seconds=math.inf):
    """A function from the limits to the highest reliability that it finds: one binary variable for each option."""
    tables = [undominated_options(subsystem, resources) for subsystem in system.subsystems]
    options, ones = np.vstack(tables), [1] * len(tables)
    choices = np.repeat(np.eye(len(tables)), [len(table) for table in tables], axis=1)
    matrix = csc_array(np.vstack([choices, options[:, :-1].T]))

    def best(limits):
        found = milp(
            scale * options[:, -1],
            constraints=LinearConstraint(matrix, [*ones, *[0] * len(resources)], [*ones, *limits]),
            integrality=1,
            bounds=Bounds(0, 1),
            options={"mip_rel_gap": 0, "time_limit": seconds},
        )
        return math.exp(-options[:, -1] @ found.x.round())

    return best


def measure():
    fyffe = example("fyffe14")
    projects = [fyffe.replace(goal=Goal(limits={"cost": COST, "weight": weight})) for weight in WEIGHTS]
    peer, rounds = highs(fyffe.system, ("cost", "weight")), []
    for project in projects:
        solve(project)
    for _ in range(ROUNDS):
        theirs, optima = timed(lambda: [peer((COST, weight)) for weight in WEIGHTS])
        ours, results = timed(lambda: [solve(project) for project in projects])
        for result, optimum in zip(results, optima, strict=True):
            assert result.status == "optimal"
            assert abs(result.designs[0].success.worst - optimum) < 1e-9
        rounds.append((theirs / ours, ours, theirs))
    ratio, ours, theirs = sorted(rounds)[ROUNDS // 2]
    figure = f"{ratio:.1f}× ({duration(ours)} against {duration(theirs)} for all)"
    yield Row("the 33 Fyffe problems, proved, beside HiGHS", figure, f"{TIMES_HIGHS}×", ratio >= TIMES_HIGHS)
