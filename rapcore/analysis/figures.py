"""A figure is a value that knows its quantity and its unit, and prints itself."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from rapcore.model import Range
from rapcore.text import format_amount, format_duration, format_failure, format_rounded, format_success, format_years


@dataclass(frozen=True)
class Cell:
    text: str
    value: float | None = None  # for a number: what it is sorted by


@dataclass(frozen=True)
class TextTable:
    title: str
    help: str  # what the columns mean, with their formulas
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    share_column: int | None = None  # its values are fractions of a whole, and may be drawn as bars


class Quantity(NamedTuple):
    """How values of one sort are printed."""

    show: Callable[[float], str]
    by_failure: bool = False  # a success is held as its failure, which keeps its digits
    show_change: Callable[[float], str] | None = None

    def cell(self, amount: float | Range | None) -> Cell:
        """A range is sorted by its worst case."""
        if amount is None:
            return Cell("–", 0.0)
        ends = (amount.worst, amount.best) if isinstance(amount, Range) else (amount,)
        texts = list(map(self.show, rising := sorted(ends, reverse=self.by_failure)))
        if not self.by_failure and "e-" in texts[0] and "e-" not in texts[-1] and " " not in texts[-1]:
            texts[-1] = f"{rising[-1]:.3e}"  # one range, one format
        return Cell(" – ".join(dict.fromkeys(texts)), -ends[0] if self.by_failure else ends[0])

    def change(self, difference: float) -> Cell:
        show = self.show_change or self.show
        return Cell(("−" if difference < 0 else "+") + show(abs(difference)), difference)


def _share(fraction: float) -> str:
    return "< 0.1%" if 0 < fraction < 0.001 else "> 99.9%" if 0.999 < fraction < 1 - 1e-12 else f"{fraction:.1%}"


AMOUNT = Quantity(format_amount)  # a sum of typed prices or uses
MONEY = Quantity(partial(format_rounded, digits=6))  # expected or discounted
COMPUTED = Quantity(format_rounded)
SUCCESS = Quantity(format_success, by_failure=True, show_change=format_failure)
FAILURE = Quantity(format_failure)
IMPORTANCE = Quantity(lambda value: format_success(1 - value, 2) if value > 0.999 else format_failure(value))
SHARE = Quantity(_share)
DURATION = Quantity(format_duration)  # in hours
FREQUENCY = Quantity(partial(format_rounded, digits=3))
BAND = Quantity(lambda band: f"SIL {band:.0f}" if band else "below SIL 1")
YEARS = Quantity(format_years)


def in_percent(digits: int) -> Quantity:
    return Quantity(lambda share: f"{format_rounded(100 * share, digits)}%")


class Figure(NamedTuple):
    name: str
    quantity: Quantity
    amount: float | Range | None
    measure: str = ""  # the user's unit, such as k€

    @property
    def title(self) -> str:
        return f"{self.name} ({self.measure})" if self.measure else self.name

    @property
    def text(self) -> str:
        return self.quantity.cell(self.amount).text

    @property
    def value(self) -> float:
        """What it is sorted by."""
        return self.quantity.cell(self.amount).value or 0.0

    def change_from(self, earlier: "Figure") -> str:
        change = float(f"{self.value - earlier.value:.9g}") if self.text != earlier.text else 0.0
        if self.quantity is BAND:
            return f"from {earlier.text}" if change else "unchanged"
        case = ", worst case" if " – " in self.text else ""
        return (self.quantity.change(change).text if change else "unchanged") + case
