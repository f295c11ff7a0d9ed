"""A splitter that is where the user left it."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QSplitter, QWidget

from app.folders import preferences


class Splitter(QSplitter):
    """`name` is its key in the preferences. Each part comes with its first size; the largest takes any new room."""

    def __init__(self, name: str, *parts: tuple[QWidget, int], vertical: bool = False) -> None:
        super().__init__(Qt.Orientation.Vertical if vertical else Qt.Orientation.Horizontal, childrenCollapsible=False)
        self._key = f"splitters/{name}"
        sizes = [size for _, size in parts]
        for part, _ in parts:
            self.addWidget(part)
        self.setStretchFactor(sizes.index(max(sizes)), 1)
        self.setSizes(sizes)
        if isinstance(state := preferences().value(self._key), QByteArray):
            self.restoreState(state)
        self.splitterMoved.connect(self._remember)

    def _remember(self) -> None:
        preferences().setValue(self._key, self.saveState())
