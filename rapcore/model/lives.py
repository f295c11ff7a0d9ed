"""How a unit of a mission system fails."""

from typing import Annotated, Literal

from pydantic import Field

from rapcore.model.base import Frozen, Number, Probability
from rapcore.model.fields import About, Sort, above_zero

_Rate = Annotated[
    Number | None,
    About(
        "Failure rate",
        Sort.PER_HOUR,
        "Failures per hour. A unit can be typed, as in 800 FIT or 0.2/year. A gamma life has the mean shape / rate.",
        needed=True,
    ),
]
_Shape = Annotated[
    Number | None,
    About(
        "Shape",
        Sort.NUMBER,
        "1 means no ageing. Above 1, units wear out; below 1, they fail early.",
        needed=True,
        check=above_zero,
    ),
]


class FixedLife(Frozen):
    kind: Literal["fixed"] = "fixed"
    reliability: Annotated[
        Probability | None,
        About("Reliability", Sort.CHANCE_OR_INTERVAL, "The chance that one unit survives the mission.", needed=True),
    ] = None


class ExponentialLife(Frozen):
    kind: Literal["exponential"] = "exponential"
    rate: _Rate = None


class GammaLife(Frozen):
    kind: Literal["gamma"] = "gamma"
    rate: _Rate = None
    shape: _Shape = None


class WeibullLife(Frozen):
    kind: Literal["weibull"] = "weibull"
    scale: Annotated[
        Number | None,
        About(
            "Scale",
            Sort.HOURS,
            "The Weibull characteristic life: the time by which 63% of the units have failed.",
            noun="Weibull scale",
            needed=True,
            check=above_zero,
        ),
    ] = None
    shape: _Shape = None


Life = Annotated[FixedLife | ExponentialLife | GammaLife | WeibullLife, Field(discriminator="kind")]
