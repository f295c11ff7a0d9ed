"""Saving and copying plots, heat maps and the block diagram: on white, and at a chosen size."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QDialog, QDialogButtonBox, QMenu, QPushButton, QSpinBox, QWidget

from app.document import Document
from app.folders import preferences
from app.plots import Plot
from app.tasks import Task
from app.theme import icon
from app.widgets import column, form_layout, label
from rapcore import charts, diagram
from rapcore.analysis import TextTable
from rapcore.charts.heat import heat_svg

Picture = Plot | TextTable | diagram.Drawing
_KINDS = ["PNG picture (*.png)", "SVG drawing (*.svg)", "PDF drawing (*.pdf)"]
_SIDES = {"Width": 160, "Height": 100}  # millimetres
_SHORTEST, _LONGEST = 50, 600
_ADVICE = "A journal's column is about 85 mm wide. Letters keep their size, and a block diagram has a size of its own."


def _size() -> list[int]:
    kept = (str(preferences().value(f"picture/{side}")) for side in _SIDES)
    sides = (int(text) if text.isdecimal() else usual for text, usual in zip(kept, _SIDES.values(), strict=True))
    return [min(max(side, _SHORTEST), _LONGEST) for side in sides]


def _maker(picture: Picture) -> Callable[[str], bytes]:
    """Takes what is on show now. What it returns gives the file for a suffix, and may run in the background."""
    size = _size()
    if isinstance(picture, Plot):
        draw: Callable[[int, int], str] = partial(charts.as_svg, picture.chart, view=picture.zoom())
    elif isinstance(picture, TextTable):
        draw = partial(heat_svg, picture)
    else:
        draw = lambda *_: diagram.as_svg(picture)  # noqa: E731

    def make(suffix: str) -> bytes:
        from rapcore.report.pictures import PER_MM, picture_bytes

        return picture_bytes(draw(PER_MM * size[0], PER_MM * size[1]), suffix)

    return make


class _SizeDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Size of pictures")
        form, self._boxes = form_layout(), {side: QSpinBox(suffix=" mm") for side in _SIDES}
        for (side, box), length in zip(self._boxes.items(), _size(), strict=True):
            box.setRange(_SHORTEST, _LONGEST)
            box.setValue(length)
            box.setAccessibleName(side)
            form.addRow(side, box)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(form, label(_ADVICE, "muted", wrap=True), buttons, margin=14))
        self.finished.connect(self.deleteLater)

    def accept(self) -> None:
        for side, box in self._boxes.items():
            preferences().setValue(f"picture/{side}", box.value())
        super().accept()


class PictureButton(QPushButton):
    """`source` gives what is on show, and a name for its file."""

    def __init__(self, source: Callable[[], tuple[str, Picture] | None], document: Document) -> None:
        super().__init__(icon("image-outline"), "Picture  ")
        self._source, self._document = source, document
        self.setProperty("role", "quiet")
        menu = QMenu(self)
        menu.addAction("Save as…", self._save)
        menu.addAction("Copy", self._copy)
        self._size = menu.addAction("Size…", lambda: _SizeDialog(self).open())
        menu.aboutToShow.connect(self._tell_size)
        self.setMenu(menu)

    def _tell_size(self) -> None:
        self._size.setText("Size: {} × {} mm…".format(*_size()))

    def _copy(self) -> None:
        if shown := self._source():
            make = _maker(shown[1])
            Task(self, lambda _task: QImage.fromData(make(".png")), QApplication.clipboard().setImage)

    def _save(self) -> None:
        from app.exchange import save_file

        if shown := self._source():
            name, make = f"{self._document.title} {shown[0]}", _maker(shown[1])
            save_file(self, "Save picture", name, _KINDS, lambda path: make(path.suffix))
