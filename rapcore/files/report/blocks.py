"""What a report is made of. The templates know these kinds, and nothing about reliability."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from rapcore.files.sheets import Cell, Sheet, Success
from rapcore.text import format_number, format_success, printable

FONTS = ("Segoe UI", "Helvetica Neue", "Arial", "Liberation Sans", "Nimbus Sans", "Noto Sans", "DejaVu Sans")
WIDTH = 760  # of a picture that fills the page


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    text: str
    small: bool = False


@dataclass(frozen=True)
class Bullets:
    lines: Sequence[str]


@dataclass(frozen=True)
class Facts:
    rows: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[bool]  # by column
    bar_column: int | None = None
    bars: Sequence[float] = ()  # by row, from 0 to 1


@dataclass(frozen=True)
class Picture:
    svg: str


Block = Heading | Paragraph | Bullets | Facts | Table | Picture


def paragraphs(text: str, small: bool = False) -> list[Block]:
    return [Paragraph(printable(line), small) for line in re.split(r"[\r\n]+", text) if line.strip()]


def facts(rows: Mapping[str, str]) -> Facts:
    return Facts([(printable(name), printable(text)) for name, text in rows.items() if text])


def table(header: Iterable[str], rows: Sequence[Sequence[str]], numeric: Sequence[bool]) -> Table:
    return Table(list(map(printable, header)), [list(map(printable, row)) for row in rows], numeric)


def sheet_table(sheet: Sheet, digits: int) -> Table:
    def text(cell: Cell) -> str:
        if isinstance(cell, Success):
            return format_success(cell.failure)
        return format_number(cell, digits) if isinstance(cell, float) else "" if cell is None else str(cell)

    numeric = [not any(isinstance(row[column], str) for row in sheet.rows) for column in range(len(sheet.header))]
    return table(sheet.header, [list(map(text, row)) for row in sheet.rows], numeric)
