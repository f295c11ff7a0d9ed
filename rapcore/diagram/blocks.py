"""What the blocks of a diagram show."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import lru_cache, partial
from typing import NamedTuple
from unicodedata import east_asian_width

from rapcore.analysis import Explanation, SubsystemFigures
from rapcore.analysis.headlines import brief_failure
from rapcore.diagram.copies import opened_copy, place
from rapcore.diagram.shapes import Block, Box, Colour, Label
from rapcore.model import Range, Subsystem, System
from rapcore.model.systems import HOURS_A_YEAR
from rapcore.model.tree import Path, Site, top_level
from rapcore.text import (
    describe_filling,
    describe_voting,
    format_duration,
    format_failure,
    format_number,
    format_success,
    kind_words,
    strategy_name,
    version_label,
)

_NARROWEST, _WIDEST, _PADDING = 84, 190, 10
_TITLE, _UNIT, _LINE = 26, 19, 15  # heights
_TITLE_SIZE, _SIZE = 12, 11
_MOST_UNIT_ROWS, _MOST_UNIT_ROWS_INSIDE = 6, 2
Figures = Mapping[Path, SubsystemFigures]


@lru_cache(maxsize=4096)
def _text_width(text: str, size: int) -> float:
    """A generous estimate for a sans-serif font, as the library has no fonts to measure."""

    def ems(character: str) -> float:
        if character in "MWmw@%…" or east_asian_width(character) in "WF":
            return 1.05
        return 0.4 if character in " .,:;'!|ijlIt" else 0.78 if character.isupper() else 0.66

    return size * sum(map(ems, text))


def _shortened(text: str, size: int, room: float) -> str:
    """Cut in the middle, because long names tend to differ at their ends."""
    text = shown = " ".join(text.split())
    kept = min(len(text), 60)
    while kept > 2 and _text_width(shown, size) > room:
        kept -= 1
        shown = f"{text[: kept - kept // 3]}…{text[len(text) - kept // 3 :]}"
    return shown


def terminal(is_output: bool) -> Block:
    text, width, height = "Output" if is_output else "Input", 56, 26
    box = Box(0, 0, width, height, "paper", radius=height / 2)
    return Block(None, width, height, (box,), (Label(width / 2, height / 2, text, colour="muted"),), text, is_output)


def _required(part: Subsystem) -> int:
    return getattr(part, "required", None) or 1


def _unit_rows(part: Subsystem, figures: SubsystemFigures) -> list[tuple[str, bool]]:
    """(text, whether it waits in standby) for each unit, or for each group of them where there are many."""
    filling = figures.filling
    counts = {
        version_label(name): n for name, n in (filling.counts or {}).items() if name not in (filling.inside or ())
    }
    if filling.counts is None:
        counts = {f"r = {format_success(1 - (filling.unit_reliability or 0.0), 3)}": filling.units or 0}
    groups = []
    for name, count in counts.items():
        running = min(count, _required(part)) if filling.strategy == "cold" else filling.running or count
        groups += [(name, number, spare) for number, spare in ((running, False), (count - running, True)) if number]
    if sum(counts.values()) <= (_MOST_UNIT_ROWS_INSIDE if figures.above else _MOST_UNIT_ROWS):
        return [(name, spare) for name, number, spare in groups for _ in range(number)]
    return [(f"{number} × {name}", spare) for name, number, spare in groups]


def _conditions(part: Subsystem) -> list[str]:
    """What holds redundancy back, of the fields that the subsystem's kind has."""
    crews, reserve, cause = (getattr(part, field, None) for field in ("crews", "reserve_units", "common_cause"))
    return [
        *([f"N+{reserve} rule"] if reserve else []),
        *([f"{crews} repair crew{'s' * (crews > 1)}"] if crews else []),
        *([f"common cause {format_number(100 * cause.same, 3)}%"] if cause and cause.same else []),
    ]


def _remarks(part: Subsystem, figures: SubsystemFigures | None) -> list[str]:
    remarks = [f"{_required(part)} must work"] if _required(part) > 1 else []
    if figures is None:
        return remarks + ["optional"] * part.optional
    units, strategy = figures.filling.units or 0, figures.filling.strategy
    if not units:
        remarks.append("not built" if part.optional else "empty")
    elif figures.filling.required:
        remarks = describe_voting(figures.filling)
    elif strategy and units > _required(part) and set(getattr(part, "strategies", ())) != {"active"}:
        remarks.insert(0, strategy_name(strategy, part).lower())
    return remarks + (_conditions(part) if units > 1 or figures.above else [])


def _failure(system: System, brief: bool, failure: Range) -> list[str]:
    words = kind_words(system)
    if brief:
        text = brief_failure(system, failure).text
        return [f"{words.yearly_verb} {text} a year" if words.yearly else f"{words.failure_sign or 'fails'} {text}"]
    if words.leads_with_downtime:
        return [f"down {format_duration(failure.worst * HOURS_A_YEAR)} a year"]
    worst, best = format_failure(failure.worst), format_failure(failure.best)
    return [f"fails {worst}"] if worst == best else [f"fails {best}", f"to {worst}"]


class _Contents(NamedTuple):
    name: str
    copies: list[Block]  # one of each assembly in use, opened
    units: list[tuple[str, bool]]
    remarks: list[str]
    alert: str
    description: str


def _block(contents: _Contents, width: float) -> Block:
    name, copies, units, remarks, alert, description = contents
    width = max([width, *(copy.width + 2 * _PADDING for copy in copies)])
    room, middle = width - 2 * _PADDING, width / 2
    y: float = _TITLE if copies or units or remarks or alert else _TITLE + 10
    title = _shortened(name, _TITLE_SIZE + 1, room)  # bold runs wider
    boxes, labels = list[Box](), [Label(middle, y / 2 + 1, title, _TITLE_SIZE, bold=True)]
    for copy in copies:
        place(copy, middle - copy.width / 2, y, boxes, labels)
        y += copy.height + 4
    for text, spare in units:
        boxes.append(Box(_PADDING, y, room, _UNIT - 3, "paper" if spare else "unit", "unit_edge", 3, dashed=spare))
        labels.append(Label(middle, y + (_UNIT - 3) / 2, _shortened(text, _SIZE, room - 4)))
        y += _UNIT
    lines: list[tuple[str, Colour]] = [(remark, "muted") for remark in remarks]
    if alert:
        lines.append((alert, "alert"))
    for text, colour in lines:
        labels.append(Label(middle, y + _LINE / 2, text, colour=colour, bold=colour == "alert"))
        y += _LINE
    height = y + 5 if lines else y
    frame = Box(0, 0, width, height, "alert_panel", "alert", stroke=2) if alert else Box(0, 0, width, height)
    return Block(name, width, height, (frame, *boxes), tuple(labels), description)


def _opened(assembly: Site, count: int, figures: Figures) -> Block:
    stages = _blocks(assembly.children(), figures, {}, None)
    title = f"{count} × {version_label(assembly.item.name)}"
    return opened_copy(stages, count, lambda room: _shortened(title, _TITLE_SIZE + 1, room))


def _blocks(
    sites: Sequence[Site], figures: Figures, alerts: Mapping[str, str], told: Callable[[Range], list[str]] | None
) -> list[Block]:
    """All of one width, but for those that hold assemblies. Failure is shown as it is `told`, if at all."""
    contents, needed = [], float(_NARROWEST - 2 * _PADDING)
    for site in sites:
        part, known, alert = site.item, figures.get(site.path), alerts.get(site.item.name, "")
        units, remarks = _unit_rows(part, known) if known else [], _remarks(part, known)
        failure = told(known.failure) if known and told and _is_built(part, known) else []
        needed = max(
            needed,
            _text_width(part.name, _TITLE_SIZE + 1),
            *(_text_width(text, _SIZE) + 4 for text, _ in units),
            *(_text_width(text, _SIZE) - _PADDING for text in (*remarks, *failure, alert)),
        )
        held = describe_filling(known.filling, part) if known else ""
        words = "\n".join(filter(None, [part.name, held, ", ".join(remarks), " ".join(failure), alert]))
        counts = (known.filling.counts or {}) if known and known.filling.inside else {}
        in_use = (
            (each for each in site.children() if each.item.is_assembly and each.item.name in counts) if counts else ()
        )
        copies = [_opened(each, counts[each.item.name], figures) for each in in_use]
        contents.append(_Contents(part.name, copies, units, remarks + failure, alert, words))
    return [_block(each, min(int(needed) + 1 + 2 * _PADDING, _WIDEST)) for each in contents]


def _is_built(part: Subsystem, figures: SubsystemFigures) -> bool:
    return bool(figures.filling.units or not part.optional)


def subsystem_blocks(
    system: System, explanation: Explanation | None, unused: Collection[str], brief: bool = False
) -> dict[str, Block]:
    figures = {part.path: part for part in explanation.every_level} if explanation else {}
    weakest = explanation.weakest if explanation and len(explanation.subsystems) > 1 else None
    alerts = ({weakest: "weakest"} if weakest else {}) | dict.fromkeys(unused, "on no path")
    blocks = _blocks(top_level(system), figures, alerts, partial(_failure, system, brief))
    return {part.name: block for part, block in zip(system.subsystems, blocks, strict=True)}
