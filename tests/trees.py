"""Short ways to write down a plant with assemblies."""

from pathlib import Path

from rapcore import Project, load


def unit(name, cost, mtbf=1000, mttr=20, **more):
    return {"name": name, "uses": {"cost": cost}, "mtbf": mtbf, "mttr": mttr, **more}


def part(name, *versions, **more):
    return {"name": name, "versions": list(versions), **more}


def assembly(name, cost, *parts, **more):
    return {"name": name, "uses": {"cost": cost}, "subsystems": list(parts), **more}


def plant(*parts, kind="repairable", goal=None, **more):
    system = {"kind": kind, "subsystems": list(parts), **more}
    return Project.model_validate({"system": system, "goal": goal or {"limits": {"cost": 100}}})


def gas_plant():
    """The example's trains without their overhauls."""
    return load(Path(__file__).parent / "data" / "format3" / "capacity.json").replace(pinned=())
