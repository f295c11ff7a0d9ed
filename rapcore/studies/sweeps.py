"""What a study varies: a solver setting, a limit, the target or the price of a loss."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from rapcore.model import InputError, Project
from rapcore.solving.solvers import Solver
from rapcore.text import decimal_mark, parse_number, resource_title

LIMIT, LOSS_COST = "limit.", "loss_cost"
_MOST_VALUES = 1000


@dataclass(frozen=True)
class Sweep:
    kind: Literal["setting", "limit", "target", "economics"]
    name: str  # of the setting or resource
    title: str
    values: tuple[Any, ...]


def goal_parts(project: Project) -> list[str]:
    """What can be swept with any solver."""
    return ["target", *[LOSS_COST] * (project.goal.minimises == "total_cost"), *project.resources]


def sweep_of(project: Project, solvers: Sequence[Solver], subject: str, values: str | Sequence[Any]) -> Sweep:
    """`subject` is `target`, `loss_cost`, a resource or a setting. `limit.NAME` is always the resource."""
    resource = subject.removeprefix(LIMIT)
    fields = [solver.settings.model_fields.get(subject) for solver in solvers]
    try:
        if subject == "target":
            return Sweep("target", subject, "Target", _numbers(values))
        if subject == LOSS_COST and subject in goal_parts(project):
            return Sweep("economics", subject, "Loss cost", _numbers(values))
        if resource in project.resources and not any(fields):
            return Sweep("limit", resource, f"{resource_title(project, resource)} limit", _numbers(values))
        if fields[0] is not None and all(fields):
            return Sweep("setting", subject, fields[0].title or subject, _setting_values(fields[0], values))
    except InputError as error:
        raise InputError(f"Sweep of {resource}: {error}") from error
    lacking = solvers[fields.index(None)]
    known = ", ".join([*goal_parts(project), *lacking.settings.model_fields])
    raise InputError(f"“{subject}” cannot be swept with {lacking.name}. What can be: {known}.")


def options_of(field: FieldInfo) -> tuple[Any, ...]:
    """The values of a setting that has only a few; otherwise none."""
    if field.annotation is bool:
        return False, True
    return get_args(field.annotation) if get_origin(field.annotation) is Literal else ()


def _setting_values(field: FieldInfo, values: str | Sequence[Any]) -> tuple[Any, ...]:
    if not options_of(field):
        return _numbers(values)
    if isinstance(values, str):
        return options_of(field) if values.strip().lower() == "all" else _distinct(_items(values))
    return _distinct(values)


def _items(text: str) -> list[str]:
    """Commas separate, unless semicolons do."""
    return [item for item in re.split(r";" if ";" in text else r"[,\s]", text) if item.strip()]


def _numbers(values: str | Sequence[Any]) -> tuple[float, ...]:
    if not isinstance(values, str):
        return _distinct(values)
    texts = values.split(":") if ":" in values else _items(values)
    numbers = [parse_number(text, decimal_mark(texts)) for text in texts]
    return _distinct(_steps(numbers) if ":" in values else numbers)


def _steps(numbers: list[float]) -> list[float]:
    if len(numbers) > 3:
        raise InputError("write a range as FIRST:LAST or FIRST:LAST:STEP.")
    first, last, step = (Decimal(repr(number)) for number in [*numbers, 1][:3])
    if step <= 0 or last < first:
        raise InputError("a range must rise, in steps above 0.")
    return [float(first + index * step) for index in range(min(int((last - first) / step), _MOST_VALUES) + 1)]


def _distinct(values: Sequence[Any]) -> tuple[Any, ...]:
    if not values:
        raise InputError("give its values, as a list such as 0.1, 0.2, 0.5 or a range such as 0.1:1:0.1.")
    if len(values) > _MOST_VALUES:
        raise InputError(f"there are more than the limit of {_MOST_VALUES:,} values.")
    return tuple(dict.fromkeys(values))
