"""Everyday problems of many units, fine ratings or likely failure."""

from rapcore import load
from tests.benchmarks.measuring import DATA, MEMORY_GOAL, Row, alone, verdict

SECONDS = 10


def measure():
    for project in map(load, sorted((DATA / "ordinary").glob("*.json"))):
        result, megabytes, *_ = alone(project, 2 * SECONDS)
        met = result.status == "optimal" and result.seconds <= SECONDS and megabytes < MEMORY_GOAL
        yield Row(project.name, f"{verdict(result)}, {megabytes:.0f} MB", f"{SECONDS} s, 1 GB", met)
