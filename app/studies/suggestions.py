"""What can be swept, and values to start from."""

from decimal import Decimal
from math import floor, log10

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from rapcore import Project
from rapcore.studies.sweeps import LIMIT, LOSS_COST, goal_parts, options_of
from rapcore.text import format_number, resource_title

Subjects = dict[str, tuple[str, str]]  # by what `plan_study` calls it: its title, and suggested values


def goal_subjects(project: Project) -> Subjects:
    """The parts of the goal that are set come first."""
    goal = project.goal
    subjects = {
        LIMIT + name: (f"{resource_title(project, name)} limit", _around(goal.limits.get(name, 0)))
        for name in sorted(project.resources, key=lambda name: name not in goal.limits)
    }
    target = {"target": ("Target", _targets(goal.target or 0.99))}
    if LOSS_COST in goal_parts(project):
        price = project.economics.loss_cost if project.economics else 0
        prices = ", ".join(format_number(price * factor) for factor in (0.25, 0.5, 1, 2, 4))
        subjects = {LOSS_COST: ("Loss cost", prices if price else "")} | subjects
    return target | subjects if goal.minimises == "cost" else subjects | target


def setting_subjects(settings: type[BaseModel]) -> Subjects:
    """Those that the papers sweep come first."""
    fields = settings.model_fields
    names = sorted(fields, key=lambda name: name not in ("variant", "angle", "crossover", "mutation"))
    return {name: (fields[name].title or name, _setting_values(fields[name])) for name in names}


def _targets(target: float) -> str:
    """From ten times as much failure to a tenth of it."""
    targets = (1 - (1 - Decimal(repr(target))) * tenths / 10 for tenths in (100, 50, 10, 5, 1))
    return ", ".join(repr(float(value)) for value in targets if 0 < float(value) < 1)


def _around(limit: float) -> str:
    """About ten round steps, a fifth to either side."""
    if limit <= 0:
        return ""
    rough = limit / 25
    step = max(factor * 10.0 ** floor(log10(rough)) for factor in (1, 2, 5) if factor <= 10 ** (log10(rough) % 1))
    return ":".join(format_number(steps * step) for steps in (round(0.8 * limit / step), round(1.2 * limit / step), 1))


def _setting_values(field: FieldInfo) -> str:
    if options_of(field):
        return "all"
    if any(getattr(bound, "le", None) == 1 for bound in field.metadata):
        return "0.1:1:0.1"
    if not field.default:
        return ""
    return ", ".join(format_number(type(field.default)(field.default * factor)) for factor in (0.5, 1, 2))
