"""The plant as it is today, beside a design that adds to it."""

from typing import Any

from rapcore.analysis.figures import Cell, TextTable
from rapcore.analysis.headlines import key_figures
from rapcore.analysis.spaces import evaluated, recent_space
from rapcore.model import Design, EvaluatedDesign, Filling, InputError, Project, SafetySubsystem
from rapcore.model.tree import has_installed


def today(project: Project) -> EvaluatedDesign | None:
    """What is already owned, active where the catalog allows that.

    None if that cannot work, or if the catalog leaves its voting or its test interval open.
    """
    if not has_installed(project.system):
        return None
    try:
        design = evaluated(recent_space(project), Design(subsystems=tuple(map(_owned, project.system.subsystems))))
    except InputError:
        return None
    return design if design.success.best else None


def _owned(part: Any) -> Filling:
    owned = [version for version in part.versions if version.installed]
    inside = {version.name: tuple(map(_owned, version.subsystems)) for version in owned if version.is_assembly}
    filling = Filling(name=part.name, counts={each.name: each.installed for each in owned}, inside=inside or None)
    if isinstance(part, SafetySubsystem):
        alone = 1 if sum(each.installed for each in owned) == 1 else None
        interval = part.test_intervals[0] if len(set(part.test_intervals)) == 1 else None
        return filling.replace(required=part.required or alone, test_interval=interval)
    strategies = getattr(part, "strategies", ())
    return filling.replace(strategy="cold" if owned and "cold" in strategies and "active" not in strategies else None)


def today_and_after(project: Project, design: EvaluatedDesign) -> TextTable | None:
    if (before := today(project)) is None:
        return None
    now, then = key_figures(project, before), key_figures(project, design)
    rows = [[Cell(title), *(Cell(each[title].text, each[title].value) for each in (now, then))] for title in then]
    return TextTable("Today and after", "Today is what is already owned.", ["Figure", "Today", "After"], rows)
