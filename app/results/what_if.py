"""Designs as rows that can be typed in, and back."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from app.terms import TERMS
from app.widgets import COUNT, NAME, NUMBER, Column, choice
from rapcore.model import Design, Filling, InputError, Project, Strategy, TunableSystem
from rapcore.model.limits import MAX_UNITS
from rapcore.model.systems import fewest_units

_STRATEGIES = choice({"active": "Active", "cold": "Cold standby"})


@dataclass(frozen=True)
class Line:
    """One version in one subsystem, or a whole tunable subsystem."""

    subsystem: str
    version: str | None
    count: int
    strategy: Strategy | None = None
    may_choose: bool = False  # between the strategies
    unit_reliability: float | None = None


def lines_of(project: Project, design: Design | None) -> tuple[Line, ...]:
    """A line for everything in the catalog. Where the design says nothing, it holds what is installed.

    So a design that no longer fits the catalog loses what is gone from it, and can be mended.
    """
    fillings = {filling.name: filling for filling in design.subsystems} if design else {}
    system, lines = project.system, []
    if isinstance(system, TunableSystem):
        for tuned in system.subsystems:
            held = fillings.get(tuned.name) or Filling(name=tuned.name)
            reliability = held.unit_reliability or tuned.reliability[0]
            lines.append(Line(tuned.name, None, held.units or fewest_units(tuned), unit_reliability=reliability))
        return tuple(lines)
    for part in system.subsystems:
        allowed: Sequence[Strategy] = getattr(part, "strategies", ())
        held = fillings.get(part.name) or Filling(name=part.name)
        strategy = held.strategy if held.strategy in allowed else min(allowed, default=None)
        for version in part.versions:
            count = version.min_count if held.counts is None else held.counts.get(version.name, 0)
            lines.append(Line(part.name, version.name, count, strategy, len(set(allowed)) > 1))
    return tuple(lines)


def design_of(lines: Sequence[Line], before: Sequence[Line]) -> Design:
    """A strategy that was changed on one line holds for its whole subsystem."""
    chosen = {
        new.subsystem: new.strategy for new, old in zip(lines, before, strict=True) if new.strategy != old.strategy
    }
    fillings = []
    for name, group in groupby(lines, key=lambda line: line.subsystem):
        own = list(group)
        counts = {line.version: line.count for line in own if line.version is not None and line.count}
        fillings.append(
            Filling(
                name=name,
                units=sum(line.count for line in own),
                counts=None if own[0].version is None else counts,
                strategy=chosen.get(name, own[0].strategy),
                unit_reliability=own[0].unit_reliability,
            )
        )
    return Design(subsystems=tuple(fillings))


def _refuse_renaming(_line: Line, _name: Any) -> Line:
    raise InputError("Names come from the catalog, and are changed there.")


def _with_count(line: Line, count: int | None) -> Line:
    fewest = 1 if line.version is None else 0
    if not fewest <= (count or 0) <= MAX_UNITS:
        raise InputError(f"Give a number of units from {fewest} to {MAX_UNITS}.")
    return replace(line, count=count or 0)


def _with_reliability(line: Line, reliability: float | None) -> Line:
    if reliability is None or not 0 < reliability < 1:
        raise InputError("Give a unit reliability above 0 and below 1.")
    return replace(line, unit_reliability=reliability)


def columns_for(lines: Sequence[Line]) -> list[Column]:
    subsystem = Column("Subsystem", entry=NAME, get=lambda line: line.subsystem, put=_refuse_renaming)
    units = Column("Units", entry=COUNT, blank="0", get=lambda line: line.count or None, put=_with_count)
    if lines and lines[0].version is None:
        reliability = Column("Unit reliability", entry=NUMBER, get=lambda x: x.unit_reliability, put=_with_reliability)
        return [subsystem, units, reliability]
    columns = [subsystem, Column("Version", entry=NAME, get=lambda line: line.version, put=_refuse_renaming), units]
    if any(line.may_choose for line in lines):
        columns.append(
            Column(
                "Redundancy",
                entry=_STRATEGIES,
                explanation=f"Active: {TERMS['Active redundancy']}\nCold standby: {TERMS['Cold standby']}",
                get=lambda line: line.strategy,
                put=lambda line, strategy: replace(line, strategy=strategy),
                locked=lambda line: None if line.may_choose else _STRATEGIES.show(line.strategy),
                why_locked="The catalog allows no other redundancy in this subsystem.",
            )
        )
    return columns
