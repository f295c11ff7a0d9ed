"""A column that the user has corrected is read in the same way in the next table with that heading."""

import json
from dataclasses import replace

from app.folders import preferences
from rapcore.tables import Table
from rapcore.tables.reading.headings import read_heading
from rapcore.tables.reading.layout import corrected

_KEY = "exchange/meanings"
_MOST = 500


def _meanings() -> dict[str, str]:
    try:
        return dict(json.loads(str(preferences().value(_KEY, "{}"))))
    except (ValueError, TypeError):
        return {}


def _name(table: Table, index: int) -> str:
    return f"{table.use}: {table.title(index).casefold()}"


def remember_corrections(table: Table) -> None:
    new = {_name(table, index): column.heading for index, column in table.corrections.items() if table.title(index)}
    kept = [each for each in _meanings().items() if each[0] not in new][-_MOST:]
    preferences().setValue(_KEY, json.dumps(dict(kept) | new))


def as_corrected_before(table: Table) -> Table:
    meanings = _meanings()
    for index in range(len(table.columns)):
        heading = meanings.get(_name(table, index))
        if table.use and (column := read_heading(str(heading), table.use, short=True)):
            note = f"As you chose for an earlier table, {table.column_words(index)} is “{column.heading}”."
            table = corrected(replace(table, grid=replace(table.grid, notes=(*table.grid.notes, note))), index, column)
    return table
