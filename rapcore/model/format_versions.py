"""A project is saved in the oldest format that holds it, so that older releases can open it where possible."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import chain
from typing import Any, NamedTuple, get_args

from pydantic import BaseModel

from rapcore.model.fields import own_fields


class _Watched(NamedTuple):
    new: list[tuple[str, Any, int]]  # (field, its default, the format of any other value)
    worded: list[tuple[str, Callable[[Any], int]]]  # (field, the format of each value)
    branches: list[str]  # fields with further models that can raise the format


def oldest_format(owner: BaseModel) -> int:
    held, watched, oldest = owner.__dict__, _watched(type(owner)), 1
    for name, default, since in watched.new:
        if since > oldest and held[name] is not default and held[name] != default:
            oldest = since
    for name, since_of in watched.worded:
        oldest = max(oldest, since_of(held[name]))
    for name in watched.branches:
        for part in _models_among(held[name]) if held[name] else ():
            oldest = max(oldest, oldest_format(part))
    return oldest


def _models_among(value: Any) -> Iterable[BaseModel]:
    if isinstance(value, dict):
        return chain.from_iterable(value.values())
    return value if isinstance(value, tuple) else (value,)


@cache
def _watched(model: type[BaseModel]) -> _Watched:
    watched = _Watched([], [], [])
    for name, (_, about, default) in own_fields(model).items():
        if callable(about.since):
            watched.worded.append((name, about.since))
        elif about.since > 1:
            watched.new.append((name, default, about.since))
        if any(_can_raise(inner, {model}) for inner in _models_in(model.model_fields[name].annotation)):
            watched.branches.append(name)
    return watched


def _can_raise(model: type[BaseModel], seen: set[type[BaseModel]]) -> bool:
    if any(each.about.since != 1 for each in own_fields(model).values()):
        return True
    inner = {found for info in model.model_fields.values() for found in _models_in(info.annotation)}
    return any(_can_raise(each, seen | {model}) for each in inner - seen)


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
