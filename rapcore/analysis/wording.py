"""An explanation in tables, so that the window and the report say the same."""

from collections.abc import Iterator, Sequence
from functools import partial

from rapcore.analysis.figures import (
    AMOUNT,
    COMPUTED,
    DURATION,
    FAILURE,
    FREQUENCY,
    IMPORTANCE,
    SHARE,
    Cell,
    Figure,
    TextTable,
)
from rapcore.analysis.headlines import brief_failure
from rapcore.analysis.results import Explanation, Outages, Step, SubsystemFigures, Supply
from rapcore.model import Project
from rapcore.model.systems import HOURS_A_YEAR, catalog_of
from rapcore.model.tree import Path, subsystems_in
from rapcore.text import (
    describe_interval,
    describe_strategy,
    describe_voting,
    design_lines,
    failure_word,
    format_failure,
    format_number,
    format_success,
    resource_name,
    resource_title,
    success_word,
)

_MOST_STEPS = 100
_INSIDE = (
    " Inside an assembly, it and the units are those of one copy at its full size. What is used there is that of all "
    "copies, and is a part of the row above."
)


def _has_inside(explanation: Explanation) -> bool:
    return any(part.inside for part in explanation.subsystems)


def tables(project: Project, explanation: Explanation, brief: bool = False) -> dict[str, TextTable]:
    """Always `units`, `importance`, `additions` and `removals`; the others where they apply. `brief` rounds `units`."""
    made = {
        "units": _units(project, explanation, brief),
        "importance": _importances(project, explanation),
        "additions": _steps(project, explanation.additions, "Best units to buy", "gain"),
        "removals": _steps(project, explanation.removals, "Cheapest units to drop", "loss"),
    }
    if explanation.trips:
        made["trips"] = _trips(explanation)
    if explanation.common_share or explanation.planned_share:
        made["causes"] = _causes(project, explanation)
    if explanation.supply is not None:
        made["levels"] = _levels(project, explanation.supply)
    if explanation.outages is not None:
        made["outages"] = _outages(explanation, explanation.outages)
    if explanation.uncertainties:
        made["uncertainty"] = _uncertainty(project, explanation)
    return made


def _units(project: Project, explanation: Explanation, brief: bool) -> TextTable:
    full = partial(Figure, failure_word(project).capitalize(), FAILURE)
    told = partial(brief_failure, project.system) if brief else full
    resources = [resource_title(project, name) for name in explanation.design.uses]
    units = design_lines(project, explanation.design)
    return TextTable(
        "Units by subsystem",
        f"The {failure_word(project)} is that of the subsystem on its own." + _INSIDE * _has_inside(explanation),
        ["Subsystem", "Units", *resources, told(explanation.design.failure).name],
        [
            [
                Cell(part.name),
                Cell(units[part.path]),
                *map(AMOUNT.cell, part.uses.values()),
                Cell(told(part.failure).text, part.failure.worst),
            ]
            for part in explanation.every_level
        ],
    )


def _importances(project: Project, explanation: Explanation) -> TextTable:
    success, failure = success_word(project), failure_word(project)
    lines = [
        f"R is the system's {success}, and q a subsystem's own {failure}.",
        f"Share: the subsystem's part of the system's {failure}. In a series, a failure with several subsystems "
        "down is shared equally among them; in general it is the Shapley value q ∫ B(t q) dt.",
        "Birnbaum importance: B = R(subsystem works) − R(subsystem fails), the chance that it alone decides.",
        "Improvement potential: R(subsystem works) − R = q × B, the most that improving it can gain.",
    ]
    if _has_inside(explanation):
        lines.append(
            "A subsystem inside an assembly works at its full size, or fails, in all copies at once. Its holder's "
            "share is divided among such subsystems in proportion to their improvement potential."
        )
    if explanation.supply is not None:
        lines.append("Each is worked out at every demand level, and averaged over the demand curve.")
    if explanation.uncertainties:
        lines.append("A range gives the values in the system's worst and best case. Shares are of the worst case.")
    return TextTable(
        "Failure by subsystem",
        "\n".join(lines),
        ["Subsystem", "Share of failure", failure.capitalize(), "Birnbaum importance", "Improvement potential"],
        [
            [
                Cell(part.name),
                SHARE.cell(part.share.worst),
                FAILURE.cell(part.failure),
                IMPORTANCE.cell(part.birnbaum),
                FAILURE.cell(part.improvement),
            ]
            for part in _weakest_first(explanation.every_level)
        ],
        share_column=1,
    )


def _weakest_first(parts: Sequence[SubsystemFigures], holder: Path = ()) -> Iterator[SubsystemFigures]:
    """Each before those inside it."""
    for part in sorted((part for part in parts if part.above[:-1] == holder), key=lambda part: -part.share.worst):
        yield part
        yield from _weakest_first(parts, part.path) if part.filling.inside else ()


def describe_causes(project: Project, explanation: Explanation) -> str:
    """A sentence each on the parts that planned maintenance and common causes play, if they play any."""

    def amount(share: float) -> str:
        return f"{SHARE.cell(share).text.replace('< ', 'under ').replace('> ', 'over ')} of the {failure_word(project)}"

    planned, common = explanation.planned_share, explanation.common_share
    sentences = [
        planned and f"Planned maintenance brings {amount(planned)}.",
        common and f"Common causes bring {amount(common)}.",
        common > 0.5 and "More units of the same version cannot remove that part.",
    ]
    return " ".join(sentence for sentence in sentences if isinstance(sentence, str))


def _trips(explanation: Explanation) -> TextTable:
    return TextTable(
        "Voting and trips",
        "kooN: k of the N channels must call for a trip. A lower k lowers the PFD, and a higher k the spurious trips.\n"
        "The band is the lower of the PFD's and the one that the least fault tolerance, N − k, allows: SIL 3 takes 1, "
        "and SIL 4 takes 2. It is no SIL claim, which also takes systematic capability and an assessment.",
        ["Subsystem", "Voting", "Test interval", "PFD", "Spurious trips a year"],
        [
            [
                Cell(part.name),
                Cell(describe_voting(part.filling)[0]),
                Cell(describe_interval(hours := part.filling.test_interval or 0.0), hours),
                FAILURE.cell(part.failure),
                FREQUENCY.cell(trips),
            ]
            for part, trips in zip(explanation.subsystems, explanation.trips, strict=True)
        ],
    )


def _causes(project: Project, explanation: Explanation) -> TextTable:
    failure = explanation.design.failure.worst
    rows = [
        (share, part.name, cause)
        for part in explanation.subsystems
        for cause, share in (
            ("Planned maintenance", part.planned_share),
            ("Common cause", part.common_share),
            ("Independent", part.share.worst - part.common_share - part.planned_share),
        )
        if share > 0
    ]
    return TextTable(
        "Failure by cause",
        "Independent: the part of a subsystem's share that would remain if no common cause ever struck. "
        "More units reduce it.\n"
        f"Common cause: the rest. {'More tests' if project.system.kind == 'safety' else 'Another version'}, "
        "better units or a lower β reduce it."
        + "\nPlanned maintenance: the part that would go if it did. The others divide the rest."
        * bool(explanation.planned_share),
        ["Subsystem", "Cause", "Share of failure", f"Part of the {failure_word(project)}"],
        [
            [Cell(name), Cell(cause), SHARE.cell(share), FAILURE.cell(share * failure)]
            for share, name, cause in sorted(rows, key=lambda row: -row[0])
        ],
        share_column=2,
    )


def _outages(explanation: Explanation, outages: Outages) -> TextTable:
    rows = zip(explanation.subsystems, outages.by_subsystem, outages.own_per_year, outages.own_downtime, strict=True)
    return TextTable(
        "Outages by subsystem",
        "Share of outages: those of the system that begin when this subsystem fails.\n"
        "Own outages are the subsystem's, whether or not they bring the system down."
        + " Planned maintenance is not among them."
        * (outages.unplanned is not None),
        ["Subsystem", "Share of outages", "Own outages a year", "Their mean length", "Own downtime a year"],
        [
            [
                Cell(part.name),
                SHARE.cell(begun / outages.per_year if begun else 0.0),
                FREQUENCY.cell(own),
                DURATION.cell(down / own if own else None),
                DURATION.cell(down),
            ]
            for part, begun, own, down in sorted(rows, key=lambda row: -row[1])
        ],
        share_column=1,
    )


def _version_and_role(project: Project, step: Step) -> str:
    if step.strategy is None:
        return step.version or ""
    part = next(site.item for site in subsystems_in(project.system) if site.path == step.path)
    return f"{step.version} (then {describe_strategy(step.strategy, step.running, part)})"


def _per_cost(step: Step) -> Cell:
    """Under a common cause between versions, a unit can do harm."""
    ratio = step.gain_per_cost
    return Cell("free" if not step.cost else "a gain" if ratio < 0 else format_failure(ratio), ratio)


def _steps(project: Project, steps: Sequence[Step], title: str, change: str) -> TextTable:
    success, versions = success_word(project), bool(catalog_of(project.system))
    totals = any(step.total_cost is not None for step in steps)
    return TextTable(
        title,
        f"One unit at a time, within the subsystems' rules, ranked by the {change} of {success} per "
        f"{project.goal.resource}. Feasible means that the limits, the target and the rules are met after the change."
        + (" A change inside an assembly is made in every copy." if any(step.above for step in steps) else "")
        + (" A change pays where it lowers the total cost." if totals else ""),
        [
            "Subsystem",
            *(["Version"] if versions else []),
            resource_name(project.goal.resource),
            *(["Total cost"] if totals else []),
            f"{change.capitalize()} per {project.goal.resource}",
            f"{success.capitalize()} after",
            "Feasible",
        ],
        [
            [
                Cell(step.subsystem),
                *([Cell(_version_and_role(project, step))] if versions else []),
                AMOUNT.change(step.cost),
                *([COMPUTED.change(step.total_cost or 0.0)] if totals else []),
                _per_cost(step),
                Cell(format_success(step.failure), step.gain),
                Cell("yes" if step.meets_goal else "no", step.meets_goal),
            ]
            for step in steps[:_MOST_STEPS]
        ],
    )


def _levels(project: Project, supply: Supply) -> TextTable:
    return TextTable(
        "Failure by demand level",
        "A demand level is a load that the system must carry for part of the time.\n"
        f"Share: the part of the {failure_word(project)} that arises at this level, in the worst case.\n"
        f"Hours short = {HOURS_A_YEAR} h × time at the level × chance of falling short.",
        ["Demand level", "Share of failure", "Time at the level", "Chance of falling short", "Hours short a year"],
        [
            [
                Cell(format_number(row.level), row.level),
                SHARE.cell(row.share.worst),
                SHARE.cell(row.weight),
                FAILURE.cell(row.failure),
                COMPUTED.cell(row.hours_short),
            ]
            for row in reversed(supply.levels)
        ],
        share_column=1,
    )


def _uncertainty(project: Project, explanation: Explanation) -> TextTable:
    total = sum(row.swing for row in explanation.uncertainties) or 1.0
    return TextTable(
        "Uncertainty by version",
        f"Swing: how far the system's {failure_word(project)} moves when this version alone goes from the worst to "
        "the best that its intervals allow, averaged over the others at their worst and at their best.\n"
        "Better data on the first version narrows the range most.",
        ["Subsystem", "Version", "Share of swing", "Swing"],
        [
            [
                Cell(row.subsystem),
                Cell(row.version),
                SHARE.cell(row.swing / total),
                IMPORTANCE.cell(row.swing),
            ]
            for row in explanation.uncertainties
        ],
        share_column=2,
    )
