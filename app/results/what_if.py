"""Designs as rows that can be typed in, and back."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from app.terms import TERMS
from app.widgets import COUNT, NAME, NUMBER, Column, choice
from app.widgets.entries import SEVERAL_HOURS
from rapcore.model import Design, Filling, InputError, MissionSubsystem, Project, SafetySubsystem, Strategy
from rapcore.model.fields import described
from rapcore.model.limits import MAX_UNITS
from rapcore.model.safety import MOST_CHANNELS
from rapcore.model.systems import CatalogSubsystem, TunableSubsystem, fewest_units
from rapcore.model.tree import Path, Site, top_level, way
from rapcore.text import strategy_name

_FEWEST_RUNNING = 2  # in mixed standby
_TERMS: dict[Strategy, str] = {
    "active": TERMS["Active redundancy"],
    "cold": TERMS["Cold standby"],
    "mixed": TERMS["Mixed standby"],
}
_WARM = described(MissionSubsystem, "dormancy").about.help


@dataclass(frozen=True)
class Line:
    """One version in one subsystem, or a whole tunable subsystem."""

    path: Path  # of the subsystem
    version: str | None
    count: int
    strategy: Strategy | None = None
    running: int | None = None  # in mixed standby
    choices: tuple[tuple[Strategy, str], ...] = ()  # the strategies that the subsystem allows, with their names
    unit_reliability: float | None = None
    required: int | None = None  # in a safety function
    test_interval: float | None = None
    intervals: tuple[float, ...] = ()  # that it offers
    first_copy: tuple[Filling, ...] = ()  # of an assembly that is not in use, and so has no lines inside


def lines_of(project: Project, design: Design | None) -> tuple[Line, ...]:
    """A line for everything in the catalog, but for what is inside unused assemblies.

    Where the design says nothing, it holds what is installed. So a design that no longer fits the catalog loses what is
    gone from it, and can be mended.
    """
    return tuple(_lines(top_level(project.system), design.subsystems if design else ()))


def _lines(sites: Sequence[Site], fillings: Sequence[Filling]) -> Iterator[Line]:
    named = {filling.name: filling for filling in fillings}
    for site in sites:
        held = named.get(site.item.name) or Filling(name=site.item.name)
        if isinstance(part := site.item, TunableSubsystem):
            reliability = held.unit_reliability or part.reliability[0]
            yield Line(site.path, None, held.units or fewest_units(part), unit_reliability=reliability)
            continue
        inside = list[Line]()
        for line, version in zip(_catalog_lines(site, held), site.children(), strict=True):
            own = list(_lines(version.children(), (held.inside or {}).get(version.item.name, ())))
            inside += own if line.count else []
            yield line if line.count else replace(line, first_copy=_fillings(own, own, version.path))
        yield from inside


def _catalog_lines(site: Site, held: Filling) -> list[Line]:
    part: CatalogSubsystem = site.item
    allowed: set[Strategy] = set(getattr(part, "strategies", ()))
    if allowed == {"mixed"}:  # it takes three units, so a single one has to be active
        allowed.add("active")
    choices = tuple((strategy, strategy_name(strategy, part)) for strategy in sorted(allowed))
    strategy = held.strategy if held.strategy in allowed else min(allowed, default=None)
    running = held.running if strategy == "mixed" else None
    counts = {version.name: version.fewest for version in part.versions} if held.counts is None else held.counts
    if site.holder and held.counts is None and part.versions and not any(counts.values()):
        counts = {part.versions[0].name: fewest_units(part)}  # so that a first copy works
    shared = Line(site.path, None, 0, strategy, running, choices)
    if isinstance(part, SafetySubsystem):
        interval = (
            held.test_interval if held.test_interval in part.test_intervals else max(part.test_intervals, default=None)
        )
        shared = replace(
            shared, required=held.required or part.required or 1, test_interval=interval, intervals=part.test_intervals
        )
    return [replace(shared, version=v.name, count=counts.get(v.name, 0)) for v in part.versions]


def design_of(lines: Sequence[Line], before: Sequence[Line]) -> Design:
    """What was changed on one line, other than its count, holds for its whole subsystem."""
    return Design(subsystems=_fillings(lines, before, ()))


def _for_all(pairs: Sequence[tuple[Line, Line]], field: str) -> Any:
    changed = (new for new, old in pairs if getattr(new, field) != getattr(old, field))
    return getattr(next(changed, pairs[0][0]), field)


def _fillings(lines: Sequence[Line], before: Sequence[Line], assembly: Path) -> tuple[Filling, ...]:
    fillings = defaultdict[Path, list[Filling]](list)  # by the path of their assembly
    groups = groupby(zip(lines, before, strict=True), key=lambda pair: pair[0].path)
    for path, pairs in reversed([(path, list(group)) for path, group in groups]):  # the inside before its holder
        own, units = [new for new, _ in pairs], sum(new.count for new, _ in pairs)
        strategy = _for_all(pairs, "strategy")
        fitting = max(min(own[0].running or 0, units - 1), _FEWEST_RUNNING)  # follows the count unless it was typed
        running = next((new.running for new, old in pairs if new.running != old.running), fitting)
        counts = {line.version: line.count for line in own if line.version is not None and line.count}
        copies = {str(line.version): tuple(fillings[*path, str(line.version)]) or line.first_copy for line in own}
        inside = {name: copy for name, copy in copies.items() if copy and name in counts}
        fillings[path[:-1]].insert(
            0,
            Filling(
                name=path[-1],
                units=units,
                counts=None if own[0].version is None else counts,
                strategy=strategy,
                unit_reliability=own[0].unit_reliability,
                running=running if strategy == "mixed" else None,
                required=_for_all(pairs, "required"),
                test_interval=_for_all(pairs, "test_interval"),
                inside=inside or None,
            ),
        )
    return tuple(fillings[assembly])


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


def _with_strategy(line: Line, strategy: Strategy) -> Line:
    if strategy not in (names := dict(line.choices)):
        raise InputError(f"The catalog allows only {' or '.join(names.values()).lower()} in this subsystem.")
    return replace(line, strategy=strategy)


def _with_running(line: Line, running: int | None) -> Line:
    if running is None or not _FEWEST_RUNNING <= running < MAX_UNITS:
        raise InputError(f"In mixed standby, at least {_FEWEST_RUNNING} units are running and at least 1 more waits.")
    return replace(line, running=running)


def _with_required(line: Line, required: int | None) -> Line:
    if required is None or not 1 <= required <= MOST_CHANNELS:
        raise InputError(f"From 1 to {MOST_CHANNELS} channels can be required.")
    return replace(line, required=required)


def _with_interval(line: Line, hours: tuple[float, ...]) -> Line:
    if len(hours) != 1 or hours[0] not in line.intervals:
        raise InputError(f"Give one of the subsystem's test intervals: {SEVERAL_HOURS.show(line.intervals)}.")
    return replace(line, test_interval=hours[0])


_VOTING_COLUMNS = (
    Column("Required", entry=COUNT, get=lambda line: line.required, put=_with_required),
    Column(
        "Test interval",
        entry=SEVERAL_HOURS,
        get=lambda line: [line.test_interval][: len(line.intervals)],
        put=_with_interval,
    ),
)


def _redundancy_column(lines: Sequence[Line]) -> Column:
    names: dict[Strategy, str] = {}
    offered = sorted({pair for line in lines for pair in line.choices})
    for strategy, name in offered:
        names[strategy] = "Standby" if strategy in names else name  # cold in one subsystem, and warm in another
    return Column(
        "Redundancy",
        entry=choice(names),
        explanation="\n".join(
            f"{name}: {_TERMS[each] if name == strategy_name(each) else _WARM}" for each, name in offered
        ),
        get=lambda line: line.strategy,
        put=_with_strategy,
        locked=lambda line: None if len(line.choices) > 1 else dict(line.choices).get(line.strategy, ""),
        why_locked="The catalog allows no other redundancy in this subsystem.",
    )


def columns_for(lines: Sequence[Line]) -> list[Column]:
    subsystem = Column("Subsystem", entry=NAME, get=lambda line: way(line.path), put=_refuse_renaming)
    units = Column("Units", entry=COUNT, blank="0", get=lambda line: line.count or None, put=_with_count)
    if lines and lines[0].version is None:
        reliability = Column("Unit reliability", entry=NUMBER, get=lambda x: x.unit_reliability, put=_with_reliability)
        return [subsystem, units, reliability]
    columns = [subsystem, Column("Version", entry=NAME, get=lambda line: line.version, put=_refuse_renaming), units]
    if any(len(line.choices) > 1 for line in lines):
        columns.append(_redundancy_column(lines))
    if any("mixed" in dict(line.choices) for line in lines):
        running = Column(
            "Running",
            entry=COUNT,
            explanation="In mixed standby, the units that run from the start. The others wait.",
            get=lambda line: line.running,
            put=_with_running,
            locked=lambda line: None if line.strategy == "mixed" else "",
            why_locked="Only mixed standby has a number of running units.",
        )
        columns.append(running)
    return [*columns, *_VOTING_COLUMNS] if any(line.required for line in lines) else columns
