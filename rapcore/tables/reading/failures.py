"""How a version fails, from its rows and back: states or repair for a capacity, a life for a mission."""

from contextlib import suppress
from decimal import Decimal
from math import expm1, fsum, gamma
from typing import Any

from rapcore.model import (
    CapacityVersion,
    ExponentialLife,
    FixedLife,
    GammaLife,
    Life,
    MissionSystem,
    MissionVersion,
    RepairableVersion,
    State,
    WeibullLife,
)
from rapcore.model.up_down import Probability, complement, up_down_states
from rapcore.tables.reading.cells import CellError, Cells, Chance
from rapcore.tables.reading.meanings import REPAIR, has_word
from rapcore.tables.sheets import Cell
from rapcore.text.units import conversion, hours_in, per_hour

Row = dict[str, Cell]
SUCCESS_ROLES = (
    *(f"{role}{end}" for role in ("Availability", "Reliability") for end in ("", " low")),
    *("Unavailability", "Failure probability"),
)
_LIVES = {
    "fixed": ("fixed", "constant"),
    "exponential": ("exponential", "exp"),
    "gamma": ("gamma", "erlang"),
    "weibull": ("weibull",),
}
_ROUNDED = Decimal("0.05")  # an MTBF and a rate that were each rounded to two digits still agree this well
_AGREEING = Decimal("0.15")  # an outage rate is also given as MTTR / MTBF, and rounded
_DAY_OR_SO = (24, 168)  # hours. A repair may be counted in such a unit too.
_LEAST_SHAPE = 0.01  # below it, Γ(1 + 1/shape) leaves floating point
_SHORT_LIFE = 200  # hours. A mean life below it that has no unit was more likely meant in another.


def _probability(chance: Chance) -> Probability:
    return float(chance[0]) if len(chance) == 1 else (float(chance[0]), float(chance[1]))


def chance_cells(role: str, value: float | tuple[float | None, float | None] | None) -> Row:
    return {f"{role} low": value[0], f"{role} high": value[1]} if isinstance(value, tuple) else {role: value}


def is_state_row(cells: Cells, row: int) -> bool:
    has_output = cells.has("Capacity", "Capacity lost")
    return has_output and cells.filled(row, "Probability", "Probability low", "Probability high")


def read_capacity(cells: Cells, rows: list[int], one_row_each: bool) -> dict[str, Any]:
    """`one_row_each` says that no version of the table has a second row, so a probability is an availability."""
    row, states = rows[0], []
    blank = dict.fromkeys(("capacity", "mtbf", "mttr")) | {"states": ()}  # an update replaces one form with the other
    if not is_state_row(cells, row):
        capacity = cells.attempt(_capacity, cells, row, rows)
        if not cells.filled(row, *SUCCESS_ROLES):
            return blank | _by_repair(cells, row, capacity)
        return blank | {"states": _up_or_down(cells, row, capacity)}
    for row in rows:
        capacity, chance = cells.attempt(_capacity, cells, row, rows), cells.attempt(cells.chance, row, "Probability")
        if chance and one_row_each and chance[-1] < 1:
            cells.account.note("Each version has one row, so its probability was read as its availability.")
            return blank | {"states": up_down_states(capacity, _probability(chance))}
        states.append(State(performance=capacity, probability=_probability(chance) if chance else None))
    return blank | {"states": tuple(states)}


def _capacity(cells: Cells, row: int, rows: list[int]) -> float:
    if not cells.has("Capacity lost"):
        amount, unit = cells.needed(row, "Capacity"), cells.unit("Capacity")
        if has_word("total", cells.words("Capacity")) and (count := cells.count(row, "Quantity")):
            cells.account.warn(f"The totals in {cells.words('Capacity')} were shared equally among each row's units.")
            amount /= count
        return cells.plain(row, "Capacity", amount * cells.to_kept("Capacity", unit))
    role = "Capacity" if cells.has("Capacity") else "Capacity lost"
    if role != "Capacity":
        cells.account.warn(
            f"The figures in {cells.words(role)} were read as capacity that is lost, and the greatest of a version as "
            "all that it has. If it has more, add a column “Capacity”."
        )
    whole, lost = max(cells.exact_amount(each, role) or 0 for each in rows), cells.needed(row, "Capacity lost")
    units = (cells.unit("Capacity lost"), cells.unit(role))
    if (factor := conversion(*units) if all(units) else 1) is None or lost * factor > whole:
        raise cells.fault(row, "Capacity lost", "it is more than the capacity, or in another unit")
    return cells.plain(row, role, (whole - lost * factor) * cells.to_kept("Capacity", units[1]))


def _up_or_down(cells: Cells, row: int, capacity: float | None) -> tuple[State, State]:
    role, success = _success(cells, row) or ("", ())
    if cells.filled(row, "MTBF", "Failure rate"):
        cells.account.note("Where a row has an availability, its MTBF or failure rate is not used.")
        with suppress(CellError):  # what is not used does not block
            _compare(cells, row, role, success, "MTBF and MTTR", _share_down(cells, row))
    down, up = up_down_states(capacity, _probability(success))
    return down.replace(probability=_probability(_opposite(success))), up  # a tiny one keeps all of its digits


def _by_repair(cells: Cells, row: int, capacity: float | None) -> dict[str, Any]:
    if not cells.filled(row, "MTBF", "Failure rate"):
        role = next(filter(cells.has, (*SUCCESS_ROLES, "Probability", "Probability low", "MTBF", "Failure rate")), None)
        raise cells.fault(row, role, "give an availability, a state's probability, or an MTBF with an MTTR")
    with suppress(CellError):
        if failure_rate(cells, row) == 0:
            return {"states": up_down_states(capacity, 1.0)}
    return {"capacity": capacity} | _repair(cells, row)


def read_repair(cells: Cells, rows: list[int], _: bool) -> dict[str, Any]:
    has_life, has_repair = cells.filled(rows[0], "MTBF", "Failure rate"), cells.filled(rows[0], *REPAIR)
    if has_life != has_repair and (given := _success(cells, rows[0])):
        return _from_availability(cells, rows[0], *given)
    with suppress(CellError):
        if given := _success(cells, rows[0]):
            cells.account.note(f"The MTBF and the MTTR are used, and the {given[0].lower()} is not.")
            _compare(cells, rows[0], *given, "MTBF and MTTR", _share_down(cells, rows[0]), is_used=False)
    return _repair(cells, rows[0])


def _from_availability(cells: Cells, row: int, role: str, success: Chance) -> dict[str, Any]:
    """With one of the two mean times, it gives the other."""
    repair, rate = repair_time(cells, row), failure_rate(cells, row)
    if len(success) > 1 or not 0 < success[0] < 1 or not (repair or rate):
        raise cells.fault(
            row, role, "to give a mean time, it must be one number between 0 and 1, beside a time above 0"
        )
    odds, life = success[0] / (1 - success[0]), 1 / rate if rate else Decimal(0)
    cells.account.note(f"The {'MTBF' if repair else 'MTTR'} was worked out from the {role.lower()}.")
    return {"mtbf": float(life or odds * (repair or 0)), "mttr": float(repair or life / odds)}


def with_modes(cells: Cells, rows: list[int], modes: list[dict[str, Any]]) -> dict[str, Any]:
    """Any one failure mode stops the unit, so their rates add up, and repair takes as long as it does on average."""
    cells.account.warn(
        f"The rows of {cells.words('Failure mode')} were read as ways in which one unit fails, and their rates "
        "were added up. Delete any mode that does not stop the unit."
    )
    rates = []
    for row, mode in zip(rows, modes, strict=True):
        if not mode.get("mtbf") and not isinstance(mode.get("life"), ExponentialLife):
            raise cells.fault(row, "Failure mode", "a failure mode needs a constant failure rate above 0")
        share = (cells.chance(row, "Mode share") or (1,))[-1]
        rates.append(float(share) * (mode["life"].rate if "life" in mode else 1 / mode["mtbf"]))
    if "life" in modes[0]:
        return {"life": ExponentialLife(rate=fsum(rates))}
    if not any(rates):
        raise cells.fault(rows[0], "Mode share", "every mode's share is 0")
    down = fsum(rate * (mode["mttr"] or 0) for rate, mode in zip(rates, modes, strict=True))
    return modes[0] | {"mtbf": 1 / fsum(rates), "mttr": down / fsum(rates)}


def dormancy(cells: Cells, rows: list[int]) -> float:
    """A subsystem has one, so where its versions differ, the greatest errs on the safe side."""
    rates = ((cells.rate(row, "Dormant rate"), failure_rate(cells, row)) for row in rows)
    shares = [dormant / running for dormant, running in rates if dormant is not None and running]
    if shares and max(shares) > (1 + _ROUNDED) * min(shares):
        told = f"The rates in {cells.words('Dormant rate')} are not one share of the running rates in each subsystem"
        cells.account.warn(f"{told}, so the greatest share was taken for all of its versions.")
    return float(max(shares, default=0))


def _repair(cells: Cells, row: int) -> dict[str, Any]:
    repair = cells.attempt(repair_time, cells, row)
    if not cells.filled(row, *REPAIR):
        cells.reject(row, "MTTR", "the MTTR is missing, and an availability needs it beside the MTBF or rate")
    if not (rate := failure_rate(cells, row)):
        role = "Failure rate" if rate == 0 or not cells.has("MTBF") else "MTBF"
        raise cells.fault(row, role, "give an MTBF, or a failure rate above 0")
    life = 1 / rate if cells.filled(row, "Failure rate") else cells.hours(row, "MTBF") or Decimal(0)
    _doubt_bare_life(cells, row, life, None)
    if not cells.filled(row, "MTTR"):
        if repair and not cells.has_unit(row, "Repair rate") and per_hour(cells.unit("Failure rate")) != 1:
            cells.account.warn("The repair rate has no unit and was read per hour, unlike the failure rate.")
    elif repair and not cells.has_unit(row, "MTTR") and hours_in(cells.unit("MTBF")) in _DAY_OR_SO:
        cells.account.warn(f"The MTTR has no unit and was read in hours, but the MTBF is in {cells.unit('MTBF')}.")
    return {"mtbf": float(life), "mttr": None if repair is None else float(repair)}


def repair_time(cells: Cells, row: int) -> Decimal | None:
    """With the delays before the work starts."""
    if cells.filled(row, "MTTR") or (rate := cells.rate(row, "Repair rate")) is None:
        work = cells.hours(row, "MTTR")
    elif rate == 0:
        raise cells.fault(row, "Repair rate", "it must be above 0")
    else:
        work = 1 / rate
    for role in cells.every("Delay"):
        cells.account.note(f"The times in {cells.words(role)} were added to the repair times.")
        work = None if work is None else work + (cells.hours(row, role) or 0)
    return work


def _share_down(cells: Cells, row: int) -> Decimal | None:
    rate, repair = failure_rate(cells, row), repair_time(cells, row)
    return None if rate is None or repair is None else rate * repair / (1 + rate * repair)


def _opposite(chance: Chance) -> Chance:
    return tuple(1 - value for value in reversed(chance))


def _success(cells: Cells, row: int) -> tuple[str, Chance] | None:
    """(role, chance of success) from the first column that gives it, or gives its opposite."""

    def read(role: str) -> Chance:
        chance = cells.chance(row, role) or ()
        return chance if role in ("Availability", "Reliability") else _opposite(chance)

    roles = list(dict.fromkeys(role.removesuffix(" low") for role in SUCCESS_ROLES))
    roles = [role for role in roles if cells.filled(row, role, f"{role} low", f"{role} high")]
    if not roles:
        return None
    chance = read(roles[0])
    cells.plain(row, roles[0], chance[-1])
    for other in roles[1:]:
        cells.account.note(f"Where a row has both, its {roles[0].lower()} is used and its {other.lower()} is not.")
        with suppress(CellError):
            if (roles[0], other) in (("Availability", "Unavailability"), ("Reliability", "Failure probability")):
                _compare(cells, row, roles[0], chance, other.lower(), 1 - read(other)[0])
    return roles[0], chance


def _compare(
    cells: Cells, row: int, role: str, success: Chance, source: str, down: Decimal | None, is_used: bool = True
) -> None:
    """Warns where two sources give other chances of being down."""
    least, most = 1 - success[-1], 1 - success[0]
    if down is not None and not least * (1 - _AGREEING) <= down <= most * (1 + _AGREEING):
        cells.account.warn(
            f"{cells.label(row)}: its chance of being down is {float(most):.3g} by its {role.lower()}, but "
            f"{float(down):.3g} by its {source}. The {'first' if is_used else 'second'} was used.",
            once=("sources", row),
        )


def failure_rate(cells: Cells, row: int) -> Decimal | None:
    rate = cells.rate(row, "Failure rate")
    mtbf = None if rate is not None and cells.raw(row, "MTBF") == "0" else cells.hours(row, "MTBF")  # 0 for “not given”
    if rate is not None and mtbf is not None and abs(rate * mtbf - 1) > _ROUNDED:
        given = f"the failure rate of {cells.name(row)}, {float(rate):.6g} per hour"
        raise cells.fault(row, "MTBF", f"it does not agree with {given}")
    return 1 / mtbf if rate is None and mtbf is not None else rate


def _doubt_bare_life(cells: Cells, row: int, life: Decimal, mission_time: float | None) -> None:
    """A number with no unit is taken in hours, which a very short life belies, unless the mission is shorter still."""
    role = next(role for role in ("Scale", "Failure rate", "MTBF") if cells.filled(row, role))
    is_short = life < _SHORT_LIFE if mission_time is None else life < mission_time / 3
    if is_short and not cells.has_unit(row, role):
        others = "FIT or per year" if role == "Failure rate" else "years or days"
        cells.account.warn(
            f"{cells.label(row)}: “{cells.raw(row, role)}” in {cells.words(role)} has no unit, so it means a life of "
            f"{float(life):.3g} h. If the column is in {others}, say so in its heading.",
            once=("bare", role),
        )


def read_life(cells: Cells, rows: list[int], _: bool) -> dict[str, Any]:
    return {"life": _life(cells, rows[0])}


def _life(cells: Cells, row: int) -> Life:
    rate, scale, shape = failure_rate(cells, row), cells.hours(row, "Scale"), cells.number(row, "Shape")
    kind = cells.choice(row, "Life", _LIVES) or _life_kind(cells, row, rate, scale, shape)
    if cells.hours(row, "Location"):
        raise cells.fault(
            row,
            "Location",
            "a life with a location (a time free of failures) cannot be modelled. "
            "Give its Reliability for the mission, or ignore the column, which errs on the safe side",
        )
    if kind == "fixed":
        given = _success(cells, row)
        if (chance := given[1] if given else cells.chance(row, "Probability")) is None:
            role = next(filter(cells.has, ("Reliability", "Reliability low", "MTBF", "Failure rate")), None)
            raise cells.fault(row, role, "give a reliability, an MTBF, a failure rate, or a Weibull scale and shape")
        return FixedLife(reliability=_probability(chance))
    if cells.filled(row, *SUCCESS_ROLES):
        cells.account.note("Where a row has a life over time, its fixed reliability is not used.")
    if rate is None and scale is None:
        raise cells.fault(row, "Life", f"this {kind} life needs an MTBF, a failure rate or a scale")
    rate = 1 / scale if rate is None and scale else rate or Decimal(0)
    if rate:
        _doubt_bare_life(cells, row, scale or Decimal(shape or 1) / rate, cells.mission_time)
    if kind == "exponential":
        if shape not in (None, 1):
            raise cells.fault(row, "Shape", "an exponential life has no shape. Choose gamma or weibull")
        _compare_with_mission(cells, row, rate)
        return ExponentialLife(rate=float(rate))
    if shape is None or shape < _LEAST_SHAPE:
        raise cells.fault(row, "Shape", f"a {kind} life needs a shape of at least {_LEAST_SHAPE}")
    by_mean = cells.filled(row, "MTBF") and not cells.filled(row, "Failure rate")
    if kind == "gamma":
        return GammaLife(rate=float(rate) * (shape if by_mean else 1), shape=shape)
    if scale is None and not by_mean:
        raise cells.fault(row, "Scale", "a Weibull life needs a scale or an MTBF")
    return WeibullLife(scale=float(scale) if scale else float(1 / rate) / gamma(1 + 1 / shape), shape=shape)


def _compare_with_mission(cells: Cells, row: int, rate: Decimal) -> None:
    with suppress(CellError):
        if cells.mission_time and (given := _success(cells, row)):
            failure = Decimal(-expm1(-float(rate) * cells.mission_time))
            _compare(cells, row, *given, "failure rate", failure, is_used=False)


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
    header = cells.table.header
    raise cells.fault(header, "Shape", "with a shape, a life could be gamma or weibull. Say which in a column “Life”")


def capacity_rows(system: object, version: CapacityVersion) -> list[Row]:
    """One row for a unit that is up or down, and otherwise one for each state."""
    if version.by_repair:
        return [{"Capacity": version.capacity} | row for row in repair_rows(system, version)]
    if len(version.states) == 2 and (up := version.states[1]).performance is not None and up.probability is not None:
        down = State(performance=0, probability=complement(up.probability))
        if version.states[0] == down:  # anything else would not read back exactly
            return [chance_cells("Availability", up.probability) | {"Capacity": up.performance}]
    return [chance_cells("Probability", s.probability) | {"Capacity": s.performance} for s in version.states] or [{}]


def repair_rows(_: object, version: CapacityVersion | RepairableVersion) -> list[Row]:
    return [{"MTBF": version.mtbf, "MTTR": version.mttr}]


def life_rows(system: MissionSystem, version: MissionVersion) -> list[Row]:
    life = version.life.__dict__
    row: Row = {"Life": life["kind"], "Scale": life.get("scale"), "Shape": life.get("shape")}
    if (rate := life.get("rate")) and life["kind"] == "exponential" and system.show_mtbf:
        mtbf = f"{1 / rate:.12g}"
        if float(1 / Decimal(mtbf)) == rate:  # otherwise only the rate is exact
            return [row | {"MTBF": float(mtbf)}]
    return [row | {"Failure rate": rate} | chance_cells("Reliability", life.get("reliability"))]
