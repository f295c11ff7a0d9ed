"""What all model types share.

The types accept a half-finished project: a number not yet typed is None, and values are not checked against
each other. `problems` does that, so that a draft can be edited, saved and opened again.
"""

from typing import Annotated, Any, Self

from pydantic import BaseModel, ConfigDict, Discriminator, Field, Tag

from rapcore.model.limits import MAX_NAME_LENGTH, MAX_RESOURCES


class InputError(ValueError):
    """Bad input of any kind. The message names the place and the cause, and is fit to show to the user."""


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some fields changed. Untouched parts are shared, so this is cheap."""
        return type(self)(**{**self.__dict__, **changes})


Name = Annotated[str, Field(max_length=MAX_NAME_LENGTH)]
Number = Annotated[float, Field(strict=True)]
Count = Annotated[int, Field(ge=-(10**15), le=10**15)]
Amounts = Annotated[dict[Name, Number], Field(max_length=MAX_RESOURCES)]
Probability = Annotated[
    Annotated[Number, Tag("<number>")] | Annotated[tuple[Number, Number], Tag("<interval>")],
    Discriminator(lambda value: "<interval>" if isinstance(value, list | tuple) else "<number>"),
]


def bounds(probability: float | tuple[float, float]) -> tuple[float, float]:
    return probability if isinstance(probability, tuple) else (probability, probability)


def given(value: float | None) -> float:
    """A number of a checked project, where none is missing."""
    if value is None:
        raise InputError("The project has a missing number; rapcore.problems lists the places.")
    return value
