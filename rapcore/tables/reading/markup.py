"""What openpyxl's streaming reader does not see: merged and hidden cells, formulas with no value, raised digits."""

import html
import io
import posixpath
import re
import zipfile
from dataclasses import dataclass
from xml.etree import ElementTree

from rapcore.tables.reading.grid import MAX_COLUMNS

_TAG = r"(?:\w+:)?"  # some programs prefix every tag
_FORMULA = re.compile(
    rf"<{_TAG}c\s([^<>]*)>\s*<{_TAG}f\b[^<>]*?(?:/>|>([^<]*)</{_TAG}f>)\s*(?:<{_TAG}v(?:\s[^<>]*)?>([^<]*)<)?"
)
_YES = "(?:1|true)"
_RUN = re.compile(rf"(<{_TAG}rPr>(?:(?!</{_TAG}rPr>).){{0,600}}</{_TAG}rPr>\s*<{_TAG}t\b[^<>]*>)([^<]+)", re.DOTALL)
_RAISED = str.maketrans("0123456789-−+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺")
_STRICT = {
    "http://purl.oclc.org/ooxml/spreadsheetml/main": "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    "http://purl.oclc.org/ooxml/officeDocument/": "http://schemas.openxmlformats.org/officeDocument/2006/",
}


@dataclass(frozen=True)
class Area:
    name: str  # such as “F2:F3”
    rows: range
    columns: range


@dataclass(frozen=True)
class Markup:
    merged: list[Area]
    hidden_rows: list[int]
    hidden_columns: frozenset[int]
    uncalculated: dict[int, dict[int, str]]  # the formulas by row and column


def as_seen(archive: zipfile.ZipFile) -> io.BytesIO:
    """A copy in the usual namespaces, whose text shows what is raised or struck through within a cell."""
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as new:
        for name in (name for name in archive.namelist() if "/media/" not in name):
            content = archive.read(name)
            for strict, usual in _STRICT.items():
                content = content.replace(strict.encode(), usual.encode())
            if b"rPr>" in content:
                content = _RUN.sub(_run_as_seen, content.decode(errors="replace")).encode()
            new.writestr(name, content)
    return copy


def _run_as_seen(run: re.Match[str]) -> str:
    start, text = run[1], html.unescape(run[2])
    if "superscript" in start:
        text = text.translate(_RAISED) if re.fullmatch(r"[-−+\d,) ]+", text) else f" [{text}]"
    if re.search(r"strike\b(?! val=.(0|false))", start):
        text = "".join(f"{letter}\u0336" for letter in text)
    return start + html.escape(text, quote=False)


def sheet_markups(archive: zipfile.ZipFile) -> dict[str, Markup]:
    """By the sheet's name."""
    path = next(name for name in archive.namelist() if re.fullmatch(r"xl/workbook\w*\.xml", name))
    book = ElementTree.fromstring(archive.read(path))
    links = ElementTree.fromstring(archive.read(f"xl/_rels/{posixpath.basename(path)}.rels"))
    targets = {link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))[1:] for link in links}
    # Programs that cannot calculate write 0 as each formula's value, and ask whoever opens the file to calculate.
    is_stale = any(re.fullmatch(_YES, each.get("fullCalcOnLoad", "")) for each in book.iterfind("{*}calcPr"))
    markups = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = next((value for name, value in sheet.items() if name.endswith("}id")), None)
        if sheet.get("state", "visible") == "visible" and targets.get(link) in archive.namelist():
            markups[sheet.get("name", "")] = _markup(archive.read(targets[link]).decode(errors="replace"), is_stale)
    return markups


def _markup(text: str, is_stale: bool) -> Markup:
    def hidden(tag: str) -> list[str]:
        return re.findall(rf"<{_TAG}{tag}(\s(?=[^<>]*\bhidden=.{_YES})[^<>]*)>", text)

    uncalculated: dict[int, dict[int, str]] = {}
    for attributes, formula, value in _FORMULA.findall(text):
        is_missing = not value and _attribute(attributes, "t") != "str"  # the empty text is a value
        if (is_missing or (is_stale and value == "0")) and (cell := _attribute(attributes, "r")):
            area = _area(cell)
            uncalculated.setdefault(area.rows[0], {})[area.columns[0]] = f"={html.unescape(formula) or '…'}"
    spans = [
        (int(_attribute(each, "min")) - 1, min(int(_attribute(each, "max")), MAX_COLUMNS)) for each in hidden("col")
    ]
    return Markup(
        merged=[_area(name) for name in re.findall(rf"<{_TAG}mergeCell\s+ref=.([A-Z]+\d+:[A-Z]+\d+)", text)],
        hidden_rows=[int(row) - 1 for each in hidden("row") if (row := _attribute(each, "r"))],
        hidden_columns=frozenset(column for span in spans for column in range(*span)),
        uncalculated=uncalculated,
    )


def _attribute(attributes: str, name: str) -> str:
    found = re.search(rf"""(?:^|\s){name}=["']([^"']*)""", attributes)
    return found[1] if found else ""


def _area(name: str) -> Area:
    from openpyxl.utils import range_boundaries

    left, top, right, bottom = range_boundaries(name)
    return Area(name, range(top - 1, bottom), range(left - 1, right))
