"""All that the search knows of a subsystem: a source of options, whose configurations it never opens."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rapcore.arrays import Floats, Ints

Configurations = NDArray[np.int16]  # [options, the subsystem's columns of a design's row]


class Block(NamedTuple):
    """The real options, then the relaxed ones.

    Each configuration of interest that is not listed has an option that uses no more, and fails no more, than it does.
    """

    uses: Floats  # [options, resources]
    hazard: Floats  # [options, scenarios × levels]
    configurations: Configurations  # of the real options


class Interest(NamedTuple):
    """What a subsystem's option must keep to, if it is to be in a design that improves on the incumbents."""

    room: Floats  # [resources]
    hazard: Floats  # [scenarios]: of its weighted chances
    margins: Floats  # [scenarios, levels]: the weight above each level, less the system's highest failure of interest
    # A budget, where there is one scenario: an option has at most the hazard and the resource 0 of some row.
    hazards: Floats = np.empty(0)  # rising
    outlays: Floats = np.empty(0)  # falling


class Prices(NamedTuple):
    """Which relaxed options are in the search's way, for a source that can aim at those."""

    on_uses: Floats
    on_hazard: Floats
    highest: Floats | float  # hazards; above them, no option is in the way
    ceiling: float  # nor above this price,
    margin: float  # nor this far above the price of a new option
    further: bool = False  # whether to go on past the ceiling


class Wanted(NamedTuple):
    cap: float  # a surrogate cost
    prices: Prices | None = None


class OptionSource(ABC):
    """Lists options by rising surrogate cost, which is a weighted sum of their uses, as far as it is asked to."""

    least_uses: Floats  # of any configuration
    unit_uses: Floats  # [kinds of unit, resources], for the resources' sizes beside each other
    met_unit_limit = False  # whether more than MAX_UNITS units might have given a better answer
    takes_budget = False  # whether one in its `Interest` is worth working out
    best_case_is_better = False  # whether no configuration fails more in the best case than in the worst

    @property
    @abstractmethod
    def changed(self) -> bool:
        """Since the last `block`."""

    @property
    @abstractmethod
    def cap(self) -> float:
        """The surrogate cost up to which all is listed. Below 0, the multipliers may still change."""

    @property
    @abstractmethod
    def has_unlisted(self) -> bool:
        """Whether `deepen` can bring more options."""

    @property
    def has_begun(self) -> bool:
        """Whether what is still unlisted rests on the present multipliers."""
        return self.cap >= 0 and self.has_unlisted

    @abstractmethod
    def set_multipliers(self, multipliers: Floats) -> None: ...

    @abstractmethod
    def set_interest(self, interest: Interest) -> None:
        """What it has once ruled out stays so."""

    @abstractmethod
    def seed(self) -> None:
        """Lists enough for a fair first design."""

    @abstractmethod
    def deepen(self, wanted: Wanted, allowance: float) -> bool:
        """Lists about as far as `wanted`, in so many steps; says whether the options changed."""

    @abstractmethod
    def block(self) -> Block: ...

    @abstractmethod
    def unlisted(self, levels: Ints) -> list[tuple[Floats, Floats]]:
        """(surrogate costs, hazards[cost, level]) in the first scenario, of which one bounds each unlisted option."""

    @abstractmethod
    def find_any_option(self) -> None:
        """For a finished search that needed none: lists some configuration, whatever it is worth."""

    def search_near(self, configuration: Ints, rng: np.random.Generator) -> None:  # noqa: B027
        """May list what lies near one of its own configurations."""
