"""A plain up/down version: two states in the file, one row of capacity and availability on screen."""

from decimal import Decimal
from math import isclose

from rapcore.model import CapacityVersion, State, bounds

Probability = float | tuple[float, float] | None


def complement(probability: Probability) -> Probability:
    """In decimals, so that 0.97 leaves 0.03 and not 0.030000000000000027."""
    if probability is None:
        return None
    low, high = (float(1 - Decimal(repr(end))) for end in reversed(bounds(probability)))
    return (low, high) if isinstance(probability, tuple) else low


def up_index(version: CapacityVersion) -> int | None:
    """Which of the two states is up. None for a version that needs its state table, or has no states yet."""
    if len(version.states) == 2:
        for index in (1, 0):
            up, down = version.states[index], version.states[1 - index]
            if down.performance == 0 and _alike(down.probability, complement(up.probability)):
                return index
    return None


def is_plain(version: CapacityVersion) -> bool:
    return not version.states or up_index(version) is not None


def up_state(version: CapacityVersion) -> State:
    index = up_index(version)
    return State() if index is None else version.states[index]


def with_capacity(version: CapacityVersion, capacity: float | None) -> CapacityVersion:
    return _with_up_state(version, up_state(version).replace(performance=capacity))


def with_availability(version: CapacityVersion, availability: Probability) -> CapacityVersion:
    return _with_up_state(version, up_state(version).replace(probability=availability))


def _with_up_state(version: CapacityVersion, up: State) -> CapacityVersion:
    down = State(performance=0, probability=complement(up.probability))
    return version.replace(states=() if up == State() else (down, up))


def _alike(first: Probability, second: Probability) -> bool:
    if first is None or second is None:
        return first is second
    return all(isclose(a, b, rel_tol=1e-9) for a, b in zip(bounds(first), bounds(second), strict=True))
