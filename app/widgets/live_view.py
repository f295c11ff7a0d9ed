"""A view of the document that does no work while it is hidden."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from app.document import Document


class LiveView(QWidget):
    """`refresh` runs after each change while the view is visible, and else when it is next shown."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self._stale = True
        document.changed.connect(self._follow)

    def refresh(self) -> None:
        raise NotImplementedError

    def catch_up(self) -> None:
        if self._stale:
            self._stale = False
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.catch_up()

    def _follow(self) -> None:
        self._stale = True
        if self.isVisible():
            self.catch_up()
