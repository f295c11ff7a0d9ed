"""Which rows of a catalog count: not totals, remarks, what is commented out, or what is out of use."""

import re
from decimal import Decimal
from itertools import accumulate

from rapcore.model import InputError, limits
from rapcore.tables.reading.cells import Cells
from rapcore.tables.reading.counts import SEVERAL, says_out_of_use, standing
from rapcore.tables.reading.grid import listed
from rapcore.tables.reading.meanings import COST, NAMES, has_word
from rapcore.tables.reading.table import TOTAL, TOTAL_WORDS
from rapcore.tables.sheets import Guarded
from rapcore.text.parsing import is_number
from rapcore.text.quantities import read_quantity

_SUMMED = ("Capacity", "Quantity", COST, "Failure rate")
_NO_UNIT = r"(?i)^(average|mean|(peak |system )?(load|demand)|peak|reserve margin):?$|^[%;] ?\w"


def data_rows(cells: Cells) -> list[int]:
    rows = cells.without_overflow()
    while rows and _is_remark(cells, rows[-1]):
        cells.account.note(f"Left out: row {rows[-1] + 1}, a remark.")
        rows = rows[:-1]
    kept: list[int] = []
    for row in _in_use(cells, _uncommented(cells, rows)):
        filled = filled_roles(cells, row)
        if not filled or _is_total(cells, row):
            cells.account.note(f"Left out: row {row + 1}.", once="row")
        elif filled in (["Version"], ["Part"]) and (filled == ["Part"] or not cells.has("Subsystem")):
            cells.account.warn(f"{cells.label(row)} has no data, and was left out.", once="no data")
        elif not _is_subtotal(cells, row, kept):
            kept.append(row)
    return kept


def filled_roles(cells: Cells, row: int) -> list[str]:
    return [role for role in cells.index if (cells.raw(row, role) if role in NAMES else cells.filled(row, role))]


def _tell(cells: Cells, what: str, rows: list[int]) -> None:
    if rows:
        cells.account.warn(f"{what}: {listed([f'row {row + 1} ({cells.name(row)})' for row in rows])}.")


def doubt_units(cells: Cells) -> None:
    """In a list of what exists, a name or a remark may say that its row is not one unit like the others."""

    def saying(pattern: str) -> list[int]:
        return [row for row in cells.rows if any(re.search(pattern, text) for text in cells.table.grid.rows[row])]

    if not cells.has("Quantity", "Voting"):
        _tell(cells, "Read as one unit, although its text speaks of several", saying(SEVERAL))
    if cells.has("Capacity") and not cells.has("Probability", "Probability low"):
        _tell(cells, "Read as firm capacity, although it may follow the weather", saying(r"(?i)\b(wind|solar|pv)\b"))
        _tell(cells, "Read as a unit, although it may be a summary or a comment", saying(_NO_UNIT))


def _uncommented(cells: Cells, rows: list[int]) -> list[int]:
    """“#1 Boiler” is a name, and so is whatever every row starts with, or a workbook holds."""
    grid = cells.table.grid
    firsts = {row: next(filter(None, grid.rows[row])) for row in rows}
    marked = [r for r, text in firsts.items() if re.match("#(?![A-Z/0]+[!?]?$)|//", text) and type(text) is not Guarded]
    sentences = [row for row in marked if len(filled_roles(cells, row)) < 2 and firsts[row][1:2] in " /#"]
    marked = [row for row in marked if row not in sentences] if len(marked) < len(rows) else []
    comments = [row for row in marked if grid.separator and not re.match(r"# ?\d", firsts[row])]
    _tell(cells, "Left out, as commented out", comments)
    _tell(cells, "Read like any other, although it may be commented out", [r for r in marked if r not in comments])
    dropped = {*sentences, *comments}
    return [row for row in rows if row not in dropped]


def _in_use(cells: Cells, rows: list[int]) -> list[int]:
    """A planned unit with a price is on offer."""
    if not cells.has("Status"):
        said = [row for row in rows if any(map(says_out_of_use, cells.table.grid.rows[row]))]
        _tell(cells, "Read like any other, although its text says that it may be out of use", said)
        return rows
    is_asked, words, title = cells.heads("Status"), cells.words("Status"), cells.table.title(cells.index["Status"])
    found = {row: standing(text, title, is_asked) for row in rows if (text := cells.raw(row, "Status"))}
    out = {row for row, each in found.items() if each == "gone" or (each == "planned" and not figure(cells, row, COST))}
    _tell(cells, f"Left out, as {words} says that they are out of use", sorted(out))
    unclear = [row for row, each in found.items() if each != "used" and row not in out and (each or is_asked)]
    _tell(cells, f"Read like any other, although {words} does not say that they are in use", unclear)
    return [row for row in rows if row not in out]


def _is_remark(cells: Cells, row: int) -> bool:
    *before, text = cells.table.grid.rows[row]
    return not any(before) and len(before) <= min(cells.index.values(), default=0) and not is_number(text)


def _is_total(cells: Cells, row: int) -> bool:
    """A subsystem may really be called “Total”, but then its row names a version or gives an alpha."""
    names = [name for role in (*NAMES, "Alpha") if (name := cells.raw(row, role))]
    if not names:
        return bool(TOTAL.fullmatch(next(filter(None, cells.table.grid.rows[row]))))
    return len(names) == 1 and bool(TOTAL.fullmatch(names[0]))


def _is_subtotal(cells: Cells, row: int, above: list[int]) -> bool:
    """“Total coal” may be a sum or a plant, so the figures decide. The user is told either way."""
    names = [name for role in NAMES if (name := cells.raw(row, role))]
    if len(names) != 1 or not above or not has_word(TOTAL_WORDS, names[0]):
        return False
    for role in _SUMMED:
        sums = list(accumulate(figure(cells, each, role) for each in reversed(above[-limits.MAX_SUBSYSTEMS :])))
        if (own := figure(cells, row, role)) and own in sums[1:]:
            cells.account.note(f"Left out: row {row + 1} (“{names[0][:60]}”), which adds up the rows above.")
            return True
    if cells.filled(row, *_SUMMED):
        cells.account.warn(f"{cells.label(row)} was read like any other. If it is a sum, delete it.")
    return False


def figure(cells: Cells, row: int, role: str) -> Decimal:
    """As written, and 0 for what is no number."""
    try:
        return read_quantity(cells.raw(row, role), cells.table.decimal).number
    except InputError:
        return Decimal(0)
