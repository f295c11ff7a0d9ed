"""A version's costs and other resources."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from rapcore.tables.reading.cells import Cells, resource_role
from rapcore.tables.reading.meanings import COST, RESOURCE, USUAL_RESOURCES
from rapcore.text.units import conversion, hours_in, price_basis

_SHARE_OF_COST = re.compile(r"%|(share|fraction|proportion|ratio)\b", re.IGNORECASE)
_MONTH = hours_in("month")


def resources(cells: Cells) -> dict[str, str]:
    """The role of each, by its name."""
    named = ["cost", *(column.resource for column in cells.table.columns if column.role == RESOURCE)]
    return {name: resource_role(name) for name in named if cells.has(resource_role(name))}


def measures(cells: Cells) -> dict[str, str]:
    units = {name: cells.table.columns[cells.index[role]].unit for name, role in resources(cells).items()}
    units |= {"cost": _unit_of_cost(cells)} if units.get("cost") else {}
    return {name: cells.kept_in.get(resource_role(name), unit) for name, unit in units.items() if unit}


def read_uses(cells: Cells, rows: list[int], is_bought: bool) -> dict[str, Any]:
    """What exists already needs no price. For anything else the optimizer would take an empty one as free."""
    uses = {}
    for name, role in resources(cells).items():
        read = partial(price, cells, rows) if role == COST else cells.amount
        if (amount := cells.agreed(rows, role, read)) is not None:
            uses[name] = amount
        elif any(cells.filled(row, role) for row in rows):
            continue  # a fault, which is on record
        elif role == COST and is_bought:
            cells.reject(rows[0], role, "the cost is missing. Write 0 if the version is free")
        else:
            say = cells.account.warn if name in USUAL_RESOURCES else cells.account.note
            say(f"{cells.label(rows[0])} gives no {name}. An empty cell counts as 0.", once=f"empty {role}")
    return {"uses": uses}


def price(cells: Cells, rows: Sequence[int], row: int, role: str) -> float | None:
    """For one unit, in the currency of the cost."""
    if (amount := cells.exact_amount(row, role)) is None:
        return None
    if role != COST and (share := _SHARE_OF_COST.match(cells.unit(role))):
        cells.account.note(f"The figures in {cells.words(role)} were taken as shares of each version's cost.")
        cost = next(filter(None, (price(cells, rows, each, COST) for each in rows)), 0.0)
        if share[0] != "%" and amount > 1:
            raise cells.fault(row, role, "a share of the cost is at most 1. For percent, write % in the heading")
        return cells.plain(row, role, amount * Decimal(repr(cost)) / (100 if share[0] == "%" else 1))
    basis, currency = price_basis(cells.unit(role)), price_basis(cells.unit(COST)).currency
    named = re.split("/|per ", cells.unit(role))[0].strip()
    if role != COST and not basis.currency and not _unit_of_cost(cells).startswith(named):
        cells.account.warn(f"The figures in {cells.words(role)} were read as money, in the unit of the cost.")
    if role == "Yearly cost" and hours_in(basis.other) == _MONTH:
        amount *= 12
    elif basis.other and role != COST:
        raise cells.fault(cells.table.header, role, f"it is per {basis.other}. Give it for one unit")
    if basis.power:
        amount *= _size(cells, rows, role, basis.power)
    if basis.currency and currency:
        if (factor := conversion(basis.currency, currency)) is None:
            raise cells.fault(row, role, f"it is in {basis.currency}, but the cost is in {currency}")
        amount *= factor
    return cells.plain(row, role, amount * cells.to_kept(COST, _unit_of_cost(cells) or basis.currency))


def _unit_of_cost(cells: Cells) -> str:
    basis = price_basis(unit := cells.unit(COST))
    return basis.currency + ("/year" if basis.is_yearly else "") if basis.power else unit


def _size(cells: Cells, rows: Sequence[int], role: str, unit: str) -> Decimal:
    size = max(cells.exact_amount(row, "Capacity") or Decimal(0) for row in rows)
    if (factor := conversion(cells.unit("Capacity"), unit)) is None:
        raise cells.fault(cells.table.header, role, f"a price per {unit} needs a capacity in a unit such as {unit}")
    cells.account.note(f"The prices per {unit} in {cells.words(role)} were multiplied by each unit's capacity.")
    return size * factor
