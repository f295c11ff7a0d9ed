"""What an import comes to, in a sentence that an engineer can check at a glance."""

from typing import Any

from rapcore.model import Project
from rapcore.model.systems import HOURS_A_YEAR
from rapcore.model.tree import subsystems_in, versions_in
from rapcore.text import format_duration, format_rounded


def describe_import(project: Project) -> str:
    system: Any = project.system
    count, unit = len(subsystems_in(system)), f" {project.capacity_unit}".rstrip()
    inner = count - len(system.subsystems)
    joined = "" if count - inner < 2 else " in a network" if getattr(system, "paths", None) else " in series"
    said = [f"{_counted(count - inner, 'subsystem')}{joined}{f', with {inner:,} more inside' if inner else ''}"]
    versions: list[Any] = [site.item for site in versions_in(system) if not site.item.is_assembly]
    there = [(version, n) for version in versions if (n := max(version.min_count, version.installed))]
    if there:
        total = sum(n * _size(version) for version, n in there) if system.kind == "capacity" and count == 1 else 0
        installed = f", {total:,.12g}{unit} installed" if total else " installed"
        said.append(_counted(sum(n for _, n in there), "unit") + installed)
    if offered := sum(version.max_count != max(version.min_count, version.installed) for version in versions):
        said.append(f"{_counted(offered, 'version')} to choose from")
    rates = (getattr(getattr(version, "life", None), "rate", None) for version in versions)
    lives = [1 / rate for rate in rates if rate] or [v.mtbf for v in versions if getattr(v, "mtbf", None)]
    if lives:
        said.append(f"a unit fails every {' to '.join(dict.fromkeys(map(_span, (min(lives), max(lives)))))}")
    if levels := [row.level for row in getattr(system, "demand", ()) if row.level is not None]:
        said.append(f"peak load {float(format_rounded(max(levels))):,.12g}{unit}")
    return f"A {system.kind} system: {'; '.join(said if count else said[1:])}."


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _span(hours: float) -> str:
    return format_duration(hours) if hours < 2 * HOURS_A_YEAR else f"{format_rounded(hours / HOURS_A_YEAR, 3)} years"


def _size(version: Any) -> float:
    return float(version.capacity or max((state.performance or 0 for state in version.states), default=0))
