"""The report: one list of blocks, set as a web page by Jinja or as a PDF by Typst. Neither reads text as markup."""

import json
import os
from dataclasses import asdict
from pathlib import Path

from rapcore.files.atomic import write_atomically
from rapcore.files.designs import Selection
from rapcore.files.report.blocks import FONTS, Block, Picture
from rapcore.files.report.contents import report_blocks
from rapcore.model import InputError
from rapcore.text import printable
from rapcore.version import __version__

__all__ = ["check_suffix", "write_report"]
_TEMPLATES = Path(__file__).parent


def check_suffix(path: str | os.PathLike[str]) -> None:
    if Path(path).suffix.lower() not in (".pdf", ".html", ".htm"):
        raise InputError(f"{path}: A report's name ends in .pdf or .html.")


def write_report(path: str | os.PathLike[str], selection: Selection) -> None:
    """The suffix, .pdf or .html, says which kind. Raises OSError if the file cannot be written."""
    check_suffix(path)
    page: dict[str, object] = {
        "title": printable(selection.project.name) or "Untitled project",
        "product": f"RAP Studio {__version__}",
        "fonts": FONTS,
        "blocks": [_plain(block) for block in report_blocks(selection)],
    }
    write_atomically(path, _pdf(page) if Path(path).suffix.lower() == ".pdf" else _html(page))


def _plain(block: Block) -> dict[str, object]:
    if isinstance(block, Picture):  # Typst knows no generic font names
        block = Picture(block.svg.replace('font-family="sans-serif"', f'font-family="{", ".join(FONTS)}, sans-serif"'))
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
