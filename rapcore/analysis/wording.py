"""An explanation in words and tables, so that the window and the report say the same."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from rapcore.analysis.figures import HOURS_A_YEAR, Explanation, Step, Supply
from rapcore.model import EvaluatedDesign, Project, Range, TunableSystem
from rapcore.text import (
    describe_filling,
    failure_word,
    format_failure,
    format_number,
    format_success,
    resource_title,
    success_word,
)

_MOST_STEPS = 100


@dataclass(frozen=True)
class Cell:
    text: str
    value: float | None = None  # for a number: what it is sorted by


@dataclass(frozen=True)
class TextTable:
    title: str
    help: str  # what the columns mean, with their formulas
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    share_column: int | None = None  # its values are fractions of a whole, and may be drawn as bars


def _ranged(figure: Range, show: Callable[[float], str], falling: bool = False) -> Cell:
    ends = sorted((figure.worst, figure.best), reverse=falling)
    return Cell(" – ".join(dict.fromkeys(map(show, ends))), figure.worst)


def _rounded(value: float) -> str:
    return f"{value:.0f}" if 1000 <= value < 1e12 else format_number(value, 4)


def _importance(value: float) -> str:
    return format_success(1 - value, 2) if value > 0.999 else format_failure(value)


def _share(fraction: float) -> Cell:
    text = "< 0.1%" if 0 < fraction < 0.001 else "> 99.9%" if 0.999 < fraction < 1 - 1e-12 else f"{fraction:.1%}"
    return Cell(text, fraction)


def amount_cell(value: float) -> Cell:
    return Cell(format_number(value, 9 if value >= 1e5 or round(value, 4) == value else 6), value)


def key_figures(project: Project, design: EvaluatedDesign) -> dict[str, Cell]:
    """By title: cost, success, failure, and then the other resources."""
    cost, *others = ((resource_title(project, name), amount_cell(amount)) for name, amount in design.uses.items())
    success = _ranged(design.failure, format_success, falling=True).text
    figures = {
        cost[0]: cost[1],
        success_word(project).capitalize(): Cell(success, -design.failure.worst),
        failure_word(project).capitalize(): _ranged(design.failure, format_failure),
    }
    for title, cell in others:
        while title in figures:  # a resource may be called anything
            title += " used"
        figures[title] = cell
    return figures


def supply_figures(supply: Supply) -> dict[str, Cell]:
    unserved = supply.unserved_demand
    return {
        "Loss of load, hours a year": _ranged(supply.loss_of_load_hours, _rounded),
        "Expected unserved demand": _ranged(unserved, _rounded),
        "Unserved a year (demand × hours)": _ranged(unserved, lambda mean: _rounded(mean * HOURS_A_YEAR)),
    }


SUPPLY_HELP = (
    "G is the capacity that the system delivers, and D the demand.\n"
    f"Loss of load = {HOURS_A_YEAR} h × Pr(G < D).\n"
    "Expected unserved demand = the mean of max(D − G, 0), in the unit of the demand.\n"
    f"Times {HOURS_A_YEAR} h, it is the amount that is not supplied in a year: MWh if the demand is in MW."
)


def tables(project: Project, explanation: Explanation) -> dict[str, TextTable]:
    """`units`, `importance`, `additions` and `removals`; `levels` and `uncertainty` where they apply."""
    made = {
        "units": _units(project, explanation),
        "importance": _importances(project, explanation),
        "additions": _steps(project, explanation.additions, "Best units to buy", "gain"),
        "removals": _steps(project, explanation.removals, "Cheapest units to drop", "loss"),
    }
    if explanation.supply is not None:
        made["levels"] = _levels(explanation.supply)
    if explanation.uncertainties:
        made["uncertainty"] = _uncertainty(project, explanation)
    return made


def _units(project: Project, explanation: Explanation) -> TextTable:
    resources = [resource_title(project, name) for name in explanation.design.uses]
    return TextTable(
        "Units by subsystem",
        f"The {failure_word(project)} is that of the subsystem on its own.",
        ["Subsystem", "Units", *resources, failure_word(project).capitalize()],
        [
            [
                Cell(part.name),
                Cell(describe_filling(part.filling)),
                *map(amount_cell, part.uses.values()),
                _ranged(part.failure, format_failure),
            ]
            for part in explanation.subsystems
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
    if explanation.supply is not None:
        lines.append("Each is worked out at every demand level, and averaged over the demand curve.")
    if explanation.uncertainties:
        lines.append("A range gives the values in the system's worst and best case. Shares are of the worst case.")
    return TextTable(
        "Failure by subsystem",
        "\n".join(lines),
        ["Subsystem", "Share", failure.capitalize(), "Birnbaum importance", "Improvement potential"],
        [
            [
                Cell(part.name),
                _share(part.share.worst),
                _ranged(part.failure, format_failure),
                _ranged(part.birnbaum, _importance),
                _ranged(part.improvement, format_failure),
            ]
            for part in sorted(explanation.subsystems, key=lambda part: -part.share.worst)
        ],
        share_column=1,
    )


def _steps(project: Project, steps: Sequence[Step], title: str, change: str) -> TextTable:
    success, versions = success_word(project), not isinstance(project.system, TunableSystem)
    return TextTable(
        title,
        f"One unit at a time, within the count limits, ranked by the {change} of {success} per cost. "
        "Feasible means that the limits and the target are met after the change.",
        [
            "Subsystem",
            *(["Version"] if versions else []),
            "Cost",
            f"{change.capitalize()} per cost",
            f"{success.capitalize()} after",
            "Feasible",
        ],
        [
            [
                Cell(step.subsystem),
                *([Cell(step.version or "")] if versions else []),
                Cell(("−" if step.cost < 0 else "+") + amount_cell(abs(step.cost)).text, step.cost),
                Cell(format_failure(step.gain_per_cost) if step.cost else "free", step.gain_per_cost),
                Cell(format_success(step.failure), step.gain),
                Cell("yes" if step.meets_goal else "no", step.meets_goal),
            ]
            for step in steps[:_MOST_STEPS]
        ],
    )


def _levels(supply: Supply) -> TextTable:
    return TextTable(
        "Failure by demand level",
        "A demand level is a load that the system must carry for part of the time.\n"
        "Share = time at the level × chance of falling short of it / unavailability, in the worst case.\n"
        f"Hours short = {HOURS_A_YEAR} h × time at the level × chance of falling short.",
        ["Demand level", "Share", "Time at the level", "Chance of falling short", "Hours short a year"],
        [
            [
                Cell(format_number(row.level), row.level),
                _share(row.share.worst),
                _share(row.weight),
                _ranged(row.failure, format_failure),
                _ranged(row.hours_short, _rounded),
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
        ["Subsystem", "Version", "Share", "Swing"],
        [
            [Cell(row.subsystem), Cell(row.version), _share(row.swing / total), Cell(_importance(row.swing), row.swing)]
            for row in explanation.uncertainties
        ],
        share_column=2,
    )
