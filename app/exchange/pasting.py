"""Pasted cells as a file for the import."""

import csv
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from app.widgets.clipboard import from_clipboard
from rapcore import InputError
from rapcore.tables import read_tables
from rapcore.tables.reading.headings import heading_count


@contextmanager
def pasted_table(subsystem: str) -> Iterator[Path | None]:
    """None unless the cells start with known headings. Versions that name no subsystem belong to `subsystem`."""
    with TemporaryDirectory() as folder:
        try:
            found = _written(Path(folder, "Pasted cells.tsv"), from_clipboard(), subsystem)
        except InputError:
            found = None
        yield found


def _written(path: Path, lines: list[list[str]], subsystem: str) -> Path | None:
    def write(rows: list[list[str]]) -> None:
        with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
            csv.writer(file, "excel-tab").writerows(rows)

    if len(lines) < 2:
        return None
    write(lines)
    (table,) = read_tables(path)
    if table.use is None or table.header != 0 or heading_count(lines[0], table.use) < 2:
        return None
    if subsystem and table.use == "catalog" and all(column.role != "Subsystem" for column in table.columns):
        write([["Subsystem", *lines[0]], *([subsystem, *line] for line in lines[1:])])
    return path
