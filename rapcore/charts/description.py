"""What a chart shows, apart from how it is drawn."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from rapcore.arrays import Floats, Ints
from rapcore.charts.scales import linear_ticks, log_ticks, nines, nines_label, nines_ticks, spaced

# A number picks one of the colours for series, and a word one of the theme's or the page's own.
Colour = int | Literal["text", "faint", "outline", "good"]
_CLOSEST = 0.6  # of the room that a label is reckoned with; round values crowd at one end of a logarithmic axis
_GRID = 400  # of many dots, one is drawn per cell of a grid this fine


@dataclass(frozen=True)
class Axis:
    """On the nines scale, the values are failure chances and the labels are successes."""

    title: str = ""
    scale: Literal["linear", "nines", "log"] = "linear"
    names: Mapping[float, str] | None = None  # the only ticks, for values that are no numbers

    def place(self, values: ArrayLike) -> Floats:
        if self.scale == "nines":
            return nines(values)
        with np.errstate(divide="ignore"):
            return np.log10(values, dtype=float) if self.scale == "log" else np.asarray(values, dtype=float)

    def ticks(self, low: float, high: float, most: float) -> list[float]:
        """Between two places."""
        if self.names is not None:
            return [place for place in self.names if low <= place <= high]
        ticks = {"linear": linear_ticks, "nines": nines_ticks, "log": log_ticks}[self.scale](low, high, most)
        return spaced(ticks, _CLOSEST * (high - low) / most)

    def label(self, place: float) -> str:
        if self.names is not None:
            return self.names[place]
        if self.scale == "nines":
            return nines_label(place)
        return f"{10**place if self.scale == 'log' else place:,.10g}".replace(",", "\u202f")


@dataclass(frozen=True, eq=False)
class Series:
    """An `area` is filled down to 0, a `band` is a closed shape, and `pairs` joins each two points.

    `room` is not drawn, and only keeps its points in view.
    """

    x: ArrayLike
    y: ArrayLike
    style: Literal["line", "dashed", "area", "band", "pairs", "dots", "rings", "room"] = "line"
    name: str = ""  # in the legend
    colour: Colour = 0
    symbol: Literal["circle", "square", "triangle", "diamond", "star"] | None = None  # by default, its colour's own
    size: int = 9
    labels: Sequence[str] = ()  # one for each point, or none
    labels_at: Literal["above", "below", "beside"] = "above"
    tip: Callable[[int], str] | None = None  # on each point; such points can be picked too
    in_view: bool = True  # whether the axes make room for it
    behind: bool = False


@dataclass(frozen=True)
class Guide:
    """A dashed line for a limit or a target."""

    value: float
    words: str
    upright: bool = False
    above: bool = False  # where the words of a level line stand
    in_view: bool = True


@dataclass(frozen=True, eq=False)
class Chart:
    x: Axis
    y: Axis
    series: Sequence[Series] = ()
    guides: Sequence[Guide] = ()
    legend: Literal["left", "right", "middle", "above"] = "right"  # a lower corner, or above a valley or the plot

    @cached_property
    def places(self) -> list[Floats]:
        """[point, 2] for each series. They are placed together, as certain success stands above all else."""
        if not self.series:
            return []
        x, y = (
            axis.place(np.concatenate([np.ravel(getattr(each, side)) for each in self.series]))
            for side, axis in (("x", self.x), ("y", self.y))
        )
        return np.split(np.column_stack([x, y]), np.cumsum([np.size(each.x) for each in self.series])[:-1])

    def place_of(self, guide: Guide) -> float:
        return float((self.x if guide.upright else self.y).place(guide.value))


def worth_drawing(places: Floats) -> Ints:
    """The rows of these dots that can be seen. Thousands on top of each other would only cost time."""
    rows = np.flatnonzero(np.isfinite(places).all(axis=1))
    if len(rows) <= 2 * _GRID:
        return rows
    places = places[rows]
    extent = np.ptp(places, axis=0)
    cells = ((places - places.min(axis=0)) / np.where(extent > 0, extent, 1) * _GRID).astype(np.int64)
    return rows[np.unique(cells[:, 0] * (_GRID + 1) + cells[:, 1], return_index=True)[1]]
