"""How a version fails, from its rows: states for a capacity system, a life for a mission."""

from decimal import Decimal
from math import gamma

from rapcore.files.tables.cells import Cells, Chance
from rapcore.model import ExponentialLife, FixedLife, GammaLife, Life, State, WeibullLife

LIVES = {
    "fixed": ("fixed", "constant"),
    "exponential": ("exponential", "exp"),
    "gamma": ("gamma", "erlang"),
    "weibull": ("weibull",),
}
_ROUNDED = Decimal("0.05")  # an MTBF and a rate that were each rounded to two digits still agree this well
_LEAST_SHAPE = 0.01  # below it, Γ(1 + 1/shape) leaves floating point


def probability(chance: Chance) -> float | tuple[float, float]:
    return float(chance[0]) if len(chance) == 1 else (float(chance[0]), float(chance[1]))


def _complement(chance: Chance) -> Chance:
    return tuple(1 - value for value in reversed(chance))


def up_or_down(capacity: float, availability: Chance) -> tuple[State, ...]:
    return (
        State(performance=0.0, probability=probability(_complement(availability))),
        State(performance=capacity, probability=probability(availability)),
    )


def is_state_row(cells: Cells, row: int) -> bool:
    return any(cells.text(row, role) for role in ("Probability", "Probability low", "Probability high"))


def read_states(cells: Cells, rows: list[int], one_row_each: bool) -> tuple[State, ...]:
    """`one_row_each` says that no version of the table has a second row, so a probability is an availability."""
    states = []
    for row in rows:
        if (capacity := cells.amount(row, "Capacity")) is None:
            raise cells.fault(row, "Capacity", "the capacity is missing")
        if (chance := cells.chance(row, "Probability")) is None:
            return up_or_down(capacity, _availability(cells, row))
        if one_row_each and chance[-1] < 1:
            cells.note("Each version has one row, so its probability was read as its availability.")
            return up_or_down(capacity, chance)
        states.append(State(performance=capacity, probability=probability(chance)))
    return tuple(states)


def _success(cells: Cells, row: int) -> Chance | None:
    """From whichever column gives it, or gives its opposite."""
    given = {role: cells.chance(row, role) for role in ("Availability", "Reliability")}
    for role in ("Unavailability", "Failure probability"):
        given[role] = _complement(chance) if (chance := cells.chance(row, role)) else None
    found = [(role, chance) for role, chance in given.items() if chance]
    if not found:
        return None
    role, chance = found[0]
    if len(found) > 1:
        cells.note(f"Where a row has both, its {role.lower()} is used and its {found[1][0].lower()} is not.")
    cells.plain(row, role, chance[-1])
    return chance


def _availability(cells: Cells, row: int) -> Chance:
    rate, repair = _failure_rate(cells, row), cells.hours(row, "MTTR")
    if chance := _success(cells, row):
        if rate is not None:
            cells.note("Where a row has an availability, its MTBF or failure rate is not used.")
        return chance
    if rate is None:
        role = next(
            filter(cells.has, ("Availability", "Availability low", "Probability", "Probability low", "MTBF")), None
        )
        raise cells.fault(row, role, "give an availability, a state's probability, or an MTBF with an MTTR")
    if repair is None:
        raise cells.fault(row, "MTTR", "the MTTR is missing, and an availability needs it beside the MTBF or rate")
    return (Decimal(repr(cells.plain(row, "MTTR", 1 / (1 + rate * repair)))),)


def _failure_rate(cells: Cells, row: int) -> Decimal | None:
    rate, mtbf = cells.rate(row, "Failure rate"), cells.hours(row, "MTBF")
    if rate is not None and mtbf is not None and abs(rate * mtbf - 1) > _ROUNDED:
        raise cells.fault(row, "MTBF", f"it does not agree with the failure rate of {float(rate):.6g} per hour")
    return 1 / mtbf if rate is None and mtbf is not None else rate


def read_life(cells: Cells, row: int) -> Life:
    rate, scale, shape = _failure_rate(cells, row), cells.hours(row, "Scale"), cells.amount(row, "Shape")
    kind = cells.choice(row, "Life", LIVES) or _life_kind(cells, row, rate, scale, shape)
    if cells.text(row, "MTTR"):
        cells.note("The MTTR is not used: without a capacity column this is a mission, in which nothing is repaired.")
    if kind == "fixed":
        if (chance := _success(cells, row) or cells.chance(row, "Probability")) is None:
            role = next(filter(cells.has, ("Reliability", "Reliability low", "MTBF", "Failure rate")), None)
            raise cells.fault(row, role, "give a reliability, an MTBF, a failure rate, or a Weibull scale and shape")
        return FixedLife(reliability=probability(chance))
    if _success(cells, row):
        cells.note("Where a row has a life over time, its fixed reliability is not used.")
    if rate is None and scale is None:
        raise cells.fault(row, "Life", f"this {kind} life needs an MTBF, a failure rate or a scale")
    rate = 1 / scale if rate is None and scale else rate or Decimal(0)
    if kind == "exponential":
        if shape not in (None, 1):
            raise cells.fault(row, "Shape", "an exponential life has no shape. Choose gamma or weibull")
        return ExponentialLife(rate=float(rate))
    if shape is None or shape < _LEAST_SHAPE:
        raise cells.fault(row, "Shape", f"a {kind} life needs a shape of at least {_LEAST_SHAPE}")
    by_mean = bool(cells.text(row, "MTBF")) and not cells.text(row, "Failure rate")
    if kind == "gamma":
        return GammaLife(rate=float(rate) * (shape if by_mean else 1), shape=shape)
    if scale is None and not by_mean:
        raise cells.fault(row, "Scale", "a Weibull life needs a scale or an MTBF")
    return WeibullLife(scale=float(scale) if scale else float(1 / rate) / gamma(1 + 1 / shape), shape=shape)


def _life_kind(cells: Cells, row: int, rate: Decimal | None, scale: Decimal | None, shape: float | None) -> str:
    if scale is not None:
        return "weibull"
    if rate is None:
        return "fixed"
    if shape in (None, 1):
        return "exponential"
    title = cells.table.title(cells.index["Shape"]).casefold()
    if "weibull" in title or "gamma" in title:
        return "weibull" if "weibull" in title else "gamma"
    raise cells.fault(row, "Shape", "with a shape, this life could be gamma or weibull. Say which in a column “Life”")
