"""The description of a field. It stands in the field's type, and forms, tables, reports and checks all read it."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cache, reduce
from operator import attrgetter
from typing import Any, Literal, NamedTuple

from pydantic import BaseModel

from rapcore.model.checks import Problems, Spot

Check = Callable[[Spot, str, Any, str], Problems]  # of (the field's owner, its name, its value, its noun)
# What an edit can change. Figures rest on the first two, and an answer on the first four.
Aspect = Literal["catalog", "economics", "goal", "solver", "units", "labels", "designs"]


class Sort(Enum):
    """What a value is. That settles its unit, how it is typed and read from a table, and its usual check."""

    COUNT = auto()
    NUMBER = auto()
    OUTPUT = auto()  # a capacity or a demand
    MONEY = auto()
    HOURS = auto()
    SEVERAL_HOURS = auto()
    PER_HOUR = auto()
    YEARS = auto()
    SHARE = auto()  # shown in percent
    CHANCE = auto()
    CHANCE_OR_INTERVAL = auto()
    CHOICE = auto()
    OTHER = auto()  # text, a list or a record, with an editor of its own


_UNITS = {Sort.HOURS: "h", Sort.SEVERAL_HOURS: "h", Sort.PER_HOUR: "1/h"}
_PROBABILITIES = (Sort.SHARE, Sort.CHANCE, Sort.CHANCE_OR_INTERVAL)


class Feature(NamedTuple):
    """What a value asks of a solver beyond the papers' models. A heuristic declines it, unless it is `figures_only`."""

    words: str
    figures_only: bool = False  # it changes the evaluator's figures, but not what a design may hold
    when: Callable[[Any], object] = lambda _value: True


@dataclass(frozen=True, eq=False)
class About:
    label: str = ""  # in forms
    sort: Sort = Sort.OTHER
    help: str = ""
    blank: str = ""  # what an empty input stands for
    choices: Mapping[Any, str] = field(default_factory=dict)

    noun: str = ""  # in messages, if it is not the label
    needed: bool | Callable[[Any], object] = False  # whether None is missing; a function is asked about the owner
    check: Check | None = None  # in place of its sort's

    since: int | Callable[[Any], int] = 1  # the format that holds any value but the default, or else each value
    feature: Feature | None = None
    aspect: Aspect = "catalog"

    heading: str = ""  # in tables, if it is not the label
    behaviour: bool = False  # it says how a unit fails, which each kind of system enters and reads in its own way
    usual: str = ""  # the default, in words for the report
    assumption: str = ""  # what the report says where the field is set

    fold: str = ""  # fields that most projects never need are folded away, together with those of the same title
    offer: str = ""  # completes “add …” on the closed fold
    summary: Callable[[Any, str], str] | None = None  # of (the value, its text), on the closed fold

    @property
    def unit(self) -> str:
        return _UNITS.get(self.sort, "")

    @property
    def title(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


class Described(NamedTuple):
    """A field of a model, or of a record within it, such as ("switch", "reliability")."""

    place: tuple[str, ...]
    about: About
    default: Any

    @property
    def heading(self) -> str:
        return self.about.heading or self.about.label

    def value(self, owner: BaseModel) -> Any:
        return reduce(getattr, self.place, owner) if self.place[1:] else getattr(owner, self.place[0])

    def is_set(self, owner: BaseModel) -> bool:
        return bool(self.value(owner) != self.default)


@cache
def own_fields(model: type[BaseModel]) -> dict[str, Described]:
    """By name. A field without a description gets the plain one."""
    return {
        name: Described(
            (name,),
            next((mark for mark in reversed(info.metadata) if isinstance(mark, About)), About()),
            info.get_default(call_default_factory=True),
        )
        for name, info in model.model_fields.items()
    }


@cache
def fields_of(model: type[BaseModel]) -> tuple[Described, ...]:
    """Those with a label, in the model's order, with the fields of a plain record in its place."""
    found: list[Described] = []
    for name, own in own_fields(model).items():
        if own.about.label:
            found.append(own)
        elif isinstance(own.default, BaseModel) and model.model_fields[name].annotation is type(own.default):
            found += [inner._replace(place=(name, *inner.place)) for inner in fields_of(type(own.default))]
    return tuple(found)


@cache
def plain_fields(*models: type[BaseModel]) -> tuple[Described, ...]:
    """Those that forms and tables take by their description alone: each once, in an order that suits every model."""
    merged: list[Described] = []
    for model in models:
        at = len(merged)
        for each in reversed([each for each in fields_of(model) if not each.about.behaviour]):
            places = [known.place for known in merged]
            if each.place in places:
                at = places.index(each.place)
            else:
                merged.insert(at, each)
    return tuple(merged)


def described(model: type[BaseModel], *place: str) -> Described:
    return next(each for each in fields_of(model) if each.place == place)


def set_fields(owner: BaseModel) -> Iterator[Described]:
    """Those that differ from their default."""
    return (each for each in fields_of(type(owner)) if each.is_set(owner))


@cache
def _checks(model: type[BaseModel]) -> list[tuple[Described, Callable[[Any], Any], Check, str]]:
    checks: list[tuple[Described, Callable[[Any], Any], Check, str]] = []
    for each in fields_of(model):
        about = each.about
        if about.check or about.sort not in (Sort.CHOICE, Sort.SEVERAL_HOURS, Sort.OTHER):
            usual = Spot.probability if about.sort in _PROBABILITIES else Spot.number
            read = attrgetter(".".join(each.place))
            checks.append((each, read, about.check or usual, about.noun or about.label.lower()))
    return checks


def field_problems(spot: Spot, owner: BaseModel) -> Problems:
    """Each value that is missing or out of its own range. How values fit together is checked by the kind of system."""
    for each, read, check, noun in _checks(type(owner)):
        if (value := read(owner)) is None:
            needed = each.about.needed
            wanted = needed(owner) if callable(needed) else needed
        else:
            wanted = value != each.default
        if wanted:
            yield from check(spot.at(*each.place[:-1]) if each.place[1:] else spot, each.place[-1], value, noun)


def above_zero(spot: Spot, name: str, value: float | None, noun: str) -> Problems:
    return spot.number(name, value, noun, positive=True)


def checked_elsewhere(spot: Spot, name: str, value: object, noun: str) -> Problems:
    """For a value whose range depends on other fields."""
    return iter(())
