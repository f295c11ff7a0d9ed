"""Reads JSON strictly, with the line and column of any fault, and writes it for people to read."""

import json
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from rapcore.model import InputError
from rapcore.storage.decoding import decode, naming, unicode_encoding
from rapcore.text.parsing import exact_float

MAX_NESTING = 32
MAX_VALUES = 2_000_000  # bounds the memory that a file within the size limit can take
_MOST_FIELDS = 1_000
_LONGEST_NUMBER = 400
_WIDTH = 120
_STRING = r'"(?:[^"\\]++|\\.)*+"'
_TOKENS = re.compile(rf'(?P<string>{_STRING})(?P<key>\s*+:)?|(?P<bracket>[\[\]{{}}])|(?P<word>[^\s",:\[\]{{}}]++)')
_CAUSES = {
    "Expecting value": "a value is missing, or is text without double quotes",
    "Expecting property name": "a field name in double quotes is expected",
    "Expecting ',' delimiter": "a comma or a closing bracket is missing",
    "Expecting ':' delimiter": "a colon is missing after the field name",
    "Unterminated string": "this text has no closing quote",
    "Invalid control character": "text holds a line break or a control character, or lacks its closing quote",
    "Invalid \\": "a backslash in text must be written twice",
    "Extra data": "there is more after the closing bracket",
}


def read_json(content: bytes, expected: str) -> Any:
    text = decode(content, unicode_encoding(content) or "utf-8", expected)
    if text.lstrip()[0] not in "{[":
        raise InputError(f"This is not {expected}: it begins with “{text.split(None, 1)[0][:30]}” and not with “{{”.")
    if sum(map(text.count, ",[{")) > MAX_VALUES:
        raise InputError(f"The file holds more than the limit of {MAX_VALUES:,} values.")
    try:
        data = json.loads(text, object_pairs_hook=_object, parse_float=_float, parse_int=_int, parse_constant=_constant)
        _check(data, 0)
    except json.JSONDecodeError as error:
        raise InputError(f"{_place(text, error.pos)}: {_syntax_cause(text, error)}.") from error
    except (InputError, RecursionError) as error:
        _locate(text)
        raise InputError(str(error)) from error
    return data


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(pairs) > _MOST_FIELDS:
        raise InputError(f"An object has more than the limit of {_MOST_FIELDS:,} fields.")
    if len(fields := dict(pairs)) < len(pairs):
        raise InputError("A field is given twice.")
    return fields


def _float(text: str) -> float:
    if len(text) > _LONGEST_NUMBER:
        raise InputError(f"“{text[:20]}…” has too many digits.")
    if (value := float(text)) not in (0, 1) and abs(value) != float("inf"):
        return value
    digits, _, exponent = text.lower().partition("e")
    return exact_float(Decimal(f"{digits}e{max(-9999, min(int(exponent or 0), 9999))}"), text)


def _int(text: str) -> int:
    _float(text)
    return int(text)


def _constant(text: str) -> float:
    raise InputError(f"{text} is not a usable number.")


def _check(data: Any, depth: int) -> None:
    if isinstance(data, str):
        if not data.isascii() and re.search("[\ud800-\udfff]", data):
            raise InputError("This text holds half of a character (a lone surrogate escape).")
    elif isinstance(data, dict | list):
        if depth >= MAX_NESTING:
            raise InputError(f"Brackets are nested deeper than the limit of {MAX_NESTING}.")
        for value in (*data, *data.values()) if isinstance(data, dict) else data:
            _check(value, depth + 1)


def _locate(text: str) -> None:
    """The parser's hooks are not told where they are, so a refused file is walked again to find the place."""
    open_keys: list[set[str]] = []
    field = ""
    for token in _TOKENS.finditer(text):
        try:
            if token["string"]:
                _check(string := json.loads(token["string"]), 0)
                if token["key"]:
                    field = string
                    if field in open_keys[-1]:
                        raise InputError("This field is given twice.")
                    open_keys[-1].add(field)
            elif token[0] in "[{":
                _check([], len(open_keys))
                open_keys.append(set())
            elif token["bracket"]:
                open_keys.pop()
            elif token[0][0] not in "tfn":
                (_constant if token[0].lstrip("-")[0] in "NI" else _float)(re.split(r"(?<=\d)[^\d.eE+-]", token[0])[0])
        except InputError:
            with naming(_place(text, token.start()) + (f", “{field[:60]}”" if field else "")):
                raise
        except (ValueError, IndexError):  # damage right beside the fault, which then has no better place
            return


def _place(text: str, position: int) -> str:
    line, start = text.count("\n", 0, position) + 1, text.rfind("\n", 0, position)
    return f"Line {line}, column {position - start}"


def _syntax_cause(text: str, error: json.JSONDecodeError) -> str:
    rest = text[error.pos :].lstrip()
    if not rest:
        return "the file ends too early, so it may have been cut off"
    if "trailing comma" in error.msg or (rest[0] in "]}" and text[: error.pos].rstrip().endswith(",")):
        return "there is a comma before the closing bracket"
    if rest.startswith(("//", "/*", "#")):
        return "JSON has no comments"
    return next((cause for start, cause in _CAUSES.items() if error.msg.startswith(start)), error.msg)


def readable_json(data: Any) -> str:
    """What fits on a line stays on one, so that a state or a demand level reads as a row."""
    return "\n".join(_lines(data, "", "", "")) + "\n"


def in_ascii(text: str) -> str:
    """The same JSON with other characters as escapes. It survives a shell that recodes what passes through it."""
    return re.sub(r"[^\x00-\x7f]+", lambda found: json.dumps(found[0])[1:-1], text)


_compact = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def _lines(data: Any, indent: str, key: str, end: str) -> Iterator[str]:
    if not _is_tall(data):
        line = f"{indent}{key}{_compact(data)}{end}"
        if len(line) <= _WIDTH or not data or not isinstance(data, dict | list):
            yield line
            return
    is_object = isinstance(data, dict)
    entries = [(f"{_compact(name)}: ", value) for name, value in data.items()] if is_object else [("", v) for v in data]
    yield indent + key + ("{" if is_object else "[")
    for number, (name, value) in enumerate(entries, start=1):
        yield from _lines(value, indent + "  ", name, "," if number < len(entries) else "")
    yield indent + ("}" if is_object else "]") + end


def _is_tall(data: Any) -> bool:
    """Whether it is or holds a list of objects, which always gets a line for each."""
    if isinstance(data, list):
        return bool(data) and isinstance(data[0], dict)
    return isinstance(data, dict) and any(map(_is_tall, data.values()))
