"""Which columns of numbers a column of units speaks of."""

import re

from rapcore.tables.reading.meanings import NOT_NUMBERS, PRICES, RESOURCE, UNITS, dimension_of, has_word
from rapcore.tables.reading.table import Table
from rapcore.text.quantities import TIME
from rapcore.text.units import measure, price_basis


def unit_columns(table: Table) -> dict[int, list[int]]:
    """For each column of units: the column that its heading names, or else the nearest that fits, left before right."""
    found: dict[int, list[int]] = {}
    for place in (index for index, column in enumerate(table.columns) if column.role == UNITS):
        units, taken = set(table.texts(place)) - {"-"}, {index for served in found.values() for index in served}
        free = (index for index in range(len(table.columns)) if index not in taken)
        fitting = [index for index in free if _fits(table, index, units, is_before=index == place - 1)]
        fitting.sort(key=lambda index: (index > place, abs(index - place)))
        named = [index for index in fitting if has_word(_first_word(table.title(index)), table.title(place))]
        found[place] = served = named[:1] or fitting[:1]
        for index in fitting[1:] if not named else ():  # prices share a unit, and so do times that stand side by side
            column, last = table.columns[index], table.columns[served[-1]]
            are_times = dimension_of(column.role) is dimension_of(last.role) is TIME and index == served[-1] - 1
            is_like = are_times or (column.role in PRICES and last.role in PRICES)
            served += [index] if is_like and not column.unit else []
    return found


def _first_word(title: str) -> str:
    """“Unit” in “Unit price” names no column."""
    words = re.findall(r"[^\W_]+", title.casefold())
    return next((word for word in words if word != "unit"), "")


def _fits(table: Table, index: int, units: set[str], is_before: bool) -> bool:
    role = table.columns[index].role
    if role in NOT_NUMBERS:
        return False
    if (
        role == RESOURCE
        and is_before
        and not table.columns[index].unit
        and not any(price_basis(u).currency for u in units)
    ):
        return True  # it may be in anything, as a lead time in weeks is
    if dimension := dimension_of(role):
        return (is_before or not table.columns[index].unit) and any(map(dimension.fits, units))
    if any(price_basis(unit).currency for unit in units):
        return role in PRICES
    return role == "Duration" or (role not in PRICES and any(map(measure, units)))
