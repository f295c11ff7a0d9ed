"""A chart or a diagram as a file of its own, at its size in print."""

import re

from rapcore.report.blocks import FONTS

PER_MM = 4  # an SVG's units, which makes the 12 of its letters 8.5 points
_DOTS_PER_INCH, _MOST_DOTS = 300, 8000
_SIZE = re.compile(r'width="(\d+)" height="(\d+)"')
_PAGE = """#set page(width: {0:g}mm, height: {1:g}mm, margin: 0pt)
#place(image(bytes(sys.inputs.svg), format: "svg", width: 100%, height: 100%))"""


def with_named_fonts(svg: str) -> str:
    """Typst knows no generic font names."""
    return svg.replace('font-family="sans-serif"', f'font-family="{", ".join(FONTS)}, sans-serif"')


def picture_bytes(svg: str, suffix: str) -> bytes:
    """SVG or PDF for those suffixes, and otherwise PNG."""
    import typst

    size = _SIZE.search(svg)
    assert size is not None
    width, height = (int(units) / PER_MM for units in size.groups())
    svg = with_named_fonts(svg.replace(size[0], f'width="{width:g}mm" height="{height:g}mm"', 1))
    if suffix.lower() == ".svg":
        return svg.encode()
    page = _PAGE.format(width, height).encode()
    sharpness = min(_DOTS_PER_INCH, _MOST_DOTS * 25.4 / max(width, height))
    content = typst.compile(
        page, format="pdf" if suffix.lower() == ".pdf" else "png", ppi=sharpness, sys_inputs={"svg": svg}
    )
    assert isinstance(content, bytes)
    return content
