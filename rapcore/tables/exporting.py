"""A project's catalog and demand curve as tables that the import reads back."""

from collections.abc import Iterable, Iterator

from rapcore.model import Project
from rapcore.model.fields import plain_fields
from rapcore.model.systems import SUBSYSTEM_TYPES, SYSTEM_TYPES, VERSION_TYPES
from rapcore.model.tree import Site, top_level
from rapcore.tables.paths import path_text
from rapcore.tables.reading.channels import RATES
from rapcore.tables.reading.failures import Row
from rapcore.tables.reading.fields import headings_of, write_fields
from rapcore.tables.reading.headings import Column, resource_column
from rapcore.tables.reading.kinds import KINDS
from rapcore.tables.reading.meanings import COST, PRICES, RESOURCE, USUAL_RESOURCES
from rapcore.tables.sheets import Sheet
from rapcore.text import resource_title

SUBSYSTEM_HEADINGS = headings_of(*SUBSYSTEM_TYPES)
SYSTEM_HEADINGS = headings_of(*SYSTEM_TYPES)  # on the first row only
_UNITS = {"MTBF": "h", "MTTR": "h", "Scale": "h", "Test intervals": "h"}
_UNITS |= dict.fromkeys(("Failure rate", *RATES.values()), "1/h")
_UNITS |= {field.heading: field.about.unit for field in plain_fields(*VERSION_TYPES) if field.about.unit}
_ORDER = [
    *PRICES[1:],
    *("Capacity", "Life", *RATES.values(), "MTBF", "MTTR", "Failure rate", "Scale", "Shape", "Alpha", "Beta"),
    *(f"{role}{end}" for role in ("Availability", "Probability", "Reliability") for end in ("", " low", " high")),
    *(heading for heading in headings_of(*VERSION_TYPES) if heading not in PRICES),
    *SUBSYSTEM_HEADINGS,
    *SYSTEM_HEADINGS,
]


def catalog_sheets(project: Project) -> list[Sheet]:
    """The catalog and, where there is one, the demand curve. A column that would be empty is left out."""
    system = project.system
    headings = {name: _resource_heading(project, name) for name in project.resources}

    def rows_of(sites: Iterable[Site]) -> Iterator[Row]:
        """An assembly's own row comes before those of its subsystems."""
        for site in sites:
            assemblies = {each.item.name: each for each in site.children() if each.item.is_assembly}
            for row in KINDS[system.kind].rows.write(system, site.item, headings):
                yield {"Subsystem": path_text(site.path)} | row | write_fields(site.item)
                if assembly := assemblies.get(row.get("Version")):
                    yield from rows_of(assembly.children())

    rows = list(rows_of(top_level(system)))
    if rows:
        rows[0] |= write_fields(system)
    used = {"Subsystem"} | {heading for row in rows for heading, cell in row.items() if cell is not None}
    header = [heading for heading in ("Subsystem", "Version", *headings.values(), *_ORDER) if heading in used]
    units = _UNITS | dict.fromkeys(("Capacity", "Level"), project.capacity_unit)
    titles = [Column(name, units[name]).heading if name in units else name for name in header]
    sheets = [Sheet("Catalog", titles, [list(map(row.get, header)) for row in rows])]
    if demand := getattr(system, "demand", ()):
        sheets.append(
            Sheet(
                "Demand",
                [Column("Level", units["Level"]).heading, "Duration"],
                [[row.level, row.weight] for row in demand],
            )
        )
    return sheets


def _resource_heading(project: Project, name: str) -> str:
    """“Weight (kg)” where that reads back as it is, and otherwise the explicit form."""
    unit, plain = project.measures.get(name, ""), resource_title(project, name)
    if name == "cost":
        return Column(COST, unit).heading
    column = Column(RESOURCE, unit, name)
    return plain if name in USUAL_RESOURCES and resource_column(plain) == column else column.heading
