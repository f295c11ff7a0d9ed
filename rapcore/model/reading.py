"""Turns plain data into model types, or into an error that names the place and the cause."""

from collections.abc import Sequence
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from rapcore.model.base import InputError
from rapcore.model.checks import label

Model = TypeVar("Model", bound=BaseModel)
_NOUNS = {
    "subsystems": "subsystem",
    "versions": "version",
    "states": "state",
    "demand": "demand row",
    "paths": "path",
    "links": "link",
    "pinned": "pinned design",
}


def validated(model: type[Model], data: Any) -> Model:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        fault = error.errors(include_url=False)[0]
        text = ": ".join(filter(None, [_place(data, fault["loc"], fault["type"] == "missing"), _cause(fault)]))
        raise InputError(f"{text[0].upper()}{text[1:]}.") from error


def _place(data: Any, steps: Sequence[str | int], missing: bool) -> str:
    words: list[str] = []
    field = ""
    for position, step in enumerate(steps):
        if isinstance(step, int) and isinstance(data, list | tuple) and step < len(data):
            data = data[step]
            name = data.get("name") if isinstance(data, dict) else None
            if field in _NOUNS:
                words[-1] = label(_NOUNS[field], name[:80] if isinstance(name, str) else "", step)
            field = ""
        elif isinstance(data, dict) and (step in data or (missing and position == len(steps) - 1)):
            data, field = data.get(step), str(step)
            words.append(f"“{field[:80]}”")
    return ", ".join(words[1:] if len(words) > 1 and steps[0] == "system" else words)


def _cause(fault: ErrorDetails) -> str:
    context, value = fault.get("ctx", {}), fault["input"]
    shown = "a list" if isinstance(value, list) else "an object" if isinstance(value, dict) else f"{value!r:.40}"
    match fault["type"]:
        case "missing":
            return "it is missing"
        case "extra_forbidden":
            return "there is no such field"
        case "finite_number":
            return f"{'NaN' if value != value else 'infinity'} is not a usable number"
        case "too_long":
            return f"there are more than the limit of {context['max_length']:,} entries"
        case "union_tag_not_found":
            return "its “kind” is missing"
        case "union_tag_invalid":
            return f"its “kind” must be one of {context['expected_tags']}, not {context['tag']!r:.40}"
        case "model_type" | "model_attributes_type" | "dict_type":
            return f"expected an object, found {shown}"
        case "tuple_type":
            return f"expected a list, found {shown}"
    return f"{fault['msg'].replace('Input should be', 'expected')}, found {shown}"
