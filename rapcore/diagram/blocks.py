"""What the blocks of a diagram show."""

from collections.abc import Collection
from dataclasses import replace
from functools import lru_cache
from unicodedata import east_asian_width

from rapcore.analysis import Explanation, SubsystemFigures
from rapcore.diagram.shapes import Block, Box, Colour, Label
from rapcore.model import MissionSubsystem, Subsystem, System
from rapcore.text import describe_filling, format_failure, format_success, version_label

_NARROWEST, _WIDEST, _PADDING = 84, 190, 10
_TITLE, _UNIT, _LINE = 26, 19, 15  # heights
_TITLE_SIZE, _SIZE = 12, 11
_MOST_UNIT_ROWS = 6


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
    return part.required if isinstance(part, MissionSubsystem) else 1


def _unit_rows(part: Subsystem, figures: SubsystemFigures) -> list[tuple[str, bool]]:
    """(text, whether it waits in standby) for each unit, or for each group of them where there are many."""
    filling = figures.filling
    counts = {version_label(name): count for name, count in (filling.counts or {}).items()}
    if filling.counts is None:
        counts = {f"r = {format_success(1 - (filling.unit_reliability or 0.0), 3)}": filling.units or 0}
    groups = []
    for name, count in counts.items():
        running = min(count, _required(part)) if filling.strategy == "cold" else count
        groups += [(name, number, spare) for number, spare in ((running, False), (count - running, True)) if number]
    if sum(counts.values()) <= _MOST_UNIT_ROWS:
        return [(name, spare) for name, number, spare in groups for _ in range(number)]
    return [(f"{number} × {name}", spare) for name, number, spare in groups]


def _remarks(part: Subsystem, figures: SubsystemFigures | None) -> list[str]:
    remarks = [f"{_required(part)} must work"] if _required(part) > 1 else []
    if figures is None:
        return remarks
    if not figures.filling.units:
        remarks.append("empty")
    elif figures.filling.strategy == "cold":
        remarks.insert(0, "cold standby")
    elif figures.filling.strategy and figures.filling.units > _required(part):
        remarks.insert(0, "active")
    worst, best = format_failure(figures.failure.worst), format_failure(figures.failure.best)
    return [*remarks, *([f"fails {worst}"] if worst == best else [f"fails {best}", f"to {worst}"])]


def _block(name: str, units: list[tuple[str, bool]], remarks: list[str], alert: str, width: float) -> Block:
    room, middle = width - 2 * _PADDING, width / 2
    y: float = _TITLE if units or remarks or alert else _TITLE + 10
    title = _shortened(name, _TITLE_SIZE + 1, room)  # bold runs wider
    boxes, labels = [], [Label(middle, y / 2 + 1, title, _TITLE_SIZE, bold=True)]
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
    return Block(name, width, height, (frame, *boxes), tuple(labels))


def subsystem_blocks(system: System, explanation: Explanation | None, unused: Collection[str]) -> dict[str, Block]:
    """A block for each subsystem, all of one width."""
    figures = {part.name: part for part in explanation.subsystems} if explanation else {}
    weakest = explanation.weakest if explanation else None
    contents, needed = [], float(_NARROWEST - 2 * _PADDING)
    for part in system.subsystems:
        known = figures.get(part.name)
        units, remarks = _unit_rows(part, known) if known else [], _remarks(part, known)
        alert = "on no path" if part.name in unused else "weakest" if part.name == weakest else ""
        needed = max(
            needed,
            _text_width(part.name, _TITLE_SIZE + 1),
            *(_text_width(text, _SIZE) + 4 for text, _ in units),
            *(_text_width(text, _SIZE) - _PADDING for text in (*remarks, alert)),
        )
        words = [part.name, describe_filling(known.filling) if known else "", " ".join(remarks), alert]
        contents.append((part.name, units, remarks, alert, "\n".join(filter(None, words))))
    width = min(int(needed) + 1 + 2 * _PADDING, _WIDEST)
    return {
        name: replace(_block(name, units, remarks, alert, width), description=description)
        for name, units, remarks, alert, description in contents
    }
