"""Reads the cells of a table as values, and words each fault with its row, column and cause."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Any, TypeVar

from rapcore.model import InputError
from rapcore.model.limits import MAX_MAGNITUDE, MAX_NAME_LENGTH
from rapcore.tables.reading.account import Account, Fault
from rapcore.tables.reading.counts import COUNT_TIMES_SIZE, RESERVE, VOTING, voting
from rapcore.tables.reading.decimal_marks import DecimalMarks
from rapcore.tables.reading.grid import Stored, Uncalculated, is_blank, is_broken
from rapcore.tables.reading.headings import read_heading
from rapcore.tables.reading.meanings import (
    COST,
    IGNORE,
    NAMES,
    REPEATABLE,
    RESOURCE,
    key,
)
from rapcore.tables.reading.table import NO_HEADER, Table
from rapcore.tables.reading.unit_columns import unit_columns
from rapcore.text.parsing import DecimalMark, ambiguity, exact_float, is_ambiguous, is_number
from rapcore.text.quantities import (
    COUNT,
    NUMBER,
    PROBABILITY,
    RATE,
    TIME,
    TIME_A_YEAR,
    Dimension,
    Quantity,
    read_quantity,
    split_interval,
    split_list,
    split_quantity,
)
from rapcore.text.units import USAGE, conversion, is_unit, measure, price_basis

Value = TypeVar("Value")
Chance = tuple[Decimal, ...]  # one number, or an interval's two
_NO_LIMIT = {"∞", "inf", "unlimited", "no limit", "any"}
_REMARKED_UNIT = re.compile(r"(?:\bin |[(\[]|(?=\bper ))((?:per )?(?:million |\d+ )?[\w/%]+)", re.IGNORECASE)
_FACTOR = re.compile(r"10 ?(\^|\*\*|[⁻³⁶⁹]) ?-?\d*|(?<!\d)1(,?000)+|'000|\b1?e-\d+|thousand|million", re.IGNORECASE)
_ASSUMED = {TIME: "h (assumed)", TIME_A_YEAR: "h (assumed)", RATE: "1/h (assumed)"}
_SUCCESSES = ("Availability", "Reliability", "Switch", "Start")
_LIKELY_PERCENT = Decimal("0.25")  # a greater share of time out of service is more often a percentage without its sign


class CellError(InputError):
    def __init__(self, fault: Fault, cause: str) -> None:
        super().__init__(fault.message)
        self.fault, self.cause = fault, cause


class Cells:
    """Columns are asked for by role, and a resource as “Resource: name”. An absent one reads as empty.

    Where several columns share a role, `every` gives a name for each.
    """

    def __init__(self, table: Table, mission_time: float | None = None, is_for_mission: bool = False) -> None:
        self.mission_time, self.is_for_mission = mission_time, is_for_mission  # as far as known from elsewhere
        self.paid_for: bool | None = None  # the units of a fleet
        self.kept_in: dict[str, str] = {}  # by role: the unit of the project that is being updated
        self.table, self.rows, self.account = table, table.body, Account(table)
        self.index: dict[str, int] = {}
        self._marks = DecimalMarks(self.account)
        self._units: dict[str, str] = {}  # the first that a column's cells carry
        self._bare: set[str] = set()  # columns with a number that carries no unit
        self._with_signs: set[str] = set()  # columns of probabilities with a percent sign somewhere
        self._shares: dict[str, str] = {}
        for index, column in enumerate(table.columns):
            role = resource_role(column.resource) if column.role == RESOURCE else column.role
            if role in self.index and role not in REPEATABLE:
                both = f"{table.column_words(self.index[role])} and {table.column_words(index)}"
                self.account.refuse(f"Both {both} give the {_noun(role)}. Ignore or rename one of them.")
            elif role != IGNORE:
                self.index[f"{role} #{index}" if role in self.index else role] = index

    def every(self, role: str) -> list[str]:
        return [name for name, index in self.index.items() if self.table.columns[index].role == role]

    def has(self, *roles: str) -> bool:
        return any(role in self.index for role in roles)

    def heads(self, role: str) -> bool:
        """Whether the heading or the user has said so, and not only the values."""
        index = self.index[role]
        own = self.table.corrections.get(index) or read_heading(self.table.title(index), self.table.use or "catalog")
        return own is not None and own.role == role

    def words(self, role: str) -> str:
        return self.table.column_words(self.index[role])

    def leave_out(self, role: str, why: str) -> None:
        self.account.leave_out(self.index.pop(role), why)

    def fault(self, row: int, role: str | None, cause: str) -> CellError:
        column, cause = f", {self.words(role)}" if role and role in self.index else "", cause.rstrip(".")
        return CellError(Fault(self.table, f"Row {row + 1}{column}: {cause}.", row, self.index.get(role or "")), cause)

    def attempt(self, read: Callable[..., Value], *arguments: Any) -> Value | None:
        """Keeps a fault for the end, so that all of a table's are reported at once."""
        try:
            return read(*arguments)
        except CellError as error:
            self.account.add(error.fault)
            return None

    def without_overflow(self) -> list[int]:
        """The rows that are no wider than the header. A separator inside a value shifts every cell after it."""
        grid, header = self.table.grid, self.table.header
        if not grid.separator or header == NO_HEADER:
            return self.rows
        width = max(len(grid.rows[header]), max(self.index.values(), default=0) + 1)
        for row in self.rows:
            if len(grid.rows[row]) > width:
                cause = f"it has {len(grid.rows[row])} cells, but the header has {width}"
                self.reject(row, None, f"{cause}. A value that holds “{grid.separator}” needs double quotes")
        return [row for row in self.rows if len(grid.rows[row]) <= width]

    def reject(self, row: int, role: str | None, cause: str) -> None:
        self.account.add(self.fault(row, role, cause).fault)

    def raw(self, row: int, role: str) -> str:
        return self.table.grid.cell(row, self.index[role]) if role in self.index else ""

    def text(self, row: int, role: str) -> str:
        text = self.raw(row, role)
        if isinstance(text, Uncalculated):
            raise self.fault(
                row, role, f"the formula “{text[:60]}” has no value yet. Recalculate the workbook and save it"
            )
        if is_broken(text):
            raise self.fault(row, role, f"“{text}” is a spreadsheet's error, and no value")
        if role in NAMES:
            if len(text) > MAX_NAME_LENGTH:
                raise self.fault(row, role, f"the name is longer than the limit of {MAX_NAME_LENGTH} characters")
            return "" if text in ('"', "〃") else text  # a ditto mark
        return "" if is_blank(text) else text

    def filled(self, row: int, *roles: str) -> bool:
        return any(not is_blank(self.raw(row, role)) for role in roles)

    def name(self, row: int) -> str:
        name = next(filter(None, (self.raw(row, role) for role in reversed(NAMES))), "")
        return f"“{name[:60]}”" if name else "no name"

    def label(self, row: int) -> str:
        return f"Row {row + 1} ({self.name(row)})"

    def unit(self, role: str) -> str:
        """The heading's unit, or else the one that the cells read so far carry."""
        return self._heading_unit(role) or self._units.get(role, "")

    def _heading_unit(self, role: str) -> str:
        return self.table.columns[self.index[role]].unit if role in self.index else ""

    def amount(self, row: int, role: str) -> float | None:
        value = self.exact_amount(row, role)
        return None if value is None else self.plain(row, role, value * self.to_kept(role, self.unit(role)))

    def to_kept(self, role: str, unit: str) -> Decimal:
        """The factor from a unit to the one in which the project has this figure."""
        if not (kept := self.kept_in.get(role)) or not unit:
            return Decimal(1)
        if (factor := conversion(unit, kept)) is None:
            raise InputError(f"The table gives the {_noun(role)} in {unit}, but the project has it in {kept}.")
        if factor != 1:
            self.account.note(f"The {_noun(role)} was converted from {unit} to the project's {kept}.")
        return factor

    def needed(self, row: int, role: str) -> Decimal:
        if (value := self.exact_amount(row, role)) is None:
            raise self.fault(row, role, f"the {_noun(role)} is missing")
        return value

    def exact_amount(self, row: int, role: str) -> Decimal | None:
        """A number in the column's own unit. Here 50% is 50, as it is under a heading with “%”."""
        if not (text := self.text(row, role)):
            return None
        quantity = self._quantity(row, role, text)
        factor = self._factor(row, role, quantity.unit) if quantity.unit else 1
        self.account.read_in(self.index[role], quantity.unit or self._heading_unit(role))
        if quantity.number and not quantity.unit:
            self._bare.add(role)
        if role in self._bare and self._units.get(role) == "%" and not self._heading_unit(role):
            raise self.fault(row, role, "some values of this column have a percent sign and some have none")
        return quantity.number * factor

    def _factor(self, row: int, role: str, unit: str) -> Decimal:
        """From a cell's unit to its column's. Money is not converted: under “k€”, “5 €” may well mean 5 k€."""
        heading, first, text = self._heading_unit(role), self._units.setdefault(role, unit), self.raw(row, role)
        expected, is_money = heading or first, bool(price_basis(unit).currency)
        if is_money and heading:
            expected = price_basis(heading).currency or heading
            is_alike = (measure(unit) or "-")[0] == (measure(expected) or "-")[0]
            if isinstance(text, Stored) and not is_alike and role not in self._unit_columns:
                # A format may show the currency of whoever made the file.
                self.account.warn(f"The cells of {self.words(role)} show {unit}, but were read as {heading}.")
            if is_alike if role in self._unit_columns else isinstance(text, Stored):
                expected = first
        factor = conversion(
            price_basis(unit).currency if is_money else unit, price_basis(expected).currency or expected
        )
        if factor is None or (is_money and factor != 1):
            raise self.fault(row, role, f"“{text}” is in {unit}, but this column is in {expected}")
        if factor != 1:
            if role in self._bare and not heading:
                raise self.fault(row, role, f"this column has values in {first}, in {unit} and without a unit")
            self.account.note(f"In {self.words(role)}, {unit} was converted to {expected}.")
        return factor

    def number(self, row: int, role: str) -> float | None:
        value = self._converted(row, role, NUMBER)
        return None if value is None else self.plain(row, role, value)

    def count(self, row: int, role: str) -> int | None:
        text = self.text(row, role)
        if not text or (role.startswith(("Max", "Crews")) and text.casefold() in _NO_LIMIT):
            return None
        if role == "Reserve units" and (rule := re.fullmatch(RESERVE, text, re.IGNORECASE)):
            return int(rule[1] or 0)
        if role == "Quantity" and re.fullmatch(VOTING, text, re.IGNORECASE):
            return (voting(text) or (0, 0))[1]
        value = self._in(row, role, self._quantity(row, role, text), COUNT)
        if value % 1 or value > 10**9:
            raise self.fault(row, role, f"“{text}” is not a whole number of units")
        return int(value)

    def hours(self, row: int, role: str) -> Decimal | None:
        value = self._converted(row, role, TIME_A_YEAR if role == "Planned hours" else TIME)
        if value == 0 and not role.startswith(("MTTR", "Delay", "Location", "Planned hours")):
            raise self.fault(row, role, "it must be above 0")
        return value

    def several_hours(self, row: int, role: str) -> tuple[float, ...] | None:
        """Such as “6 months | 1 year”."""
        if len(texts := split_list(self.text(row, role))) < 2:
            return None if (hours := self.hours(row, role)) is None else (float(hours),)
        return tuple(float(self._in(row, role, self._quantity(row, role, text), TIME)) for text in texts)

    def rate(self, row: int, role: str) -> Decimal | None:
        return self._converted(row, role, RATE)

    def has_unit(self, row: int, role: str) -> bool:
        return bool(self._heading_unit(role) or self._quantity(row, role, self.text(row, role)).unit)

    def _converted(self, row: int, role: str, dimension: Dimension) -> Decimal | None:
        if not (text := self.text(row, role)):
            return None
        quantity, heading = self._quantity(row, role, text), self._heading_unit(role)
        if quantity.unit == "%" and dimension is RATE and (period := re.search("(/|per ).*", heading)):
            quantity = replace(quantity, unit=f"%{period[0]}")
        if text.count(":") == 1 and TIME.size(heading) != 1:
            raise self.fault(row, role, f"“{text}” reads as hours and minutes, but this column is in {heading}")
        value, unit = self._in(row, role, quantity, dimension), quantity.unit or heading
        self.account.read_in(self.index[role], unit or _ASSUMED.get(dimension, ""))
        if not unit and dimension in _ASSUMED:
            self._heed_remarks(role, dimension)
        if factor := _FACTOR.search(self.table.title(self.index[role]).replace(heading, "")):
            told = f"The “{factor[0]}” in the heading of {self.words(role)} was not applied"
            self.account.warn(f"{told}. Make it a part of the unit, as in “(1000 h)” or “(per million hours)”.")
        if usage := re.search(rf"(?i)({USAGE})$", unit):
            told = f"The figures in {self.words(role)} count {usage[0]}, and each was taken as one hour"
            self.account.warn(f"{told}. Give the mission time and every other time in {usage[0]} too.")
        if dimension.size(unit) != 1:
            self.account.note(f"{role} was converted from {unit} to {'1/h' if dimension is RATE else 'hours'}.")
        return value

    def _heed_remarks(self, role: str, dimension: Dimension) -> None:
        """A line such as “All times in years” says what the column's heading does not."""
        for remark in self.table.remarks:
            units = _REMARKED_UNIT.findall(remark)
            if any(is_unit(unit) and dimension.size(unit) not in (None, 1) for unit in units):
                told = f"The table says “{remark[:80]}”, but {self.words(role)} has no unit"
                self.account.warn(f"{told} and was read without one. Put it in the heading.", once=("remark", role))

    def _in(self, row: int, role: str, quantity: Quantity, dimension: Dimension, bare: str | None = None) -> Decimal:
        try:
            return quantity.converted(dimension, self._heading_unit(role) if bare is None else bare)
        except InputError as error:  # a fault of the heading is reported once
            raise self.fault(row if quantity.unit else self.table.header, role, str(error)) from error

    def chance(self, row: int, role: str) -> Chance | None:
        """From one cell, which may hold an interval, or from the columns for its two bounds."""
        ends = [f"{role} low", f"{role} high"]
        if self.filled(row, *ends):
            for end in ends:
                if not self.text(row, end):
                    raise self.fault(row, end, f"the {end.lower()} is missing, and an interval needs both bounds")
            values = tuple(self._fraction(row, end, self.text(row, end)) for end in ends)
            if self.filled(row, role):
                self.account.note(f"Where a row has bounds, they are used in place of its {role.lower()}.")
        elif text := self.text(row, role):
            values = tuple(self._fraction(row, role, part) for part in split_interval(text))
        else:
            return None
        if values[0] > values[-1]:
            raise self.fault(row, ends[0] if self.text(row, ends[0]) else role, "the lower bound is above the upper")
        return values

    def _fraction(self, row: int, role: str, text: str) -> Decimal:
        quantity = self._quantity(row, role, text)
        fits = PROBABILITY.fits(quantity.unit)
        if not fits or (value := self._in(row, role, quantity, PROBABILITY, self._share_unit(role))) > 1:
            raise self.fault(row, role, f"“{text}” is not a probability. Write it like 0.97 or 97%")
        self.plain(row, role, value)
        self.account.read_in(self.index[role], unit := quantity.unit or self._share_unit(role))
        if not unit:
            self._heed_remarks(role, PROBABILITY)
        is_odd = value > _LIKELY_PERCENT or (value > 0 and role in self._with_signs)
        if not unit and is_odd and role in ("Unavailability", "Failure probability"):
            doubt = f"“{text}” in {self.words(role)} was read as {value:%}. If it is in percent, say so in the heading"
            self.account.warn(f"{self.label(row)}: {doubt}.", once=("percent", role))
        return value

    def _share_unit(self, role: str) -> str:
        """The unit of the probabilities that carry none. Their size may show that the heading is wrong."""
        if role not in self._shares:
            unit = self._heading_unit(role)
            if any("%" in text for text in self.table.texts(self.index[role])):
                self._with_signs.add(role)
            texts = [text for text in self.table.texts(self.index[role]) if "%" not in text and is_number(text)]
            above = [read_quantity(text, "," if "," in text else ".").number > 1 for text in texts]
            is_success, has_units = role.startswith(_SUCCESSES), role in self._unit_columns
            if PROBABILITY.size(unit) == Decimal("0.01") and is_success and texts and not any(above):
                self.account.warn(f"No value in {self.words(role)} is above 1, so they were read as fractions.")
                unit = ""
            elif (
                not (unit or has_units)
                and len(above) > 1
                and (all(above) if is_success else 4 * sum(above) > len(above))
            ):
                say = self.account.note if is_success else self.account.warn
                say(f"The values in {self.words(role)} were read as percent.")
                unit = "%"
            self._shares[role] = unit
        return self._shares[role]

    def choice(self, row: int, role: str, choices: Mapping[Value, Sequence[str]], text: str = "") -> Value | None:
        """`choices` gives the ways to write each value, the usual one first. `text` is a part of the cell."""
        if not (text := text or self.text(row, role)):
            return None
        for value, names in choices.items():
            if key(text) in map(key, names):
                return value
        raise self.fault(row, role, f"“{text[:60]}” is none of: {', '.join(names[0] for names in choices.values())}")

    def agreed(self, rows: Sequence[int], role: str, read: Callable[[int, str], Value | None]) -> Value | None:
        """A value that several rows share. It may stand on one of them or on all, but they must not differ."""
        if not self.has(role, f"{role} low"):
            return None
        given = [(row, value) for row in rows if (value := self.attempt(read, row, role)) is not None]
        for row, value in given:
            if value != given[0][1]:
                first = f"“{self.raw(given[0][0], role)}” in row {given[0][0] + 1}"
                self.reject(row, role, f"“{self.raw(row, role)}” differs from {first}, but both rows share one value")
        return given[0][1] if given else None

    def plain(self, row: int, role: str, value: Decimal) -> float:
        try:
            return exact_float(value, self.raw(row, role) or str(value))
        except InputError as error:
            raise self.fault(row, role, str(error)) from error

    def _quantity(self, row: int, role: str, text: str) -> Quantity:
        """The number in a cell, with the unit that is written after it or in a column of units."""
        mark: DecimalMark | None = "." if isinstance(text, Stored) else None
        if re.match(COUNT_TIMES_SIZE, text):
            raise self.fault(row, role, f"“{text[:60]}” is a count and a size. Give the count a column “Quantity”")
        is_unclear = mark is None and is_ambiguous(number := split_quantity(text)[0])
        if is_unclear and (mark := self._marks.of(self.index[role])) is None:
            raise self.fault(row, role, f"{ambiguity(number)} Or set the decimal mark for the import")
        try:
            quantity = read_quantity(text, mark)
        except InputError as error:
            raise self.fault(row, role, str(error)) from error
        if is_unclear and mark and mark not in text and self.table.decimal is None:
            told = f"“{text}” was read as {quantity.number:f}, with “{mark}” as the decimal mark"
            self.account.note(f"Row {row + 1}: {told}.", once=("thousands", role))
        if quantity.number < 0 and not role.startswith("Level"):  # a net load may be
            raise self.fault(row, role, f"“{text}” is negative")
        if abs(quantity.number) > MAX_MAGNITUDE or 0 < abs(quantity.number) < Decimal("1e-300"):
            raise self.fault(row, role, f"“{text}” is outside the limits of 1e-300 and {MAX_MAGNITUDE:g}")
        if role not in self._unit_columns:
            return quantity
        unit = self.text(row, self._unit_columns[role])
        if quantity.unit and unit and conversion(quantity.unit, unit) != 1:
            raise self.fault(row, role, f"“{text}” does not agree with “{unit}” in the column of units")
        if not (quantity.unit or unit or self._heading_unit(role)):
            raise self.fault(row, self._unit_columns[role], "the unit is missing")
        return replace(quantity, unit=quantity.unit or unit)

    @cached_property
    def _unit_columns(self) -> dict[str, str]:
        """The column of units, for each role that has one."""
        roles, found = {index: role for role, index in self.index.items()}, dict[str, str]()
        for units, served in unit_columns(self.table).items():
            self.account.show_units(units, served)
            found |= {roles[index]: roles[units] for index in served if index in roles}
        return found


def resource_role(name: str) -> str:
    return COST if name == "cost" else f"{RESOURCE}: {name}"


def _noun(role: str) -> str:
    return role.removeprefix(f"{RESOURCE}: ") if role.isupper() or ":" in role else role.lower()
