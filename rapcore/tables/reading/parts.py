"""How many of each part of a parts list there are in the whole product."""

import re
from collections import defaultdict
from itertools import accumulate
from math import isclose

from rapcore.tables.reading.cells import Cells
from rapcore.tables.reading.counts import OUTLINE, depths, designators, voting
from rapcore.tables.reading.data_rows import figure
from rapcore.tables.reading.failures import failure_rate
from rapcore.tables.reading.meanings import FAILURE, key


def read_voting(cells: Cells, row: int, role: str) -> tuple[int, int] | None:
    if not (text := cells.text(row, role)):
        return None
    if (vote := voting(text)) is None or not 1 <= vote[0] <= vote[1]:
        raise cells.fault(row, role, f"“{text[:60]}” is no voting. Write it like 2oo3, or 3 × 50%")
    return vote


def part_counts(cells: Cells, rows: list[int]) -> dict[int, int | None]:
    """By row, without parts of which there is none, and without assemblies whose own parts are listed."""
    own = {row: cells.attempt(_count, cells, row) for row in rows}
    parents, counts = _parents(cells, rows), dict[int, int | None]()
    inside = defaultdict[int, list[int]](list)
    for row, count in own.items():
        copies = counts.get(parents[row]) if row in parents else 1
        counts[row] = None if count is None else count * (1 if copies is None else copies)
        if row in parents:
            inside[parents[row]].append(row)
    for row, parts in inside.items():
        cells.attempt(_check_assembly, cells, row, {part: own[part] or 0 for part in parts})
    if not inside:
        _doubt_sums(cells, own)
    for row in (row for row, count in counts.items() if count == 0):
        cells.account.note(f"Left out: row {row + 1} ({cells.name(row)}), of which there is none.")
    return {row: count for row, count in counts.items() if count != 0 and row not in inside}


def _count(cells: Cells, row: int) -> int | None:
    places, vote = designators(cells.raw(row, "Part")), read_voting(cells, row, "Voting")
    count = cells.count(row, "Quantity")
    if count is None:
        return vote[1] if vote else places if places > 1 else None if cells.has("Quantity") else 1
    if vote and vote[1] != count:
        raise cells.fault(row, "Voting", f"it has {vote[1]} units, but the quantity is {count}")
    if places > 1 and count not in (0, places):
        cells.account.warn(f"{cells.label(row)} names {places} places, but its quantity of {count} was taken.")
    return count


def _parents(cells: Cells, rows: list[int]) -> dict[int, int]:
    """An assembly stands above its parts."""
    parents, above, named = dict[int, int](), list[int](), dict[str, int]()
    levels = {row: _level(cells, row) for row in rows if cells.has("Outline level")}
    depth = dict(zip(levels, depths(list(levels.values())), strict=True))
    for row in rows:
        if row in depth:
            above = [*(each for each in above if depth[each] < depth[row]), row]
            parents |= {row: above[-2]} if above[1:] else {}
        elif parent := key(cells.raw(row, "Parent")):
            if parent in named:
                parents[row] = named[parent]
            elif any(key(cells.raw(each, "Part")) == parent for each in rows):
                raise cells.fault(row, "Parent", "an assembly's row must stand above those of its parts")
        named[key(cells.raw(row, "Part"))] = row
    return parents


def _level(cells: Cells, row: int) -> str:
    if re.fullmatch(OUTLINE, text := cells.raw(row, "Outline level")):
        return text
    if (level := cells.count(row, "Outline level")) is None:
        raise cells.fault(row, "Outline level", "the level is missing. Write it like 2 or 1.4")
    return str(level)


def _check_assembly(cells: Cells, row: int, parts: dict[int, int]) -> None:
    """Its figure is usually the sum of its parts', and must not count twice."""
    if cells.filled(row, "Voting"):
        raise cells.fault(row, "Voting", "give the parts of a redundant assembly by their path, as in A > Copy > Part")
    total = sum(count * (failure_rate(cells, part) or 0) for part, count in parts.items())
    is_sum = not cells.filled(row, *FAILURE) or isclose(failure_rate(cells, row) or -1, total, rel_tol=0.02)
    words = cells.words("Outline level" if cells.has("Outline level") else "Parent")
    told = f"{cells.label(row)} is an assembly by {words}, so its parts were read in its place"
    if is_sum:
        cells.account.note(f"{told}.")
    else:
        cells.account.warn(f"{told}. Its own figure is not their sum: if it also fails by itself, list that as a part.")


def _doubt_sums(cells: Cells, counts: dict[int, int | None]) -> None:
    """Indented parts lose their indent on the way in, but their assembly's rate gives it away."""
    rows = list(counts)
    totals = [figure(cells, row, "Failure rate") * (counts[row] or 0) for row in rows]
    for at, row in enumerate(rows):
        if (own := figure(cells, row, "Failure rate")) and own in list(accumulate(totals[at + 1 : at + 100]))[1:]:
            told = f"{cells.label(row)} fails as often as the rows below it together"
            cells.account.warn(f"{told}. If it is their assembly, delete it or add a column “Level”.", once="sum")
