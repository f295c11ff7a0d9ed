"""Checks of mission systems."""

from collections.abc import Iterator

from rapcore.model.checks import Problems, Spot
from rapcore.model.fields import field_problems
from rapcore.model.kinds.catalog import catalog_problems, standby_only, voting_problems
from rapcore.model.lives import FixedLife, GammaLife, Life, WeibullLife
from rapcore.model.systems import MissionSubsystem, MissionVersion
from rapcore.model.tree import Site

_STANDBY_SHAPES = (0.1, 50.0)  # the range in which the standby integrals are tested
_MOST_NESTED_SHAPE = 5.0  # mixed standby behind a wearing switch is an integral within an integral


def subsystem_problems(site: Site) -> Problems:
    spot, part = site.spot, site.item
    yield from catalog_problems(site, _life, standby_only(part))
    yield from voting_problems(spot, part)
    if "mixed" in part.strategies and part.required > 1:
        yield spot.problem("strategies", f"mixed standby works for 1 required unit, not for {part.required}")
    if "mixed" in part.strategies and part.dormancy:
        yield spot.problem("dormancy", "mixed standby works only for spares that wait cold, with no dormancy")
    for version in site.children() if {"cold", "mixed"} & set(part.strategies) else ():
        if not version.item.is_assembly:
            yield from _life_in_standby(version.spot.at("life"), version.item.life, part)
        elif reason := next(_not_exponential(version), ""):
            yield version.spot.problem(
                "subsystems", f"copies can wait in standby only if their life is exponential, but {reason}"
            )


def _not_exponential(assembly: Site) -> Iterator[str]:
    for inner in assembly.children():
        part = inner.item
        if part.max_units != part.required:
            yield f"“{part.name}” may hold a spare; set its max units to {part.required}"
        for version in part.versions:
            if version.is_assembly:
                yield f"“{part.name}” holds the assembly “{version.name}”"
            elif version.life.kind != "exponential":
                yield f"that of “{version.name}” in “{part.name}” is not"


def _life(spot: Spot, version: MissionVersion) -> Problems:
    return field_problems(spot.at("life"), version.life)


def _life_in_standby(spot: Spot, life: Life, part: MissionSubsystem) -> Problems:
    least, most = _STANDBY_SHAPES
    if isinstance(life, FixedLife):
        yield spot.problem("kind", "cold standby needs a life over time, and a fixed reliability gives none")
    elif isinstance(life, GammaLife | WeibullLife):
        if part.required > 1:
            cause = f"cold standby with {part.required} required units works only for exponential lives"
            yield spot.problem("kind", cause)
        elif part.dormancy:
            yield spot.problem("kind", "warm standby (a dormancy above 0) works only for exponential lives")
        elif part.common_cause.same and isinstance(life, GammaLife) and life.shape != 1:
            yield spot.problem("kind", "standby with a common cause works for exponential and Weibull lives, not gamma")
        elif life.shape and not least <= life.shape <= most:
            yield spot.problem("shape", f"cold standby needs a shape between {least:g} and {most:g}")
        elif "mixed" in part.strategies and part.switch.kind == "continuous" and (life.shape or 0) > _MOST_NESTED_SHAPE:
            cause = f"mixed standby with a continuous switch needs a shape of at most {_MOST_NESTED_SHAPE:g}"
            yield spot.problem("shape", cause)
