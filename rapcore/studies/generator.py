"""Random systems of any size, after the recipe for slz-15 (Sun, Li and Zio, equations 41 and 42)."""

from random import Random

from rapcore.model import (
    CapacitySubsystem,
    CapacitySystem,
    CapacityVersion,
    DemandLevel,
    Goal,
    InputError,
    Project,
    State,
)
from rapcore.model.limits import MAX_SUBSYSTEMS, MAX_VERSIONS

_DEMAND = {20: 0.1, 50: 0.4, 80: 0.3, 100: 0.2}
_MOST_VERSIONS = 30_000  # in all, so that the project file stays within the size that can be opened
_RESERVE = 1.5  # the budget buys about this many times the peak demand in every subsystem


def generate(subsystems: int = 15, versions: int = 10, seed: int = 1) -> Project:
    """Three-state versions with interval probabilities. The same arguments give the same project."""
    for noun, count, most in (("subsystems", subsystems, MAX_SUBSYSTEMS), ("versions", versions, MAX_VERSIONS)):
        if not 1 <= count <= most:
            raise InputError(f"The number of {noun} is {count}, but must lie between 1 and {most:,}.")
    if subsystems * versions > _MOST_VERSIONS:
        raise InputError(f"That makes {subsystems * versions:,} versions in all; the limit is {_MOST_VERSIONS:,}.")
    if seed < 0:
        raise InputError(f"The seed is {seed}, but cannot be negative.")
    rng = Random(seed)
    prices = [rng.uniform(0.2, 1.0) for _ in range(subsystems)]
    parts = tuple(
        CapacitySubsystem(name=f"S{index}", versions=tuple(_version(rng, str(n + 1), price) for n in range(versions)))
        for index, price in enumerate(prices, 1)
    )
    return Project(
        name=f"Generated: {subsystems} subsystems of {versions} versions, seed {seed}",
        notes="Random, after the recipe of Sun, Li and Zio for slz-15.",
        system=CapacitySystem(
            demand=tuple(DemandLevel(level=level, weight=weight) for level, weight in _DEMAND.items()), subsystems=parts
        ),
        goal=Goal(kind="most_reliable", limits={"cost": round(_RESERVE * 2 * sum(prices), 1)}),
    )


def _version(rng: Random, name: str, price: float) -> CapacityVersion:
    """The intervals surround one true distribution, so a distribution within them always exists."""
    full = round(rng.uniform(20, 100))
    performances = (0, round(full * rng.uniform(0.4, 0.6)), full)
    failed, derated = rng.uniform(0.01, 0.04), rng.uniform(0.02, 0.06)
    ranges = [
        (round(chance - rng.uniform(0, reach), 3), round(min(chance + rng.uniform(0, reach), 1.0), 3))
        for chance, reach in ((failed, 0.009), (derated, 0.019), (1 - failed - derated, 0.03))
    ]
    ranges[-1] = (  # rounding must not lift the lower bounds above 1, nor drop the upper ones below it
        min(ranges[-1][0], round(1 - ranges[0][0] - ranges[1][0], 3)),
        max(ranges[-1][1], round(1 - ranges[0][1] - ranges[1][1], 3)),
    )
    states = list(zip(performances, ranges, strict=True))
    both_means = sum(performance * (low + high) for performance, (low, high) in states)
    return CapacityVersion(
        name=name,
        uses={"cost": round((1 + rng.uniform(0, 0.1)) * price * both_means / 100, 3)},
        max_count=7,
        states=tuple(State(performance=performance, probability=chances) for performance, chances in states),
    )
