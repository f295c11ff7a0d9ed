"""A field's description is all that checks, files, tables and the report need of it."""

from pathlib import Path

import pytest

import rapcore
from rapcore.model.aspects import differences
from rapcore.model.fields import Sort, plain_fields
from rapcore.model.places import value_at, with_values
from rapcore.model.tree import rebuilt, site_at, subsystems_in, versions_in, walk
from rapcore.report import report_bytes
from rapcore.tables import Selection, catalog_sheets, import_tables, read_tables, write_sheets

FORMATS = (Path(__file__).parents[3] / "docs" / "reference" / "formats.md").read_text("utf-8")
VALUES = {Sort.COUNT: 2, Sort.MONEY: 1.25, Sort.SHARE: 0.125, Sort.CHANCE: 0.875, Sort.HOURS: 300.0}


def numeric_fields():
    for name in ("lev4", "fyffe14", "data_centre"):
        system = rapcore.example(name).system
        for site in subsystems_in(system)[0], versions_in(system)[0]:
            for field in plain_fields(type(site.item)):
                if field.about.sort in VALUES:
                    yield pytest.param(name, site.place, field, id=f"{system.kind} {field.heading}")


@pytest.mark.parametrize(("name", "owner", "field"), list(numeric_fields()))
def test_a_field_is_checked_exported_imported_and_reported(name, owner, field, tmp_path):
    example, place, value = rapcore.example(name), (*owner, *field.place), VALUES[field.about.sort]
    value += value_at(example, place) == value
    fitting = {"any": {"same": 0.5}, "same": {"any": 0.0}}.get(field.place[-1], {})  # the one is a part of the other
    shared = {(*owner, "common_cause", other): share for other, share in fitting.items()}
    project = with_values(example, shared | {place: value})
    assert differences(example, project) == {"catalog"}
    assert project.format_version >= field.about.since and f"`{field.place[-1]}`" in FORMATS
    assert place in [problem.place for problem in rapcore.problems(with_values(example, {place: -1}))]
    write_sheets(tmp_path / "catalog.xlsx", catalog_sheets(project))
    assert value_at(import_tables(read_tables(tmp_path / "catalog.xlsx")).project, place) == value
    report = report_bytes(Selection(project, []), ".html").decode().replace("&#39;", "'")
    assert field.heading in report and field.about.assumption in report


def test_the_walk_gives_each_part_once_with_its_address():
    project = rapcore.example("pump_station")
    sites = list(walk(project.system))
    assert [site.path for site in sites[:2]] == [("Intake screens",), ("Intake screens", "Bar screen 450")]
    assert len(sites) == len({site.place for site in sites}) == 4 + 9
    for site in sites:
        assert value_at(project, site.place) is site.item
        assert site_at(project.system, (*site.place, "name")) == site
    renamed = rebuilt(project.system, version=lambda version: version.replace(name=version.name.upper()))
    assert [site.item.name for site in versions_in(renamed)] == [
        s.item.name.upper() for s in versions_in(project.system)
    ]
