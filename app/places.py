"""Reading and replacing a value deep inside a frozen project, by the path that problems use too."""

from typing import Any, TypeVar, cast

from pydantic import BaseModel

from rapcore.model.reading import validated

Place = tuple[str | int, ...]
Whole = TypeVar("Whole")


def value_at(whole: Any, place: Place) -> Any:
    """None for a key that a dictionary lacks."""
    for step in place:
        if isinstance(whole, BaseModel):
            whole = getattr(whole, str(step))
        else:
            whole = whole.get(step) if isinstance(whole, dict) else whole[step]
    return whole


def with_value(whole: Whole, place: Place, value: Any) -> Whole:
    """A copy of `whole`. None removes a dictionary's key. Raises InputError if the model refuses the value."""
    if not place:
        return cast(Whole, value)
    step = place[0]
    part = with_value(value_at(whole, (step,)), place[1:], value)
    if isinstance(whole, BaseModel):
        return cast(Whole, validated(type(whole), {**whole.__dict__, step: part}))
    if isinstance(whole, dict):
        return cast(Whole, {key: kept for key, kept in {**whole, step: part}.items() if kept is not None})
    return cast(Whole, tuple(part if index == step else kept for index, kept in enumerate(cast(Any, whole))))


def within(place: Place, outer: Place) -> bool:
    return place[: len(outer)] == outer
