"""Reading and replacing a value deep inside a frozen project, by the path that problems use too."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any, TypeVar, cast

from pydantic import BaseModel

from rapcore.model.reading import validated

Place = tuple[str | int, ...]
Whole = TypeVar("Whole")
_CAUSES = ("measures", "subsystems", "system", "kind")  # looked at first, as their edits bring others with them
_DERIVED = "format_version"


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
    return with_values(whole, {place: value})


def with_values(whole: Whole, values: Mapping[Place, Any]) -> Whole:
    """As `with_value`, for several places of which none lies within another."""
    if () in values or not values:
        return cast(Whole, values.get((), whole))
    below: defaultdict[Any, dict[Place, Any]] = defaultdict(dict)
    for place, value in values.items():
        below[place[0]][place[1:]] = value
    parts = {step: with_values(value_at(whole, (step,)), inner) for step, inner in below.items()}
    if isinstance(whole, BaseModel):
        return cast(Whole, validated(type(whole), whole.__dict__ | parts))
    if isinstance(whole, dict):
        return cast(Whole, {key: kept for key, kept in (whole | parts).items() if kept is not None})
    return cast(Whole, tuple(parts.get(index, kept) for index, kept in enumerate(cast(Any, whole))))


def first_difference(old: Any, new: Any) -> Place:
    """The deepest place that both have, on the way to the first value in which they differ."""
    if type(old) is not type(new):
        return ()
    if isinstance(old, tuple):
        unlike = (index for index, (a, b) in enumerate(zip(old, new, strict=False)) if a is not b and a != b)
        index = next(unlike, min(len(old), len(new)))
        return (index, *first_difference(old[index], new[index])) if len(old) == len(new) else (index,)
    if isinstance(old, BaseModel | dict):
        old, new = dict(old), dict(new)
        for key in sorted({**old, **new}, key=lambda key: (*_CAUSES, key).index(key)):
            if key != _DERIVED and old.get(key) is not new.get(key) and old.get(key) != new.get(key):
                return (key, *first_difference(old.get(key), new.get(key)))
    return ()


def within(place: Place, outer: Place) -> bool:
    return place[: len(outer)] == outer
