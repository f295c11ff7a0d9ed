"""What a report is made of. The templates know these kinds, and nothing about reliability."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from rapcore.analysis import TextTable
from rapcore.charts import Chart, as_svg
from rapcore.tables.sheets import Cell, Sheet, Success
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
    leading: bool = False  # stays on the page of what follows it


@dataclass(frozen=True)
class Bullets:
    lines: Sequence[str]
    caution: bool = False


@dataclass(frozen=True)
class Callout:
    text: str


@dataclass(frozen=True)
class Figures:
    """A row of large numbers, each under its title."""

    rows: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class PageBreak:
    pass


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
    last: bool = False  # on its page, and made to fit what is left of it


Block = Heading | Paragraph | Bullets | Callout | Figures | PageBreak | Facts | Table | Picture


def chart_picture(chart: Chart) -> Picture:
    return Picture(as_svg(chart, WIDTH))


def paragraphs(text: str, small: bool = False) -> list[Block]:
    return [Paragraph(printable(line), small) for line in re.split(r"[\r\n]+", text) if line.strip()]


def explained(title: str, small_print: str) -> list[Block]:
    return [Heading(title, 2), *paragraphs(" ".join(small_print.splitlines()), small=True)]


def callout(text: str) -> Callout:
    return Callout(printable(text))


def bullets(lines: Iterable[str], caution: bool = False) -> Bullets:
    return Bullets([printable(line).strip() for line in lines if line], caution)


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


def text_table(source: TextTable, most: int | None = None) -> Table:
    rows, bar = source.rows[:most], source.share_column
    numeric = [any(row[column].value is not None for row in rows) for column in range(len(source.headers))]
    made = table(source.headers, [[cell.text for cell in row] for row in rows], numeric)
    return made if bar is None else replace(made, bar_column=bar, bars=[row[bar].value or 0.0 for row in rows])
