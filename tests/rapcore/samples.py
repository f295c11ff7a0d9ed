"""What the tests of files, of the command line and of the window's import share."""

import csv
import io
from pathlib import Path

import rapcore
from rapcore.tables import Selection, import_tables, read_tables

DATA = Path(__file__).parents[1] / "data"
TABLES = DATA / "tables"
KINDS = ("capacity", "mission", "tunable")
AWKWARD_NAMES = ["=1+1", "<b>x</b>", "A&B", "+49", "-x", "@home", "1-2", "007", "1E3", "Mar-1", "TRUE", "'=x", "a;=b"]


def saved(kind):
    """A project in format version 1. Between them, the three use every field."""
    return rapcore.load(DATA / "format1" / f"{kind}.json")


def pinned(project):
    designs = [rapcore.evaluate(project, pin.design) for pin in project.pinned]
    return Selection(project, designs, names=[pin.name for pin in project.pinned])


def renamed(project, subsystem, version):
    """A one-subsystem project, with its pinned design, under other names."""
    data = project.model_dump()
    part, filling = data["system"]["subsystems"][0], data["pinned"][0]["design"]["subsystems"][0]
    part["name"], part["versions"][0]["name"] = subsystem, version
    filling.update(name=subsystem, counts={version: 2})
    return rapcore.Project.model_validate(data)


def csv_rows(path, delimiter=","):
    return list(csv.DictReader(io.StringIO(path.read_text("utf-8-sig")), delimiter=delimiter))


def imported(*paths, **options):
    return import_tables([table for path in paths for table in read_tables(path)], **options)
