"""The first view: a new project, a recent one, or an example."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QIcon, QShowEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QLayout, QPushButton, QSizePolicy, QWidget

from app.catalog.kinds import KINDS
from app.persistence.recent import recent_files
from app.widgets import ElidedLabel, IconLabel, button, clear, column, holder, label, row, scrolled, tooltip
from rapcore.examples import EXAMPLE_GROUPS, Example, resource_folder
from rapcore.model import SystemKind

_NO_RECENT = "Projects that you open or save appear here. You can also drop a project or a spreadsheet on this window."
_FEATURED_COLUMNS, _MOST_RECENT = 2, 4


def logo() -> QIcon:
    return QIcon(str(resource_folder() / "icon.png"))


class Tile(QPushButton):
    """A button with a few lines of text."""

    def __init__(self, name: str, content: QLayout, on_click: Callable[[], object], explanation: str = "") -> None:
        super().__init__()
        self.setProperty("role", "tile")
        self.setAccessibleName(name)
        self.setAccessibleDescription(explanation)
        self.setToolTip(tooltip(explanation))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Minimum)
        self._content = content
        content.setContentsMargins(14, 11, 14, 11)
        self.setLayout(content)
        self.setAutoDefault(True)  # so that Enter presses it
        self.clicked.connect(lambda: on_click())

    def sizeHint(self) -> QSize:
        return self._content.sizeHint()


class StartView(QWidget):
    new_chosen = Signal(str)  # a kind of system
    example_chosen = Signal(str)
    file_chosen = Signal(Path)

    def __init__(self, open_file: Callable[[], object], import_tables: Callable[[], object]) -> None:
        super().__init__()
        picture = QLabel()
        picture.setPixmap(logo().pixmap(52, 52))
        slogan = label("How many of which components to put where.", "muted")
        brand = row(picture, column(label("RAP Studio", "title"), slogan, spacing=0), None, spacing=12)
        brand.setContentsMargins(0, 0, 0, 10)
        self.new_tiles = {kind: self._new_tile(kind) for kind in KINDS}
        others = row(
            button("Open…", open_file, "folder-open-outline"),
            button("Import a spreadsheet…", import_tables, "tray-arrow-down"),
            None,
        )
        others.setContentsMargins(0, 2, 0, 10)
        self._recent = column(spacing=4)
        new = column(label("New project", "heading"), *self.new_tiles.values(), others)
        left = holder(column(brand, new, label("Recent", "heading"), self._recent))
        left.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Maximum)
        left.setFixedWidth(self.fontMetrics().height() * 28)
        right = holder(self._examples())
        right.setMaximumWidth(self.fontMetrics().height() * 72)
        both = row(None, left, right, None, spacing=36, margin=24)
        both.setStretch(2, 1000)
        both.setAlignment(left, Qt.AlignmentFlag.AlignTop)
        whole = column(None, both, None)
        whole.setStretch(2, 2)
        self.setLayout(column(scrolled(whole)))

    def showEvent(self, event: QShowEvent) -> None:
        clear(self._recent)
        paths = recent_files()[:_MOST_RECENT]
        for path in paths:
            line = row(ElidedLabel(path.stem, "strong"), ElidedLabel(path.parent.name, "muted"), None)
            self._recent.addWidget(Tile(path.name, line, partial(self.file_chosen.emit, path), str(path)))
        if not paths:
            self._recent.addWidget(label(_NO_RECENT, "muted", wrap=True))

    def _new_tile(self, name: SystemKind) -> Tile:
        kind = KINDS[name]
        words = column(label(kind.title, "strong"), ElidedLabel(kind.summary, "muted"), spacing=2)
        content = row(IconLabel(kind.icon, "accent", 28), words, spacing=12)
        content.setStretch(1, 1)
        return Tile(f"New {kind.title.lower()}", content, partial(self.new_chosen.emit, name), kind.summary)

    def _examples(self) -> QLayout:
        """The first group in large tiles, and the others in a column each."""
        (_, featured), *others = EXAMPLE_GROUPS.items()
        heading = row(label("Examples", "heading"), label("One click opens and solves one.", "muted"), None)
        lists = QGridLayout()
        lists.setSpacing(8)
        lists.setContentsMargins(0, 10, 0, 0)
        for across, (title, examples) in enumerate(others):
            lists.setColumnStretch(across, 1)
            lists.addWidget(label(title, "muted", wrap=True), 0, across, Qt.AlignmentFlag.AlignBottom)
            for down, example in enumerate(examples, 1):
                lines = column(ElidedLabel(example.title, "strong"), ElidedLabel(example.summary, "source"), spacing=1)
                lists.addWidget(self._example_tile(example, lines), down, across)
                lines.setContentsMargins(12, 7, 6, 7)
        return column(heading, self._featured(featured), lists, None)

    def _featured(self, examples: Sequence[Example]) -> QLayout:
        grid = QGridLayout()
        grid.setSpacing(8)
        for number, example in enumerate(examples):
            lesson, source = label(example.summary, wrap=True), label(example.source, "source", wrap=True)
            lines = column(label(example.title, "heading", wrap=True), lesson, None, source, spacing=3)
            grid.addWidget(self._example_tile(example, lines), *divmod(number, _FEATURED_COLUMNS))
            grid.setColumnStretch(number % _FEATURED_COLUMNS, 1)
        return grid

    def _example_tile(self, example: Example, content: QLayout) -> Tile:
        explanation = f"{example.summary}\n{example.source}\nIts name on the command line is {example.name}."
        return Tile(f"Example {example.name}", content, partial(self.example_chosen.emit, example.name), explanation)
