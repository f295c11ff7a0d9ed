"""Reads CSV and TSV in whatever encoding and with whatever separator they were saved."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, pairwise

from rapcore.model import InputError
from rapcore.storage.decoding import decode, unicode_encoding
from rapcore.tables.reading.grid import MAX_CELLS, MAX_COLUMNS, Grid, limited, tidy
from rapcore.tables.reading.headings import known_headings
from rapcore.tables.sheets import unguarded

_SEPARATORS = "\t;,|"  # a tie goes to the earlier one, which is less likely to be part of a cell
_SAMPLE = 100_000  # characters or bytes from which things are guessed
_END = "\0"  # cannot occur in decoded text
_LATIN_PAGES = ("cp1252", "mac_roman", "cp1250", "cp850")
_OTHER_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "big5", "cp949"]
_USUAL_SIGNS = "€£¥°µ²³–—‘’“”„«»×§®™½\xa0"


def read_delimited(source: str, content: bytes, encoding: str | None) -> Grid:
    certain = encoding or unicode_encoding(content)
    encoding = certain or _code_page(content[:_SAMPLE])
    text = decode(content, encoding, "a table").rstrip()
    if re.match(r'\s*(\{\s*"|\[\s*[{\[]|<[?!a-zA-Z][^,;\t]*\n)', text):
        raise InputError("This is JSON, XML or a web page, not a table. Import CSV, TSV or XLSX.")
    if sum(map(text.count, _SEPARATORS + "\n")) > 2 * MAX_CELLS:
        raise InputError(f"The table has more than the limit of {MAX_CELLS:,} cells.")
    notes = []
    if not certain and (word := next((w for w in re.split(r'[\s,;"]', text) if not w.isascii()), "")):
        notes.append(
            f"The file does not name its encoding. It was read as {encoding}, which gives “{word[:40]}”. "
            "If that is wrong, set the encoding for the import."
        )
    if declared := re.match(r'"?sep=([^\r\n"])"?[,;]*(\r\n?|\n)', text, re.IGNORECASE):  # Excel's own first line
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fit(text[:_SAMPLE], candidate))
    return Grid(source, limited(_rows(text, separator)), "", separator, encoding, tuple(notes))


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    number = 0
    reader = csv.reader(io.StringIO(f"{text}\n{_END}", newline=None), delimiter=separator, skipinitialspace=True)
    try:
        for number, row in enumerate(reader, start=1):
            if row == [_END]:
                return
            if row and _END in row[-1]:
                raise InputError(f"Row {number}: a quotation mark is opened and never closed.")
            yield [_cell(cell) if cell else "" for cell in row]
    except csv.Error as error:
        raise InputError(f"Row {number + 1}: a cell is too long, or a quotation mark is never closed.") from error


def _cell(text: str) -> str:
    text = tidy(text)
    return text[2:-1] if text.startswith('="') and text.count('"') == 2 and text.endswith('"') else unguarded(text)


def _fit(text: str, separator: str) -> tuple[int, int]:
    """(the most known headings in a row, how many rows share one width above 1)."""
    rows: list[list[str]] = []
    with suppress(InputError):  # a wrong separator, or the end of the sample, may cut a quoted cell
        rows.extend(islice(filter(any, _rows(text, separator)), 60))
    headings, width = max(((known_headings(row[:MAX_COLUMNS]), len(row)) for row in rows), default=(0, 0))
    if headings and width == 1:  # one column, whose commas are decimal marks
        return headings, 0
    return headings, max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)


def _code_page(sample: bytes) -> str:
    """A short table is too little for statistics, so Latin text is judged by whether it reads as words."""
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", sample)]
    if sum(length for length in runs if length > 2) > sum(runs) / 2:
        from charset_normalizer import from_bytes

        words = b" ".join(word for word in re.split(rb"[\s,;]", sample) if not word.isascii())
        if match := from_bytes(words, cp_isolation=_OTHER_PAGES).best():
            return match.encoding
    return min(_LATIN_PAGES, key=lambda page: _oddness(sample.decode(page, "replace")))


def _oddness(text: str) -> int:
    odd = 0
    for (before, letter), after in zip(pairwise(" " + text), text[1:] + " ", strict=True):
        if letter.isascii():
            continue
        if letter.isalpha():
            odd += (letter.isupper() and before.isalpha() and (before.islower() or after.islower())) or letter in "ƒªºˆ"
        else:
            odd += letter not in _USUAL_SIGNS or (before.isalpha() and after.isalpha() and letter not in "’\xa0")
    return odd
