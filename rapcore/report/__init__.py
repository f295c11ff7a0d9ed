"""The report: one list of blocks, set as a web page by Jinja or as a PDF by Typst. Neither reads text as markup."""

import json
from dataclasses import asdict, replace
from pathlib import Path

from rapcore.decision import Around, around_the_answer
from rapcore.decision.searches import Cancel
from rapcore.report.blocks import FONTS, Block, Picture
from rapcore.report.contents import leading_design, report_blocks
from rapcore.report.pictures import with_named_fonts
from rapcore.tables.designs import Selection
from rapcore.text import printable
from rapcore.version import __version__

__all__ = ["leading_design", "report_bytes"]
_TEMPLATES = Path(__file__).parent


def report_bytes(selection: Selection, suffix: str, around: Around | None = None, cancel: Cancel = None) -> bytes:
    """A PDF for the suffix .pdf, and otherwise a web page that needs no other file.

    The report looks around its leading design, unless that is done already or the designs come from no search.
    """
    if around is not None and (not around.done or around.design not in selection.designs):
        around = None
    if around is None and selection.result is not None and selection.designs:
        around = around_the_answer(selection.project, leading_design(selection), selection.result, cancel)
    page: dict[str, object] = {
        "title": printable(selection.project.name) or "Untitled project",
        "product": f"RAP Studio {__version__}",
        "fonts": FONTS,
        "blocks": [_plain(block) for block in report_blocks(selection, around)],
    }
    return _pdf(page) if suffix.lower() == ".pdf" else _html(page)


def _plain(block: Block) -> dict[str, object]:
    if isinstance(block, Picture):
        block = replace(block, svg=with_named_fonts(block.svg))
    return {"kind": type(block).__name__.lower(), **asdict(block)}


def _html(page: dict[str, object]) -> bytes:
    from jinja2 import Environment, StrictUndefined

    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    return environment.from_string((_TEMPLATES / "page.html").read_text("utf-8")).render(page).encode()


def _pdf(page: dict[str, object]) -> bytes:
    import typst

    content = typst.compile((_TEMPLATES / "page.typ").read_bytes(), sys_inputs={"page": json.dumps(page)})
    assert isinstance(content, bytes)
    return content
