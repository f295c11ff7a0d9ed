"""A drawing as an SVG picture."""

from collections.abc import Iterable, Iterator
from html import escape

from rapcore.diagram.shapes import PAPER_COLOURS, Block, Drawing, Point


def _points(points: Iterable[Point]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


def _text(text: str) -> str:
    return escape("".join(character if character.isprintable() else " " for character in text))


def _block(block: Block) -> Iterator[str]:
    yield f'<g transform="translate({block.x:.1f} {block.y:.1f})"><title>{_text(block.description)}</title>'
    for box in block.boxes:
        dashes = ' stroke-dasharray="3 2"' if box.dashed else ""
        yield (
            f'<rect x="{box.x:g}" y="{box.y:g}" width="{box.width:g}" height="{box.height:g}" rx="{box.radius:g}" '
            f'fill="{PAPER_COLOURS[box.fill]}" stroke="{PAPER_COLOURS[box.edge]}" stroke-width="{box.stroke:g}"'
            f"{dashes}/>"
        )
    for label in block.labels:
        yield (
            f'<text x="{label.x:g}" y="{label.y + 0.35 * label.size:.1f}" font-size="{label.size}" '
            f'font-weight="{"bold" if label.bold else "normal"}" fill="{PAPER_COLOURS[label.colour]}">'
            f"{_text(label.text)}</text>"
        )
    yield "</g>"


def as_svg(drawing: Drawing) -> str:
    """One `svg` element, fit for a file of its own or for an HTML page."""
    width, height, line = f"{drawing.width:.0f}", f"{drawing.height:.0f}", PAPER_COLOURS["line"]
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        'font-family="sans-serif" text-anchor="middle" role="img" aria-label="Block diagram">',
        f'<rect width="{width}" height="{height}" fill="{PAPER_COLOURS["paper"]}"/>',
    ]
    for wire in drawing.wires:
        lines.append(f'<polyline points="{_points(wire.points)}" fill="none" stroke="{line}" stroke-width="1.4"/>')
        if wire.arrow:
            lines.append(f'<polygon points="{_points(wire.head)}" fill="{line}"/>')
    for block in drawing.blocks:
        lines += _block(block)
    return "\n".join([*lines, "</svg>"])
