"""What a report says about each kind of system."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from rapcore import analysis
from rapcore.charts.behaviour import supply_chart, time_chart
from rapcore.model import (
    CapacitySystem,
    MissionSystem,
    Project,
    RepairableSystem,
    SafetySystem,
    SystemKind,
    TunableSystem,
)
from rapcore.model.tree import has_overhauls, subsystems_in
from rapcore.report.blocks import Block, Heading, chart_picture, explained, facts
from rapcore.text import describe_interval, format_number

_MOST_PATHS = 60


@dataclass(frozen=True)
class KindReport:
    assumptions: Callable[[Any], Iterator[str]]  # of a system
    facts: Callable[[Any], dict[str, str]]  # of a system
    behaviour: Callable[[Project, analysis.Explanation], Iterator[Block]]  # of a design


def _capacity_assumptions(system: CapacitySystem) -> Iterator[str]:
    yield "A subsystem delivers the sum of its units' capacities, and the system the least of its subsystems."
    yield _MEASURES[system.measure][1]
    yield "State probabilities are long-run averages and do not depend on the demand. Nothing is stored for later."


_MEASURES = {
    "time": ("Time", "Availability is the share of the time in which the system meets the whole demand."),
    "volume": (
        "Volume",
        "Production availability is the share of the demand that is served, so a part shortfall is a part loss.",
    ),
}


def _mission_assumptions(system: MissionSystem) -> Iterator[str]:
    yield (
        "Every unit works at the start, and none is repaired. Reliability is the chance that the system works "
        "throughout the mission."
    )
    strategies = {strategy for site in subsystems_in(system) for strategy in site.item.strategies}
    if strategies - {"active"}:
        yield (
            f"{_standby(system)} A switch “on demand” may fail at each use, and a “continuous” one at any time. "
            "“Continuous bound” is a lower bound for the latter, which asks the switch to last the whole mission."
        )
    if "mixed" in strategies:
        yield "In mixed standby two or more units run, and the first spare is switched in when the last of them fails."


def _repairable_assumptions(system: RepairableSystem) -> Iterator[str]:
    yield (
        "Availability is the long-run share of the time in which the system works. Lives and repairs are exponential, "
        "and units that work keep running while the system is down."
        + " Planned maintenance is not counted."
        * (not has_overhauls(system))
    )
    if any("cold" in site.item.strategies for site in subsystems_in(system)):
        yield f"{_standby(system)} A spare that does not start goes to repair, and the next is tried at once."
    if any(site.item.crews for site in subsystems_in(system)):
        yield "Where crews are limited, a failed unit waits for one. Subsystems do not share crews."
    else:
        yield "Every repair starts at once; no unit waits for a crew."


def _standby(system: MissionSystem | RepairableSystem) -> str:
    if any(site.item.dormancy for site in subsystems_in(system)):
        return "In standby one version is used, and a waiting unit fails at its dormancy times the running rate."
    return "In cold standby one version is used, and a waiting unit does not age or fail."


def _safety_assumptions(system: SafetySystem) -> Iterator[str]:
    yield (
        "The PFD is that of IEC 61508-6, B.3.2.2 and B.3.2.5, and the fault tolerance of a band that of IEC 61511. We "
        "had both standards second-hand only. A band is no SIL claim: that also takes systematic capability and an "
        "assessment."
    )
    yield (
        "The formulas hold while λDU × T′ is well below 1, where T′ is the test interval, lengthened by what the tests "
        "miss until the overhaul. Demands are rarer than once a year. Time in bypass is not counted."
    )
    yield "Spurious trips come from safe failures alone: detected faults and false demands cause none."


def _safety_facts(system: SafetySystem) -> dict[str, str]:
    overhaul = describe_interval(system.mission_time) if system.mission_time else ""
    return {"Time to overhaul": overhaul, "Structure": _structure(None)}


def _tunable_assumptions(system: TunableSystem) -> Iterator[str]:
    yield (
        "A subsystem holds n equal units of reliability r in parallel, and works with chance 1 − (1 − r)^n. "
        "Nothing is repaired."
    )
    yield (
        "With mission time T, a subsystem costs alpha × (−T / ln r)^beta × (n + e^(n/4)). Its volume is "
        "volume × n², and its weight is weight × n × e^(n/4)."
    )


def _capacity_facts(system: CapacitySystem) -> dict[str, str]:
    return {"Measured by": _MEASURES[system.measure][0], "Structure": _structure(None)}


def _mission_facts(system: MissionSystem | TunableSystem) -> dict[str, str]:
    return {"Mission time": f"{format_number(system.mission_time or 0)} h", "Structure": _structure(system.paths)}


def _structure(paths: tuple[tuple[str, ...], ...] | None) -> str:
    if paths is None:
        return "All subsystems in series"
    listed = "; ".join(" + ".join(path) for path in paths[:_MOST_PATHS])
    rest = f"; and {len(paths) - _MOST_PATHS:,} more" if len(paths) > _MOST_PATHS else ""
    return f"It works while all subsystems on one of these paths work: {listed}{rest}"


def _supply(project: Project, explanation: analysis.Explanation) -> Iterator[Block]:
    if (supply := explanation.supply) is not None:
        yield from explained("Capacity against demand", analysis.SUPPLY_HELP)
        yield facts({title: cell.text for title, cell in analysis.supply_figures(supply, project).items()})
        yield chart_picture(supply_chart(supply))


def _over_time(project: Project, explanation: analysis.Explanation) -> Iterator[Block]:
    if (curve := analysis.failure_over_time(project, explanation.design)) is not None:
        yield Heading("Reliability over time", 2)
        yield chart_picture(time_chart(project, curve))


def _outages(project: Project, explanation: analysis.Explanation) -> Iterator[Block]:
    yield from explained("Outages", analysis.OUTAGE_HELP)
    yield facts({title: cell.text for title, cell in analysis.outage_figures(explanation.outages).items()})


KINDS: dict[SystemKind, KindReport] = {
    "capacity": KindReport(_capacity_assumptions, _capacity_facts, _supply),
    "mission": KindReport(_mission_assumptions, _mission_facts, _over_time),
    "repairable": KindReport(_repairable_assumptions, lambda system: {"Structure": _structure(system.paths)}, _outages),
    "safety": KindReport(_safety_assumptions, _safety_facts, lambda _project, _explanation: iter(())),
    "tunable": KindReport(_tunable_assumptions, _mission_facts, _over_time),
}
