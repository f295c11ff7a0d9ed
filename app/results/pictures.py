"""Saving plots and the block diagram as pictures."""

from collections.abc import Callable
from pathlib import Path

import pyqtgraph as pg
from PySide6.QtCore import QBuffer, QIODevice
from PySide6.QtGui import QImage, QImageWriter
from PySide6.QtWidgets import QApplication, QGraphicsView, QMenu, QPushButton, QWidget

from app.diagram import diagram_image
from app.document import Document
from app.plots import Plot
from app.theme import icon
from rapcore import charts
from rapcore.diagram import Drawing, as_svg

Picture = QWidget | Drawing
_SHARPNESS = 2
_PNG, _SVG = "PNG picture (*.png)", "SVG drawing (*.svg)"


def _image(picture: Picture) -> QImage:
    if isinstance(picture, Drawing):
        return diagram_image(picture)
    image = QImage(picture.size() * _SHARPNESS, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(_SHARPNESS)
    items = picture.scene().items() if isinstance(picture, QGraphicsView) else []
    dots = [item for item in items if isinstance(item, pg.ScatterPlotItem)]
    for item in dots:  # else they are painted from pixmaps made for the screen
        item.setExportMode(True)
    QWidget.render(picture, image)  # a plot has another `render` of its own
    for item in dots:
        item.setExportMode(False)
    return image


def _svg(picture: Picture) -> str:
    """Empty for a picture that is neither a chart nor a diagram."""
    if isinstance(picture, Plot):
        return charts.as_svg(picture.chart, height=460)
    return as_svg(picture) if isinstance(picture, Drawing) else ""


def _png(image: QImage) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


class PictureButton(QPushButton):
    """`source` gives what is on show, and a name for its file."""

    def __init__(self, source: Callable[[], tuple[str, Picture] | None], document: Document) -> None:
        super().__init__(icon("image-outline"), "Picture  ")
        self._source, self._document = source, document
        self.setProperty("role", "quiet")
        menu = QMenu(self)
        menu.addAction("Save as…", self._save)
        menu.addAction("Copy", self._copy)
        self.setMenu(menu)

    def _copy(self) -> None:
        if shown := self._source():
            QApplication.clipboard().setImage(_image(shown[1]))

    def _save(self) -> None:
        from app.exchange import save_file

        if not (shown := self._source()):
            return
        name, picture = shown
        image, svg = _image(picture), _svg(picture)

        def content(path: Path) -> bytes:
            return svg.encode() if svg and path.suffix.lower() == ".svg" else _png(image)

        save_file(self, "Save picture", f"{self._document.title} {name}", [_PNG, _SVG] if svg else [_PNG], content)
