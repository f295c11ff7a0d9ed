"""Seeded small systems with awkward features, few enough in designs to enumerate."""

import random
from math import prod

from rapcore import Project, problems
from rapcore.model import Economics, Goal
from rapcore.model.places import with_values
from rapcore.model.tree import versions_in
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


def random_project(seed, shape, most_designs=500, plant=False, corners=False):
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
        if plant:
            _add_plant_features(rng, system)
        if corners:
            _move_to_the_corners(rng, system)
        project = Project.model_validate({"system": system})
        if not any(problem.blocking for problem in problems(project)):
            designs = prod(
                len(list(enumeration.configurations(project.system, part))) for part in project.system.subsystems
            )
            if 4 <= designs <= most_designs:
                return project


def random_tree(seed, shape, most_designs=200):
    """With assemblies up to three deep, optional subsystems in a network, and a plant's features at every level."""
    rng, kind = random.Random(f"tree{shape}{seed}"), "capacity" if shape == "capacity" else "mission"
    depth, uncertain = rng.choice([1, 1, 2, 2, 3]), rng.random() < 0.3
    while True:
        downs = rng.choice([[0.02, 0.05, 0.1], [0.3, 0.5, 0.6], [1e-9, 1e-6], [0, 0.1, 0.4]])
        parts = [_subsystem(rng, kind, f"S{number}", downs, uncertain) for number in range(12)]
        system = {"kind": kind, "subsystems": parts} | ({} if kind == "capacity" else {"mission_time": 10})
        _add_plant_features(rng, system)
        system["subsystems"] = tops = [parts.pop() for _ in range(3 if shape == "network" else rng.randint(1, 2))]
        _nest(rng, tops[0], parts, depth, top=True)
        for part in tops[1:]:
            part["max_units"], part["min_units"] = 2, 1
            del part["versions"][2:]
        if kind == "capacity":
            levels = rng.choices([0, 10, 20, 33.3, 50, 80, 100], k=rng.randint(1, 3))
            system["demand"] = [{"level": level, "weight": rng.choice([1, 10, 0.01])} for level in levels]
        if shape == "network":
            names = [part["name"] for part in tops]
            system["paths"] = [rng.sample(names, rng.randint(1, 2)) for _ in range(rng.randint(2, 3))]
            for part in tops:
                part["optional"] = rng.random() < 0.7
        project = Project.model_validate({"system": system})
        if (
            not any(problem.blocking for problem in problems(project))
            and _most_fillings(project.system) < 100 * most_designs
        ):
            counts = (len(list(enumeration.configurations(project.system, part))) for part in project.system.subsystems)
            if 12 <= prod(counts) <= most_designs and not any(
                "never built" in each.message for each in problems(project)
            ):
                return project


def with_upkeep(project, seed):
    """Some units are owned already, and some are overhauled, often for more than the year holds."""
    rng = random.Random(seed)
    for site in versions_in(project.system):
        changes = (
            {"planned_hours": rng.choice([0, 300, 2920, 4000.5, 8000 // getattr(site.holder.item, "required", 1)])}
            if hasattr(site.item, "planned_hours")
            else {}
        )
        for change in (changes, {"installed": rng.choice([0, 1, 2])}):
            changed = with_values(project, {(*site.place, name): value for name, value in change.items()})
            usable = not any(each.blocking or "never built" in each.message for each in problems(changed))
            if usable and all(
                next(enumeration.configurations(changed.system, part), 0) for part in changed.system.subsystems
            ):
                project = changed
    return project


def _most_fillings(holder):
    return prod(
        prod(1 + part.max_units * _most_fillings(v) if v.is_assembly else 2 for v in part.versions)
        for part in holder.subsystems
    )


def _nest(rng, holder, spare, depth, top):
    """Makes assemblies of some of its versions, out of the spare subsystems."""
    holder["max_units"] = rng.randint(2, 4 if top else 2)
    for number, version in enumerate(holder["versions"]):
        if len(spare) < 2 or (number and rng.random() < 0.5):
            continue
        waits = "life" in version and "strategies" in holder
        for figure in ("states", "life", "capacity", "mtbf", "mttr"):
            version.pop(figure, None)
        version["subsystems"] = inner = [spare.pop() for _ in range(rng.randint(1, 2))]
        version["max_count"] = version["max_count"] or None
        for part in inner:
            part |= {"max_units": rng.randint(part.get("required", 1), 3), "min_units": 1}
            part.pop("reserve_units", None)
            del part["versions"][2:]
            if waits:
                part |= {"max_units": part["required"], "strategies": ["active"], "dormancy": 0}
                for each in part["versions"]:
                    each["life"] = {"kind": "exponential", "rate": rng.choice([0.002, 0.03])}
        if depth > 1 and not waits:
            _nest(rng, inner[0], spare, depth - 1, top=False)


def _add_plant_features(rng, system):
    """Common causes, repair, standby of every sort, reserve, volume and money, each on some of the subsystems."""
    kind = system["kind"]
    if kind == "capacity":
        system["measure"] = rng.choice(["time", "volume"])
    elif rng.random() < 0.5:
        system["kind"] = kind = "repairable"
        del system["mission_time"]
    for part in system["subsystems"]:
        same = rng.choice([0, 0.02, 0.1, 0.6])
        part["common_cause"] = {"same": same, "any": same * rng.choice([0, 0.25, 1])}
        if kind == "capacity":
            part["reserve_units"] = rng.choice([0, 0, 0, 1, 2])
        elif kind == "repairable":
            part.pop("switch", None)
            part["crews"] = rng.choice([None, None, 1, 2])
            if "strategies" in part:
                part |= {"dormancy": rng.choice([0, 0.3, 1]), "start_reliability": rng.choice([1, 0.9, 0])}
        elif "strategies" in part:
            part["switch"]["kind"] = rng.choice(["on_demand", "continuous", "continuous_bound"])
            if part["required"] == 1 and rng.random() < 0.6:
                part["strategies"] = rng.choice([[*part["strategies"], "mixed"], ["active", "mixed"], ["mixed"]])
            else:
                part["dormancy"] = rng.choice([0, 0.1, 1])
        for version in part["versions"]:
            version |= {"fixed_cost": rng.choice([0, 0, 0.25, 3]), "yearly_cost": rng.choice([0, 0.1, 0.37])}
            if kind == "repairable" or (kind == "capacity" and rng.random() < 0.4):
                version |= {"mtbf": rng.choice([20, 1000, 1000, 50_000]), "mttr": rng.choice([0, 8, 24, 100, 100])}
                version.pop("life", None)
                if version.pop("states", None):
                    version["capacity"] = rng.choice([20, 33.3, 50, 100])


def _move_to_the_corners(rng, system):
    """Prices many decades apart, successes near 0, and versions that tie."""
    far_apart, unlikely = rng.random() < 0.6, rng.random() < 0.6
    for part in system["subsystems"]:
        for version in part["versions"]:
            if far_apart:
                version["uses"]["cost"] = rng.choice([0.003, 1, 1, 3000, 7e6, 9e9])
            up = rng.choice([1e-18, 2e-18, 1e-9, 1e-6, 0.001, 0.1, 0.1, 0.9])
            if unlikely and version.get("life", {}).get("kind") == "fixed":
                version["life"]["reliability"] = up
            elif unlikely and "life" in version:
                version["life"]["rate"] = rng.choice([0.3, 1, 2.5])
            elif unlikely and "mtbf" in version:
                version |= {"mtbf": max(up, 1e-9), "mttr": 1}
            elif unlikely:
                up = max(up, 1e-9)
                sizes = 0, rng.choice([25, 50, 100])
                chances = float(1 - enumeration.exact(up)), up
                version["states"] = [{"performance": g, "probability": p} for g, p in zip(sizes, chances, strict=True)]
        if rng.random() < 0.3:
            part["versions"][-1] = part["versions"][0] | {"name": part["versions"][-1]["name"]}


def random_economics(rng, project, designs):
    """With a price of failure at which it is worth about as much as the equipment."""
    economics = Economics(years=rng.choice([1, 12]), discount_rate=rng.choice([0, 0.07]), loss_cost=1)
    design = rng.choice(designs)
    priced, free = (project.replace(economics=economics.replace(loss_cost=price)) for price in (1, 0))
    losses = enumeration.total_cost(priced, design) - enumeration.total_cost(free, design)
    price = float(design.uses["cost"] / losses) * rng.choice([0, 0.1, 1, 1, 10, 1000]) if losses > 0 else 1
    return economics.replace(loss_cost=min(float(f"{price:.3g}"), 1e15))


def random_goal(rng, kind, designs):
    """Limits often lie exactly on some design's figures, where rounding would show."""
    basis, limits = rng.choice(["worst", "worst", "best"]), {}
    for resource, chance in (("cost", 0.8), ("weight", 0.4), ("volume", 0.3)):
        if rng.random() < chance:
            limits[resource] = float(rng.choice(designs).uses[resource]) * rng.choice([1, 1, 1, 0.5, 2])
    target = None
    if kind == "cheapest" or rng.random() < 0.3:
        success = float(getattr(rng.choice(designs), basis))
        target = float(f"{success:.{rng.choice([1, 2, 4, 7])}g}")
    return Goal(kind=kind, limits=limits, target=target, basis=basis)
