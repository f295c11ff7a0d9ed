"""Views that do no work while they are hidden."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from app.document import Document


class LazyView(QWidget):
    """After `outdate`, `refresh` runs at once if the view is visible, and else when it is next shown."""

    _stale = True

    def refresh(self) -> None:
        raise NotImplementedError

    def outdate(self) -> None:
        self._stale = True
        if self.isVisible():
            self.catch_up()

    def catch_up(self) -> None:
        if self._stale:
            self._stale = False
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.catch_up()


class LiveView(LazyView):
    """Follows every change of the document."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        document.changed.connect(self.outdate)
