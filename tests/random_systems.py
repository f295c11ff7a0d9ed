"""Seeded small systems with awkward features, few enough in designs to enumerate."""

import random
from math import prod

from rapcore import Project, problems
from rapcore.model import Goal
from tests import enumeration


def _interval(rng, p, uncertain):
    return [round(p * rng.uniform(0.7, 1), 12), round(p + (1 - p) * rng.uniform(0, 0.5), 12)] if uncertain else p


def _states(rng, down, uncertain):
    size = rng.choice([10, 20, 25, 40, 50, 33.3, 70, 100])
    chances = [down, round(1 - down, 12)] if rng.random() < 0.5 else [down / 2, down / 2, round(1 - down, 12)]
    performances = [0, size] if len(chances) == 2 else [rng.choice([0, 0, 5]), size / 2, size]
    states = [
        {
            "performance": g,
            "probability": [p / 2, round(min(1.5 * p, 1), 13)] if uncertain and rng.random() < 0.8 else p,
        }
        for g, p in zip(performances, chances, strict=True)
    ]
    return rng.sample(states, len(states))


def _subsystem(rng, kind, name, downs, uncertain):
    part = {"name": name, "mixing": rng.random() < 0.75, "max_units": rng.randint(2, 5), "versions": []}
    part["min_units"] = rng.choice([1, 1, 1, 2])
    timed = kind == "mission" and rng.random() < 0.4
    if kind == "mission":
        part["required"] = rng.choice([1, 1, 2])
    if timed:
        part["strategies"] = rng.choice([["active", "cold"], ["cold"]])
        part["switch"] = {"kind": "on_demand", "reliability": rng.choice([1, 0.99, 0.7])}
    for index in range(rng.randint(1, 3)):
        down = rng.choice(downs)
        cost = rng.choice([rng.randint(0, 4), rng.randint(1, 30) / 10, rng.randint(100, 5000) / 1000])
        version = {
            "name": f"V{index}",
            "uses": {"cost": cost, "weight": rng.randint(0, 9), "volume": rng.randint(1, 99) / 10},
        }
        version |= {"min_count": int(rng.random() < 0.1), "max_count": rng.choice([None, None, 0, 1, 2, 3])}
        if kind == "capacity":
            version["states"] = _states(rng, down, uncertain)
        elif timed:
            version["life"] = {"kind": "exponential", "rate": max(down, 0.01) / 10}
        else:
            version["life"] = {"kind": "fixed", "reliability": _interval(rng, round(1 - down, 12), uncertain)}
        part["versions"].append(version)
    return part


def random_project(seed, shape, most_designs=500):
    """`shape` is capacity, mission or network. The goal is left open."""
    rng, kind = random.Random(f"{shape}{seed}"), "capacity" if shape == "capacity" else "mission"
    while True:
        names = [f"S{i}" for i in range(rng.randint(3, 5) if shape == "network" else rng.randint(1, 4))]
        downs = rng.choice([[0.02, 0.05, 0.1], [0.3, 0.5, 0.6], [1e-9, 2e-9, 1e-6], [0.1], [0, 0.1, 0.4, 1]])
        uncertain = rng.random() < 0.6
        system = {"kind": kind, "subsystems": [_subsystem(rng, kind, name, downs, uncertain) for name in names]}
        if kind == "capacity":
            levels = rng.choices([0, 10, 20, 33.3, 50, 66.6, 80, 100, 150], k=rng.randint(1, 5))
            system["demand"] = [{"level": level, "weight": rng.choice([1, 10, 30, 0.01])} for level in levels]
        else:
            system["mission_time"] = 10
        if shape == "network":
            system["paths"] = [rng.sample(names, rng.randint(1, 3)) for _ in range(rng.randint(2, 5))]
        project = Project.model_validate({"system": system})
        if not any(problem.blocking for problem in problems(project)):
            designs = prod(len(list(enumeration.fillings(project.system, part))) for part in project.system.subsystems)
            if 4 <= designs <= most_designs:
                return project


def random_goal(rng, kind, designs):
    """Limits often lie exactly on some design's figures, where rounding would show."""
    basis, limits = rng.choice(["worst", "worst", "best"]), {}
    for resource, chance in (("cost", 0.8), ("weight", 0.4), ("volume", 0.3)):
        if rng.random() < chance:
            limits[resource] = float(rng.choice(designs).uses[resource]) * rng.choice([1, 1, 1, 0.5, 2])
    target = None
    if kind == "cheapest" or rng.random() < 0.3:
        target = round(float(getattr(rng.choice(designs), basis)), rng.choice([1, 2, 4, 7]))
    return Goal(kind=kind, limits=limits, target=target, basis=basis)
