"""The columns that the kinds of system share."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from app.terms import TERMS
from app.widgets import NAME, Column, amount, column_for
from rapcore.model import CapacityVersion, Project, RepairableVersion, Subsystem
from rapcore.model.fields import Described, Sort, described, fields_of
from rapcore.model.tree import has_assemblies
from rapcore.model.up_down import availability_of
from rapcore.text import format_success, resource_title

SUBSYSTEM_COLUMNS = (Column("Subsystem", ("name",), NAME, TERMS["Subsystem"]), *map(column_for, fields_of(Subsystem)))
REPAIR_COLUMNS = tuple(column_for(described(RepairableVersion, name)) for name in ("mtbf", "mttr"))


def version_columns(project: Project, behaviour: Sequence[Column], fields: Sequence[Described]) -> list[Column]:
    """Of the `fields`, the amounts of money stand beside the cost."""
    cost, *uses = (
        Column(
            resource_title(project, name),
            ("uses", name),
            amount(project.measures.get(name, "")),
            f"The {name} of one unit.",
            "0",
        )
        for name in project.resources
    )
    money = project.measures.get("cost", "")
    if has_assemblies(project.system):
        behaviour = [_closed_to_assemblies(column, first=not number) for number, column in enumerate(behaviour)]
        cost = replace(
            cost, explanation=f"{cost.explanation} For an assembly, what a copy costs besides its subsystems."
        )
    prices = [column_for(field, money) for field in fields if field.about.sort is Sort.MONEY]
    others = [column_for(field) for field in fields if field.about.sort is not Sort.MONEY]
    return [Column("Version", ("name",), NAME, TERMS["Version"]), *behaviour, cost, *prices, *uses, *others]


def _closed_to_assemblies(column: Column, first: bool) -> Column:
    def locked(version: Any) -> str | None:
        if not version.is_assembly:
            return column.locked(version)
        count = len(version.subsystems)
        return f"{count} subsystem{'s' * (count != 1)}" if first else "–"

    return replace(column, locked=locked)


def implied_availability(version: CapacityVersion | RepairableVersion) -> str:
    up = availability_of(version.mtbf, version.mttr)
    return "–" if up is None else format_success(1 - up, 3)
